SELECT * FROM {relation} WHERE {conditions}

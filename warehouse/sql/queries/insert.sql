-- All the rows travel as one JSON text, which is far quicker than a statement for each.
INSERT INTO {table} BY NAME SELECT unnest(from_json($rows, $structure), max_depth := 2)

SELECT coalesce(max({column}), 0) AS highest FROM {table}

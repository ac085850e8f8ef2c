"""The rows of the warehouse's views, as frozen types. Read them with `Database.rows`."""

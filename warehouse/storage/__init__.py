"""The warehouse's file: connections, its crash log, restoring, and rows in and out."""

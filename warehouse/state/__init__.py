"""What lives beside the warehouse: the inbox, unsaved edits, events and process records."""

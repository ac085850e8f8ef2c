"""From an extract and its settings to one problem per language. `model.jobs` is its door."""

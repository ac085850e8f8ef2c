"""From an extract and its settings to a problem per language. `model.jobs` orders the steps."""

"""The Savings page and its parts."""

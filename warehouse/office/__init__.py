"""What the office does with stored runs: publish, adopt, edit, label and enter facts."""

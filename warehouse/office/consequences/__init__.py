"""What publishing a run would undo or leave out."""

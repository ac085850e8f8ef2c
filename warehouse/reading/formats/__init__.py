"""From bytes to a grid of cells, or to settings as they were written."""

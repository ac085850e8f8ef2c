"""The brief: two printed pages for leadership."""

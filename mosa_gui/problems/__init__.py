"""The problems, one file per family."""

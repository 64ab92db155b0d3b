"""A run with a past: seeking, changes made on the way, snapshots for the views."""

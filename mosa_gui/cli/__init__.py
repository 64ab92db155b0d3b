"""The commands. All but the window and `shot` work without Qt."""

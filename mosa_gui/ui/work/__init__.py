"""Getting work in and out of the window: opening, saving, remembering and exporting."""

"""The lesson panel, the glossary and the list of shortcuts."""

"""The move loop and its parts: rules, schedules, weights, the archive and checkpoints."""

"""What a user chooses, and how those choices become a plan that the engine can run."""

"""What is computed about runs and fronts: indicators, explanations and the exact chain."""

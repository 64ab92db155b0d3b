"""Teach and explore multi-objective simulated annealing.

The stable interface is the `mosa-gui` command. Every module in this package is internal.
"""

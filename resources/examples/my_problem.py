"""A can that holds much and takes little metal.

Try: mosa-gui run --problem my_problem.py
"""

import numpy as np

variables = {"r": (1, 10), "h": {"min": 1, "max": 30, "integer": True}}
objectives = {"metal": "min", "volume": "max"}


def evaluate(x):
    """Return a value for each objective. `x` holds the variables, in the order above."""
    r, h = x
    return 2 * np.pi * r * (r + h), np.pi * r**2 * h


def constraints(x):
    """Return numbers that must all be at most 0. Leave this out if there are no constraints."""
    r, h = x
    return [2 * r - h]

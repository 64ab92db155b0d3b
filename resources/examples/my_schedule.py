"""Cosine: linger at the hot end and at the cold end, and pass quickly between them.

Try: mosa-gui run --schedule my_schedule.py
"""

import numpy as np


def temperatures(levels, start, end):
    """Return a temperature for each level."""
    heat = (1 + np.cos(np.linspace(0, np.pi, levels))) / 2  # falls from 1 to 0
    return start**heat * end ** (1 - heat)

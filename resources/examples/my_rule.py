"""Logistic: an even trade is accepted half of the time, and a gain not always.

Try: mosa-gui run --rule my_rule.py
"""

import numpy as np


def probability(loss, weights, temperature):
    """`loss` holds the move's scaled change in each objective. A positive one is for the worse."""
    return 1 / (1 + np.exp(weights @ loss / temperature))

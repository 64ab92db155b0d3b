"""Names for the shapes of array that the package passes around.

Each carries its element type and number of axes, from which the compiler builds signatures.
"""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

Vector = Annotated[NDArray[np.float64], np.float64, 1]  # such as a value per objective
Matrix = Annotated[NDArray[np.float64], np.float64, 2]  # a row per point, chain or solution
Block = Annotated[NDArray[np.float64], np.float64, 3]
Integers = Annotated[NDArray[np.int64], np.int64, 1]
IntegerMatrix = Annotated[NDArray[np.int64], np.int64, 2]
IntegerBlock = Annotated[NDArray[np.int64], np.int64, 3]


def stairs(points: Matrix) -> Matrix:
    """Join rows of (x, y) by going across, and then up or down."""
    return np.column_stack([points[:, 0].repeat(2)[1:], points[:, 1].repeat(2)[:-1]])

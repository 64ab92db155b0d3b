"""Names for the shapes of array that the package passes around."""

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]  # one axis, such as a value per objective
Matrix = NDArray[np.float64]  # a row per point, chain or solution
Integers = NDArray[np.int64]

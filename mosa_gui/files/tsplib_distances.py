"""TSPLIB's distance functions and matrix layouts (Reinelt, TSPLIB 95, sections 1 and 2)."""

from collections.abc import Callable

import numpy as np

from mosa_gui.arrays import Matrix, Vector


def euclidean(city: Vector, cities: Matrix) -> Vector:
    # Halves round up, as in TSPLIB's nint; NumPy's own rounding sends them to the even side.
    return np.floor(np.sqrt(_squared(city, cities)) + 0.5)


def ceiling(city: Vector, cities: Matrix) -> Vector:
    return np.ceil(np.sqrt(_squared(city, cities)))


def pseudo_euclidean(city: Vector, cities: Matrix) -> Vector:
    return np.ceil(np.sqrt(_squared(city, cities) / 10))


def geographical(city: Vector, cities: Matrix) -> Vector:
    """Kilometres between (latitude, longitude) pairs in decimal degrees."""
    pi, radius = 3.141592, 6378.388  # the published optima depend on exactly these digits
    latitude, longitude = pi * city / 180
    latitudes, longitudes = pi * cities.T / 180
    q1 = np.cos(longitude - longitudes)
    q2 = np.cos(latitude - latitudes)
    q3 = np.cos(latitude + latitudes)
    cosine = np.clip(0.5 * ((1 + q1) * q2 - (1 - q1) * q3), -1, 1)
    return np.floor(radius * np.arccos(cosine) + 1)


def _squared(city: Vector, cities: Matrix) -> Vector:
    return (cities[:, 0] - city[0]) ** 2 + (cities[:, 1] - city[1]) ** 2


def decimal_degrees(coordinates: Matrix) -> Matrix:
    """GEO writes 38 degrees and 24 minutes as 38.24."""
    degrees = np.trunc(coordinates)
    return degrees + 5 * (coordinates - degrees) / 3


METRICS: dict[str, Callable[[Vector, Matrix], Vector]] = {
    "EUC_2D": euclidean,
    "CEIL_2D": ceiling,
    "ATT": pseudo_euclidean,
    "GEO": geographical,
}

# The columns that a layout lists for row i of n. In a symmetric matrix, one triangle read by
# columns is the other read by rows.
LAYOUTS: dict[str, Callable[[int, int], range]] = {
    "FULL_MATRIX": lambda i, n: range(n),
    "UPPER_ROW": lambda i, n: range(i + 1, n),
    "LOWER_ROW": lambda i, n: range(i),
    "UPPER_DIAG_ROW": lambda i, n: range(i, n),
    "LOWER_DIAG_ROW": lambda i, n: range(i + 1),
    "UPPER_COL": lambda i, n: range(i),
    "LOWER_COL": lambda i, n: range(i + 1, n),
    "UPPER_DIAG_COL": lambda i, n: range(i + 1),
    "LOWER_DIAG_COL": lambda i, n: range(i, n),
}


def measure_distances(metric: str, cities: Matrix) -> Matrix:
    """Work a row at a time, so that the result is the only large array."""
    distances = np.zeros((len(cities), len(cities)))
    for i, city in enumerate(cities):
        distances[i, :i] = distances[:i, i] = METRICS[metric](city, cities[:i])
    return distances


def layout_size(layout: str, n: int) -> int:
    return sum(len(LAYOUTS[layout](i, n)) for i in range(n))


def unfold_distances(layout: str, n: int, listed: Vector) -> Matrix:
    distances = np.zeros((n, n))
    used = 0
    for i in range(n):
        columns = LAYOUTS[layout](i, n)
        row = listed[used : used + len(columns)]
        used += len(columns)
        distances[i, columns.start : columns.stop] = row
        if layout != "FULL_MATRIX":
            distances[columns.start : columns.stop, i] = row
    np.fill_diagonal(distances, 0)  # asymmetric files put a huge number there
    return distances

"""Works out each of NumPy's Gauss rules once. Student code asks for the same one inside its innermost loops."""

import functools

import numpy as np
from numpy.polynomial import legendre

MAX_POINTS = 64


def remember() -> None:
    original = legendre.leggauss
    known = functools.cache(original)

    @functools.wraps(original)
    def leggauss(deg: int) -> tuple[np.ndarray, np.ndarray]:
        if not isinstance(deg, int | np.integer) or not 0 < deg <= MAX_POINTS:
            return original(deg)
        points, weights = known(int(deg))
        return points.copy(), weights.copy()

    vars(legendre)["leggauss"] = leggauss
    for points in range(1, 9):
        leggauss(points)

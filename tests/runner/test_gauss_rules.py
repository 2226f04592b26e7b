import numpy as np
import pytest
from numpy.polynomial import legendre

from autograder.runner.worker import gauss_rules


def test_a_remembered_rule_is_numpys_own_and_cannot_be_spoilt(monkeypatch):
    original = legendre.leggauss
    monkeypatch.setattr(legendre, "leggauss", original)
    gauss_rules.remember()
    legendre.leggauss(3)[0][:] = 0
    assert np.array_equal(legendre.leggauss(np.int64(3)), original(3))
    for bad, error in [(3.0, TypeError), (0, ValueError)]:
        with pytest.raises(error):
            legendre.leggauss(bad)

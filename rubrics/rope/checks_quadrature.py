"""Exercises 6 and 7: integrals."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from hypothesis import strategies as st

from autograder.checks import (
    Formula,
    Solution,
    any_of,
    assert_avoids,
    assert_close,
    assert_inputs_unchanged,
    assert_printed,
    assert_uses,
    check,
    formulas,
    given,
    meshes,
    polynomials,
    reals,
)

ROUND_OFF = 1e-13
ADAPTIVE_RULES = {"quad", "quad_vec", "quadrature", "romberg", "tanhsinh", "cubature", "integral", "quadgk", "quadl"}
ENTRIES = ["A1[2,3]", "A2[2,3]", "b[2]"]
INTERVALS = {
    "ex7_stated_interval": ((2.0, 8.0), "These are the values on [2, 8]."),
    "ex7_handout_answers": (
        (0.0, 5.0),
        "These are the values on [0, 5], which are accepted as well as those on [2, 8].",
    ),
}

rules_with_their_hardest_polynomial = st.integers(1, 5).flatmap(
    lambda nq: st.tuples(st.just(nq), polynomials(2 * nq - 1))
)


@check
@given(16, rule=rules_with_their_hardest_polynomial, xn=meshes((1, 5)))
def gauss_is_exact(student: Solution, reference: Solution, rule: tuple[int, Formula], xn: np.ndarray) -> None:
    """With nq points, gauss_quad is exact for polynomials of degree 2 nq - 1, on any mesh."""
    nq, polynomial = rule
    assert_close(student.gauss_quad(polynomial, xn, nq), reference.gauss_quad(polynomial, xn, nq), atol=1e-7)
    assert_avoids(student, "gauss_quad", ADAPTIVE_RULES, what="an adaptive library rule")


@check
@given(16, func=formulas(), xn=meshes((1, 5)), nq=st.integers(1, 4))
def gauss_uses_nq_points(student: Solution, reference: Solution, func: Formula, xn: np.ndarray, nq: int) -> None:
    """On other functions it gives what the nq-point Gauss rule gives."""
    assert_close(student.gauss_quad(func, xn, nq), reference.gauss_quad(func, xn, nq), atol=1e-9)


@check
def gauss_takes_any_mesh(student: Solution, reference: Solution) -> None:
    """gauss_quad takes a mesh of whole numbers, and leaves its mesh unchanged."""
    xn = np.array([1, 2, 5, 6])
    assert_close(student.gauss_quad(np.sin, xn, 3), reference.gauss_quad(np.sin, xn, 3))
    assert_inputs_unchanged(student, "gauss_quad", np.sin, xn + 0.5, 2)


@check
@given(8, func=formulas(), xn=meshes((2, 10)), nq=st.sampled_from([1, 2, 3, 4, 5, 8, 16]))
def gauss_on_more_rules(student: Solution, reference: Solution, func: Formula, xn: np.ndarray, nq: int) -> None:
    """gauss_quad is right for further functions, meshes and rules."""
    assert_close(student.gauss_quad(func, xn, nq), reference.gauss_quad(func, xn, nq), atol=1e-9)


@check
@given(6, x=reals(0, 2))
def humps_values(student: Solution, reference: Solution, x: float) -> None:
    """humps is the given function."""
    assert_close(student.humps(x), reference.humps(x))


@check
@given(6, x=reals(0.05, 2))
def humps_anti_values(student: Solution, reference: Solution, x: float) -> None:
    """humps_anti is an antiderivative of humps."""
    rise = student.humps_anti(x) - student.humps_anti(0.0)
    assert_close(rise, reference.humps_anti(x) - reference.humps_anti(0.0), what=f"humps_anti({x}) - humps_anti(0)")


@check
def error_table(student: Solution, reference: Solution) -> None:
    """The 25 absolute errors are printed."""
    errors = {f"the error for nn = {nn:.0f}, nq = {nq:.0f}": error for nn, nq, error in reference.humps_errors()}
    assert_printed(student.run(), errors, atol=ROUND_OFF)


def assert_entry_printed(student: Solution, reference: Solution, readings: Mapping[str, bool], name: str) -> str:
    """Either interval will do, but the three entries must all belong to one."""
    run = student.run()
    triples = {
        note: dict(zip(ENTRIES, reference.system_entries(*interval), strict=True))
        for reading, (interval, note) in INTERVALS.items()
        if readings[reading]
    }

    def entries_found(note: str) -> int:
        found = 0
        for entry, value in triples[note].items():
            try:
                assert_printed(run, {entry: value})
            except AssertionError:
                continue
            found += 1
        return found

    # A2 is the same on both intervals, so it takes two entries to tell which one is meant.
    likeliest = max(triples, key=entries_found)
    notes = [likeliest] if entries_found(likeliest) > 1 else list(triples)
    note = any_of({note: partial(assert_printed, run, {name: triples[note][name]}) for note in notes})
    # The entries are simple fractions, which arithmetic on the data would give as well.
    assert_uses(run, "gauss_quad", "phi", "phip", "leggauss", "roots_legendre", shown=lambda run: run.text)
    return note


@check
def a1_entry(student: Solution, reference: Solution, readings: Mapping[str, bool]) -> str:
    """A1[2,3] is computed and printed."""
    return assert_entry_printed(student, reference, readings, "A1[2,3]")


@check
def a2_entry(student: Solution, reference: Solution, readings: Mapping[str, bool]) -> None:
    """A2[2,3] is computed and printed."""
    assert_entry_printed(student, reference, readings, "A2[2,3]")


@check
def b_entry(student: Solution, reference: Solution, readings: Mapping[str, bool]) -> None:
    """b[2] is computed and printed, on the same interval."""
    assert_entry_printed(student, reference, readings, "b[2]")

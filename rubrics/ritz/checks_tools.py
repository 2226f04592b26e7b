"""Quadrature and elimination."""

import numpy as np
from hypothesis import strategies as st

from autograder.checks import (
    LINEAR_SOLVERS,
    Formula,
    Solution,
    X,
    assert_avoids,
    assert_close,
    assert_inputs_unchanged,
    assert_no_round_off,
    assert_refuses,
    check,
    formulas,
    given,
    intervals,
    polynomials,
    reals,
)

Interval = tuple[float, float]
System = tuple[np.ndarray, np.ndarray]

TABLE_ROUNDING = 3e-8  # what points and weights typed to eight digits may cost, relative to the size of the integrand
LIBRARY_SOLVERS = LINEAR_SOLVERS | {"matrix_power", "getI"}  # these two can invert a matrix
ELIMINATION_NAMES = {"range", "max", "argmax"}  # code with none of these neither loops over rows nor seeks a pivot
# Small powers of two keep elimination free of round-off, so even a test for an exact zero finds these out.
SINGULAR_SYSTEMS = [
    ([[1, 2], [2, 4]], [3, 6]),
    ([[1, 2], [2, 4]], [1, 0]),
    ([[0, 1, 2], [0, 4, 1], [0, 2, 2]], [1, 2, 3]),
    ([[1, 2, 1], [2, 4, 2], [4, 0, 2]], [1, 1, 2]),
]
# Every minor of these matrices is 0 or a power of two, so elimination is exact however rows and columns are exchanged.
# Rows of one or four entries can be scaled exactly by any norm too, as can the columns of the transpose.
NEIGHBOURS = np.array([[*row] for row in ["011110", "111100", "001111", "001000", "000100", "010000"]], dtype=float)
BLOCKS = np.kron(np.eye(3), [[2.0, 1.0], [1.0, 1.0]])  # on which an iteration converges
WHOLE = np.array([524287.0, -65537.0, 99991.0, 786433.0, -262147.0, 131071.0])
EXACT_CASES = [((A, A @ x), x) for A, x in [(NEIGHBOURS, WHOLE), (NEIGHBOURS.T.copy(), WHOLE), (BLOCKS, WHOLE / 2**20)]]


def assert_integral(student: Solution, reference: Solution, f: Formula, a: float, b: float, *n: int) -> None:
    size = (b - a) * np.abs(f(np.linspace(a, b, 50))).max()
    assert_close(student.Gaussquad(f, a, b, *n), reference.Gaussquad(f, a, b, *n), rtol=0, atol=TABLE_ROUNDING * size)


def wave(interval: Interval, phase: float) -> Formula:
    """Three periods or so: too many for eight points, so that no two rules agree on it."""
    return Formula.of(lambda x: np.cos(round(19 / (interval[1] - interval[0])) * x + phase))


def assert_rule(student: Solution, reference: Solution, n: int, f: Formula, interval: Interval) -> None:
    assert_integral(student, reference, f, *interval, n)
    assert_integral(student, reference, f + wave(interval, 1), *interval, n)


@check
def known_integrals(student: Solution) -> None:
    """Over [0, 1], two points give 1/4 for x^3, which is exact, and 7/36 for x^4, which is not."""
    for f, due in [(X**3, 1 / 4), (X**4, 7 / 36)]:
        assert_close(student.Gaussquad(f, 0, 1, 2), due, rtol=0, atol=TABLE_ROUNDING)


@check
@given(6, f=polynomials(3) | formulas(), interval=intervals())
def two_point_rule(student: Solution, reference: Solution, f: Formula, interval: Interval) -> None:
    """For n = 2, Gaussquad gives what the two-point Gauss rule gives, on any interval."""
    assert_rule(student, reference, 2, f, interval)


@check
@given(6, f=polynomials(7) | formulas(), interval=intervals())
def four_point_rule(student: Solution, reference: Solution, f: Formula, interval: Interval) -> None:
    """For n = 4, it gives what the four-point rule gives."""
    assert_rule(student, reference, 4, f, interval)


@check
@given(6, f=polynomials(15) | formulas(), interval=intervals())
def eight_point_rule(student: Solution, reference: Solution, f: Formula, interval: Interval) -> None:
    """For n = 8, it gives what the eight-point rule gives."""
    assert_rule(student, reference, 8, f, interval)


@check
@given(3, interval=intervals(), phase=reals(0, 3, 0.5))
def gauss_defaults_to_eight_points(student: Solution, reference: Solution, interval: Interval, phase: float) -> None:
    """Left out, n is 8."""
    f = wave(interval, phase)
    found, length = student.Gaussquad(f, *interval), interval[1] - interval[0]
    assert_close(found, student.Gaussquad(f, *interval, 8))
    # A mistyped digit of the rule is not charged here, but another way of integrating is.
    assert_close(found, reference.Gaussquad(f, *interval), rtol=0, atol=1e-3 * length)


@check
@given(4, f=formulas(), interval=intervals())
def two_points_on_more_integrals(student: Solution, reference: Solution, f: Formula, interval: Interval) -> None:
    """For n = 2, Gaussquad is right for further functions and intervals."""
    assert_rule(student, reference, 2, f, interval)


@check
@given(4, f=formulas(), interval=intervals())
def four_points_on_more_integrals(student: Solution, reference: Solution, f: Formula, interval: Interval) -> None:
    """For n = 4, Gaussquad is right for further functions and intervals."""
    assert_rule(student, reference, 4, f, interval)


@check
@given(4, f=formulas(), interval=intervals())
def eight_points_on_more_integrals(student: Solution, reference: Solution, f: Formula, interval: Interval) -> None:
    """For n = 8, Gaussquad is right for further functions and intervals."""
    assert_rule(student, reference, 8, f, interval)


@st.composite
def systems(draw: st.DrawFn, sizes: tuple[int, int], *, shuffled: bool = False) -> System:
    """Well-conditioned systems of whole numbers. Unless their rows are shuffled, they need no row exchange."""
    n = draw(st.integers(*sizes))
    A = np.array([[draw(st.integers(-3, 3)) for _ in range(n)] for _ in range(n)], dtype=float)
    np.fill_diagonal(A, np.abs(A).sum(axis=0) + np.abs(A).sum(axis=1) + 1)
    if shuffled:
        A = A[list(draw(st.permutations(range(n))))] * [draw(st.sampled_from([1, -1])) for _ in range(n)] + 0.0
    return A, np.array([draw(st.sampled_from([1.0, 2.0, -1.0, 3.0, -4.0, 5.0, 7.0])) for _ in range(n)])


def assert_by_elimination(student: Solution) -> None:
    """An elimination that leaves only a part to a library loses just the points of uses_no_library_solver."""
    names = student.library_names("GauEli")
    assert not {"matrix", "asmatrix"} & names or "I" not in names, "GauEli inverts an np.matrix, with its attribute I."
    if not names & ELIMINATION_NAMES:
        assert_avoids(student, "GauEli", LIBRARY_SOLVERS, what="a library solver")
    assert_no_round_off(student, "GauEli", EXACT_CASES, method="Gaussian elimination")
    if "det" in names:
        # A determinant may test for singularity. Here it overflows, which only Cramer's rule minds.
        small, large = (student.attempt("GauEli", size * (np.eye(6) + 0.1), np.full(6, size)) for size in (1.0, 1e60))
        assert "nan" in repr(small) or "nan" not in repr(large), "GauEli divides determinants, as Cramer's rule does."


def assert_eliminates(student: Solution) -> None:
    """Its answer depends on the entry to be eliminated, whatever is wrong with its pivoting.

    A function that refuses everything, or does nothing, has earned no points for what it leaves undone.
    """
    b, answers, failures = np.array([3.0, 5.0]), set(), []
    for entry in (1.0, -0.5, 4.0, -5.0):
        try:
            answers.add(tuple(student.GauEli(np.array([[2.0, 1.0], [entry, 3.0]]), b)))
        except AssertionError as failure:
            failures.append(failure)
    if not answers:
        raise failures[0]
    assert len(answers) > 1, "GauEli's answer does not change with the entry below the diagonal."
    assert_by_elimination(student)


def assert_solves(student: Solution, A: np.ndarray | list, b: np.ndarray | list) -> None:
    A, b = (part if isinstance(part, np.ndarray) else np.array(part, dtype=float) for part in (A, b))
    assert_close(student.GauEli(A, b), np.linalg.solve(A, b))
    assert_by_elimination(student)


@check
@given(10, system=systems((2, 6)))
def solves_systems(student: Solution, system: System) -> None:
    """GauEli solves systems that need no row exchange."""
    assert_solves(student, *system)


@check
def passes_zero_pivots(student: Solution) -> None:
    """GauEli solves systems that have a zero on the diagonal, or get one on the way."""
    assert_solves(student, [[0, 2], [3, 1]], [4, 5])
    assert_solves(student, [[0, 1], [-2, 1]], [3, 1])
    assert_solves(student, [[0, 1, 2], [0, 3, 1], [2, 1, 1]], [1, 2, 3])
    assert_solves(student, [[4, 8, 1], [2, 4, 3], [1, 1, 2]], [1, 2, 4])
    assert_solves(student, [[2, 1, 0, 1], [0, 0, 0, 3], [0, -4, 1, 0], [0, 0, -2, 1]], [1, 2, 3, 5])


@check
def passes_tiny_pivots(student: Solution) -> None:
    """A tiny entry on the diagonal does not spoil the answer."""
    for tiny in (1e-17, 1e-14):
        assert_solves(student, [[tiny, 1], [1, 1]], [1, 2])
        assert_solves(student, [[tiny, 1], [-3, 1]], [1, 2])
        assert_solves(student, [[2, 1, 1], [0, -tiny, 3], [0, 2, 1]], [1, 2, 5])


@check
@given(5, system=systems((2, 4)))
def takes_integers(student: Solution, system: System) -> None:
    """GauEli is right for arrays of integers."""
    assert_solves(student, *(part.astype(int) for part in system))


@check
def keeps_its_inputs(student: Solution) -> None:
    """GauEli leaves A and b as they were."""
    assert_eliminates(student)
    assert_inputs_unchanged(student, "GauEli", np.array([[4.0, 1.0], [2.0, 3.0]]), np.array([1.0, 2.0]))


@check
def refuses_singular_systems(student: Solution) -> None:
    """A singular system gets an exception, None or a message, and no numbers."""
    assert_eliminates(student)
    for A, b in SINGULAR_SYSTEMS:
        assert_refuses(student, "GauEli", np.array(A, dtype=float), np.array(b, dtype=float), what="a singular system")


@check
def refuses_non_square_systems(student: Solution) -> None:
    """A system that is not square gets an exception, None or a message, and no numbers."""
    assert_eliminates(student)
    wide = np.array([[4.0, 1.0, 2.0], [1.0, 3.0, 5.0]])
    for A in (wide, wide.T):
        assert_refuses(student, "GauEli", A, np.arange(1.0, len(A) + 1), what="a system that is not square")


@check
def uses_no_library_solver(student: Solution) -> None:
    """GauEli does its own elimination, with no library solver."""
    assert_eliminates(student)
    # A library might be kept for the hard cases.
    for A in ([[0.0, 2.0], [3.0, 1.0]], [[1e-17, 1.0], [1.0, 1.0]], np.eye(6)[::-1] + 0.1):
        student.attempt("GauEli", np.array(A), np.ones(len(A)))
    assert_avoids(student, "GauEli", LIBRARY_SOLVERS, what="a library solver")


@check
@given(10, system=systems((3, 9), shuffled=True), scale=st.sampled_from([1, 0.5, 100, 0.1]))
def solves_more_systems(student: Solution, system: System, scale: float) -> None:
    """GauEli solves further systems, which need row exchanges."""
    A, b = system
    assert_solves(student, scale * A, b)

import numpy as np
import pytest

from autograder.checks import Errors, assert_errors_plotted, assert_errors_printed
from autograder.harness.solution import Run
from autograder.harness.subjects import Origin, Recording, Subject
from autograder.runner.program import Observation
from autograder.wire.layout import ExerciseSpec
from autograder.wire.panels import Panel, Series

SIZES = [10, 20, 40, 80]
N = np.array(SIZES, dtype=float)
SECOND = Errors(1 / N**2, "the L2 errors", within=(0.1, 30))
FIRST = Errors(1 / N, "the H1 errors", within=(0.5, 2))
TINY = Errors(1e-6 / N**2, "the nodal errors", within=(0, 1e6), floor=1e-6)
L2, H1 = 3 / N**2 + 1 / N**3, 1.2 / N + 0.5 / N**2


def run(text="", panels=()):
    return Run(Recording(Origin("study"), Observation(text=text, panels=list(panels)), Subject(None, ExerciseSpec())))


def table(*columns, style=".3e"):
    return "\n".join(f"{n} " + " ".join(f"{e:{style}}" for e in row) for n, *row in zip(SIZES, *columns, strict=True))


def loglog(*pairs, ylog=True):
    return Panel([Series(list(x), list(y)) for x, y in pairs], xlog=True, ylog=ylog)


def cause(assertion, *arguments):
    with pytest.raises(AssertionError) as failure:
        assertion(*arguments)
    return failure.value.diagnosis and failure.value.diagnosis.cause.removeprefix("study: ")


@pytest.mark.parametrize(
    "text",
    [
        table(L2, H1, 1e-9 * np.array([5, 1, 2, 3])),
        table(H1, 0 * N, L2, style=".6f"),
        f"{np.linspace(0, 0.2, 900).tolist()} {L2[::-1]} {H1[::-1]} {L2[::-1] / 7}",
    ],
    ids=["round-off", "fixed format", "rows among other numbers"],
)
def test_a_table_is_found_in_any_layout(text):
    assert assert_errors_printed(run(text), SIZES, SECOND, FIRST, TINY) is None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (table(L2, H1), "a set of errors is wrong"),
        (table(L2 / 4, H1, L2 / 4), "a set of errors is wrong"),
        (table(L2, H1 + 0.05, L2 / 7), "a set of errors is wrong"),
        (table(L2, H1, L2 / 7, style=".3f"), "too few digits"),
        ("5 0.12\n15 0.013\n25 0.0048", "other meshes"),
    ],
    ids=["one left out", "one twice", "one stalls", "rounded away", "other meshes"],
)
def test_a_wrong_table_is_told_why(text, expected):
    assert cause(assert_errors_printed, run(text), SIZES, SECOND, FIRST, TINY) == expected


@pytest.mark.parametrize(
    "panels",
    [
        [loglog((N, L2), (N, H1))],
        [loglog((2 / N, L2)), loglog((N[::-1] + 1, H1[::-1]))],
        [loglog(*[([n], [e]) for errors in (L2, H1) for n, e in zip(N, errors, strict=True)])],
        [Panel([Series(list(np.log(2 / N)), list(np.log(errors))) for errors in (L2, H1)])],
    ],
    ids=["against n", "against h and the nodes", "point by point", "logarithms"],
)
def test_an_error_plot_is_found_in_any_layout(panels):
    assert assert_errors_plotted(run(panels=panels), SIZES, 2, SECOND, FIRST) is None


@pytest.mark.parametrize(
    ("panel", "expected"),
    [
        (loglog((N, L2), ylog=False), "not log-log"),
        (loglog((N, 1 / N**2)), "no error plot"),
        (loglog((N, L2 + 0.1), (N, 1 / N**2)), "errors stall"),
        (loglog((N, L2[::-1])), "errors rise"),
        (loglog((N, L2 * np.sqrt(N))), "error not scaled"),
        (loglog((N, L2**2)), "errors fall at another rate"),
        (loglog((N, L2 * 100)), "errors of another size"),
        (loglog((3 * N, L2)), "other meshes"),
    ],
)
def test_a_wrong_error_plot_is_told_why(panel, expected):
    assert cause(assert_errors_plotted, run(panels=[panel]), SIZES, 2, SECOND) == expected


def test_one_series_does_not_stand_for_two_norms():
    panels = [loglog((N, L2 / 4), (N, L2 / 4))]
    assert cause(assert_errors_plotted, run(panels=panels), SIZES, 2, SECOND, TINY) is not None


def test_errors_are_not_picked_from_a_sweep_of_numbers():
    sweep = "\n".join(f"{e:.3e}" for e in np.logspace(-5, 0, 300))
    with pytest.raises(AssertionError, match="does not contain"):
        assert_errors_printed(run(sweep), SIZES, SECOND, FIRST)
    assert assert_errors_printed(run(f"{sweep}\n{table(L2, H1)}"), SIZES, SECOND, FIRST) is None


def test_a_long_table_is_read_by_its_mesh_sizes():
    rows = "\n".join(f"{n} {3 / n**2:.3e} {1.2 / n:.3e}" for n in range(5, 200))
    assert assert_errors_printed(run(rows), SIZES, SECOND, FIRST) is None


def test_the_floor_excuses_round_off_but_not_a_steady_fall_at_too_low_an_order():
    assert_errors_plotted(run(panels=[loglog((N, np.array([3.1, 2.2, 4.5, 1.9]) * np.pi * 1e-8))]), SIZES, 1, TINY)
    for errors in (1e-5 / N**1.5 + 1e-6 / N**2, np.full(4, np.pi * 1e-8)):
        with pytest.raises(AssertionError):
            assert_errors_plotted(run(panels=[loglog((N, errors))]), SIZES, 1, TINY)

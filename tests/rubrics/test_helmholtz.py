import shutil
from pathlib import Path

import pytest

from autograder.grading.course import find_assignment
from autograder.grading.grader import Grader
from tests.grading.marking import Marker, diagnoses, failing, lost

FIXTURES = Path(__file__).parents[1] / "fixtures" / "helmholtz"


@pytest.fixture(scope="module")
def grader(shared_launcher):
    with Grader(find_assignment("helmholtz"), shared_launcher) as grader:
        yield grader


@pytest.fixture
def helmholtz(grader, tmp_path):
    return Marker(grader, tmp_path / "work")


def replaced_by(marker, fixture):
    shutil.copytree(FIXTURES / fixture, marker.folder, dirs_exist_ok=True)
    return marker


@pytest.mark.parametrize("fixture", ["by_hand", "penalty"])
def test_a_differently_written_solution_gets_full_marks(helmholtz, fixture):
    report = replaced_by(helmholtz, fixture).grade()
    assert (failing(report), report.auto_score) == ({}, 85)


@pytest.mark.parametrize(
    ("fixture", "old", "new", "exercise", "named"),
    [
        ("by_hand", "b[2 * e - 2 + i] += share", "b[2 * e - 2 + i] = share", "assembly", "load replaces"),
        ("penalty", "leggauss(3)", "leggauss(2)", "element", "two-point Gauss"),
    ],
)
def test_a_mistake_in_such_a_solution_is_charged_once_and_named(helmholtz, fixture, old, new, exercise, named):
    report = replaced_by(helmholtz, fixture).edit("helmholtz.py", old, new).grade(exercise, "study")
    assert lost(report) == {exercise}
    assert named in diagnoses(report)


def test_the_printed_solutions_bug_shows_as_second_order(helmholtz):
    report = helmholtz.edit("helmholtz.py", "left * K[:, 0]", "left * A[:, 0]").grade("mixed")
    assert "order of convergence is 2.0" in failing(report)["mixed_fourth_order"].message
    assert "stiffness entries only" in diagnoses(report)


@pytest.mark.parametrize(
    ("old", "new", "check"),
    [
        ("plt.plot(xi, u,", "plt.plot(xi, exact(xi),", "computed_solution_plot"),
        ("plt.plot(xs, exact(xs),", "plt.plot(xi, u,", "exact_solution_plot"),
    ],
)
def test_neither_curve_passes_for_the_other(helmholtz, old, new, check):
    assert set(failing(helmholtz.edit("study.py", old, new).grade("study"))) == {check}


@pytest.mark.parametrize(
    ("plot", "named"),
    [("plt.plot(u,", "against its index"), ("plt.plot(xi, exact(xi),", "those of the exact solution")],
)
def test_what_stands_in_for_the_computed_solution_is_named(helmholtz, plot, named):
    assert named in diagnoses(helmholtz.edit("study.py", "plt.plot(xi, u,", plot).grade("study"))


def test_an_error_in_a_cell_that_only_plots_is_reported(helmholtz):
    functions, start = helmholtz.text("helmholtz.py"), "import matplotlib.pyplot as plt\nx = np.linspace(0, 1, 13)"
    cells = "xi, u = solve_dirichlet(np.sin, 1.0, x)\nprint(u)", "plt.plot(x, u)"
    report = helmholtz.remove().notebook(functions, start, *cells).grade("study")
    assert "(`plt.plot(x, u)`): it combines arrays of different shapes" in diagnoses(report)


def test_wrong_nodes_from_a_shared_helper_are_charged_once(helmholtz):
    even = "def all_nodes(x):\n    return np.linspace(x[0], x[-1], 2 * len(x) - 1)"
    assert lost(helmholtz.append("helmholtz.py", even).grade("dirichlet", "mixed")) == {"dirichlet"}

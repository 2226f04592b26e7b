"""The two solvers, and the script."""

from functools import partial

import numpy as np
from hypothesis import strategies as st

from autograder.checks import (
    ODE_SOLVERS,
    Curve,
    Formula,
    Solution,
    X,
    any_of,
    assert_avoids,
    assert_close,
    assert_discretised,
    assert_order,
    assert_plotted,
    carried_from,
    check,
    formulas,
    given,
    manufactured_load,
    meshes,
    polynomials,
    reals,
)

Problem = tuple[Formula, float, np.ndarray]  # f, sigma, x

PARTITION = np.array([0, 0.1, 0.25, 0.3, 0.4, 0.45, 0.5, 0.55, 0.6, 0.7, 0.8, 0.9, 1])
SINE = Formula.of(lambda x: np.sin(np.pi * x))
TYPED_DIGITS = 1e-6  # constants such as the Gauss points may be typed as decimals
ANY_RULE = 3e-4  # how far sound rules for the load differ on the suggested partition
# In curve heights. The computed and the exact solution are only 6e-5 apart, and neither may pass for the other.
PLOT_TOLERANCE = 8e-6

sigmas = st.sampled_from([1, 0, 2.5, 4, 0.5, 10.0])
end_data = reals(-3, 3, 0.5) | st.integers(-3, 3)
# Every sound rule gives the same load for a straight line. So only the checks of the rule itself use other loads.
problems = st.tuples(polynomials(1), sigmas, meshes((2, 5)))
larger_problems = st.tuples(polynomials(1), reals(0.5, 30, 0.5), meshes((4, 14), interval=(-0.5, 2)))
curved_problems = st.tuples(formulas().map(lambda formula: formula + np.sin(3 * X)), sigmas, meshes((2, 5)))
coarse_partitions = meshes((3, 4), interval=(0.5, 2), uniform=False)


def subdivided(x: np.ndarray, parts: int) -> np.ndarray:
    return np.interp(np.arange(parts * (len(x) - 1) + 1) / parts, np.arange(len(x)), x)


def assert_own_elements(student: Solution, name: str) -> None:
    """With sigma = 1e4, the solution has layers that are thinner than one of 20 elements."""
    problem, layer = (Formula.of(1e4), 1e4, np.linspace(0, 1, 21)), np.exp(-2.5 * np.arange(41))
    ends, exact = ((), 1 - layer - layer[::-1]) if name == "solve_dirichlet" else ((0.0, 0.0), 1 - layer)
    assert_avoids(student, name, ODE_SOLVERS, what="a solver of differential equations")
    assert_discretised(student, name, *problem, *ends, exact=exact, method="quadratic elements")


def assert_values(student: Solution, reference: Solution, name: str, *arguments: object) -> None:
    assert_close(student[name](*arguments)[1], reference[name](*arguments)[1], rtol=TYPED_DIGITS, what="u")


def assert_test_problem(student: Solution, reference: Solution, name: str) -> None:
    assert_close(student[name](SINE, 1.0, PARTITION), reference[name](SINE, 1.0, PARTITION), rtol=ANY_RULE)
    assert_own_elements(student, name)


def assert_fourth_order(
    student: Solution, name: str, u: Formula, sigma: float, coarse: np.ndarray, *ends: float
) -> None:
    f, partitions = manufactured_load(u, q=sigma), [subdivided(coarse, parts) for parts in (2, 4, 8)]
    errors = [np.abs(student[name](f, sigma, x, *ends)[1] - u(subdivided(x, 2))).max() for x in partitions]
    assert_order([np.diff(x).max() for x in partitions], errors, 4, slack=0.5)
    assert_own_elements(student, name)


@check
def dirichlet_test_problem(student: Solution, reference: Solution) -> None:
    """solve_dirichlet returns the nodes and their values for sigma = 1 and f = sin(pi x) on the suggested partition."""
    assert_test_problem(student, reference, "solve_dirichlet")


@check
@given(12, problem=problems)
def dirichlet_any_problem(student: Solution, reference: Solution, problem: Problem) -> None:
    """The values are right for a linear f, any sigma and any partition."""
    assert_values(student, reference, "solve_dirichlet", *problem)


@check
@given(5, problem=curved_problems)
def dirichlet_uses_two_gauss_points(student: Solution, reference: Solution, problem: Problem) -> None:
    """For any other f, they are those that the two-point Gauss rule for the load leads to."""
    assert_values(student, reference, "solve_dirichlet", *problem)


@check
@given(2, sigma=reals(2, 8, 0.5), coarse=coarse_partitions)
def dirichlet_fourth_order(student: Solution, sigma: float, coarse: np.ndarray) -> None:
    """Halving every element divides the error at the nodes by 16."""
    assert_fourth_order(student, "solve_dirichlet", (X - coarse[0]) * np.sin(4 * (X - coarse[-1])), sigma, coarse)


@check
@given(6, problem=larger_problems)
def dirichlet_on_more_problems(student: Solution, reference: Solution, problem: Problem) -> None:
    """solve_dirichlet is right on further problems."""
    assert_close(student.solve_dirichlet(*problem), reference.solve_dirichlet(*problem), rtol=TYPED_DIGITS)


def repeats_wrong_nodes(student: Solution, reference: Solution) -> None:
    """The values are right, and the nodes are the same wrong ones that solve_dirichlet returns."""
    nodes = student.solve_dirichlet(SINE, 1.0, PARTITION)[0]
    assert not np.allclose(nodes, subdivided(PARTITION, 2))
    found, u = student.solve_mixed(SINE, 1.0, PARTITION)
    assert_close(found, nodes)
    assert_close(u, reference.solve_mixed(SINE, 1.0, PARTITION)[1], rtol=ANY_RULE)
    assert_values(student, reference, "solve_mixed", 2 - 3 * X, 7.5, 3 * PARTITION[::2] - 1, -1.35, 0.45)
    assert_own_elements(student, "solve_mixed")


@check
@carried_from("solve_dirichlet", when=repeats_wrong_nodes)
def mixed_test_problem(student: Solution, reference: Solution) -> None:
    """With its default u(0) = 1 and u'(1) = 2, solve_mixed is right for sigma = 1 and f = sin(pi x)."""
    assert_test_problem(student, reference, "solve_mixed")


@check
@given(8, sigma=sigmas, x=meshes((2, 4)), left=end_data, slope=end_data)
def mixed_reproduces_lines(student: Solution, sigma: float, x: np.ndarray, left: float, slope: float) -> None:
    """When the solution is a straight line, solve_mixed finds it exactly."""
    line = left + slope * (X - x[0])
    _, u = student.solve_mixed(sigma * line, sigma, x, left, slope)
    assert_close(u, line(subdivided(x, 2)), rtol=TYPED_DIGITS, what="u")
    assert_own_elements(student, "solve_mixed")


@check
@given(12, problem=problems, left=end_data, slope=end_data)
def mixed_any_problem(student: Solution, reference: Solution, problem: Problem, left: float, slope: float) -> None:
    """The values are right for a linear f and any sigma, partition, end value and slope."""
    assert_values(student, reference, "solve_mixed", *problem, left, slope)


@check
@given(5, problem=curved_problems, left=end_data, slope=end_data)
def mixed_uses_two_gauss_points(
    student: Solution, reference: Solution, problem: Problem, left: float, slope: float
) -> None:
    """For any other f, they are those that the two-point Gauss rule for the load leads to."""
    assert_values(student, reference, "solve_mixed", *problem, left, slope)


@check
@given(2, sigma=reals(2, 8, 0.5), coarse=coarse_partitions)
def mixed_fourth_order(student: Solution, sigma: float, coarse: np.ndarray) -> None:
    """Halving every element divides the error at the nodes by 16."""
    u = 3 - X + np.cos(3 * X)
    left, slope = float(u(coarse[0])), float(u.derivative()(coarse[-1]))
    assert_fourth_order(student, "solve_mixed", u, sigma, coarse, left, slope)


@check
@carried_from("solve_dirichlet", when=repeats_wrong_nodes)
@given(6, problem=larger_problems, left=reals(-5, 5), slope=reals(-5, 5))
def mixed_on_more_problems(student: Solution, reference: Solution, problem: Problem, left: float, slope: float) -> None:
    """solve_mixed is right on further problems."""
    arguments = *problem, left, slope
    assert_close(student.solve_mixed(*arguments), reference.solve_mixed(*arguments), rtol=TYPED_DIGITS)


@check
def computed_solution_plot(student: Solution, reference: Solution) -> None:
    """The computed solution is plotted."""
    run, label = student.run(), "the computed solution"
    xi, u = reference.solve_dirichlet(SINE, 1.0, PARTITION)
    fine = subdivided(xi, 100)
    parabolas = [np.polyfit(xi[k : k + 3], u[k : k + 3], 2) for k in range(0, len(xi) - 1, 2)]
    owners = np.searchsorted(PARTITION[1:-1], fine)
    heights = np.choose(owners, [np.polyval(parabola, fine) for parabola in parabolas])
    curves = {
        "at the nodes": Curve(xi, u, label, nodal=True, tolerance=PLOT_TOLERANCE),
        "along its parabolas": Curve(fine, heights, label, tolerance=PLOT_TOLERANCE, min_points=10),
    }
    any_of({way: partial(assert_plotted, run, curve) for way, curve in curves.items()})


@check
def exact_solution_plot(student: Solution) -> None:
    """The exact solution is plotted."""
    x = np.linspace(0, 1, 1601)
    exact = Curve(x, SINE(x) / (1 + np.pi**2), "the exact solution", tolerance=PLOT_TOLERANCE, min_points=10)
    assert_plotted(student.run(), exact)

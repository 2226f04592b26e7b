"""The plate, the rod and the convergence study."""

import contextlib
import re
from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np
from hypothesis import strategies as st

from autograder.checks import (
    LINEAR_SOLVERS,
    ODE_SOLVERS,
    Curve,
    Errors,
    Run,
    Solution,
    any_of,
    assert_avoids,
    assert_close,
    assert_discretised,
    assert_errors_plotted,
    assert_errors_printed,
    assert_order,
    assert_plotted,
    assert_uses,
    check,
    given,
    meshes,
)

LENGTH = 50.0
DEFLECTION = 0.1849  # in the middle of the default plate
CASES = list(product(["parabolic", "constant"], [False, True]))  # load, free_end
INTERFACES = np.array([np.pi / 6, np.pi / 4])
SIZES = [25, 50, 100, 200]

# Errors at the nodes alone are tiny if the load is integrated exactly, and then drown in the closed form's round-off.
ROUND_OFF = 2e-6
L2 = Errors([1.338e-3, 3.346e-4, 8.366e-5, 2.091e-5], "the L2 errors", within=(0, 4), floor=ROUND_OFF)
MAXIMUM = Errors([6.983e-8, 1.750e-8, 4.376e-9, 1.094e-9], "the maximum errors", within=(0, 2e4), floor=ROUND_OFF)
# Where the maximum is sampled between the nodes, or the quadrature is crude. The L2 errors must not pass for it.
WITH_LARGE_MAXIMUM = [
    (L2, Errors(MAXIMUM.values, MAXIMUM.label, within=(300, 1.2e4))),
    (Errors(L2.values, L2.label, within=(0.05, 4)), Errors(MAXIMUM.values, MAXIMUM.label, within=(300, 2e4))),
]
H1 = {
    "integral": Errors([2.116e-3, 1.058e-3, 5.292e-4, 2.646e-4], "the H1 errors", within=(0.8, 2.7)),
    "discrete": Errors([3.9e-5, 9.7e-6, 2.4e-6, 6.0e-7], "the H1 errors", within=(0.3, 100), floor=ROUND_OFF),
}


def interior_values(run: Run) -> list[list[float]]:
    """The ends are given, so they may come from a solver although the rest does not."""
    return [np.ravel(values)[1:-1].tolist() for values in run.result]


def assert_solves_a_system(student: Solution, name: str, n: int, otherwise: Callable[[], None]) -> None:
    """It builds on fem_linear or calls a linear solver. If it does all the work itself, `otherwise` must show that."""
    assert_avoids(student, name, ODE_SOLVERS, what="a solver of differential equations")
    run = student.watch(name, n)
    uses = partial(assert_uses, run, "fem_linear", *LINEAR_SOLVERS, shown=interior_values if run.result else None)
    any_of({"through a solver": uses, "by itself": otherwise})


def assert_plate_by_elements(student: Solution, reference: Solution) -> None:
    """Under so great a tension, the deflection has layers that are thinner than one of eight elements."""
    problem = 8, 1.4e7, "constant", False

    def has_three_point_equations() -> None:
        _, W = student.plate_deflection(*problem)
        neighbours, terms = W[:-2] + W[2:], np.column_stack([W[1:-1], np.ones(7)])
        weights = np.linalg.lstsq(terms, neighbours, rcond=None)[0]
        assert_close(terms @ weights, neighbours, rtol=1e-6, atol=0)
        # A multiple of the closed form obeys such equations too, with a weight of its own.
        assert abs(weights[0] - 2 * np.cosh(np.sqrt(problem[1] / 8.8e7) * LENGTH / 8)) > 0.1

    exact = reference.plate_exact(np.linspace(0, LENGTH, 9), *problem[1:])
    assert_discretised(student, "plate_deflection", *problem, exact=exact, method="linear elements")
    assert_solves_a_system(student, "plate_deflection", 25, has_three_point_equations)


def assert_plate_converges(student: Solution, reference: Solution, S: float, load: str, free_end: bool) -> None:
    sizes, errors = [40, 80], []
    for n in sizes:
        nodes = np.linspace(0, LENGTH, n + 1)
        exact = reference.plate_exact(nodes, S, load, free_end)
        x, W = student.plate_deflection(n, S, load, free_end)
        assert_close(x, nodes, what="x")
        errors.append(np.abs(W - exact).max() / exact.max())
    assert_order([LENGTH / n for n in sizes], errors, 2, slack=0.35, floor=1e-8)
    assert errors[-1] < 5e-3, f"On {sizes[-1]} elements the deflection is still off by {errors[-1]:.1%}."
    assert_plate_by_elements(student, reference)


def assert_closed_forms(student: Solution, reference: Solution, x: np.ndarray, S: float) -> None:
    for case in CASES:
        # The formulas, typed as they stand, lose half their digits at S = 100.
        assert_close(student.plate_exact(x, S, *case), reference.plate_exact(x, S, *case), rtol=1e-6, atol=0)


@check
def plate_default(student: Solution, reference: Solution) -> None:
    """The default plate sags by 0.1849 inches in the middle."""
    assert_close(student.plate_deflection(100), reference.plate_deflection(100), rtol=5e-4)
    assert_plate_by_elements(student, reference)


@check
def plate_any_tension(student: Solution, reference: Solution) -> None:
    """At S = 100, 1000 and 10000, the deflection converges at second order."""
    for S in (100.0, 1000.0, 10000.0):
        assert_plate_converges(student, reference, S, "parabolic", False)


@check
def plate_constant_load(student: Solution, reference: Solution) -> None:
    """The deflection under the constant load converges."""
    for S in (100.0, 10000.0):
        assert_plate_converges(student, reference, S, "constant", False)


@check
def plate_free_end(student: Solution, reference: Solution) -> None:
    """The deflection with a free right end converges, under both loads."""
    for S, load in product((100.0, 10000.0), ("parabolic", "constant")):
        assert_plate_converges(student, reference, S, load, True)


@check
@given(4, S=st.integers(20, 400).map(lambda thousands: 1000.0 * thousands), case=st.sampled_from(CASES))
def plate_more_tensions(student: Solution, reference: Solution, S: float, case: tuple[str, bool]) -> None:
    """plate_deflection converges at further tensions."""
    assert_plate_converges(student, reference, S, *case)


@check
def plate_closed_forms(student: Solution, reference: Solution) -> None:
    """plate_exact gives all four closed forms, at S = 100, 1000 and 10000."""
    for S in (100.0, 1000.0, 10000.0):
        assert_closed_forms(student, reference, np.linspace(0, LENGTH, 6), S)


@check
@given(2, S=st.integers(1, 200).map(lambda steps: 500.0 * steps), x=meshes((3, 8), interval=(0, LENGTH), uniform=False))
def plate_more_closed_forms(student: Solution, reference: Solution, S: float, x: np.ndarray) -> None:
    """plate_exact is right at further tensions and positions."""
    assert_closed_forms(student, reference, x, S)


def assert_rod_mesh(x: np.ndarray, u: np.ndarray, n: int) -> None:
    assert len(x) == len(u), f"There are {len(x)} nodes but {len(u)} temperatures."
    assert len(x) > 3 and np.all(np.diff(x) > 0), "The nodes should be in increasing order, each of them once."
    assert_close(x[[0, -1]], [0, 1], what="The rod's extent")
    others = x[np.abs(x[:, None] - INTERFACES).min(axis=1) > 1e-6]
    if len(others) == len(x) or np.allclose(np.diff(others), others[1]):
        assert_close(others, np.linspace(0, 1, n + 1), what="Apart from the interfaces, x")
    else:  # the elements are shared out among the three materials
        assert len(others) == len(x) - 2 and n <= len(x) <= n + 3, f"These are not the nodes of {n} elements."


def assert_rod_by_elements(student: Solution) -> None:
    """Elements can be exact here. But a formula is straight to the last digit, where elimination leaves round-off."""

    def has_round_off() -> None:
        bends = []
        for n in SIZES[1:]:
            x, u = student.rod_temperature(n)
            inside = (x > 0) & (x < 0.5)
            x, u = x[inside], u[inside]
            bends.append(np.abs(u - np.interp(x, x[[0, -1]], u[[0, -1]])).max())
        assert 2e-15 < max(bends) < 1e-11

    assert_solves_a_system(student, "rod_temperature", SIZES[0], has_round_off)


def assert_rod_solved(student: Solution, n: int) -> None:
    x, u = student.rod_temperature(n)
    assert_rod_mesh(x, u, n)
    exact = np.minimum.reduce([12 / np.pi * x, 6 / np.pi * x + 1, 4 / np.pi * x + 3 / 2])
    assert_close(u[[0, -1]], exact[[0, -1]], rtol=1e-4, what="The temperature at the ends")
    # At worst, two whole elements are given the conductivity of the wrong material.
    assert_close(u, exact, rtol=0, atol=2.6 / n, what="The temperature")


@check
def rod_temperatures(student: Solution) -> None:
    """On 25, 50, 100 and 200 elements, the temperatures are as close to the exact ones as such a mesh allows."""
    for n in SIZES:
        assert_rod_solved(student, n)
    assert_rod_by_elements(student)


@check
def rod_conserves_heat(student: Solution) -> None:
    """Away from the interfaces, the same heat k u' flows through every element."""
    for n in (50, 100):
        x, u = student.rod_temperature(n)
        assert_rod_mesh(x, u, n)
        material, next_material = np.searchsorted(INTERFACES, x[:-1] - 1e-6), np.searchsorted(INTERFACES, x[1:] + 1e-6)
        flow = ((material + 1) * np.diff(u) / np.diff(x))[material == next_material]
        assert_close(flow, np.median(flow), rtol=1e-6, what="The heat flow k u' in some elements")
        assert_close(np.median(flow), 12 / np.pi, rtol=2.6 / n, what="The heat flow k u'")
    assert_rod_by_elements(student)


@check
@given(3, n=st.integers(30, 260))
def rod_more_meshes(student: Solution, n: int) -> None:
    """The rod's temperatures are right on further meshes."""
    assert_rod_solved(student, n)
    assert_rod_by_elements(student)


def assert_from_elements(run: Run, shown: Callable[[Run], object]) -> None:
    """The exact deflection looks like the computed one, and a power of h like its errors."""
    assert_uses(run, "plate_deflection", "fem_linear", *LINEAR_SOLVERS, shown=shown)


def small_numbers(run: Run) -> list[str]:
    return [number for number in re.findall(r"\d*\.\d+(?:[eE][-+]?\d+)?", run.text) if float(number) < 6e-3]


def short_series(run: Run) -> list:
    return [series for panel in run.panels for series in panel.series if len(series.x) < SIZES[0]]


@check
def deflection_plot(student: Solution, reference: Solution) -> None:
    """The computed deflection of the default plate is plotted, on one of the four meshes at least."""

    def deflections(run: Run) -> list:
        # The closed forms are written in t = x / l, and a plot may follow them.
        ends = {max(series.x) for panel in run.panels for series in panel.series if len(series.x) > 25}
        drawings, found = {}, []
        for unit, n in product([1] + [LENGTH] * (1 in ends), SIZES):
            x, W = reference.plate_deflection(n)
            curve = Curve(x / unit, W, "the computed deflection", nodal=True, tolerance=4e-3)
            if unit == 1 or LENGTH not in ends:  # a failure is told for the unit that the student has used
                drawings[f"{n} {unit}"] = partial(assert_plotted, run, curve)
            with contextlib.suppress(AssertionError):
                found += assert_plotted(run, curve)
        if not found:
            any_of(drawings)
        return found

    deflections(student.run())
    assert_from_elements(student.run(), deflections)


def with_some_h1(assertions: Callable[..., None]) -> None:
    """A discrete H1 norm sees slopes only where they are of second order. error_norms is where that is judged."""
    any_of({name: partial(assertions, L2, h1, MAXIMUM) for name, h1 in H1.items()})


def two_norms(assertions: Callable[..., None]) -> None:
    pairs = [(L2, MAXIMUM), (L2, H1["integral"]), (H1["integral"], MAXIMUM)]
    any_of({str(number): partial(assertions, *pair) for number, pair in enumerate(pairs)})


@check
def error_table(student: Solution, reference: Solution) -> None:
    """The L2, H1 and maximum errors for n = 25, 50, 100 and 200 are printed, and fall as they should.

    Another tension, or a free end, leaves the errors between the nodes as they are. But it shows in a maximum that is
    taken at the nodes, unless the error of the quadrature swamps it there.
    """
    run = student.run()
    with_some_h1(partial(assert_errors_printed, run, SIZES))
    assert_from_elements(run, small_numbers)

    def nodal_maximum(solution: Solution, unit: float) -> None:
        solved = [solution.plate_deflection(n) for n in SIZES[:2]]
        exact = [reference.plate_exact(np.linspace(0, LENGTH, n + 1), 100.0, "parabolic", False) for n in SIZES[:2]]
        errors = [np.abs(W - due).max() / unit + 1e-16 for (_, W), due in zip(solved, exact, strict=True)]
        assert_errors_printed(run, SIZES[:2], Errors(errors, "the default plate's maximum errors", within=(0.8, 1.25)))

    try:
        tables = [(*pair, h1) for pair, h1 in product(WITH_LARGE_MAXIMUM, H1.values())]
        any_of({str(number): partial(assert_errors_printed, run, SIZES, *t) for number, t in enumerate(tables)})
    except AssertionError:
        choices = product([reference, student], [1, DEFLECTION])  # the errors may be relative ones
        any_of({str(number): partial(nodal_maximum, *choice) for number, choice in enumerate(choices)})


@check
def error_table_in_part(student: Solution) -> None:
    """At least two of the three are printed and right."""
    two_norms(partial(assert_errors_printed, student.run(), SIZES))
    assert_from_elements(student.run(), small_numbers)


@check
def error_plot(student: Solution) -> None:
    """The three errors are plotted against h or n on log-log axes."""
    with_some_h1(partial(assert_errors_plotted, student.run(), SIZES, LENGTH))
    assert_from_elements(student.run(), short_series)


@check
def error_plot_in_part(student: Solution) -> None:
    """At least two of the three are plotted so."""
    two_norms(partial(assert_errors_plotted, student.run(), SIZES, LENGTH))
    assert_from_elements(student.run(), short_series)

"""Assertions on how a result was reached, where the result alone cannot show it."""

import contextlib
from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from autograder.harness.failure import Diagnosis, Failure, listed
from autograder.harness.solution import Run, Solution, recording_of, subject_of
from autograder.harness.subjects import Recording
from autograder.wire.protocol import joined

# The routines of NumPy, SciPy, SymPy and MATLAB, by their own names. MATLAB's backslash is mldivide.
LINEAR_SOLVERS = frozenset(
    {"solve", "inv", "pinv", "lstsq", "tensorsolve", "tensorinv", "qr", "cholesky", "cho_factor", "cho_solve"}
    | {"lu", "lu_factor", "lu_solve", "solve_triangular", "solve_banded", "solveh_banded", "solve_toeplitz"}
    | {"dgesv", "dgtsv", "dptsv", "spsolve", "spsolve_triangular", "splu", "factorized"}
    | {"gmres", "cg", "bicgstab", "minres", "lsqr", "LUsolve", "gauss_jordan_solve", "rref", "linsolve"}
    | {"mldivide", "inverse", "chol", "lsqminnorm", "pcg"}
)
ODE_SOLVERS = frozenset(
    {"solve_bvp", "solve_ivp", "odeint", "ode", "RK23", "RK45", "DOP853", "Radau", "BDF", "LSODA", "dsolve", "odefun"}
    | {"bvp4c", "bvp5c", "ode23", "ode45", "ode113", "ode15s", "ode23s", "lsode", "pdepe"}
)

# As shares of the solution's size. Where the mesh is too coarse for the solution, even a scheme of fourth order is
# off by more than the first, and no stable one by anything near the second.
LEAST_ERROR, BLOWN_UP = 5e-4, 1e9
SCALE = 1.1  # by which a function's results are changed, to see whether the output follows
DRAWING = {"plot", "scatter", "loglog", "semilogx", "semilogy", "stem", "step", "stairs", "errorbar", "line"}
NEARLY = 1e-6  # a result that is further off is wrong, whatever its method


class Shortcut(Failure):
    """The result was not reached by the method that was asked for. That is never a slip."""


def assert_avoids(student: Solution, function: str, names: Collection[str], *, what: str) -> None:
    """The calls of a function that this case has made ran no library routine of these names. `what` says what they are.

    If there is no full record of what ran, or no call was made, the names in its code are searched instead.
    """
    records = [sample.observed.ran for sample in subject_of(student).samples if sample.name == function]
    places = {name: place for ran in records if ran for name, place in ran.routines.items()}
    called = places.keys() | (set() if joined(records) else student.library_names(function))
    if used := sorted(called & set(names)):
        where = f", at {places[used[0]]}" if used[0] in places else ""
        raise _shortcut(
            f"{function} uses the library's {listed(used)}.",
            f"{function}: uses {what}",
            f"{function}, or a function that it calls, hands work to {what} ({listed(used)}{where}), and the exercise "
            "is to do that work yourself. Comparing with one in a test outside the function is fine.",
        )


def assert_uses(run: Run, *functions: str, shown: Callable[[Run], object] | None = None) -> None:
    """What was run called at least one of these, each a function of the assignment or a library routine.

    `shown` picks out of a run what must come from them. The run is then repeated with the results of the assignment's
    functions changed, and `shown` must give something else or fail.
    """
    recording = recording_of(run)
    program, origin = recording.subject.program, recording.origin
    if program is None:
        return
    if ran := joined([recording.observed.ran]):
        own, routines = set(ran.functions), set(ran.routines)
    else:
        own = program.rests_on(origin.name, script=origin.arguments is None)
        routines = program.library_names(origin.name)
    used = sorted((own - {origin.name}) & set(functions))
    if not used and routines.isdisjoint(functions):
        raise _shortcut(
            f"The results of {origin} look right, but it never calls {functions[0]}.",
            f"{origin.name}: does not use {functions[0]}",
            f"What {origin.name} gives does not come from {functions[0]}, so it says nothing about your method.",
        )
    if used and shown and (again := _with_scaled_results(recording, used)) and _is_same(shown, run, again):
        raise _shortcut(
            f"The results of {origin} look right, but they do not depend on what {listed(used)} returned.",
            f"{origin.name}: does not use {functions[0]}",
            f"What {origin.name} gives does not come from {listed(used)}: it stays the same when that result is "
            "changed. So it says nothing about your method.",
        )


def _with_scaled_results(run: Recording, functions: list[str]) -> Run | None:
    """The same run with these functions' results changed, or None if that could not be done."""
    key, subject = (SCALE, *functions), run.subject
    if key not in run.edited:
        program = subject.program and subject.program.with_scaled_results(functions, SCALE)
        # What a function draws itself does not follow what it returns. What it prints is left out of this run.
        if program is None or any(DRAWING & program.library_names(function) for function in functions):
            return None
        with contextlib.closing(program.open(subject.spec)) as session:
            run.edited[key] = run.origin.observe(session)
    observed = run.edited[key]
    # Code that compares its result with the known one may now stop, which shows that it uses the result.
    # The record lists a scaled function only if a number was really changed.
    if observed.problem or not observed.ran or observed.ran.functions.isdisjoint(functions):
        return None
    return Run(Recording(run.origin, observed, subject))


def _is_same(shown: Callable[[Run], object], run: Run, again: Run) -> bool:
    try:
        return shown(again) == shown(run)
    except AssertionError:
        return False


def assert_discretised(student: Solution, function: str, *arguments: Any, exact: ArrayLike, method: str) -> None:
    """On a mesh far too coarse for the solution, the result has the error that `method` must have there.

    `exact` is the true solution at the mesh's points, and is compared with the last value that the function returns.
    A closed form, or a solver with a mesh of its own, is too accurate. Shooting blows up if the solution has thin
    layers. Nothing else fails, since other checks judge whether the function is right.
    """
    if (result := _aside(student, function, arguments)) is None:
        return
    values, due = np.asarray(result[-1] if isinstance(result, tuple) else result), np.asarray(exact, dtype=float)
    error = np.abs(values - due).max() / np.abs(due).max()
    if error < LEAST_ERROR:
        observed = "it gives the exact solution, as a closed form, a finer mesh or another kind of solver would"
    elif error > BLOWN_UP:
        observed = "its values blow up, as they do when one marches from one end and does not solve for all at once"
    else:
        return
    raise _shortcut(
        f"The results of {function} look right, but they do not come from {method}.",
        f"{function}: another method",
        f"The exercise asks for {method} on the given mesh. {function} was tried on a mesh far too coarse for the "
        f"solution, where that method has a plain but moderate error. There {observed}.",
    )


def assert_no_round_off(
    student: Solution, function: str, cases: Sequence[tuple[Sequence[Any], ArrayLike]], *, method: str
) -> None:
    """Each case has arguments on which `method` is exact in floating point, and the result. One exact result will do.

    Only results that are right but for round-off fail, since other checks judge whether the function is right.
    """
    results = [(_aside(student, function, arguments), np.asarray(due, dtype=float)) for arguments, due in cases]
    errors = [np.abs(result - due).max() / np.abs(due).max() for result, due in results if result is not None]
    if 0 < min(filter(np.isfinite, errors), default=np.inf) < NEARLY:
        raise _shortcut(
            f"The results of {function} look right, but they do not come from {method}.",
            f"{function}: another method",
            f"The exercise asks for {method}. {function} was tried on inputs where every step of that method is exact "
            "in floating point, and its results have round-off errors there.",
        )


def _aside(student: Solution, function: str, arguments: Sequence[Any]) -> Any:
    """None if the call fails. It is kept off the record: sound methods differ on it, which would mislead diagnosis."""
    samples = subject_of(student).samples
    before = len(samples)
    try:
        return student[function](*arguments)
    except Failure:
        return None
    finally:
        del samples[before:]


def _shortcut(message: str, cause: str, explanation: str) -> Shortcut:
    return Shortcut(message, diagnosis=Diagnosis(cause, explanation), closeness=1)

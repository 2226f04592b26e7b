"""Finds the errors of a convergence study in a printed table or on a log-log plot.

Their size depends on the method and their rate does not. So the numbers that were shown are searched for a chain: one
for each mesh, of about the right size, that fall at the right rate.
"""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import combinations, islice, pairwise
from typing import NamedTuple

import numpy as np

from autograder.checks.coincidence import in_a_crowd
from autograder.checks.curves import beyond_plot_limit, points_of
from autograder.checks.means import Shortcut
from autograder.checks.printed import Unprinted, beyond_print_limit, last_lines
from autograder.checks.tokens import ROUNDING, tokens_in
from autograder.checks.typed_in import assert_computed, is_short
from autograder.harness.failure import Diagnosis, Failure, listed
from autograder.harness.solution import Run, recording_of
from autograder.harness.subjects import Recording
from autograder.wire.panels import Panel

# A script may print thousands of numbers, so the search among them is bounded.
MAX_BRANCHES, MAX_CHAINS = 6, 60
MAX_MESHES = 16  # a series with more points than this is a solution, not a study
BASES = (10, np.e, 2)


@dataclass(frozen=True, eq=False)
class Errors:
    """Errors on meshes of growing size, which need only fall as these `values` do.

    Each may be from `within[0]` to `within[1]` times its value. The order between the two finest meshes may differ by
    `slack`, and between coarser ones by twice that. An error below `floor` need not have fallen: it may be round-off.
    """

    values: Sequence[float]
    label: str
    _: KW_ONLY
    within: tuple[float, float] = (0.1, 10)
    slack: float = 0.3
    floor: float = 0


class Shown(NamedTuple):
    """A number that might be an error."""

    place: Hashable  # one place cannot stand for two errors
    value: float
    rounding: float = 0


Chain = tuple[Shown, ...]


def _chains(errors: Errors, sizes: Sequence[int], options: Sequence[Sequence[Shown]]) -> Iterator[Chain]:
    """The ways to pick one option for each mesh so that they fall as they should."""
    low, high = errors.within
    plausible = [
        [shown for shown in offered if low * due - shown.rounding <= shown.value <= high * due + shown.rounding]
        for due, offered in zip(errors.values, options, strict=True)
    ]

    def continued(chain: Chain) -> Iterator[Chain]:
        step = len(chain)
        if step == len(sizes):
            yield from () if _falls_steadily_too_slowly(errors, sizes, chain) else [chain]
            return
        coarse, fall = chain[-1], errors.values[step] / errors.values[step - 1]
        leeway = (sizes[step] / sizes[step - 1]) ** (errors.slack * (1 if step == len(sizes) - 1 else 2))
        least, most = (coarse.value - coarse.rounding) * fall / leeway, (coarse.value + coarse.rounding) * fall * leeway
        fitting = [
            fine
            for fine in plausible[step]
            if fine not in chain
            and (fine.value <= errors.floor or least - fine.rounding <= fine.value <= most + fine.rounding)
        ]
        for fine in sorted(fitting, key=lambda fine: abs(fine.value - coarse.value * fall))[:MAX_BRANCHES]:
            yield from continued((*chain, fine))

    for first in plausible[0][-50 * MAX_CHAINS :]:
        yield from islice(continued((first,)), 2 * MAX_BRANCHES)


def _falls_steadily_too_slowly(errors: Errors, sizes: Sequence[int], chain: Chain) -> bool:
    """Round-off does not, nor is it the same to the last bit on every mesh. So the floor is no excuse for either."""
    if len(chain) < 4 or chain[-1].value > errors.floor or any(one.value <= 100 * one.rounding for one in chain):
        return False
    steps = zip(pairwise(chain), pairwise(sizes), strict=True)
    orders = [math.log(coarse.value / fine.value, more / fewer) for (coarse, fine), (fewer, more) in steps]
    is_slow = 0.3 < orders[-1] < _order_of(sizes, errors.values) - errors.slack
    return (is_slow and max(orders) - min(orders) < 0.05) or not (any(orders) or chain[0].rounding)


def _assign(found: Sequence[Sequence[Chain]]) -> dict[int, Chain]:
    """A chain of its own for as many of the sets of errors as can have one, by their positions."""

    def choose(positions: tuple[int, ...], taken: tuple[Chain, ...]) -> tuple[Chain, ...] | None:
        if not positions:
            return taken
        for chain in found[positions[0]][:MAX_CHAINS]:
            if not any(_overlap(chain, other) for other in taken) and (rest := choose(positions[1:], (*taken, chain))):
                return rest
        return None

    for count in range(len(found), 0, -1):
        for positions in combinations(range(len(found)), count):
            if chosen := choose(positions, ()):
                return dict(zip(positions, chosen, strict=True))
    return {}


def _overlap(one: Chain, other: Chain) -> bool:
    """Whether two chains are the same errors, as when one norm is shown twice in place of two norms."""
    repeated = one[0].value > 0 and all(a.value == b.value for a, b in zip(one, other, strict=True))
    # The chains may also mix both copies. Two numbers that agree in four digits are taken for the same one.
    precise = {shown.value for shown in one if shown.value > max(1e3 * shown.rounding, 1e-12)}
    repeated = repeated or len(precise & {shown.value for shown in other}) > 1
    return repeated or not set(one).isdisjoint(other)


def _order_of(sizes: Sequence[float], errors: Sequence[float]) -> float:
    """The order between the two finest meshes."""
    return float(np.log(errors[-2] / errors[-1]) / np.log(sizes[-1] / sizes[-2]))


def _expected_table(sizes: Sequence[int], wanted: Sequence[Errors]) -> str:
    rows = [
        f"{e.label}: {', '.join(f'{v:.2e}' for v in e.values)} (order {_order_of(sizes, e.values):.0f})" for e in wanted
    ]
    return "\n".join([f"For n = {', '.join(map(str, sizes))}, up to a factor that depends on the method:", *rows])


# Printed errors


def assert_errors_printed(run: Run, sizes: Sequence[int], *wanted: Errors) -> None:
    """Each set of errors, one for each of the growing `sizes`, was computed and printed, in any order and format."""
    recording = recording_of(run)
    found = [_chains_in(recording.text, sizes, errors) for errors in wanted]
    assigned = _assign(found)
    if len(assigned) == len(wanted):
        values = [shown.value for chain in assigned.values() for shown in chain if shown.value]
        assert_computed(
            recording, values, 0, lambda again: all(len(tokens_in(again.text).matching(v, 0)) for v in values), least=3
        )
        return
    absent = [errors for errors, options in zip(wanted, found, strict=True) if not options]
    missing = absent or [errors for position, errors in enumerate(wanted) if position not in assigned]
    named = {e: {f"{e.label} (n = {n})": value for n, value in zip(sizes, e.values, strict=True)} for e in wanted}
    # Where the errors of two norms look alike, nothing tells which of them is the one that is there.
    what = listed([e.label for e in absent]) if absent else f"{len(wanted)} different sets of errors"
    raise beyond_print_limit(recording, what) or Failure(
        f"The output of {recording.origin} does not contain {what} for n = {listed(list(map(str, sizes)), 8)}.",
        expected=_expected_table(sizes, wanted),
        actual=last_lines(recording.text),
        problem=recording.observed.suspect,
        diagnosis=_table_diagnosis(recording, sizes, wanted, absent, len(assigned)),
        evidence=Unprinted(
            recording,
            {name: value for values in named.values() for name, value in values.items()},
            [name for errors in missing for name in named[errors]],
            rtol=0.03,
            atol=0,
        ),
        closeness=len(assigned) / (len(wanted) + 1),
    )


def _chains_in(text: str, sizes: Sequence[int], errors: Errors) -> list[Chain]:
    tokens, options = tokens_in(text), []
    for n, due in zip(sizes, errors.values, strict=True):
        # A fixed format may show round-off as 0.000000, but it must not hide an error that matters.
        legible = (tokens.significant >= 2) | (tokens.units <= max(due, 5 * errors.floor))
        places = np.flatnonzero(legible & (tokens.values >= 0) & (tokens.values <= 2 * errors.within[1] * due))
        places = places[~in_a_crowd(text, places, [n - 1, n, n + 1])]
        options.append([Shown(int(i), float(tokens.values[i]), ROUNDING * tokens.units[i]) for i in places])
    return sorted(islice(_chains(errors, sizes, options), 20 * MAX_CHAINS), key=_irregularity)


def _irregularity(chain: Chain) -> tuple[int, int]:
    """Prefers chains without zeros, which fit any small error, and those that are evenly spaced as a column is."""
    return sum(not shown.value for shown in chain), int(np.ptp(np.diff(np.array([shown.place for shown in chain]))))


def _table_diagnosis(
    run: Recording, sizes: Sequence[int], wanted: Sequence[Errors], absent: Sequence[Errors], count: int
) -> Diagnosis | None:
    tokens, name = tokens_in(run.text), run.origin.name
    if not tokens.decimals.any():
        return None
    finest = min(errors.values[-1] for errors in absent or wanted)
    if np.any((tokens.values == 0) & (tokens.decimals >= 3) & (tokens.units > max(finest, 2e-5))):
        text = "Some errors are rounded to zero by the print format. Use an exponent, as in 1.234e-05."
        return Diagnosis(f"{name}: too few digits", text)
    unnamed = [str(n) for n in sizes if not np.isin(tokens.values, [n, n + 1]).any()]
    if unnamed and np.sum((tokens.decimals == 0) & (tokens.values > 4)) >= 2:
        return Diagnosis(f"{name}: other meshes", f"The table has no row for n = {listed(unnamed, 8)}.")
    if not count:
        return None
    lacking = f"One of the {len(wanted)} is left out, repeats another or does not fall as it should"
    if absent:
        lacking = f"Either {listed([e.label for e in absent])} are left out, or their size or rate is wrong"
    return Diagnosis(
        f"{name}: a set of errors is wrong",
        f"Part of the table is right. {lacking}: check what the solution is compared with, and what is printed.",
    )


# Plotted errors


@dataclass(frozen=True)
class Trace:
    """A series that might be errors. Where logarithms were plotted, `x` and `y` are what they are logarithms of."""

    x: np.ndarray
    y: np.ndarray
    loglog: bool
    place: int
    from_logarithms: bool = False


def assert_errors_plotted(run: Run, sizes: Sequence[int], length: float, *wanted: Errors) -> None:
    """Each set of errors is on log-log axes, against the growing `sizes` or the widths of those meshes of `length`."""
    recording = recording_of(run)
    traces = [trace for trace in _traces(recording.panels) if not _is_guide_line(trace)]
    traces.sort(key=lambda trace: all(map(is_short, trace.y)))  # a handout's errors may be drawn beside one's own

    def matched(keep: Callable[[Trace], bool]) -> dict[int, Chain]:
        options = [at for trace in traces if keep(trace) for at in _heights_at(trace, sizes, length)]
        return _assign([[chain for at in options for chain in _chains(errors, sizes, at)] for errors in wanted])

    found = matched(lambda trace: trace.loglog)
    if len(found) == len(wanted):
        for chain in found.values():
            _assert_not_typed(recording, [shown.value for shown in chain])
        return
    if are_there := len(matched(lambda trace: True)) == len(wanted):
        cause, text = "not log-log", "The errors are right, but both axes must be logarithmic for the order to show."
    else:
        cause, text = _plot_cause(recording, traces, sizes, length, wanted, found)
    # A formula in place of measured errors is no slip: an edit could only disguise it.
    ruled = (trace for trace in _traces(recording.panels) if _is_guide_line(trace) and trace.loglog)
    is_formula = not any(trace.loglog for trace in traces) and not are_there and any(ruled)
    raise beyond_plot_limit(recording, listed([e.label for e in wanted])) or (Shortcut if is_formula else Failure)(
        f"The plots of {recording.origin} do not show {'all of ' * (len(wanted) > 1)}"
        f"{listed([e.label for e in wanted])} "
        "against h or n on log-log axes.",
        expected=_expected_table(sizes, wanted),
        problem=recording.observed.suspect,
        diagnosis=Diagnosis(f"{recording.origin.name}: {cause}", text),
        closeness=len(found) / (len(wanted) + 1),
    )


def _assert_not_typed(run: Recording, heights: list[float]) -> None:
    def are_plotted(again: Recording) -> bool:
        return any(np.isin(heights, trace.y).all() for trace in _traces(again.panels))

    if all(map(is_short, heights)):
        assert_computed(run, heights, 0, are_plotted, least=3, however_round=True)


def _traces(panels: Sequence[Panel]) -> Iterator[Trace]:
    place = 0
    for panel in panels:
        drawn = [points_of(series) for series in panel.series]
        # A loop may draw one marker, or one segment, at a time.
        if pieces := [points for points in drawn if len(points[0]) <= 2]:
            drawn.append((np.concatenate([x for x, _ in pieces]), np.concatenate([y for _, y in pieces])))
        for x, y in drawn:
            if 2 < len(np.unique(x)) <= MAX_MESHES:
                place += 1
                yield Trace(x, y, panel.xlog and panel.ylog, place)
                for base in BASES if not panel.ylog and y.min() < 0 else ():
                    yield Trace(x if panel.xlog else base**x, base**y, True, place, from_logarithms=True)


def _is_guide_line(trace: Trace) -> bool:
    """A guide line or a fit is perfectly straight. Measured errors never are, unless they were typed."""
    if len(np.unique(trace.x)) < len(trace.x) or min(trace.x.min(), trace.y.min()) <= 0:
        return False
    slopes = np.diff(np.log(trace.y)) / np.diff(np.log(trace.x))
    return bool(np.ptp(slopes) < 1e-11 and abs(slopes[0]) > 0.2)


def _heights_at(trace: Trace, sizes: Sequence[int], length: float) -> Iterator[list[list[Shown]]]:
    """The points at each mesh, for each way of measuring a mesh that has a point at all of them."""
    n = np.asarray(sizes, dtype=float)
    for places in (n, n + 1, n - 1, length / n, 1 / n, n / length):
        hits = [np.flatnonzero(np.abs(trace.x / place - 1) < 1e-3) for place in places]
        if all(len(hit) for hit in hits):
            yield [[Shown((trace.place, int(i)), float(trace.y[i])) for i in hit] for hit in hits]
            return


def _plot_cause(
    run: Recording,
    traces: list[Trace],
    sizes: Sequence[int],
    length: float,
    wanted: Sequence[Errors],
    found: dict[int, Chain],
) -> tuple[str, str]:
    used = {shown for chain in found.values() for shown in chain}
    # A solution on a coarse mesh can be read as logarithms too, but not at the places of these meshes.
    traces = [trace for trace in traces if not trace.from_logarithms or any(_heights_at(trace, sizes, length))]
    drawn = [trace for trace in traces if trace.loglog] or traces
    studies = [[at[0] for at in heights] for trace in drawn for heights in _heights_at(trace, sizes, length)]
    strays = [[shown.value for shown in study] for study in studies if used.isdisjoint(study)]
    matched = [[shown.value for shown in chain] for chain in found.values()]
    if strays and all(heights in matched for heights in strays):
        return "errors repeated", "The same errors are plotted more than once, in place of another set."
    strays = [heights for heights in strays if heights not in matched]
    if found and not strays:
        return "errors left out", f"Only {len(found)} of the {len(wanted)} sets of errors can be seen on log-log axes."
    if not drawn:
        return "no error plot", "No plot has one measured error for each mesh. A straight guide line does not count."
    if not strays:
        places = ", ".join(f"{x:.4g}" for x in np.unique(drawn[0].x))
        meshes = listed(list(map(str, sizes)), 8)
        return "other meshes", f"The points stand at {places}, which are neither n = {meshes} nor those meshes' h."
    _assert_not_typed(run, strays[0])
    errors = next(errors for position, errors in enumerate(wanted) if position not in found)
    return _wrong_heights(strays[0], sizes, errors if len(wanted) - len(found) == 1 else None)


def _wrong_heights(heights: list[float], sizes: Sequence[int], errors: Errors | None) -> tuple[str, str]:
    """`errors` are those that the heights must have been meant for, where that is known."""
    shown = f"The plotted errors {', '.join(f'{height:.2e}' for height in heights)}"
    if min(heights) <= 0:
        return "errors not positive", f"{shown} are not all positive, as norms of a true error are."
    order = _order_of(sizes, heights)
    if order < -0.3:
        return (
            "errors rise",
            f"{shown} grow as the mesh is refined: they are in reverse order, or measure something else.",
        )
    if len(set(heights)) == 1:
        return "errors all the same", f"{shown} are one and the same number, whatever the mesh."
    if order < 0.3:
        return (
            "errors stall",
            f"{shown} stop falling, as when the solution is compared with that of a different problem.",
        )
    due = _order_of(sizes, errors.values) if errors else order
    if abs(order - due + 0.5) < 0.1:
        return "error not scaled", (
            f"{shown} fall at order {order:.1f}, not {due:.0f}. A plain sum over the nodes loses that half order: "
            "it must be divided by the same norm of the solution, or scaled by the spacing."
        )
    if abs(order - due) > 0.3:
        return "errors fall at another rate", f"{shown} fall at order {order:.1f}, where {due:.0f} is due."
    return "errors of another size", f"{shown} fall steadily, but no sound method gives errors of that size here."

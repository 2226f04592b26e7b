"""Small edits to a submission's text, and which of them are one slip made twice."""

import dataclasses
import difflib
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum
from itertools import combinations, pairwise
from typing import NamedTuple

from msgspec.structs import replace

from autograder.intake.submission import Submission

MAX_TWINS = 8


class Kind(Enum):
    """What a student is told of a slip. It completes "This line has ..."."""

    SIGN = "a wrong sign"
    OPERATOR = "a wrong operator"
    CARET = "`^` where a power is meant"
    COMPARISON = "a wrong condition"
    INDEX = "a wrong index, count or bound"
    CONSTANT = "a wrong number"
    DEFAULT = "a wrong default value"
    INTERVAL = "a wrong interval"
    LITERAL = "a fixed number where a variable belongs"
    NAME = "a wrong name"
    FUNCTION = "a wrong, missing or extra function"
    FACTOR = "a missing or extra factor"
    TERM = "a missing or extra term"
    POWER = "a wrong or missing power"
    BRACKETS = "a misplaced bracket"
    ORDER = "a pair in the wrong order"
    TRANSPOSE = "a missing or extra transpose"
    ARGUMENT = "a missing or extra argument"
    OVERWRITES = "an assignment that overwrites what it should add to"
    ACCUMULATES = "an assignment that adds to what it should replace"
    BRANCH = "the wrong kind of branch"
    MISPLACED = "a statement in the wrong place, or wrongly indented"
    STRAY = "a statement that should not be there"
    SCALAR = "an `if` for one number that is given a whole array"
    FITTED = "a number that only fits the results"  # it says nothing of where the mistake is
    OMISSION = "a step left out"
    REPEATS = "a sum in which an index that is repeated counts only once"
    STALE = "a new value for a global that later code still reads"
    COPY = "an array that is shared where a copy is needed"
    INTEGERS = "an array of integers where fractions are needed"
    RETURN = "a result that is not returned"
    IMPORT = "a name that is never imported"
    DIGITS = "a format that shows too few digits"
    LOOP = "a loop that never moves on"
    SYNTAX = "a syntax slip"


class Line(NamedTuple):
    source: str  # its `name`
    cell: int  # a position in its `cells`
    number: int


class Change(NamedTuple):
    """New text for the characters from `start` to `end` of a cell."""

    source: str
    cell: int
    start: int
    end: int
    text: str


@dataclass(frozen=True, slots=True)
class Edit:
    changes: tuple[Change, ...]
    kind: Kind
    oddness: float  # from 0 for a slip that is nearly certain to 5 for a far-fetched one; the lowest is tried first
    lines: tuple[Line, ...]  # those to blame
    pattern: str = ""  # the tokens that change, such as "< to <="; twins have the same
    fragment: str = ""  # the same with the code around them; twins that have the same are copies of each other
    scale: str = ""  # what it multiplies or divides by, where `pattern` does not say


NO_EDIT = Edit((), Kind.STRAY, 0, ())


def scale_of(edit: Edit) -> str:
    """The quantity by which it multiplies or divides something, if it does."""
    if found := re.fullmatch(r"(?:no )?[*/] ?(\w+)|no (\w+)\*", edit.pattern):
        return found[1] or found[2]
    return "-1" if edit.kind is Kind.SIGN else edit.scale


def applied(submission: Submission, edit: Edit) -> Submission:
    sources = []
    for source in submission.sources:
        cells = list(source.cells)
        for change in sorted((change for change in edit.changes if change.source == source.name), reverse=True):
            text = cells[change.cell].text
            cells[change.cell] = replace(
                cells[change.cell], text=text[: change.start] + change.text + text[change.end :]
            )
        sources.append(replace(source, cells=tuple(cells)))
    return replace(submission, sources=tuple(sources))


def without(edit: Edit, earlier: Edit) -> Edit | None:
    """The same edit of the text as it was before an earlier one. None if the two touch, or that one added lines."""
    changes = []
    for change in edit.changes:
        shift = 0
        for other in sorted(other for other in earlier.changes if other[:2] == change[:2]):
            start = other.start + shift
            if "\n" in other.text or (start <= change.end and change.start <= start + len(other.text)):
                return None
            shift += len(other.text) - (other.end - other.start) if start < change.start else 0
        changes.append(change._replace(start=change.start - shift, end=change.end - shift))
    return dataclasses.replace(edit, changes=tuple(changes))


def lines_of(submission: Submission, line: Line) -> list[str]:
    """All the lines of the cell that holds this one."""
    source = next(source for source in submission.sources if source.name == line.source)
    return source.cells[line.cell].text.split("\n")


def code_at(submission: Submission, line: Line) -> str:
    lines = lines_of(submission, line)
    return lines[min(line.number, len(lines)) - 1].strip()


def likeness(first: str, second: str) -> float:
    return difflib.SequenceMatcher(None, "".join(first.split()), "".join(second.split())).ratio()


def twin_edits(edits: Iterable[Edit], submission: Submission) -> Iterator[Edit]:
    """The same edit made at several places at once, where neither would help without the other."""
    copies: dict[tuple[Kind, str], list[Edit]] = {}
    alike: dict[tuple[Kind, str, str, int], list[Edit]] = {}
    in_line: dict[tuple[Kind, str, Line], list[Edit]] = {}
    for edit in edits:
        if edit.pattern:
            in_line.setdefault((edit.kind, edit.pattern, edit.lines[0]), []).append(edit)
        if edit.fragment:
            copies.setdefault((edit.kind, edit.fragment), []).append(edit)
        if edit.pattern and edit.oddness <= 3:
            alike.setdefault((edit.kind, edit.pattern, *edit.lines[0][:2]), []).append(edit)
    for group in copies.values():
        yield from _joined(group, 0.4)
    for group in (group for group in in_line.values() if len(group) <= 4):
        yield from _joined(group, 0) if group[0].kind is Kind.NAME else ()  # whoever means one name means it twice
        for count in range(2, len(group) + 1):
            yield from (edit for chosen in combinations(group, count) for edit in _joined(list(chosen), 0.8))
    for group in alike.values():
        yield from _joined(group, 0.9)
        for one, other in combinations(group, 2) if 2 < len(group) <= 2 * MAX_TWINS else ():
            is_near = abs(one.lines[0].number - other.lines[0].number) <= 6
            if is_near and likeness(*(code_at(submission, edit.lines[0]) for edit in (one, other))) > 0.7:
                yield from _joined([one, other], 1.2)


def _joined(group: list[Edit], extra: float) -> Iterator[Edit]:
    changes = sorted(change for edit in group for change in edit.changes)
    overlap = any(one[:2] == other[:2] and other.start < one.end for one, other in pairwise(changes))
    if 1 < len(group) <= MAX_TWINS and not overlap:
        lines, first = tuple(sorted({line for edit in group for line in edit.lines})), group[0]
        oddness = min(edit.oddness for edit in group) + extra
        yield Edit(tuple(changes), first.kind, oddness, lines, first.pattern, first.fragment)

"""What a MATLAB submission calls: by Octave's profiler where it has run, and otherwise by its text."""

import re
from collections.abc import Iterator
from functools import lru_cache

from autograder.matlab.build import StandIns, change_marker, stand_in_alias
from autograder.matlab.outline import MatlabOutline, Unit, assigned_by
from autograder.matlab.tokens import Statement
from autograder.wire.protocol import Ran

_ALIAS = re.compile(r"\bu\d+__\w*")
_BY_NAME = ("feval", "builtin", "str2func")
_CALL_FOR_OTHERS = {"feval", "builtin", "eval", "evalin", "evalc", "arrayfun", "cellfun", "structfun", "bsxfun"}
_OPERATORS = {"binary \\": "mldivide", "binary /": "mrdivide", "binary ^": "inv"}


class Profile:
    """The functions and operators that ran, by the profiler's names, from what the bridge sends."""

    def __init__(self, sent: Ran) -> None:
        rows = {name: lines.split("\n") for name, lines in sent.routines.items()}
        self.callers = {name: row[1:] for name, row in rows.items()}
        self.calls = sum(int(row[0][:12]) for row in rows.values() if row[0].isascii() and row[0].isdigit())


def what_ran(profile: Profile, outline: MatlabOutline, stand_ins: StandIns) -> Ran:
    callers = profile.callers
    nested = {unit.name: unit for unit in outline.units if unit.is_nested}
    units = {}  # an anonymous function is named after the file that it is in
    for name in callers:
        alias = _ALIAS.search(name)
        if unit := outline.by_alias.get(alias[0]) if alias else nested.get(name):
            units[name] = unit
    functions = {outline.graded_as(unit) for name, unit in units.items() if name in (unit.alias, unit.name)}
    functions |= {name for name in stand_ins.names if stand_in_alias(name) in callers}
    functions -= {name for name in stand_ins.scaled if change_marker(name) not in callers}
    routines: dict[str, str] = {}
    for name in callers.keys() - units.keys():
        routine = _OPERATORS.get(name, name.strip("_"))
        indirect = [far for near in callers[name] if near in _CALL_FOR_OTHERS for far in callers.get(near, ())]
        users = [units[caller] for caller in [*callers[name], *indirect] if caller in units]
        if users and name not in _OPERATORS:
            users += units.values()  # a handle may be made in one function and called in another
        for unit in users:
            line = solver_operators(unit).get(routine) if name in _OPERATORS else unit.mentions.get(routine)
            if line and not outline.resolve(routine, unit):
                routines.setdefault(routine, f"{unit.source.path}, line {line}")
    return Ran(frozenset(filter(None, functions)), routines)


def library_names(unit: Unit, outline: MatlabOutline) -> set[str]:
    """The functions that a unit may call and that the student did not write."""
    by_name = {
        token.text[1:-1]
        for statement in unit.statements
        for i, token in enumerate(statement.tokens)
        if token.kind in ("char", "string") and statement.text(i - 2) in _BY_NAME
    }
    used = (unit.names - unit.variables) | by_name | solver_operators(unit).keys()
    return {name for name in used if not outline.resolve(name, unit)}


@lru_cache(maxsize=256)
def solver_operators(unit: Unit) -> dict[str, int]:
    """The first line of each operator that solves a linear system, going by how the code uses its operands."""
    counters = {name for s in unit.statements if s.keyword == "for" for name in assigned_by(s)}
    matrices = {name for statement in unit.statements for name in _indexed_twice(statement)} & unit.variables
    found: dict[str, int] = {}
    for statement in unit.statements:
        text = statement.text
        for i, token in enumerate(statement.tokens):
            has_negative_power = "-" in (text(i + 1), text(i + 1 + (text(i + 1) == "(")))
            if token.text == "\\" and not _is_scalar_before(statement, i, counters):
                found.setdefault("mldivide", statement.line)
            elif token.text == "/" and _is_matrix_after(statement, i, matrices, unit.variables):
                found.setdefault("mrdivide", statement.line)
            elif token.text == "^" and text(i - 1) in matrices and has_negative_power:
                found.setdefault("inv", statement.line)
    return found


def _indexed_twice(statement: Statement) -> Iterator[str]:
    opened: dict[int, str] = {}
    for i, token in enumerate(statement.tokens):
        if token.text in ("(", "[", "{"):
            opened[token.depth + 1] = statement.text(i - 1) if token.text == "(" else ""
        elif token.text == ",":
            yield opened.get(token.depth, "")
        elif token.text == "size" and statement.text(i + 1) == "(":
            yield statement.text(i + 2)


def _is_scalar_before(statement: Statement, i: int, counters: set[str]) -> bool:
    """A number, or an entry such as A(k, k) in a loop over k."""
    if i and statement.tokens[i - 1].kind == "number":
        return statement.text(i - 2) not in ("*", "^")
    row, comma, column, closing = (statement.text(i - back) for back in (4, 3, 2, 1))
    is_entry = statement.text(i - 5) == "(" and (comma, closing) == (",", ")")
    return is_entry and {row, column} <= counters


def _is_matrix_after(statement: Statement, i: int, matrices: set[str], variables: set[str]) -> bool:
    name, following = statement.text(i + 1), statement.text(i + 2)
    if name in ("transpose", "ctranspose") or (name == "(" and statement.text(i + 3) in ("'", ".'")):
        return True
    return name in variables and (following in ("'", ".'") or (name in matrices and following not in ("(", "{", ".")))

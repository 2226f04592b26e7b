"""Globals that an exercise reads, and that still hold what another exercise gave them."""

import ast
from collections.abc import Iterator, Sequence

from autograder.analysis.module import Module
from autograder.mistakes.python.sites import number_in
from autograder.mistakes.python.text import Text
from autograder.mistakes.search.edits import Change, Edit, Kind, Line
from autograder.mistakes.search.screen import Clues


def stale_globals(module: Module, shown: Sequence[int], clues: Clues) -> Iterator[Edit]:
    """Each edit sets one afresh. It blames the line that set it last, and then the line that reads it."""
    read: dict[int, set[str]] = {}  # by cell
    cells = {id(cell): position for position, cell in enumerate(module.source.cells)}

    def line_of(index: int, number: int) -> Line:
        return Line(module.name, cells[id(module.statements[index].cell)], number)

    for index in (index for index in shown if not module.names[index].is_definition):
        user, reached = module.statements[index], sorted(module.functions_reached([index]), reverse=True)
        if user.node is None:
            continue
        earlier = read.setdefault(id(user.cell), set())
        names = {name for other in reached for name in module.names[other].uses} - earlier
        earlier |= names
        for name in sorted(names):
            *older, newest = [binder for binder in module.binders(name) if binder < index] or [shown[0]]
            is_own = newest in shown and (newest >= index or module.statements[newest].cell is user.cell)
            if is_own or module.is_code(newest) or module.names[newest].is_import:
                continue
            reader = next(other for other in reached if name in module.names[other].uses)
            uses = (node.lineno for node in module.nodes([reader]) if isinstance(node, ast.Name) and node.id == name)
            lines = line_of(newest, module.statements[newest].line), line_of(reader, min(uses, default=user.line))
            text = Text(user.cell.text)
            start = text.span(user.node)[0]
            for assignment in _assignments(module, name, older, newest, clues):
                change = Change(
                    module.name, cells[id(user.cell)], start, start, assignment + "\n" + text.indentation(user.line)
                )
                yield Edit((change,), Kind.STALE, 1, lines)


def _assignments(module: Module, name: str, older: list[int], newest: int, clues: Clues) -> Iterator[str]:
    """Its earlier ones. If a trial of one of the assignment's parameters has left it behind, the usual values too."""
    for binder in older[::-1][:3]:
        if isinstance(node := module.statements[binder].node, ast.Assign) and not module.names[binder].function:
            yield ast.unparse(node)
    takers = [signature for signature in clues.signatures.values() if name in signature.parameters]
    if takers and module.source.notebook and any(number_in(node) is not None for node in module.nodes([newest])):
        defaults = [repr(signature.defaults[name]) for signature in takers if name in signature.defaults]
        yield from (f"{name} = {value}" for value in dict.fromkeys(defaults or ["1.0"]))

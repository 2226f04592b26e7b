"""Steps that are taken for one array, one end or one side of a diagonal, and forgotten for the other."""

import ast
import copy
from collections.abc import Iterator

from autograder.mistakes.python.sites import Site, number_in
from autograder.mistakes.search.edits import Edit, Kind

MAX_ARRAYS = 4


def omitted_steps(site: Site) -> Iterator[Edit]:
    stored = stored_entries(site)
    if not stored:
        return
    array = _root(stored[0])
    rows = {name for node in site.expressions if _root(node) == array for name in _row_names(node)}
    length = site.scope[array].shape[:1]
    others = [n for n in site.names("array", "list", "integers") if n != array and site.scope[n].shape == length]
    for other in others[:MAX_ARRAYS] if rows else ():
        yield following(site, ast.unparse(_AsVector(array, other).visit(copy.deepcopy(site.node))), 2.2)
        if len(rows) == 2 and isinstance(site.node, ast.Assign):
            one, two = (f"{other}[{row}]" for row in sorted(rows))
            yield following(site, f"{one}, {two} = {two}, {one}", 2.1)
    match stored:
        case [ast.Subscript(slice=ast.Tuple(elts=[row, column])) as entry] if ast.dump(row) != ast.dump(column):
            mirrored = f"{array}[{ast.unparse(column)}, {ast.unparse(row)}]"
            yield following(site, f"{mirrored} = {ast.unparse(entry)}", 2.1)
    if (end := other_end(site)) and isinstance(site.node, ast.Assign):
        values = [site.text.of(site.node.value), *(name for name in site.names("float") if site.distance(name) < 0)]
        yield from (following(site, f"{end} = {value}", 2.2) for value in values[:MAX_ARRAYS])


def stored_entries(site: Site) -> list[ast.Subscript]:
    """What the statement assigns to, if that is all in one array."""
    if not isinstance(site.node, ast.Assign | ast.AugAssign):
        return []
    target = site.node.target if isinstance(site.node, ast.AugAssign) else site.node.targets[0]
    parts = target.elts if isinstance(target, ast.Tuple) else [target]
    entries = [part for part in parts if isinstance(part, ast.Subscript)]
    arrays = {_root(entry) for entry in entries}
    return entries if len(entries) == len(parts) and len(arrays) == 1 and arrays <= site.scope.keys() else []


def other_end(site: Site) -> str | None:
    """`b[-1]`, for a statement outside any loop that sets `b[0]`, and the reverse."""
    match stored_entries(site):
        case [ast.Subscript(value=ast.Name(id=name), slice=index)] if not site.loop:
            parts = index.elts if isinstance(index, ast.Tuple) else [index]
            if not any(isinstance(part, ast.Slice) for part in parts):
                return f"{name}[{', '.join('-1' if number_in(part) == 0 else '0' for part in parts)}]"
    return None


def following(site: Site, statement: str, oddness: float) -> Edit:
    """Adds a statement after this one, or after the loops around it whose counters the new one does not use."""
    last, used = site.node, {node.id for node in ast.walk(ast.parse(statement)) if isinstance(node, ast.Name)}
    while isinstance(loop := site.parent(last), ast.For) and getattr(loop.target, "id", None) not in {*used, None}:
        last = loop
    end = site.text.span(last)[1]
    line = f"\n{site.text.indentation(last.lineno)}{statement}"
    return site.edit([(end, end, line)], Kind.OMISSION, oddness, blamed=[site.node.lineno])


def _root(node: ast.AST) -> str:
    """The name of the array that an entry, a row or a slice is taken from."""
    if not isinstance(node, ast.Subscript):
        return ""
    return node.value.id if isinstance(node.value, ast.Name) else _root(node.value)


def _row(node: ast.Subscript) -> ast.expr:
    if isinstance(node.value, ast.Subscript):
        return _row(node.value)
    return node.slice.elts[0] if isinstance(node.slice, ast.Tuple) and node.slice.elts else node.slice


def _row_names(node: ast.AST) -> set[str]:
    return {n.id for n in ast.walk(_row(node)) if isinstance(n, ast.Name)} if isinstance(node, ast.Subscript) else set()


class _AsVector(ast.NodeTransformer):
    """Puts the entries of a vector in place of the rows of a matrix."""

    def __init__(self, matrix: str, vector: str) -> None:
        self._matrix, self._vector = matrix, vector

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        if _root(node) != self._matrix:
            return self.generic_visit(node)
        return ast.Subscript(ast.Name(self._vector, ast.Load()), _row(node), node.ctx)

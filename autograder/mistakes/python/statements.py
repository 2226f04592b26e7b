"""The slips that a whole statement may hold: how it assigns, where it stands, what it leaves out."""

import ast
import re
from collections.abc import Iterator, Sequence

from autograder.mistakes.python.expressions import SYMBOLS
from autograder.mistakes.python.sites import ATOM, Site, called_name
from autograder.mistakes.search.edits import Edit, Kind
from autograder.mistakes.search.screen import Clues

USUAL_IMPORTS = {
    "np": "import numpy as np",
    "plt": "import matplotlib.pyplot as plt",
    "pd": "import pandas as pd",
    **{name: f"import {name}" for name in ("math", "numpy", "scipy", "sympy", "pandas", "time")},
}


def statement_edits(site: Site, clues: Clues) -> Iterator[Edit]:
    node, text = site.node, site.text
    start, end = text.span(node)
    match node:
        case ast.Assign(targets=[target], value=value):
            yield from _assignments(site, target, value)
        case ast.Assign(targets=targets, value=ast.Call() | ast.List() | ast.BinOp() as value):
            apart = "; ".join(f"{text.of(target)} = {text.of(value)}" for target in targets)
            yield site.edit([(start, end, apart)], Kind.COPY, 1, "apart")
        case ast.AugAssign(target=target, op=op, value=value):
            symbol = f"{SYMBOLS.get(type(op), '')}="
            if span := site.between(target, value, symbol):
                yield site.edit([(*span, "=")], Kind.ACCUMULATES, 1.8, "= only")
                if other := {"+=": "-=", "-=": "+=", "*=": "/=", "/=": "*="}.get(symbol):
                    kind = Kind.SIGN if symbol in ("+=", "-=") else Kind.OPERATOR
                    yield site.edit([(*span, other)], kind, 1, f"{symbol} {other}", node)
                if isinstance(target, ast.Subscript) and symbol == "+=" and site.around.numpy is not None:
                    parts = ", ".join(ast.unparse(part) for part in (target.value, target.slice, value))
                    if any(site.kind_of(part) == "integers" for part in ast.walk(target.slice)):
                        yield site.edit([(start, end, f"{site.around.numpy}add.at({parts})")], Kind.REPEATS, 1.2)
                if isinstance(target, ast.Name):
                    rebinding = f"{target.id} = {target.id} {symbol[:-1]} ({text.of(value)})"
                    yield site.edit([(start, end, rebinding)], Kind.COPY, 2.2, "rebind")
        case ast.If():
            yield from _branches(site, node)
            yield from _for_each_entry(site, clues)
        case ast.Break() | ast.Continue():
            yield site.edit([(start, end, "continue" if isinstance(node, ast.Break) else "break")], Kind.BRANCH, 1.8)
        case ast.While(test=test, body=body) if clues.problem:
            for name in sorted(
                {part.id for part in ast.walk(test) if isinstance(part, ast.Name)} & set(site.names("int"))
            ):
                for sign in "+-":
                    line = f"\n{text.indentation(body[-1].lineno)}{name} {sign}= 1"
                    last = text.end_of_line(body[-1].end_lineno or body[-1].lineno)
                    yield site.edit([(text.span(body[-1])[1], last, line)], Kind.LOOP, 1.2, blamed=[node.lineno])
        case ast.FunctionDef():
            yield from _definitions(site, node, clues)
        case ast.ImportFrom(names=aliases):
            yield from _imports(site, node, aliases)
        case ast.Expr(value=ast.Compare(ops=[ast.Eq()], left=left, comparators=[right])):
            if span := site.between(left, right, "=="):
                yield site.edit([(*span, "=")], Kind.OPERATOR, 0.3, "== =")
        case ast.Expr(value=ast.Call(func=ast.Attribute(value=ast.Name(id=name)))) if name in site.locals:
            yield site.edit([(start, start, f"{name} = ")], Kind.RETURN, 2.4, "kept")
    is_simple = not hasattr(node, "body") and not isinstance(node, ast.Import | ast.ImportFrom | ast.Pass)
    if is_simple and not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        yield site.edit([(start, end, "pass")], Kind.STRAY, 3.1, "", node)
        for later in site.block[site.block.index(node) + 1 :][:2] if site.function else ():
            if isinstance(later, ast.Assign | ast.AugAssign):
                yield site.edit([(start, text.span(later)[1], "pass")], Kind.STRAY, 3.5)
    yield from _moves(site)
    yield from _missing_imports(site, clues)


def _assignments(site: Site, target: ast.expr, value: ast.expr) -> Iterator[Edit]:
    is_entry = isinstance(target, ast.Subscript)
    if isinstance(target, ast.Name) and site.function and not site.reads[target.id]:
        # Nothing reads it, and the function reads something else in its place.
        others = [name for name in site.reads if name not in site.locals and name not in site.around.functions]
        for name in (name for name in others if name in site.scope or name not in site.around.defined):
            yield site.replacing(target, name, ATOM, Kind.NAME, 0.8)
    if (is_entry or site.text.of(target) in site.scope) and (span := site.between(target, value, "=")):
        oddness = 1.1 if site.loop else 1.6 if is_entry else 2.6
        yield site.edit([(*span, "+=")], Kind.OVERWRITES, oddness, "+=")
        yield site.edit([(*span, "-=")], Kind.OVERWRITES, oddness + 0.7, "-=")
        if site.loop and not is_entry:
            yield site.edit([(*span, "*=")], Kind.OVERWRITES, oddness + 0.9, "*=")
            name = site.text.of(target)
            yield site.replacing(value, f"max({name}, {site.text.of(value)})", ATOM, Kind.OVERWRITES, 2.2)
    if isinstance(value, ast.Name) and site.kind_of(value) in ("array", "integers", "list"):
        yield site.replacing(value, f"{value.id}.copy()", ATOM, Kind.COPY, 1.6, "copy")
        if (numpy := site.around.numpy) is not None:
            yield site.replacing(value, f"{numpy}array({value.id}, dtype=float)", ATOM, Kind.COPY, 2, "float copy")
    # An entry on both sides where the whole array is meant: `y[j] = y[j] + f(x[j])`.
    entries = [n for n in site.expressions if isinstance(n, ast.Subscript) and isinstance(target, ast.Subscript)]
    alike = [n for n in entries if isinstance(target, ast.Subscript) and ast.dump(n.slice) == ast.dump(target.slice)]
    for spared in [None, *alike[1:]] if 1 < len(alike) <= 6 else ():
        cut = [n for n in entries if n is not spared and (n in alike or isinstance(n.value, ast.Call))]
        spans = [(site.text.span(n.value)[1], site.text.span(n)[1], "") for n in cut]
        yield site.edit(sorted(spans), Kind.INDEX, 2.5)


def _branches(site: Site, node: ast.If) -> Iterator[Edit]:
    start, position = site.text.span(node)[0], site.block.index(node)
    # From the branch before it, because a wrong `elif` is a line that the failing case skips.
    if node.orelse and site.text.text.startswith("elif", later := site.text.span(node.orelse[0])[0]):
        yield site.edit([(later, later + 4, "if")], Kind.BRANCH, 1.6, "elif if", blamed=[node.orelse[0].lineno])
    if position and isinstance(before := site.block[position - 1], ast.If) and site.function:
        yield site.edit([(start, start + 2, "elif")], Kind.BRANCH, 1.9 + bool(before.orelse), "if elif")


def _for_each_entry(site: Site, clues: Clues) -> Iterator[Edit]:
    """An `if` that is meant for one number at a time, in a function that is given an array."""
    is_ambiguous = clues.problem and "truth value of an array" in clues.problem.detail
    if is_ambiguous and site.function and len(site.function.args.args) == 1 and site.around.numpy is not None:
        start, indentation = site.text.span(site.function)[0], site.text.indentation(site.function.lineno)
        decorator = f"@{site.around.numpy}vectorize\n{indentation}"
        yield site.edit([(start, start, decorator)], Kind.SCALAR, 0.5, blamed=[site.node.lineno])


def _definitions(site: Site, node: ast.FunctionDef, clues: Clues) -> Iterator[Edit]:
    text = site.text
    if signature := clues.signatures.get(node.name):
        due = [signature.defaults.get(name, ...) for name in signature.parameters]
        defaults = [*[None] * (len(node.args.args) - len(node.args.defaults)), *node.args.defaults]
        missing = []
        for argument, default, value in zip(node.args.args, defaults, due, strict=False):
            if value is not ... and default is None:
                end = text.offset(argument.end_lineno or argument.lineno, argument.end_col_offset or 0)
                missing.append((end, end, f"={value!r}"))
            elif value is not ... and default and ast.unparse(default) != repr(value):
                yield site.replacing(default, repr(value), ATOM, Kind.DEFAULT, 0.4)
        if missing:
            yield site.edit(missing, Kind.DEFAULT, 0.4)
        names = [argument.arg for argument in node.args.args]
        if names != signature.parameters and sorted(names) == sorted(signature.parameters) and not node.args.defaults:
            spans = [
                (at := text.offset(a.lineno, a.col_offset), at + len(a.arg), name)
                for a, name in zip(node.args.args, signature.parameters, strict=True)
            ]
            yield site.edit(spans, Kind.ORDER, 0.6)
    last = node.body[-1]
    if isinstance(last, ast.Return) and last.value or isinstance(last, ast.Raise):
        return
    start, end = text.span(last)
    if isinstance(last, ast.Expr) and not isinstance(last.value, ast.Constant):
        shown = (
            last.value.args[-1]
            if isinstance(last.value, ast.Call) and called_name(last.value) == "print" and last.value.args
            else last.value
        )
        yield site.edit([(start, end, f"return {text.of(shown)}")], Kind.RETURN, 1)
    stored = sorted(
        (n for n in ast.walk(node) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)), key=lambda n: -n.lineno
    )
    recent = list(dict.fromkeys(name.id for name in stored))[:8]
    for rank, returned in enumerate(
        [*recent, *(f"{one}, {other}" for other in recent[:2] for one in recent if one != other)]
    ):
        if isinstance(last, ast.Return):
            yield site.edit([(start, end, f"return {returned}")], Kind.RETURN, 1.1 + rank / 20)
        else:
            line = f"\n{text.indentation(last.lineno)}return {returned}"
            yield site.edit([(end, end, line)], Kind.RETURN, 1.1 + rank / 20, blamed=[last.end_lineno or last.lineno])


def _imports(site: Site, node: ast.ImportFrom, aliases: Sequence[ast.alias]) -> Iterator[Edit]:
    """Another function of the student's, where one was imported and used throughout by mistake."""
    home = site.around.outline.modules.get((node.module or "").rpartition(".")[2])
    start, statement = site.text.span(node)[0], site.text.of(node)
    imported = {alias.name for alias in aliases}
    for alias in aliases if home else ():
        found = list(re.finditer(rf"\b{re.escape(alias.name)}\b", statement))[-1 if not alias.asname else -2 :][:1]
        uses = [n.lineno for n in site.around.module.nodes() if isinstance(n, ast.Name) and n.id == alias.name]
        blamed = [node.lineno, *(uses[:2] if not site.around.module.source.notebook else [])]
        for other in sorted({name for name, _ in home.functions()} - imported) if home else ():
            for match in found:
                text = other if alias.asname else f"{other} as {alias.name}"
                yield site.edit([(start + match.start(), start + match.end(), text)], Kind.NAME, 2.2, blamed=blamed)


def _missing_imports(site: Site, clues: Clues) -> Iterator[Edit]:
    if not clues.problem or clues.problem.name != "NameError" or not clues.problem.frames:
        return
    if clues.problem.frames[-1].line not in [line.number for line in site.lines]:
        return
    top = site.text.span(site.around.top)[0]
    for name in sorted(
        {node.id for node in site.expressions if isinstance(node, ast.Name) and f"'{node.id}'" in clues.problem.detail}
    ):
        homes = [m.name for m in site.around.outline.modules.values() if any(name == f for f, _ in m.functions())]
        for statement in [
            USUAL_IMPORTS.get(name, f"from numpy import {name}"),
            *(f"from {m} import {name}" for m in homes),
        ]:
            line = f"{statement}\n{site.text.indentation(site.around.top.lineno)}"
            yield site.edit([(top, top, line)], Kind.IMPORT, 0.2, f"import {name}", blamed=[site.node.lineno])


def _moves(site: Site) -> Iterator[Edit]:
    """Into or out of the block next to it."""
    node, text, block = site.node, site.text, site.block
    position, parent = block.index(node), site.parent(node)
    if text.text[text.offset(node.lineno) : text.span(node)[0]].strip() or isinstance(node, ast.FunctionDef):
        return  # it shares its line

    def indented(statements: Sequence[ast.stmt], indentation: str) -> str:
        old = text.indentation(statements[0].lineno)
        lines = text.lines[statements[0].lineno - 1 : statements[-1].end_lineno]
        return "\n".join(indentation + line.removeprefix(old) if line.strip() else line for line in lines)

    def replacing(first: ast.stmt, last: int | None, new: str, oddness: float, kept: ast.stmt | None = None) -> Edit:
        """New text from a statement up to a line. It starts in any `kept` statement, which it then joins."""
        start = text.span(kept)[1] if kept else text.offset(first.lineno)
        new = text.text[start : text.offset(first.lineno)] + new
        span = start, text.end_of_line(last or first.lineno), new
        return site.edit([span], Kind.MISPLACED, oddness, blamed=[node.lineno])

    before, after = block[position - 1] if position else None, block[position + 1 : position + 2]
    is_last_block = isinstance(parent, ast.For | ast.While | ast.If) and block is (parent.orelse or parent.body)
    if isinstance(parent, ast.stmt) and is_last_block and position and len(block) - position <= 4:
        outer = indented(block[position:], text.indentation(parent.lineno))
        yield replacing(node, block[-1].end_lineno, outer, 1.4 + 0.3 * (len(block) - position))
    inner = before
    while (
        isinstance(inner, ast.For | ast.While | ast.If)
        and (body := inner.orelse or inner.body)[-1].lineno > inner.lineno
    ):
        for count in range(1, min(3, len(block) - position) + 1):
            moved = block[position : position + count]
            deeper = indented(moved, text.indentation(body[-1].lineno))
            yield replacing(node, moved[-1].end_lineno, deeper, 1.5 + 0.4 * count, kept=before)
        inner = body[-1]
    if not isinstance(node, ast.Assign | ast.AugAssign):
        return
    if isinstance(parent, ast.For | ast.While) and position <= 1 and len(block) > 1 and parent.lineno < block[0].lineno:
        between = text.lines[parent.lineno - 1 : node.lineno - 1]
        yield replacing(
            parent, node.end_lineno, "\n".join([indented([node], text.indentation(parent.lineno)), *between]), 1.9
        )
    for following in after:
        if isinstance(following, ast.For | ast.While) and following.lineno < (first := following.body[0]).lineno:
            heading = text.lines[node.end_lineno : first.lineno - 1]
            yield replacing(
                node, first.lineno - 1, "\n".join([*heading, indented([node], text.indentation(first.lineno))]), 1.9
            )
        elif following.lineno > (node.end_lineno or 0) and not isinstance(following, ast.FunctionDef | ast.Return):
            swapped = [indented([one], text.indentation(node.lineno)) for one in (following, node)]
            yield replacing(node, following.end_lineno, "\n".join(swapped), 3)

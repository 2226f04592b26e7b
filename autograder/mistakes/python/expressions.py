"""The slips that an expression may hold, as the edits that would mend them. The numbers are oddnesses."""

import ast
import difflib
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, pairwise, permutations

from autograder.mistakes.python.sites import (
    ANY,
    ATOM,
    BITS,
    PLOTS,
    POWER,
    PRODUCT,
    SIGNED,
    SUM,
    Site,
    called_name,
    level_of,
    number_in,
)
from autograder.mistakes.search.edits import Edit, Kind
from autograder.mistakes.search.screen import Clues

SYMBOLS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Mod: "%", ast.Pow: "**",
    ast.MatMult: "@", ast.BitXor: "^", ast.BitAnd: "&", ast.BitOr: "|", ast.And: "and", ast.Or: "or",
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=",
}  # fmt: skip
# For each operator, those that may have been meant.
MEANT: dict[str, dict[str, float]] = {
    "+": {"-": 1, "*": 3}, "-": {"+": 1, "*": 3.6}, "*": {"/": 1.4, "**": 2.4, "@": 2.4, "+": 3, "-": 3.6},
    "/": {"*": 1.4, "//": 2}, "//": {"/": 1, "%": 3}, "%": {"//": 3}, "**": {"*": 2.4}, "@": {"*": 2.4}, "^": {"**": 0},
    "&": {"|": 2}, "|": {"&": 2}, "and": {"or": 2}, "or": {"and": 2},
    "<": {"<=": 1, ">": 1.6, ">=": 2, "==": 3, "!=": 3}, "<=": {"<": 1, ">=": 1.6, ">": 2, "==": 3},
    ">": {">=": 1, "<": 1.6, "<=": 2, "==": 3, "!=": 3}, ">=": {">": 1, "<=": 1.6, "<": 2, "==": 3},
    "==": {"!=": 1.6, "<=": 3, ">=": 3}, "!=": {"==": 1.6, "<": 3, ">": 3},
}  # fmt: skip
LINES = ("plot", "loglog", "semilogy", "semilogx")
CONFUSED = [
    ("sin", "cos", "tan"), ("sinh", "cosh", "tanh"), ("sin", "sinh"), ("cos", "cosh"),
    ("tan", "tanh"), ("min", "max"), ("amin", "amax"),
    ("minimum", "maximum"), ("argmin", "argmax"), ("zeros", "ones"), ("zeros_like", "ones_like"), ("floor", "ceil"),
    ("log", "log2", "log10"), ("exp", "log"), ("sum", "mean", "max"), ("any", "all"), ("triu", "tril"),
    ("dot", "outer"), ("arange", "linspace"), LINES, ("int", "round"),
    ("append", "extend"), ("sum", "cumsum"), ("concatenate", "hstack"),
    ("max", "maximum"), ("min", "minimum"),
]  # fmt: skip
DROPPED = {
    "abs",
    "fabs",
    "sqrt",
    "int",
    "round",
    "exp",
    "log",
    "float",
    "sorted",
    "reversed",
    "sort",
    "flip",
    "transpose",
}
MAKES_ARRAYS = {"array", "asarray", "zeros_like", "ones_like", "empty_like", "full_like", "full", "zeros", "atleast_1d"}
MAX_NAMES = 10  # to try in one place
VALUES = ("float", "array", "int", "integers")


def expression_edits(site: Site, clues: Clues) -> Iterator[Edit]:
    for node in site.expressions:
        match node:
            case ast.BinOp():
                yield from _operators(site, node.left, node.op, node.right, node)
                yield from _operands(site, node)
                yield from _regroupings(site, node)
            case ast.Compare():
                for op, (left, right) in zip(node.ops, pairwise([node.left, *node.comparators]), strict=True):
                    yield from _operators(site, left, op, right, node)
            case ast.BoolOp():
                yield from _operators(site, node.values[0], node.op, node.values[1], node)
                for value in node.values if len(node.values) == 2 else ():
                    yield site.replacing(node, site.text.of(value), level_of(value), Kind.COMPARISON, 3)
            case ast.UnaryOp(op=ast.USub() | ast.Not() | ast.Invert(), operand=operand):
                kind = Kind.SIGN if isinstance(node.op, ast.USub) else Kind.COMPARISON
                yield site.replacing(node, site.text.of(operand), level_of(operand), kind, 1, "no minus")
            case ast.Constant(value=bool() as value):
                yield site.replacing(node, str(not value), ATOM, Kind.CONSTANT, 2.4)
            case ast.Constant(value=int() | float()):
                yield from _numbers(site, node, clues)
            case ast.Name() | ast.Attribute(value=ast.Name(id="self")):
                yield from _names(site, node, clues)
            case ast.Attribute(attr="T", value=value):
                yield site.replacing(node, site.text.of(value), level_of(value), Kind.TRANSPOSE, 1.2, ".T")
            case ast.Subscript():
                yield from _subscripts(site, node)
            case ast.Call():
                yield from _calls(site, node, clues)
            case ast.Tuple() | ast.List():
                yield from _swaps(site, node.elts, 2 if isinstance(node, ast.Tuple) else 2.4)
                yield from _intervals(site, node.elts, clues)
            case ast.IfExp(body=body, orelse=orelse):
                yield from _swaps(site, [body, orelse], 2)
        if site.is_value(node):
            yield from _counts(site, node) if site.is_count(node) or site.kind_of(node) == "int" else ()
            yield from () if site.is_count(node) else _arithmetic(site, node)
        yield from _tests(site, node)
        yield from _on_arrays(site, node) if clues.problem else ()
    yield from _names_swapped(site)
    yield from _formats(site) if clues.printed else ()


def _operators(site: Site, left: ast.expr, op: ast.AST, right: ast.expr, whole: ast.expr) -> Iterator[Edit]:
    symbol = SYMBOLS.get(type(op), "")
    if (
        not symbol
        or not (span := site.between(left, right, symbol))
        or site.kind_of(whole) == "other"
        and symbol in "+%"
        and isinstance(left, ast.Constant | ast.JoinedStr)
    ):
        return
    for meant, oddness in MEANT[symbol].items():
        kind = Kind.COMPARISON if isinstance(whole, ast.Compare | ast.BoolOp) else Kind.OPERATOR
        if {symbol, meant} == {"+", "-"}:
            kind = Kind.INDEX if site.is_count(whole) else Kind.SIGN
        if meant != "**" or symbol == "^" or number_in(right) is not None:
            yield site.edit(
                [(*span, meant)], Kind.CARET if symbol == "^" else kind, oddness, f"{symbol} {meant}", whole
            )
    if symbol in ("<", "<=", ">", ">=") and site.kind_of(left) != "int":
        sides = [side for side in (left, right) if number_in(side) is None and called_name(side) != "abs"]
        spans = [(*site.text.span(side), f"abs({site.text.of(side)})") for side in sides]
        yield from [site.edit(spans, Kind.FUNCTION, 2.2)] if len(spans) == 2 else []


def _operands(site: Site, node: ast.BinOp) -> Iterator[Edit]:
    kind = {SUM: Kind.TERM, POWER: Kind.POWER}.get(level_of(node), Kind.FACTOR)
    kind, oddness = (Kind.INDEX, 1.5) if site.kind_of(node) == "int" or site.is_count(node) else (kind, 2.3)
    symbol = SYMBOLS.get(type(node.op), "")
    yield site.replacing(
        node, site.text.of(node.left), level_of(node.left), kind, oddness, f"no {symbol}{ast.unparse(node.right)}"
    )
    if isinstance(node.op, ast.Add | ast.Mult | ast.Sub):
        sign = "-" * isinstance(node.op, ast.Sub)
        text, level = (
            (f"-{site.operand(node.right, PRODUCT)}", PRODUCT)
            if sign
            else (site.text.of(node.right), level_of(node.right))
        )
        yield site.replacing(node, text, level, kind, oddness + 0.1, f"no {ast.unparse(node.left)}{symbol}")
    if isinstance(node.op, ast.Sub) and number_in(node.left) == 1:
        yield site.replacing(node, site.text.of(node.right), level_of(node.right), Kind.TERM, 2.3, "no 1-")
    if isinstance(node.op, ast.Sub | ast.Div | ast.MatMult):
        level = level_of(node)
        text = f"{site.operand(node.right, level)} {symbol} {site.operand(node.left, level + 1)}"
        yield site.replacing(node, text, level, Kind.ORDER, 1.6, f"swap {symbol}")


def _regroupings(site: Site, node: ast.BinOp) -> Iterator[Edit]:
    """The same operands and operators, with the brackets elsewhere."""

    def joined(left: tuple[str, int], op: ast.operator, right: tuple[str, int]) -> tuple[str, int]:
        level = level_of(ast.BinOp(node, op, node))
        needs = (ATOM, SIGNED) if level == POWER else (level, level + 1)
        one, other = (
            text if have >= need else f"({text})" for (text, have), need in zip((left, right), needs, strict=True)
        )
        return f"{one}{'**' if level == POWER else f' {SYMBOLS[type(op)]} '}{other}", level

    def whole(part: ast.expr) -> tuple[str, int]:
        return site.text.of(part), level_of(part)

    left, right, grouped = node.left, node.right, []
    if type(node.op) not in SYMBOLS:
        return
    if isinstance(left, ast.BinOp) and type(left.op) in SYMBOLS and not _associates(left.op, node.op):
        grouped.append(joined(whole(left.left), left.op, joined(whole(left.right), node.op, whole(right))))
    if isinstance(right, ast.BinOp) and type(right.op) in SYMBOLS and not _associates(node.op, right.op):
        grouped.append(joined(joined(whole(left), node.op, whole(right.left)), right.op, whole(right.right)))
    if isinstance(left, ast.UnaryOp) and isinstance(left.op, ast.USub) and level_of(node) == SUM:
        grouped.append((f"-({joined(whole(left.operand), node.op, whole(right))[0]})", SIGNED))
    if isinstance(left, ast.Call) and len(left.args) == 1 and not left.keywords:
        grouped.append((f"{site.text.of(left.func)}({joined(whole(left.args[0]), node.op, whole(right))[0]})", ATOM))
    for text, level in grouped:
        yield site.replacing(node, text, level, Kind.BRACKETS, 1.9, "brackets")


def _associates(first: ast.operator, second: ast.operator) -> bool:
    return (type(first), type(second)) in [
        (ast.Add, ast.Add),
        (ast.Add, ast.Sub),
        (ast.Mult, ast.Mult),
        (ast.Mult, ast.Div),
    ]


def _numbers(site: Site, node: ast.Constant, clues: Clues) -> Iterator[Edit]:
    value, parent = number_in(node), site.parent(node)
    if value is None or (isinstance(parent, ast.Tuple | ast.Return) and isinstance(site.node, ast.Return)):
        return  # a constant that is returned as it stands is a placeholder
    is_count, is_whole = site.is_count(node), isinstance(value, int)
    is_exponent = isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Pow) and node is parent.right
    is_in_table = isinstance(site.parent(parent) if isinstance(parent, ast.UnaryOp) else parent, ast.List)
    meant: dict[float, float] = {}
    if not is_count and not is_exponent and value:
        meant |= {value * 10: 2.5, value / 10: 2.5, value * 2: 2.4, value / 2: 2.4}
    if not is_in_table:
        meant |= {number: 2.3 for number in clues.numbers if (is_whole and number % 1 == 0) or not is_count}
    meant |= {value + 2: 2.9, value - 2: 2.9} if is_whole and not is_in_table else {}
    step = 1.5 if is_count or is_exponent else 1.9 if is_whole else 2.4
    meant |= {value + 1: step, value - 1: step} if is_whole or value * 2 % 1 == 0 else {}
    if is_count and value in (0, 1):
        meant |= {0 if isinstance(parent, ast.UnaryOp) else -1: 1.6}
    if is_exponent:
        meant |= {0.5: 2.5}
    if 0 < value < 1e-3 and isinstance(parent, ast.Compare):  # a tolerance
        meant |= {1e-14: 2.4, 1e-10: 2.5}
    kind = Kind.INDEX if is_count else Kind.POWER if is_exponent else Kind.CONSTANT
    for number, oddness in meant.items():
        text = str(int(number)) if is_whole and number % 1 == 0 else repr(float(f"{number:.12g}"))
        if number != value:
            level, pattern = SIGNED if number < 0 else ATOM, f"{value} {text}"
            edit = site.replacing(node, text, level, kind, oddness + 0.5 * is_in_table, pattern)
            base = ast.unparse(parent.left) if is_exponent and isinstance(parent, ast.BinOp) else ""
            yield replace(edit, scale=base or ("2" if number in (value * 2, value / 2) and not is_count else ""))
    if is_in_table or is_exponent:
        return
    for name in site.names(*(("int",) if is_count else ("float", "int", "function")))[:MAX_NAMES]:
        if site.scope[name].kind != "function":
            oddness = 2.9 + site.distance(name) * 1.6 - 0.4 * (name in site.parameters)
            yield site.replacing(node, name, ATOM, Kind.LITERAL, oddness, f"{value} {name}")
    for name in site.names("array", "list", "integers")[:4] if is_whole and value > 2 else ():
        for text, level in [(f"len({name})", ATOM), (f"len({name}) - 1", SUM)]:
            yield site.replacing(node, text, level, Kind.LITERAL, 2.5 + site.distance(name), f"{value} {text}")


def _names(site: Site, node: ast.Name | ast.Attribute, clues: Clues) -> Iterator[Edit]:
    name, parent = ast.unparse(node), site.parent(node)
    seen = site.scope.get(name)
    if isinstance(node.ctx, ast.Store) and not isinstance(parent, ast.AugAssign):
        seen = seen if isinstance(parent, ast.Assign) else None
    elif seen is None:
        yield from _undefined(site, node, name, clues)
    if seen is None or name == "self":
        return
    is_global = name not in site.locals and seen.kind != "function"
    is_stored = isinstance(node.ctx, ast.Store)
    is_leftover = is_global and bool(site.function) and name not in site.around.shared and not name.isupper()
    options = []
    for other, held in site.scope.items():
        kinds = {seen.kind, held.kind}
        if other in (name, "self", "_") or not (len(kinds) == 1 or kinds <= {*VALUES, "list"}):
            continue
        oddness = 2.1 + site.distance(other) + 0.8 * is_stored
        oddness -= (0.7 + 0.4 * is_leftover) * (is_global and other in site.locals)
        oddness += (
            0 if len(kinds) == 1 and seen.shape == held.shape else 0.6 if len(seen.shape) == len(held.shape) else 1.6
        )
        oddness -= 0.3 * (name in other or other in name or name[:-1] == other[:-1] != "")
        if seen.kind == "function":
            functions = [site.around.functions.get(one) for one in (name, other)]
            oddness += -0.3 if len({len(f.args.args) if f else 1 for f in functions}) == 1 else 3
        # Leaving a result unused is how an edit would put the exact solution in place of the computed one.
        if site.reads[name] == 1 and name in site.locals and site.distance(other) >= 0 and not is_stored:
            oddness += 1.2 if name in site.parameters or not (clues.plotted or clues.printed) else 9
        options.append((oddness, other))
    for rank, (oddness, other) in enumerate(sorted(options)[:MAX_NAMES]):
        if oddness < 5:
            yield site.replacing(node, other, ATOM, Kind.NAME, oddness + rank / 12, _renaming(name, other))
    if seen.kind == "list" and not is_stored and not isinstance(parent, ast.Attribute | ast.Subscript):
        yield site.replacing(node, f"{name}[::-1]", ATOM, Kind.ORDER, 2.6)
    if is_stored or not site.is_value(node):
        return
    is_divided = isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Div) and node is parent.left
    for other in site.names("float", "int") if is_divided and name in site.parameters else ():
        if other in site.parameters - {name} and other != ast.unparse(getattr(parent, "right", node)):
            yield site.replacing(node, f"{name} - {other}", SUM, Kind.TERM, 1.6, f"- {other}")  # an end for a length
    for width in (width for width in site.differences if name in width.split(" - ")):
        yield site.replacing(node, f"({width.replace(' - ', ' + ')}) / 2", PRODUCT, Kind.TERM, 2.3, "middle")
    if seen.kind in ("array", "integers") and site.loop:
        for index in site.names("int")[:3]:
            yield site.replacing(node, f"{name}[{index}]", ATOM, Kind.INDEX, 2.8, f"{name} [{index}]")
    if len(seen.shape) == 2:
        yield site.replacing(node, f"{name}.T", ATOM, Kind.TRANSPOSE, 1.2 if site.plots else 1.8, ".T")
        if site.around.numpy is not None:
            yield site.replacing(node, f"{site.around.numpy}diag({name})", ATOM, Kind.FUNCTION, 2.8)
    if len(seen.shape) == 1:
        for cut in ("[::-1]", "[1:]", "[:-1]", "[1:-1]"):
            yield site.replacing(node, name + cut, ATOM, Kind.INDEX, 3.4, cut)


def _renaming(name: str, other: str) -> str:
    """`p1` for `c1` and `p2` for `c2` are the same slip."""
    is_numbered = name[-1] == other[-1] and name[-1].isdigit()
    return f"{name[:-1]} {other[:-1]}" if is_numbered else f"{name} {other}"


def _undefined(site: Site, node: ast.expr, name: str, clues: Clues) -> Iterator[Edit]:
    problem = clues.problem
    if not problem or problem.name not in ("NameError", "UnboundLocalError", "AttributeError"):
        return
    if f"'{name.removeprefix('self.')}'" not in problem.detail:
        return
    known = [*site.scope, *site.around.functions, *site.around.module.names[0].binds]
    for rank, other in enumerate(difflib.get_close_matches(name, known, n=8, cutoff=0)):
        yield site.replacing(node, other, ATOM, Kind.NAME, 0.3 + rank / 4, f"{name} {other}")
    for other in site.names(*VALUES)[:MAX_NAMES]:
        yield site.replacing(node, other, ATOM, Kind.NAME, 2.4 + site.distance(other), f"{name} {other}")
    if prefix := site.around.numpy:
        yield site.replacing(node, prefix + name, ATOM, Kind.IMPORT, 0.4, "numpy")


def _subscripts(site: Site, node: ast.Subscript) -> Iterator[Edit]:
    base, index = site.operand(node.value, ATOM), node.slice
    yield site.replacing(node, base, ATOM, Kind.INDEX, 2.5, f"no [{ast.unparse(index)}]")
    if isinstance(node.value, ast.Subscript):
        yield from _swaps(site, [node.value.slice, index], 1.6)
    if isinstance(index, ast.Tuple) and all(site.kind_of(part) in ("integers", "list") for part in index.elts):
        block = f"{site.around.numpy or ''}ix_({', '.join(map(site.text.of, index.elts))})"
        yield site.edit([(*site.text.span(index), block)], Kind.INDEX, 1, "block", node)
    for kept in index.elts if isinstance(index, ast.Tuple) else ():
        yield site.replacing(node, f"{base}[{site.text.of(kept)}]", ATOM, Kind.INDEX, 2, "one index")
    for part in index.elts if isinstance(index, ast.Tuple) else [index]:
        if isinstance(part, ast.Slice):
            low, high, step = (site.text.of(end) if end else "" for end in (part.lower, part.upper, part.step))
            cuts = {("", high), (low, ""), (low or "1", high), (low, high or "-1"), ("1", ""), ("", "-1")} - {
                (low, high)
            }
            for cut in sorted(cuts):
                text = ":".join([*cut, step] if step else cut)
                yield site.edit([(*site.text.span(part), text)], Kind.INDEX, 2.1, f"{low}:{high} {text}", node)
        elif number_in(part) is not None and site.loop:
            for name in site.names("int")[:3]:
                for text in (name, f"{name} + {site.text.of(part)}"):
                    yield site.replacing(part, text, SUM, Kind.LITERAL, 2.7, f"[{name}]")
    # `x[1] - x[0]` for `x[k + 1] - x[k]`
    parent = site.parent(node)
    if isinstance(parent, ast.BinOp) and node is parent.left and isinstance(parent.right, ast.Subscript):
        ends = [index, parent.right.slice]
        if [number_in(end) for end in ends] == [1, 0]:
            for name in site.names("int")[:4]:
                for texts in ([f"{name} + 1", name], [name, f"{name} - 1"]):
                    spans = [(*site.text.span(end), text) for end, text in zip(ends, texts, strict=True)]
                    yield site.edit(spans, Kind.LITERAL, 2, "spacing", parent)
            for high, low in permutations([name for name in site.names("float") if name in site.locals][:4], 2):
                yield site.replacing(parent, f"{high} - {low}", SUM, Kind.LITERAL, 2.1, "spacing")
            spacing = f"{base}[1:] - {base}[:-1]"
            yield site.replacing(parent, spacing, SUM, Kind.LITERAL, 2.4, "spacing")
    if isinstance(node.ctx, ast.Load) and isinstance(parent, ast.Assign | ast.Tuple):
        oddness = 1.2 if isinstance(parent, ast.Tuple) and isinstance(site.node, ast.Assign) else 2
        yield site.replacing(node, f"{site.text.of(node)}.copy()", ATOM, Kind.COPY, oddness, "copy")


def _calls(site: Site, node: ast.Call, clues: Clues) -> Iterator[Edit]:
    name, text, arguments = called_name(node), site.text, node.args
    start, end = text.span(node)
    name_end = text.span(node.func)[1]
    others = {other for family in CONFUSED if name in family for other in family} - {name}
    is_scale_in_doubt = name in LINES and clues.plotted and not clues.interval  # a curve is the same on any axes
    for other in sorted(others) if is_scale_in_doubt or name not in LINES else ():
        yield site.edit(
            [(name_end - len(name), name_end, other)],
            Kind.FUNCTION,
            1.8 - is_scale_in_doubt,
            f"{name} {other}",
            node.func,
        )
    if isinstance(node.func, ast.Attribute) and ast.unparse(node.func.value) == "math" and site.around.numpy:
        yield site.replacing(node.func, site.around.numpy + name, ATOM, Kind.FUNCTION, 1, "math numpy")
    yield from _swaps(site, arguments[:2] if PLOTS.fullmatch(name) else arguments, 1.8)
    yield from _intervals(site, arguments, clues)
    if len(lists := [one.elts for one in arguments if isinstance(one, ast.List)]) == 2:  # conditions and their values
        for first, second in zip(*(_swaps(site, items, 2.4) for items in lists), strict=False):
            yield replace(first, changes=first.changes + second.changes)
    yield from _shifts(site, node)
    if name in ("argmax", "argmin"):  # a position in a slice counts from the start of that slice
        for low in (part.lower for part in ast.walk(node) if isinstance(part, ast.Slice) and part.lower):
            yield site.replacing(node, f"{text.of(node)} + {site.operand(low, SUM)}", SUM, Kind.INDEX, 1, "offset")
    if name in ("sin", "cos") and len(arguments) == 1 and site.around.numpy is not None and "pi" not in text.of(node):
        scaled = f"{site.operand(arguments[0], PRODUCT)} * {site.around.numpy}pi"
        yield site.replacing(arguments[0], scaled, PRODUCT, Kind.FACTOR, 1.2, "* pi")
    if name in DROPPED and arguments:
        yield site.replacing(node, text.of(arguments[0]), level_of(arguments[0]), Kind.FUNCTION, 2.3, f"no {name}")
    if len(arguments) == 1 and isinstance(inner := arguments[0], ast.BinOp) and type(inner.op) in SYMBOLS:
        moved = (
            f"{text.of(node.func)}({text.of(inner.left)}) {SYMBOLS[type(inner.op)]} {site.operand(inner.right, ATOM)}"
        )
        yield site.replacing(node, moved, level_of(inner), Kind.BRACKETS, 2.4, "brackets")
    if len(arguments) == 1 and isinstance(nested := arguments[0], ast.Call) and len(nested.args) == 1:
        turned = f"{text.of(nested.func)}({text.of(node.func)}({text.of(nested.args[0])}))"
        yield site.replacing(node, turned, ATOM, Kind.ORDER, 2.2, "nesting")

    def with_argument(argument: str, kind: Kind, oddness: float) -> Edit:
        comma = ", " if (arguments or node.keywords) and not text.text[start : end - 1].rstrip().endswith(",") else ""
        return site.edit([(end - 1, end - 1, comma + argument)], kind, oddness, f"with {argument}", node)

    keywords = {keyword.arg: keyword for keyword in node.keywords}
    if name in MAKES_ARRAYS and "dtype" not in keywords:
        yield with_argument("dtype=float", Kind.INTEGERS, 1.3)
    if "dtype" in keywords and ast.unparse(keywords["dtype"].value) != "float":
        yield site.replacing(keywords["dtype"].value, "float", ATOM, Kind.INTEGERS, 1)
    if name in ("asarray", "asanyarray", "atleast_1d"):
        yield site.edit([(name_end - len(name), name_end, "array")], Kind.COPY, 1.8, "copy", node.func)
    if name == "copy":
        yield site.replacing(node, f"{text.of(node)}.astype(float)", ATOM, Kind.INTEGERS, 1.5, "float")
    if name in ("range", "arange") and len(arguments) == 1:
        yield site.replacing(arguments[0], f"1, {text.of(arguments[0])}", ATOM, Kind.INDEX, 1.9, "from 1")
    if name == "range" and len(arguments) == 2:
        for count in [*site.names("int")[:5], *(f"len({array})" for array in site.names("array")[:2])]:
            yield site.replacing(node, f"range({count})", ATOM, Kind.INDEX, 1.8, "whole range")
    if name == "range" and len(arguments) < 3:
        yield site.replacing(node, f"reversed({text.of(node)})", ATOM, Kind.ORDER, 2.5)
    if name == "norm" and len(arguments) == 1 and site.around.numpy:
        yield with_argument(f"{site.around.numpy}inf", Kind.ARGUMENT, 2.4)
    if name in ("sum", "max", "min", "mean") and "axis" not in keywords:
        yield from (with_argument(f"axis={axis}", Kind.ARGUMENT, 3) for axis in (0, 1))
    if PLOTS.fullmatch(name) and arguments and (len(arguments) == 1 or isinstance(arguments[1], ast.Constant)):
        for other in site.names("array", "list")[:MAX_NAMES]:
            yield site.replacing(
                arguments[0], f"{other}, {text.of(arguments[0])}", ATOM, Kind.ARGUMENT, 1.6, "x values"
            )
    if function := site.around.functions.get(name):
        left_out = [argument.arg for argument in function.args.args[len(arguments) :]]
        if len(at_hand := [one for one in left_out if one in site.scope and one not in keywords]) > 1:
            yield with_argument(", ".join(f"{one}={one}" for one in at_hand), Kind.ARGUMENT, 1.1)
        for parameter in left_out:
            like = [parameter] if parameter in site.scope else site.names(*VALUES, "function")[:4]
            for other in like if parameter not in keywords else ():
                yield with_argument(
                    f"{parameter}={other}", Kind.ARGUMENT, 1.2 if other == parameter else 3.2 + site.distance(other)
                )
    passed: list[ast.expr | ast.keyword] = [*arguments, *node.keywords]
    if len(passed) > 1 and not PLOTS.fullmatch(name):
        yield site.edit([(text.span(passed[-2])[1], text.span(passed[-1])[1], "")], Kind.ARGUMENT, 3.2)


def _shifts(site: Site, call: ast.Call) -> Iterator[Edit]:
    """Two entries of one array, such as the ends of an element, that are both one place off."""
    entries = [one for one in call.args if isinstance(one, ast.Subscript) and site.kind_of(one.slice) == "int"]
    if len(entries) == 2 and ast.dump(entries[0].value) == ast.dump(entries[1].value):
        for change in ("+ 1", "- 1"):
            spans = [(*site.text.span(one.slice), f"{site.operand(one.slice, SUM)} {change}") for one in entries]
            yield site.edit(spans, Kind.INDEX, 1.5, f"both {change}")


def _swaps(site: Site, items: list[ast.expr], oddness: float) -> Iterator[Edit]:
    items = [item for item in items if not isinstance(getattr(item, "value", None), str)]
    for one, other in combinations(items, 2) if len(items) <= 5 else pairwise(items[:12]):
        if (first := site.text.of(one)) != (second := site.text.of(other)):
            spans = [(*site.text.span(one), second), (*site.text.span(other), first)]
            context = site.parent(one)
            yield site.edit(
                spans, Kind.ORDER, oddness, f"{first} {second}", context if isinstance(context, ast.expr) else None
            )


def _intervals(site: Site, items: list[ast.expr], clues: Clues) -> Iterator[Edit]:
    """Two numbers side by side may be the ends of the interval over which a curve is drawn."""
    for one, other in pairwise(items[:3]) if clues.interval else ():
        low, high = number_in(one), number_in(other)
        if clues.interval and low is not None and high is not None and low < high and (low, high) != clues.interval:
            spans = [(*site.text.span(end), repr(due)) for end, due in zip((one, other), clues.interval, strict=True)]
            edit = site.edit(spans, Kind.INTERVAL, 1.2)
            pattern = f"{low:g} {high:g} {clues.interval}"
            yield Edit(edit.changes, edit.kind, edit.oddness, edit.lines, pattern, pattern)


def _counts(site: Site, node: ast.expr) -> Iterator[Edit]:
    """One more or one less, where no number stands that could be changed for it."""
    parent = site.parent(node)
    is_in_sum = isinstance(parent, ast.BinOp) and level_of(parent) == SUM
    has_number = number_in(node) is not None or (
        level_of(node) == SUM and number_in(getattr(node, "right", node)) is not None
    )
    if is_in_sum or has_number or site.kind_of(node) not in ("int", "number", "integers"):
        return
    for change, oddness in [("+ 1", 1.6), ("- 1", 1.6), ("+ 2", 3.2), ("- 2", 3.2)]:
        yield site.replacing(
            node, f"{site.operand(node, SUM)} {change}", SUM, Kind.INDEX, oddness, f"{ast.unparse(node)} {change}"
        )
    yield site.replacing(node, f"2 * {site.operand(node, SIGNED)}", PRODUCT, Kind.INDEX, 2.8, "twice")
    yield site.replacing(node, f"{site.operand(node, PRODUCT)} // 2", PRODUCT, Kind.INDEX, 3.2, "half")
    for number in ("0", "-1") if isinstance(node, ast.Name) and site.is_count(node) else ():
        yield site.replacing(node, number, SIGNED, Kind.INDEX, 3.4)


def is_term(site: Site, node: ast.expr) -> bool:
    """Whether it is a whole product, to which a factor is best added."""
    parent = site.parent(node)
    is_factor = isinstance(parent, ast.UnaryOp) or (isinstance(parent, ast.BinOp) and level_of(parent) >= PRODUCT)
    return not is_factor and number_in(node) is None


def is_whole_sum(site: Site, node: ast.expr) -> bool:
    """Whether it is a whole sum, to which a term is best added."""
    parent = site.parent(node)
    if isinstance(parent, ast.BinOp | ast.UnaryOp):
        return level_of(node) == SUM and level_of(parent) != SUM
    return number_in(node) is None


def _arithmetic(site: Site, node: ast.expr) -> Iterator[Edit]:
    parent, text = site.parent(node), site.text.of(node)
    is_in_power = isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Pow)
    is_main = isinstance(parent, ast.stmt | ast.Tuple | ast.Lambda) or called_name(parent) in ("append", "print")
    is_plain = isinstance(node, ast.Name) and not is_main and not isinstance(parent, ast.BinOp)  # an argument, say
    rarely = 0.7 * is_plain + 0.4 * (site.kind_of(node) == "int") + 0.5 * isinstance(parent, ast.Compare)
    is_result = isinstance(site.node, ast.Return)
    rarely += 0.4 * (isinstance(node, ast.Name) and is_result and is_main)
    if number_in(node) is not None:
        if not isinstance(parent, ast.UnaryOp | ast.BinOp) and isinstance(node, ast.Constant) and node.value:
            yield site.replacing(node, f"-{text}", SIGNED, Kind.SIGN, 1.7, "minus")
        return
    if not is_in_power:
        oddness = 1.7 if isinstance(node, ast.Name) and isinstance(parent, ast.BinOp) else 2.6
        edit = site.replacing(node, f"{site.operand(node, ATOM)}**2", POWER, Kind.POWER, oddness + rarely, "squared")
        yield replace(edit, scale=text)
    if isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Mult) and level_of(node) == ATOM:
        is_repeated = sum(site.text.of(other) == text for other in site.expressions) > 1
        yield site.replacing(node, f"1 - {text}", SUM, Kind.TERM, 2.2 if is_repeated else 3, "1-")
    if (
        is_whole_sum(site, node)
        or isinstance(parent, ast.BinOp)
        and level_of(node) == ATOM
        and not isinstance(node, ast.Name)
    ):
        root = (
            f"{site.around.numpy}sqrt({text})" if site.around.numpy is not None else f"{site.operand(node, ATOM)}**0.5"
        )
        yield site.replacing(node, root, POWER, Kind.POWER, 1.7 if is_main and is_result else 2.4 + rarely, "sqrt")
        yield site.replacing(
            node, f"abs({text})", ATOM, Kind.FUNCTION, (1.7 if level_of(node) == SUM else 2.1) + rarely / 2, "abs"
        )
    if is_main and level_of(node) == SUM and site.around.numpy is not None:
        yield site.replacing(node, f"{site.around.numpy}maximum(0, {text})", ATOM, Kind.FUNCTION, 2.6, "cut off")
    factor = site.operand(node, PRODUCT)
    if is_term(site, node):
        is_added = isinstance(parent, ast.BinOp) and node is parent.right
        if not is_added and not text.startswith("-") or level_of(node) == SUM:
            yield site.replacing(node, f"-{factor}", PRODUCT, Kind.SIGN, (1.5 if is_main else 1.8) + rarely, "minus")
        yield site.replacing(node, f"2 * {factor}", PRODUCT, Kind.FACTOR, 2.3 + rarely, "* 2")
        yield site.replacing(node, f"{factor} / 2", PRODUCT, Kind.FACTOR, 2.3 + rarely, "/ 2")
        for name in site.names("float", "array", "int")[:MAX_NAMES]:
            oddness = 3.1 + site.distance(name) + rarely + 0.4 * (site.scope[name].kind != "float")
            yield site.replacing(node, f"{factor} * {name}", PRODUCT, Kind.FACTOR, oddness, f"* {name}")
            yield site.replacing(node, f"{factor} / {name}", PRODUCT, Kind.FACTOR, oddness, f"/ {name}")
        for value in site.coefficients[:3] if is_main or isinstance(parent, ast.BinOp) else ():
            yield site.replacing(node, f"{factor} * {value}", PRODUCT, Kind.FACTOR, 3 + rarely, f"* {value}")
        for stretch in site.stretches if is_main and is_result else ():
            yield site.replacing(node, f"{factor} {stretch}", PRODUCT, Kind.FACTOR, 1.5, stretch)
        for width in _widths(site):
            for more in (f"* ({width})", f"/ ({width})", f"* ({width}) / 2", f"* 2 / ({width})"):
                yield site.replacing(
                    node, f"{factor} {more}", PRODUCT, Kind.FACTOR, 2.2 if is_main else 3.2 + rarely, more
                )
    if is_whole_sum(site, node) and not is_plain:
        for name in ["1", *site.names("float", "array")[:MAX_NAMES]]:
            for sign in "+-":
                oddness = 3.7 + site.distance(name) + rarely
                yield site.replacing(
                    node, f"{site.operand(node, SUM)} {sign} {name}", SUM, Kind.TERM, oddness, f"{sign} {name}"
                )
    if isinstance(parent, ast.Return) and site.function and len(arguments := site.function.args.args) == 1:
        for name in site.names("function")[:MAX_NAMES]:
            for more in (f"{sign} {factor}{name}({arguments[0].arg})" for sign in "+-" for factor in ("", "2 * ")):
                yield site.replacing(node, f"{site.operand(node, SUM)} {more}", SUM, Kind.TERM, 3.2, more)


def _widths(site: Site) -> list[str]:
    """Differences that the function has, and those of the variables that this statement subtracts from something."""
    taken = [
        n.right.id
        for n in site.expressions
        if isinstance(n, ast.BinOp) and isinstance(n.op, ast.Sub) and isinstance(n.right, ast.Name)
    ]
    return list(dict.fromkeys([*site.differences, *(f"{one} - {other}" for one, other in combinations(taken[:3], 2))]))


def _tests(site: Site, node: ast.expr) -> Iterator[Edit]:
    """A value that is tested for truth, where 0 is as good as any other number."""
    parent = site.parent(node)
    if node is getattr(parent, "test", None) or isinstance(parent, ast.BoolOp):
        if isinstance(node, ast.Name):
            yield site.replacing(node, f"{node.id} is not None", ANY, Kind.COMPARISON, 1.2, "None")
        elif isinstance(node, ast.UnaryOp) and isinstance(node.operand, ast.Name):
            yield site.replacing(node, f"{node.operand.id} is None", ANY, Kind.COMPARISON, 1.2, "None")
        elif isinstance(node, ast.Compare) and isinstance(node.ops[0], ast.Is | ast.IsNot):
            yield site.replacing(node, f"not {site.text.of(node)}", ANY, Kind.COMPARISON, 2)


def _on_arrays(site: Site, node: ast.expr) -> Iterator[Edit]:
    """Python's own logic fails on arrays."""
    match node:
        case ast.BoolOp(op=op, values=values):
            parts, symbol = [site.text.of(value) for value in values], " & " if isinstance(op, ast.And) else " | "
        case ast.Compare(left=left, ops=[first, second], comparators=[middle, right]):
            pairs = [(left, first, middle), (middle, second, right)]
            parts, symbol = [ast.unparse(ast.Compare(one, [op], [other])) for one, op, other in pairs], " & "
        case _:
            return
    yield site.replacing(node, symbol.join(f"({part})" for part in parts), BITS, Kind.OPERATOR, 0.6, "on arrays")


def _names_swapped(site: Site) -> Iterator[Edit]:
    """Two names of one kind, each in the other's place."""
    names = [node for node in site.expressions if isinstance(node, ast.Name) and node.id in site.scope]
    for one, other in combinations(names[:16], 2):
        first, second = site.scope[one.id], site.scope[other.id]
        is_alike = one.id != other.id and (first.kind, first.shape) == (second.kind, second.shape)
        if is_alike and site.parent(one) is not site.parent(other) and isinstance(one.ctx, ast.Load):
            spans = [(*site.text.span(one), other.id), (*site.text.span(other), one.id)]
            yield site.edit(
                sorted(spans), Kind.ORDER, 2 if first.kind in ("function", "int") else 3, f"{one.id} {other.id}"
            )
    calls = [(called_name(n), site.text.span(n.func)[1]) for n in site.expressions if isinstance(n, ast.Call)]
    for (name, end), (other_name, other_end) in combinations(calls[:8], 2):
        if name != other_name and any({name, other_name} <= set(family) for family in CONFUSED):
            spans = [(end - len(name), end, other_name), (other_end - len(other_name), other_end, name)]
            yield site.edit(sorted(spans), Kind.ORDER, 2, f"{name} {other_name}")


def _formats(site: Site) -> Iterator[Edit]:
    if site.prints:
        start = site.text.span(site.node)[0]
        found = list(re.finditer(r"(?<=[:%])[<>^ +]?\d*\.\d[fg]|(?<=%)d", site.text.of(site.node)))
        for chosen in [found, *([one] for one in found if len(found) > 1)] if found else ():
            yield site.edit(
                [(start + one.start(), start + one.end(), ".6e") for one in chosen], Kind.DIGITS, 1.2, "digits"
            )

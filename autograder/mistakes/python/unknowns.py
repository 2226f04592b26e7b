"""The numbers, factors and terms of a statement that can be solved for, and how to spell what is found."""

import ast
import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import permutations

from autograder.mistakes.python.expressions import is_term, is_whole_sum
from autograder.mistakes.python.omissions import following, other_end
from autograder.mistakes.python.sites import ATOM, PRODUCT, SIGNED, SUM, Site, called_name, number_in
from autograder.mistakes.search.edits import Edit, Kind, likeness
from autograder.mistakes.search.screen import Unknown

MAX_SPELLINGS = 4
MAX_QUANTITIES = 14
# Small factors, with their oddnesses.
RATIOS = {1.0: 0.0, 2.0: 0.3, 0.5: 0.3, 3.0: 0.8, 1 / 3: 0.8, 4.0: 0.7, 0.25: 0.7, 6.0: 0.9, 1 / 6: 0.9}

Quantity = tuple[str, float, float]  # its text as a factor, its value, and its oddness
Spelling = Callable[[Site, ast.expr, list[Quantity], float, float], Iterator[Edit]]


def unknowns_of(site: Site) -> Iterator[Unknown]:
    quantities = cache(partial(_quantities, site))

    def unknown(node: ast.expr, start: float, form: str, spell: Spelling) -> Unknown:
        def spelt(value: float, tolerance: float) -> Iterator[Edit]:
            return spell(site, node, quantities(), value, tolerance)

        return Unknown(site.line(node.lineno), start, partial(_with, site, node, form), spelt)

    if (end := other_end(site)) and "," not in end:
        yield Unknown(site.lines[0], 0.0, partial(_at_the_end, site, end), partial(_end_values, site, end))
    for node in site.expressions:
        parent = site.parent(node)
        if not site.is_value(node) or site.is_count(node) or isinstance(parent, ast.Compare):
            continue
        is_passed = isinstance(node, ast.Name) and called_name(parent) not in ("", "where", "append")
        if (value := number_in(node)) is not None:
            is_placeholder = isinstance(parent, ast.Tuple | ast.Return) and isinstance(site.node, ast.Return)
            if not isinstance(parent, ast.UnaryOp) and not is_placeholder:
                yield unknown(node, float(value), "{value!r}", _numbers)
        elif site.kind_of(node) != "int" and not is_passed:
            if is_term(site, node):
                yield unknown(node, 1.0, "{text} * {value!r}", _factors)
            if is_whole_sum(site, node):
                yield unknown(node, 0.0, "{text} + {value!r}", _terms)
                for name in _variables(site, node):
                    yield unknown(node, 0.0, f"{{text}} + {{value!r}} * {name}", partial(_terms, times=name))


def _at_the_end(site: Site, end: str, value: float) -> Edit:
    return following(site, f"{end} += {value!r}", 0)


def _end_values(site: Site, end: str, value: float, tolerance: float) -> Iterator[Edit]:
    if short := _short(value, tolerance):
        yield following(site, f"{end} = {short}", 2.4)


def _variables(site: Site, node: ast.expr) -> list[str]:
    """Those of a formula that a missing term of it may be a multiple of."""
    if not isinstance(site.parent(node), ast.Return | ast.Lambda | ast.Assign) and not site.plots:
        return []
    names = [inner.id for inner in ast.walk(node) if isinstance(inner, ast.Name) and inner is not node]
    varying = [name for name in names if site.kind_of(ast.Name(name)) == "array" or name in site.parameters]
    return [name for name in dict.fromkeys(varying) if site.kind_of(ast.Name(name)) in ("array", "float")][:1]


def _with(site: Site, node: ast.expr, form: str, value: float) -> Edit:
    return site.replacing(node, form.format(text=site.operand(node, ATOM), value=value), SUM, Kind.CONSTANT, 0)


def _quantities(site: Site) -> list[Quantity]:
    """What a missing factor or term may be made of, with the values that they had when the statement first ran."""
    names = [name for name in site.names("float", "int") if site.scope[name].values][:MAX_QUANTITIES]
    values = {name: site.scope[name].values[0] for name in names}
    found = [(name, values[name], max(site.distance(name), -0.5)) for name in names]
    reals = [name for name in names if site.scope[name].kind == "float" and name in site.locals]
    found += [(f"({b} - {a})", values[b] - values[a], 0.4) for a, b in permutations(reals, 2) if values[b] > values[a]]
    counters = [name for name in names if site.scope[name].kind == "int" and name in site.locals]
    for name in site.names("array", "list")[:6]:
        entries = site.scope[name].values
        for counter in counters:
            if 0 <= (i := int(values[counter])) < len(entries):
                found.append((f"{name}[{counter}]", entries[i], 0.4))
                found += [
                    (f"({name}[{counter} + 1] - {name}[{counter}])", later - entries[i], 0.5)
                    for later in entries[i + 1 : i + 2]
                ]
                found += (
                    [(f"({name}[{counter}] - {name}[{counter} - 1])", entries[i] - entries[i - 1], 0.5)] if i else []
                )
        found += [(f"({name}[1] - {name}[0])", entries[1] - entries[0], 0.9)] if len(entries) > 1 else []
    found += [(f"{site.around.numpy}pi", math.pi, 0.3)] if site.around.numpy is not None else []
    return [quantity for quantity in found if 1e-50 < abs(quantity[1]) < 1e50]


def _products(quantities: list[Quantity], value: float, tolerance: float) -> list[tuple[float, str]]:
    """Ways to write a value as what follows a 1 in a product, such as " * h / 2", with their oddnesses."""
    forms = [("", 1.0, 0.0)]
    for text, quantity, oddness in quantities:
        forms += [(f" * {text}", quantity, oddness + 0.2), (f" / {text}", 1 / quantity, oddness + 0.2)]
        forms += [(f" * {text}**2", quantity**2, oddness + 0.7), (f" / {text}**2", quantity**-2, oddness + 0.7)]
    found = []
    for text, quantity, oddness in forms:
        for ratio, more in RATIOS.items():
            if abs(abs(value / quantity) / ratio - 1) <= tolerance:
                number = "" if ratio == 1 else f" * {ratio:g}" if ratio > 1 else f" / {1 / ratio:g}"
                sign = "" if value / quantity > 0 else " * -1"
                found.append((oddness + more + 0.8 * bool(sign), text + number + sign))
    return sorted(found)[:MAX_SPELLINGS]


def _short(value: float, tolerance: float) -> str | None:
    """The value, if it is a number that someone would type."""
    for digits in range(1, 4 if tolerance < 1e-4 else 3):
        if abs(float(text := f"{value:.{digits}g}") - value) <= tolerance * abs(value):
            return repr(float(text)).removesuffix(".0")
    return None


def _numbers(site: Site, node: ast.expr, quantities: list[Quantity], value: float, tolerance: float) -> Iterator[Edit]:
    old, before = site.text.of(node), number_in(node) or 0
    is_long = len(old) > 6 and "." in old
    if abs(value) < 1e-7 * abs(before):
        new: str | None = "0"
    elif (new := _short(value, tolerance)) is None and (is_long or abs(value - before) < 0.02 * abs(before)):
        new = f"{value:.{max(len(old.partition('.')[2]), 12 * (not is_long))}f}"
        new = new if likeness(old, new) >= 0.7 or abs(value - before) < 0.02 * abs(before) else None
    level = SIGNED if value < 0 else ATOM
    if new:
        yield site.replacing(node, new, level, Kind.CONSTANT, 2.6 - likeness(old, new), f"{before} {new}")
    for oddness, product in _products(quantities, value, tolerance):
        if product.startswith((" * ", " / ")):
            text = product.removeprefix(" * ") if product.startswith(" * ") else f"1{product}"
            yield site.replacing(
                node, text, PRODUCT, Kind.LITERAL if text[-1].isalpha() else Kind.CONSTANT, 2.6 + oddness
            )
    for denominator in (3, 6, 9, 12, 15, 30) if not new else ():
        if (
            abs(round(value * denominator) - value * denominator) <= tolerance * abs(value * denominator)
            and abs(value) < 10
        ):
            yield site.replacing(node, f"{round(value * denominator)} / {denominator}", PRODUCT, Kind.CONSTANT, 2.8)
            break


def _factors(site: Site, node: ast.expr, quantities: list[Quantity], value: float, tolerance: float) -> Iterator[Edit]:
    products = _products(quantities, value, tolerance)
    if not products and (short := _short(value, tolerance)):
        is_whole = any(abs(number - round(number)) < 1e-9 for number in (float(short), 1 / (float(short) or 1)))
        kind = Kind.FACTOR if is_whole else Kind.FITTED
        yield site.replacing(node, f"{site.operand(node, PRODUCT)} * {short}", PRODUCT, kind, 3.3, f"* {short}")
    for oddness, product in [*products, *((0.0, f" * {coefficient}") for coefficient in site.coefficients)]:
        yield site.replacing(
            node, site.operand(node, PRODUCT) + product, PRODUCT, Kind.FACTOR, 2.1 + oddness, product.strip()
        )


def _terms(
    site: Site, node: ast.expr, quantities: list[Quantity], value: float, tolerance: float, times: str = ""
) -> Iterator[Edit]:
    size, sign = abs(value), "+" if value > 0 else "-"
    terms = [
        (oddness, product.removeprefix(" * ") if product.startswith(" * ") else f"1{product}")
        for oddness, product in _products(quantities, size, tolerance)
    ]
    for text, quantity, oddness in quantities[:MAX_QUANTITIES]:
        others = _products(quantities[:MAX_QUANTITIES], size / quantity, tolerance)
        terms += [(0.5 + oddness + more, text + product) for more, product in others if product]
    for oddness, term in sorted(terms)[:MAX_SPELLINGS]:
        term = f"{term} * {times}".removeprefix("1 * ") if times else term
        text = f"{site.operand(node, SUM)} {sign} {term}"
        yield site.replacing(node, text, SUM, Kind.TERM, 2.5 + oddness, f"{sign} {term}")

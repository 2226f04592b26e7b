"""A statement that may be edited, with what is known of it, and the means to edit it without changing how it groups."""

import ast
import builtins
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from autograder.analysis.module import Module
from autograder.analysis.outline import Outline
from autograder.analysis.statements import file_label
from autograder.mistakes.python.messages import Seen
from autograder.mistakes.python.text import Positioned, Text
from autograder.mistakes.search.edits import Change, Edit, Kind, Line
from autograder.mistakes.search.screen import Clues

# How tightly each kind of expression binds.
ANY, BITS, SUM, PRODUCT, SIGNED, POWER, ATOM = range(7)
LEVELS: dict[type, int] = {ast.Add: SUM, ast.Sub: SUM, ast.Pow: POWER}
LEVELS |= dict.fromkeys([ast.Mult, ast.Div, ast.FloorDiv, ast.Mod, ast.MatMult], PRODUCT)
PLOTS = re.compile(
    r"plot|scatter|loglog|semilog[xy]|(set_)?[xy]scale|step|stem|bar|fill_between|contourf?|imshow|pcolor"
)
DECORATES = re.compile(
    r"(set_)?(title|suptitle|[xyz]label|[xyz]lim|[xy]ticks)|legend|grid|savefig|show|close|figure|subplots?|tight_layout"
    r"|ax[hv]line|axis|text|annotate|colorbar|clf"
)
UNFINISHED = re.compile(r"#.*\b(todo|fixme|placeholder|your code)\b", re.IGNORECASE)
MAX_SITES = 400


def level_of(node: ast.AST) -> int:
    match node:
        case ast.BinOp(op=op):
            return LEVELS.get(type(op), BITS)
        case ast.UnaryOp(op=op):
            return ANY if isinstance(op, ast.Not) else SIGNED
        case ast.Compare() | ast.BoolOp() | ast.IfExp() | ast.Lambda() | ast.NamedExpr() | ast.Tuple() | ast.Starred():
            return ANY
    return ATOM


def called_name(node: ast.AST | None) -> str:
    return getattr(node.func, "attr", getattr(node.func, "id", "")) if isinstance(node, ast.Call) else ""


def number_in(node: ast.AST) -> float | None:
    match node:
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            return value
        case ast.UnaryOp(op=ast.USub(), operand=operand) if (size := number_in(operand)) is not None:
            return -size
    return None


@dataclass
class Surroundings:
    """What the sites of one top-level statement share."""

    module: Module
    outline: Outline
    cell: int
    text: Text
    top: ast.stmt

    @cached_property
    def parents(self) -> dict[ast.AST, ast.AST]:
        return {child: node for node in ast.walk(self.top) for child in ast.iter_child_nodes(node)}

    @cached_property
    def numpy(self) -> str | None:
        """What goes before the name of a function of NumPy."""
        for node in self.module.nodes():
            if isinstance(node, ast.Import) and (alias := next((a for a in node.names if a.name == "numpy"), None)):
                return f"{alias.asname or alias.name}."
        return "" if any(names.imports_everything for names in self.module.names) else None

    @cached_property
    def defined(self) -> set[str]:
        return {*vars(builtins), *(name for names in self.module.names for name in names.binds)}

    @cached_property
    def used(self) -> set[str]:
        """The globals that anything reads."""
        return {
            name
            for module in self.outline.modules.values()
            for names in module.names
            for name in names.uses | names.attributes
        }

    @cached_property
    def shared(self) -> set[str]:
        """The globals that other functions read, as they would a constant."""
        others = (i for _, i in self.module.functions() if self.module.statements[i].node is not self.top)
        return {name for index in others for name in self.module.names[index].uses}

    @cached_property
    def functions(self) -> dict[str, ast.FunctionDef | ast.Lambda]:
        """The student's, in any file, and this file's first."""
        modules = [*self.outline.modules.values(), self.module]
        return {name: node for m in modules for name, i in m.functions() if (node := m.names[i].function)}


@dataclass
class Site:
    """A simple statement, or the heading of a compound one."""

    around: Surroundings
    node: ast.stmt
    block: list[ast.stmt]  # that holds it
    function: ast.FunctionDef | None
    scope: dict[str, Seen]
    ran: bool

    @property
    def text(self) -> Text:
        return self.around.text

    @cached_property
    def lines(self) -> list[Line]:
        return [self.line(number) for number in _numbers(self.node)]

    @property
    def label(self) -> str:
        """Of its file or cell, as a traceback has it."""
        source = self.around.module.source
        return file_label(source, source.cells[self.around.cell])

    def line(self, number: int) -> Line:
        return Line(self.around.module.name, self.around.cell, number)

    @cached_property
    def roots(self) -> list[ast.expr]:
        """Its own expressions, without those of the statements under it."""
        if isinstance(self.node, ast.FunctionDef):
            return list(self.node.args.defaults)
        if isinstance(self.node, ast.Raise | ast.ClassDef | ast.Delete):
            return []
        fields = (value for name, value in ast.iter_fields(self.node) if name not in ("annotation", "msg"))
        values = (item for value in fields for item in (value if isinstance(value, list) else [value]))
        return [value for value in values if isinstance(value, ast.expr)]

    @cached_property
    def expressions(self) -> list[ast.expr]:
        """Without what only styles a plot or formats a number."""
        found, pending = [], list[ast.AST](self.roots[::-1])
        while pending:
            node = pending.pop()
            found += [node] if isinstance(node, ast.expr) else []
            children = list(ast.iter_child_nodes(node))
            if isinstance(node, ast.Call) and PLOTS.fullmatch(called_name(node)):
                children = list(node.args)
            elif isinstance(node, ast.FormattedValue):
                children = [node.value] if self.text.of(node.value).strip("()") and _is_placed(self, node.value) else []
            pending += children[::-1]
        return found

    @cached_property
    def _call(self) -> str:
        """The library function that it calls last. The student may have a `grid` or a `step` too."""
        name = called_name(self.node.value) if isinstance(self.node, ast.Expr | ast.Assign) else ""
        return "" if name in self.around.functions else name

    @property
    def plots(self) -> bool:
        return PLOTS.fullmatch(self._call) is not None

    @property
    def prints(self) -> bool:
        return self._call in ("print", "display")

    def may_matter(self, clues: Clues) -> bool:
        if any(UNFINISHED.search(self.text.lines[line.number - 1]) for line in self.lines):
            return False  # an edit mends work, and never writes it
        if clues.problem:
            return True
        if self.prints:
            return not clues.plotted
        return not DECORATES.fullmatch(self._call) and (not self.plots or not clues.printed)

    def parent(self, node: ast.AST) -> ast.AST | None:
        return self.around.parents.get(node)

    @cached_property
    def loop(self) -> ast.For | ast.While | None:
        node = self.parent(self.node)
        while node and not isinstance(node, ast.For | ast.While | ast.FunctionDef):
            node = self.parent(node)
        return node if isinstance(node, ast.For | ast.While) else None

    @cached_property
    def _nodes(self) -> list[ast.AST]:
        """Of its function, or else of its cell."""
        if self.function:
            return list(ast.walk(self.function))
        module = self.around.module
        cell = module.source.cells[self.around.cell]
        return list(module.nodes(i for i in module.drivers() if module.statements[i].cell is cell))

    @cached_property
    def reads(self) -> Counter[str]:
        return Counter(node.id for node in self._nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load))

    @cached_property
    def parameters(self) -> set[str]:
        return {node.arg for node in self._nodes if isinstance(node, ast.arg)} - {"self"}

    @cached_property
    def locals(self) -> set[str]:
        stored = {node.id for node in self._nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
        return stored | self.parameters | {name for name in self.scope if name.startswith("self.")}

    @cached_property
    def differences(self) -> list[str]:
        """Such as `b - a`, wherever its function has one. A width is the factor that is most often forgotten."""
        found = (node for node in self._nodes if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Sub))
        plain = (n for n in found if all(isinstance(side, ast.Name | ast.Subscript) for side in (n.left, n.right)))
        return list(dict.fromkeys(ast.unparse(node) for node in plain))[:6]

    @cached_property
    def coefficients(self) -> list[str]:
        """The functions that its function is given, at the points where it takes any of them, and at the ends."""
        given = [name for name in self.names("function") if name in self.parameters]
        calls = (node for node in [*self.expressions, *self._nodes] if isinstance(node, ast.Call))
        points = [call.args[0] for call in calls if called_name(call) in given and len(call.args) == 1]
        arrays = [name for name in self.names("array") if name in self.locals and len(self.scope[name].shape) == 1]
        meshes = [name for name in arrays if any(name in re.findall(r"\w+", ast.unparse(point)) for point in points)]
        ends = [f"{mesh}[{end}]" for mesh in meshes[:1] for end in (-1, 0)] or ["1.0", "0.0"]
        texts = list(dict.fromkeys([*map(ast.unparse, points[:2]), *ends]))
        return [f"{name}({text})" for text in texts for name in given[:3]]

    @cached_property
    def stretches(self) -> list[str]:
        """Such as `/ L` where its function has `x / L` for a parameter: the factor that the chain rule would bring."""
        found = []
        for node in self._nodes if self.function else ():
            match node:
                case ast.BinOp(ast.Name(id=one), ast.Div(), ast.Name(id=other)) if one in self.parameters:
                    found.append(f"/ {other}")
                case ast.BinOp(ast.Name(id=other), ast.Mult(), ast.Name(id=one)) if one in self.parameters:
                    found.append(f"* {other}")
        return list(dict.fromkeys(found))[:2]

    def names(self, *kinds: str) -> list[str]:
        """The variables of these kinds, the nearest first: unused ones, then locals, then globals."""
        found = [name for name, seen in self.scope.items() if seen.kind in kinds and name not in ("self", "_")]
        return sorted(found, key=self.distance)

    def distance(self, name: str) -> float:
        """What it adds to an edit's oddness to bring this name in."""
        if name in self.locals:
            return 0 if self.reads[name] or name.startswith(("self.", "_")) else -1
        return 0.2 if self.reads[name] else 0.7 if name in self.around.used else -0.7

    def kind_of(self, node: ast.AST) -> str:
        """As in `Seen`, with "number" for one or many of any type."""
        match node:
            case ast.Name() | ast.Attribute(value=ast.Name(id="self")) if seen := self.scope.get(ast.unparse(node)):
                return seen.kind
            case ast.Constant(value=value):
                return type(value).__name__ if type(value) in (int, float) else "other"
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return self.kind_of(operand)
            case ast.BinOp(left=left, op=op, right=right):
                kinds = {self.kind_of(left), self.kind_of(right)}
                return (
                    "other" if "other" in kinds else "int" if kinds == {"int"} and type(op) is not ast.Div else "number"
                )
            case ast.Call() if called_name(node) in ("len", "int", "argmax", "argmin", "searchsorted"):
                return "int"
            case ast.Call(args=arguments) if called_name(node) in ("min", "max") and len(arguments) > 1:
                return "int" if {self.kind_of(argument) for argument in arguments} == {"int"} else "number"
            case ast.Attribute(attr="size") | ast.Subscript(value=ast.Attribute(attr="shape")):
                return "int"
            case ast.Call() if called_name(node) in ("range", "zip", "enumerate", "print", "format", "append"):
                return "other"
            case ast.Name() | ast.Attribute() | ast.Subscript() | ast.Call() | ast.IfExp():
                return "number"
        return "other"

    def is_count(self, node: ast.AST) -> bool:
        """Whether it is an index, a bound or a size, or a part of one."""
        parent = self.parent(node)
        while isinstance(parent, ast.BinOp | ast.UnaryOp | ast.Tuple | ast.Slice) or called_name(parent) in (
            "min",
            "max",
        ):
            assert parent
            node, parent = parent, self.parent(parent)
        if isinstance(parent, ast.Subscript):
            return node is parent.slice
        if isinstance(parent, ast.Call) and node is not parent.func:
            name = called_name(parent)
            return name in ("range", "zeros", "ones", "empty", "eye") or (
                name == "linspace" and node in parent.args[2:]
            )
        return False

    def is_value(self, node: ast.expr) -> bool:
        """Whether it is a number or an array that is read, and so can be part of a sum or a product."""
        parent = self.parent(node)
        is_named = isinstance(parent, ast.Attribute) or (isinstance(parent, ast.Call) and node is parent.func)
        is_indexed = isinstance(parent, ast.Subscript) and node is parent.value
        is_dropped = isinstance(parent, ast.Expr | ast.For | ast.comprehension)
        is_read = isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
        kind = self.kind_of(node)
        return is_read and not (is_named or is_indexed or is_dropped) and kind not in ("other", "function", "list")

    def operand(self, node: ast.expr, level: int) -> str:
        """Its text, in brackets if it binds less tightly than this."""
        text = self.text.of(node)
        return f"({text})" if level_of(node) < level or ("\n" in text and level_of(node) < ATOM) else text

    def replacing(self, node: ast.expr, text: str, level: int, kind: Kind, oddness: float, pattern: str = "") -> Edit:
        """An edit that puts an expression of this level in place of a node."""
        start, end = self.text.span(node)
        is_bracketed = self.text.text[max(start - 9, 0) : start].rstrip().endswith("(") and (
            self.text.text[end : end + 9].lstrip().startswith(")")
        )
        if level < self._level_needed(node) and not is_bracketed:
            text = f"({text})"
        elif level == ATOM and is_bracketed and isinstance(self.parent(node), ast.BinOp):
            start, end = self.text.text.rindex("(", 0, start), self.text.text.index(")", end) + 1
        context = node if level_of(node) < ATOM or isinstance(node, ast.Call) else self.parent(node)
        return self.edit(
            [(start, end, text)], kind, oddness, pattern, context if isinstance(context, ast.expr) else node
        )

    def _level_needed(self, node: ast.expr) -> int:
        match self.parent(node):
            case ast.BinOp(left=left, op=ast.Pow()):
                return ATOM if node is left else SIGNED
            case ast.BinOp(left=left) as parent:
                return level_of(parent) + (node is not left)
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() | ast.Invert()):
                return SIGNED
            case ast.Attribute(value=value) | ast.Subscript(value=value) | ast.Call(func=value) if node is value:
                return ATOM
        return ANY

    def edit(
        self,
        spans: Sequence[tuple[int, int, str]],
        kind: Kind,
        oddness: float,
        pattern: str = "",
        context: Positioned | None = None,
        blamed: Sequence[int] = (),
    ) -> Edit:
        name, cell = self.around.module.name, self.around.cell
        changes = tuple(Change(name, cell, *span) for span in spans)
        numbers = blamed or sorted({self.text.line_at(span[0]) for span in spans})
        fragment = ""
        if context is not None:
            start, end = self.text.span(context)
            parts = [self.text.text[start : spans[0][0]], self.text.text[spans[0][0] : end], *(s[2] for s in spans)]
            fragment = "".join("|".join(parts).split())
        return Edit(changes, kind, oddness, tuple(map(self.line, numbers)), pattern, fragment)

    def between(self, left: ast.expr, right: ast.expr, symbol: str) -> tuple[int, int] | None:
        """Where an operator stands."""
        start, end = self.text.span(left)[1], self.text.span(right)[0]
        found = self.text.text.find(symbol, start, end)
        return (found, found + len(symbol)) if found >= 0 else None


def sites_in(module: Module, index: int, scopes: Mapping[Line, dict[str, Seen]], outline: Outline) -> list[Site]:
    statement = module.statements[index]
    if statement.node is None:
        return []
    cell = next(position for position, cell in enumerate(module.source.cells) if cell is statement.cell)
    around = Surroundings(module, outline, cell, Text(statement.cell.text), statement.node)
    neighbours = [
        s.node for s in module.statements if s.node and s.cell is statement.cell and s.guarded == statement.guarded
    ]

    def walk(node: ast.stmt, block: list[ast.stmt], function: ast.FunctionDef | None) -> Iterator[Site]:
        if isinstance(node, ast.FunctionDef) and _is_stub(node):
            return
        seen = [scopes[line] for number in _numbers(node) if (line := Line(module.name, cell, number)) in scopes]
        yield Site(around, node, block, function, {k: v for scope in seen[::-1] for k, v in scope.items()}, bool(seen))
        blocks = [getattr(node, name, []) for name in ("body", "orelse", "finalbody")]
        for inner in [*blocks, *(handler.body for handler in getattr(node, "handlers", []))]:
            for child in inner:
                yield from walk(child, inner, function or (node if isinstance(node, ast.FunctionDef) else None))

    return list(walk(statement.node, neighbours, None))[:MAX_SITES]


def _numbers(node: ast.stmt) -> range:
    """The lines of a statement, without those of its body."""
    body = getattr(node, "body", None)
    return range(node.lineno, max(body[0].lineno, node.lineno + 1) if body else (node.end_lineno or node.lineno) + 1)


def _is_stub(function: ast.FunctionDef) -> bool:
    """It only hands back a constant or an argument. An edit would write it, not mend it."""
    body = [node for node in function.body if not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))]
    match body:
        case [ast.Return(value=None | ast.Constant() | ast.Name())]:
            return True
    return False


def _is_placed(site: Site, node: ast.expr) -> bool:
    """Before Python 3.12, the positions of what stands in an f-string may be wrong."""
    return "".join(site.text.of(node).split()).replace('"', "'") == "".join(ast.unparse(node).split())

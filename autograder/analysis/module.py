"""The statements of one Python source, and which of them rest on which."""

import ast
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property

from autograder.analysis.names import OUTPUT_CALLS, accepts, has_no_body, names_in
from autograder.analysis.statements import split
from autograder.intake.submission import Source

FILE_READERS = {"open", "load", "loadtxt", "genfromtxt", "loadmat", "read_csv", "read_pickle", "read_text"}


class Module:
    """The statements of one source."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.name = source.name
        self.statements = split(source)
        self.indices = range(len(self.statements))
        self.names = [names_in(statement) for statement in self.statements]
        self._changes: dict[int, set[str]] = {}
        self._nodes: dict[int, list[ast.AST]] = {}
        self._binders: dict[str, list[int]] = {}
        for index, names in enumerate(self.names):
            for name in names.binds:
                self._binders.setdefault(name, []).append(index)

    def binders(self, name: str) -> list[int]:
        return self._binders.get(name, [])

    def functions(self) -> Iterator[tuple[str, int]]:
        return ((name, i) for i, names in enumerate(self.names) if names.function for name in sorted(names.binds))

    def drivers(self) -> list[int]:
        """The statements that do something when the source is run, as against defining things."""
        return [index for index, names in enumerate(self.names) if not names.is_definition]

    def does_something(self) -> bool:
        """Whether running it could print or plot."""
        nodes = (self.statements[index].node for index in self.drivers())
        return any(node and not isinstance(node, ast.Assign | ast.ClassDef) and _has_call(node) for node in nodes)

    def shows_something(self, index: int) -> bool:
        """Whether a function may print or plot."""
        return any(
            OUTPUT_CALLS & (self.names[i].uses | self.names[i].attributes) for i in self.functions_reached([index])
        )

    def dispatches(self, index: int) -> bool:
        """Whether the statement calls functions that it takes from a table or a list, which may be any."""
        nodes = list(self.nodes(self.functions_reached([index])))
        called = [node.func for node in nodes if isinstance(node, ast.Call)]
        targets = (inner for node in nodes if isinstance(node, ast.For) for inner in ast.walk(node.target))
        looped = {inner.id for inner in targets if isinstance(inner, ast.Name)}
        return any(isinstance(func, ast.Subscript) or getattr(func, "id", None) in looped for func in called)

    def is_written(self, index: int) -> bool:
        node = self.statements[index].node
        if isinstance(node, ast.ClassDef):
            methods = [inner for inner in node.body if isinstance(inner, ast.FunctionDef)]
            return not methods or not all(map(has_no_body, methods))
        function = self.names[index].function
        return not isinstance(function, ast.FunctionDef) or bool(function.decorator_list) or not has_no_body(function)

    def is_code(self, index: int) -> bool:
        """Whether the statement binds something that runs when it is used, such as a function, and not plain data."""
        node = self.statements[index].node
        if isinstance(node, ast.ImportFrom):
            return any(alias.asname for alias in node.names)
        return node is None or isinstance(node, ast.FunctionDef | ast.ClassDef) or may_make_function(node)

    def defines_callable(self, index: int) -> bool:
        return self.names[index].function is not None or isinstance(self.statements[index].node, ast.ClassDef)

    def is_starter(self) -> bool:
        defined = [index for index in self.indices if self.defines_callable(index)]
        return bool(defined) and not any(self.is_written(index) for index in defined)

    def callable_alone(self) -> list[str]:
        """Functions that need no arguments."""
        last = {name: self.names[index].function for name, index in self.functions()}
        return [name for name, function in last.items() if function and accepts(function, 0)]

    def functions_reached(self, indices: Iterable[int]) -> set[int]:
        """These statements, and the definitions of this module's functions that they may call."""
        reached = set(indices)
        pending = list(reached)
        while pending:
            for name in self.names[pending.pop()].uses:
                new = [i for i in self.binders(name) if self.names[i].function and i not in reached]
                reached.update(new)
                pending += new
        return reached

    def nodes(self, indices: Iterable[int] | None = None) -> Iterator[ast.AST]:
        for index in self.indices if indices is None else indices:
            if index not in self._nodes:
                self._nodes[index] = list(ast.walk(node)) if (node := self.statements[index].node) else []
            yield from self._nodes[index]

    @cached_property
    def defined(self) -> set[str]:
        """The names of its functions and methods, at any depth."""
        return {node.name for node in self.nodes() if isinstance(node, ast.FunctionDef)}

    @cached_property
    def imports(self) -> list[ast.AST]:
        return [node for node in self.nodes() if isinstance(node, ast.Import | ast.ImportFrom)]

    def needed_by(self, definition: int) -> list[int]:
        """The statements to run so that this one does what it did. A function is to work as at its first use."""
        uses = (i for i in self.drivers() if i > definition and definition in self.functions_reached([i]))
        first_use = next(uses, None) if self.is_code(definition) else definition
        kept = {i for i, names in enumerate(self.names) if names.imports_everything}
        pending = [(definition, len(self.statements) if first_use is None else first_use)]
        seen = set(pending)
        while pending:
            index, called = pending.pop()
            kept.add(index)
            names = self.names[index]
            # A function looks its globals up when it is called, but its defaults where it is defined.
            moments = [(name, called) for name in names.uses if self.is_code(index)]
            moments += [(name, index) for name in (names.uses_at_once if names.function else names.uses)]
            for name, moment in moments:
                before = moment if first_use is not None else min(moment, self._reuse_of(name, definition))
                new = {(source, moment) for source in self._sources_of(name, before)} - seen
                seen |= new
                pending += new
        return sorted(kept)

    def may_feed(self, needed: Collection[int]) -> set[int]:
        """Besides some needed statements, the earlier ones that so much as use the same objects.

        They may have filled a list or a cache, or written a file.
        """
        used = {name for i in needed for name in self.names[i].uses}
        earlier = [i for i in self.drivers() if i < max(needed, default=0)]
        if not FILE_READERS & (used | {name for i in needed for name in self.names[i].attributes}):
            binders = ((name, i) for name in used for i in self.binders(name) if not self.names[i].is_import)
            objects = {name for name, i in binders if not self.is_fixed(i)}
            earlier = [i for i in earlier if any(objects & self.names[j].uses for j in self.functions_reached([i]))]
        return {*needed, *earlier}

    def is_fixed(self, index: int) -> bool:
        """Whether the statement binds what cannot be changed in place: a plain function or a number."""
        match self.statements[index].node:
            case ast.FunctionDef(decorator_list=decorators):
                return not decorators
            case ast.Assign(value=ast.Lambda() | ast.Constant()) | ast.ImportFrom():
                return True
        return False

    def _reuse_of(self, name: str, after: int) -> int:
        """Where a name that has a value already is next given to other data, or else the end."""
        earlier = [self.statements[index].node for index in self.binders(name) if index < after]
        has_value = earlier and not (isinstance(earlier[-1], ast.Assign) and ast.unparse(earlier[-1].value) == "None")
        later = (i for i in self.binders(name) if i > after and not self.is_code(i) and not self.names[i].is_import)
        return next((i for i in later if has_value and name not in self.names[i].uses), len(self.statements))

    def _sources_of(self, name: str, before: int) -> list[int]:
        """The statements that give a variable the value it has just before a statement."""
        binders = self.binders(name)
        if name == "_" and not any(index < before for index in binders):  # a notebook's last result
            shown = (index for index in reversed(range(before)) if self.statements[index].shown)
            return [index for index in shown if not OUTPUT_CALLS & self.names[index].uses][:1]
        is_data = any(not self.names[index].is_definition for index in binders) or not binders
        found = []
        for index in reversed(range(before)):
            names = self.names[index]
            if name in names.binds:
                found.append(index)
                if names.replaces:
                    break
            elif is_data and not names.is_definition and self._may_change(index, name):
                found.append(index)
        return found or binders[:1]

    def _may_change(self, index: int, name: str) -> bool:
        if index not in self._changes:
            self._changes[index] = {name for i in self.functions_reached([index]) for name in self.names[i].changes}
        return name in self._changes[index]


def _has_call(node: ast.AST) -> bool:
    return any(isinstance(inner, ast.Call) for inner in ast.walk(node))


def may_make_function(node: ast.stmt) -> bool:
    """An alias, a wrapped function, or a definition under `if` or `try`."""
    match node:
        case ast.Assign(value=ast.Name() | ast.Lambda()):
            return True
        case ast.Assign(value=ast.Call(func=called)):
            return getattr(called, "id", getattr(called, "attr", "")) in {"vectorize", "partial", "lambdify"}
    return isinstance(node, ast.If | ast.Try | ast.With) and any(isinstance(n, ast.FunctionDef) for n in ast.walk(node))

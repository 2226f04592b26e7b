"""Where things are in a Python submission and what rests on what, found without running it."""

import ast
import sys
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from autograder.analysis.module import Module, may_make_function
from autograder.analysis.names import accepts, root_name
from autograder.intake.submission import Source
from autograder.wire.layout import Layout

COMMON_MODULES = ["numpy", "matplotlib", "scipy", "pandas", "sympy", "seaborn", "pyplot"]
# An import of one of these gets the library, even if the student has a file of that name.
RESERVED = sys.stdlib_module_names | set(COMMON_MODULES)


@dataclass(frozen=True)
class Definition:
    """The top-level statement that defines a function."""

    module: Module
    index: int
    inside: str | None = None  # the top-level function in which it is nested

    @property
    def statements(self) -> list[int]:
        """What to run for it."""
        return self.module.needed_by(self.index)

    @property
    def is_written(self) -> bool:
        return self.inside is not None or self.module.is_written(self.index)

    @property
    def is_guarded(self) -> bool:
        """Whether an import of its file would leave it out."""
        return self.module.statements[self.index].guarded

    def earlier(self, name: str) -> "Definition | None":
        """The definition that this one replaces."""
        indices = [i for i in self.module.binders(name) if i < self.index and self.module.names[i].function]
        return Definition(self.module, indices[-1]) if indices else None


# An edited copy of a submission differs from it in one source or two.
_module_of = lru_cache(maxsize=128)(Module)


class Outline:
    """The student's Python sources. The instructor's `supplied` modules count as libraries."""

    def __init__(self, sources: Iterable[Source], supplied: Container[str] = ()) -> None:
        self.modules = {s.name: _module_of(s) for s in sources if s.language == "python" and s.name not in supplied}

    def find(self, name: str, file: str | None = None, arity: int | None = None) -> Definition | None:
        """The definition to grade: real work before starter code, the expected file first, the last one in a file."""

        def rank(found: Definition) -> tuple[bool, ...]:
            module, names = found.module, found.module.names[found.index]
            in_place = module.name == file
            return (
                found.is_written,
                in_place and not module.source.notebook,
                found.inside is None,
                module.defines_callable(found.index) or (module.statements[found.index].node is None and in_place),
                names.function is None or arity is None or accepts(names.function, arity),
                in_place,
                not module.source.notebook,
            )

        return max(self._candidates(name, file), key=rank, default=None)

    def find_in(self, layout: Layout, name: str) -> Definition | None:
        spec = layout.functions.get(name)
        if spec and spec.is_variable:
            modules = sorted(self.modules.values(), key=lambda module: module.name != spec.file)
            found = (Definition(m, i) for m in modules for i in reversed(m.binders(name)) if not m.names[i].is_import)
            return next(found, None)
        return self.find(name, spec.file, spec.arity) if spec else self.find(name)

    def _candidates(self, name: str, file: str | None) -> Iterator[Definition]:
        for module in self.modules.values():
            for index in reversed(module.binders(name)):
                names, node = module.names[index], module.statements[index].node
                if names.is_import:
                    # Renamed on import is a definition; a plain import only points to one.
                    if isinstance(node, ast.ImportFrom) and name not in names.attributes:
                        yield Definition(module, index)
                elif module.defines_callable(index) or node is None or module.name == file or may_make_function(node):
                    yield Definition(module, index)
            for outer, index in module.functions():
                node = module.statements[index].node
                if isinstance(node, ast.FunctionDef) and any(_defines(inner, name) for inner in node.body):
                    yield Definition(module, index, inside=outer)

    def aliases(self, graded: Container[str]) -> dict[str, list[str]]:
        """For each function that a graded one only passes its arguments to, or is another name for, the graded ones."""
        found: dict[str, list[str]] = {}
        for module in self.modules.values():
            for statement in module.statements:
                for name, original in _renamings(statement.node):
                    if name in graded and original not in graded:
                        found.setdefault(original, []).append(name)
        return found

    def from_libraries(self, node: ast.AST | None) -> set[str]:
        """The names that an import takes from libraries, as against the student's own files."""
        match node:
            case ast.Import(names=aliases):
                return {a.asname or a.name.partition(".")[0] for a in aliases if not self._is_own(a.name)}
            case ast.ImportFrom(module=module, names=aliases) if not self._is_own(module or ""):
                return {a.asname or a.name for a in aliases if not self._is_own(f"{module}.{a.name}")}
        return set()

    def _is_own(self, dotted: str) -> bool:
        """Intake flattens folders, so `src.basis` is the student's `basis`."""
        last = dotted.rpartition(".")[2]
        is_handed_in = any(last in (module.name, *module.source.aliases) for module in self.modules.values())
        return is_handed_in and dotted.partition(".")[0] not in RESERVED

    def library_names(self, found: Definition) -> set[str]:
        """The names that a function may use, directly or not, and that the student did not define."""
        reached = self.reach(found.module, [found.index])
        names = {name for home, name in reached if not home}.difference(*(m.defined for m in self.modules.values()))
        code = [(self.modules[home], i) for home, name in reached if home for i in self.modules[home].binders(name)]
        # `np.linalg.solve` is the library's even where the student has a `solve` too.
        for module, index in [(found.module, found.index), *code]:
            libraries = {name for node in module.imports for name in self.from_libraries(node)}
            attributes = (node for node in module.nodes([index]) if isinstance(node, ast.Attribute))
            names |= {node.attr for node in attributes if root_name(node) & libraries}
        return names

    def reach(self, module: Module, indices: Iterable[int], *, through_data: bool = False) -> set[tuple[str, str]]:
        """Every name that these statements may use, directly or not, as (the module that defines it or "", name).

        With `through_data` that includes what went into the variables that they read, which errs on the large side.
        """
        reached: set[tuple[str, str]] = set()
        pending = [(module, index) for index in indices]
        while pending:
            here, index = pending.pop()
            names = here.names[index]
            for name in names.uses | names.attributes:
                own = [] if name in names.attributes else here.binders(name)
                local = any(not here.names[i].is_import for i in own)
                homes = [here] if local else [other for other in self.modules.values() if _has_function(other, name)]
                if through_data and not homes and name in names.attributes and names.is_import:
                    homes = [other for other in self.modules.values() if other is not here and other.binders(name)]
                if not homes:
                    reached.add(("", name))
                for home in [*homes, here] if own else homes:
                    if (home.name, name) not in reached:
                        reached.add((home.name, name))
                        pending += [(home, i) for i in home.binders(name) if through_data or home.is_code(i)]
        return reached


def _renamings(node: ast.stmt | None) -> Iterator[tuple[str, str]]:
    """Pairs of a new name and the name of the function behind it."""
    match node:
        case ast.ImportFrom(names=aliases):
            yield from ((alias.asname, alias.name) for alias in aliases if alias.asname)
        case ast.Assign(targets=[ast.Name(id=name)], value=ast.Call(args=[original, *_]) | original):
            if isinstance(original, ast.Name | ast.Attribute):
                yield name, getattr(original, "id", None) or getattr(original, "attr", "")
        case ast.FunctionDef(name=name, args=parameters, body=[*before, ast.Return(value=ast.Call() as call)]):
            given = [getattr(argument, "id", None) for argument in call.args]
            only_passes = given == [parameter.arg for parameter in parameters.args]
            if only_passes and isinstance(call.func, ast.Name) and all(isinstance(n, ast.Expr) for n in before):
                yield name, call.func.id


def _has_function(module: Module, name: str) -> bool:
    return any(module.is_code(index) and not module.names[index].is_import for index in module.binders(name))


def _defines(node: ast.stmt, name: str) -> bool:
    match node:
        case ast.FunctionDef(name=defined) | ast.Assign(targets=[ast.Name(id=defined)], value=ast.Lambda()):
            return defined == name
    return False

"""Loading student code: it goes on after errors where that is fair, and swaps in the reference where asked."""

import ast
import builtins
import sys
from collections.abc import Callable, Iterable
from types import FunctionType, ModuleType
from typing import Any

from autograder.analysis.names import bound_by
from autograder.analysis.outline import RESERVED
from autograder.analysis.statements import Statement
from autograder.intake.submission import Source
from autograder.runner.worker.habits import Habits
from autograder.runner.worker.loader import Loader
from autograder.runner.worker.problems import Describer, Replayed
from autograder.runner.worker.stand_ins import stand_in
from autograder.runner.worker.tracing import CallLog
from autograder.wire.protocol import Problem, Running, Setup, StandIn

OF_THE_REFERENCE = "__of_the_reference__"  # a name in each of its modules


class ReferenceLoader(Loader):
    """What a stand-in calls of the assignment's functions is recorded. What it calls of libraries is not."""

    def __init__(self, sources: Iterable[Source], calls: CallLog | None = None) -> None:
        super().__init__(sources, vars(builtins) | (calls.builtins() if calls else {}))
        self._calls = calls

    def new_module(self, name: str, as_name: str) -> ModuleType:
        module = super().new_module(name, f"{as_name}_of_the_reference")
        vars(module)[OF_THE_REFERENCE] = True
        sys.modules[module.__name__] = module  # dataclasses look modules up there
        return module

    def prepared(self, module: ModuleType, node: ast.stmt, label: str) -> ast.stmt:
        return self._calls.recorded(node, label, calls=False) if self._calls else node

    def function(self, stand_in: StandIn) -> Any:
        try:
            return getattr(self.load(stand_in.file), stand_in.name)
        except Exception:  # it is no fault of the student's
            raise Replayed(Problem("unavailable", detail="the reference could not be loaded")) from None


class StudentLoader(Loader):
    def __init__(self, setup: Setup, habits: Habits, describer: Describer, tell: Callable[[Running], None]) -> None:
        present = {source.name for source in setup.sources}
        absent = sorted({home for replaced in setup.stand_ins for home in replaced.homes} - present)
        self.calls = CallLog(setup)
        sources = [*setup.sources, *(Source(name, f"{name}.py", ()) for name in absent)]
        super().__init__(sources, habits.builtins() | self.calls.builtins())
        self._setup, self._habits, self._describer, self._tell = setup, habits, describer, tell
        self._reference = ReferenceLoader(setup.reference, self.calls)
        self._under_way: list[str] = []
        self._notebooks = {source.name for source in sources if source.notebook}

    def prepared(self, module: ModuleType, node: ast.stmt, label: str) -> ast.stmt:
        return self.calls.recorded(node, label, calls=module.__autograded__ not in self._setup.supplied)

    def after_import(self) -> None:
        self._habits.after_import()

    def new_module(self, name: str, as_name: str) -> ModuleType:
        module = super().new_module(name, as_name)
        self._mention_syntax_errors(module)
        if as_name not in RESERVED:
            sys.modules[as_name] = module  # dataclasses and pickle look modules up there
        for replaced in self._setup.stand_ins:
            if name in replaced.homes:
                self._replace(module, replaced)
                self._scale(module, [replaced.name])
        return module

    def execute(self, module: ModuleType, indices: Iterable[int], strict: bool | None = None) -> None:
        """Unless `strict`, a statement that fails costs only the code that needs it."""
        strict = module.__autograded__ in self._setup.strict if strict is None else strict
        for index in indices:
            problem = self.attempt(module, index, strict)
            if problem and strict and not self._can_wait(module, index, problem):
                raise Replayed(problem)

    def _can_wait(self, module: ModuleType, index: int, problem: Problem) -> bool:
        """An absent package, or a function that does not parse, matters only if it is used."""
        statements = self.statements(module.__autograded__)
        statement = statements[index]
        if statement.node:
            return problem.kind == "unavailable" and bound_by(statement).is_import
        # What stands below the last definition of an imported file is taken for its tests.
        is_test = module.__name__ != "__main__" and not any(_defines(later) for later in statements[index:])
        return is_test or statement.broken_name is not None

    def _mention_syntax_errors(self, module: ModuleType) -> None:
        """Those that may cost nothing here would otherwise go untold."""
        if module.__autograded__ in self._notebooks:
            return
        for index, statement in enumerate(self.statements(module.__autograded__)):
            problem = statement.problem
            is_graded = statement.broken_name in self._setup.functions
            if problem and problem.kind == "syntax" and not is_graded and self._can_wait(module, index, problem):
                self._habits.notice(
                    f"{problem.frames[0].place} has a syntax error, so Python 3 cannot import or run that file. Only "
                    f"code that needs the broken part loses points here. Python says: {problem.detail}"
                )
                return

    def attempt(self, module: ModuleType, index: int, strict: bool) -> Problem | None:
        """Run one statement. If it hangs or crashes and is not `strict`, the judge starts again without it."""
        statement = self.statements(module.__autograded__)[index]
        names, key = bound_by(statement), f"{module.__autograded__}:{index}"
        if key in self._setup.skip and not strict:
            return None
        skippable = not strict and names.function is None
        if skippable:
            self._under_way.append(key)
            self._tell(Running(self._under_way))
        problem = None
        try:
            self.execute_statement(module, statement)
        except SystemExit:
            if strict and module.__name__ == "__main__":
                raise
        except BaseException as error:
            problem = self._describer.describe(error)
            self._describer.failed_names |= dict.fromkeys(names.binds - vars(module).keys(), problem)
        finally:
            if skippable:
                self._under_way.pop()
                self._tell(Running(self._under_way))
        if not names.is_import:
            self._adjust_graded(module, statement, names.binds, has_failed=problem is not None)
        return problem

    def _adjust_graded(self, module: ModuleType, statement: Statement, bound: set[str], has_failed: bool) -> None:
        """Give the graded functions that a statement has bound their proper names, stand-ins and scaling."""
        names = vars(module)
        meant = {
            graded: name
            for graded, (home, name) in self._setup.misnamed.items()
            if home == module.__autograded__ and name in bound and callable(names.get(name))
        }
        names.update({graded: names[name] for graded, name in meant.items()})
        bound = bound | meant.keys()
        for replaced in self._setup.stand_ins:
            if replaced.name in bound and (has_failed or callable(names.get(replaced.name))):
                self._replace(module, replaced, _returned_values(statement.node))
        self._scale(module, bound)
        names.update({name: names[graded] for graded, name in meant.items()})

    def _scale(self, module: ModuleType, names: Iterable[str]) -> None:
        for name in self._setup.scaled.keys() & names:
            function = vars(module).get(name)
            if callable(function) and not isinstance(function, type):
                vars(module)[name] = self.calls.scaling(function, name)

    def _replace(self, module: ModuleType, replaced: StandIn, returns: int = 1) -> None:
        correct = self._reference.function(replaced)
        own = vars(module).get(replaced.name)
        own = self.calls.unrecorded(own) if isinstance(own, FunctionType) else own
        vars(module)[replaced.name] = stand_in(correct, own, replaced.imitate, returns)


def _defines(statement: Statement) -> bool:
    return isinstance(statement.node, ast.FunctionDef | ast.ClassDef) or statement.broken_name is not None


def _returned_values(node: ast.stmt | None) -> int:
    match node:
        case ast.FunctionDef(body=[*_, ast.Return(value=ast.Tuple(elts=values))]):
            return len(values)
    return 1

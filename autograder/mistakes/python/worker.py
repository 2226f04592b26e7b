"""Runs in a confined child, and tries one edit after another on the student's code.

The statements of a plan are run once, and what each one binds and shows is kept. With an edit, only those that read
something changed are run again.
"""

import __future__

import ast
import contextlib
import functools
import hashlib
import io
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from types import CodeType, FunctionType, ModuleType
from typing import Any, BinaryIO

import msgspec
from msgspec.structs import replace

from autograder.analysis.module import Module
from autograder.analysis.outline import RESERVED
from autograder.analysis.statements import file_label
from autograder.intake.submission import Source
from autograder.mistakes.python.memo import Memo, copied, names_in_code
from autograder.mistakes.python.messages import Plan, Result, Screening, ScreenSetup, Seen
from autograder.mistakes.python.sketches import Sketch, Stroke, panels_of, replace_pyplot
from autograder.mistakes.python.steps import Steps, TooLong, weight
from autograder.mistakes.python.text import Text
from autograder.mistakes.search.edits import Change, Line
from autograder.runner.worker.calls import connect, make_call
from autograder.runner.worker.console import display
from autograder.runner.worker.habits import Habits
from autograder.runner.worker.loader import Loader, nested_statements
from autograder.runner.worker.problems import Describer, Replayed
from autograder.runner.worker.recorder import recorder
from autograder.runner.worker.server import prepare
from autograder.runner.worker.stand_ins import stand_in
from autograder.runner.worker.student_loader import ReferenceLoader
from autograder.wire.calls import Call
from autograder.wire.protocol import DECIMAL, Message, Observation, Outcome, Problem, Running, Setup
from autograder.wire.values import encode_variables

MAX_TEXT = 100_000
CHARACTERS_PER_STEP = 3  # of code that is compiled
NOTHING = compile("", "", "exec")

Patches = dict[tuple[str, int], CodeType]  # edited top-level statements, by module and index
Shown = list[str | Stroke]


def serve(setup: ScreenSetup, reader: BinaryIO, tell: Callable[[Message], None]) -> None:
    screener = Screener(setup)

    def answer(line: bytes) -> Outcome:
        request, results = msgspec.json.decode(line, type=Screening), []
        for position, changes in enumerate(request.edits):
            tell(Running([str(position)]))  # so that the judge knows which edit ended the child, if one does
            results.append(screener.try_edit(request, changes))
        return Outcome(value=results)

    connect(reader, tell, answer)
    tell(Outcome())
    for line in reader:
        tell(answer(line))


@dataclass
class Effect:
    """What one top-level statement did."""

    bound: dict[str, Any] = field(default_factory=dict)
    shown: Shown = field(default_factory=list)
    problem: Problem | None = None


@dataclass
class Baseline:
    """A plan, run without any edit."""

    module: ModuleType
    blank: dict[str, Any]  # its names before the first statement
    imported: dict[str, ModuleType] = field(default_factory=dict)
    effects: dict[int, Effect] = field(default_factory=dict)
    scopes: dict[Line, dict[str, Seen]] = field(default_factory=dict)


class _Printed(io.TextIOBase):
    def __init__(self, shown: Shown) -> None:
        self._shown = shown

    def write(self, text: str) -> int:
        self._shown.append(text[:MAX_TEXT])
        return len(text)


class Screener(Loader):
    def __init__(self, screen: ScreenSetup) -> None:
        setup: Setup = screen.setup
        prepare(setup)
        time.sleep = lambda seconds: None  # it changes no result, and would cost no steps
        self._habits = Habits()
        present = {source.name for source in setup.sources}
        absent = sorted({home for function in setup.stand_ins for home in function.homes} - present)
        sources = [*setup.sources, *(Source(name, f"{name}.py", ()) for name in absent)]
        super().__init__(sources, self._habits.builtins())
        self._habits.after_import()
        self._slowly, self._stand_ins, self._reference = (
            screen.slowly,
            setup.stand_ins,
            ReferenceLoader(setup.reference),
        )
        self._describer = Describer(setup.sources, setup.expected_files)
        self._steps = Steps({file_label(s, cell): (s.name, i) for s in sources for i, cell in enumerate(s.cells)})
        self._shown: Shown = []
        self._memo = Memo(self._steps, self._shown)
        self._baselines: dict[Plan, Baseline] = {}
        self._numbers: dict[bytes, int] = {}  # of the distinct results so far
        self._patches: Patches = {}
        self._kept: dict[str, tuple[int, ...]] = {}
        self._compiled = 0
        self._module = functools.cache(lambda name: Module(self._sources[name]))
        self._text = functools.cache(lambda name, cell: Text(self._sources[name].cells[cell].text))
        self._code, self._reads = functools.cache(self._unedited_code), functools.cache(self._names_read)
        self._changes = functools.cache(self._names_changed)
        self._patched = functools.lru_cache(maxsize=8)(self._patches_for)
        self._cells = functools.cache(lambda name: {id(c): i for i, c in enumerate(self._sources[name].cells)})
        if not screen.slowly:
            replace_pyplot(self._shown.append)

    def try_edit(self, request: Screening, changes: tuple[Change, ...]) -> Result:
        steps, plan, outcome = self._steps, request.plan, Outcome()
        sys.stdout = sys.stderr = _Printed(self._shown)
        self._kept, self._compiled, started = dict(plan.imported), 0, steps.count()
        steps.limit = started + request.limit
        if request.trace or plan not in self._baselines:
            self._memo.clear()  # or the lines of a remembered call would not be seen to run
            steps.start_noting()
        try:
            baseline = self._baselines.get(plan) or self._first_run(plan)
            steps.noting = request.trace
            self._patches = self._patched(changes)
            effects = self._run(plan, baseline)
            shown = self._finish(plan, baseline.module, effects, request.call, outcome)
            # An edit that breaks a statement may seem to help, because a notebook goes on without that statement.
            sound = {index for index, effect in baseline.effects.items() if not effect.problem}
            shown |= {i: Effect(problem=e.problem) for i, e in effects.items() if e.problem and i in sound - {*shown}}
        except SyntaxError as error:
            shown = {-1: Effect(problem=Problem("syntax", detail=error.msg))}
        result = Result(steps.count() - started + self._compiled // CHARACTERS_PER_STEP)
        observed = replace(_observation(shown.values()), value=outcome.value, changed=outcome.changed)
        if self._slowly:
            observed = replace(observed, panels=[panel for _, panel in recorder.collect()])
        if request.call and not request.call.watched:
            observed = replace(observed, panels=[])
        if request.trace:
            result.scopes, result.bulk = list((self._baselines[plan].scopes | steps.scopes).items()), steps.bulk
            result.outputs = [(index, _observation([effect])) for index, effect in shown.items() if index >= 0]
        content = msgspec.json.encode(observed)
        if (digest := hashlib.blake2b(content).digest()) in self._numbers:
            result.same_as = self._numbers[digest]
        else:
            result.observed, self._numbers[digest] = observed, len(self._numbers)
        return result

    def _first_run(self, plan: Plan) -> Baseline:
        module = self.new_module(plan.module, "__main__" if plan.as_main else f"{plan.module}_definitions")
        baseline = self._baselines[plan] = Baseline(module, dict(vars(module)))
        self._modules, self._patches = baseline.imported, {}
        for index in plan.statements:
            before, effect = dict(vars(module)), self._attempt(module, index)
            changed = self._changes(plan.module, index)
            effect.bound = {
                n: copied(v) for n, v in vars(module).items() if before.get(n, self) is not v or n in changed
            }
            self._steps.bulk += sum(map(weight, effect.bound.values()))
            baseline.effects[index] = effect
            if effect.problem and (plan.stops or effect.problem.kind == "timeout"):
                break
        baseline.scopes = dict(self._steps.scopes)
        if self._slowly:
            recorder.collect()
        return baseline

    def _run(self, plan: Plan, baseline: Baseline) -> dict[int, Effect]:
        module, names, effects = baseline.module, vars(baseline.module), {}
        afresh = self._slowly or any(name != plan.module for name, _ in self._patches)
        self._modules = {} if afresh else baseline.imported
        names.clear()
        names.update(baseline.blank)
        changed: set[str] = set()
        for index in plan.statements:
            known, patch = baseline.effects.get(index), self._patches.get((plan.module, index))
            if known and not afresh and not patch and changed.isdisjoint(self._reads(plan.module, index)):
                effects[index] = known
                names.update({name: copied(value) for name, value in known.bound.items()})
                changed -= known.bound.keys()
            else:
                before, effects[index] = dict(names), self._attempt(module, index)
                touched = {name for name, value in names.items() if before.get(name, self) is not value}
                touched |= {*(known.bound if known else ()), *(names_in_code(patch) if patch else ())}
                changed |= {name for name in touched if not isinstance(names.get(name), ModuleType | Sketch)}
            problem = effects[index].problem
            if problem and (plan.stops or problem.kind == "timeout"):
                break
        return effects

    def _finish(
        self, plan: Plan, module: ModuleType, effects: dict[int, Effect], call: Call | None, outcome: Outcome
    ) -> dict[int, Effect]:
        """The effects that count, and under -1 that of the calls which follow the statements."""
        shown = {index: effects[index] for index in plan.shown if index in effects}
        stopped = [effect.problem for effect in effects.values() if effect.problem and effect.problem.kind == "timeout"]
        last = Effect(problem=next(iter(stopped), None))
        if not last.problem and not (plan.stops and any(effect.problem for effect in effects.values())):
            is_silent = not any(isinstance(s, Stroke) or DECIMAL.search(s) for e in shown.values() for s in e.shown)
            last = self._effect_of(lambda: self._call(plan, module, call, outcome, is_silent))
        return shown | {-1: last}

    def _call(self, plan: Plan, module: ModuleType, call: Call | None, outcome: Outcome, is_silent: bool) -> None:
        names = vars(module)
        for name in [*plan.then_call, *(plan.if_silent_call if is_silent and not plan.then_call else ())]:
            names[name]()
        if call is None:
            outcome.value = encode_variables(names) if plan.for_variables else None
            return
        for index in self._module(plan.module).binders(plan.inside) if plan.inside else ():
            for statement in nested_statements(self.statements(plan.module)[index]):
                with contextlib.suppress(Exception):
                    self.execute_statement(module, statement)
        function = names[plan.function]
        make_call(getattr(function, "remembers", function), call, outcome)

    def _attempt(self, module: ModuleType, index: int) -> Effect:
        return self._effect_of(lambda: self._execute_one(module, index))

    def _effect_of(self, action: Callable[[], None]) -> Effect:
        effect = Effect()
        self._shown.clear()
        try:
            with self._steps.counting(), contextlib.suppress(SystemExit):
                action()
        except TooLong as error:
            effect.problem = Problem("timeout", frames=self._describer.describe(error).frames)
        except BaseException as error:
            effect.problem = self._describer.describe(error)
        effect.shown = self._shown[:]
        return effect

    def new_module(self, name: str, as_name: str) -> ModuleType:
        module = super().new_module(name, as_name)
        if as_name not in RESERVED:
            sys.modules[as_name] = module  # dataclasses look modules up there
        self._put_stand_ins(module, [function.name for function in self._stand_ins if name in function.homes])
        return module

    def statements(self, name: str) -> list[Any]:
        return self._module(name).statements

    def execute(self, module: ModuleType, indices: Iterable[int]) -> None:
        """An import, of only what the plan needs. What it shows is left out, as it may be another exercise's."""
        kept, shown = self._kept.get(module.__autograded__), len(self._shown)
        for index in indices:
            if kept is None or index in kept:
                with contextlib.suppress(Exception, SystemExit):
                    self._execute_one(module, index)
        del self._shown[shown:]

    def _execute_one(self, module: ModuleType, index: int) -> None:
        name, names = module.__autograded__, vars(module)
        statement, about = self._module(name).statements[index], self._module(name).names[index]
        code = self._patches.get((name, index)) or self._code(name, index)
        value = eval(code, names)
        if statement.shown and not statement.cell.text.rstrip().endswith(";"):
            display(value)
        if not about.is_import:
            self._put_stand_ins(module, about.binds)
        for bound in about.binds if isinstance(statement.node, ast.FunctionDef) and not self._slowly else ():
            if type(function := names.get(bound)) is FunctionType and function.__globals__ is names:
                names[bound] = self._memo.remembering(function)

    def _put_stand_ins(self, module: ModuleType, names: Iterable[str]) -> None:
        for function in self._stand_ins:
            if function.name in names:
                correct = self._reference.function(function)
                vars(module)[function.name] = stand_in(correct, vars(module).get(function.name), function.imitate)

    def _import(self, name: str, *rest: Any, **options: Any) -> Any:
        # How long a library takes to load says nothing about the student's code.
        with self._steps.counting(name in self._sources):
            return super()._import(name, *rest, **options)

    def after_import(self) -> None:
        self._habits.after_import()

    def _names_read(self, name: str, index: int) -> frozenset[str]:
        """By the statement, and by any function or class of its module that it may call."""
        module, read = self._module(name), set[str]()
        pending = [index]
        while pending:
            new = module.names[pending.pop()].uses - read
            read |= new
            pending += [binder for used in new for binder in module.binders(used) if module.is_code(binder)]
        return frozenset(read)

    def _names_changed(self, name: str, index: int) -> frozenset[str]:
        module = self._module(name)
        reached = () if module.names[index].is_definition else module.functions_reached([index])
        return frozenset(changed for other in reached for changed in module.names[other].changes)

    def _unedited_code(self, name: str, index: int) -> CodeType:
        statement = self.statements(name)[index]
        if statement.node is None:
            raise Replayed(statement.problem or Problem("syntax"))
        with self._steps.counting(False):
            return self._compile(name, index, index, [])

    def _patches_for(self, changes: tuple[Change, ...]) -> Patches:
        groups: dict[tuple[str, int, int], list[Change]] = {}
        for change in changes:
            touched = [
                index
                for index, statement in enumerate(self.statements(change.source))
                if statement.node and self._cells(change.source)[id(statement.cell)] == change.cell
                and statement.line <= self._text(*change[:2]).line_at(change.end)
                and (statement.node.end_lineno or 0) >= self._text(*change[:2]).line_at(change.start)
            ]  # fmt: skip
            if not touched:
                raise SyntaxError("the edit is in no statement")
            groups.setdefault((change.source, touched[0], touched[-1]), []).append(change)
        patches: Patches = {}
        for (name, first, last), group in groups.items():
            patches |= {(name, index): NOTHING for index in range(first + 1, last + 1)}
            patches[name, first] = self._compile(name, first, last, group)
        return patches

    def _compile(self, name: str, first: int, last: int, changes: Sequence[Change]) -> CodeType:
        """Some neighbouring statements, on the lines that they have in their cell."""
        statements, source = self.statements(name), self._sources[name]
        text = self._text(name, self._cells(name)[id(statements[first].cell)])
        start, end = text.span(statements[first].node)[0], text.span(statements[last].node)[1]
        start, end = min([start, *(c.start for c in changes)]), max([end, *(c.end for c in changes)])
        code = text.text[start:end]
        for change in sorted(changes, reverse=True):
            code = code[: change.start - start] + change.text + code[change.end - start :]
        number, label = text.line_at(start), file_label(source, statements[first].cell)
        self._compiled += len(code) + 100
        if statements[first].shown and first == last:
            with contextlib.suppress(SyntaxError):
                return compile("\n" * (number - 1) + code, label, "eval", 0, True)
        if text.indentation(number) and number > 1:  # it stands under a main guard
            indentation = text.indentation(number) if start > text.offset(number) else ""
            code, number = f"if True:\n{indentation}{code}", number - 1
        return compile("\n" * (number - 1) + code + "\n", label, "exec", __future__.annotations.compiler_flag, True)


def _observation(effects: Iterable[Effect]) -> Observation:
    effects = list(effects)
    shown = [item for effect in effects for item in effect.shown]
    return Observation(
        text="".join(item for item in shown if isinstance(item, str))[-MAX_TEXT:].encode(errors="replace").decode(),
        panels=panels_of([item for item in shown if isinstance(item, Stroke)]),
        problem=next((effect.problem for effect in effects if effect.problem), None),
    )

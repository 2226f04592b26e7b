"""The judge's side of screening edits of Python."""

import ast
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache, partial
from typing import NamedTuple

import msgspec

from autograder.analysis.module import Module
from autograder.analysis.outline import Outline
from autograder.intake.submission import RUN_MAGIC, Submission
from autograder.mistakes.python.expressions import expression_edits
from autograder.mistakes.python.messages import Plan, Result, Screening, ScreenSetup, Seen
from autograder.mistakes.python.omissions import omitted_steps
from autograder.mistakes.python.sites import Site, sites_in
from autograder.mistakes.python.stale import stale_globals
from autograder.mistakes.python.statements import statement_edits
from autograder.mistakes.python.syntax import syntax_edits
from autograder.mistakes.python.unknowns import unknowns_of
from autograder.mistakes.search.edits import NO_EDIT, Edit, Line
from autograder.mistakes.search.screen import Budget, Clues, Probe, Screen, Suspects, Trace, Unknown, Variables
from autograder.mistakes.search.target import is_output, key_of, name_of
from autograder.runner.connection import Connection, Ended
from autograder.runner.program import Observation, has_results
from autograder.runner.python_program import PythonProgram
from autograder.sandbox import Child
from autograder.wire.calls import Call
from autograder.wire.layout import ExerciseSpec
from autograder.wire.protocol import Problem

STEPS_TO_START = 60_000
STEPS_TO_SEND = 90  # for each edit
STEPS_TO_TRACE = {False: 300_000, True: 2_500_000}  # for a value, and for output
STEPS_IF_IT_HANGS = {False: 25_000, True: 250_000}
STEPS_FOR_AN_ACCIDENT = 1_500_000
STEPS_THAT_ARE_SLOW = {False: 2000, True: 20_000}
SPARE_STEPS = {False: 15_000, True: 100_000}
SECONDS_FOR_AN_EDIT = 2  # beyond its steps: it may make one call of NumPy take very long
SECONDS_TO_LOAD = 5  # the student's libraries
SLOWEST_STEP = 1e-5  # seconds; about six times what one takes
BYTES_PER_STEP = 25  # of a result that is sent
MAX_ACCIDENTS = 3

Statements = set[tuple[Module, int]]


class Answer(NamedTuple):
    result: Result
    observed: Observation


class PythonScreen(Screen):
    program: PythonProgram

    def __init__(self, program: PythonProgram, spec: ExerciseSpec, budget: Budget) -> None:
        super().__init__(program, spec, budget)
        self._connection: Connection | None = None
        self._running = program  # or a copy with some of the reference's functions
        self._offer: Callable[[], PythonProgram] | None = None  # makes that copy
        self._child: Child | None = None
        self._charged = 0  # to the present child
        self._slowly, self._accidents = False, 0
        self._distinct: list[Observation] = []  # the present child's results, by their numbers
        self._plans: dict[tuple[str, type, bool], Plan | None] = {}
        self._traces: dict[bytes, Trace] = {}
        self._scopes: dict[bytes, dict[Line, dict[str, Seen]]] = {}
        self._density: dict[bytes, float] = {}  # what a counted step is worth, by probe
        self._sites: list[Site] = []  # of the latest suspects
        self._plan_of_sites: Plan | None = None

    def close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None

    def may_replace(self, functions: Collection[str], reference: Submission) -> None:
        self._offer = partial(self.program.with_stand_ins, {*functions, *self.program.stood_in}, reference)

    def go_slowly(self) -> bool:
        was_quick = not self._slowly
        self._slowly, self._offer = self._running is self.program, None
        self._switch_to(self.program)
        return was_quick

    def _switch_to(self, program: PythonProgram) -> None:
        self._running, self._traces, self._scopes = program, {}, {}
        self.close()

    def trace(self, probe: Probe, *, hangs: bool = False) -> Trace:
        self._offer = None if hangs else self._offer
        self._take_up_offer(probe)
        return self._trace(probe, hangs)

    def _take_up_offer(self, probe: Probe) -> None:
        """It is settled on the first probe, so that all results come from the same code."""
        offer, self._offer = self._offer, None
        if offer and (steps := self._trace(probe, False).steps) > STEPS_THAT_ARE_SLOW[is_output(probe)]:
            self._switch_to(offer())
            if 1.5 * self._trace(probe, False).steps > steps:
                self._switch_to(self.program)

    def _trace(self, probe: Probe, hangs: bool) -> Trace:
        if (key := key_of(probe)) not in self._traces:
            limit = (STEPS_IF_IT_HANGS if hangs else STEPS_TO_TRACE)[is_output(probe)]
            [(result, observed)] = self._ask([NO_EDIT], probe, limit, trace=True)
            self._scopes[key] = dict(result.scopes)
            self._density[key] = min(1 + max(result.bulk, 0) / max(result.steps, 1), 1000)
            trace = self._traces[key] = Trace(observed, result.steps, set(self._scopes[key]))
            if (plan := self._plan(probe)) and isinstance(probe, str):
                module = self.program.outline.modules[plan.module]
                trace.outputs = [
                    (shown, _lines(self._needed({(module, index)})))
                    for index, shown in result.outputs
                    if index in module.indices and (has_results(shown) or shown.problem)
                ]
        return self._traces[key]

    def run(self, edits: Sequence[Edit], probe: Probe) -> list[Observation]:
        self._take_up_offer(probe)
        trace, limit = self._traces.get(key_of(probe)), STEPS_TO_TRACE[is_output(probe)]
        if trace:
            hung = trace.observed.problem and trace.observed.problem.kind == "timeout"
            spare = SPARE_STEPS[is_output(probe)] * (4 if trace.observed.problem else 1)
            limit = trace.steps if hung else 4 * trace.steps + spare
        return [answer.observed for answer in self._ask(edits, probe, limit)]

    def _ask(self, edits: Sequence[Edit], probe: Probe, limit: int, trace: bool = False) -> list[Answer]:
        plan = self._plan(probe)
        if plan is None or not edits:
            return [Answer(Result(0), Observation(problem=Problem("missing", name_of(probe))))] * len(edits)
        call = probe if isinstance(probe, Call) else None
        request = Screening(plan, call, [edit.changes for edit in edits], limit, trace)
        seconds = SECONDS_FOR_AN_EDIT + limit * 2 * SLOWEST_STEP + (self.spec.script_seconds if trace else 0)
        try:
            answered = self._connect().ask(request, seconds, lambda _: seconds).value
            results = msgspec.convert(answered, list[Result], str_keys=True)
            if len(results) != len(edits):
                raise msgspec.ValidationError("it answers for other edits")
        except (Ended, msgspec.ValidationError) as error:
            self.close()
            self.budget.spent += STEPS_FOR_AN_ACCIDENT
            self._accidents += 1
            ended = error if isinstance(error, Ended) else Ended(Problem("crashed"), [])
            answers = [Answer(Result(0), Observation(problem=ended.problem))] * len(edits)
            others = [position for position in range(len(edits)) if [str(position)] != ended.under_way]
            if len(others) < len(edits) and self._accidents < MAX_ACCIDENTS:
                for position, answer in zip(others, self._ask([edits[i] for i in others], probe, limit), strict=True):
                    answers[position] = answer
            return answers
        steps = sum(max(result.steps, 0) for result in results) * self._density.get(key_of(probe), 1)
        size = len(msgspec.json.encode([result.observed for result in results]))
        self._charge(int(steps) + STEPS_TO_SEND * len(edits) + size // BYTES_PER_STEP)
        return [self._answer(result, plan) for result in results]

    def _charge(self, steps: int) -> None:
        """A child counts its own steps. If it takes far longer than they explain, the sandbox's clock counts."""
        assert self._child
        by_clock = int((self._child.seconds_used - SECONDS_TO_LOAD) / SLOWEST_STEP) - self._charged
        self._charged += max(steps, by_clock)
        self.budget.spent += max(steps, by_clock)

    def _answer(self, result: Result, plan: Plan) -> Answer:
        if result.same_as in range(len(self._distinct)):
            return Answer(result, self._distinct[result.same_as or 0])
        observed = result.observed or Observation(problem=Problem("crashed"))
        if plan.for_variables or (
            plan.as_main and not plan.stops and has_results(observed)
        ):  # a notebook goes on after an error
            observed = msgspec.structs.replace(observed, problem=None, suspect=observed.problem)
        self._distinct.append(observed)
        return Answer(result, observed)

    def _connect(self) -> Connection:
        if self._connection is None:
            program, self._distinct = self._running, []
            self.budget.spent += STEPS_TO_START
            self._child, self._charged = program.launcher.start(program.layout.memory_mb), 0
            self._connection = Connection(self._child, ScreenSetup(program.setup(self.spec), self._slowly))
        return self._connection

    def _plan(self, probe: Probe) -> Plan | None:
        key = name_of(probe), type(probe), is_output(probe)
        if key not in self._plans:
            self._plans[key] = self._plan_for_script(probe) if isinstance(probe, str) else self._plan_for_call(probe)
        return self._plans[key]

    def _plan_for_call(self, call: Call) -> Plan | None:
        found = self.program.chosen(call.name, watched=call.watched)
        if found is None:
            return None
        misnamed, plan = self.program.misnamed.get(call.name), self._plan_for(found.module, found.statements)
        return msgspec.structs.replace(
            plan, function=misnamed.node.name if misnamed else call.name, inside=found.inside
        )

    def _plan_for_script(self, script: str) -> Plan | None:
        scripts, replace = self.program.scripts, msgspec.structs.replace
        for home, own in scripts.homes_of_variables(script)[-1:] if isinstance(script, Variables) else ():
            indices = tuple(range(max(own, default=len(home.statements) - 1) + 1))
            return replace(self._plan_for(home, indices), shown=indices, as_main=True, for_variables=True)
        if module := scripts.own_file(script):
            entry, idle = scripts.uncalled(module)
            plan = replace(self._plan_for(module, module.indices), shown=tuple(module.indices), as_main=True)
            return replace(plan, stops=True, then_call=tuple(entry), if_silent_call=tuple(idle))
        held = max(scripts.statements_of(script), key=lambda held: len(held.own), default=None)
        if held is None:
            return None
        module = held.module
        entries = held.entries if held.shared or not held.entries_called else ()
        shown = sorted(held.own if held.own or entries else held.shared or held.unclaimed)
        roots = [*shown, *(index for entry in entries for index in module.binders(entry)[-1:])]
        plan = self._plan_for(module, {index for root in roots for index in module.needed_by(root)})
        return replace(plan, shown=tuple(shown), as_main=True, then_call=tuple(entries))

    def _plan_for(self, module: Module, indices: Iterable[int]) -> Plan:
        """Functions and constants that nothing needs are defined too, since an edit may use one."""
        own = set(indices)
        needed = self._needed({(module, index) for index in own}, of_own=False)
        kept: dict[Module, set[int]] = {}
        for other in dict.fromkeys([module, *self.program.outline.modules.values()]):
            chosen = own if other is module else {index for home, index in needed if home is other}
            bound = {name for index in chosen for name in other.names[index].binds}
            libraries = [i for i in other.indices if self.program.outline.from_libraries(other.statements[i].node)]
            spare = [i for i in libraries if not _is_slow_import(other, i)] + [i for _, i in other.functions()]
            spare += [
                i
                for i in other.indices
                if _is_constant(other, i) and len(other.binders(min(other.names[i].binds))) == 1
            ]
            kept[other] = chosen | {index for index in spare if not other.names[index].binds & bound}
        imported = tuple((other.name, tuple(sorted(chosen))) for other, chosen in kept.items() if other is not module)
        return Plan(module.name, tuple(sorted(kept[module])), imported)

    def _needed(self, roots: Statements, of_own: bool = True) -> Statements:
        return needed_statements(self.program.outline, roots, of_own)

    def suspects(self, probe: Probe, lines: Collection[Line], clues: Clues) -> Suspects:
        """A function that passed its checks is cleared, and so is a helper that only it calls."""
        plan = self._plan_of_sites = self._plan(probe)
        if plan is None:
            return {}
        outline = self.program.outline
        module = outline.modules[plan.module]
        roots = {
            (module, i) for name in [plan.function, *plan.then_call, plan.inside] for i in module.binders(name or "")
        }
        roots = (roots | {(module, index) for index in plan.shown}) & {(module, index) for index in plan.statements}
        found = (self.program.find(name) for name in clues.sound if name != name_of(probe))
        sound = {(one.module, one.index) for one in found if one and not one.inside}
        running = {(module, index) for index in plan.statements}
        running |= {(outline.modules[name], index) for name, indices in plan.imported for index in indices}
        direct = _mentioned(outline, roots - sound, running, stop=sound)
        shared = _mentioned(outline, sound & direct, running, stop=set())
        # A line that this call did not run counts only if the caller names it, for another call.
        others = {line: scope for found in self._scopes.values() for line, scope in found.items() if line in lines}
        scopes, suspects = others | self._scopes.get(key_of(probe), {}), dict[Line, float]()
        raised = clues.problem.frames if clues.problem and clues.problem.kind == "exception" else ()
        self._sites, stack = [], {(frame.file, frame.line) for frame in raised}
        for home, index in sorted(direct, key=lambda statement: (statement[0].name, statement[1])):
            for site in sites_in(home, index, scopes, outline):
                is_cleared = (home, index) in sound and not (
                    site.plots and clues.plotted or site.prints and clues.printed
                )
                if (site.ran or not lines) and not is_cleared and site.may_matter(clues):
                    self._sites.append(site)
                    is_aside = bool(stack) and stack.isdisjoint((site.label, line.number) for line in site.lines)
                    suspects |= dict.fromkeys(site.lines, 1.0 * ((home, index) in shared) + 0.7 * is_aside)
        return suspects

    def edits(self, suspects: Suspects, clues: Clues) -> Iterable[Edit]:
        for site in self._sites:
            yield from statement_edits(site, clues)
            yield from expression_edits(site, clues)
            yield from omitted_steps(site)
        if plan := self._plan_of_sites:
            yield from stale_globals(self.program.outline.modules[plan.module], plan.shown, clues)

    def unknowns(self, suspects: Suspects, clues: Clues) -> Iterable[Unknown]:
        return (unknown for site in self._sites for unknown in unknowns_of(site))

    def reaches(self, spec: ExerciseSpec, called: Collection[str], lines: Collection[Line], broadly: bool) -> bool:
        program, roots = self.program, Statements()
        for name in {*called, *(function.name for function in spec.functions)}:
            if found := program.chosen(name):
                is_whole = broadly or program.imports_whole(spec, found.module)
                drivers = found.module.drivers() if is_whole else []
                roots |= {(found.module, index) for index in [*found.statements, *drivers]}
        if spec.script and (own := program.scripts.own_file(spec.script)):
            roots |= {(own, index) for index in own.indices}
        elif spec.script:
            for held in program.scripts.statements_of(spec.script):
                entries = [index for name in held.entries for index in held.module.binders(name)]
                roots |= {(held.module, index) for index in [*(held.own | held.shared or held.unclaimed), *entries]}
        needed = self._needed(roots)
        if broadly:
            return any(line.source == module.name for module, _ in needed for line in lines)
        return not _lines(needed).isdisjoint(lines)

    def syntax_edits(self, problem: Problem) -> Iterable[Edit]:
        return syntax_edits(self.program.outline, problem)


def needed_statements(outline: Outline, roots: Statements, of_own: bool = True) -> Statements:
    """The statements that these rest on, in any module. Unless `of_own`, the roots are all that their module needs."""
    needed, followed = Statements(), set[tuple[Module, int, bool]]()
    imported = cache(partial(_imported, outline))
    pending = [(module, index, of_own) for module, index in roots]
    while pending:
        module, root, follows = pending.pop()
        if (module, root, follows) in followed:
            continue
        followed.add((module, root, follows))
        others = imported(module)
        for index in module.needed_by(root) if follows else [root]:
            if (module, index) not in needed:
                needed.add((module, index))
                words = module.names[index].uses | module.names[index].attributes
                pending += [(other, i, True) for other in others for word in words for i in other.binders(word)]
    return needed


def _imported(outline: Outline, module: Module) -> list[Module]:
    """The student's modules whose names this one's imports mention."""
    lines = (line for cell in module.source.cells if cell.kind == "code" for line in cell.text.split("\n"))
    words = {word for line in lines if "import" in line or RUN_MAGIC in line for word in re.findall(r"\w+", line)}
    return [m for m in outline.modules.values() if m is not module and words & {m.name, *m.source.aliases}]


def _mentioned(outline: Outline, roots: Statements, among: Statements, stop: Statements) -> Statements:
    """The roots, and the statements that bind or change what they name, and so on. It goes no further than `stop`."""
    reached, pending = set(roots), list(roots)
    while pending:
        module, index = pending.pop()
        names = module.names[index]
        imported = names.attributes | {
            name for name in names.uses if all(module.names[i].is_import for i in module.binders(name))
        }
        for home, other in among - reached:
            touched = home.names[other].binds | (
                set() if home.names[other].is_definition else home.names[other].changes
            )
            if touched & (names.uses if home is module else imported):
                reached.add((home, other))
                pending += [(home, other)] * ((home, other) not in stop)
    return reached


def _is_constant(module: Module, index: int) -> bool:
    names = module.names[index]
    return isinstance(module.statements[index].node, ast.Assign) and bool(names.binds) and not names.uses


def _is_slow_import(module: Module, index: int) -> bool:
    node = module.statements[index].node
    return node is not None and not re.match(r"(from|import) (numpy|math|matplotlib)\b", ast.unparse(node))


def _lines(statements: Statements) -> set[Line]:
    lines = set()
    for module, index in statements:
        statement = module.statements[index]
        cell = next(position for position, cell in enumerate(module.source.cells) if cell is statement.cell)
        last = statement.node.end_lineno if statement.node else None
        lines |= {Line(module.name, cell, number) for number in range(statement.line, (last or statement.line) + 1)}
    return lines

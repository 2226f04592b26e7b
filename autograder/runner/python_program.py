"""A Python submission, and the session that runs one of its exercises."""

from __future__ import annotations

import contextlib
import copy
import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any

from msgspec.structs import replace

from autograder.analysis.misplaced import code_in_markdown, misnamed_functions
from autograder.analysis.module import Module
from autograder.analysis.outline import Definition, Outline
from autograder.analysis.scripts import ScriptFinder
from autograder.analysis.statements import frame_at
from autograder.analysis.unabridged import Unabridged, unabridged_definitions
from autograder.intake.submission import Submission
from autograder.logs import log
from autograder.runner.connection import Connection, Ended
from autograder.runner.documents import Documents
from autograder.runner.program import SECONDS_AFTER_A_HANG, Program, Session, has_results, merge
from autograder.sandbox import Launcher
from autograder.wire.calls import Call
from autograder.wire.examples import python_example
from autograder.wire.layout import ExerciseSpec, Layout
from autograder.wire.protocol import (
    CallFunction,
    Frame,
    Load,
    Message,
    Observation,
    Outcome,
    Problem,
    Ran,
    RunScript,
    Setup,
    StandIn,
)

MAX_RESTARTS = 20

Found = Definition | Unabridged
Allowance = Callable[[str], float | None]  # the seconds for a top-level statement, given as "module:index"


class PythonProgram(Program):
    """What is known of the sources, and what its sessions have learnt by running them."""

    language = "python"

    def __init__(self, submission: Submission, layout: Layout, launcher: Launcher) -> None:
        super().__init__(submission, layout, launcher)
        self.outline = Outline(submission.sources, layout.supplied)
        self.scripts = ScriptFinder(self.outline, layout)
        self.misnamed = misnamed_functions(self.outline, layout)
        self.skipped: dict[str, Problem] = {}  # statements that ended a child, by "module:index"
        self.hung: set[tuple[str, str]] = set()  # (module, function)
        self.fatal: set[str] = set()  # functions whose call ended a child
        self.documents: dict[str, list[Observation]] = {}  # each is run once, for all its exercises
        self.documents_lock = threading.Lock()
        self.suggested: dict[str, Found] = {}  # what to try for functions whose watched call was in doubt
        self.for_watching: dict[str, Found] = {}  # the suggestions that a second opinion has taken up
        self.unabridged: dict[str, Unabridged] = {}  # functions that a second opinion runs from the top of their source
        self._skipped_in_opinions: dict[str, Problem] = {}  # so that each does not wait for the same hang
        self._stand_ins: list[StandIn] = []
        self._reference = Submission()
        self._scaled: dict[str, float] = {}
        self._flag_code_in_markdown()

    def _flag_code_in_markdown(self) -> None:
        for place, names in code_in_markdown(self.submission.sources):
            graded = sorted(names & self.layout.functions.keys())
            absent = [name for name in graded if not ((found := self.find(name)) and found.is_written)]
            if absent or not names:
                what = f"The definition of {', '.join(absent)}" if absent else "The code"
                self.findings.flags.add(f"{what} in {place} was not run: that is a markdown cell. Make it a code cell.")

    def open(self, spec: ExerciseSpec) -> Session:
        return PythonSession(self, spec)

    def find(self, name: str) -> Definition | None:
        return self.misnamed[name].found if name in self.misnamed else self.outline.find_in(self.layout, name)

    def _graded_among(self, reached: Iterable[tuple[str, str]]) -> set[str]:
        meant = {(other.found.module.name, other.node.name): name for name, other in self.misnamed.items()}
        return {meant.get(used, used[1]) for used in reached} & self.layout.functions.keys()

    def chosen(self, name: str, *, watched: bool = False) -> Found | None:
        """The definition that a call runs. It differs from what `find` gives only in a second opinion."""
        return self.unabridged.get(name) or (self.for_watching.get(name) if watched else None) or self.find(name)

    def setup(self, spec: ExerciseSpec) -> Setup:
        sources = [source for source in self.submission.sources if source.language == "python"]
        version = self.submission.versions.get("python", "")
        return Setup(
            sources=[replace(source, python_version=source.python_version or version) for source in sources],
            data=self.submission.data,
            expected_files=[*self.layout.scripts, *(function.file for function in self.layout.functions.values())],
            strict=[name for name in spec.owned_files if self.scripts.is_for_import(name)],
            functions=list(self.layout.functions),
            skip=list(self.skipped),
            reference=[source for source in self._reference.sources if source.language == "python"],
            stand_ins=self._stand_ins,
            supplied=self.layout.supplied,
            aliases=self.outline.aliases(self.layout.functions) | {c.node.name: [n] for n, c in self.misnamed.items()},
            misnamed={name: (other.found.module.name, other.node.name) for name, other in self.misnamed.items()},
            scaled=self._scaled,
        )

    def imports_whole(self, spec: ExerciseSpec, module: Module) -> bool:
        return module.name in spec.owned_files and self.scripts.is_for_import(module.name)

    def hangs_in(self, frame: Frame) -> bool:
        # Top levels, lambdas and comprehensions have the same names as others that may only be slow.
        return frame.function.isidentifier() and (frame.module, frame.function) in self.hung

    def seconds_for(self, module: Module, indices: Collection[int], seconds: float) -> float:
        if self.hung and self.hung & self.outline.reach(module, indices):
            return min(seconds, SECONDS_AFTER_A_HANG)
        return seconds

    def skip(self, statement: str, problem: Problem) -> None:
        self.skipped = self.skipped | {statement: problem}
        if self.unabridged or self.for_watching:
            self._skipped_in_opinions[statement] = problem

    def rests_on(self, name: str, *, script: bool = False) -> set[str]:
        roots = self._statements_of_script(name) if script else self._statements_of_function(name)
        reached = self._graded_among(
            used for module, indices in roots for used in self.outline.reach(module, indices, through_data=True)
        )
        if script and not self.scripts.own_file(name):  # a document holds later exercises too
            position = [spec.script for spec in self.layout.exercises].index(name)
            reached -= {function.name for spec in self.layout.exercises[position + 1 :] for function in spec.functions}
        return reached

    def _statements_of_function(self, name: str) -> list[tuple[Module, Collection[int]]]:
        if (found := self.chosen(name)) is None:
            return []
        module = found.module
        imported_whole = isinstance(found, Definition) and self.scripts.is_for_import(module.name)
        top_level = [index for index, names in enumerate(module.names) if imported_whole and not names.function]
        watched = [other for other in (self.suggested.get(name), self.for_watching.get(name)) if other]
        return [(module, [*found.statements, *top_level]), *((other.module, other.statements) for other in watched)]

    def _statements_of_script(self, name: str) -> list[tuple[Module, Collection[int]]]:
        if own := self.scripts.own_file(name):
            imported = [module for module in self.outline.modules.values() if self.scripts.is_for_import(module.name)]
            return [(own, own.indices), *((module, module.drivers()) for module in imported)]
        return [(module, module.indices) for module in self.scripts.homes(name)]

    def called_by(self, function: str) -> set[str]:
        found = self.find(function)
        return self._graded_among(self.outline.reach(found.module, [found.index]) if found else ())

    def library_names(self, function: str) -> set[str]:
        found = self.find(function)
        if (unabridged := self.unabridged.get(function)) and (binders := unabridged.module.binders(function)):
            found = Definition(unabridged.module, binders[-1])
        return self.outline.library_names(found) if found else set()

    def files_of(self, spec: ExerciseSpec) -> list[str]:
        modules = [found.module for function in spec.functions if (found := self.chosen(function.name))]
        modules += self.scripts.homes(spec.script) if spec.script else []
        return list(dict.fromkeys(module.source.path for module in modules))

    def second_opinions(self, spec: ExerciseSpec) -> Iterator[Program]:
        """First what the runs so far suggest, then the functions as a run from the top leaves them."""
        names = {function.name for function in spec.functions}
        if spec.script and self.suggested:
            names |= {entry for held in self.scripts.statements_of(spec.script) for entry in held.entries}
        latest = self
        while suggested := {name: latest.suggested[name] for name in names if name in latest.suggested}:
            latest = self._opinion(latest.for_watching | suggested, {})
            yield latest
        choices = {function.name: self._unabridged_choices(spec, function.name) for function in spec.functions}
        for turn in range(max(map(len, choices.values()), default=0)):
            unabridged = {name: found[min(turn, len(found) - 1)] for name, found in choices.items() if found}
            yield self._opinion(latest.for_watching, unabridged)

    def _opinion(self, for_watching: dict[str, Found], unabridged: dict[str, Unabridged]) -> PythonProgram:
        opinion = copy.copy(self)
        opinion.suggested, opinion.for_watching, opinion.unabridged = {}, for_watching, unabridged
        opinion.skipped = self.skipped | self._skipped_in_opinions
        return opinion

    def _unabridged_choices(self, spec: ExerciseSpec, name: str) -> list[Unabridged]:
        others, first = unabridged_definitions(self.outline, self.layout, name), self.find(name)
        if others and first and first.module is others[0].module and self.imports_whole(spec, first.module):
            return []  # nothing was left out
        return others

    def with_stand_ins(self, names: Collection[str], reference: Submission) -> PythonProgram:
        program = self.with_submission(self.submission)
        # A hang that has nothing to do with the replaced functions would only happen again.
        program.skipped = {
            key: problem
            for key, problem in self.skipped.items()
            if problem.frames and not any(frame.function in names for frame in problem.frames)
        }
        program._reference = reference  # noqa: SLF001  the same class
        program._stand_ins = [self._stand_in(name) for name in sorted(names)]  # noqa: SLF001
        return program

    @property
    def stood_in(self) -> list[str]:
        return [stand_in.name for stand_in in self._stand_ins]

    def _stand_in(self, name: str) -> StandIn:
        file = self.layout.functions[name].file
        others = [] if self.find(name) else [module for module in self.outline.modules if module != file]
        return StandIn(name, file, (file, *others), imitate=not self.fatal and not self.hung)

    def with_scaled_results(self, names: Collection[str], factor: float) -> Program:
        program = self.with_submission(self.submission)
        program._scaled = dict.fromkeys(names, factor)  # noqa: SLF001
        return program

    def with_submission(self, submission: Submission) -> PythonProgram:
        program = PythonProgram(submission, self.layout, self.launcher)
        program._reference, program._stand_ins, program.skipped = self._reference, self._stand_ins, dict(self.skipped)
        program.for_watching, program.unabridged = self.for_watching, self.unabridged
        program._scaled = self._scaled
        return program

    def example(self, name: str, arguments: Sequence[Any]) -> str:
        found = self.chosen(name)
        if found is None or found.module.source.notebook or found.inside:
            return python_example(name, arguments, None)
        file = found.module.source.path.replace(":", "/").rpartition("/")[2].removesuffix(".py")
        return python_example(name, arguments, file if file.isidentifier() else found.module.name)


class PythonSession(Session):
    """Starts a new child whenever an accident ends the old one."""

    def __init__(self, program: PythonProgram, spec: ExerciseSpec) -> None:
        self._program, self._spec = program, spec
        self._connection: Connection | None = None
        self._chosen: dict[tuple[str, bool], Found | None] = {}
        self._loaded: dict[str, Found] = {}  # in the present child, by function
        self._loads: dict[tuple[str, Found], Observation] = {}

    def close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection, self._loaded = None, {}

    def call(self, call: Call, expected: Any = None) -> Observation:
        key = call.name, call.watched
        if key not in self._chosen:
            self._chosen[key] = self._program.chosen(call.name, watched=call.watched)
        if (found := self._chosen[key]) is None:
            return Observation(problem=Problem("missing", call.name))
        if other := self._program.misnamed.get(call.name):
            where = f"{other.node.name} in {other.found.module.source.path}"
            self._program.findings.flags.add(f"No function is named {call.name}, so {where} was graded in its place.")
        observed = self._call(found, call)
        is_silent = call.watched and not observed.problem and not has_results(observed)
        if is_silent and isinstance(found, Definition) and (earlier := found.earlier(call.name)):
            # It may have been copied further down with its output turned off, for use by a later exercise.
            self._program.suggested[call.name] = earlier
        return observed

    def call_entry(self, module: Module, name: str) -> Observation:
        program = self._program
        last = Definition(module, module.binders(name)[-1])
        found = program.unabridged.get(name) or program.for_watching.get(name) or last
        observed = self._call(found, Call(name, [], watched=True))
        if observed.problem and observed.problem.kind == "exception" and isinstance(found, Definition):
            # It may need a statement that was left out.
            for unabridged in unabridged_definitions(program.outline, program.layout, name)[:1]:
                program.suggested[name] = unabridged
        ran = observed.ran or Ran(partial=True)
        return Observation(text=observed.text, panels=observed.panels, problem=observed.problem, ran=ran)

    def _call(self, found: Found, call: Call) -> Observation:
        if not found.is_written:
            return Observation(problem=Problem("unwritten", call.name))
        loaded = self._load(found, call.name)
        if loaded.problem:
            return Observation(problem=loaded.problem)
        seconds = self._spec.script_seconds if call.watched else self._spec.call_seconds
        seconds = self._program.seconds_for(found.module, [found.index], seconds)
        outcome = self._ask(CallFunction(found.module.name, call), seconds, found)
        observed = merge(outcome.captures)
        ran = observed.ran
        if call.watched and ran and loaded.ran:  # what it shows may have been computed at the top level
            ran = replace(ran, functions=ran.functions | loaded.ran.functions)
        return replace(observed, value=outcome.value, changed=outcome.changed, ran=ran)

    def _load(self, found: Found, name: str) -> Observation:
        """An exercise imports its own file as the student would. Of any other source it runs only what it needs."""
        known = self._loads.get((name, found))
        if known is None or (self._loaded.get(name) != found and not known.problem):
            whole = self._program.imports_whole(self._spec, found.module) and not found.is_guarded
            request = Load(found.module.name, name, None if whole else list(found.statements), found.inside)
            allowance = self._allowance(found.module) if isinstance(found, Unabridged) else None
            outcome = self._ask(request, self._spec.script_seconds, allowance=allowance)
            known = self._loads[name, found] = merge(outcome.captures)
            self._loaded[name] = found
        return known

    def run(self, script: str) -> Observation:
        program = self._program
        module = program.scripts.own_file(script)
        if module is None:
            return Documents(self, program.scripts, self._spec).observe(script)
        seconds = program.seconds_for(module, module.indices, self._spec.script_seconds)
        entry, others = program.scripts.uncalled(module)
        observed = merge(self._ask(RunScript(module.name, then_call=entry, if_silent_call=others), seconds).captures)
        if observed.problem and observed.problem.kind == "unwritten" and has_results(observed):
            return replace(observed, problem=None, suspect=observed.problem)  # what is written counts
        if not observed.problem and not has_results(observed):  # its main part may be a function that does not parse
            return replace(observed, suspect=next((s.problem for s in module.statements if s.problem), None))
        return observed

    def document(self, module: Module, silenced: Sequence[str] = ()) -> list[Observation]:
        program = self._program
        with program.documents_lock:
            if module.name not in program.documents:
                idle = program.scripts.idle_mains(module)
                request = RunScript(module.name, document=True, if_silent_call=idle, silenced=list(silenced))
                program.documents[module.name] = self._run_document(module, request).captures
        return program.documents[module.name]

    def _run_document(self, module: Module, request: RunScript) -> Outcome:
        """In a child of its own, since this session's may have state, or hold objects for a check."""
        with contextlib.closing(PythonSession(self._program, self._spec)) as afresh:
            allowance = self._allowance(module)
            outcome = afresh._ask(request, self._spec.script_seconds, allowance=allowance)  # noqa: SLF001  the same class
        for capture in outcome.captures:
            capture.problem = self._program.skipped.get(f"{module.name}:{capture.statement}", capture.problem)
            if capture.statement not in module.indices:
                capture.statement = len(module.statements) - 1
        return outcome

    def variables(self, script: str) -> Observation:
        homes = self._program.scripts.homes_of_variables(script)
        if not homes:
            return Observation(problem=Problem("missing", script, is_script=True))
        values: dict[str, Any] = {}
        captures = []
        for module, own in homes:
            request = RunScript(module.name, document=True, variables_after=max(own, default=-1))
            outcome = self._run_document(module, request)
            values |= outcome.value if isinstance(outcome.value, dict) else {}
            captures += sorted(outcome.captures, key=lambda capture: capture.statement not in own)
        observed = merge(captures)
        return Observation(values, suspect=observed.problem, ran=observed.ran)

    def document_without(self, module: Module, functions: Sequence[str], retried: Iterable[int]) -> list[Observation]:
        program = self._program.with_submission(self._program.submission)
        for index in retried:
            program.skipped.pop(f"{module.name}:{index}", None)
        return PythonSession(program, self._spec).document(program.outline.modules[module.name], functions)

    def _allowance(self, module: Module) -> Allowance:
        """Each statement of a document gets the time of the slowest exercise that it may belong to."""
        program, specs = self._program, self._program.layout.exercises
        indices = {f"{module.name}:{index}": index for index in module.indices}

        def seconds(key: str) -> float | None:
            if key not in indices:
                return None
            index = indices[key]
            names = {name for _, name in program.outline.reach(module, [index])} | program.scripts.claims(module)[index]
            limits = [s.script_seconds for s in specs if s.script in names or any(f.name in names for f in s.functions)]
            return program.seconds_for(module, [index], max(limits, default=min(s.script_seconds for s in specs)))

        return seconds

    def _ask(
        self, request: Message, seconds: float, called: Found | None = None, allowance: Allowance | None = None
    ) -> Outcome:
        program = self._program
        name = request.call.name if isinstance(request, CallFunction) else ""
        for _ in range(MAX_RESTARTS):
            if self._connection is None:
                child = program.launcher.start(program.layout.memory_mb)
                self._connection = Connection(child, program.setup(self._spec), program.hangs_in)
            try:
                outcome = self._connection.ask(request, seconds, allowance)
            except Ended as ended:
                self.close()
                failure = Outcome([Observation(problem=ended.problem)])
                log.debug("a child ended in %s: %s %s", type(request).__name__, ended.problem.kind, name)
                self._note_accident(ended.problem, called, name)
                if not self._skip_statement(ended):
                    break
                log.debug("starting again without the statement %s", ended.under_way[-1])
                if called:  # the call imported a module that did not get through; the new child needs the function
                    self._load(called, name)
            else:
                program.findings.notices.update(notice[:300] for notice in outcome.notices[:10])
                program.findings.missing_packages.update(package[:50] for package in outcome.missing_packages[:10])
                return outcome
        return failure

    def _note_accident(self, problem: Problem, called: Found | None, name: str) -> None:
        program = self._program
        if called:
            program.fatal.add(name)
        if problem.kind == "timeout":
            if problem.frames:
                program.hung = program.hung | {(problem.frames[-1].module, problem.frames[-1].function)}
            elif called:
                program.hung = program.hung | {(called.module.name, name)}

    def _skip_statement(self, ended: Ended) -> bool:
        """Leave the statement that ended a child out of later ones. Say whether there was such a statement."""
        if not ended.under_way:
            return False
        module_name, _, index = ended.under_way[-1].rpartition(":")
        module = self._program.outline.modules.get(module_name)
        if module is None or index not in map(str, module.indices):
            return False
        statement = module.statements[int(index)]
        frames = ended.problem.frames or (frame_at(module.source, statement.cell, statement.line),)
        self._program.skip(ended.under_way[-1], replace(ended.problem, frames=frames))
        return True

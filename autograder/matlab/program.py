"""Runs a MATLAB submission: one Octave process for each exercise, and a new one after a hang or a crash."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from msgspec.structs import replace

from autograder.intake.submission import Submission
from autograder.matlab.bridge import VARIABLES, OctaveCall
from autograder.matlab.build import Build, StandIns, build, stand_in_alias
from autograder.matlab.errors import ERROR, EXPANSION, SYMBOLIC_PACKAGE, explain, is_on_purpose, undefined_name
from autograder.matlab.installation import find_octave, folders_of, sympy_python
from autograder.matlab.literals import Unwritable, handle, literal
from autograder.matlab.orientation import AGREES, FAILED, Columns, distance, orientations, overlap, shaped_like
from autograder.matlab.outline import ALIAS_PREFIX, MatlabOutline, Unit, stem
from autograder.matlab.shims import GRAPHICS, uses_symbols
from autograder.matlab.usage import Profile, library_names, what_ran
from autograder.runner.connection import Connection, Ended
from autograder.runner.program import SECONDS_AFTER_A_HANG, Observation, Program, Session, has_results, merge
from autograder.sandbox import Launcher
from autograder.wire.calls import Call, Keyword
from autograder.wire.functions import Callback, SentFunction
from autograder.wire.layout import ExerciseSpec, Layout
from autograder.wire.protocol import OctaveSetup, Problem
from autograder.wire.values import encode_argument, raised

FATAL = ("timeout", "memory", "exited", "crashed", "flooded")
# How a stand-in turns its results when the student's own function cannot show it; see m/__stand_in__.m.
GUESSES = ("unturned", "rows", "columns", "row, then columns")

LIMITS_BEFORE_TOO_SLOW = 20  # for all the calls of an exercise, short of the point where the student would be blamed
NO_STAND_INS = StandIns()


class OctaveProgram(Program):
    language = "matlab"

    def __init__(
        self, submission: Submission, layout: Layout, launcher: Launcher, stand_ins: StandIns = NO_STAND_INS
    ) -> None:
        super().__init__(submission, layout, launcher)
        self.outline = MatlabOutline(submission.sources, layout.functions, layout.scripts)
        self.columns: dict[str, Columns] = {}  # how each function last agreed with the reference
        self.bases: dict[str, int] = {}  # what each function's indices count from, once that is known
        self.outputs: dict[str, int] = {}  # how many results each function was asked for
        self.hung: frozenset[str] = frozenset()  # aliases
        self.too_slow: dict[str, Problem] = {}  # by alias
        self.has_ended_a_child = False
        self.runs: dict[Unit, Observation] = {}  # a script runs once, however many exercises it holds
        self.stand_ins = stand_ins
        self._has_symbols = uses_symbols(self.outline.units)
        self._adopt_renamed_function()

    def _adopt_renamed_function(self) -> None:
        """Grades a lone function of the right shape under another name, unless it may be a script's helper."""
        absent = [
            spec
            for name, spec in self.layout.functions.items()
            if not (spec.is_variable or self.outline.function(name))
        ]
        spare = self.outline.spare_functions()
        if len(absent) != 1 or len(spare) != 1 or len(spare[0].parameters) != absent[0].arity:
            return
        is_called = any(spare[0] in self.outline.reach([unit]) for unit in self.outline.units if unit is not spare[0])
        if len(self.layout.functions) == 1 or not is_called:
            self.outline.adopt(absent[0].name, spare[0])
            self.findings.flags.add(
                f"No function is named {absent[0].name}, so {spare[0].source.path} was graded as it."
            )

    def open(self, exercise: ExerciseSpec) -> Session:
        return OctaveSession(self, exercise)

    @cached_property
    def built(self) -> Build:
        return build(self.outline, self.layout, self.stand_ins)

    def uses_symbols(self, unit: Unit) -> bool:
        return self._has_symbols and uses_symbols(self.outline.reach([unit], self.stand_ins.names))

    def seconds_for(self, unit: Unit, seconds: float) -> float:
        if self.hung and any(used.alias in self.hung for used in self.outline.reach([unit], self.stand_ins.names)):
            return min(seconds, SECONDS_AFTER_A_HANG)
        return seconds

    def script_units(self, script: str) -> list[Unit]:
        """The script's own file, if there is one, and then the files of other names that may do its job."""
        own = self.outline.own_file(script)
        if own is None:
            return self.outline.drivers()
        if not own.name or script not in self.layout.functions:
            return [own]
        # A function file cannot hold a script too, so the script that shows its results has another name.
        return [own, *(driver for driver in self.outline.drivers() if own in self.outline.reach([driver]))]

    def is_side_file(self, unit: Unit, run: Observation) -> bool:
        """Whether it is a script that failed and that neither draws nor uses the assignment's functions."""
        names = {name for used in self.outline.reach([unit]) for name in used.names - used.variables}
        return bool(run.problem) and not has_results(run) and names.isdisjoint(GRAPHICS | self.layout.functions.keys())

    def may_answer(self, unit: Unit, exercise: ExerciseSpec) -> bool:
        """Whether a script of another name is likely to be meant for this exercise."""
        lacking = [script for script in self.layout.scripts if not self.outline.own_file(script)]
        used = {self.outline.graded_as(other) for other in self.outline.reach([unit])}
        return len(lacking) == 1 or any(function.name in used for function in exercise.functions)

    def work(self) -> set[tuple[str, str]]:
        """The functions and scripts that are written, as ("function" or "script", name)."""
        units = {("function", name): self.outline.function(name) for name in self.layout.functions}
        units |= {("script", name): self.outline.own_file(name) for name in self.layout.scripts}
        return {key for key, unit in units.items() if unit and unit.is_written}

    def rests_on(self, name: str, *, script: bool = False) -> set[str]:
        roots = self.script_units(name) if script else filter(None, [self.outline.function(name)])
        used = set()
        for unit in self.outline.reach(roots):
            for called in unit.names:
                found = self.outline.resolve(called, unit)
                used.add(self.outline.graded_as(found) if found else None if called in unit.variables else called)
            used.add(None if script and unit is self.outline.own_file(name) else self.outline.graded_as(unit))
        return {function for function in self.layout.functions if function in used}

    def library_names(self, function: str) -> set[str]:
        units = self.outline.reach(filter(None, [self.outline.function(function)]))
        return {name for unit in units for name in library_names(unit, self.outline)}

    def files_of(self, exercise: ExerciseSpec) -> list[str]:
        units = [unit for function in exercise.functions if (unit := self.outline.function(function.name))]
        units += self.script_units(exercise.script) if exercise.script else []
        # A helper that Python would keep in the same file has its own here.
        others = self.layout.functions.keys() - {function.name for function in exercise.functions}
        return list(dict.fromkeys(unit.source.path for unit in self.outline.reach(units, others)))

    def with_stand_ins(self, names: Collection[str], reference: Submission) -> Program:
        from_zero = 0 in self.bases.values()
        return self.copy(self.submission, StandIns(names, reference, not self.has_ended_a_child, from_zero))

    def with_scaled_results(self, names: Collection[str], factor: float) -> Program:
        return self.copy(self.submission, self.stand_ins._replace(scaled=dict.fromkeys(names, factor)))

    def with_submission(self, submission: Submission) -> Program:
        return self.copy(submission, self.stand_ins)

    def copy(self, submission: Submission, stand_ins: StandIns) -> OctaveProgram:
        program = OctaveProgram(submission, self.layout, self.launcher, stand_ins)
        program.forget(self)
        return program

    def forget(self, original: OctaveProgram) -> None:
        """Drops what running it has shown, and keeps just how the original's functions are to be called."""
        self.columns, self.bases = dict(original.columns), dict(original.bases)
        self.hung, self.too_slow, self.runs = frozenset(), {}, {}

    def index_positions(self, name: str) -> tuple[int, ...]:
        return self.layout.functions[name].index_positions if name in self.layout.functions else ()

    def counted_from(self, base: int, name: str, arguments: Sequence[Any]) -> list[Any]:
        indices = self.index_positions(name)
        return [np.add(value, base) if position in indices else value for position, value in enumerate(arguments)]

    def positional(self, name: str, arguments: Sequence[Any], keywords: Mapping[str, Any]) -> list[Any]:
        """Each keyword goes in its place among the reference's parameters, with the defaults of those before it.

        It becomes a name-value pair if the function takes pairs and has no parameter of that name.
        """
        spec, unit = self.layout.functions.get(name), self.outline.function(name)
        pairs = {
            key: value for key, value in keywords.items() if unit and unit.takes_pairs and key not in unit.parameters
        }
        values, waiting = list(arguments), {key: value for key, value in keywords.items() if key not in pairs}
        defaults = spec.defaults if spec else {}
        for parameter in dict.fromkeys([*(spec.parameters[len(values) :] if spec else ()), *waiting]):
            if waiting:
                values.append(waiting.pop(parameter, defaults.get(parameter)))
        return values + [item for pair in pairs.items() for item in pair]

    def example(self, name: str, arguments: Sequence[Any]) -> str:
        keywords = {one.name: one.value for one in arguments if isinstance(one, Keyword)}
        try:
            return self._example(name, self.positional(name, arguments[: len(arguments) - len(keywords)], keywords))
        except Unwritable:
            return ""

    def _example(self, name: str, arguments: Sequence[Any]) -> str:
        unit = self.outline.function(name)
        is_first = unit and self.outline.files[unit.source.path][0] is unit
        called = stem(unit.source) if unit and is_first and stem(unit.source).isidentifier() else name
        arguments = self.counted_from(self.bases.get(name, 1), name, arguments)
        columns = orientations(arguments, self.columns.get(name))[0]
        texts = [literal(value, position in columns) for position, value in enumerate(arguments)]
        for position, value in enumerate(arguments):
            if isinstance(value, np.ndarray) and value.ndim == 1 and len(value) > 5 and value.dtype.kind != "c":
                first, last = float(value[0]), float(value[-1])
                if np.array_equal(value, np.linspace(first, last, len(value))):
                    texts[position] = f"linspace({first!r}, {last!r}, {len(value)})" + "'" * (";" in texts[position])
        outputs = unit.outputs[: self.outputs.get(name, 1)] if unit and "varargout" not in unit.outputs else []
        results = f"[{', '.join(outputs)}] = " if len(outputs) > 1 else ""
        return f"{results}{called}({', '.join(texts)})"


class OctaveSession(Session):
    def __init__(self, program: OctaveProgram, exercise: ExerciseSpec) -> None:
        self._program, self._exercise = program, exercise
        self._connection: Connection | None = None
        self._has_guessed = False  # whether a stand-in had to, in the latest request
        self._fatal: set[str] = set()  # functions whose call ended a child, and that get no second orientation
        self._numbers = itertools.count()  # of the checks' functions
        self._seconds = 0.0
        self._replaced: dict[str, str] = {}
        self._unsent: dict[str, str] = {}
        self.operations = 0  # the calls of functions and operators so far: a measure of work that needs no clock

    def replace_files(self, files: Mapping[str, str]) -> None:
        """From now on Octave runs these in place of the program's own. Those replaced before are put back."""
        own = self._program.built.files
        self._unsent |= {name: own[name] for name in self._replaced.keys() & own.keys() - files.keys()}
        self._unsent |= files
        self._replaced = dict(files)

    def close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None

    def call(self, call: Call, expected: Any = None) -> Observation:
        program, name = self._program, call.name
        unit = program.outline.function(name)
        if name in program.stand_ins.names:
            unit = Unit(
                program.submission.sources[0], [], name, ["varargin"], ["varargout"], alias=stand_in_alias(name)
            )
        elif call.operation not in ("", "call", "itself") or (not unit and program.outline.has_class(name)):
            return Observation(problem=Problem("unavailable", "Octave", "a check cannot use an object in MATLAB"))
        elif unit is None or not unit.is_written:
            return Observation(problem=Problem("unwritten" if unit else "missing", name))
        try:
            observed = self._call(unit, call, expected)
        except Unwritable as error:
            return Observation(problem=Problem("unavailable", "Octave", f"{error} cannot be passed to MATLAB code"))
        self._seconds += observed.seconds
        if self._seconds > (allowed := LIMITS_BEFORE_TOO_SLOW * self._exercise.call_seconds):
            program.too_slow[unit.alias] = _slow_in_octave(
                f"{allowed:g} s over all its calls", program.uses_symbols(unit)
            )
        if observed.problem and is_on_purpose(observed.problem):
            return replace(observed, value=raised([]))
        return shaped_like(observed, expected)

    def _call(self, unit: Unit, call: Call, expected: Any) -> Observation:
        program, outputs = self._program, call.outputs
        values = program.positional("" if call.operation else call.name, *call.decoded())
        if call.operation == "itself":
            return self._ask(
                unit, OctaveCall("deal", [f"@{unit.alias}"], 1, label=call.label), self._exercise.call_seconds
            )
        if not call.operation:
            if detail := _signature_error(unit, len(values), outputs, expected):
                return Observation(problem=Problem("exception", ERROR, detail))
            outputs = outputs if "varargout" in unit.outputs else min(outputs, len(unit.outputs))
        request = OctaveCall("feval" if call.operation else unit.alias, [], outputs, call.watched, label=call.label)
        request.validates = expected is None and not call.watched
        name = f"{call.name}(...)" if call.operation else call.name  # a returned function has its own orientation
        if call.calls_back:
            # The check would notice a second run. With no result to aim for, only an error leads to one.
            if not (rehearsal := call.uncounted()).calls_back:
                self._call(unit, rehearsal, expected)
            return self._either_base(unit, name, request, values, None)
        observed = self._either_base(unit, name, request, values, expected)
        lists_entries = isinstance(expected, np.ndarray) and expected.shape == (len(unit.outputs),)
        if lists_entries and not call.operation and outputs < len(unit.outputs) and isinstance(observed.value, float):
            request.outputs = len(unit.outputs)  # [a, b, c] = f(...) in place of one vector of three
            observed = self._either_base(unit, name, request, values, expected)
        program.outputs[name] = request.outputs
        return observed

    def _either_base(self, unit: Unit, name: str, request: OctaveCall, values: list[Any], expected: Any) -> Observation:
        """Indices may count from 1 or from 0. The first result that is right in just one way settles it for good."""
        program = self._program
        is_stand_in = name in program.stand_ins.names
        base = 1 - program.stand_ins.from_zero if is_stand_in else program.bases.get(name, 1)
        observed = self._best_orientation(unit, name, request, program.counted_from(base, name, values), expected)
        is_settled = is_stand_in or name in program.bases or not program.index_positions(name)
        if is_settled or expected is None or name in self._fatal:
            return observed
        if distance(observed, expected) > AGREES:
            base, columns = 0, dict(program.columns)
            other = self._best_orientation(unit, name, request, values, expected)
            # A basis function with wrong values still shows its base by where it is not zero.
            is_in_place = overlap(other, expected) >= 0.8 and overlap(observed, expected) <= 0.6
            if distance(other, expected) > AGREES and not is_in_place:
                program.columns.update(columns)
                return observed
            observed = other
        if any(map(np.any, expected if isinstance(expected, tuple) else [expected])):  # zeros could come from either
            program.bases[name] = base
        return observed

    def _best_orientation(
        self, unit: Unit, name: str, request: OctaveCall, values: list[Any], expected: Any
    ) -> Observation:
        """The result for the orientation that suits the function best."""
        program = self._program
        known = program.columns.get(name)
        ways = orientations(values, known)
        # Without an expected result, an error may be the right answer.
        if name in self._fatal or (expected is None and known is not None):
            ways = ways[:1]
        best, nearest = None, FAILED
        for columns in ways:
            filled = self._with_arguments(request, values, columns)
            for observed in [self._watch(unit, filled)] if request.watched else self._guesses(unit, filled, expected):
                gap = distance(observed, expected)
                if best is None or gap < nearest / 2:
                    best, nearest = observed, gap
                    if len(ways) > 1 and gap < FAILED:
                        program.columns[name] = columns
                if observed.problem and observed.problem.kind == "unavailable" and nearest == FAILED:
                    best = observed
                if observed.problem and observed.problem.kind in FATAL:
                    self._fatal.add(name)
                    return best if nearest < FAILED else observed
            if nearest <= AGREES:
                break
        assert best
        return best

    def _with_arguments(self, request: OctaveCall, values: list[Any], columns: Columns) -> OctaveCall:
        functions = {}

        def written(function: Any, as_column: bool) -> str:
            if isinstance(function, SentFunction):
                with contextlib.suppress(Unwritable):  # far quicker than a call of Python
                    heading, body = handle(function).split(") ", 1)
                    return f"{heading}) __turned__({', '.join(filter(None, [body, literal(as_column), heading[2:]]))})"
            number = next(self._numbers)
            functions[number] = function if isinstance(function, Callback) else encode_argument(function)
            return f"@(varargin) __callback__({number}, {literal(as_column)}, varargin{{:}})"

        texts = [literal(value, position in columns, written) for position, value in enumerate(values)]
        return replace(request, arguments=texts, functions=functions)

    def _guesses(self, unit: Unit, request: OctaveCall, expected: Any, watched: bool = False) -> list[Observation]:
        """One result, or one for each way in which the stand-ins might have to turn theirs."""
        seconds = self._exercise.script_seconds if watched else self._exercise.call_seconds
        results = []
        for guess in GUESSES:
            results.append(last := self._ask(unit, replace(request, guess=guess, watched=watched), seconds))
            is_settled = not watched and distance(last, expected) <= AGREES
            if not self._has_guessed or is_settled or (last.problem and last.problem.kind in FATAL):
                break
        return results

    def _watch(self, unit: Unit, request: OctaveCall) -> Observation:
        results = self._guesses(unit, request, None, watched=True)
        return merge([result for result in results if not result.problem] or results[:1])

    def run(self, script: str) -> Observation:
        program = self._program
        own, units = program.outline.own_file(script), program.script_units(script)
        if own and not own.is_written:
            return Observation(problem=Problem("unwritten", script))
        for unit in units:
            if unit not in program.runs:
                program.runs[unit] = self._watch(unit, OctaveCall(unit.alias, [], 0, shows=True))
        runs = {unit: program.runs[unit] for unit in units}
        problem = runs[own].problem if own else None
        # What a script shows before it meets something that Octave lacks may be all that is asked for.
        if own and units == [own] and not (problem and problem.kind == "unavailable"):
            return runs[own]
        # The function may need the arguments that its script gives it.
        if own and problem and undefined_name(problem) in own.parameters:
            del runs[own]
        if any(has_results(run) and not run.problem for run in runs.values()):
            runs = {unit: run for unit, run in runs.items() if unit is own or not program.is_side_file(unit, run)}
        observed = merge(runs.values())
        if not has_results(observed):
            return replace(observed, problem=observed.problem or (None if own else _missing_script(script)))
        answers = [unit for unit, run in runs.items() if has_results(run) and program.may_answer(unit, self._exercise)]
        if answers and not own:
            program.findings.notices.add(
                f"No script is named {script}, so {answers[0].source.path} was run in its place."
            )
        is_absent = not own and not answers
        return replace(
            observed, problem=None, suspect=observed.problem or (_missing_script(script) if is_absent else None)
        )

    def variables(self, script: str) -> Observation:
        program, seconds = self._program, self._exercise.script_seconds
        units = [unit for unit in program.script_units(script) if unit.is_written]
        if not units:
            is_starter = program.outline.own_file(script) is not None
            return Observation(problem=Problem("unwritten", script) if is_starter else _missing_script(script))
        variables: dict[str, Any] = {}
        problems = []
        for unit in units:
            problem = self._ask(unit, OctaveCall(unit.alias, [], 0, watched=True, shows=True), seconds).problem
            problems += [problem] if problem else []
            if self._connection and isinstance(
                found := self._ask(unit, OctaveCall(VARIABLES, [], 1), seconds).value, dict
            ):
                variables |= {ALIAS_PREFIX.sub("", name): value for name, value in found.items()}
        problem = next(iter(problems), None)
        return Observation(variables, suspect=problem) if variables else Observation(variables, problem=problem)

    def _ask(self, unit: Unit, request: OctaveCall, seconds: float) -> Observation:
        program, self._has_guessed = self._program, False
        if unit.alias in program.too_slow:
            return Observation(problem=program.too_slow[unit.alias])
        if self._connection is None:
            if (octave := find_octave()) is None:
                program.findings.missing_packages.add("octave")
                detail = "MATLAB code needs GNU Octave, and `octave-cli` is not installed"
                return Observation(problem=Problem("unavailable", "octave", detail))
            setup = OctaveSetup(str(octave), program.built.files | self._replaced, program.submission.data)
            self._connection = Connection(program.launcher.start(program.layout.memory_mb, folders_of(octave)), setup)
        allowed, symbolic = program.seconds_for(unit, seconds), program.uses_symbols(unit)
        files, self._unsent = self._unsent, {}
        try:
            outcome = self._connection.ask(
                replace(request, sympy_python=sympy_python() * symbolic, files=files), allowed
            )
        except Ended as ended:
            capture, value = Observation(problem=ended.problem), None
            self._connection = None
        else:
            capture, value = next(iter(outcome.captures), Observation()), outcome.value
            self._has_guessed = outcome.guessed
        problem = capture.problem and explain(capture.problem, program.outline, program.layout.functions, symbolic)
        if problem and problem.name == EXPANSION and not request.dense:
            return self._ask(unit, replace(request, dense=True), seconds)
        if problem and problem.name == SYMBOLIC_PACKAGE:
            program.findings.missing_packages.add(SYMBOLIC_PACKAGE)
        if problem and problem.kind in FATAL:
            self.close()
            program.has_ended_a_child = True
        if problem and problem.kind == "timeout":
            # With no lasting `while` loop to blame, the code may well be quick in MATLAB.
            if (symbolic or not problem.frames) and allowed == seconds:
                problem = program.too_slow[unit.alias] = _slow_in_octave(problem.detail, symbolic)
            else:
                program.hung |= {problem.frames[-1].module if problem.frames else unit.alias}
        profile = Profile(capture.ran) if capture.ran else None
        self.operations += profile.calls if profile else 0
        ran = what_ran(profile, program.outline, program.stand_ins) if profile else None
        return replace(merge([capture]), value=value, text=ALIAS_PREFIX.sub("", capture.text), problem=problem, ran=ran)


def _slow_in_octave(time: str, symbolic: bool) -> Problem:
    slow = "symbolic steps" if symbolic else "loops"
    return Problem(
        "unavailable", "Octave", f"it took more than {time} in GNU Octave, whose {slow} are far slower than MATLAB's"
    )


def _missing_script(name: str) -> Problem:
    return Problem("missing", name, is_script=True)


def _signature_error(unit: Unit, inputs: int, outputs: int, expected: Any) -> str | None:
    """Why the `function` line does not allow the call, if it does not."""
    if inputs > len(unit.parameters) and not unit.takes_pairs:
        return f"too many input arguments: it takes {len(unit.parameters)}, and was given {inputs}"
    may_be_one_vector = len(unit.outputs) == 1 and isinstance(expected, tuple) and all(map(np.isscalar, expected))
    if (
        expected is not None
        and outputs > len(unit.outputs)
        and "varargout" not in unit.outputs
        and not may_be_one_vector
    ):
        return f"too many output arguments: it has {len(unit.outputs)}, and was asked for {outputs}"
    return None

"""Records which of the assignment's functions and which library routines the student's code calls.

A tracer would double the time of every loop. Instead each call site is compiled with a slot of its own, and costs one
comparison once it has reported:

    solve(A, b)   becomes   (solve if solve is __slots_of_calls__[7] else __note_call__(7, solve))(A, b)

Code objects keep their file labels and line numbers.
"""

import ast
import contextlib
import functools
import io
import re
from collections.abc import Callable
from types import MethodType
from typing import Any, NamedTuple

import numpy as np

from autograder.analysis.outline import RESERVED
from autograder.runner.worker.calls import is_from_judge
from autograder.runner.worker.habits import RENAMED
from autograder.wire.protocol import UNRECORDED, Ran, Setup

SLOTS, NOTE_CALL, NOTE_ENTRY = "__slots_of_calls__", "__note_call__", "__note_entry__"
# These compile functions or send their code to another interpreter, where the names above do not exist.
TAKES_CODE = re.compile(
    r"^\s*(?:from|import)\s[^#\n]*\b(?:numba|taichi|joblib|dill|cloudpickle|pathos|multiprocess|dask|ray)\b", re.M
)
# After a call of one of these, student code may run unrecorded.
RUNS_UNSEEN = {
    "exec", "import_module", "exec_module", "load_module", "run_path", "run_module",
    "fork", "Process", "Pool", "ProcessPoolExecutor",
}  # fmt: skip
WRAPPERS: dict[type, str] = {functools.partial: "func", np.vectorize: "pyfunc", MethodType: "__func__"}
# A ban may know a routine by the name that it used to have.
OLD_NAMES = {new: old for old, new in RENAMED["scipy.integrate"].items()}


class Site(NamedTuple):
    functions: frozenset[str]  # those of the assignment that run when the site does
    place: str


class Event(NamedTuple):
    slot: int
    routine: str | None  # set if a library's was called


class CallLog:
    def __init__(self, setup: Setup) -> None:
        self._graded, self._aliases = frozenset(setup.functions), setup.aliases
        own = {source.name for source in [*setup.sources, *setup.reference]} - RESERVED - set(setup.supplied)
        self._own_modules = {"__main__", *own, *(f"{name}_definitions" for name in own)}
        self._is_off = any(TAKES_CODE.search(cell.text) for source in setup.sources for cell in source.cells)
        self._is_partial = self._is_off
        self._factors = setup.scaled
        self._changed: set[str] = set()
        self._sites: list[Site] = []
        self._slots: list[Any] = []
        self._events: dict[Event, None] = {}  # in the order of their first time

    def builtins(self) -> dict[str, Any]:
        """The names that recorded code needs."""
        return {SLOTS: self._slots, NOTE_CALL: self._note_call, NOTE_ENTRY: self._note_entry}

    def recorded(self, node: ast.stmt, label: str, *, calls: bool) -> ast.stmt:
        """A copy of the statement that reports entries into graded functions and, if `calls`, what it calls."""
        try:
            return node if self._is_off else _Rewriter(self, label, calls).copy(node, frozenset())
        except RecursionError:
            self._is_partial = True
            return node

    def graded_names(self, name: str) -> frozenset[str]:
        return self._graded & {name, *self._aliases.get(name, ())}

    def new_slot(self, functions: frozenset[str], place: str) -> int:
        self._sites.append(Site(functions, place))
        self._slots.append(None)
        return len(self._slots) - 1

    def noting(self, function: Callable[..., Any], name: str, place: str) -> Callable[[], Any]:
        """What gives the function for one of the judge's calls. A graded name may stand for a library routine."""
        return functools.partial(self._note_call, self.new_slot(self.graded_names(name), place), function)

    def take(self) -> Ran:
        """What ran since the last call."""
        functions: set[str] = set()
        routines: dict[str, str] = {}
        for slot, routine in self._forget_since(0):
            site = self._sites[slot]
            if routine not in site.functions:  # or it is the library's function of that name
                functions |= site.functions
            if routine:
                routines.setdefault(routine, site.place)
                routines.setdefault(OLD_NAMES.get(routine, routine), site.place)
        self._is_partial |= not RUNS_UNSEEN.isdisjoint(routines)
        functions, self._changed = (functions - self._factors.keys()) | self._changed, set()
        return Ran(frozenset(functions), routines, self._is_partial)

    def unrecorded(self, function: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(function)
        def call(*args: Any, **kwargs: Any) -> Any:
            start = len(self._events)
            try:
                return function(*args, **kwargs)
            finally:
                self._forget_since(start)

        return call

    def scaling(self, function: Callable[..., Any], name: str) -> Callable[..., Any]:
        """The function, silent and with its result multiplied. It counts as having run only if a number changes."""

        @functools.wraps(function)
        def call(*args: Any, **kwargs: Any) -> Any:
            with contextlib.redirect_stdout(io.StringIO()):
                result, is_changed = _scaled(function(*args, **kwargs), self._factors[name])
            self._changed |= {name} if is_changed else set()
            return result

        return call

    def _forget_since(self, start: int) -> list[Event]:
        events = list(self._events)[start:]
        for event in events:
            del self._events[event]
            self._slots[event.slot] = None
        return events

    def _note_entry(self, slot: int) -> bool:
        self._slots[slot] = True
        self._events[Event(slot, None)] = None
        return True

    def _note_call(self, slot: int, callee: Any, is_fixed: bool = False) -> Any:
        """A site that `is_fixed` reports once. Any other reports whenever its callee changes."""
        before = self._slots[slot]
        if before is not True and before is not callee:
            self._slots[slot] = True if is_fixed else callee
            self._events[Event(slot, self._routine(callee))] = None
        return callee

    def _routine(self, callee: Any) -> str | None:
        """The name of a library's function or class. None for the student's own, and for the grader's."""
        while type(callee) in WRAPPERS:
            callee = getattr(callee, WRAPPERS[type(callee)])
        try:
            module = getattr(callee, "__module__", None) or ""
            if module in self._own_modules or module.startswith("autograder.") or is_from_judge(callee):
                return None
            return str(getattr(callee, "__name__", type(callee).__name__))[:100]
        except Exception:  # an object of the student's, with a `__getattr__` that fails
            return None


def _scaled(value: Any, factor: float) -> tuple[Any, bool]:
    """The value with its floats multiplied, and whether any changed. Of arrays such as (x, u), only the last."""
    if isinstance(value, float | np.floating):
        return value * factor, bool(value)
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        scaled = np.asanyarray(value * factor)
        # The ends of a solution are given, so they prove nothing.
        if value.size > 2 and value.squeeze().ndim == 1:
            scaled.flat[[0, -1]] = value.flat[[0, -1]]
        return scaled, bool(np.any(scaled != value))
    if type(value) not in (list, tuple):
        return value, False
    shapes = {item.shape if isinstance(item, np.ndarray) else () for item in value}
    kept = len(value) - 1 if len(shapes) == 1 and shapes != {()} else 0
    items = [_scaled(item, factor) for item in value[kept:]]
    return type(value)([*value[:kept], *(item for item, _ in items)]), any(is_changed for _, is_changed in items)


class _Rewriter:
    def __init__(self, log: CallLog, label: str, calls: bool) -> None:
        self._log, self._label, self._calls = log, label, calls

    def copy(self, node: Any, graded: frozenset[str]) -> Any:
        """`graded` names the assignment's functions that a function directly under this node is, or belongs to."""
        if isinstance(node, list):
            return [self.copy(item, graded) for item in node]
        if not isinstance(node, ast.AST) or isinstance(node, ast.Name | ast.Constant) or not node._fields:
            return node
        match node:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name) | ast.Assign(targets=[ast.Name(id=name)]):
                graded |= self._log.graded_names(name)
        below = frozenset() if isinstance(node, ast.FunctionDef | ast.Lambda) else graded
        new = type(node)(**{field: self.copy(value, below) for field, value in ast.iter_fields(node)})
        ast.copy_location(new, node)
        match new:
            case ast.FunctionDef() if graded:
                after_docstring = int(ast.get_docstring(new, clean=False) is not None)
                new.body.insert(after_docstring, _at(new, ast.Expr(self._entry(graded))))
            case ast.Lambda() if graded:
                new.body = _at(new, ast.BoolOp(ast.And(), [self._entry(graded), new.body]))
            case ast.Call() if self._calls and getattr(new.func, "id", "") not in UNRECORDED:
                if isinstance(new.func, ast.Name) and new.func.id == "map" and new.args and _is_dotted(new.args[0]):
                    new.args[0] = self._callee(new.args[0])
                new.func = self._callee(new.func)
        return new

    def _entry(self, graded: frozenset[str]) -> ast.expr:
        slot = self._log.new_slot(graded, "")
        return ast.BoolOp(ast.Or(), [_slot(slot), _call(NOTE_ENTRY, ast.Constant(slot))])

    def _callee(self, callee: ast.expr) -> ast.expr:
        spelled = getattr(callee, "id", getattr(callee, "attr", ""))
        slot = self._log.new_slot(self._log.graded_names(spelled), f"{self._label}, line {callee.lineno}")
        # A method is a new object each time, so it cannot be compared with the last.
        is_fixed = isinstance(callee, ast.Attribute)
        note = _call(NOTE_CALL, ast.Constant(slot), callee, ast.Constant(is_fixed))
        if not _is_dotted(callee):  # it cannot be written twice
            return _at(callee, note)
        has_reported = _slot(slot) if is_fixed else ast.Compare(callee, [ast.Is()], [_slot(slot)])
        return _at(callee, ast.IfExp(has_reported, callee, note))


def _is_dotted(node: ast.expr) -> bool:
    return isinstance(node, ast.Name) or (isinstance(node, ast.Attribute) and _is_dotted(node.value))


def _slot(slot: int) -> ast.expr:
    return ast.Subscript(ast.Name(SLOTS, ast.Load()), ast.Constant(slot), ast.Load())


def _call(name: str, *arguments: ast.expr) -> ast.expr:
    return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])


def _at(place: ast.AST, node: Any) -> Any:
    """Give the nodes that have no position that of `place`."""
    if not hasattr(node, "lineno") and isinstance(node, ast.expr | ast.stmt):
        ast.copy_location(node, place)
        for child in ast.iter_child_nodes(node):
            _at(place, child)
    return node

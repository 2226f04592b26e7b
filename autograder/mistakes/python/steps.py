"""Counts the steps that student code takes, stops it at a limit, and notes what its variables held."""

import contextlib
import sys
from collections.abc import Iterator, Mapping
from types import FrameType, ModuleType
from typing import Any

import numpy as np

from autograder.mistakes.python.messages import Seen
from autograder.mistakes.search.edits import Line
from autograder.runner.worker.student_loader import OF_THE_REFERENCE
from autograder.wire.values import is_sparse

MAX_VALUES = 40
MAX_NAMES = 80
MAX_WEIGHED = 3000  # returns, at each of which the arrays are measured


class TooLong(BaseException):
    pass


class Steps:
    """A step is a line of the student's or of the reference, or a call of any function that is written in Python."""

    def __init__(self, cells: Mapping[str, tuple[str, int]]) -> None:
        """`cells` gives the source and cell for each file name of student code."""
        self.scopes: dict[Line, dict[str, Seen]] = {}
        self.bulk = self._weighed = 0
        self.limit, self.noting = 0, False
        self._noted: set[tuple[Any, int]] = set()
        count = 0

        def on_call(frame: FrameType, event: str, value: Any) -> Any:
            nonlocal count
            count += 1
            if OF_THE_REFERENCE in frame.f_globals:
                return on_line
            if frame.f_code.co_filename in cells:
                return note if self.noting else on_line
            return None

        def on_line(frame: FrameType, event: str, value: Any) -> Any:
            nonlocal count
            count += 1
            if count > self.limit:
                raise TooLong
            return on_line

        def note(frame: FrameType, event: str, value: Any) -> Any:
            if event == "line" and (frame.f_code, frame.f_lineno) not in self._noted:
                self._noted.add((frame.f_code, frame.f_lineno))
                self._note_scope(Line(*cells[frame.f_code.co_filename], frame.f_lineno), frame)
            elif event == "return" and self._weighed < MAX_WEIGHED and frame.f_locals is not frame.f_globals:
                self._weighed += 1
                self.bulk += sum(map(weight, frame.f_locals.values()))
            on_line(frame, event, value)
            return note

        self.on_call, self.count = on_call, lambda: count

    def start_noting(self) -> None:
        self.noting, self.scopes, self.bulk, self._weighed, self._noted = True, {}, 0, 0, set()

    @contextlib.contextmanager
    def counting(self, on: bool = True) -> Iterator[None]:
        before = sys.gettrace()
        sys.settrace(self.on_call if on else None)
        try:
            yield
        finally:
            sys.settrace(before)

    def _note_scope(self, line: Line, frame: FrameType) -> None:
        scope = self.scopes.setdefault(line, {})
        for name, value in [*frame.f_locals.items(), *reversed(frame.f_globals.items())]:
            if len(scope) < MAX_NAMES and name not in scope and name.isidentifier() and not name.startswith("__"):
                if seen := _seen(value):
                    scope[name] = seen
                if name == "self":
                    members = getattr(value, "__dict__", {}).items()
                    scope |= {f"self.{key}": seen for key, held in members if (seen := _seen(held))}


def weight(value: Any) -> int:
    """The steps that making an array is worth. A square one is taken to be a system that is solved."""
    if not isinstance(value, np.ndarray):
        return 0
    return value.size // 50 + (len(value) ** 3 // 40_000 if value.shape == value.shape[:1] * 2 else 0)


def _seen(value: Any) -> Seen | None:
    if isinstance(value, bool | np.bool_):
        return Seen("other")
    if isinstance(value, int | np.integer | float | np.floating):
        known = (float(value),) if -1e100 < value < 1e100 else ()
        return Seen("int" if isinstance(value, int | np.integer) else "float", (), known)
    if isinstance(value, np.ndarray):
        is_short = (
            value.ndim == 1 and len(value) <= MAX_VALUES and value.dtype.kind in "fi" and bool(np.isfinite(value).all())
        )
        kind = value.dtype.kind
        return Seen("integers" if kind in "iub" else "array", value.shape, tuple(map(float, value)) if is_short else ())
    if is_sparse(value):
        return Seen("array", tuple(map(int, value.shape)))
    if isinstance(value, list | tuple):
        is_short = len(value) <= MAX_VALUES and all(
            isinstance(item, int | float) and abs(item) < 1e100 for item in value
        )
        return Seen("list", (len(value),), tuple(map(float, value)) if is_short else ())
    if isinstance(value, ModuleType | type):
        return None
    if callable(value):
        is_library = isinstance(value, np.ufunc) or str(getattr(value, "__module__", "")).startswith(
            ("numpy", "scipy", "math")
        )
        return None if is_library else Seen("function")
    return Seen("other")

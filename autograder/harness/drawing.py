"""Hypothesis, driven by seeded bytes through its interface for alternative backends.

Its own generator mixes in constants from whichever modules happen to be imported, so `check` and `grade` would not draw
the same cases. The draws below also stay the same from one version of Hypothesis to the next.
"""

import contextlib
import math
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import hypothesis
from hypothesis import strategies as st
from hypothesis.internal.conjecture.providers import AVAILABLE_PROVIDERS, PrimitiveProvider

WIDEST = 1e100
USUAL_SIZE = 1000.0

# Hypothesis would otherwise leave a folder wherever the command was run.
hypothesis.configuration.set_hypothesis_home_dir(Path(tempfile.gettempdir()) / "autograder-hypothesis")


class Enough(BaseException):
    """Stops Hypothesis, which lets no ordinary exception through."""


@dataclass
class _Feed:
    remaining: Iterator[bytes]
    current: bytes | None = None  # None while Hypothesis makes its own choices, as it does to shrink


_feed: ContextVar[_Feed] = ContextVar("feed")


def explore(
    strategies: Mapping[str, st.SearchStrategy[Any]],
    entropies: Iterator[bytes],
    body: Callable[[dict[str, Any], bytes | None], None],
) -> None:
    """Call `body` with the values that each entropy gives, until it raises `Enough`. An AssertionError is shrunk."""
    _feed.set(feed := _Feed(entropies))

    @hypothesis.seed(0)
    @hypothesis.settings(
        backend="autograder",
        database=None,
        deadline=None,
        max_examples=10**6,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(st.tuples(*strategies.values()))
    def holds(values: tuple[Any, ...]) -> None:
        body(dict(zip(strategies, values, strict=True)), feed.current)

    with contextlib.suppress(Enough):
        holds()


class _FromBytes(PrimitiveProvider):
    @contextlib.contextmanager
    def per_test_case_context_manager(self) -> Iterator[None]:
        feed = _feed.get()
        if (entropy := next(feed.remaining, None)) is None:
            raise Enough
        feed.current, self._bytes, self._position = entropy, entropy, 0
        try:
            yield
        finally:
            feed.current = None

    def _bits(self, count: int) -> int:
        start, self._position = self._position, self._position + (count + 7) // 8
        if self._position > len(self._bytes):
            hypothesis.reject()
        return int.from_bytes(self._bytes[start : self._position], "big") % (1 << count)

    def draw_boolean(self, p: float = 0.5) -> bool:
        return self._bits(8) >= min(max(1, math.floor(256 * (1 - p))), 255) if 0 < p < 1 else p >= 1

    def draw_integer(self, min_value: int | None = None, max_value: int | None = None, **_: Any) -> int:
        low = min_value if min_value is not None else -(2**127) if max_value is None else max_value - 2**64
        high = max_value if max_value is not None else 2**127 - 1 if min_value is None else min_value + 2**64
        while (value := low + self._bits((high - low).bit_length())) > high:
            pass
        return value

    def draw_float(
        self,
        *,
        min_value: float = -math.inf,
        max_value: float = math.inf,
        allow_nan: bool = True,
        smallest_nonzero_magnitude: float,
    ) -> float:
        """Evenly spread and rounded for reading. A range with no end is given one."""
        low = min_value if min_value > -WIDEST else min(max_value, 0) - USUAL_SIZE
        high = max_value if max_value < WIDEST else max(low, 0) + USUAL_SIZE
        value = low + (high - low) * self._bits(53) / 2**53
        short = float(f"{value:.4g}")
        return short if low < short < high else min(max(value, low), high)

    def draw_string(self, intervals: Any, *, min_size: int = 0, max_size: int = sys.maxsize) -> str:
        return "".join(chr(intervals[place]) for place in self._collection(len(intervals), min_size, max_size))

    def draw_bytes(self, min_size: int = 0, max_size: int = sys.maxsize) -> bytes:
        return bytes(self._collection(256, min_size, max_size))

    def _collection(self, choices: int, min_size: int, max_size: int) -> list[int]:
        size = self.draw_integer(min_size, min(max_size, min_size + 10)) if choices else 0
        return [self.draw_integer(0, choices - 1) for _ in range(size)]


AVAILABLE_PROVIDERS["autograder"] = f"{__name__}._FromBytes"

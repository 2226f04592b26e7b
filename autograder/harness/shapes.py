"""Brings what a student returned into the form that the reference returns, or says why it cannot be."""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from autograder.wire.values import MAX_NUMBERS, Opaque, Remote, is_sparse, is_text_array, leaves, tuple_like

TOO_LARGE = 1e150  # beyond this, a check's own arithmetic would overflow


class Misshapen(Exception):
    def __init__(self, kind: str, found: str) -> None:
        self.kind = kind  # none, type, count, size or nonfinite
        self.found = found
        self.place: tuple[Any, ...] = ()  # the positions and keys that lead to it, if it is one of several results
        self.due = ""  # what belongs there


@dataclass(frozen=True)
class Freedom:
    """How far a result may differ in form from its model."""

    sizes_vary: bool = False
    extra_returns: bool = False
    any_shape: bool = False


def _is_numeric(value: Any) -> bool:
    return isinstance(value, (np.ndarray, np.generic, int, float, complex)) and not is_text_array(value)


def describe(value: Any) -> str:
    if isinstance(value, tuple):
        return f"{len(value)} separate values"
    if isinstance(value, Remote | Opaque):
        return value.description
    if value is None or is_text_array(value):
        return "None" if value is None else "an array of text"
    if isinstance(value, str | dict | set | bool):
        return {str: "text", dict: "a dict", set: "a set", bool: "True or False"}[type(value)]
    if isinstance(value, list) and not all(map(_is_numeric, leaves(value))):
        return f"a list of {len(value)}"
    shape = (len(value),) if isinstance(value, list) else getattr(value, "shape", ())
    if len(shape) < 2:
        return f"an array of {shape[0]} number{'s' * (shape[0] != 1)}" if shape else "a single number"
    return f"a {' by '.join(map(str, shape))} {'sparse matrix' if is_sparse(value) else 'array'}"


def normal_form(value: Any) -> Any:
    """A result as a check gets it where there is no model: lists of numbers are arrays, and integers are floats."""
    if isinstance(value, tuple):
        return tuple_like(value, map(normal_form, value))
    if isinstance(value, dict):
        return {key: normal_form(item) for key, item in value.items()}
    if is_sparse(value):
        return _conform_sparse(value, value, Freedom())
    if not _is_numeric(value) and not isinstance(value, list):
        return value
    try:
        array = _numbers(value)
    except Misshapen:
        return [normal_form(item) for item in value] if isinstance(value, list) else value
    return _finished(array, array.dtype.kind)


def not_finite(value: Any) -> str | None:
    """What a number or an array holds that is not finite, if anything."""
    entries = value.data if is_sparse(value) else value
    if not _is_numeric(entries) or np.abs(entries).max(initial=0) < TOO_LARGE:
        return None
    return "NaN" if np.isnan(entries).any() else "an infinite or astronomically large value"


def conform(value: Any, model: Any, *, sizes_vary: bool = False, extra_returns: bool = False) -> Any:
    """Lists, columns and sparse matrices become arrays shaped as the model; an array of one becomes a number."""
    conformed = conform_each(value, model, Freedom(sizes_vary, extra_returns))
    if misshapen := first_misshapen(conformed):
        raise misshapen
    return conformed


def conform_each(value: Any, model: Any, freedom: Freedom, place: tuple[Any, ...] = ()) -> Any:
    """The same, but a `Misshapen` stands in the place of each result that does not fit, and the others are kept."""
    try:
        return _conform(value, model, freedom, place)
    except Misshapen as misshapen:
        misshapen.place, misshapen.due = place, describe(model)
        return misshapen.with_traceback(None)


def first_misshapen(conformed: Any) -> Misshapen | None:
    return next((leaf for leaf in leaves(conformed) if isinstance(leaf, Misshapen)), None)


def _conform(value: Any, model: Any, freedom: Freedom, place: tuple[Any, ...]) -> Any:
    is_function = isinstance(model, Remote) and model.is_callable
    if model is None or is_text_array(model) or (isinstance(model, str | set | Opaque | Remote) and not is_function):
        return value
    if value is None:
        raise Misshapen("none", "None")
    if isinstance(model, tuple | list):
        return _conform_sequence(value, model, freedom, place)
    if freedom.extra_returns and isinstance(value, tuple) and not all(isinstance(v, int | float) for v in value):
        value = value[0]
    if is_function:
        if not (isinstance(value, Remote) and value.is_callable):
            raise Misshapen("type", describe(value))
        return value
    if isinstance(model, dict):
        if not isinstance(value, dict):
            raise Misshapen("type", describe(value))
        inner = replace(freedom, extra_returns=False)
        return {key: conform_each(item, model.get(key), inner, (*place, key)) for key, item in value.items()}
    if is_sparse(model) and is_sparse(value):
        return _conform_sparse(value, model, freedom)
    return _conform_array(value, model if is_sparse(model) else np.asarray(model), freedom)


def _conform_sequence(value: Any, model: tuple | list, freedom: Freedom, place: tuple[Any, ...]) -> Any:
    is_sequence = isinstance(value, tuple | list) or (isinstance(value, np.ndarray) and value.ndim > 0)
    items, inner = list(value) if is_sequence else [value], replace(freedom, extra_returns=False)
    if isinstance(model, list) and is_sequence and (freedom.sizes_vary or freedom.any_shape):
        model = (model + model[-1:] * len(items))[: len(items)]
    may_be_longer = freedom.extra_returns and isinstance(value, tuple)
    if len(items) != len(model) and not (may_be_longer and len(items) > len(model)):
        raise Misshapen("count", describe(value))
    pairs = enumerate(zip(items, model, strict=False))
    conformed = [conform_each(item, like, inner, (*place, position)) for position, (item, like) in pairs]
    return tuple_like(model, conformed) if isinstance(model, tuple) else conformed


def _conform_array(value: Any, model: Any, freedom: Freedom) -> Any:
    if is_sparse(value) and value.shape[0] * value.shape[1] > MAX_NUMBERS:
        raise Misshapen("size", describe(value))
    array = _numbers(value.toarray() if is_sparse(value) else value)
    size, may_vary = math.prod(model.shape), freedom.sizes_vary or freedom.any_shape
    is_vector = model.ndim <= 1 and array.squeeze().ndim <= 1
    if may_vary and is_vector and model.ndim == 1:
        array = array.ravel()
    elif array.shape == model.shape or (array.size == size and (is_vector or size == 1)):
        array = array.reshape(model.shape)
    elif not freedom.any_shape and not (may_vary and array.ndim == model.ndim):
        raise Misshapen("size", describe(value))
    # Of the many right answers, some may be complex where the reference's is real.
    return _finished(array, "c" if freedom.any_shape and _is_complex(array) else model.dtype.kind, model)


def _is_complex(array: np.ndarray) -> bool:
    return array.dtype.kind == "c" and bool(np.any(np.abs(array.imag) > 1e-12 * np.abs(array.real).max(initial=0)))


def _finished(array: np.ndarray, kind: str, model: Any = None) -> Any:
    """As booleans, complex numbers or else floats, by NumPy's letter for the kind. It is finite if the model is."""
    if kind != "c" and _is_complex(array):
        raise Misshapen("type", "complex numbers")
    array = array.astype(complex) if kind == "c" else array.real.astype(float)
    if model is not None and (found := not_finite(array)) and not not_finite(model):
        raise Misshapen("nonfinite", found)
    if kind == "b":
        if not np.isin(array, (0, 1)).all():
            raise Misshapen("type", "a number other than 0 and 1")
        array = array.astype(bool)
    return array if array.ndim else array.item()


def _numbers(value: Any, depth: int = 0) -> np.ndarray:
    if isinstance(value, Remote) and value.numbers is not None:
        return value.numbers
    if _is_numeric(value):
        return np.asarray(value, dtype=float if type(value) is int else None)
    if not isinstance(value, list | tuple) or depth > 3:
        raise Misshapen("type", describe(value) if not depth else f"a list that holds {describe(value)}")
    items = [_numbers(item, depth + 1).squeeze() for item in value]
    if len({item.shape for item in items}) > 1:
        raise Misshapen("count", describe(value) if isinstance(value, tuple) else "a list of rows of unequal length")
    return np.array(items)


def _conform_sparse(value: Any, model: Any, freedom: Freedom) -> Any:
    if value.shape != model.shape and not (freedom.sizes_vary or freedom.any_shape):
        raise Misshapen("size", describe(value))
    entries = _finished(value.data, "c" if model.dtype.kind == "c" else "f", model)
    return _sparse_result()((entries, value.indices, value.indptr), shape=value.shape)


@cache
def _sparse_result() -> type:
    import scipy.sparse

    class SparseResult(scipy.sparse.csr_array):
        """NumPy's functions accept it too, so that one check serves for a sparse result and for a dense one."""

        def __array__(self, dtype: Any = None, copy: Any = None) -> np.ndarray:
            if math.prod(self.shape) <= MAX_NUMBERS:
                return np.asarray(self.toarray(), dtype=dtype)
            wrapped = np.empty((), object)  # what NumPy makes of any other sparse matrix
            wrapped[()] = self
            return wrapped

        @property
        def T(self) -> "SparseResult":
            return SparseResult(self.transpose())

    return SparseResult

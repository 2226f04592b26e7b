"""Values as JSON.

A check's arguments cross exactly, or not at all. What student code returns crosses as bounded, plain data; any other
object stays in the child and is only referred to.
"""

import base64
import binascii
import builtins
import collections
import importlib
import math
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from types import ModuleType
from typing import Any

import numpy as np

from autograder.errors import GraderFault
from autograder.wire.formula import Formula, parse_formula, source_of
from autograder.wire.functions import Callback, SentFunction, sendable

MAX_NUMBERS = 1_000_000  # in one value, where eight characters count as one
MAX_DEPTH = 8
MAX_KEYS = 20_000  # of a dict or set, whose keys a child could choose so that they collide
MAX_INTEGER_BITS = 1000
MAX_FIELDS = 50  # of a named tuple
MAX_DESCRIPTION = 200
COSTLY = 200  # what an object or a sparse matrix counts as, since each takes the judge time to build
# Looking a name up here is far quicker than `dtype.name`.
DTYPE_NAMES = {np.dtype(code): np.dtype(code).name for code in "?bhilqBHILQefdFD"}
DTYPES = {name: dtype.newbyteorder("<") for dtype, name in DTYPE_NAMES.items()}
CONTAINERS = (list, tuple, dict)
GENERATORS = (np.random.Generator, np.random.RandomState)
WHAT_CROSSES = (
    "numbers, text, None, NumPy arrays, sparse matrices, random generators, functions, and lists, tuples, sets and "
    "dicts of these"
)


@dataclass(frozen=True)
class Opaque:
    """Stands for a value that could not be brought over. It never reaches a check."""

    description: str

    def __repr__(self) -> str:
        return self.description


@dataclass(frozen=True, eq=False)
class Remote:
    """An object that stays in a child."""

    id: str
    description: str
    is_callable: bool = False
    numbers: Any = None  # its value as a number or an array, if it has one
    position: int = 0  # among the objects of one case, which unlike `id` is the same in every run

    def __repr__(self) -> str:
        return f"<{self.description}>"


class CannotCross(GraderFault):
    """A check passed something that student code cannot be given."""


def clean(text: str) -> str:
    """Text that can be encoded: no lone surrogates."""
    return text.encode("utf-8", "replace").decode()


def is_sparse(value: Any) -> bool:
    sparse = sys.modules.get("scipy.sparse")  # importing it takes a fifth of a second
    return bool(sparse and type(value) is not np.ndarray and hasattr(sparse, "issparse") and sparse.issparse(value))


def is_text_array(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.dtype.kind == "U"


def mapped(function: Callable[[Any], Any], value: Any) -> Any:
    """A copy of nested lists, tuples and dicts, with the function applied to everything else in them."""
    if not isinstance(value, CONTAINERS):
        return function(value)
    if isinstance(value, list):
        return [mapped(function, item) for item in value]
    if isinstance(value, tuple):
        return tuple_like(value, (mapped(function, item) for item in value))
    return {key: mapped(function, item) for key, item in value.items()}


def leaves(value: Any) -> list[Any]:
    """All that nested lists, tuples and dicts hold."""
    if isinstance(value, CONTAINERS):
        return [leaf for item in (value.values() if isinstance(value, dict) else value) for leaf in leaves(item)]
    return [value]


def tuple_like(model: tuple[Any, ...], items: Iterable[Any]) -> tuple[Any, ...]:
    """A tuple with the model's field names, if it has any."""
    return getattr(model, "_make", tuple)(items)


def encode(value: Any, keep: Callable[[Any], str] | None = None) -> Any:
    """Encode whatever student code returned. `keep` stores an object that is not data, and gives its id."""
    try:
        return _ResultEncoder(keep).encode(value)
    except _TooLarge:
        shape = value.shape if isinstance(value, np.ndarray) or is_sparse(value) else None
        kind = "text" if isinstance(value, str) else "dict" if isinstance(value, dict) else "list"
        return _opaque(f"a huge array of shape {shape}" if shape else f"a huge {kind}")


def encode_argument(value: Any, callbacks: list[Callback] | None = None) -> Any:
    """Encode a value of the judge's own.

    For each function that cannot be sent, a `Callback` is left in its place and added to `callbacks`.
    """
    try:
        return _ArgumentEncoder([] if callbacks is None else callbacks).encode(value)
    except _TooLarge:
        raise CannotCross(f"a value of over {MAX_NUMBERS:,} numbers cannot be passed to a solution") from None


def encode_exactly(value: Any, encoder: Callable[[Any], Any]) -> Any:
    """NumPy's scalars are otherwise sent as Python's, which raise an error where NumPy's give infinity."""
    if isinstance(value, np.generic) and value.dtype in DTYPE_NAMES:
        return _array(np.asarray(value)) | {"kind": "scalar"}
    return encoder(value)


def encode_variables(namespace: Mapping[str, Any]) -> dict[str, Any]:
    """The data among a module's variables. If it is too much for one message, the largest are only described."""
    sized = []
    for name, value in list(namespace.items()):
        if name.isidentifier() and not name.startswith("__") and not callable(value) and type(value) is not ModuleType:
            encoder = _ResultEncoder(None)
            try:
                data = encoder.encode(value)
            except _TooLarge:
                data = None
            sized.append((encoder.size, name, data))
    variables, total = {}, 0
    for size, name, data in sorted(sized, key=lambda entry: entry[:2]):
        total += size
        variables[name] = data if total <= MAX_NUMBERS + COSTLY else _opaque("a huge value")
    return variables


def raised(types: Iterable[type]) -> dict[str, Any]:
    """Takes the place of the result of a call that raised an exception of these types."""
    return {"kind": "raised", "types": [kind.__name__ for kind in types]}


def raised_types(data: Any) -> list[type[Exception]] | None:
    """The standard exception types that `raised` named, or None for any other value."""
    match data:
        case {"kind": "raised", "types": list(names)}:
            known = vars(builtins) | {"LinAlgError": np.linalg.LinAlgError}
            kinds = (known.get(name) for name in names[:20] if isinstance(name, str) and "Group" not in name)
            return [kind for kind in kinds if isinstance(kind, type) and issubclass(kind, Exception)]
    return None


class _TooLarge(Exception):
    pass


class _Counter:
    size = 0

    def count(self, numbers: int) -> None:
        self.size += numbers
        if self.size > MAX_NUMBERS + COSTLY:
            raise _TooLarge


class _Encoder(_Counter):
    """What both directions have in common."""

    def encode(self, value: Any, depth: int = 0) -> Any:
        self.count(1)
        if type(value) is np.ndarray and value.dtype in DTYPE_NAMES:
            return self.array(value)
        if isinstance(value, float):
            return float(value) if math.isfinite(value) else {"kind": "float", "text": str(float(value))}
        if value is None or isinstance(value, bool | np.bool_):
            return value if value is None else bool(value)
        if isinstance(value, int | np.integer):
            return self._integer(int(value))
        if isinstance(value, complex):
            return {"kind": "complex", "text": str(complex(value))}
        if isinstance(value, str):
            self.count(len(value) // 8)
            return clean(value)
        if isinstance(value, list | tuple | range | dict | set | frozenset):
            return self._container(value, depth + 1) if depth < MAX_DEPTH else self.refuse("a deeply nested list")
        if is_sparse(value) and value.ndim == 2:
            return self._sparse(value)
        if is_text_array(value):
            self.count(value.nbytes // 8)
            return {"kind": "texts", "shape": list(value.shape), "items": list(map(clean, value.ravel().tolist()))}
        return self.other(value, depth)

    def other(self, value: Any, depth: int) -> Any:
        raise NotImplementedError

    def refuse(self, description: str) -> Any:
        raise NotImplementedError

    def array(self, array: np.ndarray) -> dict[str, Any]:
        self.count(array.size)
        return _array(array)

    def _integer(self, value: int) -> Any:
        if value.bit_length() > MAX_INTEGER_BITS:
            return self.refuse(f"an integer of about {value.bit_length() * 3 // 10} digits")
        self.count(value.bit_length() // 32)
        return value if abs(value) < 2**63 else {"kind": "int", "text": hex(value)}

    def _container(self, value: Any, depth: int) -> Any:
        if len(value[: MAX_NUMBERS + 1] if isinstance(value, range) else value) > MAX_NUMBERS:
            raise _TooLarge
        if isinstance(value, dict | set | frozenset) and len(value) > MAX_KEYS:
            return self.refuse(f"a dict or set of over {MAX_KEYS:,} entries")
        is_set = isinstance(value, set | frozenset)
        items = [self.encode(item, depth) for item in (sorted(value, key=repr) if is_set else value)]
        if isinstance(value, dict):
            return {"kind": "dict", "keys": items, "items": [self.encode(item, depth) for item in value.values()]}
        if isinstance(value, tuple) and 0 < len(fields := getattr(value, "_fields", ())) == len(items) <= MAX_FIELDS:
            return {"kind": "tuple", "items": items, "fields": [str(field) for field in fields]}
        return {"kind": "set" if is_set else "tuple", "items": items} if is_set or isinstance(value, tuple) else items

    def _sparse(self, matrix: Any) -> dict[str, Any]:
        self.count(COSTLY + max(*matrix.shape, matrix.nnz))
        entries = matrix.tocoo()
        kind = "matrix" if isinstance(matrix, sys.modules["scipy.sparse"].spmatrix) else "array"
        arrays = [_array(array) for array in (entries.data, entries.row, entries.col)]
        shape = [int(length) for length in matrix.shape]
        return {"kind": "sparse", "type": f"{matrix.format}_{kind}", "shape": shape, "items": arrays}


class _ArgumentEncoder(_Encoder):
    def __init__(self, callbacks: list[Callback]) -> None:
        self._callbacks = callbacks

    def other(self, value: Any, depth: int) -> Any:
        if isinstance(value, np.generic) and value.dtype in DTYPE_NAMES:
            return encode_exactly(value, self.array)
        if isinstance(value, Fraction):
            return {"kind": "fraction", "text": str(value)}
        if isinstance(value, np.random.Generator):
            return {"kind": "generator", "state": self.encode(value.bit_generator.state)}
        if isinstance(value, np.random.RandomState):
            return {"kind": "generator", "state": self.encode(value.get_state(legacy=False)), "legacy": True}
        if isinstance(value, Remote):
            return _remote(value) | {"position": value.position}
        if callable(value):
            return self._function(sendable(value) or value)
        if type(value) is np.ndarray:
            return self.refuse(f"an array of {value.dtype}")
        return self.refuse(_described(value))

    def refuse(self, description: str) -> Any:
        raise CannotCross(f"{description} cannot be passed to a solution. A check may pass {WHAT_CROSSES}")

    def _function(self, function: Callable[..., Any]) -> Any:
        if isinstance(function, Formula):
            return {"kind": "formula", "source": source_of(function)}
        if not isinstance(function, SentFunction):
            self._callbacks.append(Callback(function))
            return self._callbacks[-1]
        names = {
            name: {"kind": "module", "name": v.__name__}
            if isinstance(v, ModuleType)
            else encode_exactly(v, self.encode)
            for name, v in function.names.items()
        }
        return {"kind": "function", "source": function.source, "names": list(names), "items": list(names.values())}


class _ResultEncoder(_Encoder):
    def __init__(self, keep: Callable[[Any], str] | None) -> None:
        self._keep = keep

    def other(self, value: Any, depth: int) -> Any:
        if isinstance(value, np.floating | np.complexfloating):
            return self.encode(complex(value) if isinstance(value, np.complexfloating) else float(value))
        if isinstance(value, BaseException):  # returned in place of being raised
            return self.encode(repr(value))
        if isinstance(value, Remote):
            return _remote(value)
        if isinstance(value, Opaque):
            return _opaque(value.description)
        has_behaviour = callable(value) or _is_students(type(value))
        may_be_numbers = not has_behaviour or hasattr(type(value), "__array__") or hasattr(type(value), "__float__")
        numbers = self._numbers(value) if may_be_numbers else None
        if numbers is not None and not (has_behaviour and self._keep):
            return numbers
        if self._keep is None or isinstance(value, np.ndarray):
            return _opaque(_described(value))
        self.count(COSTLY)
        return _remote(Remote(self._keep(value), _described(value), callable(value))) | {"numbers": numbers}

    def refuse(self, description: str) -> Any:
        return _opaque(description)

    def _numbers(self, value: Any) -> dict[str, Any] | None:
        """Arrays, data frames, fractions, sympy numbers and the like."""
        try:
            if math.prod(getattr(value, "shape", ())) > MAX_NUMBERS:
                raise _TooLarge
            array = np.asarray(value.toarray() if is_sparse(value) else value)
            if array.dtype.kind == "O":  # astype would turn None into NaN
                array = np.array([_number(item) for item in array.flat]).reshape(array.shape)
            return self.array(array) if array.dtype.kind in "biufc" else None
        except (_TooLarge, MemoryError):
            raise
        except Exception:  # converting runs the object's own code
            return None


def _number(item: Any) -> float | complex:
    try:
        return complex(item) if isinstance(item, complex) else float(item)
    except TypeError:
        return complex(item)


def _is_students(kind: type) -> bool:
    """The modules of a solution are marked, or are not in `sys.modules` at all."""
    module = sys.modules.get(kind.__module__)
    return module is None or hasattr(module, "__autograded__")


def _described(value: Any) -> str:
    is_function = callable(value) and hasattr(value, "__name__")
    return "a function" if is_function else clean(f"an object of type {type(value).__name__}")


def _opaque(description: str) -> dict[str, str]:
    return {"kind": "opaque", "text": clean(description)}


def _remote(remote: Remote) -> dict[str, Any]:
    return {"kind": "object", "id": remote.id, "text": remote.description, "callable": remote.is_callable}


def _array(array: np.ndarray) -> dict[str, Any]:
    dtype = DTYPE_NAMES.get(array.dtype) or ("complex128" if array.dtype.kind == "c" else "float64")
    data = base64.b64encode(array.astype(DTYPES[dtype], copy=False).tobytes()).decode()
    return {"kind": "array", "dtype": dtype, "shape": list(array.shape), "data": data}


def decode(data: Any, *, trusted: bool = False, resolve: Callable[[Any], Any] | None = None) -> Any:
    """Rebuild a value. Functions are code, so only a trusted sender's are accepted.

    `resolve` is given each function and `Remote`, and the number of each callback, and returns what is to stand there.
    """
    if trusted:
        return _TrustedDecoder(resolve).decode(data)
    try:
        return _Decoder().decode(data)
    except (KeyError, TypeError, ValueError, OverflowError, _TooLarge):
        return Opaque("something unreadable")


class _Decoder(_Counter):
    """For what a child sends, which may be anything."""

    _field_sets: frozenset[tuple[str, ...]] = frozenset()  # of named tuples, each of which needs a class

    def decode(self, data: Any, depth: int = 0) -> Any:
        self.count(1)
        if isinstance(data, int) and data.bit_length() > MAX_INTEGER_BITS:
            raise _TooLarge
        if not isinstance(data, list | dict):
            return data
        if depth > 3 * MAX_DEPTH:
            raise _TooLarge
        if isinstance(data, list):
            return [self.decode(item, depth + 1) for item in data]
        match data["kind"]:
            case "float":
                return float(data["text"][:30])
            case "complex":
                return complex(data["text"][:60])
            case "int":
                return int(data["text"][: MAX_INTEGER_BITS // 4 + 3], 16)
            case "array" | "scalar" as kind:
                array = _decode_array(data)
                self.count(array.size)
                return array[()] if kind == "scalar" else array
            case "texts":
                texts = [str(text) for text in data["items"][: MAX_NUMBERS + 1]]
                self.count(len(texts) * (max(map(len, texts), default=0) + 1) // 2)  # each is padded to the longest
                return np.array(texts, dtype=str).reshape(_shape(data))
            case "sparse":
                return self._sparse(data)
            case "tuple" | "set" | "dict":
                return self._container(data, depth + 1)
        return self.other(data, depth)

    def other(self, data: dict[str, Any], depth: int) -> Any:
        description = str(data["text"])[:MAX_DESCRIPTION]
        if data["kind"] != "object":
            return Opaque(description)
        self.count(COSTLY)
        numbers = self.decode(data.get("numbers"), depth + 1)
        numbers = numbers if isinstance(numbers, np.ndarray) else None
        return Remote(str(data["id"])[:MAX_DESCRIPTION], description, data["callable"] is True, numbers)

    def _container(self, data: dict[str, Any], depth: int) -> Any:
        if data["kind"] != "tuple" and len(data["items"]) > MAX_KEYS:
            raise _TooLarge
        items = [self.decode(item, depth) for item in data["items"]]
        if data["kind"] == "dict":
            return dict(zip((self.decode(key, depth) for key in data["keys"]), items, strict=True))
        if "fields" in data:
            fields = tuple(str(field)[:MAX_DESCRIPTION] for field in data["fields"][:MAX_FIELDS])
            self.count(0 if fields in self._field_sets else 10 * COSTLY)
            self._field_sets |= {fields}
            return _named_tuple(fields)(*items)
        return set(items) if data["kind"] == "set" else tuple(items)

    def _sparse(self, data: dict[str, Any]) -> Any:
        import scipy.sparse

        entries, rows, columns = map(_decode_array, data["items"])
        height, width = map(int, data["shape"])
        self.count(COSTLY + max(height, width, entries.size))
        # The constructor checks the indices, on which SciPy's compiled code relies.
        matrix = scipy.sparse.coo_array((entries, (rows, columns)), shape=(height, width))
        return self.in_format(matrix, data["type"])

    def in_format(self, matrix: Any, name: str) -> Any:
        """Another format than CSR could take far more memory than the entries do."""
        return matrix.tocsr()


class _TrustedDecoder(_Decoder):
    def __init__(self, resolve: Callable[[Any], Any] | None) -> None:
        self._resolve = resolve or (lambda value: value)

    def count(self, numbers: int) -> None:
        """The sender has counted."""

    def other(self, data: dict[str, Any], depth: int) -> Any:
        match data["kind"]:
            case "formula":
                return self._resolve(parse_formula(data["source"]))
            case "function":
                names = dict(zip(data["names"], decode(data["items"], trusted=True), strict=True))
                return self._resolve(SentFunction(data["source"], names))
            case "callback":
                return self._resolve(data["id"])
            case "object":
                return self._resolve(super().other(data, depth))
            case "module":
                return importlib.import_module(data["name"])
            case "fraction":
                return Fraction(data["text"])
            case "generator":
                return _generator(self.decode(data["state"]), data.get("legacy", False))
        return super().other(data, depth)

    def in_format(self, matrix: Any, name: str) -> Any:
        return getattr(sys.modules["scipy.sparse"], name)(matrix)


def _shape(data: dict[str, Any]) -> list[int]:
    shape = [int(length) for length in data["shape"][:32]]
    if math.prod(max(length, 1) for length in shape) > MAX_NUMBERS or min(shape, default=0) < 0:
        raise _TooLarge
    return shape


def _decode_array(data: dict[str, Any]) -> np.ndarray:
    shape = _shape(data)
    array = np.frombuffer(binascii.a2b_base64(data["data"]), DTYPES[data["dtype"]])
    return array.view(np.uint8).reshape(shape).astype(bool) if array.dtype == bool else array.reshape(shape).copy()


@lru_cache(maxsize=512)
def _named_tuple(fields: tuple[str, ...]) -> Any:
    """`namedtuple` renames any field that is not a plain name."""
    return collections.namedtuple("Result", fields, rename=True)


def _generator(state: dict[str, Any], legacy: bool) -> Any:
    bits = getattr(np.random, state["bit_generator"])(0)
    if legacy:
        generator = np.random.RandomState(bits)
        generator.set_state(state)
        return generator
    bits.state = state
    return np.random.Generator(bits)

"""What happens inside a child on every system, up to the call of `serve`."""

import contextlib
import gc
import importlib
import os
import sys
import tempfile
from collections.abc import Callable
from typing import BinaryIO, NoReturn

from autograder.sandbox.limits import LIBRARIES_MB, MB, Limits
from autograder.sandbox.stopped import OUT_OF_MEMORY_EXIT

if sys.platform != "win32":
    import resource

Serve = Callable[[BinaryIO, BinaryIO], object]


def warm_up(entry: str) -> Serve:
    gc.disable()
    module = importlib.import_module(entry)
    module.warm_up()
    gc.freeze()  # or the first collection in each child would copy every shared page
    gc.set_threshold(10_000)
    gc.enable()
    return module.serve


def settle_in(scratch: str) -> None:
    os.chdir(scratch)
    os.environ.update(dict.fromkeys(["HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"], scratch))
    os.environ.pop("MPLCONFIGDIR", None)
    tempfile.tempdir = scratch
    silence(0, 1, 2)


def silence(*descriptors: int) -> None:
    null = os.open(os.devnull, os.O_RDWR)
    for descriptor in descriptors:
        os.dup2(null, descriptor)
    os.close(null)


def restrict(limits: Limits, tasks: int | None = None) -> None:
    """Ask the system to refuse excess. What it cannot refuse is caught by `Limits.broken_by`."""
    if sys.platform == "win32":
        return
    # One byte, unlike none, also stops a dump that would be piped to a crash reporter.
    wanted = {resource.RLIMIT_CORE: 1, resource.RLIMIT_FSIZE: limits.scratch_mb * MB}
    if tasks is not None:
        wanted[resource.RLIMIT_NPROC] = tasks
    with contextlib.suppress(OSError), open("/proc/self/statm", "rb") as sizes:
        # Unlike the address space, this leaves out libraries' code and ranges that are merely reserved.
        in_use = int(sizes.read().split()[5]) * resource.getpagesize()
        wanted[resource.RLIMIT_DATA] = in_use + (limits.memory_mb + LIBRARIES_MB) * MB
    for kind, most in wanted.items():
        with contextlib.suppress(ValueError, OSError):  # a tighter limit is in force
            resource.setrlimit(kind, (most, most))
    with contextlib.suppress(OSError), open("/proc/self/oom_score_adj", "wb", buffering=0) as score:
        score.write(b"1000")  # when the machine runs out, the child goes before the judge


def run(serve: Serve, incoming: int, outgoing: int) -> NoReturn:
    leave, code = os._exit, 1  # student code may replace os._exit
    try:
        os.set_inheritable(incoming, True)
        os.set_inheritable(outgoing, True)
        with open(incoming, "rb", closefd=False) as reader, open(outgoing, "wb", closefd=False) as writer:
            serve(reader, writer)
        code = 0
    except MemoryError:
        code = OUT_OF_MEMORY_EXIT
    except SystemExit as request:
        code = request.code & 0xFF if isinstance(request.code, int) else int(request.code is not None)
    finally:
        leave(code)

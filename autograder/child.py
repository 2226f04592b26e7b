"""Where a child process starts. Its first message says what it is to run."""

import threading
from typing import BinaryIO

import msgspec

from autograder.mistakes.python.messages import ScreenSetup
from autograder.wire.protocol import Message, OctaveSetup, Setup


def warm_up() -> None:
    """Load once, before any fork, what nearly every submission needs."""
    import numpy.random  # noqa: F401

    from autograder.runner.worker import figures, gauss_rules, server  # noqa: F401

    figures.install()
    gauss_rules.remember()


def serve(reader: BinaryIO, writer: BinaryIO) -> None:
    lock = threading.Lock()

    def tell(message: Message) -> None:
        with lock:
            writer.write(msgspec.json.encode(message) + b"\n")
            writer.flush()

    first = reader.readline()
    match msgspec.json.decode(first, type=Setup | OctaveSetup | ScreenSetup) if first else None:
        case OctaveSetup() as setup:
            from autograder.matlab import bridge

            bridge.serve(setup, reader, tell)
        case ScreenSetup() as setup:
            from autograder.mistakes.python import worker

            worker.serve(setup, reader, tell)
        case Setup() as setup:
            from autograder.runner.worker import server

            server.serve(setup, reader, tell)

"""The inside of a worker process: read a task from stdin, answer on stdout, repeat."""

import ctypes
import os
import pickle
import signal
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import IO, Any

from quakelife.common.garbage import collect_seldom
from quakelife.common.opensees import preload_libraries
from quakelife.common.parts import tallied
from quakelife.common.releases import defaults_of_first_release
from quakelife.engine.shipping import dumps
from quakelife.engine.stamp import solver_stamp

READY = b"quakelife worker ready\n"
WATCH = b"?"  # starts a message that is no reply: no pickle starts so
PR_SET_PDEATHSIG = 1

_parent: list[IO[bytes]] = []  # the pipe of replies, in a worker


@dataclass
class Reply:
    """What became of a task."""

    value: Any = None
    error: Exception | None = None
    traceback: str = ""
    warnings: list[Warning] = field(default_factory=list)
    seconds: float = 0.0
    stamp: dict[str, str] = field(default_factory=dict)
    calls: dict[str, int] = field(default_factory=dict)  # to each replaceable part


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8, "little"))
    pipe.write(message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    size = int.from_bytes(pipe.read(8), "little")
    message = pipe.read(size)
    if not size or len(message) < size:
        raise EOFError
    return message


@contextmanager
def watched(what: str, seconds: float) -> Iterator[None]:
    """Have the parent end this worker if the block outlasts `seconds`, and blame a death on it."""
    for pipe in _parent:
        send(pipe, WATCH + pickle.dumps((what, seconds)))
    try:
        yield
    finally:
        for pipe in _parent:
            send(pipe, WATCH + pickle.dumps(("", 0.0)))


def serve(parent: int) -> None:
    """Answer tasks until the parent closes the pipe."""
    _die_with(parent)
    collect_seldom()
    tasks, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # whatever a task prints, from Python or C++, joins stderr in the log
    if hasattr(os, "register_at_fork"):  # a task's children must not hide this process's death
        os.register_at_fork(after_in_child=lambda: os.dup2(2, replies.fileno()))
    preload_libraries()  # a user's model may import OpenSeesPy by itself
    solver_stamp()  # now, while the files on disk are the ones just imported
    _parent.append(replies)
    replies.write(READY)
    replies.flush()
    while True:
        try:
            task = receive(tasks)
        except EOFError:
            return replies.close()
        send(replies, answer(task))


def answer(task: bytes) -> bytes:
    reply = Reply(stamp=solver_stamp())
    with warnings.catch_warnings(record=True) as caught:
        try:
            function, arguments, *context = pickle.loads(task)
            supplier, released = context or (None, False)
            start = time.perf_counter()
            with tallied(supplier) as reply.calls, defaults_of_first_release(released):
                reply.value = function(*arguments)
            reply.seconds = time.perf_counter() - start
            reply.warnings = [_portable(warning.message, UserWarning) for warning in caught]
            return dumps(reply)
        except Exception as error:
            return dumps(Reply(None, _portable(error, RuntimeError), traceback.format_exc()))


def _portable(error: Any, substitute: type[Exception]) -> Any:
    """The exception or warning itself if it survives pickling, else one with its text."""
    try:
        pickle.loads(dumps(error))
    except Exception:
        return substitute(f"{type(error).__name__}: {error}")
    return error


def _die_with(parent: int) -> None:
    """End with the parent, even after kill -9, and even inside a solver that holds the GIL."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent:
            os._exit(1)
    else:
        threading.Thread(target=_watch, args=(parent,), daemon=True).start()


def _watch(parent: int) -> None:
    import psutil

    while psutil.pid_exists(parent):
        time.sleep(1)
    os._exit(1)

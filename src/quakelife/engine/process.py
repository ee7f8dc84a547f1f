"""A worker's operating-system process: its pipes, its log and its end."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import IO, cast

import psutil

from quakelife.common.errors import SolverError, SolverTimeout
from quakelife.common.logs import WORKER_LOG, new_log
from quakelife.engine.serve import READY, WATCH, receive, send

LOG_LIMIT = 2**20  # bytes
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
# Else glibc hands each large array back to the system, and the next pays for its pages again.
KEEP_PAGES = {"MALLOC_MMAP_THRESHOLD_": str(32 * 2**20), "MALLOC_TRIM_THRESHOLD_": str(64 * 2**20)}
BOOT = (
    "import sys; parent, *sys.path = sys.argv[1:]; del sys.argv[1:];"
    "from quakelife.engine.serve import serve; serve(int(parent))"
)


class Process:
    def __init__(self) -> None:
        self.log_path = new_log("worker")
        self.log = self.log_path.open("a+b", buffering=0)
        self.popen = subprocess.Popen(
            [sys.executable, "-u", "-c", BOOT, str(os.getpid()), *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.log,
            env=KEEP_PAGES | dict(os.environ) | ONE_THREAD | {WORKER_LOG: str(self.log_path)},
            start_new_session=True,  # Ctrl-C reaches only the parent, which then ends the workers
        )
        self.tasks = cast(IO[bytes], self.popen.stdin)
        self.replies = cast(IO[bytes], self.popen.stdout)
        self.ready = False

    def exchange(self, task: bytes) -> bytes:
        # Start-up hooks may print before the worker has taken stdout for itself.
        self.ready = self.ready or any(line.endswith(READY) for line in self.replies)
        if self._log_size() > LOG_LIMIT:
            self.log.truncate(0)
        send(self.tasks, task)
        message = receive(self.replies)
        while message.startswith(WATCH):
            what, seconds = pickle.loads(message.removeprefix(WATCH))
            message = self._watch(what, seconds) if what else receive(self.replies)
        return message

    def _watch(self, what: str, seconds: float) -> bytes:
        """The next message, while the worker is inside a user's function."""
        deadline, alarm = time.monotonic() + seconds, threading.Timer(seconds, self.kill)
        alarm.start()
        try:
            return receive(self.replies)
        except (EOFError, OSError):
            if time.monotonic() >= deadline:
                raise SolverTimeout(f"{what} timed out: no answer within {seconds:g} s") from None
            raise SolverError(
                f"{what} crashed its process, which {self.cause_of_death()}"
            ) from None
        finally:
            alarm.cancel()

    def memory(self) -> int:
        try:
            return int(psutil.Process(self.popen.pid).memory_info().rss)
        except psutil.Error:
            return 0

    def cause_of_death(self) -> str:
        status = self._wait()
        cause = f"exited with status {status}"
        if status < 0:
            cause = f"was killed by signal {-status} ({signal.strsignal(-status)})"
        if status == 255:
            cause += ", as OpenSees does when it rejects a model"
        self.log.seek(max(self._log_size() - 2000, 0))
        lines = [line.strip() for line in self.log.read().decode(errors="replace").splitlines()]
        last = [line for line in lines if line and not line.endswith(" Terminating")][-5:]
        return "\n    ".join([f"{cause}; its log {self.log_path} ends:", *last]) if last else cause

    def kill(self) -> None:
        """End the process, and any that its tasks have started."""
        with suppress(OSError):
            if sys.platform != "win32":
                os.killpg(self.popen.pid, signal.SIGKILL)
            self.popen.kill()

    def close(self) -> None:
        with suppress(OSError):
            self.tasks.close()
        self._wait()
        self.kill()
        self.replies.close()
        empty = self.log_path.is_file() and not self._log_size()
        self.log.close()
        if empty:
            self.log_path.unlink(missing_ok=True)

    def _wait(self) -> int:
        try:
            return self.popen.wait(timeout=10)
        except subprocess.TimeoutExpired:
            self.kill()
            return self.popen.wait()

    def _log_size(self) -> int:
        return os.fstat(self.log.fileno()).st_size

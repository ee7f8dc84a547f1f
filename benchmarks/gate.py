"""A warm `verify` of the five papers, beside that of the first release."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

import numpy as np

from quakelife import UnavailableError

RELEASED, ROUNDS = "704dd9f", 5
CHECKOUT = Path(__file__).resolve().parents[1]


def speedup() -> dict[str, float]:
    """The two take turns, so that a change in the machine's load falls on both."""
    with tempfile.TemporaryDirectory() as folder:
        released = extracted(Path(folder))
        papers = sorted(case.name for case in (released / "cases").iterdir())
        rounds = [[_seconds(t, papers) for t in (released, CHECKOUT)] for _ in range(1 + ROUNDS)]
    then, now = np.transpose(rounds[1:])  # the first round compiles
    return {
        "gate_vs_first_release": np.median(then / now),
        "gate_vs_first_release_least": np.min(then / now),
        "gate_papers_seconds": np.median(now),
        "gate_all_cases_seconds": np.median([_seconds(CHECKOUT, []) for _ in range(3)]),
    }


def extracted(folder: Path) -> Path:
    try:
        archive = subprocess.check_output(["git", "-C", CHECKOUT, "archive", RELEASED])
    except (OSError, subprocess.CalledProcessError):
        raise UnavailableError(f"the checkout's history does not reach {RELEASED}") from None
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def _seconds(tree: Path, cases: list[str]) -> float:
    command = [sys.executable, "-m", "quakelife", "verify", "--strict", *cases]
    environment, start = os.environ | {"PYTHONPATH": str(tree / "src")}, time.perf_counter()
    subprocess.run(command, cwd=tree, env=environment, capture_output=True, check=True)
    return time.perf_counter() - start

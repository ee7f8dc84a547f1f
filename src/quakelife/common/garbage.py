"""Spare a process of our own most of Python's garbage collection."""

import atexit
import gc


def collect_seldom() -> None:
    """By default, walking through what SciPy and Numba import costs each process half a second."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)

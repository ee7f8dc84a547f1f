"""Spare a process of our own most of Python's garbage collection."""

import atexit
import gc
import io


def collect_seldom() -> None:
    """By default, walking through what SciPy and Numba import costs each process half a second."""
    gc.set_threshold(50_000)
    atexit.unregister(_skip_last_collections)
    atexit.register(_skip_last_collections)


def _skip_last_collections() -> None:
    """Unless a user's code has left a file open, which only they might flush."""
    files = (item for item in gc.get_objects() if type(item) is io.FileIO)
    if not any(not file.closed and file.writable() and file.fileno() > 2 for file in files):
        gc.freeze()

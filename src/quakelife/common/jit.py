"""Numba compilation, with a cache that cannot go stale."""

import hashlib
import inspect
import pickle
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import EnumMeta
from functools import cached_property
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache, IndexDataCacheFile, NullCache
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys

from quakelife.common.cache import cache_folder
from quakelife.common.code import names_used

F = TypeVar("F", bound=Callable[..., Any])

_LIBRARIES = ("builtins", "llvmlite", "math", "numba", "numpy")


def kernel(**options: Any) -> Callable[[F], F]:
    """`numba.njit`, cached under a hash of the code and constants that are compiled into it.

    Numba's own cache watches only the file that defines a function, so it would go on running
    the old law after an edit to a material that the function calls.
    """

    def decorate(function: F) -> F:
        compiled = numba.njit(**{"error_model": "numpy", **options})(function)
        if compiled is not function:  # it is, under NUMBA_DISABLE_JIT
            compiled._cache = _Cache(function)
        return cast(F, compiled)

    return decorate


class _Cache:
    """Numba's cache in a folder named by the hash. Where it fails, the kernel is just compiled."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        # Read now: by the first call, the files on disk may no longer be the ones imported.
        _source(Path(inspect.getfile(function)))

    @cached_property
    def disk(self) -> Any:
        """Made on first use, when every function that the kernel calls has been defined."""
        parts = _machine(), self.function.__module__.encode()
        digest = hashlib.sha256(b"\0".join([*parts, *_ingredients(self.function, (), set())]))
        folder = cache_folder("numba") / digest.hexdigest()[:20]
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()  # else Numba falls back on a stale place
            files = FunctionCache(self.function)
            # The hash stands for the source, so copies of it at other paths share the files.
            name = files._impl.filename_base
            files._cache_file = IndexDataCacheFile(str(folder), name, digest.digest())
            return files
        except (OSError, RuntimeError):
            return NullCache()
        finally:
            numba.config.CACHE_DIR = previous

    def load_overload(self, signature: Any, context: Any) -> Any:
        # The public method first loads the whole compiler, which takes a third of a second.
        load = getattr(self.disk, "_load_overload", self.disk.load_overload)
        rtsys.initialize(context)
        try:
            return load(signature, context)
        except (OSError, EOFError, pickle.UnpicklingError):  # torn by a power cut
            with suppress(OSError):
                self.disk.flush()
            return None

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(OSError):  # a full disk
            self.disk.save_overload(signature, code)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.disk, name)


def _machine() -> bytes:
    """The processor and the compiler, which get a folder of their own.

    Numba's index tells processors apart, but two that compile at once can number their files
    alike, and then each index entry may lead to the other's code.
    """
    processor = cpu_target.target_context.codegen().magic_tuple()
    versions = sys.version_info[:2], numba.__version__, np.__version__
    return repr((processor, versions, numba.config.USING_SVML)).encode()


_sources: dict[Path, bytes] = {}


def _source(file: Path) -> bytes:
    """All the source in its folder, which may say how its functions are compiled."""
    if file not in _sources:
        _sources[file] = b"".join(each.read_bytes() for each in sorted(file.parent.glob("*.py")))
    return _sources[file]


def _ingredients(value: Any, names: tuple[str, ...], seen: set[object]) -> Iterator[bytes]:
    """Source and constants that `value` brings into a kernel whose code uses `names`."""
    value = getattr(value, "py_func", None) or getattr(value, "_defn", value)  # jit, intrinsic
    if isinstance(value, FunctionType):
        if value not in seen and value.__module__.partition(".")[0] not in _LIBRARIES:
            seen.add(value)
            file, names = Path(inspect.getfile(value)), tuple(names_used(value.__code__))
            yield _source(file)
            for used in *map(value.__globals__.get, names), *(value.__defaults__ or ()):
                yield from _ingredients(used, names, seen)
    elif isinstance(value, ModuleType):
        if (value, names) not in seen and value.__name__.partition(".")[0] not in _LIBRARIES:
            seen.add((value, names))
            for name in names:
                yield from _ingredients(vars(value).get(name), names, seen)
    elif isinstance(value, tuple | EnumMeta):
        for item in value:
            yield from _ingredients(item, names, seen)
    elif isinstance(value, np.ndarray):
        yield value.tobytes() + repr((value.dtype, value.shape)).encode()
    elif isinstance(value, int | float | complex | str | np.generic | np.dtype):
        yield repr(value).encode()
    elif isinstance(value, type):
        yield repr(getattr(value, "_fields", ())).encode()

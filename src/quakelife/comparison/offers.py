"""Find the problem that a case offers."""

import shlex
from importlib import import_module
from pathlib import Path

from quakelife.common.errors import InputError, RunError, UnavailableError
from quakelife.comparison.benchmark import Benchmark
from quakelife.comparison.live import LiveBenchmark
from quakelife.engine import Engine
from quakelife.harness.case import Case, load_case
from quakelife.harness.discovery import PACKAGE, find_cases, golden_file, own_golden
from quakelife.harness.steps import Run, explain

STORED = "benchmark.npz"


def offered(wanted: str | Path, engine: Engine, rebuild: bool = False) -> tuple[str, Benchmark]:
    """The case's name and its problem. With `rebuild`, a stored reference is computed anew."""
    folders = find_cases([wanted])
    if len(folders) > 1:
        raise InputError(f"{wanted} holds {len(folders)} cases; name one")
    case = load_case(folders[0])
    try:
        offer = _offer(case, engine)
    except (InputError, RunError, UnavailableError):
        raise
    except Exception as error:
        raise InputError(explain(case, error)) from error
    if isinstance(offer, Benchmark):
        if rebuild:
            raise InputError(f"{case.name} has no stored reference of its own to rebuild")
        return case.name, offer
    if not rebuild:
        remedy = f"`quakelife compare {shlex.quote(str(wanted))} --rebuild` builds it in minutes"
        return case.name, offer.read(engine, golden_file(case, STORED), remedy)
    if (file := own_golden(case.folder) / STORED).is_relative_to(PACKAGE):
        raise InputError(
            f"{case.name} is inside the installed package, which is never written to; "
            f"give the folder of your own copy of {case.folder}"
        )
    return case.name, offer.build(engine, file)


def _offer(case: Case, engine: Engine) -> Benchmark | LiveBenchmark:
    module, name = case.module, "comparison"
    if (case.folder / "benchmark.py").is_file():
        own = import_module(f"{module.__name__}.benchmark")
        if hasattr(own, "benchmark"):
            module, name = own, "benchmark"
    if not hasattr(module, name):
        raise InputError(
            f"{case.name} offers no problem: it needs a benchmark.py with a function `benchmark`"
        )
    offer = Run(case, "quick", engine).once(getattr(module, name))
    if not isinstance(offer, Benchmark | LiveBenchmark):
        raise InputError(f"{module.__file__}: {name} must return a Benchmark or a LiveBenchmark")
    return offer

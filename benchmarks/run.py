"""Measure speed and memory. The method is in docs/benchmarks.md."""

import argparse
import platform
import sys
from pathlib import Path

import gate
import motions
import solvers
import workers

from quakelife import InputError, UnavailableError
from quakelife.common.files import write_json
from quakelife.engine.stamp import solver_stamp
from quakelife.study import Engine

PARTS = ("oscillator", "pier", "frame", "storeys", "motions", "scaling", "memory", "gate")
TARGETS = {
    "oscillator_vs_opensees": 5000,
    "oscillator_vs_sdof": 60,
    "pier_vs_opensees": 100,
    "frame_vs_opensees": 200,
    "motion_screening_speedup": 3,
    "two_worker_speedup": 1.8,
    "gate_vs_first_release": 2,
}


def measure(part: str, memory_backend: str) -> dict[str, float]:
    if part == "gate":
        return gate.speedup()
    if part == "scaling":
        return workers.scaling()
    if part == "memory":
        return workers.memory(memory_backend)
    with Engine(jobs=1) as engine:  # a fresh process with one BLAS thread
        if part == "motions":
            return {"motion_screening_speedup": engine.call(motions.screening_speedup)}
        return engine.call(getattr(solvers, part))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", type=Path, metavar="FILE", help="write the figures")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="parts to run")
    parser.add_argument("--memory-backend", choices=("native", "opensees"), default="native")
    options = parser.parse_args()
    figures = {}
    for part in options.only:
        for name, value in measure(part, options.memory_backend).items():
            figures[name] = float(value)
            target = TARGETS.get(name)
            verdict = f"target {target}: {'met' if value >= target else 'MISSED'}" if target else ""
            print(f"{name:40}{value:12.4g}  {verdict}".rstrip(), flush=True)
    if options.json:
        machine = {"platform": platform.platform(), "cores": Engine().jobs, **solver_stamp()}
        write_json(options.json, {**figures, "machine": machine})


if __name__ == "__main__":
    try:
        main()
    except (InputError, UnavailableError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)

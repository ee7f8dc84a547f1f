"""Verify several cases, side by side where that is quicker."""

from collections.abc import Collection, Generator, Mapping
from contextlib import closing, suppress
from dataclasses import replace
from functools import reduce
from pathlib import Path
from typing import NamedTuple

from quakelife.common.errors import InputError, RunError
from quakelife.common.progress import note
from quakelife.common.text import printable
from quakelife.engine.engine import Engine, InlineEngine, Task
from quakelife.harness.case import load_case
from quakelife.harness.checks import Profile, Verification, counted
from quakelife.harness.snapshots import Baseline
from quakelife.harness.solver import UserSolver
from quakelife.harness.solver.parts import PARTS
from quakelife.harness.verification import verify_folder

Selection = Mapping[Path, Collection[str] | None]


def verify_all(
    selection: Selection,
    profile: Profile,
    engine: Engine,
    fail_fast: bool = False,
    solver: UserSolver | None = None,
    drawing: bool = False,
) -> list[Verification]:
    """In the order of the selection.

    Most of a quick case runs in one process, so many cases are done soonest with one to a worker,
    or one stretch of a long case.
    """
    done: dict[Path, Verification] = {}
    light = profile == "quick" and engine.backend == "native" and not (solver or fail_fast)
    if light and 1 < engine.jobs < len(selection) and not engine.scheduler:
        # A case that kills its worker is run again below, where only the step at fault is lost.
        finished = _side_by_side(list(selection), engine, drawing)
        with suppress(RunError), closing(finished):
            for folder, done[folder] in finished:
                _announce(folder, len(done), len(selection))
    for folder in [folder for folder in selection if folder not in done]:
        _announce(folder, len(done) + 1, len(selection))
        steps = selection[folder]
        done[folder] = verify_folder(folder, profile, engine, fail_fast, solver, steps, drawing)
        if fail_fast and any(check.failed for check in counted(done.values())):
            break
    return [done[folder] for folder in selection if folder in done]


def _announce(folder: Path, number: int, total: int) -> None:
    note(f"[{number}/{total}] {printable(folder.resolve().name)}")


class _Stretch(NamedTuple):
    """Some steps of a case in a row, or None for all. `effort` has no unit."""

    folder: Path
    steps: list[str] | None
    effort: float


def _side_by_side(
    folders: list[Path], engine: Engine, drawing: bool
) -> Generator[tuple[Path, Verification]]:
    plans = {folder: _stretches(folder) for folder in folders}
    efforts = {folder: sum(each.effort for each in plan) for folder, plan in plans.items()}
    queue = [each for plan in plans.values() for each in plan]
    queue.sort(key=lambda each: (efforts[each.folder], each.effort), reverse=True)
    store = engine.store.folder if engine.store and engine.store.lasting else None
    tasks = (Task(each.folder.name, _verify_here, (each, store, drawing)) for each in queue)
    done: dict[Path, dict[int, Verification]] = {folder: {} for folder in folders}
    with closing(engine.stream(tasks)) as replies:
        for index, reply in replies:
            folder = queue[index].folder
            plan, parts = plans[folder], done[folder]
            parts[plan.index(queue[index])] = reply.value
            if len(parts) == len(plan):
                yield folder, reduce(_joined, map(parts.pop, sorted(parts)))


def _stretches(folder: Path) -> list[_Stretch]:
    """With a rough effort, from the calls on record, so that the longest can start first."""
    try:
        case = load_case(folder)
        stored = Baseline.read(case, "quick").stored
    except InputError:  # reported when it is run
        return [_Stretch(folder, None, 0.0)]
    calls = stored.calls if stored else {}

    def effort(step: str) -> float:
        return sum(calls.get(f"{step}.{name}", 0) / part.most_calls for name, part in PARTS.items())

    return [_Stretch(folder, steps, sum(map(effort, steps))) for steps in case.stretches("quick")]


def _verify_here(stretch: _Stretch, store: Path | None, drawing: bool) -> Verification:
    with InlineEngine(1, store=store) as engine:
        return verify_folder(stretch.folder, "quick", engine, only=stretch.steps, drawing=drawing)


def _joined(first: Verification, rest: Verification) -> Verification:
    """As if one process had run both. Each has checked the case's definition."""
    checks = [*first.checks, *(check for check in rest.checks if check not in first.checks)]
    return replace(
        first,
        checks=tuple(sorted(checks, key=lambda check: check.evidence == "snapshot")),
        figures=first.figures + rest.figures,
        warnings=tuple(dict.fromkeys(first.warnings + rest.warnings)),
        seconds=first.seconds + rest.seconds,
        bad_input=first.bad_input or rest.bad_input,
    )

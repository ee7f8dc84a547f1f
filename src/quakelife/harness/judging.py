"""Run a case's steps and judge what they return, whoever's solver they ran."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from quakelife.common.parts import tallied
from quakelife.common.releases import defaults_of_first_release
from quakelife.engine import Engine
from quakelife.harness.case import Case
from quakelife.harness.checks import Check, Profile
from quakelife.harness.declared import declared_checks
from quakelife.harness.solver import UserSolver
from quakelife.harness.solver.parts import PARTS
from quakelife.harness.steps import Run, StepOutput, run_step

NUDGE = 1 - 1e-6


def judged_steps(
    case: Case,
    profile: Profile,
    engine: Engine,
    solver: UserSolver | None = None,
    only: Collection[str] | None = None,
    *,
    released: bool = False,
    drawing: bool = False,
) -> Iterator[tuple[str, StepOutput, list[Check]]]:
    """Each step with its output and its declared checks. `released` keeps the first defaults."""
    with tallied(solver):
        run, rerun = Run(case, profile, engine, drawing=drawing), Run(case, profile, engine)
    for step in case.steps(profile):
        if only is not None and step not in only:
            continue
        with tallied(solver), defaults_of_first_release(released):
            output = run_step(case, step, run)
            if solver and output.stopped and not solver.among(output.calls):
                output.calls.update(solver.parts)  # it may have stopped in them, in a worker
            parts = solver.among(output.calls) if solver else ()
            allowance = sum(PARTS[part].allowance for part in parts)
            groups = (group for group in case.groups(profile) if group.step == step)
            checks = [c for g in groups for c in declared_checks(case, g, output, run, allowance)]
        if solver and parts:
            solver.note_failure(output.error)
            with tallied(replace(solver, nudge=NUDGE)), defaults_of_first_release(released):
                ours = _untouched(case, step, output, parts, rerun)
            checks = [
                c if c.quantity in ours and not c.failed else solver.claim(c, parts) for c in checks
            ]
        yield step, output, checks


def _untouched(
    case: Case, step: str, output: StepOutput, parts: Collection[str], rerun: Run
) -> set[str]:
    """The results that stay the same when those of the user's parts are nudged.

    A step that analyses the user's structure is too long to repeat, and counts as theirs whole.
    """
    if output.stopped or any(PARTS[part].is_history for part in parts):
        return set()
    again = run_step(case, step, rerun).results
    return {
        name for name in again if again[name].value == output.results.get(name, again[name]).value
    }

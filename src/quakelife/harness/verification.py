"""Verify cases: run each step once, and judge everything it returns."""

import time
from collections.abc import Collection, Iterable
from contextlib import nullcontext
from pathlib import Path

from quakelife.common.errors import InputError
from quakelife.engine import Engine
from quakelife.harness.case import load_case
from quakelife.harness.checks import PROFILES, Check, Profile, Verification, counted
from quakelife.harness.declared import planned
from quakelife.harness.discovery import find_cases
from quakelife.harness.judging import judged_steps
from quakelife.harness.snapshots import DEFINITION, Baseline
from quakelife.harness.solver import UserSolver
from quakelife.harness.solver.selection import reaching, select


def verify(
    *cases: str | Path,
    profile: Profile = "quick",
    engine: Engine | None = None,
    solver: str | Path | None = None,
) -> list[Check]:
    """The checks of shipped cases by name, or of case folders; of all shipped cases for none.

    With a `solver` (a file, module or entry point), only the checks that ran it are returned.
    """
    if profile not in PROFILES:
        raise InputError(f"profile must be quick or full, got {profile!r}")
    with nullcontext(engine) if engine else Engine() as running:
        theirs = UserSolver.load(solver, running) if solver else None
        selection = select(find_cases(cases), profile, None if cases else theirs)
        return counted(
            verify_folder(f, profile, running, False, theirs, selection[f]) for f in selection
        )


def verify_folder(
    folder: Path,
    profile: Profile,
    engine: Engine,
    fail_fast: bool = False,
    solver: UserSolver | None = None,
    only: Collection[str] | None = None,
    drawing: bool = False,
) -> Verification:
    """Never raises for a broken case: that is one check in error, and other cases go on."""
    start, name = time.monotonic(), solver.name if solver else ""
    try:
        case = load_case(folder)
        baseline = Baseline.read(case, profile)
        own = Baseline.read(case, profile, solver.golden) if solver else baseline
    except InputError as error:
        check = unreadable(folder, error)
        return Verification(check.case, (check,), bad_input=True, folder=str(folder), solver=name)
    checks, outputs = [baseline.definition_check()], []
    released = bool(baseline.stored and not baseline.stored.calls)  # it recorded no calls
    steps = judged_steps(case, profile, engine, solver, only, released=released, drawing=drawing)
    for step, output, declared in steps:
        outputs.append(output)
        checks += declared
        if solver and (parts := solver.among(output.calls)):
            checks += [solver.claim(c, parts) for c in own.result_checks(step, output, "native")]
        else:
            checks += baseline.result_checks(step, output, engine.backend)
        if fail_fast and any(check.failed and (check.parts or not solver) for check in checks):
            break
    return Verification(
        case.name,
        tuple(sorted(checks, key=lambda check: check.evidence == "snapshot")),
        title=case.spec.title,
        citation=case.spec.citation,
        inputs=case.inputs.rows(),
        settings=dict(case.settings(profile)),
        figures=tuple(figure for output in outputs for figure in output.figures),
        warnings=tuple(dict.fromkeys(text for output in outputs for text in output.warnings)),
        seconds=time.monotonic() - start,
        bad_input=any(output.bad_input for output in outputs),
        folder=str(folder),
        solver=name,
    )


def unreadable(folder: Path, error: InputError) -> Check:
    return Check(folder.resolve().name, DEFINITION, "snapshot", "error", reason=str(error))


def plan(folder: Path, profile: Profile, solver: UserSolver | None = None) -> list[Check]:
    """The checks that `verify_folder` will give, found without running the case."""
    try:
        case = load_case(folder)
        baseline = Baseline.read(case, profile, solver.golden if solver else None)
    except InputError as error:
        return [unreadable(folder, error)]
    steps = reaching(folder, profile, solver) if solver else case.steps(profile)
    stored = [name for step in steps for name in baseline.results(step)]
    declared = [c for g in case.groups(profile) if g.step in steps for c in planned(case, g)]
    return declared + [baseline.blank(name) for name in [DEFINITION] * (not solver) + stored]


def exit_status(verifications: Iterable[Verification], strict: bool) -> int:
    """0 all well; 1 a check failed or nothing but snapshots ran; 2 bad input."""
    done = list(verifications)
    checks = counted(done)
    if any(verification.bad_input for verification in done):
        return 2
    ran = any(check.status != "skipped" and check.evidence != "snapshot" for check in checks)
    return int(not ran or any(c.failed or (strict and c.status == "skipped") for c in checks))

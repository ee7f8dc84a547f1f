"""`quakelife verify` and `quakelife converge`: one gate over two collections of cases."""

from collections.abc import Callable
from pathlib import Path

from typer import Exit

from quakelife.cli import options
from quakelife.cli.options import BackendName, ProfileName


def _gate(collection: str) -> Callable[..., None]:
    def command(
        cases: options.Cases = None,
        profile: options.Profile = ProfileName.quick,
        strict: options.Strict = False,
        fail_fast: options.FailFast = False,
        solver: options.Solver = None,
        timeout: options.Timeout = None,
        verbose: options.Verbose = False,
        json: options.Json = None,
        junit: options.Junit = None,
        report: options.Report = None,
        jobs: options.Jobs = None,
        backend: options.Backend = BackendName.native,
        store: options.Store = None,
        scheduler: options.Scheduler = None,
    ) -> None:
        from quakelife.common.progress import note
        from quakelife.harness import outputs, terminal
        from quakelife.harness.discovery import SHIPPED, find_cases, is_case
        from quakelife.harness.solver import UserSolver
        from quakelife.harness.solver.selection import select
        from quakelife.harness.suite import verify_all
        from quakelife.harness.verification import exit_status

        folders = find_cases(cases or (), collection)
        outputs.check_destinations(folders, json, junit, report)
        local = Path(collection)
        if not cases and Path.cwd() != SHIPPED and any(map(is_case, local.glob("*"))):
            note(f"note: these are the installed cases; name the folder {local} to run its own")
        with options.open_engine(jobs, backend, store, scheduler) as engine:
            theirs = UserSolver.load(solver, engine, timeout) if solver is not None else None
            selection = select(folders, profile.value, None if cases else theirs)
            done = verify_all(selection, profile.value, engine, fail_fast, theirs, bool(report))
        for verification in done:
            terminal.show_case(verification, verbose)
        status = exit_status(done, strict)
        stamp = outputs.stamp(profile.value, backend.value) | ({"solver": solver} if solver else {})
        outputs.write_outputs(done, stamp, strict, json, junit, report)
        terminal.show_totals(done, status, verbose)
        raise Exit(status)

    return command


verify, converge = _gate("cases"), _gate("convergence")
verify.__doc__ = "Run cases against the papers and against our snapshots."
converge.__doc__ = "Check the order and the finest-level error of each discretisation."

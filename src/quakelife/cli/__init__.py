"""The `quakelife` command. Commands import the solvers only when they run."""

import io
import sys
from importlib import metadata
from typing import Annotated, Any, TextIO

import typer

from quakelife.cli import assess, compare, diff, record
from quakelife.cli.cases import bless, list_cases, new
from quakelife.cli.verify import converge, verify
from quakelife.common.errors import InputError, RunError, UnavailableError
from quakelife.common.garbage import collect_seldom
from quakelife.common.text import printable

__all__ = ["main"]

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
app.command("verify")(verify)
app.command("converge")(converge)
app.command()(diff.diff)
app.command("list")(list_cases)
app.command()(bless)
app.command()(new)
app.command()(compare.compare)
app.command()(assess.assess)
app.command()(record.record)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"quakelife {metadata.version('quakelife')}")
        raise typer.Exit


@app.callback()
def _quakelife(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Verify and benchmark methods for the lifetime seismic reliability of structures.

    Exit status: 0 all well, 1 a check failed or errored, 2 bad usage or bad input.
    """


class _Pipe(io.FileIO):
    """Drops output once its reader has gone, so that `| head` changes no verdict and no file."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except BrokenPipeError:
            return len(data)


def _tolerant(stream: TextIO) -> TextIO:
    """Neither a closed pipe nor a name with accents may end a run."""
    if stream and stream in (sys.__stdout__, sys.__stderr__) and not stream.isatty():
        pipe = io.BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False))
        stream = io.TextIOWrapper(pipe, stream.encoding, line_buffering=True)
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(errors="backslashreplace")
    return stream


def _show_error(message: str) -> None:
    """Wrapped at spaces for a reader; one line a fault for a log or an editor."""
    if sys.stderr.isatty():
        from quakelife.report.terminal import console, wrap

        message = "\n".join(wrap(message, console().width, "  "))
    print(printable(message), file=sys.stderr)


def main() -> None:
    collect_seldom()
    sys.stdout, sys.stderr = _tolerant(sys.stdout), _tolerant(sys.stderr)
    try:
        app(prog_name="quakelife")
    except (InputError, UnavailableError, RunError) as error:
        _show_error(f"error: {error}")
        sys.exit(1 if isinstance(error, RunError) else 2)

"""Run the steps of a case, each on its own so that one failure does not hide the rest."""

import inspect
import traceback
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from quakelife.common.errors import InputError, RunError, UnavailableError
from quakelife.common.guards import collected_cautions
from quakelife.common.parts import supplier, tallied
from quakelife.engine import Engine
from quakelife.harness.case import Case
from quakelife.harness.checks import Profile
from quakelife.harness.discovery import golden_file
from quakelife.harness.golden import read_reference
from quakelife.harness.inputs import Cell, Inputs
from quakelife.harness.quantities import Reference, Result, Trial
from quakelife.report.figures import Figure
from quakelife.report.tables import Status

T = TypeVar("T")


class Run:
    """What a step may use beside its inputs: `engine`, `profile` and that profile's `settings`.

    `supplied` names the parts that a user's solver has replaced. `drawing` is true if a report
    will show the figures, so that a step can leave out costly ones.
    """

    def __init__(
        self,
        case: Case,
        profile: Profile,
        engine: Engine,
        moved: Mapping[Cell, float] | None = None,
        *,
        drawing: bool = False,
    ) -> None:
        self.engine, self.profile, self.settings = engine, profile, case.settings(profile)
        self.supplied: frozenset[str] = getattr(supplier.get(), "parts", frozenset())
        self.drawing, self._case, self._moved = drawing, case, moved
        self._done: dict[Callable[..., Any], Any] = {}
        self._calls: dict[Callable[..., Any], Counter[str]] = {}
        self._uses: defaultdict[object, set[Callable[..., Any]]] = defaultdict(set)
        self._running: list[Callable[..., Any]] = []

    def once(self, function: Callable[[Inputs, "Run"], T] | Callable[[Inputs], T]) -> T:
        """`function(inputs, run)` or `function(inputs)`, computed once however many steps ask."""
        self._running.append(function)
        try:
            if function not in self._done:
                call: Callable[..., T] = function
                arguments = (self._case.inputs.values(self._moved), self)
                count = len(inspect.signature(call).parameters)
                with tallied(supplier.get()) as self._calls[function]:
                    self._done[function] = call(*arguments[:count])
        finally:
            for caller in self._running:
                self._uses[caller] |= {function, *self._uses[function]}
            self._running.pop()
        result: T = self._done[function]
        return result

    def _calls_of(self, step: str) -> Counter[str]:
        """To each replaceable part, by the step and by all that it shares with other steps."""
        used = [self._uses[f] for f in self._calls if f is getattr(self._case.module, step, None)]
        return sum((self._calls[function] for each in used for function in each), Counter())

    def reference(self, name: str) -> dict[str, NDArray[Any]]:
        """The arrays of the `Reference` that `bless` stored under this name."""
        return read_reference(golden_file(self._case, f"{name}.npz"))


@dataclass
class StepOutput:
    """What a step returned or, when `stopped` is set, the `reason` why it did not."""

    results: dict[str, Result] = field(default_factory=dict)
    figures: list[Figure] = field(default_factory=list)
    references: dict[str, Reference] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    stopped: Status | None = None
    reason: str = ""
    bad_input: bool = False
    trials: dict[str, Sequence[Trial]] = field(default_factory=dict)
    calls: Counter[str] = field(default_factory=Counter)
    error: RunError | None = None


def run_step(case: Case, step: str, run: Run) -> StepOutput:
    output = _output(case, step, run)
    output.calls = run._calls_of(step)
    return output


def _output(case: Case, step: str, run: Run) -> StepOutput:
    try:
        with collected_cautions() as cautions:
            output = _sorted_by_kind(case, step, run.once(case.function(step)))
    except UnavailableError as error:
        return StepOutput(stopped="skipped", reason=str(error))
    except InputError as error:
        named = str(case.folder) in str(error)
        reason = str(error) if named else f"{case.folder / 'case.toml'}: step {step}: {error}"
        return StepOutput(stopped="error", reason=reason, bad_input=True)
    except RunError as error:
        return StepOutput(stopped="error", reason=str(error), error=error)
    except (Exception, SystemExit) as error:
        return StepOutput(stopped="error", reason=explain(case, error))
    output.warnings = cautions
    return output


def explain(case: Case, error: BaseException) -> str:
    """One line in place of a traceback: where in the case, what, and where it was raised."""
    frames = traceback.extract_tb(error.__traceback__)
    files = {file.resolve() for file in case.folder.glob("*.py")}
    own = [frame for frame in frames if Path(frame.filename).resolve() in files]
    what = f"{type(error).__name__}: {error}"
    if not own:
        return f"{case.folder / 'case.py'}: {what}"
    place, origin = (f"{frame.filename}, line {frame.lineno}" for frame in (own[-1], frames[-1]))
    return f"{place}: {what}" + ("" if origin == place else f" (raised at {origin})")


def _sorted_by_kind(case: Case, step: str, returned: object) -> StepOutput:
    where = f"{case.folder / 'case.py'}: {step}"
    if not isinstance(returned, Mapping):
        raise InputError(f"{where} must return a dict of quantities, got {type(returned).__name__}")
    output = StepOutput()
    for name, item in returned.items():
        if not (isinstance(name, str) and name.replace(".", "_").replace("-", "_").isidentifier()):
            raise InputError(f"{where}: name {name!r} must be letters, digits and underscores")
        if isinstance(item, Figure):
            output.figures.append(item)
        elif isinstance(item, Reference):
            output.references[name] = item
        elif isinstance(item, list) and item and all(isinstance(x, Trial) for x in item):
            output.trials[name] = item
            output.results[name] = Result(float(np.mean([trial.value for trial in item])))
        else:
            output.results[name] = _as_result(f"{where}: {name}", item)
    return output


def _as_result(where: str, item: object) -> Result:
    def number(value: object) -> float:
        scalar = (
            value.item()
            if isinstance(value, np.ndarray | np.generic) and value.size == 1
            else value
        )
        if not isinstance(scalar, Real):
            raise InputError(f"{where} must be one number, got {type(value).__name__}")
        return float(scalar)

    if not isinstance(item, Result):
        return Result(number(item))
    expected = None if item.expected is None else number(item.expected)
    return Result(
        number(item.value), expected, number(item.sampling_error), item.snapshot, item.detail
    )

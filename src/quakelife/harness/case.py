"""Load a case folder and hold its files against each other."""

import sys
import types
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from importlib.machinery import (
    EXTENSION_SUFFIXES,
    ExtensionFileLoader,
    FileFinder,
    SourceFileLoader,
)
from itertools import pairwise
from pathlib import Path
from typing import Any

import cloudpickle

from quakelife.common.errors import InputError
from quakelife.common.text import did_you_mean, read_text
from quakelife.common.toml import load_toml
from quakelife.harness.checks import PROFILES, Profile
from quakelife.harness.inputs import Named, WrittenInputs, read_inputs
from quakelife.harness.published import Published, read_published
from quakelife.harness.schema import CaseSpec, CheckGroup


class _SourceOnly(SourceFileLoader):
    """Writes no bytecode: a case may be inside the installed package."""

    def set_data(self, *_: Any, **__: Any) -> None:
        pass


_LOADERS = (ExtensionFileLoader, EXTENSION_SUFFIXES), (_SourceOnly, [".py"])


@dataclass(frozen=True)
class Case:
    folder: Path
    spec: CaseSpec
    inputs: WrittenInputs
    published: Mapping[str, Published]

    @property
    def name(self) -> str:
        return self.spec.name

    @cached_property
    def module(self) -> types.ModuleType:
        """case.py, as a package of its own, so that `from .figures import x` finds a sibling."""
        path = self.folder / "case.py"
        module = types.ModuleType(f"quakelife_case_{uuid.uuid4().hex}")
        module.__file__, module.__path__ = str(path), [str(self.folder.resolve())]
        module.__package__ = module.__name__
        sys.modules[module.__name__] = module  # dataclasses look their module up
        cloudpickle.register_pickle_by_value(module)  # workers cannot import it
        [folder] = module.__path__
        sys.path_importer_cache[folder] = FileFinder(folder, *_LOADERS)
        exec(compile(read_text(path), path, "exec"), module.__dict__)
        return module

    def function(self, name: str) -> Callable[..., Any]:
        function = getattr(self.module, name, None)
        if not callable(function):
            hint = did_you_mean(name, vars(self.module))
            raise InputError(f"{self.folder / 'case.py'}: there is no function {name}{hint}")
        return function  # type: ignore[no-any-return]

    def groups(self, profile: Profile) -> list[CheckGroup]:
        return [group for group in self.spec.checks if profile in group.profiles]

    def steps(self, profile: Profile) -> list[str]:
        return list(dict.fromkeys(group.step for group in self.groups(profile)))

    def stretches(self, profile: Profile) -> list[list[str]]:
        """The steps, cut where case.toml says that those after share no work with those before."""
        steps = self.steps(profile)
        cuts = [i for i, step in enumerate(steps) if i and step in self.spec.split_before]
        return [steps[start:end] for start, end in pairwise([0, *cuts, len(steps)])]

    def settings(self, profile: Profile) -> Named[Any]:
        written = self.spec.profiles.get(profile, {})
        numbers = {
            k: int(n) if n.as_tuple().exponent == 0 else float(n) for k, n in written.items()
        }
        return Named(f"{self.folder / 'case.toml'}: profiles.{profile}.", numbers)


def load_case(folder: Path) -> Case:
    """Read and validate a case without running any of its code."""
    path, table = folder / "case.toml", folder / "published.csv"
    spec = load_toml(path, CaseSpec, parse_float=Decimal)
    published = read_published(table) if table.exists() else {}
    case = Case(folder, spec, read_inputs(path, spec.inputs), published)
    for profile in PROFILES:
        _cross_check(case, profile)
    steps = [group.step for group in spec.checks]
    for key, known in ("snapshots", [step.lower() for step in steps]), ("split_before", steps):
        if stray := sorted(set(getattr(spec, key)) - set(known)):
            hint = did_you_mean(stray[0], known)
            raise InputError(f"{path}: {key}.{stray[0]} is not a step{hint}")
    return case


def _cross_check(case: Case, profile: Profile) -> None:
    """Every published row is checked, and every check can say what it compares with."""
    path, table = case.folder / "case.toml", case.folder / "published.csv"
    seen = set()
    for group in case.groups(profile):
        for quantity in group.quantities:
            if (quantity, group.evidence) in seen:
                raise InputError(
                    f"{path}: checks: {quantity} is declared twice as {group.evidence}"
                )
            seen.add((quantity, group.evidence))
            if quantity not in case.published and not (group.band and group.source):
                raise InputError(
                    f"{table}: the row for {quantity} is missing, which only a check with its own "
                    f"band and source allows{did_you_mean(quantity, case.published)}"
                )
    if not seen:
        raise InputError(f"{path}: checks: the {profile} profile has none")
    if unchecked := sorted(set(case.published) - {quantity for quantity, _ in seen}):
        raise InputError(f"{table}: no check of the {profile} profile covers {unchecked[0]}")

"""Module paths of earlier releases, which go on importing. Users' copies of cases rely on them."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

#: Old path to new, below `quakelife`. A package takes its modules along; None is a bare package.
MOVED: dict[str, str | None] = {
    "harness.comparison": "comparison",
    "harness.report": "report",
    "harness.report.gate": "harness.page",
    "structures.analysis": "structures.contract",
    "structures.native": None,
    "structures.native.frame": "harness.agreement.frame",
    "structures.native.jit": "common.jit",
    "structures.native.pier.lanes": "common.lanes",
    "structures.native.pier.vector": "common.lanes.vector",
    "structures.opensees": None,
    "structures.opensees.runtime": "common.opensees",
}
for _old, _new, _names in (
    ("structures.frame_{}", "structures.frame.{}", "elastic member shocks"),
    ("structures.pier_{}", "structures.pier.{}", "damage materials mesh statics stepping"),
    ("structures.native.{}", "structures.{}.native", "oscillator pier"),
    ("structures.opensees.{}", "structures.{}.opensees", "custom oscillator"),
    ("structures.opensees.{}", "structures.{}.opensees.analysis", "frame pier"),
    ("structures.opensees.frame_{}", "structures.frame.opensees.{}", "model properties"),
    ("structures.opensees.pier_{}", "structures.pier.opensees.{}", "model solver specimen"),
    ("study.{}", "engine.{}", "engine keys pools process serve shipping stamp store worker"),
    ("study.{}_agreement", "harness.agreement.{}", "oscillator pier"),
):
    MOVED |= {_old.format(name): _new.format(name) for name in _names.split()}


class _Aliases:
    """An import finder and loader that answers an old name with the module itself."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, path = name.partition(".")
        moves = (old for old in MOVED if f"{path}.".startswith(f"{old}."))
        if package != "quakelife" or not (old := max(moves, key=len, default="")):
            return None
        if (new := MOVED[old]) is None and old != path:
            return None
        target = new and f"quakelife.{new}{path.removeprefix(old)}"
        return ModuleSpec(name, self, loader_state=target, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if module.__spec__ and (target := module.__spec__.loader_state):
            sys.modules[module.__name__] = import_module(target)


sys.meta_path.insert(0, _Aliases())

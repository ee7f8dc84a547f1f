"""Make "each Python where present" hold: find pyenv's, name the newest, and skip an absent one."""

import os
import shutil
from pathlib import Path

from tox.plugin import impl
from tox.tox_env.api import ToxEnv


@impl
def tox_add_core_config() -> None:
    root = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    installed = sorted(root.glob("versions/3.1[1-3].*/bin"), reverse=True)
    os.environ["PATH"] = os.pathsep.join([os.environ["PATH"], *map(str, installed)])
    newest = next((minor for minor in (13, 12) if shutil.which(f"python3.{minor}")), 11)
    os.environ.setdefault("NEWEST_PYTHON", f"py3{newest}")


@impl
def tox_env_teardown(tox_env: ToxEnv) -> None:
    """tox-uv leaves a stub for a Python that it did not find, and the next run fails on it."""
    if {path.name for path in tox_env.env_dir.glob("*")} == {".tox-info.json", "log", "tmp"}:
        shutil.rmtree(tox_env.env_dir)

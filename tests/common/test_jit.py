"""The compiled-code cache is reused, and is never stale."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from quakelife.common import lanes
from quakelife.common.jit import _ingredients
from quakelife.common.lanes import vector

CALLER = """
from quakelife.common.jit import kernel
from laws import constants
from laws.material import stress

@kernel()
def force(strain):
    return constants.AREA * stress(strain)

print(force(1.0), sum(force.stats.cache_hits.values()))
"""
MATERIAL = """
from quakelife.common.jit import kernel

@kernel()
def stress(strain):
    return {} * strain
"""


@pytest.fixture
def project(tmp_path):
    (tmp_path / "laws").mkdir()
    (tmp_path / "solver.py").write_text(CALLER)
    (tmp_path / "laws/material.py").write_text(MATERIAL.format(2.0))
    (tmp_path / "laws/constants.py").write_text("AREA = 10.0")
    return tmp_path


def force_and_cache_hits(project, **variables):
    environment = os.environ | {"QUAKELIFE_CACHE": str(project / "cache")} | variables
    command = [sys.executable, "-B", str(project / "solver.py")]
    output = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    assert not output.stderr
    force, hits = output.stdout.split()
    return float(force), int(hits)


@pytest.mark.slow
def test_the_cache_is_reused_until_a_callee_or_a_constant_is_edited(project):
    assert force_and_cache_hits(project) == (20.0, 0)
    assert force_and_cache_hits(project) == (20.0, 1)
    (project / "laws/material.py").write_text(MATERIAL.format(3.0))
    assert force_and_cache_hits(project) == (30.0, 0)
    (project / "laws/constants.py").write_text("AREA = 20.0")
    assert force_and_cache_hits(project) == (60.0, 0)
    for index in (project / "cache").rglob("*.nbi"):
        index.write_bytes(b"")
    assert force_and_cache_hits(project) == (60.0, 0)


def test_the_hash_covers_how_lanes_are_compiled():
    lowering = Path(vector.__file__).read_bytes()
    assert lowering in b"".join(_ingredients(lanes.where, (), set()))


def test_without_a_writable_cache_kernels_run_and_nothing_is_written_beside_them(project):
    (project / "cache").write_text("a file, so that even root cannot make folders here")
    assert force_and_cache_hits(project) == (20.0, 0)
    assert not list(project.rglob("*.nbi"))


@pytest.mark.slow
def test_processors_that_share_a_home_folder_share_no_compiled_file(project):
    force_and_cache_hits(project)
    first = {path: path.read_bytes() for path in (project / "cache").rglob("*.nbc")}
    for index in (project / "cache").rglob("*.nbi"):  # as if both had started at once
        index.unlink()
    other = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    assert force_and_cache_hits(project, **other) == (20.0, 0)
    assert {path: path.read_bytes() for path in first} == first
    assert len(list((project / "cache").rglob("*.nbc"))) == 2 * len(first) > 0


@pytest.mark.slow
def test_a_copy_of_the_source_at_another_path_is_not_compiled_again(project, tmp_path_factory):
    copy = tmp_path_factory.mktemp("copy")
    shutil.copytree(project, copy, dirs_exist_ok=True, copy_function=shutil.copy)
    force_and_cache_hits(project)
    assert force_and_cache_hits(copy, QUAKELIFE_CACHE=str(project / "cache")) == (20.0, 1)

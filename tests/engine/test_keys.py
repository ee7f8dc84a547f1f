"""A key changes with anything that could change a result, and with nothing else."""

import functools
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

import quakelife
from quakelife.engine.keys import digest
from quakelife.motion import Record

MODEL = """
from dataclasses import dataclass
from helper import stiffness
from quakelife.engine.keys import digest

@dataclass(frozen=True)
class Column:
    height: float

def build():
    return stiffness() * Column(3.0).height, {"a", "b", "c"}

print(digest((build, Column(3.0), {"x", "y", "z"})))
"""


@dataclass(frozen=True)
class Beam:
    span: float

    @functools.cached_property
    def period(self):
        return self.span / 10


def output(*arguments, folder, **variables):
    command, environment = [sys.executable, "-B", *arguments], os.environ | variables
    return subprocess.check_output(command, cwd=folder, env=environment, text=True)


def test_equal_content_hashes_alike():
    record, beam = Record(np.arange(4.0), 0.01), Beam(5.0)
    assert beam.period == 0.5
    assert digest([record, record, beam]) == digest([record, record.scaled(1), Beam(5.0)])


def scaled_by(factor):
    return functools.wraps(np.sin)(lambda x: factor * np.sin(x))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (Beam(5.0), Beam(np.nextafter(5.0, 6))),
        (Record(np.zeros(9000), 0.01), Record(np.eye(1, 9000, 4500)[0], 0.01)),
        (Record(np.zeros(9), 0.01), Record(np.zeros(9), 0.02)),
        (np.zeros((2, 3)), np.zeros((3, 2))),
        ([[1], 2], [[1, 2]]),
        (scaled_by(1), scaled_by(2)),
        (lambda x: x + 1, lambda x: x - 1),
        (functools.partial(max, 1), functools.partial(max, 2)),
        (np.sin, np.cos),
    ],
)
def test_different_content_does_not(one, other):
    assert digest(one) != digest(other)


def test_a_path_counts_with_its_content(tmp_path):
    (tmp_path / "model.py").write_text("mass = 1")
    before = digest(tmp_path / "model.py")
    (tmp_path / "model.py").write_text("mass = 2")
    assert digest(tmp_path / "model.py") != before


def test_a_users_model_hashes_alike_in_every_process_until_its_helper_is_edited(tmp_path):
    (tmp_path / "model.py").write_text(MODEL)
    (tmp_path / "helper.py").write_text("def stiffness(): return 1.0")
    first = output("model.py", folder=tmp_path, PYTHONHASHSEED="1")
    assert output("model.py", folder=tmp_path, PYTHONHASHSEED="2") == first
    (tmp_path / "helper.py").write_text("def stiffness(): return 2.0")
    assert output("model.py", folder=tmp_path) != first


@pytest.mark.slow
def test_the_stamp_follows_solver_code_but_not_where_it_is_installed(tmp_path):
    shutil.copytree(Path(quakelife.__file__).parent, tmp_path / "one/quakelife")
    shutil.copytree(tmp_path / "one", tmp_path / "other")
    script = "from quakelife.engine.stamp import solver_stamp; print(solver_stamp())"
    first = output("-c", script, folder=tmp_path / "one")
    assert f"'numpy': '{np.__version__}'" in first
    assert output("-c", script, folder=tmp_path / "other") == first
    with (tmp_path / "other/quakelife/structures/oscillator/native.py").open("a") as solver:
        solver.write("LANES = 32\n")
    assert output("-c", script, folder=tmp_path / "other") != first

"""What was written against the released commit, or by it, works with today's code."""

import json
import os
import re
import shutil
import subprocess
import sys
from importlib import import_module
from runpy import run_path

import pytest

from quakelife import UnavailableError


@pytest.fixture(scope="module")
def released(repository, tmp_path_factory):
    extracted = run_path(str(repository / "benchmarks/gate.py"))["extracted"]
    try:
        return extracted(tmp_path_factory.mktemp("released"))
    except UnavailableError as error:
        pytest.skip(str(error))


def test_every_import_of_its_cases_and_manual_works(released):
    files = [*released.glob("c*/*/*.py"), *released.glob("docs/*.md")]
    lines = {line for file in files for line in file.read_text(encoding="utf-8").splitlines()}
    imports = [line for line in lines if line.startswith("from quakelife") and "(" not in line]
    assert len(imports) > 80
    for line in imports:
        exec(line, {})


def test_every_module_that_moved_imports_under_its_old_name(released):
    source = released / "src"
    for package in ("structures", "study", "harness"):
        for file in (source / "quakelife" / package).rglob("*.py"):
            name = ".".join(file.relative_to(source).with_suffix("").parts)
            import_module(name.removesuffix(".__init__"))


def test_the_goldens_kept_for_copies_are_its_own(released, repository):
    kept = list(repository.glob("golden/*/0.1.0/*"))
    assert len(kept) == 11
    for file in kept:
        assert file.read_bytes() == (released / "golden" / file.parts[-3] / file.name).read_bytes()


@pytest.mark.slow
def test_unblessed_copies_of_its_cases_pass(released, tmp_path, quakelife):
    for case in (released / "cases").iterdir():
        shutil.copytree(case, tmp_path / case.name)
    status, said = quakelife("verify", tmp_path, "--strict")
    assert status == 0, said
    assert 'materials="paper" by default' in " ".join(said.split())


@pytest.mark.slow
@pytest.mark.parametrize("example", ["oscillator", "own_model", "pier"])
def test_its_example_studies_run(released, quakelife, example, tmp_path):
    study = released / "examples" / example / "study.toml"
    smaller = "sequences = 30\nbudget = 300"
    study.write_text(re.sub(r"(?m)^sequences = .*", smaller, study.read_text()))
    status, said = quakelife("assess", study, "--json", tmp_path / "out.json", "--jobs", 1)
    assert status == 0, said
    assert json.loads((tmp_path / "out.json").read_text())["methods"]


@pytest.mark.slow
def test_a_store_that_it_wrote_opens_whole_and_is_added_to(released, tmp_path):
    script = """
import numpy as np
from quakelife.motion import Record
from quakelife.structures import Oscillator
from quakelife.study import Engine, run_sequences
with Engine(1, store="store") as engine:
    done = run_sequences(Oscillator(0.5, 1, 11), [Record(np.ones(50), 0.01)], [[0, 0]], engine)
print(done.demands["damage"][0, 1])
"""

    def run(**environment):
        done = subprocess.run(
            [sys.executable, "-c", script],
            cwd=tmp_path,
            env=os.environ | environment,
            capture_output=True,
            check=True,
        )
        return float(done.stdout), {p: p.read_bytes() for p in tmp_path.rglob("*.parquet")}

    from quakelife.engine.store import Store

    then, written = run(PYTHONPATH=str(released / "src"))
    now, kept = run()
    assert now == pytest.approx(then, rel=1e-12)
    assert written.items() < kept.items()
    [[rows]] = [Store(tmp_path / "store").load(file.parent.name) for file in written]
    assert rows["demand_damage"][1] == then

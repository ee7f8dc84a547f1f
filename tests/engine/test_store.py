"""Stored results are reused only when they are whole, and are this study's own."""

import errno
import json
import os
import shutil
from collections import UserList
from dataclasses import replace

import numpy as np
import pyarrow.parquet as pq
import pytest

from quakelife import InputError
from quakelife.engine.stamp import solver_stamp
from quakelife.engine.store import Checkpoints, Store
from quakelife.motion import Record
from quakelife.structures import Oscillator
from quakelife.study import Engine, RunError, draw_order, run_sequences

OSCILLATOR = Oscillator(0.5, 1.0, 6.0, steps_per_period=25)
RECORDS = [Record(row, 0.02) for row in np.random.default_rng(1).normal(0, 2, (5, 100))]
ORDER = draw_order(5, 8, 2, seed=1)


class Counting(Engine):
    """Counts the sequences that workers really analyse."""

    analysed = 0

    def stream(self, tasks):
        for index, reply in super().stream(tasks):
            self.analysed += len(set(reply.value["sequence"]))
            yield index, reply

    def damage_and_work(self, structure=OSCILLATOR, motions=RECORDS, order=ORDER, backend=None):
        self.analysed = 0
        results = run_sequences(structure, motions, order, self, backend)
        return results.demands["damage"].tolist(), self.analysed


@pytest.fixture(scope="module")
def warm():
    with Counting(jobs=1, backend="opensees") as engine:
        yield engine


@pytest.fixture
def engine(warm, tmp_path):
    warm.store = Store(tmp_path)
    return warm


@pytest.fixture
def disk_fills(monkeypatch):
    """After three more files."""
    room = iter(range(3))

    def fsync(_):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", fsync)


def test_a_second_run_is_read_from_plain_parquet(engine, tmp_path):
    damage, work = engine.damage_and_work()
    assert work == 8
    assert engine.damage_and_work() == (damage, 0)
    [study] = tmp_path.glob("*/")
    table = pq.read_table(study).sort_by([("sequence", "ascending"), ("shock", "ascending")])
    assert table["demand_damage"].to_pylist() == np.ravel(damage).tolist()
    assert table["record"].to_pylist() == ORDER.ravel().tolist()
    assert json.loads(table.schema.metadata[b"quakelife"])["format"] == 1


@pytest.mark.parametrize(
    "change",
    [
        {"structure": replace(OSCILLATOR, damping=0.051)},
        {"motions": [RECORDS[0].scaled(1.01), *RECORDS[1:]]},
        {"order": ORDER[::-1]},
        {"backend": "native"},
    ],
    ids=lambda change: next(iter(change)),
)
def test_other_inputs_are_run_afresh(engine, change):
    engine.damage_and_work()
    assert engine.damage_and_work(**change)[1] == 8


@pytest.mark.parametrize("part", ["solver code", "openseespy", "numpy"])
def test_another_solver_is_run_afresh(engine, monkeypatch, tmp_path, part):
    engine.damage_and_work()
    monkeypatch.setitem(solver_stamp(), part, "changed")
    assert engine.damage_and_work()[1] == 8
    assert len(list(tmp_path.glob("*/"))) == 1  # the worker's old code did not save as the new


def test_torn_altered_and_foreign_files_are_not_trusted(engine, tmp_path, capsys):
    engine.damage_and_work(replace(OSCILLATOR, damping=0.2))
    foreign = list(tmp_path.glob("*/*.parquet"))
    damage, _ = engine.damage_and_work()
    torn, altered, *_ = own = sorted(set(tmp_path.glob("*/*.parquet")) - set(foreign))
    lost = sum(pq.read_metadata(path).num_rows for path in own[:2]) // 2
    torn.write_bytes(torn.read_bytes()[:-30])
    table = pq.ParquetFile(altered).read()
    pq.write_table(table.set_column(5, "demand_damage", table["intensity"]), altered)
    shutil.copy(foreign[0], torn.parent)
    (torn.parent / "empty.parquet").touch()
    assert engine.damage_and_work() == (damage, lost)
    assert capsys.readouterr().err.count("ignored") == 4


def test_a_newer_format_is_refused(engine, tmp_path):
    engine.damage_and_work()
    part = next(tmp_path.glob("*/*.parquet"))
    table = pq.ParquetFile(part).read()
    pq.write_table(table.replace_schema_metadata({"quakelife": '{"format": 2}'}), part)
    with pytest.raises(InputError, match="has format 2, but this quakelife reads format 1"):
        engine.damage_and_work()
    (tmp_path / "quakelife-store.json").write_text('{"format": 3}')
    with pytest.raises(InputError, match="has format 3"):
        Engine(store=tmp_path)


@pytest.mark.usefixtures("disk_fills")
def test_a_full_disk_is_explained_and_the_run_resumes(engine, tmp_path, monkeypatch):
    with pytest.raises(RunError, match=r"No space left on device.*same command to resume"):
        engine.damage_and_work()
    assert not list(tmp_path.rglob("*.partial"))
    monkeypatch.undo()
    damage, work = engine.damage_and_work()
    assert work == 6  # the first two chunks are one sequence each
    engine.store = None
    assert engine.damage_and_work() == (damage, 8)


@pytest.mark.usefixtures("disk_fills")
def test_checkpoints_that_cannot_be_written_do_not_stop_a_run(
    engine, tmp_path, monkeypatch, capsys
):
    monkeypatch.setenv("QUAKELIFE_CACHE", str(tmp_path))
    engine.store = Checkpoints()
    assert engine.damage_and_work()[1] == 8
    assert capsys.readouterr().err.count("cannot write checkpoints") == 1


@pytest.mark.slow
def test_work_done_before_a_deadly_sequence_is_kept(tmp_path, monkeypatch):
    class Deadly(UserList):
        def __getitem__(self, index):
            return os._exit(255) if index == 4 else self.data[index]

    monkeypatch.setenv("QUAKELIFE_CACHE", str(tmp_path))
    monkeypatch.setattr("quakelife.engine.worker.ATTEMPTS", 1)
    with (
        Counting(jobs=1, backend="opensees", checkpoint=True) as engine,
        pytest.raises(RunError, match=r"sequence 1: gave up.*status 255"),
    ):
        engine.damage_and_work(motions=Deadly(RECORDS), order=[[0], [4]])
    [kept] = tmp_path.rglob("*.parquet")
    assert pq.read_table(kept)["sequence"].to_pylist() == [0]

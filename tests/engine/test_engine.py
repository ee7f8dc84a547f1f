"""Real worker processes: what goes in, what comes back, and what happens when they die."""

import importlib.util
import os
import signal
import sys
import threading
import time
import warnings

import numpy as np
import psutil
import pytest

from quakelife import InputError, UnavailableError, ValidityWarning
from quakelife.common.opensees import opensees
from quakelife.study import Engine, RunError, worker

USERS_FILE = """
from dataclasses import dataclass
from functools import cache

@dataclass(frozen=True)
class Spring:
    stiffness: float

@cache
def factor():
    return 3

def stiffen(spring):
    import openseespy.opensees
    return Spring(factor() * spring.stiffness)
"""


@pytest.fixture(scope="module")
def engine():
    with Engine(jobs=1) as engine:
        yield engine


def test_results_come_back_in_order_whichever_finishes_first():
    def slow_first(number):
        time.sleep(0.3 if number == 0 else 0)
        return number**2, os.getpid()

    with Engine(jobs=2) as engine:
        assert engine.map(slow_first, []) == []
        squares, processes = zip(*engine.map(slow_first, range(9), label="squares"), strict=True)
    assert list(squares) == [number**2 for number in range(9)]
    assert len(set(processes) - {os.getpid()}) == 2
    assert not any(map(psutil.pid_exists, processes))


def test_code_from_a_file_that_workers_cannot_import(engine, tmp_path, monkeypatch):
    (tmp_path / "model.py").write_text(USERS_FILE)
    spec = importlib.util.spec_from_file_location("users_model", tmp_path / "model.py")
    model = importlib.util.module_from_spec(spec)
    monkeypatch.setitem(sys.modules, "users_model", model)
    spec.loader.exec_module(model)
    assert engine.call(model.stiffen, model.Spring(2.0)) == model.Spring(6.0)


def test_workers_use_one_blas_thread(engine):
    def threads():
        np.ones((300, 300)) @ np.ones((300, 300))
        return psutil.Process().num_threads()

    assert engine.call(threads) == (1 if sys.platform == "linux" else 2)


@pytest.mark.parametrize("kind", [InputError, UnavailableError, ZeroDivisionError])
def test_errors_cross_intact(engine, kind):
    def fail():
        raise kind("pier: height must be positive")

    with pytest.raises(kind) as caught:
        engine.call(fail)
    assert str(caught.value) == "pier: height must be positive"
    assert "in fail" in str(caught.value.__cause__)


def test_what_cannot_be_pickled_is_explained(engine):
    def fail():
        raise ValueError("held", threading.Lock())

    with pytest.raises(RuntimeError, match=r"ValueError: .*held"):
        engine.call(fail)
    with pytest.raises(InputError, match="cannot be sent to a worker"):
        engine.call(str, threading.Lock())


def test_warnings_cross_and_noise_does_not(engine, capfd):
    def noisy():
        print("from Python")
        os.write(1, b"from C")
        warnings.warn("out of range", ValidityWarning, stacklevel=1)

    with pytest.warns(ValidityWarning, match="out of range"):
        engine.call(noisy)
    assert capfd.readouterr() == ("", "")


def test_a_killed_worker_is_replaced_and_the_cause_reported(engine, tmp_path, capsys):
    def die_once(number):
        if number == 1 and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            print("last words")
            os.kill(os.getpid(), signal.SIGKILL)
        return -number

    assert engine.map(die_once, range(3)) == [0, -1, -2]
    report = capsys.readouterr().err
    assert "die_once, task 2: a worker was replaced; it was killed by signal 9" in report
    assert "last words" in report


def test_a_model_that_ends_opensees_gives_its_message_and_the_engine_goes_on(engine):
    def backbone_that_turns_back():
        branch = (1.0, 0.2, 2.0, 0.1, 3.0, 0.3)
        opensees().uniaxialMaterial("Hysteretic", 1, *branch, *(-x for x in branch), 1, 1, 0, 0)

    with pytest.raises(RunError, match=r"(?s)3 workers died.*status 255.*backbone is not unique"):
        engine.call(backbone_that_turns_back)
    assert engine.call(abs, -1) == 1


def test_a_death_is_seen_though_the_task_has_forked(engine, monkeypatch):
    def leave_a_child():
        if os.fork() == 0:
            time.sleep(600)
        os._exit(3)

    monkeypatch.setattr(worker, "ATTEMPTS", 1)
    with pytest.raises(RunError, match="exited with status 3"):
        engine.call(leave_a_child)


@pytest.mark.slow
def test_a_worker_that_leaks_is_recycled(engine, monkeypatch):
    leak = 40 * 2**20

    def swell(_):
        vars(sys).setdefault("leaked", []).append(b"x" * leak)
        return psutil.Process().memory_info().rss

    limit = engine.call(swell, 0) + 2.5 * leak
    monkeypatch.setattr(worker, "MEMORY_LIMIT", limit)
    sizes = engine.map(swell, range(8))
    assert limit < max(sizes) < limit + 1.5 * leak


@pytest.mark.parametrize(
    "options", [{"jobs": 0}, {"jobs": 1.5}, {"backend": "abaqus"}, {"store": __file__}]
)
def test_bad_options_are_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        Engine(**options)

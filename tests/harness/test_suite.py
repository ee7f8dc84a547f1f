"""Cases that run side by side, whole or in stretches, give what they give in turn."""

import json
import os
import shutil

import pytest

from quakelife.engine import Engine
from quakelife.harness.suite import verify_all


@pytest.fixture
def shelf(box, tmp_path):
    """Three cases, of which `box` is split. Its steps note their process, and draw if asked."""
    for name in ("second", "third"):
        shutil.copytree(box.folder, tmp_path / name)
        toml = tmp_path / name / "case.toml"
        toml.write_text(toml.read_text().replace('"box"', f'"{name}"'))
    box.edit("case.toml", "[inputs]", 'split_before = ["chain"]\n[inputs]')
    box.edit("case.py", '"ramp": figure', '**({"ramp": figure} if run.drawing else {})')
    note = "    open(__file__ + '.pid', 'w').write(str(__import__('os').getpid()))\n"
    box.edit("case.py", "    figure =", f"{note}    figure =")
    return dict.fromkeys([box.folder, tmp_path / "second", tmp_path / "third"])


@pytest.mark.slow
def test_the_verdicts_and_their_order_do_not_depend_on_the_workers(box, shelf):
    box.edit("case.py", '"extra": 3.0', '"extra": 4.0')
    box.edit("case.toml", "value = 0.50", "value = 0.51")
    with Engine(1) as one, Engine(2) as two:
        in_turn = verify_all(shelf, "quick", one, drawing=True)
        together = verify_all(shelf, "quick", two, drawing=True)
        assert int((box.folder / "case.py.pid").read_text()) != os.getpid()
        assert not verify_all(shelf, "quick", two)[0].figures
    assert [done.checks for done in together] == [done.checks for done in in_turn]
    failed = [check.quantity for check in together[0].checks if check.failed]
    assert failed == ["definition", "chain.tiny", "chain.extra"]
    assert [figure.title for figure in together[0].figures] == ["Ramp"]


def test_a_report_gets_the_figures_that_a_plain_run_may_leave_out(box, shelf, tmp_path):
    box.verify("--report", tmp_path / "report")
    assert "Ramp" in (tmp_path / "report/index.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_an_unreadable_case_does_not_stop_the_others(box, shelf, tmp_path, quakelife):
    box.edit("case.toml", '["chain"]', '["chian"]')
    status, said = quakelife("verify", *shelf, "--jobs", 2, "--json", tmp_path / "all.json")
    assert status == 2
    assert "split_before.chian is not a step; did you mean 'chain'" in said
    checks = json.loads((tmp_path / "all.json").read_text())["checks"]
    assert {check["case"] for check in checks if check["status"] == "pass"} == {"second", "third"}

import csv
import json
import subprocess
import sys

import pytest


def command(*arguments):
    code = "from quakelife.cli import main; main()"
    line = [sys.executable, "-c", code, "assess", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True, check=False)


def test_the_outputs_agree_and_keep_text_as_text(study, tmp_path):
    title = "=[bold]<script>x</script>[/]"
    path = study(
        "oscillator",
        "curve",
        "scenario",
        "[analysis]\nsequences = 0",
        head=f'format = 1\ntitle = "{title}"',
    )
    out = tmp_path / "out"
    done = command(path, "--json", out / "a.json", "--csv", out / "a.csv", "--report", out)
    assert (done.returncode, done.stdout.splitlines()[0]) == (0, title)
    result = json.loads((out / "a.json").read_text())
    found = result["methods"][0]["failure_probability"]
    assert (result["format"], result["title"]) == (1, title)
    assert found["low"] < found["value"] < found["high"]
    with (out / "a.csv").open(newline="") as file:
        row = next(row for row in csv.DictReader(file) if row["years"] == "50.0")
    assert (row["study"], float(row["value"])) == (f"'{title}", found["value"])
    page = (out / "index.html").read_text(encoding="utf-8")
    assert "<script" not in page
    for shown in (done.stdout, page):
        assert f"{found['value']:.3g}" in shown
        assert "names no period" in shown


@pytest.mark.parametrize("target", ["records/../hazard.csv", "records/new.json"])
@pytest.mark.slow
def test_inputs_are_never_overwritten(target, study, tmp_path):
    path = study("oscillator", "curve", "folder")
    before = {file: file.read_bytes() for file in tmp_path.rglob("*.*")}
    done = command(path, "--json", tmp_path / target)
    assert (done.returncode, "the input" in done.stderr) == (2, True)
    assert {file: file.read_bytes() for file in tmp_path.rglob("*.*")} == before


@pytest.mark.slow
def test_a_killed_run_resumes_to_the_same_answer(study, tmp_path):
    effects = "[deterioration]\nrate = 0.01\n[repair]\nabove = 0.3\ndays = 30"
    path = study("oscillator", "curve", "folder", effects, "[analysis]\nevents = 2\nbudget = 500")
    whole = command(path, "--jobs", 1, "--report", tmp_path / "report")
    assert whole.stdout.splitlines()[-2] == "Importance sampling, with deterioration, repair:"
    page = (tmp_path / "report/index.html").read_text(encoding="utf-8")
    assert "deterioration.rate" in page
    assert "cannot be drawn" not in page
    line = [sys.executable, "-m", "quakelife", "assess", str(path), "--jobs", "1"]
    with subprocess.Popen(
        line, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as run:
        assert any(row.startswith("Importance sampling") for row in run.stderr)
        run.kill()
    resumed = command(path, "--jobs", 1)
    assert "Resuming" in resumed.stderr
    assert resumed.stdout.splitlines()[-2:] == whole.stdout.splitlines()[-2:]

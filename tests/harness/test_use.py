"""Edits that loosen the gate, and legitimate use that is merely unusual."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from quakelife.harness import blessing


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("case.toml", "rel = 0.1", "rel = 0.2", "tiny[reconstructed].rel moved from 0.1 to 0.2"),
        ("case.toml", '"reconstructed"', '"exact"', "tiny[reconstructed].rel is gone"),
        ("case.toml", "value = 2.0", "value = 2", "width.rounding moved from 0.1 to 1"),
        ("case.toml", "0.667", "0.7", "misprint[printed].pin moved"),
        ("case.toml", '"a tenth"', '"-"\n[snapshots.chain]\nrel = 1\nreason = "-"', "[snapshot]"),
        ("sides.csv", "3.0", "3", "sides.height.rounding moved"),
        ("published.csv", "area,6.1", "area,6.10", "area[printed].rounding moved"),
    ],
)
def test_a_changed_rule_is_red_until_it_is_blessed(box, file, old, new, words):
    box.edit(file, old, new)
    status, _, checks = box.verify()
    assert (status, words in checks["definition"]["reason"]) == (1, True)
    assert words in box.bless()[1]
    assert box.verify()[0] == 0


def test_a_snapshot_without_rules_is_red_until_it_gains_them(box):
    path = box.folder / "golden/quick.csv"
    whole = path.read_text()
    path.write_text("\n".join(row for row in whole.splitlines() if not row.startswith("rule:")))
    assert [box.verify()[0], box.bless()[0]] == [1, 0]
    assert path.read_text() == whole


def test_names_may_have_capitals(box):
    for file in ("case.toml", "case.py", "published.csv", "sides.csv"):
        path = box.folder / file
        text = path.read_text()
        for name in ("width", "height", "misprint", "chain"):
            text = text.replace(name, name.title())
        path.write_text(text)
    box.edit("case.toml", '"a tenth"', '"a tenth"\n[snapshots.Chain]\nrel = 0.5\nreason = "loose"')
    assert box.bless()[0] == 0
    status, _, checks = box.verify()
    assert (status, checks["Misprint"]["status"]) == (0, "discrepant")
    assert checks["Chain.extra"]["high"] == 4.5


def test_a_list_of_seeds_and_a_bad_figure_do_not_cost_the_report(box, tmp_path):
    seeds = 'seed = { value = [1, 2], unit = "", origin = "assumed", source = "any" }'
    box.edit("case.toml", "[profiles.quick]\nseed = 7", seeds)
    box.edit("case.py", '[Series("ramp", [0, 1], [0, 1])]', 'Series("ramp", [0, 1], [0, 1])')
    box.bless()
    assert box.verify("--report", tmp_path / "report")[0] == 0
    page = (tmp_path / "report/index.html").read_text()
    assert ">1, 2</td>" in page
    assert "cannot be drawn" in page


def test_two_cases_of_one_name_are_told_apart(box, quakelife, tmp_path):
    twin = shutil.copytree(box.folder, tmp_path / "a twin")
    box.edit("case.py", "2e-9", "3e-9")
    status, output = quakelife("verify", tmp_path, "--json", tmp_path / "out.json")
    assert (status, f"FAILED in {box.folder}:" in output) == (1, True)
    assert "within the band" not in output
    cases = json.loads((tmp_path / "out.json").read_text())["cases"]
    assert [case["folder"] for case in cases] == [str(twin), str(box.folder)]


def test_output_cannot_land_on_a_golden_beside_cases_or_on_other_output(box, quakelife, tmp_path):
    for folder in ("golden", "cases"):
        (tmp_path / folder).mkdir()
    golden = (box.folder / "golden").rename(tmp_path / "golden/box") / "quick.csv"
    case, before = box.folder.rename(tmp_path / "cases/box"), golden.read_text()
    assert quakelife("verify", case, "--json", golden)[0] == 2
    assert golden.read_text() == before
    assert quakelife("verify", case, "--json", tmp_path / "x", "--junit", tmp_path / "x")[0] == 2


def test_bless_follows_no_link_into_the_package(box, tmp_path, monkeypatch):
    package = (box.folder / "golden").rename(tmp_path / "package")
    (box.folder / "golden").symlink_to(package)
    monkeypatch.setattr(blessing, "PACKAGE", package.resolve())
    assert box.bless("--profile", "full")[0] == 2
    assert not (package / "full.csv").exists()


def test_a_closed_pipe_changes_neither_status_nor_files(box, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-c", "from quakelife.cli import main; main()", "verify", box.folder]
    with os.fdopen(writer, "w") as pipe:
        run = subprocess.run([*command, "--json", tmp_path / "out.json"], stdout=pipe, stderr=pipe)
    assert run.returncode == 0
    assert json.loads((tmp_path / "out.json").read_text())["exit_status"] == 0


def test_a_narrow_terminal_folds_no_number(box, monkeypatch):
    box.edit("case.toml", "rel = 0.1", "rel = 1e-9")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("TERM", "dumb")
    (row,) = [line for line in box.verify("-v")[1].splitlines() if line.startswith(" tiny")]
    assert row.split()[:4] == ["tiny", "1.05E-9", "1e-09", "1.05e-09"]
    assert (row.endswith(" fail"), len(row) <= 80) == (True, True)


def test_a_case_gets_no_bytecode_but_the_libraries_that_it_imports_do(box, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.dont_write_bytecode", False)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "a_cases_library.py").touch()
    (box.folder / "sibling.py").write_text("import a_cases_library")
    box.edit("case.py", "def printed", "from . import sibling\ndef printed")
    assert box.verify()[0] == 0
    assert [file.name.partition(".")[0] for file in tmp_path.rglob("*.pyc")] == ["a_cases_library"]

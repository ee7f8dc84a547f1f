import json
import re
import runpy
from dataclasses import astuple, replace
from xml.etree import ElementTree

import pytest

from quakelife.harness import Check, Figure, Series, terminal
from quakelife.harness.checks import Verification
from quakelife.harness.distance import distance, distances, standings
from quakelife.harness.outputs import write_outputs
from quakelife.harness.verdicts import judge
from quakelife.harness.weakness import weigh

FIGURE = Figure("Two histories", "t", "u", [Series("yours", [0, 1], [0, 1])])


def value(name, paper, ours, evidence="reconstructed", rel=0.3, declared=""):
    expected = float(paper)
    check = Check("paper", name, evidence, expected=expected, published=paper)
    band = sorted((expected * (1 - rel), expected * (1 + rel)))
    return weigh(judge(check, ours, *band), declared)


def component(name, ours=1.0, **fields):
    check = Check(name, "peak", "reference", expected=1.0, **fields)
    return Verification(name, (judge(check, ours, 0.99, 1.01),), title="A part")


PAPER = Verification(
    "paper",
    (
        replace(value("near", "1.0", 1.04), meaning="the first period"),
        value("wide", "1.0", 1.2, rel=0.6),
        value("echo", "1.0", 1.0, declared="it is an input"),
        replace(value("far", "1.0", 3), status="discrepant", reason="a misprint"),
        value("far", "1.0", 1.0, "printed"),
    ),
    title="A paper",
)


@pytest.fixture
def outputs(tmp_path, capsys):
    def write(*cases, status=0, verbose=False):
        for case in cases:
            terminal.show_case(case, verbose)
        terminal.show_totals(cases, status, verbose)
        files = tmp_path / "run.json", tmp_path / "junit.xml"
        write_outputs(cases, {"profile": "quick"}, False, *files, tmp_path)
        return {"terminal": capsys.readouterr().out} | {
            path.suffix[1:]: path.read_text() for path in tmp_path.glob("*.*")
        }

    return write


@pytest.mark.parametrize(
    ("paper", "ours", "counts"),  # within rounding, 10 %, 25 %; beyond; not computed
    [
        ("0.5", 0.55, (1, 1, 1, 0, 0)),
        ("0.50", 0.55, (0, 1, 1, 0, 0)),
        ("0.50", 0.551, (0, 0, 1, 0, 0)),
        ("0.50", 0.375, (0, 0, 1, 0, 0)),
        ("0.50", 0.374, (0, 0, 0, 1, 0)),
        ("-0.02", -0.016, (1, 0, 1, 0, 0)),
        ("-0.02", 0.02, (0, 0, 0, 1, 0)),
        ("0.00", 0.004, (1, 1, 1, 0, 0)),
        ("0.00", 0.006, (0, 0, 0, 1, 0)),
        ("0.50", float("nan"), (0, 0, 0, 0, 1)),
    ],
)
def test_distance(paper, ours, counts):
    assert astuple(distance([value("x", paper, ours)])) == (1, *counts)


def test_a_wide_band_leaves_a_prediction_independent_but_an_input_or_a_fit_does_not():
    fitted = value("fit", "1.0", 1.0), value("fit", "1.0", 1.0, "calibrated")
    found = distances([*PAPER.checks, *fitted])
    assert astuple(found["whole_chain"]) == (5, 3, 3, 4, 1, 0)
    assert astuple(found["independent"]) == (3, 1, 1, 2, 1, 0)
    assert standings(fitted) == {"calibrated": 1}


def test_a_check_that_is_judged_again_is_weighed_again():
    near, wide, echo = PAPER.checks[:3]
    assert judge(near, 1.0, 0.4, 1.6).weak
    assert not judge(wide, 1.0, 0.9, 1.1).weak
    assert (judge(echo, 1.0, 0.9, 1.1).weak, judge(echo, 2.0, 0.9, 1.1).weak) == (True, False)


def test_no_weak_pass_is_reproduced_and_any_discrepant_check_marks_its_value():
    assert standings(PAPER.checks) == {"discrepant": 1, "reconstructed": 1, "weak": 2}


def test_every_output_gives_the_distance_and_the_weak_passes(outputs):
    shown = outputs(PAPER)
    for kind in ("terminal", "md", "html"):
        text = " ".join(re.sub(r"<[^>]*>|\|", " ", shown[kind]).split())
        assert "by the whole chain 4 2 2 3 1 of which independent 3 1 1 2 1" in text
        assert "PASSED: 2 pass, 2 weak, 1 discrepant" in text
    run = json.loads(shown["json"])
    assert run["summary"]["distance"]["whole_chain"]["within_25_percent"] == 3
    assert [check["weak"] for check in run["checks"]] == [False, True, True, False, False]
    suite = ElementTree.fromstring(shown["xml"])[0]
    near = suite.find("properties/*[@name='distance.independent.within_25_percent']")
    assert near.get("value") == "2"
    weak = suite.find("*[@name='echo[reconstructed]']/properties/*[@name='weak']")
    assert weak.get("value") == "it is an input"


def test_the_page_opens_on_the_plot_and_gives_figures_then_meanings(outputs):
    html = outputs(replace(PAPER, figures=(FIGURE,)), component("a"), component("b"))["html"]
    assert re.findall("<h2>(.*)</h2>", html) == ["Scoreboard", "paper", "Other cases", "Run"]
    order = [
        "ours / published",
        "<table",
        "Two histories",
        "the first period",
        "<summary>a: 1 pass",
    ]
    assert sorted(order, key=html.index) == order
    assert "cannot be drawn" not in html


def test_the_terminal_is_short_shows_what_failed_and_ends_on_its_answer(outputs):
    parts = [component(f"part_{n}") for n in range(30)]
    broken = replace(component("broken", 2.0), warnings=("mind the step",))
    shown = outputs(PAPER, *parts, broken, status=1)["terminal"]
    lines = shown.splitlines()
    assert (len(lines) <= 24, max(map(len, lines)) <= 80) == (True, True)
    assert lines[-1] == "FAILED in broken: 32 pass, 2 weak, 1 discrepant, 1 fail"
    for text in ("30 other cases", "fail peak[reference]: 2 against 1", "mind the step"):
        assert text in shown
    assert "a misprint" not in shown
    everything = outputs(PAPER, *parts, verbose=True)["terminal"]
    assert all(text in everything for text in ("a misprint", "it is an input", "part_29"))
    assert max(map(len, everything.splitlines())) <= 80


def test_an_observed_order_is_shown_and_a_lower_limit_on_it_is_not_weak(outputs):
    order = judge(Check("steps", "peak_order", "convergence", expected=2), 1.97, 1.7, float("inf"))
    shown = outputs(Verification("steps", (order,)))["terminal"]
    assert "steps peak_order 2 1.97 pass" in " ".join(shown.split())


def test_under_a_solver_only_its_checks_count_and_each_says_whose_code_it_ran(outputs):
    theirs = {"solver": "mine.py", "parts": ("oscillator",)}
    bad, good = component("bad", 2.0, **theirs), component("good", **theirs)
    good = replace(good, checks=good.checks + component("good", 3.0).checks)
    cases = [replace(v, solver="mine.py", figures=(FIGURE,)) for v in (good, bad, PAPER)]
    shown = outputs(*cases, status=1)
    for kind in ("terminal", "md", "html"):
        text = " ".join(shown[kind].split())
        assert "FAILED in bad with mine.py: 1 pass, 1 fail" in text
        assert "outside 0.99 to 1.01 (ran mine.py: oscillator)" in text
        assert "2 pass, 2 weak, 1 discrepant, 1 fail" in text
        assert ("3 against 1" in text, "by the whole chain" in text) == (False, False)
    opened = shown["html"].partition("<h2>bad</h2>")[2].partition("<details>")[0]
    assert "Two histories" in opened
    assert re.findall("<h2>(.*)</h2>", shown["html"])[2:] == ["bad", "Other cases", "Run"]
    root = ElementTree.fromstring(shown["xml"])
    assert [suite.get("failures") for suite in root] == ["0", "1", "0"]
    whose = [p.get("value") for p in root[0].findall("testcase/properties/*[@name='solver']")]
    assert whose == ["mine.py", "quakelife"]
    assert json.loads(shown["json"])["summary"]["checks"]["fail"] == 1
    everything = outputs(*cases, verbose=True)["terminal"]
    assert all(text in everything for text in ("(ran quakelife)", "3 against 1"))


@pytest.mark.slow
def test_the_readme_block_is_written_and_its_drift_is_caught(outputs, tmp_path, repository):
    tool = runpy.run_path(str(repository / "tools" / "scoreboard.py"))["main"]
    page = tmp_path / "README.txt"
    arguments = [str(tmp_path / "run.json"), str(page)]
    page.write_text("before\n<!-- scoreboard -->\nstale\n<!-- /scoreboard -->\nafter\n")
    outputs(PAPER)
    assert [tool([*arguments, *more]) for more in (["--check"], [], ["--check"])] == [1, 0, 0]
    written = page.read_text()
    assert re.fullmatch(r"before\n.*whole chain \| 4 \| 2 \| 2 \| 3 \| 1 .*after\n", written, re.S)
    assert "| [A paper](cases/paper/README.md) | 2 of 4 | 3 of 4 |" in written
    outputs(PAPER, component("broken", 2.0))
    assert (tool(arguments), page.read_text()) == (2, written)
    outputs(PAPER)
    page.write_text("no markers")
    assert tool(arguments) == 2

import shutil

import pytest

from quakelife.harness import blessing
from quakelife.harness.discovery import SHIPPED


def test_bless_shows_what_moves_and_touches_only_the_snapshot(box):
    box.edit("case.py", "3.0", "3.3")
    before = box.files()
    status, output = box.bless()
    assert status == 0
    assert "chain.extra moved from 3 to 3.3 (+0.3, +10 %)" in output
    assert [path.name for path, old in before.items() if path.read_bytes() != old] == ["quick.csv"]
    assert box.verify()[0] == 0
    assert "left unchanged" in box.bless()[1]


def test_bless_cannot_turn_a_miss_into_a_pass(box):
    box.edit("case.py", "/ height", "/ height * 1.1")
    status, output = box.bless()
    assert (status, "misprint[printed] still fails" in output) == (1, True)
    assert box.verify()[0] == 1


@pytest.mark.parametrize("value", ["1 / 0", "float('nan')"])
def test_bless_writes_nothing_from_a_broken_step(box, value):
    box.edit("case.py", "3.0", value)
    before = box.files()
    assert box.bless()[0] == 1
    assert box.files() == before


def test_bless_never_writes_inside_the_package(box, monkeypatch):
    monkeypatch.setattr(blessing, "PACKAGE", box.folder.parent.resolve())
    status, output = box.bless("--profile", "full")
    assert (status, "installed package" in output) == (2, True)
    assert not (box.folder / "golden/full.csv").exists()


def test_reference_data_goes_from_the_full_profile_to_the_quick_one(box):
    box.edit(
        "case.py",
        "    figure =",
        """\
    if run.profile == "full":
        return {"tiny": 1e-9, "data": Reference({"x": [4.0, 5.0]})}
    figure =""",
    )
    box.edit("case.py", "3.0", 'run.reference("data")["x"][1]')
    assert "data.npz: missing" in box.verify()[1]
    assert [box.bless("--profile", "full")[0], box.bless()[0]] == [0, 0]
    assert box.verify()[2]["chain.extra"]["computed"] == 5
    (box.folder / "golden/data.npz").write_bytes(b"PK\x03\x04 torn")
    assert "data.npz: not readable" in box.verify()[1]


def test_goldens_go_beside_a_cases_folder(box, quakelife, tmp_path):
    shutil.copytree(box.folder, tmp_path / "cases/box", ignore=shutil.ignore_patterns("golden"))
    (tmp_path / "golden").mkdir()
    assert quakelife("bless", tmp_path / "cases")[0] == 0
    assert (tmp_path / "golden/box/quick.csv").exists()
    assert quakelife("verify", tmp_path / "cases")[0] == 0


@pytest.mark.slow
def test_a_copy_of_a_shipped_case_passes_until_it_is_edited(quakelife, tmp_path):
    copy = shutil.copytree(SHIPPED / "cases/van_nuys_ecr", tmp_path / "copy")
    assert quakelife("verify", copy)[0] == 0
    published = copy / "published.csv"
    published.write_text(published.read_text().replace("ecr,0.0100", "ecr,0.0101"))
    status, output = quakelife("verify", copy)
    assert (status, "published:ecr moved from 0.01 to 0.0101" in output) == (1, True)


def test_new_writes_a_case_that_passes_and_never_overwrites(quakelife, tmp_path):
    folder = tmp_path / 'my "new" paper'
    assert quakelife("new", folder)[0] == 0
    for profile in ("quick", "full"):
        assert quakelife("verify", folder, "--strict", "--profile", profile)[0] == 0
    assert quakelife("new", folder)[0] == 2

"""The benchmarks borrow from the cases, so a case must not drift away from them unnoticed."""

import pytest


@pytest.mark.slow
def test_the_workloads_are_the_cases_own(repository, monkeypatch):
    monkeypatch.syspath_prepend(repository / "benchmarks")
    from workloads import office_frame, pier_study, sulmona_oscillator

    study = pier_study()
    assert study.pier.height == pytest.approx(4.88, abs=0.03)
    assert study.order(2).shape == (2, 20)
    assert study.motions[0].pga > 0
    assert sulmona_oscillator().period == 0.5
    assert [office_frame(n).period for n in (4, 20)] == pytest.approx([0.8, 2.8], abs=0.1)

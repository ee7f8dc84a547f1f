from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from quakelife.cli import main
from quakelife.common.garbage import collect_seldom

collect_seldom()
settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def shared_data(repository):
    """Third-party samples, which may not be redistributed with the project."""
    folder = repository.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the third-party sample data is not beside the checkout")
    return folder


class Printed(str):
    """Where its lines wrap depends on the length of temporary paths, so `in` ignores that."""

    def __contains__(self, text):
        return super().__contains__(text) or text in " ".join(self.split())


@pytest.fixture
def quakelife(monkeypatch, capsys):
    """Run the command in this process; returns its exit status and all that it printed."""

    def run(*arguments):
        monkeypatch.setattr("sys.argv", ["quakelife", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, Printed("".join(capsys.readouterr()))

    return run

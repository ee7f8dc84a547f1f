import subprocess
import sys

SCRIPT = """
import json
from quakelife.common.garbage import collect_seldom
collect_seldom()
json.kept = {}
exec("log = open('log', 'w'); log.write('all of it'); note = lambda: log", json.kept)
"""


def test_a_file_that_a_users_code_left_open_is_flushed_at_exit(tmp_path):
    subprocess.run([sys.executable, "-c", SCRIPT], cwd=tmp_path, check=True)
    assert (tmp_path / "log").read_text() == "all of it"

"""A result is computed once between processes, and never mistaken for another."""

import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import pytest

from replication._util import sharing
from replication._util.sharing import shared


@pytest.fixture
def log(tmp_path, monkeypatch):
    monkeypatch.setenv(sharing.FOLDER, str(tmp_path))
    return tmp_path / "calls.txt"


def inverse(log, number, pause=0.0):
    with log.open("a") as file:
        file.write(f"{number} ")
    time.sleep(pause)
    return 1 / number


def test_each_call_is_made_once(log):
    assert [shared(inverse, log, number) for number in (2, 4, 2)] == [0.5, 0.25, 0.5]
    assert log.read_text() == "2 4 "


def test_a_second_process_waits_for_the_first(log):
    with ProcessPoolExecutor(2) as pool:
        jobs = [pool.submit(shared, inverse, log, 2, pause=0.3) for _ in range(2)]
    assert [job.result() for job in jobs] == [0.5, 0.5]
    assert log.read_text() == "2 "


def test_a_failure_is_not_kept(log):
    for _ in range(2):
        with pytest.raises(ZeroDivisionError):
            shared(inverse, log, 0)
    assert log.read_text() == "0 0 "


def test_without_a_folder_nothing_is_shared(log, monkeypatch):
    monkeypatch.delenv(sharing.FOLDER)
    assert shared(inverse, log, 2) == shared(inverse, log, 2)
    assert log.read_text() == "2 2 "


def test_a_readers_own_functions_are_never_confused(log):
    assert [shared(lambda: 1), shared(lambda: 2)] == [1, 2]
    script = "from replication._util.sharing import shared\ndef f(): return {}\nexit(shared(f))"
    for answer in (3, 4):
        assert subprocess.run([sys.executable, "-c", script.format(answer)]).returncode == answer

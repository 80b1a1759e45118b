"""Tests run side by side in several processes, so their ports must never meet."""

import sys

from helpers import ROOT, free_address, run

ANOTHER_PROCESS = "from helpers import free_address; print(*(free_address() for _ in range(150)))"


def test_two_processes_get_different_ports_even_before_they_bind_them():
    ours = {free_address() for _ in range(150)}
    theirs = set(run(sys.executable, "-c", ANOTHER_PROCESS, cwd=ROOT / "tests").stdout.split())
    assert len(ours) == len(theirs) == 150 and not ours & theirs

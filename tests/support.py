import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

import relocation_lab as rl
from relocation_lab.cli import main

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "docs" / "samples"
RELEASED = ROOT / "tests" / "data" / "release-1"
SHARED = ROOT.parent / "shared"
TRICKY = "<b>$x^$ & =1+1"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="needs the folder ../shared")


def share(part):
    """Settings for a slow property: a part of the profile's examples."""
    return settings(max_examples=max(1, int(settings.default.max_examples * part)))


def tiny_set():
    """100 instances in every variant, each with its optimum from an independent programme."""
    lines = (ROOT / "tests" / "data" / "tiny.jsonl").read_text(encoding="utf-8").splitlines()
    return [(rl.load(row["instance"]), row["optimum"]) for row in map(json.loads, lines)]


def optimum(instance):
    return rl.solve(instance, "exact").total_length


def run(*arguments):
    """The command line. An exception that would be a traceback fails the test."""
    return CliRunner().invoke(main, [str(a) for a in arguments], catch_exceptions=False)


def tricky_instance():
    stations = [rl.Station(TRICKY, 1, 0, x=0, y=0), rl.Station("=2+2", 0, 1, name="@a", x=3, y=4)]
    return rl.Instance(stations, drivers={TRICKY: 1}, convoy_capacity=1, name=TRICKY)

"""What the benchmarks share: the cities, their best known lengths, and Markdown rows."""

import csv
import time
from pathlib import Path

import relocation_lab as rl

HERE = Path(__file__).parent
ROOT = HERE.parent
with (HERE / "best_known.csv").open() as file:
    KNOWN = list(csv.DictReader(file))
BEST = {line["instance"]: int(line["best_known"]) for line in KNOWN}
CITIES = [rl.load(path) for name in BEST if (path := HERE / "instances" / f"{name}.json").exists()]


def solve(instance, method, **options):
    return rl.solve(instance, method, progress=False, **options)


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def timed(function, *arguments, **options):
    began = time.perf_counter()
    value = function(*arguments, **options)
    return value, time.perf_counter() - began

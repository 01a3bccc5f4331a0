import json
import os
import warnings
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

import relocation_lab as rl
from relocation_lab import strategies
from tests.formats.damage import damaged_bytes, damaged_json
from tests.support import ROOT, SAMPLES, share

CITY = rl.examples.figure_2()
TSP = """NAME: three
DIMENSION: 3
CAPACITY: 4
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
3 2.8 0
2 1.4 0
DISPLAY_DATA_SECTION:
1 5 5
DEMAND_SECTION
1 -3
2 5
3 -2
EOF"""


@given(strategies.instances(horizon=None, shortest=0), st.text(), st.sampled_from([1, 0.1]))
def test_round_trips(scratch, instance, name, scale):
    instance = instance.replace(name=name, distances=instance.distances * scale)
    for value, read in ((instance, rl.load), (rl.solve(instance, "exact"), rl.load_result)):
        rl.save(value, scratch / "file.json")
        assert read(scratch / "file.json") == value


def test_files_of_format_1_open_whole():
    """These files stand for what users have saved. Never edit them."""
    folder = ROOT / "tests" / "data" / "format-1"
    paths = sorted(folder.glob("*.json"))
    assert len(paths) == 5
    for path in paths:
        value = (rl.load_result if "result" in path.name else rl.load)(path)
        assert value.to_dict() == json.loads(path.read_text(encoding="utf-8"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_encodings(tmp_path, encoding):
    (tmp_path / "a.json").write_text((SAMPLES / "town.json").read_text("utf-8"), encoding)
    assert rl.load(tmp_path / "a.json") == rl.load(SAMPLES / "town.json")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"horizon"', '"horizn"', "unknown key 'horizn' .did you mean 'horizon'"),
        ('"target": 1', '"traget": 1', "station 2 .'a'.: unknown key 'traget'"),
        ('"format": 1', '"format": 2', "format 2, which is newer"),
        ('"format": 1,', "", "'format' is missing"),
        ('"format": 1', '"format": 1, "format": 1', "'format' is repeated"),
        ('"c", 2]', '"c", NaN]', "from 'D' to 'c' .* NaN"),
        ('"format": 1,', '"format": 1,,', "line 1, column 14"),
        ('"figure-2"', "[" * 10**5, "nested too deeply"),
        ("11", "1" * 5000, "digits"),
    ],
    ids=range(9),
)
def test_messages(tmp_path, old, new, message):
    (tmp_path / "a.json").write_text(json.dumps(CITY.to_dict()).replace(old, new, 1))
    with pytest.raises(rl.InputError, match=f"a.json: .*{message}"):
        rl.load(tmp_path / "a.json")


@share(3)
@given(
    damaged_json(CITY.to_dict()),
    damaged_json(rl.solve(CITY).to_dict()),
    damaged_bytes(TSP.encode()),
)
def test_damaged_files_are_read_or_refused(scratch, instance, result, tsp):
    (scratch / "a.json").write_text(json.dumps(instance))
    (scratch / "r.json").write_text(json.dumps(result))
    (scratch / "a.tsp").write_bytes(tsp)
    with warnings.catch_warnings(action="ignore"):
        for name in ("a.json", "a.tsp"):
            with suppress(rl.InputError):
                assert sum(rl.load(scratch / name).tasks.values()) == 0
        with suppress(rl.InputError):
            assert str(rl.check(CITY, rl.load_result(scratch / "r.json").schedule))


def test_a_failed_write_loses_nothing(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "a.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(rl.InputError, match=r"cannot write .*no space"):
        rl.save(CITY, tmp_path / "a.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "a.json").open("wb") as file:
        file.truncate(10**9)
    with pytest.raises(rl.TooLargeError, match="200 MB"):
        rl.load(tmp_path / "a.json")


def test_pdtsp(tmp_path):
    (tmp_path / "three.tsp").write_text(TSP)
    instance = rl.load(tmp_path / "three.tsp")
    assert (instance.tasks, instance.drivers) == ({"1": -3, "2": 5, "3": -2}, {"1": 1})
    assert instance.distances[0].tolist() == [0, 1, 2]  # 2.8 rounds to 3, but the path is 1 + 1
    assert rl.load(tmp_path / "three.tsp", drivers=2, convoy_capacity=9).homes == ("1", "1")


@given(st.lists(st.tuples(st.integers(-50, 50), st.integers(-9, 9)), min_size=1, max_size=9))
def test_pdtsp_round_trip(scratch, nodes):
    nodes = [(0, -sum(task for _, task in nodes)), *nodes]
    lines = [f"DIMENSION : {len(nodes)}", "CAPACITY : 3", "NODE_COORD_SECTION"]
    lines += [f"{i} {x} 0" for i, (x, _) in enumerate(nodes, 1)] + ["DEMAND_SECTION"]
    (scratch / "a.tsp").write_text(
        "\r\n".join(lines + [f"{i} {t}" for i, (_, t) in enumerate(nodes, 1)])
    )
    assert [(s.x, s.surplus) for s in rl.load(scratch / "a.tsp").stations] == nodes


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 5", "2 five", "line 13: .*'five'"),
        ("2 5\n", "", "lacks node 2"),
        ("EUC_2D", "GEO", "only EUC_2D"),
    ],
)
def test_pdtsp_messages(tmp_path, old, new, message):
    (tmp_path / "a.tsp").write_text(TSP.replace(old, new))
    with pytest.raises(rl.InputError, match=message):
        rl.load(tmp_path / "a.tsp")


@pytest.mark.parametrize(
    ("section", "drivers"), [("3\n-1", {"3": 1}), ("2 3 -1", {"2": 1, "3": 1})]
)
def test_pdtsp_depots(tmp_path, section, drivers):
    (tmp_path / "a.tsp").write_text(TSP.replace("DEMAND_S", f"DEPOT_SECTION\n{section}\nDEMAND_S"))
    assert rl.load(tmp_path / "a.tsp").drivers == drivers

import csv
import io
import warnings
from contextlib import suppress

import networkx as nx
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relocation_lab as rl
from relocation_lab.formats.stop_lists import as_cell, from_cell
from tests.formats.damage import damaged_bytes
from tests.support import SAMPLES, TRICKY, share, tricky_instance

CLEAN = (SAMPLES / "town.csv").read_text("utf-8")
MATRIX = (SAMPLES / "town-distances.csv").read_text("utf-8")
TOWN = rl.load(SAMPLES / "town.json")
ROWS = list(csv.reader(io.StringIO(CLEAN)))


def written(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


@pytest.fixture
def load(tmp_path):
    def load(text, encoding_of_file="utf-8", **options):
        (tmp_path / "town.csv").write_bytes(text.encode(encoding_of_file))
        return rl.load(tmp_path / "town.csv", **{"convoy_capacity": 3} | options)

    return load


FORMS = {
    "clean": CLEAN,
    "tabs": written(ROWS, "\t"),
    "decimal commas": written([[cell.replace(".", ",") for cell in row] for row in ROWS], ";"),
    "separator hint": "sep=;\n" + written(ROWS, ";"),
    "case and spaces": written(
        [[f" {c.upper()} " for c in ROWS[0]], *[[f"{c} " for c in r] for r in ROWS[1:]]]
    ),
    "other names": CLEAN.replace(
        "id,name,start,target,capacity,x", "Station ID,Name,Current,Goal,Docks,X (km)"
    ),
    "title and empty rows": "Our town, spring\n,,,,,,\n" + CLEAN.replace("\n012", "\n\n012"),
    "totals": CLEAN + "Total,,14,14,39,,\n",
    "totals without a label": CLEAN + ",,14,14,39,,\nSource: the town hall\n",
    "totals and means": CLEAN + "Total cars:,,14,14,,,\nAverage,,2.3,2.3,,,\n",
    "guarded ids": CLEAN.replace("007,", '="007",'),
    "typographic minus": CLEAN.replace("-1.5", "−1.5"),
    "old line ends": CLEAN.replace("\n", "\r"),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_forms_of_one_table(load, form, encoding):
    assert load(FORMS[form], encoding) == TOWN


def test_a_code_page_is_a_stated_guess(load):
    with pytest.warns(UserWarning, match="cp1252.*Café.*--encoding"):
        assert load(CLEAN, "cp1252") == TOWN
    assert (
        load(CLEAN.replace("Harbour", "Łódź"), "cp1250", encoding="cp1250").stations[3].name
        == "Łódź"
    )


def test_workbooks(tmp_path):
    assert rl.load(SAMPLES / "town.xlsx", convoy_capacity=3) == TOWN
    book = openpyxl.load_workbook(SAMPLES / "town.xlsx")
    book.active["A4"], book.active["A4"].number_format = 7, "000"
    book.active.insert_rows(1, 2)
    book.active["B1"] = "A title"
    book.create_sheet("Notes", 0).append(["Read me first"])
    book.save(path := tmp_path / "town.xlsx")
    assert rl.load(path, convoy_capacity=3) == TOWN
    distances = book.create_sheet("Distances")
    for row in csv.reader(io.StringIO(MATRIX)):
        distances.append(row)
    book.copy_worksheet(book["Stations"])
    book.save(path)
    with pytest.raises(rl.InputError, match="--sheet"):
        rl.load(path, convoy_capacity=3)
    assert rl.load(path, convoy_capacity=3, sheet="Stations").distance("002", "001") == 3.5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,x,y\na,0,0", "no counts of cars.*--column start"),
        ("id,surplus\na,0", "no coordinates.*--distances"),
        ("id,surplus,x,y\na,1,0,0\nb,one,0,0", "row 3: column 'surplus': 'one' is not a number"),
        ("id,surplus,x,y\na,1,0,0\na,-1,0,0", "row 3: the id 'a' is repeated from row 2"),
        ("id,surplus,x,y\na,0.5,0,0", "row 2: .*an integer"),
        ("id,surplus,x,y\na,0,0,5,1", "row 2 has 5 cells"),
        ("id,surplus,x,y\na,0,,", "row 2: station 'a' has no coordinates"),
        ("id;surplus;x;y\na;0;1.250;3", "row 2: column 'x': '1.250' can mean .*--decimal"),
        ("id,start,current,x,y\na,1,1,0,0", "'start' and 'current' both look like start"),
        ("id,start,target,surplus,x,y\na,1,1,2,0,0", "row 2: surplus is 2"),
        ("id,start,target,capacity,x,y\na,3,3,2,0,0", "row 2: .*above its capacity"),
        ('id,name,surplus,x,y\na,"A,0,0,0\nb,B,0,0,0\n', "row 2: a quote"),
        ("id,start,taget,x,y\na,1,1,0,0", "'taget' hold the targets"),
        ('id,surplus,position\na,0,"(3, 4)"', "--column xy=position or"),
        (
            "id,name,surplus,x,y\n1,a,2,0,0\n2,b,-2,0,0\n,Depot,0,0,0",
            "row 4: the column 'id' is empty",
        ),
        ("id,start,capacity,x,y\na,1,1e30,0,0", "row 2: column 'capacity': .*at most"),
        ("id,surplus,open,x,y\na,1,yes,0,0\nb,-1,no,0,0", "without the closed stations"),
        ("id,surplus,x,y\na,0,0,0\nb", "row 3: column 'surplus': the cell is empty"),
    ],
)
def test_messages(load, text, message):
    with pytest.raises(rl.InputError, match=message):
        load(text)


def test_options_that_settle_a_doubt(load):
    with pytest.raises(rl.InputError, match=r"--decimal , does not fit the number '1\.5'"):
        load("id;surplus;x;y\na;0;1.250;3\nb;0;1.5;3", decimal=",")
    with pytest.raises(rl.InputError, match="--convoy"):
        load(CLEAN, convoy_capacity=None)
    assert load("id;surplus;x;y\na;0;1.250;3", decimal=",").stations[0].x == 1250
    assert load(CLEAN.replace("start", "Tonight"), columns={"start": "tonight"}) == TOWN


def test_a_station_may_be_called_total(load):
    assert load("id,surplus,x,y\na,1,0,0\nb,1,1,0\nTotal,-2,5,5").tasks["Total"] == -2


@pytest.mark.parametrize(
    "cell", ['"48.5,2.25"', '"(48.5, 2.25)"', '"48,5; 2,25"', "48.5°N 2.25°E", '"2.25 E, 48.5 N"']
)
def test_a_position_in_one_cell(load, cell):
    (station,) = load(f'id,surplus,"lat,lon"\na,0,{cell}').stations
    assert (station.lat, station.lon) == (48.5, 2.25)


def test_defaults_are_stated(load):
    town = load("id,bikes,capacity,x,y\na,12,10,0,0\nb,0,20,4,0\nc,6,30,9,0")
    assert [s.target for s in town.stations] == [3, 6, 9]
    assert (town.drivers, town.horizon) == ({"b": 1}, None)
    for words in (
        "in proportion to capacity",
        "more vehicles than docks",
        "One driver",
        "nearest the centre",
        "No horizon",
    ):
        assert words in str(town)


def test_a_district(load):
    town = load(CLEAN, near=(5, 4), nearest=3)
    assert town.tasks == {"002": 3, "007": -2, "020": -1}
    assert "2 cars too few" in str(town)
    with pytest.warns(UserWarning, match="far from all stations"):
        load(CLEAN, near=(500, 4), nearest=3)
    assert load(CLEAN, near="031", nearest=2, depot="007").ids == ("007", "012", "031")


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (",a,b\na,0,2\nb,3,0", [[0, 2], [3, 0]]),
        ("Minutes\n;b;a;Sum\nb;0;3,5;3,5\na;2;0;2\nSum;2;3,5;", [[0, 2], [3.5, 0]]),
        (",a,b\na,0,3\nb,0,0", [[0, 3], [3, 0]]),
        (",a,b\na,0,\nb,3,0", [[0, 3], [3, 0]]),
        ("From,To,Distance (m)\na,b,2\nb,a,3", [[0, 2], [3, 0]]),
    ],
)
def test_distance_tables(load, tmp_path, table, expected):
    (tmp_path / "d.csv").write_text(table)
    assert (
        load("id,surplus\na,1\nb,-1", distances=tmp_path / "d.csv").distances.tolist() == expected
    )


def test_road_graphs(load):
    ring = nx.MultiDiGraph(
        [
            (u, v, {"length": w})
            for u, v, w in [("a", "m", 1), ("m", "b", 2), ("b", "a", 9), ("b", "a", 7)]
        ]
    )
    assert load("id,surplus,x,y\na,1,0,0\nb,-1,1,1", roads=ring).distances.tolist() == [
        [0, 3],
        [7, 0],
    ]
    streets = nx.convert_node_labels_to_integers(ring)
    streets.add_edge(0, 3, length=1)  # a dead end, nearer to b than any other node
    for node, lon in enumerate([2.0, 2.1, 2.19, 2.2]):
        streets.add_node(node, x=lon, y=48.0)
    town = load("id,surplus,lat,lon\n1,1,48,2\n2,-1,48,2.2", roads=streets)
    assert town.distances.tolist() == [[0, 3], [7, 0]]
    assert "at most 744 m away" in str(town)
    streets.add_node(0, x=448_000, y=5_411_000)  # a projected graph is not in degrees
    with pytest.raises(rl.InputError, match="the lat of node 0"):
        load("id,surplus,lat,lon\n1,1,48,2\n2,-1,48,2.2", roads=streets)


names = st.text(
    st.characters(categories=["L", "N", "P", "S"]) | st.sampled_from(' ,;"'), min_size=1
)


@given(
    st.lists(st.tuples(names, st.integers(0, 5000), st.floats(-1e6, 1e6)), min_size=1, max_size=6),
    st.sampled_from([",", ";", "\t", "xlsx"]),
)
def test_round_trip(scratch, rows, form):
    rows = [
        (f"{i:03}", f"n{name}n", cars, cars, round(x, 2), 0.5)
        for i, (name, cars, x) in enumerate(rows)
    ]
    table = [("id", "name", "start", "target", "x", "y"), *rows]
    if form == "xlsx":
        book = openpyxl.Workbook()
        for row in table:
            book.active.append(row)
        book.save(path := scratch / "t.xlsx")
    else:
        (path := scratch / "t.csv").write_bytes(written(table, form).encode())
    stations = rl.load(path, convoy_capacity=1).stations
    assert [(s.id, s.name, s.start, s.target, s.x, s.y) for s in stations] == rows


@pytest.mark.slow
@share(3)
@given(
    *(
        damaged_bytes((SAMPLES / name).read_bytes())
        for name in ("town.csv", "town.xlsx", "town-distances.csv")
    )
)
def test_damaged_files_are_read_or_refused(scratch, table, workbook, matrix):
    for name, content in (("t.csv", table), ("t.xlsx", workbook), ("d.csv", matrix)):
        (scratch / name).write_bytes(content)
        source = {"source": scratch / name}
        if name == "d.csv":
            source = {"source": SAMPLES / "town.csv", "distances": scratch / name}
        with warnings.catch_warnings(action="ignore"), suppress(rl.InputError):
            assert sum(rl.load(**source, convoy_capacity=3).tasks.values()) == 0


def test_the_stop_list_holds_no_formula(tmp_path):
    instance = tricky_instance()
    rl.save_stops(instance, rl.solve(instance).schedule, tmp_path / "stops.csv")
    rows = list(csv.reader(io.StringIO((tmp_path / "stops.csv").read_text("utf-8-sig"))))
    assert [row[2:8] for row in rows[2:4]] == [
        [TRICKY, "", "0", "pick up", "1", "1"],
        ["'=2+2", "'@a", "5", "drop", "1", "0"],
    ]


@given(st.text("=+-@'\" ;\t\na"))
def test_any_text_is_guarded_and_comes_back(text):
    cell = as_cell(text)
    assert from_cell(cell) == text
    assert not any(
        part.lstrip(' "').startswith(tuple("=+-@")) for part in cell.replace("\t", ";").split(";")
    )


def test_a_station_above_its_room_may_keep_its_cars_but_get_no_more():
    def load(target):
        rows = [
            {"id": "a", "x": 0, "y": 0, "start": 5, "target": target, "capacity": 6, "broken": 3},
            {
                "id": "b",
                "x": 1,
                "y": 0,
                "start": 2,
                "target": 7 - target,
                "capacity": 9,
                "broken": 0,
            },
        ]
        return rl.load(rows, convoy_capacity=1)

    assert [load(target).cars_to_move for target in (4, 5)] == [1, 0]
    with pytest.raises(rl.InputError, match="has room for only 0"):
        load(6)


def test_undirected_roads_go_both_ways_also_at_length_0():
    roads = nx.MultiGraph()
    roads.add_weighted_edges_from([("a", "b", 0), ("b", "c", 5), ("c", "b", 3)])
    table = [{"id": v, "surplus": 0, "x": x, "y": 0} for x, v in enumerate("abc")]
    town = rl.load(table, convoy_capacity=1, roads=roads)
    assert town.distances.tolist() == [[0, 0, 3], [0, 0, 3], [3, 3, 0]]


@pytest.mark.parametrize("columns", ["is_installed,closed,status", "status,closed,is_installed"])
def test_a_station_that_is_not_installed_is_not_called_closed(load, columns):
    working = {"is_installed": "1", "closed": "no", "status": "open"}
    absent = {"is_installed": "0", "closed": "yes", "status": "closed"}
    rows = [["id", "start", "target", "x", "y", *columns.split(",")]]
    for x, (v, state) in enumerate((("a", working), ("b", working), ("c", absent))):
        rows.append([v, 1, 1, x, 0, *(state[name] for name in columns.split(","))])
    assert "Left out 1 station, not installed: c." in load(written(rows)).notes


def test_a_huge_integer_on_the_diagonal_is_passed_over(load):
    table = "id,start,target\na,1,0\nb,0,1\n"
    instance = load(table, distances=[[10**400, "1"], [1, 0]])
    assert instance.distances.tolist() == [[0, 1], [1, 0]]
    assert "The matrix's diagonal is not 0, and was passed over." in instance.notes

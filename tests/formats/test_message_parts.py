"""A message spells an option as its reader would type it, and leaves the user's text alone."""

import pytest

import relocation_lab as rl
from relocation_lab.formats import message_parts

TOWN = [{"id": "--depot", "bikes": 2, "x": 0, "y": 0}, {"id": "b", "bikes": 0, "x": 3, "y": 4}]


@pytest.fixture
def notebook(monkeypatch):
    monkeypatch.setattr(message_parts, "in_a_notebook", lambda: True)


@pytest.mark.parametrize(
    ("change", "options", "flag", "argument"),
    [
        ({}, {"convoy_capacity": None}, "give --convoy L", "give convoy_capacity=L"),
        ({}, {"near": "b"}, "--near needs --nearest", "near=… needs nearest=…"),
        ({}, {"vehicle_type": "car"}, "--vehicle-type applies", "vehicle_type=… applies"),
        ({"open": "no"}, {}, "--include-closed keeps", "include_closed=True keeps"),
        ({"bikes": "1.250"}, {}, "--decimal . or --decimal ,", 'decimal="." or decimal=","'),
        ({"new target": 1}, {}, "--column 'target=new target'", 'columns={"target": "new target"}'),
    ],
)
def test_an_error_names_the_flag_or_the_argument(request, change, options, flag, argument):
    def message():
        with pytest.raises(rl.InputError) as refusal:
            rl.load([station | change for station in TOWN], **{"convoy_capacity": 1} | options)
        return str(refusal.value)

    assert flag in message()
    request.getfixturevalue("notebook")
    assert argument in message()


def test_a_warning_names_two_columns_in_one_argument(notebook):
    table = [TOWN[0] | {"x": 8.61, "y": 50.1}, TOWN[1] | {"x": 8.62, "y": 50.11}]
    with pytest.warns(UserWarning, match='columns={"lat": "y", "lon": "x"}'):
        rl.load(table, convoy_capacity=1)


def test_an_id_that_looks_like_a_flag_is_kept(notebook):
    notes = rl.load(TOWN, convoy_capacity=1).notes
    assert "The depot is '--depot', the station nearest the centre (depot=…)." in notes

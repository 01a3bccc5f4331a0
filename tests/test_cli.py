import json

import pytest

import relocation_lab as rl
from relocation_lab import proofs
from tests.support import SAMPLES, SHARED, needs_shared, run


@pytest.fixture
def city(tmp_path):
    rl.save(rl.examples.figure_2(), tmp_path / "city.json")
    return tmp_path / "city.json"


def test_solve_then_check(city, tmp_path):
    solved = run("solve", city, "--method", "exact", "--json", "--plot", tmp_path / "map.png")
    content = json.loads(solved.stdout)
    assert (solved.exit_code, content["total_length"], solved.stderr) == (0, 17, "")
    assert list(content) == [
        "format",
        "method",
        "status",
        "total_length",
        "lower_bound",
        "seconds",
        "tours",
    ]
    assert (tmp_path / "map.png").read_bytes().startswith(b"\x89PNG")
    (result := tmp_path / "result.json").write_text(solved.stdout)
    assert run("check", city, result).exit_code == 0
    tighter = run("check", city, result, "--horizon", 10)
    assert tighter.exit_code == 1
    assert "after the horizon" in tighter.stdout
    result.write_text(json.dumps(content | {"total_length": 16}))
    assert "total_length is 16" in run("check", city, result).stdout


def test_no_schedule_is_exit_status_1(city, tmp_path):
    solved = run("solve", city, "--horizon", 5, "--bound", "--json")
    content = json.loads(solved.stdout)
    assert (solved.exit_code, content["status"], content["total_length"], content["tours"]) == (
        1,
        "infeasible",
        None,
        [],
    )
    (tmp_path / "result.json").write_text(solved.stdout)
    assert run("check", city, tmp_path / "result.json").exit_code == 1


def test_flags_replace_the_files_settings(city):
    flags = ["--convoy", 1, "--drivers", 3, "--depot", "a", "--horizon", "none"]
    assert "3 at a; convoys of L = 1; no horizon" in run("solve", city, *flags).stdout


def test_a_table_states_its_defaults_and_can_be_saved(tmp_path):
    outputs = ["--save-instance", tmp_path / "t.json", "--stops", tmp_path / "s.csv"]
    solved = run(
        "solve", SAMPLES / "town.csv", "--convoy", 3, "--column", "name=name", "--json", *outputs
    )
    assert json.loads(solved.stdout)["tours"]
    assert "nearest the centre" in solved.stderr
    assert rl.load(tmp_path / "t.json") == rl.load(SAMPLES / "town.json")
    assert "Café Müller" in (tmp_path / "s.csv").read_text("utf-8-sig")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--depot", "X"], "'X' is not a station"),
        (["--plot", "map.doc"], "must end in"),
        (["--plot", "no/such/map.png"], "folder does not exist"),
        (["--time-limit", "nan"], "finite"),
        (["--method", "exact", "--rounds", 3], "no option"),
        (["--near", "1,2"], "--nearest"),
    ],
)
def test_bad_input_is_exit_status_2(city, flags, message):
    failed = run("solve", city, *flags)
    assert failed.exit_code == 2
    assert message in failed.stderr


def test_an_input_is_never_overwritten(city):
    before = city.read_bytes()
    assert run("solve", city, "--stops", city).exit_code == 2
    assert city.read_bytes() == before
    assert "no such file" in run("solve", city.with_name("none.json")).stderr


@pytest.mark.slow
def test_claims(monkeypatch):
    listed = run("claims", "--json", "--examples", 5)
    rows = json.loads(listed.stdout)
    assert listed.exit_code == 0
    assert all(row["cases"] > 0 and row["tightest"] for row in rows)
    assert {row["id"]: row["verdict"] for row in rows} == {
        c.id: c.verdict for c in proofs.CLAIMS.values()
    }
    wrong = proofs.claims.Claim(
        "lemma-1", "", "holds", lambda case: proofs.lemma_1(case, sharpen=1)
    )
    monkeypatch.setitem(proofs.CLAIMS, "lemma-1", wrong)
    failed = run("claims", "lemma-1")
    assert failed.exit_code == 1
    assert "refuted (unexpected)" in failed.stdout


PUBLIC = [*sorted(SHARED.glob("instances/bench/*")), *sorted(SHARED.glob("public/pdtsp/*"))]
FEEDS = [*sorted(SHARED.glob("public/gbfs/*_*")), *SHARED.glob("public/tables/velib-*.csv")]


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize("path", PUBLIC + FEEDS, ids=lambda path: path.name)
def test_other_peoples_files(path, tmp_path):
    flags = ["--convoy", 20] if path in FEEDS else []
    solved = run("solve", path, "--rounds", 3, "--json", "--plot", tmp_path / "map.png", *flags)
    (tmp_path / "result.json").write_text(solved.stdout, "utf-8")
    assert solved.exit_code == run("check", path, tmp_path / "result.json", *flags).exit_code == 0
    assert (tmp_path / "map.png").stat().st_size > 10_000


@needs_shared
@pytest.mark.parametrize(("name", "lack"), [("oslo*", "no counts"), ("*.xlsx", "no coordinates")])
def test_real_tables_that_lack_something(name, lack):
    failed = run("solve", next(SHARED.glob(f"public/tables/{name}")), "--convoy", 20)
    assert failed.exit_code == 2
    assert lack in failed.stderr

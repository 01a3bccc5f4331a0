import ast
import importlib
import importlib.metadata
import json
import re
import subprocess
import sys
import tomllib

import networkx as nx
import pytest
import yaml
from packaging.requirements import Requirement

from relocation_lab import proofs
from relocation_lab.site.reference import PUBLIC_MODULES
from tests.interface import programs
from tests.support import ROOT

PACKAGE = ROOT / "relocation_lab"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]

# What each part may import, besides itself.
MODEL = {"model", "examples"}
PROOFS = MODEL | {"solvers", "proofs"}
TESTING = PROOFS | {"strategies", "conjectures"}
SOLVING = MODEL | {"solvers", "formats", "progress", "api", "generate"}
LAYERS = {
    "model": set(),
    "progress": set(),
    "examples": {"model"},
    "formats": {"model", "progress"},
    "solvers": {"model"},
    "generate": {"model", "formats"},
    "course": {"model", "formats"},
    "work_file": {"model", "formats"},
    "homework": {"model", "formats", "course"},
    "site": {"model", "formats", "course", "progress", "drawing", "widgets", "exercises"},
    "api": {"model", "solvers", "progress"},
    "workers": set(),
    "experiments": SOLVING | {"workers"},
    "__init__": SOLVING,
    "proofs": PROOFS,
    "drawing": {"model"},
    "plots": PROOFS | {"drawing"},
    "strategies": PROOFS,
    "conjectures": PROOFS,
    "verdicts": TESTING,
    "widgets": TESTING | {"work_file", "drawing", "plots", "formats", "generate", "progress"},
    "exercises": SOLVING | TESTING | {"work_file", "drawing", "plots"},
    "cli": SOLVING | PROOFS | {"drawing", "plots", "verdicts", "course", "site", "homework"},
    "__main__": {"cli"},
}
SCREEN_OR_FILE = {
    "matplotlib",
    "ipywidgets",
    "IPython",
    "tqdm",
    "click",
    "pathlib",
    "os",
    "json",
    "csv",
}


def imports(path):
    """The dotted names that a module imports, anywhere in it."""
    package = ["relocation_lab", *path.relative_to(PACKAGE).parts[:-1]]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else []
            module = node.module.split(".") if node.module else []
            yield from ([*base, *module, alias.name] for alias in node.names)


def dotted(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


MODULES = {dotted(path): path for path in PACKAGE.rglob("*.py")}


def module_of(name):
    """The module that a dotted name is, or is taken from."""
    while ".".join(name) not in MODULES:
        name = name[:-1]
    return ".".join(name)


@pytest.fixture(scope="module")
def import_graph():
    """An arc from each module to each one that it imports, also inside a function."""
    return nx.DiGraph(
        (module, module_of(name))
        for module, path in MODULES.items()
        for name in imports(path)
        if name[0] == "relocation_lab"
    )


def test_there_is_no_import_cycle_among_modules(import_graph):
    assert not list(nx.simple_cycles(import_graph))


def parts_of(folder, import_graph):
    """The imports among the files and subfolders of a folder, each subfolder taken as one."""
    part = {
        module: path.relative_to(folder).parts[0]
        for module, path in MODULES.items()
        if path.is_relative_to(folder)
    }
    arcs = import_graph.subgraph(part).edges
    return nx.DiGraph((part[tail], part[head]) for tail, head in arcs if part[tail] != part[head])


def test_there_is_no_import_cycle_among_the_top_level_folders_and_files(import_graph):
    assert not list(nx.simple_cycles(parts_of(PACKAGE, import_graph)))


# Not solvers/: all its methods need the clocks in running/, whose ReOpt calls some of them.
@pytest.mark.parametrize("name", ["formats", "widgets"])
def test_there_is_no_import_cycle_among_subfolders(import_graph, name):
    parts = parts_of(PACKAGE / name, import_graph)
    subfolders = [part for part in parts if not part.endswith(".py")]
    assert len(subfolders) > 1
    assert not list(nx.simple_cycles(parts.subgraph(subfolders)))


def test_the_papers_proofs_reach_ours_only_through_the_list_of_claims(import_graph):
    folders = {module: path.parent.relative_to(PACKAGE) for module, path in MODULES.items()}
    ours = {module for module in MODULES if folders[module].as_posix() == "proofs/beyond"}
    papers = {module for module in MODULES if folders[module].as_posix() == "proofs"}
    reaching = {module for module in papers if nx.descendants(import_graph, module) & ours}
    # The package's own __init__ only gathers the public names.
    assert reaching == {"relocation_lab.proofs", "relocation_lab.proofs.claims"}


def test_imports_follow_the_layers():
    for path in PACKAGE.rglob("*.py"):
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for top, *rest in imports(path):
            assert top != "relocation_lab" or rest[0] in LAYERS[part] | {part}, (path, rest)
            assert part not in PROOFS or top not in SCREEN_OR_FILE, (path, top)
            assert top != "numba" or path.stem in ("kernels", "annealing"), path


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, relocation_lab; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "relocation_lab" in loaded
    assert not loaded & {
        "cvxpy",
        "numba",
        "matplotlib",
        "ipywidgets",
        "hypothesis",
        "pandas",
        "highspy",
    }


@pytest.mark.parametrize("module", PUBLIC_MODULES)
def test_public_names_are_in_the_index(module):
    index = (ROOT / "docs" / "python.md").read_text("utf-8")
    for name in importlib.import_module(module).__all__:
        assert re.search(rf"`{name}\b", index), name


def test_the_function_of_every_claim_is_public():
    assert not {claim.check.__name__ for claim in proofs.CLAIMS.values()} - set(proofs.__all__)


def paths_used_by(cells):
    """The dotted names in the package that a notebook imports, or reaches through a module."""
    # A line that starts with % or ! is for IPython.
    nodes = list(ast.walk(ast.parse(re.sub(r"(?m)^[%!].*", "", "\n".join(cells)))))
    bound = {}
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            bound |= {alias.asname or alias.name: prefix + alias.name for alias in node.names}
    paths = set(bound.values())
    for node in nodes:
        if isinstance(node, ast.Attribute):
            first, *rest = ast.unparse(node).split(".")
            if first in bound and all(part.isidentifier() for part in rest):
                paths.add(".".join([bound[first], *rest]))
    return {path for path in paths if path.startswith("relocation_lab.")}


def test_no_two_classes_share_a_name():
    trees = (ast.parse(path.read_text("utf-8")) for path in MODULES.values())
    names = [
        node.name.removeprefix("_")
        for tree in trees
        for node in ast.walk(tree)
        if isinstance(node, ast.ClassDef)
    ]
    assert {name for name in names if names.count(name) > 1} == set()


def test_the_docs_list_the_internal_paths_that_the_notebooks_use():
    releases = (ROOT / "tests" / "data").glob("release-*/notebooks.json")
    courses = [json.loads(release.read_text("utf-8")) for release in releases]
    courses += map(programs, [ROOT / "notebooks", *(ROOT / "homework" / "source").iterdir()])
    internal = set()
    for course in courses:
        for cells in course.values():
            for path in paths_used_by(cells) - MODULES.keys():
                module = module_of(path.split("."))
                name = path.removeprefix(f"{module}.").split(".")[0]
                imported = importlib.import_module(module)
                if module not in PUBLIC_MODULES or name not in imported.__all__:
                    assert hasattr(imported, name), path
                    internal.add(f"{module}.{name}".removeprefix("relocation_lab."))
    page = (ROOT / "docs" / "contributing.md").read_text("utf-8")
    section = page.partition("## What must keep working")[2]
    assert set(re.findall(r"^- `([\w.]+)`", section, re.MULTILINE)) == internal


def test_the_conda_environment_is_in_step_with_pyproject():
    environment = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))
    *packages, pip = environment["dependencies"]
    # A requirement with a marker is about wheels, which conda does not use.
    everywhere = [line for line in PROJECT["dependencies"] if not Requirement(line).marker]
    wanted = {f"python{PROJECT['requires-python']}", "pip", *everywhere}
    *from_pip, project = pip["pip"]
    assert {*packages, *from_pip} == wanted
    assert project == "-e .[test]"
    assert environment["channels"][0] == "conda-forge"


def allows(name, version, system, machine):
    """Whether the dependencies admit this release of a package on such a computer."""
    computer = {"sys_platform": system, "platform_machine": machine}
    return all(
        version in requirement.specifier
        for requirement in map(Requirement, PROJECT["dependencies"])
        if requirement.name == name
        and (not requirement.marker or requirement.marker.evaluate(computer))
    )


@pytest.mark.parametrize(
    ("name", "with_wheels", "without"),
    [
        ("argon2-cffi-bindings", "25.1.0", "26.2.0"),
        ("nbconvert", "7.17.2", "7.18.0"),
        ("numba", "0.62.1", "0.63.0"),
        ("scs", "3.2.8", "3.4.0"),
    ],
)
def test_only_an_intel_mac_is_held_to_the_releases_with_wheels_for_it(name, with_wheels, without):
    assert allows(name, with_wheels, "darwin", "x86_64")
    assert not allows(name, without, "darwin", "x86_64")
    assert allows(name, without, "darwin", "arm64")
    assert allows(name, without, "linux", "x86_64")


def test_cvxpy_is_held_below_its_next_minor_release():
    major, minor, *_ = importlib.metadata.version("cvxpy").split(".")
    assert not allows("cvxpy", f"{major}.{int(minor) + 1}.0", "linux", "x86_64")


def test_each_command_of_the_readme_does_its_own_set_up():
    readme = (ROOT / "README.md").read_text("utf-8")
    course, tests = (block.split(" && ") for block in re.findall(r"```sh\n(.*)\n```", readme))
    assert course[:-1] == ["python3 -m venv .venv", ".venv/bin/pip install -e ."]
    assert tests[:-1] == ["python3 -m venv .venv", '.venv/bin/pip install -e ".[test]"']


@pytest.mark.slow
def test_the_tests_of_the_course_are_collected_without_a_browser_driver():
    needed = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["test"]
    assert "playwright" not in {Requirement(line).name for line in needed}
    code = "import sys, pytest; sys.modules['playwright'] = None; sys.exit(pytest.main())"
    files = ["test_browser.py", "test_other_front_ends.py", "test_site.py"]
    command = [sys.executable, "-c", code, "--collect-only", *files]
    collected = subprocess.run(command, cwd=ROOT / "tests" / "course", capture_output=True)
    assert collected.returncode == 0, collected.stdout.decode()


def test_the_readmes_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    readme = (ROOT / "README.md").read_text("utf-8")
    code, output = re.search(r"```python\n(.*?)```\s+```text\n(.*?)```", readme, re.DOTALL).groups()
    exec(code, {})
    assert capsys.readouterr().out == output


def test_the_docs_map_every_claim_and_link_to_files_that_exist():
    page = (ROOT / "docs" / "paper.md").read_text("utf-8")
    for claim in proofs.CLAIMS.values():
        assert re.search(rf"`{claim.id}`.*{claim.verdict}.*`{claim.check.__name__}`", page), (
            claim.id
        )
    for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for link in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", path.read_text("utf-8")):
            assert (path.parent / link).exists(), (path.name, link)

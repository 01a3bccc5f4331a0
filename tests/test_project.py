import ast
import importlib
import re
import subprocess
import sys
import tomllib

import pytest
import yaml

from relocation_lab import proofs
from tests.support import ROOT

PACKAGE = ROOT / "relocation_lab"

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
    "site": {"model", "formats", "course", "progress"},
    "api": {"model", "solvers", "progress"},
    "workers": set(),
    "experiments": SOLVING | {"workers"},
    "__init__": SOLVING,
    "proofs": PROOFS,
    "plots": PROOFS,
    "strategies": PROOFS,
    "conjectures": PROOFS,
    "verdicts": TESTING,
    "widgets": TESTING | {"plots", "formats", "generate", "progress"},
    "exercises": SOLVING | TESTING | {"plots"},
    "cli": SOLVING | PROOFS | {"plots", "verdicts", "course", "site"},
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


@pytest.mark.parametrize(
    "part",
    [
        "",
        *[
            ".examples",
            ".generate",
            ".proofs",
            ".strategies",
            ".conjectures",
            ".verdicts",
            ".plots",
        ],
        ".widgets",
        ".exercises",
        ".experiments",
    ],
)
def test_public_names_have_docstrings_and_are_in_the_reference(part):
    module = importlib.import_module(f"relocation_lab{part}")
    reference = (ROOT / "docs" / "python.md").read_text("utf-8")
    for name in module.__all__:
        doc = getattr(module, name).__doc__
        assert doc and not doc.startswith(f"{name}("), name
        assert re.search(rf"`{name}\b", reference), name


def test_the_conda_environment_is_in_step_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    environment = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))
    *packages, pip = environment["dependencies"]
    wanted = {f"python{project['requires-python']}", "pip", *project["dependencies"]}
    assert set(packages) == wanted and pip == {"pip": ["-e .[test]"]}
    assert environment["channels"][0] == "conda-forge"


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

"""What programs can rely on, as plain data. At a release, freeze it:

python -m tests.interface tests/data/release-N
"""

import dataclasses
import importlib
import inspect
import json
import sys
from pathlib import Path

import click

MODULES = (
    "",
    *(f".{name}" for name in ("examples", "generate", "proofs", "strategies", "conjectures")),
    *(f".{name}" for name in ("verdicts", "plots", "widgets", "exercises", "experiments")),
)
# The notebooks import these two by their paths.
BY_PATH = (".solvers.insertion.insertions", ".solvers.flows.flow_constraints")
# What public functions return, though it cannot be imported by a public name.
RETURNED = {
    "Round": lambda rl: next(rl.reopt_rounds(rl.examples.high_street())),
    "Insertion": lambda rl: RETURNED["Round"](rl).insertions[0],
    "Option": lambda rl: RETURNED["Insertion"](rl).options[0],
    "Plan": lambda rl: RETURNED["Round"](rl).plan,
    "Route": lambda rl: RETURNED["Plan"](rl).routes[0],
    "Rematch": lambda rl: rl.rematch(RETURNED["Plan"](rl)),
    "Flows": lambda rl: rl.solve_flows(rl.examples.depot_loan()),
    "Network": lambda rl: RETURNED["Flows"](rl).network,
    "Bracket": lambda rl: rl.fewest_drivers(rl.examples.depot_loan()),
}


def parameters(function):
    """Each as 'name', 'name=default', '*name=default' if keyword-only, or '**name' for many."""
    listed = []
    for p in inspect.signature(function).parameters.values():
        simple = isinstance(p.default, int | float | str | tuple | None)
        default = "" if p.default is p.empty else f"={p.default!r}" if simple else "=…"
        stars = {p.KEYWORD_ONLY: "*", p.VAR_KEYWORD: "**", p.VAR_POSITIONAL: "**"}.get(p.kind, "")
        if not p.name.startswith("_"):
            listed.append(stars + p.name + default)
    return listed


def members(name, kind, names=()):
    fields = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    for member in sorted({*dir(kind), *fields, *names} - set(dir(Exception))):
        if not member.startswith("_"):
            method = getattr(kind, member, None)
            yield (
                f"{name}.{member}",
                parameters(method) if inspect.isroutine(method) and callable(method) else [],
            )


def describe():
    """Each name with its parameters; each explorer's state and controls; each command's flags."""
    rl, found = importlib.import_module("relocation_lab"), {}
    paths = [
        f"{m}.{name}"
        for m in MODULES
        for name in importlib.import_module(f"relocation_lab{m}").__all__
    ]
    for path in (*paths, *BY_PATH):
        module, name = f"relocation_lab{path}".rsplit(".", 1)
        value = getattr(importlib.import_module(module), name)
        is_error = inspect.isclass(value) and issubclass(value, Exception)
        found[path] = parameters(value) if callable(value) and not is_error else []
        if inspect.isclass(value):
            example = value() if module.endswith("widgets") else None
            found |= members(path, value, vars(example) if example else ())
            found |= {f"{path}.set({name})": [] for name in getattr(example, "controls", ())}
    for name, example in RETURNED.items():
        found |= members(name, type(example(rl)))
    for name, command in importlib.import_module("relocation_lab.cli").main.commands.items():
        for flag in command.params:
            for spelling in (*flag.opts, *flag.secondary_opts):
                found[f"{name} {spelling}"] = []
            for choice in flag.type.choices if isinstance(flag.type, click.Choice) else ():
                found[f"{name} {flag.opts[0]} {choice}"] = []
    return found


def as_lines(content):
    """JSON with one line for each key."""
    rows = (
        f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}"
        for key, value in content.items()
    )
    return "{\n" + ",\n".join(rows) + "\n}\n"


def programs(notebooks):
    """The code cells of each notebook in a folder."""
    return {
        path.stem: [
            "".join(c["source"])
            for c in json.loads(path.read_text("utf-8"))["cells"]
            if c["cell_type"] == "code"
        ]
        for path in sorted(notebooks.glob("*.ipynb"))
    }


def freeze(folder, notebooks):
    folder.mkdir()
    (folder / "interface.json").write_text(as_lines(describe()), "utf-8")
    (folder / "notebooks.json").write_text(
        json.dumps(programs(notebooks), indent=1, ensure_ascii=False) + "\n", "utf-8"
    )


if __name__ == "__main__":
    freeze(Path(sys.argv[1]), Path("notebooks"))

"""The command line. Exit status: 0 done; 1 no schedule, or a failed check or claim; 2 bad input."""

import json
import math
import os
import sys
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from . import api
from .course import launch, notebooks_for
from .formats import load, save, save_stops
from .formats.files import write_atomically
from .formats.loading import read_result
from .formats.native import to_json
from .homework import write_homework
from .model import Feasibility, InputError, Violation, check
from .model.metric import same_length
from .model.spelling import SPELT_OUT
from .model.summary import Summary, in_brief, show
from .progress import progress_line
from .solvers.running.timed_reopt import ROUTINGS

_SUGGEST_SEARCH_FROM = 100  # unbalanced stations
_PLOT_FORMATS = ("png", "svg", "pdf", "jpg", "jpeg")


class _Commands(click.Group):
    def invoke(self, context: click.Context) -> Any:
        """Warnings and bad input become single lines on standard error."""
        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "reconfigure"):  # an old terminal cannot show every arrow
                stream.reconfigure(errors=SPELT_OUT)
        with warnings.catch_warnings():
            warnings.showwarning = lambda text, *_, **__: _tell(f"warning: {text}")
            try:
                return super().invoke(context)
            except InputError as error:
                _tell(f"error: {error}")
                context.exit(2)


def _tell(text: str) -> None:
    click.echo(show(text), err=True)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="relocation-lab")
def main() -> None:
    """A course and solvers for the Static Relocation Problem."""


def _parse_columns(_context: Any, _option: Any, pairs: tuple[str, ...]) -> dict[str, str]:
    if not all("=" in pair for pair in pairs):
        raise click.BadParameter("write ROLE=HEADER, as in start=Bikes")
    columns: dict[str, str] = {}
    for role, _, name in (map(str.strip, pair.partition("=")) for pair in pairs):
        if columns.setdefault(role, name) != name:
            raise click.BadParameter(f"{role} is named twice: {columns[role]} and {name}")
    return columns


def _parse_near(text: str) -> Any:
    """Return 'A,B' as a pair of numbers, and any other text unchanged, as a station's id."""
    try:
        first, second = map(float, text.split(","))
    except ValueError:
        return text
    return first, second


def _parse_horizon(text: str) -> float:
    try:
        return math.inf if text.lower() == "none" else float(text)
    except ValueError:
        raise click.BadParameter(f"{text!r} is neither a number nor 'none'") from None


def _input_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options of `load`, which `solve` and `check` share, to a command."""
    option = click.option
    decorators = [
        click.argument("source", metavar="INPUT"),
        option(
            "--convoy",
            "convoy_capacity",
            type=click.IntRange(1),
            metavar="L",
            help="Cars in a convoy.",
        ),
        option("--drivers", type=int, metavar="K", help="Number of drivers."),
        option("--depot", metavar="ID", help="Station where all drivers start."),
        option("--horizon", type=_parse_horizon, metavar="T", help="Longest tour, or 'none'."),
        option("--nearest", type=int, metavar="N", help="Keep only N stations, around --near."),
        option("--near", type=_parse_near, metavar="PLACE", help="LAT,LON or X,Y or an id."),
        option("--distances", metavar="FILE", help="A table or a router's JSON."),
        option(
            "--column",
            "columns",
            multiple=True,
            callback=_parse_columns,
            metavar="ROLE=HEADER",
            help="Name a table's column.",
        ),
        option("--include-closed", is_flag=True, help="Keep the stations that are closed now."),
        option("--vehicle-type", metavar="ID", help="The one type of a feed to plan."),
        option("--sheet", metavar="NAME", help="The workbook's sheet of stations."),
        option("--decimal", type=click.Choice([".", ","]), help="A table's decimal mark."),
        option("--encoding", metavar="NAME", help="The file's code page, such as cp1250."),
        option("--timeout", default=20.0, metavar="S", help="Seconds for each download."),
    ]
    for decorator in reversed(decorators):
        command = decorator(command)
    return command


@main.command()
@click.option("--method", type=click.Choice(list(api.METHODS)), default="reopt", show_default=True)
@click.option("--seed", default=0, metavar="N", help="The same seed gives the same result.")
@click.option("--time-limit", type=float, metavar="S", help="Seconds; then the best so far.")
@click.option("--bound", is_flag=True, help="Prove a lower bound and a gap.")
@click.option("--withdraw", type=int, metavar="N", help="ReOpt: requests withdrawn each round.")
@click.option("--rounds", type=int, metavar="DELTA", help="ReOpt: rounds.")
@click.option("--routing", type=click.Choice(ROUTINGS), help="ReOpt: the first round's Step 2.")
@click.option("--iterations", type=int, metavar="N", help="Search: a repeatable amount of work.")
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
@click.option("--plot", metavar="FILE", help="Draw the tours (png, svg, pdf or jpg).")
@click.option("--stops", metavar="FILE", help="Write the stop list as CSV.")
@click.option("--save-instance", metavar="FILE", help="Write the instance as JSON.")
@_input_options
def solve(
    source: str,
    as_json: bool,
    plot: str | None,
    stops: str | None,
    save_instance: str | None,
    **options: Any,
) -> None:
    """Solve INPUT: JSON, GeoJSON, 1-PDTSP, CSV, xlsx, a GBFS folder or a gbfs.json URL."""
    settings = ["method", "seed", "time_limit", "bound"]
    settings += ["withdraw", "rounds", "routing", "iterations"]
    solving = {key: value for key in settings if (value := options.pop(key)) is not None}
    _require_writable([plot, stops, save_instance], [source, options["distances"]])
    picture = Path(plot or "").suffix[1:].lower()
    if plot and picture not in _PLOT_FORMATS:
        raise InputError(f"--plot {plot}: the name must end in one of {', '.join(_PLOT_FORMATS)}")
    instance = load(source, **options)
    if as_json:
        for note in instance.notes:
            _tell(note)
    else:
        click.echo(f"{replace(instance.summary(), rows=())!r}\n")
    if save_instance:
        save(instance, save_instance)
    chosen_by = click.get_current_context().get_parameter_source("method")
    if chosen_by == ParameterSource.DEFAULT and len(instance.tasks) >= _SUGGEST_SEARCH_FROM:
        _tell("hint: at this size, --method search usually gives much shorter tours than ReOpt")
    result = api.solve(instance, **solving)
    click.echo(to_json(result, only_ascii=True) if as_json else f"{result}\n", nl=False)
    if stops and result.schedule:
        save_stops(instance, result.schedule, stops)
    if plot:
        from .drawing.notebook_axes import figure_bytes
        from .plots import plot_result

        write_atomically(plot, figure_bytes(plot_result(instance, result), picture))
    sys.exit(0 if result.schedule else 1)


def _require_writable(outputs: list[str | None], inputs: list[str | None]) -> None:
    """Find a wrong path before a long run, and never write over an input."""
    taken = {os.path.realpath(path) for path in inputs if path}
    for path in filter(None, outputs):
        real = os.path.realpath(path)
        in_input_feed = os.path.dirname(real) in taken and Path(real).name.startswith("station_")
        if real in taken or in_input_feed:
            raise InputError(
                f"cannot write {path}: this command also uses that file for another purpose"
            )
        if os.path.isdir(real) or not os.path.isdir(os.path.dirname(real)):
            why = "it is a folder" if os.path.isdir(real) else "its folder does not exist"
            raise InputError(f"cannot write {path}: {why}")
        taken.add(real)


@main.command(name="check")
@_input_options
@click.argument("schedule")
def check_command(source: str, schedule: str, **options: Any) -> None:
    """Is SCHEDULE (a result file) feasible for INPUT, and if not, why?"""
    instance, (result, stated) = load(source, **options), read_result(schedule)
    if result.schedule is None:
        click.echo(f"The file holds no schedule; its status is {result.status}.")
        sys.exit(1)
    violations, total = check(instance, result.schedule).violations, result.schedule.total_length
    if stated is not None and not same_length(stated, total):
        message = f"total_length is {stated}, but the tours state {total}"
        violations += (Violation("length", message),)
    feasibility = Feasibility(violations)
    click.echo(f"{feasibility}; total length {show(total)}" if feasibility else str(feasibility))
    sys.exit(0 if feasibility else 1)


@main.command()
@click.argument("ids", nargs=-1)
@click.option("--json", "as_json", is_flag=True, help="Print a list of objects.")
@click.option("--examples", type=click.IntRange(1), metavar="N", help="Cases to draw for each.")
@click.option("--seconds", type=click.FloatRange(0), default=0, help="Go on for this long in all.")
@click.option("--seed", default=0, metavar="N", help="Draw other cases.")
def claims(
    ids: tuple[str, ...], as_json: bool, examples: int | None, seconds: float, seed: int
) -> None:
    """Test the paper's statements: all of them, or those with these IDS."""
    from .proofs import CLAIMS
    from .verdicts import Verdict, try_claim

    ids, verdicts = ids or tuple(CLAIMS), list[Verdict]()
    with progress_line("claims", None, True) as listener:
        for claim in ids:
            if listener:
                listener(f"{claim} ({len(verdicts) + 1} of {len(ids)})")
            verdict = try_claim(claim, examples=examples, seconds=seconds / len(ids), seed=seed)
            verdicts.append(verdict)
    if as_json:
        click.echo(json.dumps([verdict.to_dict() for verdict in verdicts], indent=1))
    else:
        rows: list[tuple[object, ...]] = []
        for verdict in verdicts:
            outcome = verdict.verdict if verdict else f"{verdict.verdict} (unexpected)"
            tightest = case = ""
            if (worst := verdict.trial.worst) is not None:
                tightest, case = str(worst.tightest), f"  in {in_brief(worst.case)}"
            rows += [(verdict.id, outcome, verdict.trial.cases, tightest), ("", "", "", case)]
        title = f"{sum(map(bool, verdicts))} of {len(verdicts)} verdicts are as expected"
        header = ("claim", "verdict", "cases", "tightest case")
        click.echo(repr(Summary(title, (), header, rows, most_rows=len(rows))))
    sys.exit(0 if all(verdicts) else 1)


@main.command()
@click.argument("folder", required=False, type=click.Path(path_type=Path))
@click.option("--student", is_flag=True, help="Write copies without solutions into FOLDER.")
@click.option("--copy-only", is_flag=True, help="Copy the notebooks, and do not open them.")
@click.option("--no-browser", is_flag=True, help="Print JupyterLab's address instead.")
@click.option("--port", type=click.IntRange(0, 65535), help="JupyterLab's port.")
def lab(
    folder: Path | None, student: bool, copy_only: bool, no_browser: bool, port: int | None
) -> None:
    """Open the course in JupyterLab.

    In a writable checkout this opens its notebooks. Elsewhere, or with FOLDER, it copies them
    first: by default into relocation-course, here or, if this folder is read-only, in your home.
    A notebook that is already there is never overwritten.
    """
    folder, report = notebooks_for(folder, student)
    _tell(report)
    if not copy_only:
        options = ["--no-browser"] if no_browser else []
        if port is not None:
            options.append(f"--port={port}")
        launch(folder, options)


@main.command()
@click.argument("folder", type=click.Path(path_type=Path))
@click.option("--student", is_flag=True, help="Leave the solutions out.")
@click.option(
    "--notebooks",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Build from your own copy of the notebooks.",
)
def site(folder: Path, student: bool, notebooks: Path | None) -> None:
    """Build the course and the docs as static pages in FOLDER.

    This runs every notebook, which takes a few minutes. It replaces only files that it wrote
    itself, and that were not changed since.
    """
    from .site.build import build_site

    _tell(build_site(folder, notebooks, student))


@main.command()
@click.argument("folder", type=click.Path(path_type=Path))
def homework(folder: Path) -> None:
    """Write a course for nbgrader into FOLDER: three assignments, with their solutions.

    A file that is already there is never overwritten. nbgrader, which releases and marks the
    assignments, comes with the extra "homework".
    """
    for line in write_homework(folder):
        _tell(line)

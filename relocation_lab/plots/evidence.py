"""A claim's case, with a mark on the place where the claim is tightest, or broken."""

import re
from collections.abc import Iterable

from matplotlib.axes import Axes

from ..drawing.paint import plot
from ..drawing.scene import Panel, Shape, Size, View
from ..model import InputError, Instance
from ..model.summary import show
from ..proofs import Case, Evidence, algorithm_2, algorithm_3, close_distance
from ..proofs.case import Arc
from .counters import Unrolled
from .graphs import Rings
from .maps import CityMap
from .shape_tags import arc_tag, node_tag, request_tag, station_tag


def evidence_panel(evidence: Evidence, size: Size) -> Panel:
    """Return a picture of the case, marked at the place that the comparison's `where` names."""
    case, tightest = evidence.case, evidence.tightest
    where = str(tightest.where)
    if isinstance(case, Case):
        panel, tags = _case_panel(case, where, evidence.claim, size)
    elif isinstance(case, Instance):
        panel = CityMap(case, size).panel("")
        tags = [station_tag(v) for v in case.ids if _mentions(where, v)]
    else:
        return remark_panel(tightest.formula, show(case)[:50], size)
    label = "breaks the claim" if not tightest else "is tightest"
    return panel.marking(tags, label, broken=not tightest).titled(tightest.formula)


def remark_panel(title: str, text: str, size: Size) -> Panel:
    """Return a panel with words in place of a picture."""
    return Panel(title, View.around([0], size, 0), [Shape("remark", "label", (0,), text)])


def _case_panel(case: Case, where: str, claim: str, size: Size) -> tuple[Panel, list[str]]:
    """Return the picture that suits the place in `where`, and the tags to mark in it."""

    def named(arcs: Iterable[Arc], *forms: str) -> list[Arc]:
        return [arc for arc in arcs if any(_mentions(where, form.format(*arc)) for form in forms)]

    # Lemma 3 speaks of the tour's own requests, whatever the case's are.
    if claim.startswith("lemma-3") and named(close_distance(case).transport_arcs, "{} ⇒ {}"):
        case = close_distance(case)
        requests = named(case.transport_arcs, "{} ⇒ {}")
        return Unrolled(case, size).spans(), [*map(request_tag, requests)]
    rings = Rings(case, size)
    if requests := named(case.transport_arcs, "{} ⇒ {}"):
        return rings.graph(), [*map(request_tag, requests)]
    if arcs := named(case.tour_arcs, "{} → {}", "({}, {})"):
        walk = (algorithm_2 if len(case.tours) == 1 else algorithm_3)(case) if case.closed else None
        return rings.walk(walk) if walk else rings.graph(), [*map(arc_tag, arcs)]
    return rings.graph(), [node_tag(node) for node in case.nodes if _mentions(where, node.label)]


def _mentions(where: str, name: str) -> bool:
    return bool(re.search(rf"(?<!\w){re.escape(name)}(?![\w⁺⁻])", where))


def plot_evidence(evidence: Evidence, ax: Axes | None = None) -> Axes:
    """Draw the case of some evidence, and mark where the claim is tightest or most broken.

    The place is what the comparison's `where` names: nodes, stations, tour arcs (p → q) or requests
    (p ⇒ q). If it is a tour arc of a closed tour, the numbers are the traverse counters of
    Algorithm 2 or 3. A case that is neither a `Case` nor an `Instance` is shown as text.

    Parameters
    ----------
    evidence
        What a claim returned for one case.
    ax
        The axes to draw on. By default, those of a new figure.

    Returns
    -------
    Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If `evidence` is not an `Evidence`.
    """
    if not isinstance(evidence, Evidence):
        hint = "; pass its .smallest or .worst" if hasattr(evidence, "smallest") else ""
        raise InputError(f"plot_evidence takes Evidence, not {type(evidence).__name__}{hint}")
    title = f"{evidence.claim}: {evidence.tightest.formula}"
    return plot(lambda size: evidence_panel(evidence, size).titled(title), ax, (6.2, 3.8))

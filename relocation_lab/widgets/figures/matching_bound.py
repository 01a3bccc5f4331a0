"""The figures of the proof that M ≤ L · OPT (lesson 3).

The proof works for any feasible schedule. The optimum is not known, so ReOpt's stands in.
"""

from ...drawing.scene import Panel
from ...model.summary import show
from ...plots.loads import loads_panel
from ...plots.maps import pair_tag
from ...proofs.beyond.guarantees import both_flows
from ...solvers.matching import matching_cost
from ..runtime.frames import SMALL_CHART, DoesNotApply, Figure, Frame
from .reopt_steps import ReOptRun, small_bars


def _comparing(run: ReOptRun, compared: range, sentence: str, city: Panel) -> Frame:
    """Return a map beside the proof's four quantities. The formula has the `compared` ones."""
    plan = run.rounds[-1].best
    if plan.unserved or not plan.requests:
        raise DoesNotApply("ReOpt has found no feasible schedule in which a car moves")
    instance = plan.instance
    travelled, _ = both_flows(instance, plan.schedule())
    terms = [
        ("M", matching_cost(instance, run.rounds[0].requests)),
        ("direct", matching_cost(instance, plan.requests)),
        ("travelled", travelled),
        ("L · length", instance.convoy_capacity * plan.length),
    ]
    chart = small_bars("From the matching to the tours", terms, "length", compared)
    return Frame(sentence, [city, chart], [" ≤ ".join(show(terms[i][1]) for i in compared)])


def _pairing(run: ReOptRun) -> Frame:
    trips = run.rounds[-1].best.requests
    others = set(map(pair_tag, trips)) - set(map(pair_tag, run.rounds[0].requests))
    city = run.small_map.tours("Where the schedule's cars go", (), trips)
    sentence = "These trips put every station right, so their distances add up to at least M."
    return _comparing(run, range(2), sentence, city.marking(others, "not in the matching"))


def _detours(run: ReOptRun) -> Frame:
    plan = run.rounds[-1].best
    city = run.city("The cars ride along the tours", plan, plan.requests)
    sentence = "Each car follows the solid arrows, and so travels at least its direct distance."
    return _comparing(run, range(1, 3), sentence, city)


def _convoys(run: ReOptRun) -> Frame:
    plan = run.rounds[-1].best
    sentence = "The shaded area is what the cars travel. On each move, at most L cars ride."
    frame = _comparing(run, range(2, 4), sentence, run.city("The schedule", plan, ()))
    loads = loads_panel(plan.instance, plan.schedule().busy_tours, SMALL_CHART)
    return frame._replace(panels=[frame.panels[0], loads])


def _all_steps(run: ReOptRun) -> Frame:
    city = run.small_map.tours("The matching, which costs M", (), run.rounds[0].requests)
    return _comparing(run, range(4), "No bar is shorter than the one above it.", city)


FIGURES = {
    "the cars' trips": Figure(_pairing, button="M / L ≤ OPT: 1"),
    "the cars' detours": Figure(_detours, button="M / L ≤ OPT: 2"),
    "the convoys": Figure(_convoys, button="M / L ≤ OPT: 3"),
    "the matching bound": Figure(_all_steps),
}

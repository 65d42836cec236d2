"""What the visit graph shows to be wrong with a scenario."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from planning.cargo.graph import Visit, VisitGraph
from planning.cargo.problem import Problem
from planning.formats.spelling import twins
from planning.formats.text import counted, hours, listed

_SHOWN = 3
CONGESTED = (
    "Each vessel can reach a slot, but not all of them at once: they would have to share a visit or a sail-on-service, "
    "or have no time for a flexible visit. Put the goal service later, or add distances."
)


def obstacle(problem: Problem) -> str | None:
    """A reason why there is no solution, if the reach of each vessel alone shows one."""
    graph, names = problem.graph, [vessel.name for vessel in problem.graph.scenario.vessels]
    reaches = np.array([np.isin(graph.finals, graph.head[arcs]) for arcs in problem.usable])
    holder = maximum_bipartite_matching(csr_array(reaches), perm_type="row")
    if not (stuck := set(range(problem.vessels)) - set(holder.tolist())):
        return None
    rivals = {min(stuck)}
    while more := set(holder[reaches[list(rivals)].any(axis=0)].tolist()) - rivals:
        rivals |= more
    mend = "Put the goal service later, let vessels phase out earlier, or add distances."
    who, last = listed(names[vessel] for vessel in sorted(rivals)), graph.visits[graph.finals[-1]]
    if len(rivals) == 1:
        return f"{who} cannot reach any slot, the last of which ends in {last.port} at {hours(last.arrival)}. {mend}"
    slots = [
        graph.visits[graph.finals[slot]].line
        for slot in np.flatnonzero(reaches[list(rivals)].any(axis=0))
    ]
    return f"{who} can reach only {listed(slots)}, and each needs its own. {mend}"


def suspicions(graph: VisitGraph) -> Iterator[str]:
    scenario = graph.scenario
    zones = dict.fromkeys(port.zone for port in scenario.ports if port.zone)
    yield from (message for message, _ in twins("zone", zones))
    if idle := sorted(set(range(len(scenario.demands))) - {cargo.demand for cargo in graph.cargo}):
        first = f"the first is demands[{idle[0]}]"
        yield f"no visit falls in the delivery window of {counted(len(idle), 'demand')}; {first}."
    late: dict[str, Visit] = {}
    vessels = {vessel.name: [index] for index, vessel in enumerate(scenario.vessels)}
    for earlier, later in graph.follows:
        arc = graph.arc_between[graph.number[earlier], graph.number[later]]
        if arc < 0 or np.isinf(graph.fuel[vessels.get(later.line, slice(None)), arc]).all():
            late.setdefault(later.line, later)
    for line, visit in list(late.items())[:_SHOWN]:
        yield f"the call of {line} in {visit.port} at {hours(visit.arrival)} cannot be made. Check the times."
    linked = {graph.visits[at].port for at in np.intersect1d(graph.tail, graph.head)}
    if cut_off := sorted({visit.port for visit in graph.visits[graph.inflexible :]} - linked):
        yield f"no vessel can visit {listed(cut_off)}. A flexible port needs distances to other ports of its `zone`."
    if any(cargo.is_reefer for cargo in graph.cargo) and not any(
        each.reefer_capacity for each in graph.classes
    ):
        yield "there are reefer demands, but no vessel's class has a `reefer_capacity`."
    for sos in scenario.sos:
        if not any(visit.line == sos.name for visit in graph.visits):
            yield f"cabotage keeps every vessel from joining {sos.name}."

"""Why a scenario has no plan, in its own terms."""

import numpy as np

from planning.errors import suggestion
from planning.formats.text import counted, hours
from planning.repositioning.passages import Passages
from planning.repositioning.scenario import Scenario, Vessel

_SHOWN = 5


def explain(passages: Passages) -> str:
    """The reason, for a scenario that the solver has proved infeasible."""
    scenario = passages.scenario
    fleet, blocks = len(scenario.vessels), passages.blocks()
    if not blocks:
        most = max(len(call.times) for call in scenario.phase_in)
        return (
            f"{fleet} vessels need {fleet} consecutive times at one call of the goal service, "
            f"but no call has more than {most}. Add times to `phase_in`."
        )
    reachable = np.isfinite(passages.costs.min(axis=(1, 2)))
    if not reachable.all():
        stranded = [
            vessel
            for vessel, reaches in zip(scenario.vessels, reachable, strict=True)
            if not reaches
        ]
        return " ".join(_stranded(scenario, vessel) for vessel in stranded[:_SHOWN])
    # A vessel may wait, so if any block of a call works then its last one does.
    last_blocks = list({passages.slots[block.start].call: block for block in blocks}.values())
    lines = [_blocked(passages, block) for block in last_blocks[:_SHOWN]]
    if len(last_blocks) > _SHOWN:
        lines.append(f"The other {counted(len(last_blocks) - _SHOWN, 'call')} fail too.")
    return (
        f"No call of the goal service can take all {fleet} vessels in consecutive slots. "
        + " ".join(lines)
    )


def _stranded(scenario: Scenario, vessel: Vessel) -> str:
    legs = {
        (leg.origin, leg.destination): leg
        for leg in scenario.legs
        if leg.vessel_class == vessel.vessel_class
    }
    misses = []
    for call in vessel.phase_out:
        for goal in scenario.phase_in:
            leg = legs.get((call.port, goal.port))
            if leg or call.port == goal.port:
                arrival = call.time + (leg.min_time if leg else 0)
                misses.append(
                    (arrival - goal.times[-1], arrival, goal.port, goal.times[-1], call.port)
                )
    if misses:
        _, arrival, port, last, origin = min(misses)
        why = f"from {origin} it is in {port} at {hours(arrival)} at the earliest, and the last slot is at {hours(last)}"
    else:
        goals = sorted({call.port for call in scenario.phase_in})
        why = (
            f"class {vessel.vessel_class} has no leg from any of its calls to {' or '.join(goals)}"
        )
    if scenario.sos or scenario.equipment:
        why += ", and no sail-on-service or equipment run that it may take gets it there"
    served = {leg.destination for leg in scenario.legs}
    hints = "".join(
        suggestion(call.port, served) for call in scenario.phase_in if call.port not in served
    )
    return f"{vessel.name} cannot reach the goal service: {why}.{'' if misses else hints}"


def _blocked(passages: Passages, block: slice) -> str:
    names = [vessel.name for vessel in passages.scenario.vessels]
    slots, costs = passages.slots[block], passages.costs[:, :, block]
    reach = np.isfinite(costs.min(axis=1))
    where = f"At {slots[0].port}, even in the last slots ({hours(slots[0].time)} to {hours(slots[-1].time)}),"
    for count, slot in enumerate(slots, start=1):
        on_time = reach[:, count - 1]
        if on_time.sum() < count:
            late = ", ".join(
                name for name, arrives in zip(names, on_time, strict=True) if not arrives
            )
            return f"{where} {counted(count, 'vessel')} must arrive by {hours(slot.time)}, but {late} cannot."
    needed = _needed(passages, block)
    listed = ", ".join(needed[:_SHOWN]) + (
        f" and {len(needed) - _SHOWN} more" if len(needed) > _SHOWN else ""
    )
    return f"{where} there are too few places on {listed} for the vessels that need one."


def _needed(passages: Passages, block: slice) -> list[str]:
    """The opportunities that offer some vessel a slot that it cannot reach directly."""
    reach = np.isfinite(passages.costs[:, :, block])
    helps = (reach[:, 1:] & ~reach[:, :1]).sum(axis=(0, 2))
    return [
        f"{opportunity.name} ({counted(opportunity.uses, 'vessel')})"
        for opportunity, needed in zip(passages.opportunities, helps, strict=True)
        if needed
    ]

"""The sail-on-services and equipment of an instance, each with the entries of the sails that connect to it."""

from collections import defaultdict

from planning.errors import warn
from planning.repositioning.minizinc.entries import Entries
from planning.repositioning.minizinc.fitting import Entry, Key, Line, fit
from planning.repositioning.minizinc.source import NUMBER, Source
from planning.repositioning.minizinc.timetable import PORT, Timetable
from planning.repositioning.scenario import Equipment, Leg, Sos, SosLeg

_SOS_ROW = rf"from {PORT} to {PORT}; start: ({NUMBER}); duration: ({NUMBER}); savings: {NUMBER}"


def read_sos(source: Source, timetable: Timetable) -> tuple[list[Sos], list[Entry]]:
    if not source.has("sosIds"):
        return [], []
    columns = source.span(0, "sosActSize")
    services = source.table("sosIds", columns)
    savings = source.table("sosActSavingsArr", timetable.fleet_axis, columns)
    legs: dict[int, SosLeg] = {}
    skipped: dict[str, list[int]] = defaultdict(list)
    for column in columns[1:]:
        rows = {
            source.comment(f"SOS (v{number - 1}) {column}", _SOS_ROW)
            for number in timetable.vessels
        }
        origin, destination, start, duration = min(rows)
        # The model charges hotel cost throughout, and gives it back, less the price of the service, as savings.
        costs = {
            ship.hotel_cost * int(duration) - savings[n, column]
            for n, ship in timetable.vessels.items()
        }
        if int(start) < 0 or not 0 < int(duration) <= timetable.horizon:
            skipped[
                f"a negative start, or a duration outside 1 to {timetable.horizon:,.0f} h"
            ].append(column)
        elif len(rows) > 1 or len(costs) > 1:
            skipped["ports, times or a price that differ between vessels"].append(column)
        else:
            leg = {
                "from": origin,
                "to": destination,
                "start": start,
                "duration": duration,
                "cost": costs.pop(),
            }
            legs[column] = SosLeg.model_validate(leg)
    if skipped:
        reasons = " and ".join(f"{reason} ({_rows(rows)})" for reason, rows in skipped.items())
        left_out = len(columns) - 1 - len(legs)
        warn(
            f"{source.path}: left out {left_out} of {len(columns) - 1} sail-on-service rows, for {reasons}."
        )
    by_service: dict[int, list[SosLeg]] = defaultdict(list)
    for column, sos_leg in legs.items():
        by_service[services[column,]].append(sos_leg)
    sos = [
        Sos(name=f"sos{service}", legs=tuple(dict.fromkeys(own)))
        for service, own in by_service.items()
    ]
    return sos, list(Entries(source, timetable).around_sos(columns, legs))


def read_equipment(
    source: Source, timetable: Timetable, classes: set[str]
) -> tuple[list[Equipment], list[Entry]]:
    """The equipment that vessels of `classes` can carry."""
    if not source.has("seActSize"):
        return [], []
    columns = source.span(0, "seActSize")
    entries = Entries(source, timetable)
    equipment, ports, in_one_port = [], {}, []
    for column in columns[1:]:
        origin, destination = source.comment(f"Sail Equipment {column}", f"from {PORT} to {PORT}")
        if origin == destination:
            in_one_port.append(column)
            continue
        ports[column] = origin, destination
        lines = fit(entries.equipment_run(columns, column, origin, destination))
        if legs := tuple(as_leg(key, line) for key, line in lines.items() if key[0] in classes):
            # The model lets no two vessels take the same column.
            equipment.append(Equipment(name=f"equipment{column}", uses=1, legs=legs))
    if in_one_port:
        warn(
            f"{source.path}: left out the equipment of {_rows(in_one_port)}: a run must join two different ports."
        )
    return equipment, list(entries.around_equipment(columns, ports))


def as_leg(key: Key, line: Line) -> Leg:
    return Leg.model_validate(dict(zip(("class", "from", "to"), key, strict=True)) | line._asdict())


def _rows(columns: list[int]) -> str:
    return ("row " if len(columns) == 1 else "rows ") + ", ".join(map(str, columns))

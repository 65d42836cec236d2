"""From a MiniZinc Challenge instance to a scenario."""

from pathlib import Path

from pydantic import ValidationError

from planning.errors import InputError, warn
from planning.formats.files import PathLike
from planning.formats.text import counted
from planning.repositioning.minizinc.entries import Entries
from planning.repositioning.minizinc.fitting import Entry, Misfit, fit
from planning.repositioning.minizinc.opportunities import as_leg, read_equipment, read_sos
from planning.repositioning.minizinc.source import Source
from planning.repositioning.minizinc.timetable import read_timetable
from planning.repositioning.scenario import Scenario


def import_minizinc(path: PathLike, vessels: int | None = None) -> Scenario:
    """The instance in `path`, or its first `vessels` vessels. Warns of whatever it leaves out."""
    source = Source(path)
    try:
        return _scenario(source, vessels)
    except Misfit as misfit:
        raise source.error(_place(source, misfit), str(misfit)) from None
    except ValidationError as error:
        fault = error.errors()[0]
        place = " ".join([error.title, *map(str, fault["loc"])])
        raise source.error(
            place, f"the tables give what no scenario can hold ({fault['msg']})."
        ) from None


def _scenario(source: Source, vessels: int | None) -> Scenario:
    timetable = read_timetable(source)
    fleet = len(timetable.vessels)
    kept = fleet if vessels is None else vessels
    if not 1 <= kept <= fleet:
        raise InputError(
            f"{source.path}: cannot keep {counted(kept, 'vessel')} of its {fleet}. Choose a number from 1 to {fleet}."
        )
    ships = tuple(timetable.vessels.values())[:kept]

    # The whole fleet's tables are fitted, so that a leg is the same however many vessels are kept.
    entries = list(Entries(source, timetable).direct())
    lines = fit(entries)
    sos, around_sos = read_sos(source, timetable)
    equipment, around_equipment = read_equipment(
        source, timetable, {ship.vessel_class for ship in ships}
    )
    for what, opportunities, connections in (
        ("sail-on-services", sos, around_sos),
        ("equipment", equipment, around_equipment),
    ):
        try:
            lines = fit(entries + connections) if connections else lines
        except Misfit as misfit:
            _report_contradiction(source, what, connections, misfit)
            opportunities.clear()
        else:
            entries += connections if opportunities else []

    needed = {entry.key for entry in entries if entry.vessel <= kept}
    name = Path(source.path).stem
    return Scenario(
        name=name if kept == fleet else f"{name}-first-{kept}",
        period=timetable.period,
        vessels=ships,
        legs=tuple(as_leg(key, line) for key, line in sorted(lines.items()) if key in needed),
        phase_in=timetable.goal_calls(),
        sos=tuple(sos),
        equipment=tuple(equipment),
    )


def _report_contradiction(
    source: Source, what: str, connections: list[Entry], misfit: Misfit
) -> None:
    """Tables that fit no legs even by themselves are damaged. Else the model prices one leg in two ways."""
    fit(connections)
    warn(
        f"{source.path}: left out the {what}, whose tables contradict the others, as a scenario has one leg for each "
        f"class and pair of ports. At {_place(source, misfit)}: {misfit}"
    )


def _place(source: Source, misfit: Misfit) -> str:
    return source.place(misfit.entry.table, misfit.entry.position)

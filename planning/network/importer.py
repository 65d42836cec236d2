"""A LINERLIB instance as a scenario."""

import math
from collections import Counter
from itertools import permutations
from typing import Any

from pydantic import ValidationError

from planning.errors import InputError, unknown
from planning.formats.files import PathLike
from planning.formats.tables import Row, read_table
from planning.network.scenario import NetworkScenario
from planning.shipping.linerlib import FUEL_PRICE, TEU_PER_FFE, Linerlib, distinct

Record = dict[str, Any]

# What LINERLIB's readme multiplies the charter rates and the fleet by.
CASES = {"base": (1.0, 1.0), "high": (0.8, 1.2), "low": (1.4, 0.8)}
_CANAL_HOURS = {
    "Panama": {"waiting_time": 12, "passage_time": 10},
    "Suez": {"waiting_time": 8, "passage_time": 14},
}
_COLUMNS = ("Origin", "Destination", "FFEPerWeek", "Revenue_1", "TransitTime")


def import_linerlib(
    folder: PathLike,
    instance: str | None,
    ports: int | None,
    case: str,
    revised_transit_times: bool,
) -> NetworkScenario:
    data = Linerlib(folder)
    fleets = sorted(
        path.stem[6:] for path in data.folder.iterdir() if path.name.lower().startswith("fleet_")
    )
    known = {name.lower(): name for name in fleets if name.lower() != "data"}
    if instance is None:
        raise InputError(
            f"{folder}: say which instance, with --instance. There are: {', '.join(known.values()) or 'none'}."
        )
    if (name := known.get(instance.strip().lower())) is None:
        raise InputError(f"{folder}: {unknown('instance', instance, known.values())}")
    if (case := case.lower()) not in CASES:
        raise InputError(unknown("case", case, CASES))
    demands = _demands(data, name, revised_transit_times)
    codes = _busiest(demands, ports, name)
    distances, canals = _distances(data, codes)
    parts = {
        "name": "-".join(
            [name, *[case] * (case != "base"), *[f"{ports}-ports"] * (ports is not None)]
        ),
        "fuel_price": FUEL_PRICE,
        "classes": _classes(data, name, case, {canal["name"] for canal in canals}),
        "ports": [_port(data, code) for code in codes],
        "canals": canals,
        "distances": distances,
        "demands": [each for each in demands if each["from"] in codes and each["to"] in codes],
    }
    try:
        return NetworkScenario.model_validate(parts)
    except ValidationError as error:
        fault = error.errors()[0]
        items, index = (
            (parts.get(str(fault["loc"][0])), fault["loc"][1])
            if len(fault["loc"]) > 1
            else (None, None)
        )
        item = items[index] if isinstance(items, list) and isinstance(index, int) else {}
        who = " ".join(str(item[key]) for key in ("name", "from", "to") if key in item)
        place = " ".join([who, *[key for key in fault["loc"][-1:] if isinstance(key, str)]]).strip()
        raise InputError(
            f"{folder}: {place}: {fault['msg'].rstrip('.')}. Correct it in the tables."
        ) from None


def _demands(data: Linerlib, name: str, revised: bool) -> list[Record]:
    # In Demand_WorldSmall.csv, a thousands separator has turned 1860 into 1.86.
    path = data.path(f"Demand_{name}_Fixed_Sep.csv")
    rows = read_table(path := path if path.exists() else data.path(f"Demand_{name}.csv"), _COLUMNS)
    if not any(row.whole("FFEPerWeek") for row in rows):
        raise InputError(f"{path}: has no demands. Add a row for each under the header.")
    timed, revision = rows, data.path("transittime_revision") / f"Demand_{name}_tt.csv"
    if revised and (revision.exists() or not revision.parent.is_dir()):
        timed = read_table(revision, _COLUMNS)
        if [_ends(data, row) for row in rows] != [_ends(data, row) for row in timed]:
            raise InputError(
                f"{revision}: its rows are not those of Demand_{name}.csv. Restore both from LINERLIB."
            )
    return [
        dict(zip(("from", "to"), _ends(data, row), strict=True))
        | {
            "amount": TEU_PER_FFE * row.whole("FFEPerWeek"),
            "revenue": row.number("Revenue_1", least=0) / TEU_PER_FFE,
        }
        | {
            "transit_time": None
            if (days := times.optional("TransitTime")) is None
            else math.floor(24 * days)
        }
        for row, times in zip(rows, timed, strict=True)
        if row.whole("FFEPerWeek")
    ]


def _ends(data: Linerlib, row: Row) -> list[str]:
    for column in _COLUMNS[:2]:
        if row.text(column).upper() not in data.port_rows:
            raise row.error(
                column, f"{unknown('port', row.text(column), data.port_rows)} Add it to ports.csv."
            )
    return [row.text(column).upper() for column in _COLUMNS[:2]]


def _busiest(demands: list[Record], count: int | None, name: str) -> list[str]:
    """The paper's rule: the port with the most commodities, and then each time the one that has most with those."""
    codes = list(dict.fromkeys(each[end] for each in demands for end in ("from", "to")))
    if count is None:
        return codes
    if not 3 <= count <= len(codes):
        raise InputError(
            f"{name} has {len(codes)} ports, and a service needs 3. Choose --ports from that range."
        )
    chosen: list[str] = []
    while len(chosen) < count:
        commodities, teu = Counter[str](), Counter[str]()
        for each in demands:
            for here, there in permutations((each["from"], each["to"])):
                if there in chosen or not chosen:
                    commodities[here], teu[here] = commodities[here] + 1, teu[here] + each["amount"]
        chosen.append(
            max(
                (code for code in codes if code not in chosen),
                key=lambda code: (commodities[code], teu[code]),
            )
        )
    return chosen


def _classes(data: Linerlib, name: str, case: str, canals: set[str]) -> list[Record]:
    rate, size = CASES[case]
    classes, ships = [], {name.lower(): ship for name, ship in data.ships.items()}
    for row in distinct(
        read_table(data.path(f"fleet_{name}.csv"), ("Vessel class", "Quantity")), "Vessel class"
    ):
        if (ship := ships.get(row.text("Vessel class").lower())) is None:
            raise row.error("Vessel class", unknown("class", row.text("Vessel class"), data.ships))
        charter = ship.charter_per_day if case == "base" else round(ship.charter_per_day * rate, -3)
        classes.append(
            ship.vessel_class.model_dump()
            | {
                "count": round(row.whole("Quantity") * size),
                "capacity": round(TEU_PER_FFE * ship.capacity),
            }
            | {"charter_per_day": charter, "draft": ship.draft}
            | {"canal_fees": [fee for fee in ship.canal_fees if fee.canal in canals]}
        )
    return classes


def _port(data: Linerlib, code: str) -> Record:
    port = data.port(code)
    place = {
        "name": code,
        "longitude": port.longitude,
        "latitude": port.latitude,
        "draft": port.draft,
    }
    fees = {"fee": port.call_cost, "fee_per_teu": port.call_cost_per_ffe / TEU_PER_FFE}
    return place | fees | {"transshipment_cost": port.transshipment_cost / TEU_PER_FFE}


def _distances(data: Linerlib, codes: list[str]) -> tuple[list[Record], list[Record]]:
    """A way back is written only where it differs."""
    ways: dict[tuple[str, str, tuple[str, ...]], float] = {}
    drafts: dict[str, list[float]] = {}
    for origin, destination in permutations(codes, 2):
        if (origin, destination) not in data.ways:
            raise InputError(
                f"{data.path('dist_dense.csv')}: has no row from {origin} to {destination}. Add one."
            )
        for way in reversed(data.ways[origin, destination]):
            if ways.get((destination, origin, way.canals)) != way.miles:
                ways[origin, destination, way.canals] = way.miles
            for canal in way.canals:
                drafts.setdefault(canal, []).extend(
                    [way.draft] if way.draft and len(way.canals) == 1 else []
                )
    canals = [
        {"name": name, "draft": min(each, default=None)} | _CANAL_HOURS[name]
        for name, each in sorted(drafts.items())
    ]
    return [
        {"from": a, "to": b, "miles": miles, "canals": through}
        for (a, b, through), miles in ways.items()
    ], canals

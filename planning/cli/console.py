"""Results in words."""

from typing import TYPE_CHECKING, Any

from planning.formats.text import (
    counted,
    decimal,
    hours,
    listed,
    metric_text,
    money,
    percent,
    table,
)
from planning.repositioning.itinerary import Activity, Kind, Route
from planning.violation import Violation

if TYPE_CHECKING:
    from planning.experiments.report import Report
    from planning.runs.result import Result

_SHOWN_ERRORS = 30
_SHOWN_PROBLEMS = 10
_VERDICTS = {True: "accepts", False: "rejects", None: "could not tell"}
_YES_OR_NO = {True: "yes", False: "no", None: ""}
_DOINGS = {Kind.SAIL: "sail", Kind.SOS: "sail on service", Kind.EQUIPMENT: "carry"}


def describe_result(result: "Result") -> str:
    parts = []
    if result.valid and result.itinerary:
        parts += [
            _route(vessel, route)
            for vessel, route in sorted(result.itinerary.items(), key=_arrival)
        ]
        parts.append(_costs(result.costs))
    parts += [_voyage(vessel, voyage["visits"]) for vessel, voyage in result.voyages.items()]
    parts += [_timetable(name, service) for name, service in result.services.items()]
    if result.profits:
        parts.append(_costs(result.profits))
    if result.errors:
        lines = [f"  {_violation(error)}" for error in result.errors[:_SHOWN_ERRORS]]
        more = (
            [f"  … and {len(result.errors) - _SHOWN_ERRORS} more"]
            if len(result.errors) > _SHOWN_ERRORS
            else []
        )
        parts.append("\n".join(["The plan is not valid:", *lines, *more]))
    parts.append(_summary(result))
    evidence = [f"Its log says: {result.evidence}"] if result.evidence else []
    if remarks := [*filter(None, [result.reason]), *evidence, *result.notes]:
        parts.append("\n".join(remarks))
    return "\n\n".join(parts)


def _arrival(item: tuple[str, Route]) -> float:
    return item[1][-1].start


def _route(vessel: str, route: Route) -> str:
    return "\n".join(
        [vessel, *(f"  {decimal(each.start, 2):>8} h  {_activity(each)}" for each in route)]
    )


def _activity(activity: Activity) -> str:
    if activity.kind not in _DOINGS:
        return f"{activity.kind.replace('_', ' ')} at {activity.origin}"
    doing = " ".join(filter(None, [_DOINGS[activity.kind], activity.name]))
    return f"{doing} from {activity.origin} to {activity.destination}, {decimal(activity.duration, 2)} h"


def _voyage(vessel: str, visits: list[dict[str, Any]]) -> str:
    loads = ("dry", "reefer", "empty")
    rows = [
        [f"  {each['port']}", *(decimal(each[key], 1) for key in ("arrival", "departure"))]
        + [
            " ".join(
                filter(None, [each["role"].replace("_", "-"), each["line"] and f"({each['line']})"])
            )
        ]
        + [f"{each[load]:,.0f}" if each[load] else "" for load in loads]
        for each in visits
    ]
    return table(
        [[vessel, "from", "to", "visit", *(f"{load} TEU" for load in loads)], *rows],
        right=(1, 2, 4, 5, 6),
    )


def _timetable(name: str, service: dict[str, Any]) -> str:
    def clock(hour: int) -> str:
        return f"day {hour // 24:2} {hour % 24:02}:00"

    rows = [
        [f"  {call['port']}", clock(call["arrival"]), clock(call["departure"])]
        + [f"{call[key]:,}" for key in ("unloaded", "loaded", "aboard", "speed")]
        + [", ".join(call["canals"])]
        for call in service["calls"]
    ]
    header = [
        "",
        "arrives",
        "leaves",
        "TEU off",
        "TEU on",
        "aboard",
        "knots",
        "canals" * any(row[-1] for row in rows),
    ]
    return f"{name}: {service['vessels']} × {service['class']}\n{table([header, *rows], right=range(3, 7))}"


def _costs(costs: dict[str, dict[str, float]]) -> str:
    kinds = [
        kind for kind in next(iter(costs.values())) if any(each[kind] for each in costs.values())
    ]
    rows = [
        [name, *(f"{each[kind]:,.2f}" for kind in kinds), f"{sum(each.values()):,.2f}"]
        for name, each in costs.items()
    ]
    return table([["dollars", *kinds, "total"], *rows], right=range(1, len(kinds) + 2))


def _violation(error: Violation) -> str:
    place = [
        f"line {error.line}" if error.line else None,
        error.vessel,
        None if error.time is None else f"at {hours(error.time)}",
    ]
    where = ", ".join(filter(None, place))
    lines = [f"{where}{': ' if where else ''}{error.message} [{error.rule}]"]
    if error.condition:
        lines.append(f"    condition: {error.condition}")
    for fluent, value in error.values.items():
        lines.append(
            f"    {fluent} is {str(value).lower() if isinstance(value, bool) else decimal(value)}"
        )
    return "\n".join(lines)


def _summary(result: "Result") -> str:
    checks = [f"{each.validator} {_VERDICTS[each.valid]}" for each in result.validators]
    if checks and result.scenario:
        lawful = all(error.rule == "pddl" for error in result.errors)
        checks.insert(0, f"native evaluator {_VERDICTS[lawful]}")
    rows = {
        "status": result.status.value
        + (f", under {listed(result.assumptions)}" if result.assumptions else ""),
        "method": result.method,
        "planner": result.planner,
        "encoding": result.encoding,
        "dialect": result.dialect,
        "sees cost": _sees_cost(result),
        "checks": f"{', '.join(checks)} (ε = {decimal(result.epsilon or 0)})" if checks else None,
        "metric": None
        if result.metric is None
        else metric_text(result.metric)
        + (" in the full PDDL" if result.objective == "route" else ""),
        "makespan": None if result.makespan is None else metric_text(result.makespan),
        "steps": None if result.steps is None else f"{result.steps:,}",
        "cost": _dollars(result.cost),
        "at best speeds": _dollars(result.retimed_cost)
        if result.retimed_cost != result.cost
        else None,
        "profit": _dollars(result.profit),
        "optimum": _dollars(result.optimum) if result.profit is None else None,
        "bound": _dollars(result.bound) if result.optimum is None else None,
        "gap": _gap(result),
        "cost gap": _cost_gap(result),
        "iterations": None if result.iterations is None else f"{result.iterations:,}",
        "seconds": None if result.seconds is None else f"{result.seconds:.2f}",
    }
    return table([[key, value] for key, value in rows.items() if value is not None])


def _gap(result: "Result") -> str | None:
    if result.gap is None:
        return None
    if result.retimed_cost == result.cost:
        return percent(result.gap)
    scored = ", which is what the planner was asked for" if result.objective == "route" else ""
    return f"{percent(result.gap)} for the route at its best speeds{scored}"


def _cost_gap(result: "Result") -> str | None:
    if result.cost_gap is None or result.method:
        return None
    return f"{percent(result.cost_gap)} for the plan as written"


def _sees_cost(result: "Result") -> str | None:
    if result.sees_cost is None:
        return None
    if result.objective == "makespan":
        return "no: it was asked for the least makespan"
    return "yes" if result.sees_cost else "no: its metric was not the true cost"


def _dollars(value: float | None) -> str | None:
    return None if value is None else money(value)


def describe_report(report: "Report") -> str:
    parts = []
    if report.problems:
        lines = [f"  {each['kind']}: {each['run']}" for each in report.problems[:_SHOWN_PROBLEMS]]
        more = ["  … and more in the report"] if len(report.problems) > _SHOWN_PROBLEMS else []
        parts.append(
            "\n".join(
                [
                    f"Invalid or disputed plans, and unexplained failures: {len(report.problems)}",
                    *lines,
                    *more,
                ]
            )
        )
    if report.scores:
        parts.append(_scores(report.scores))
    if report.unfinished:
        parts.append(
            f"Unfinished: {counted(report.unfinished, 'run')}. Run `compare` on this folder to go on."
        )
    return "\n\n".join([*parts, f"Wrote {listed(report.files.values())}."])


def _scores(scores: list[dict[str, Any]]) -> str:
    labels = ["planner", "encoding", "dialect", "objective", "sees_cost"]
    figures = ["instances", "solved", "disputed", "optimal", "quality", "time_score"]
    rows = [[key.replace("_", " ") for key in labels + figures]]
    for each in scores:
        shown = each | {"sees_cost": _YES_OR_NO[each["sees_cost"]]}
        rows.append(
            [shown[key] or "" for key in labels] + [decimal(each[key], 2) for key in figures]
        )
    text = table(rows, right=range(len(labels), len(labels) + len(figures)))
    if any(each["objective"] == "route" for each in scores):
        text += (
            "\nA planner that was asked for the route is scored on that route at its best speeds."
        )
    return text


def describe_planners(planners: list[dict[str, Any]], validators: list[dict[str, Any]]) -> str:
    rows = [
        [
            each["name"],
            _version(each),
            ", ".join(each["encodings"]),
            each["costs"],
            decimal(each["epsilon"]),
            each["licence"],
        ]
        for each in planners
    ]
    parts = [
        table(
            [["planner", "version", "encodings, best first", "costs seen", "ε", "licence"], *rows]
        ),
        table(
            [
                ["validator", "version", "licence"],
                *([v["name"], _version(v), v["licence"]] for v in validators),
            ]
        ),
        "\n".join(
            f"{each['name']}: {each['how_to_get']}"
            for each in planners + validators
            if not each["installed"]
        ),
    ]
    return "\n\n".join(filter(None, parts))


def _version(tool: dict[str, Any]) -> str:
    return str(tool["version"] or "installed") if tool["installed"] else "missing"

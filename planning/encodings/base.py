"""What every encoding offers: render a scenario, decode a plan, encode an itinerary."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, ClassVar, TypeVar

import jinja2

from planning.encodings.arcs import Arc, Arcs
from planning.encodings.names import safe_name
from planning.encodings.objects import Lot, Objects, UnreadableStep
from planning.encodings.scope import Scope, tightened, whole
from planning.errors import InputError
from planning.formats.files import bundled
from planning.pddl.dialect import FULL_PDDL, Costs, Dialect, Feature, Metric
from planning.pddl.plan import Plan, Step
from planning.pddl.texts import Pddl as Pddl
from planning.repositioning.graph import TimeSpaceGraph
from planning.repositioning.itinerary import Activity, Itinerary, Kind
from planning.repositioning.passages import Passage, Passages, Slot
from planning.violation import Violation

T = TypeVar("T")


@dataclass(frozen=True)
class Decoded:
    itinerary: Itinerary
    errors: tuple[Violation, ...]  # steps that mean nothing in this encoding


class Encoding(ABC):
    name: ClassVar[str]
    needs: ClassVar[frozenset[Feature]]
    best_planners: ClassVar[tuple[str, ...]] = ()  # best first; other planners come after these
    has_clock: ClassVar[bool] = True  # whether a plan's times stand for the scenario's
    plans_speeds: ClassVar[bool] = (
        False  # whether a plan chooses its speeds, or gets the best ones with each passage
    )

    def __init__(self, graph: TimeSpaceGraph, passages: Passages) -> None:
        self.graph = graph
        self.passages = passages
        self.scenario = graph.scenario
        self.objects = Objects(passages)
        self._rendered: dict[tuple[Dialect, bool], Pddl] = {}

    @abstractmethod
    def render(self, dialect: Dialect = FULL_PDDL, *, tighten: bool = True) -> Pddl: ...

    @abstractmethod
    def encode(self, itinerary: Itinerary) -> Plan:
        """A plan for a lawful itinerary, valid in the full PDDL: in the tightened one too, if it is optimal."""

    def encode_in(self, dialect: Dialect, itinerary: Itinerary) -> Plan:
        """As `encode`, for a dialect whose costs may have actions of their own."""
        return self.encode(itinerary)

    @abstractmethod
    def decode(self, plan: Plan) -> Decoded: ...

    @abstractmethod
    def metric_bound(self) -> float:
        """How far a tight plan's metric can be from its native cost; no valid plan's is further below it."""

    @classmethod
    def recognises(cls, step: Step, plan: Plan) -> bool:
        """Whether this step of `plan` shows that the plan is in this encoding, and in no other."""
        return False

    @classmethod
    def shows_true_cost(cls, dialect: Dialect) -> bool:
        """Whether the metric of the PDDL in `dialect` is the true cost of the route."""
        if dialect.metric is Metric.MAKESPAN or dialect.costs is Costs.NONE:
            return False
        return not (cls.plans_speeds and dialect.costs is Costs.CONSTANT)

    @classmethod
    def has_exact_costs(cls, dialect: Dialect) -> bool:
        """Whether its actions are lifted, and look up constant costs that add up to the true cost."""
        return cls.plans_speeds and dialect.costs is Costs.EXACT and dialect.metric is Metric.COST

    @classmethod
    def check_dialect(cls, dialect: Dialect) -> None:
        """Raise an `InputError` if the encoding cannot be written in `dialect`."""
        if dialect.metric is Metric.MAKESPAN and not cls.has_clock:
            raise InputError(
                f"The {cls.name} encoding has no clock, so it has no makespan. Leave out the metric."
            )

    def restore(self, plan: Plan, dialect: Dialect) -> Plan:
        """A plan found in a dialect, as a plan of the full PDDL."""
        return plan

    def render_to_check(self, plan: Plan, *, tighten: bool, metric: Metric = Metric.COST) -> Pddl:
        """Full PDDL that gives `plan` the same verdict as `render` does, and may be smaller."""
        return self.rendered(Dialect(metric=metric), tighten=tighten)

    def rendered(self, dialect: Dialect = FULL_PDDL, *, tighten: bool = True) -> Pddl:
        """`render`, kept for the next plan or run."""
        if (dialect, tighten) not in self._rendered:
            self._rendered[dialect, tighten] = self.render(dialect, tighten=tighten)
        return self._rendered[dialect, tighten]

    def whereabouts(self, step: Step) -> tuple[str | None, float | None]:
        """The vessel that a step is about and its hour in the scenario, as far as it has them."""
        vessels = self.objects.vessels.things
        return next(
            (vessels[word] for word in (*step.arguments, *step.name.split("_")) if word in vessels),
            None,
        ), None

    def _scope(self, tighten: bool) -> Scope:
        return self._tightened if tighten else whole(self.passages)

    @cached_property
    def _tightened(self) -> Scope:
        return tightened(self.passages)

    @cached_property
    def arcs(self) -> Arcs:
        return Arcs(self.graph, self.passages, self.objects)

    def _arcs_in_scope(self, tighten: bool) -> list[Arc]:
        return self._tightened_arcs if tighten else self.arcs.within(self._scope(tighten=False))

    @cached_property
    def _tightened_arcs(self) -> list[Arc]:
        return self.arcs.within(self._scope(tighten=True))

    def _fill(
        self, domain: str, problem: str, dialect: Dialect, notes: list[str], **values: Any
    ) -> Pddl:
        if dialect.metric is Metric.MAKESPAN:
            notes = [*notes, "Restated: the metric is the plan's makespan, not its cost."]
        values |= {
            "name": safe_name(self.scenario.name, "scenario"),
            "encoding": self.name,
            "notes": notes,
        }
        values["minimised"] = dialect.minimised
        texts = (
            _template("domains", domain).render(values),
            _template("problem_templates", problem).render(values),
        )
        # An effect that a dialect leaves out leaves its indentation behind.
        domain_text, problem_text = (re.sub(r"(?m)^ +\n", "", text) for text in texts)
        return Pddl(domain_text, problem_text, tuple(notes))

    def _slots_taken(self, itinerary: Itinerary) -> dict[str, Slot]:
        """Each vessel's slot, all of one call even where calls coincide."""
        arrivals = {name: route[-1] for name, route in itinerary.items()}
        weeks = {
            name: self.graph.weeks_at(arrival.origin, arrival.start)
            for name, arrival in arrivals.items()
        }
        call = min(set.intersection(*(set(calls) for calls in weeks.values())))
        slots = [slot for slot in self.passages.slots if slot.call == call]
        return {name: slots[weeks[name][call]] for name in itinerary}

    def _passages_taken(self, itinerary: Itinerary) -> list[tuple[Passage, Lot | None]]:
        """Each vessel's passage and the lot that it carries, in the order of their slots."""
        slots = self._slots_taken(itinerary)
        lots = self._lots_taken(itinerary)
        names = sorted(slots, key=slots.__getitem__)
        return [
            (self.arcs.passage_along(name, itinerary[name], slots[name]), lots.get(name))
            for name in names
        ]

    def _lots_taken(self, itinerary: Itinerary) -> dict[str, Lot]:
        equipment = {
            each.name: each for each in self.passages.opportunities if each.kind is Kind.EQUIPMENT
        }
        lots: dict[str, Lot] = {}
        for name, route in itinerary.items():
            for run in (activity for activity in route if activity.kind is Kind.EQUIPMENT):
                offered = self.objects.lots_for(self.graph.vessels[name], equipment[str(run.name)])
                lots[name] = next(lot for lot in offered if lot not in lots.values())
        return lots


def read_steps(plan: Plan, read: Callable[[Step], T], errors: list[Violation]) -> Iterator[T]:
    """`read` of each step, with the unreadable ones added to `errors`."""
    for step in plan:
        try:
            yield read(step)
        except UnreadableStep as error:
            errors.append(Violation("step", str(error), line=step.line))


def group_routes(activities: list[tuple[str, Activity]]) -> dict[str, tuple[Activity, ...]]:
    routes: dict[str, list[Activity]] = {}
    for vessel, activity in activities:
        routes.setdefault(vessel, []).append(activity)
    return {vessel: tuple(route) for vessel, route in routes.items()}


@cache
def _template(folder: str, name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(bundled(folder)),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(f"{name}.pddl.j2")

"""One weekly service as CP-SAT variables. Labels such as R.1 are those of El Ghazi, Habet and Terrioux (2023)."""

from collections import defaultdict
from fractions import Fraction
from typing import Any

from ortools.sat.python.cp_model import CpModel, LinearExpr

from planning.formats.text import decimal
from planning.network.legs import Leg, Legs, cents
from planning.network.scope import Arc, Opening
from planning.shipping.fleet import WEEK

Term = Any  # a variable or a linear expression


def total(terms: list[tuple[Term, int]]) -> Term:
    return LinearExpr.weighted_sum([term for term, _ in terms], [weight for _, weight in terms])


class Rotation:
    """Times run from the arrival in the *anchor*, the first of `ports` that it calls at.

    One literal stands for a class, an arc, a way and a speed together, so that hours and costs are linear in them.
    """

    def __init__(self, model: CpModel, legs: Legs, opening: Opening, ranking: list[int]) -> None:
        self.model, self.legs, self.scenario = model, legs, legs.scenario
        most_weeks = {
            kind: min(self.scenario.max_weeks, self.scenario.classes[kind].count)
            for kind in opening.classes
        }
        self.horizon = WEEK * max(most_weeks.values())
        self.is_class = {kind: model.new_bool_var("") for kind in opening.classes}
        self.vessels = {kind: model.new_int_var(0, most, "") for kind, most in most_weeks.items()}
        self.sails: dict[tuple[int, Arc, Leg], Term] = {
            (kind, arc, leg): model.new_bool_var("")
            for kind in opening.classes
            for arc in opening.arcs
            for leg in legs.between(kind, *arc)
            if leg.hours < WEEK * most_weeks[kind]
        }
        open_ports = {port for _, arc, _ in self.sails for port in arc}
        self.ports = [port for port in ranking if port in open_ports]
        self.is_used = model.new_bool_var("")
        self.calls, self.is_anchor = (
            {port: model.new_bool_var("") for port in self.ports} for _ in range(2)
        )
        self.arrival, self.departure, self.handling = (self._hours() for _ in range(3))
        self.period = model.new_int_var(0, self.horizon, "")
        self.phase = model.new_int_var(0, WEEK - 1, "")  # the hour of the week at time 0
        self.loaded: dict[int, list[tuple[Term, int]]] = defaultdict(list)
        self.unloaded: dict[int, list[tuple[Term, int]]] = defaultdict(list)
        self.on_last_leg: list[tuple[Term, int]] = []
        self._one_class(most_weeks)
        self._circuit()
        self._timetable()

    def _hours(self) -> dict[int, Term]:
        return {port: self.model.new_int_var(0, self.horizon, "") for port in self.ports}

    @property
    def cost(self) -> Term:
        charter = [
            (count, cents(7 * self.scenario.classes[kind].charter_per_day))
            for kind, count in self.vessels.items()
        ]
        return total([*((sail, leg.cents) for (_, _, leg), sail in self.sails.items()), *charter])

    def _one_class(self, most_weeks: dict[int, int]) -> None:
        """P.1 to P.10 and A.1."""
        self.model.add_exactly_one([*self.is_class.values(), ~self.is_used])
        for kind, count in self.vessels.items():
            self.model.add(count <= most_weeks[kind] * self.is_class[kind])
            self.model.add(count >= self.is_class[kind])
        self.model.add(self.period == WEEK * sum(self.vessels.values()))

    def _circuit(self) -> None:
        """R.1 to R.3, S.3, and at most two passages of a canal."""
        model = self.model
        on_arc, leaving, reaching, passing = (defaultdict[Any, list[Term]](list) for _ in range(4))
        for (kind, arc, leg), sail in self.sails.items():
            on_arc[arc].append(sail)
            leaving[kind, arc[0]].append(sail)
            reaching[kind, arc[1]].append(sail)
            for canal in leg.canals:
                passing[canal].append(sail)
        self.arcs = {arc: model.new_bool_var("") for arc in on_arc}
        for arc, sails in on_arc.items():
            model.add_exactly_one([*sails, ~self.arcs[arc]])
        self.calls_as = {
            (kind, port): model.new_bool_var("") for kind in self.is_class for port in self.ports
        }
        for (kind, port), calls in self.calls_as.items():
            model.add_exactly_one([*leaving[kind, port], ~calls])
            model.add_exactly_one([*reaching[kind, port], ~calls])
            model.add_implication(calls, self.is_class[kind])
        if self.ports:
            skips = [(port, port, ~calls) for port, calls in self.calls.items()]
            model.add_circuit(
                [*((tail, head, used) for (tail, head), used in self.arcs.items()), *skips]
            )
        for kind, chosen in self.is_class.items():
            model.add(sum(self.calls_as[kind, port] for port in self.ports) >= 3 * chosen)
        for sails in passing.values():
            model.add(sum(sails) <= 2)

    def _timetable(self) -> None:
        """T.5 to T.15 and A.3. Unlike there, a vessel may wait, and is back after exactly a whole number of weeks."""
        model, onward = self.model, defaultdict[int, list[tuple[Term, int]]](list)
        for (_, arc, leg), sail in self.sails.items():
            onward[arc[0]].append((sail, leg.hours))
        self.at_sea = self._hours()
        model.add_exactly_one([*self.is_anchor.values(), ~self.is_used])
        for place, port in enumerate(self.ports):
            model.add_implication(self.is_anchor[port], self.calls[port])
            model.add(
                self.calls[port] <= sum(self.is_anchor[other] for other in self.ports[: place + 1])
            )
            model.add(self.at_sea[port] == total(onward[port]))
            model.add(self.arrival[port] == 0).only_enforce_if(self.is_anchor[port])
            model.add(self.departure[port] == 0).only_enforce_if(~self.calls[port])
            model.add(self.departure[port] >= self.arrival[port] + self.handling[port])
            model.add(self.departure[port] + self.at_sea[port] <= self.period)
        for (tail, head), used in self.arcs.items():
            leg = self.departure[tail] + self.at_sea[tail]
            model.add(self.arrival[head] >= leg).only_enforce_if(used, ~self.is_anchor[head])
        self.duration = sum(self.at_sea.values()) + sum(self.handling.values())

    def carry(self) -> None:
        """L.1 to L.5 and T.2 to T.4, once the commodities have filled `loaded`, `unloaded` and `on_last_leg`.

        The load is followed as one number from the anchor on, in place of a literal for each commodity and port.
        """
        model, classes = self.model, self.scenario.classes
        most = max(classes[kind].capacity for kind in self.is_class)
        aboard, loaded, unloaded = (
            {port: model.new_int_var(0, most, "") for port in self.ports} for _ in range(3)
        )
        returning = model.new_int_var(0, most, "")
        model.add(returning == total(self.on_last_leg))
        model.add(
            returning
            <= total([(chosen, classes[kind].capacity) for kind, chosen in self.is_class.items()])
        )
        hours_as = defaultdict[int, list[Term]](list)
        for port in self.ports:
            room = total(
                [(self.calls_as[kind, port], classes[kind].capacity) for kind in self.is_class]
            )
            model.add(loaded[port] == total(self.loaded[port]))
            model.add(unloaded[port] == total(self.unloaded[port]))
            for teu in (aboard, loaded, unloaded):
                model.add(teu[port] <= room)
            model.add(aboard[port] == returning + loaded[port] - unloaded[port]).only_enforce_if(
                self.is_anchor[port]
            )
            model.add_bool_or(
                [
                    ~self.calls[port],
                    *(moves for moves, _ in self.loaded[port] + self.unloaded[port]),
                ]
            )
            self._handle(port, loaded[port] + unloaded[port], hours_as)
        for (tail, head), used in self.arcs.items():
            model.add(aboard[head] == aboard[tail] + loaded[head] - unloaded[head]).only_enforce_if(
                used
            )
        for kind, count in self.vessels.items():
            at_sea = total(
                [(sail, leg.hours) for (own, _, leg), sail in self.sails.items() if own == kind]
            )
            model.add(at_sea + sum(hours_as[kind]) <= WEEK * count)

    def _handle(self, port: int, teu: Term, hours_as: dict[int, list[Term]]) -> None:
        """The hours at the berth, rounded up. They are kept by class, as each class has its own fleet to tie up."""
        moved, hours = [], []
        for kind in self.is_class:
            rate = Fraction(decimal(self.legs.terms(kind, port).productivity, 2))
            rate /= Fraction(decimal(self.scenario.moves_per_teu, 2))
            most = 2 * self.scenario.classes[kind].capacity
            moved.append(self.model.new_int_var(0, most, ""))
            hours.append(self.model.new_int_var(0, self.horizon, ""))
            self.model.add(moved[-1] <= most * self.calls_as[kind, port])
            self.model.add_linear_constraint(
                rate.numerator * hours[-1] - rate.denominator * moved[-1], 0, rate.numerator - 1
            )
            hours_as[kind].append(hours[-1])
        self.model.add(sum(moved) == teu)
        self.model.add(sum(hours) == self.handling[port])

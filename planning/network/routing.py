"""One commodity's way through the rotations as CP-SAT variables."""

from collections.abc import Sequence

from ortools.sat.python.cp_model import CpModel

from planning.network.legs import Legs, cents
from planning.network.rotation import Rotation, Term, total
from planning.network.scope import Ride
from planning.shipping.fleet import WEEK


class Routing:
    """`boards[rotation, port]` and `leaves[rotation, port]` are the paper's *from* and *to*."""

    def __init__(
        self,
        model: CpModel,
        legs: Legs,
        rotations: Sequence[Rotation],
        number: int,
        rides: dict[int, Ride],
    ) -> None:
        self.model, self.scenario, self.rotations = model, legs.scenario, rotations
        self.demand, (self.origin, self.destination) = (
            legs.scenario.demands[number],
            legs.ends[number],
        )
        self.is_accepted = model.new_bool_var("")
        self.takes: dict[int, Term] = {}
        self.boards: dict[tuple[int, int], Term] = {}
        self.leaves: dict[tuple[int, int], Term] = {}
        self.transit: list[Term] = []
        self._times: dict[int, tuple[Term, Term]] = {}
        for index, ride in rides.items():
            self._ride(index, ride)
        self.changes = self._connect()
        if self.demand.transit_time is not None:
            self._wait()
            model.add(sum(self.transit) <= self.demand.transit_time)

    @property
    def profit(self) -> Term:
        amount, ports = self.demand.amount, self.scenario.ports
        fees = [
            (changes, -cents(amount * ports[port].transshipment_cost))
            for port, changes in self.changes.items()
        ]
        return total([(self.is_accepted, cents(amount * self.demand.revenue)), *fees])

    def _ride(self, index: int, ride: Ride) -> None:
        """F.9 to F.13 and T.16 to T.20, for one rotation."""
        model, rotation, amount = self.model, self.rotations[index], self.demand.amount
        roomy = [
            kind for kind in rotation.is_class if self.scenario.classes[kind].capacity >= amount
        ]
        sides = [[port for port in ports if port in rotation.calls] for ports in ride]
        if not (roomy and all(sides)):
            return
        self.takes[index] = takes = model.new_bool_var("")
        times = []
        for ports, literals, moved, clock in zip(
            sides,
            (self.boards, self.leaves),
            (rotation.loaded, rotation.unloaded),
            (rotation.departure, rotation.arrival),
            strict=True,
        ):
            times.append(
                clock[ports[0]] if len(ports) == 1 else model.new_int_var(0, rotation.horizon, "")
            )
            for port in ports:
                literals[index, port] = here = takes if len(ports) == 1 else model.new_bool_var("")
                moved[port].append((here, amount))
                if len(ports) > 1:
                    model.add(times[-1] == clock[port]).only_enforce_if(here)
            if len(ports) > 1:
                model.add_exactly_one([*(literals[index, port] for port in ports), ~takes])
        for port in {*sides[0], *sides[1]}:
            moves = sum(each.get((index, port), 0) for each in (self.boards, self.leaves))
            model.add(moves <= sum(rotation.calls_as[kind, port] for kind in roomy))
        self._times[index] = on, off = times[0], times[1]
        # It either stays within one round trip, or is aboard when the vessel comes back to the anchor.
        within, wraps = model.new_bool_var(""), model.new_bool_var("")
        model.add_exactly_one([within, wraps, ~takes])
        model.add(off > on).only_enforce_if(within)
        model.add(off < on).only_enforce_if(wraps)
        rotation.on_last_leg.append((wraps, amount))
        if self.demand.transit_time is not None:
            self.transit.append(hours := model.new_int_var(0, self.demand.transit_time, ""))
            model.add(hours >= off - on).only_enforce_if(within)
            model.add(hours >= off - on + rotation.period).only_enforce_if(wraps)

    def _connect(self) -> dict[int, Term]:
        """F.1 to F.8. Returns, for each port, whether the commodity changes rotation there."""
        model, changes = self.model, {}
        at: list[dict[int, list[Term]]] = [{self.origin: []}, {self.destination: []}]
        for side, literals in zip(at, (self.boards, self.leaves), strict=True):
            for (_, port), literal in literals.items():
                side.setdefault(port, []).append(literal)
        model.add_exactly_one([*at[0][self.origin], ~self.is_accepted])
        model.add_exactly_one([*at[1][self.destination], ~self.is_accepted])
        for port in sorted({*at[0], *at[1]} - {self.origin, self.destination}):
            changes[port] = model.new_bool_var("")
            for side in at:
                model.add_exactly_one([*side.get(port, []), ~changes[port]])
        model.add(sum(changes.values()) <= self.scenario.max_transshipments * self.is_accepted)
        if self.scenario.max_transshipments > 1 and changes:
            # Ports are put in order, or else a loop of two changes could stand apart from the way.
            rank = {
                key: model.new_int_var(0, len(self.rotations), "")
                for key in [*changes, *(-1 - r for r in self.takes)]
            }
            for literals, step in ((self.boards, 0), (self.leaves, 1)):
                for (index, port), literal in literals.items():
                    if port in changes:
                        model.add(rank[port] == rank[-1 - index] + step).only_enforce_if(literal)
        return changes

    def _wait(self) -> None:
        """T.21 and T.22: after a change it waits for the next weekly departure."""
        model, weeks = self.model, self.scenario.max_weeks + 2
        # With one change at most, one variable serves for all ports.
        keys = {port: port if self.scenario.max_transshipments > 1 else -1 for port in self.changes}
        landed, collected = (
            {key: model.new_int_var(0, WEEK * weeks, "") for key in set(keys.values())}
            for _ in range(2)
        )
        for literals, hours, side in ((self.boards, collected, 0), (self.leaves, landed, 1)):
            for (index, port), literal in literals.items():
                if port in keys:
                    hour = self._times[index][side] + self.rotations[index].phase
                    model.add(hours[keys[port]] == hour).only_enforce_if(literal)
        for key in landed:
            self.transit.append(wait := model.new_int_var(0, WEEK - 1, ""))
            model.add(
                wait == collected[key] - landed[key] + WEEK * model.new_int_var(-weeks, weeks, "")
            )

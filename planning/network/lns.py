"""Large-neighbourhood search: solve the model again and again, with most of the best network held."""

from collections import Counter
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import permutations
from random import Random

from planning.network.cp_sat import QUICK, Outcome, run
from planning.network.legs import Legs
from planning.network.model import NOTHING, Design, Model
from planning.network.scope import Arc, Opening, Ride, Scope, rides_for, transfer_ports
from planning.runtime.budget import Budget

_SECONDS = 1.5  # for one neighbourhood; more, the longer nothing is gained
_PATIENCE = 30  # neighbourhoods without a gain, after which a search with no time limit ends
_KINDS = ("amend", "amend", "amend", "rebuild", "exchange")
_BYTES_A_WORKER, _BYTES_A_WAY = 50_000_000, 1_000
_NEWCOMERS = 35  # the most commodities that a neighbourhood may add or reroute


def search(legs: Legs, budget: Budget, most_calls: dict[int, int], workers: int) -> Outcome:
    ways = len(legs.ways) * len(legs.scenario.classes)
    budget.require_memory(
        _BYTES_A_WORKER * workers + _BYTES_A_WAY * ways, "Use fewer --workers or ports"
    )
    chooser, best, done, vain = _Chooser(legs, most_calls, budget.seed), NOTHING, 0, 0
    budget.note(0.0)
    running: dict[Future[Outcome], str] = {}

    def solve(scope: Scope, design: Design, seed: int) -> Outcome:
        model = Model(legs, scope, ordered=False)
        model.hint(design)
        model.cp.add(model.profit >= design.cents)
        return run(
            model,
            budget,
            min(_SECONDS * (1 + vain / _PATIENCE), budget.left),
            QUICK | {"random_seed": seed},
        )

    with ThreadPoolExecutor(workers) as pool:
        while True:
            while (
                len(running) < workers
                and chooser.classes
                and not budget.is_spent
                and (budget.time_limit or vain < _PATIENCE)
            ):
                kind, scope, start = chooser.neighbourhood(best)
                running[pool.submit(solve, scope, start, done)] = kind
            if not running:
                return Outcome(best, iterations=done)
            for future in wait(running, 0.2, FIRST_COMPLETED).done:
                outcome, done, vain = future.result(), done + 1, vain + 1
                chooser.adapt(running.pop(future), outcome.is_proved)
                if outcome.design.cents > best.cents:
                    best, vain = outcome.design, 0
            budget.note(best.cents / 100)


class _Chooser:
    """Picks neighbourhoods. Each kind grows while it is solved in time, and shrinks when it is not."""

    def __init__(self, legs: Legs, most_calls: dict[int, int], seed: int) -> None:
        self.legs, self.scenario, self.most_calls, self.rng = (
            legs,
            legs.scenario,
            most_calls,
            Random(seed),
        )
        self.classes = [kind for kind, each in enumerate(self.scenario.classes) if each.count]
        self.transfers = transfer_ports(legs, most_calls)
        self.worth = [demand.amount * demand.revenue for demand in self.scenario.demands]
        self.sizes = {"amend": 2.0, "rebuild": 5.0, "exchange": 1.5}

    def adapt(self, kind: str, was_solved: bool) -> None:
        least = 4 if kind == "rebuild" else 1
        self.sizes[kind] = min(
            len(self.scenario.ports), max(least, self.sizes[kind] + (0.2 if was_solved else -0.5))
        )

    def neighbourhood(self, design: Design) -> tuple[str, Scope, Design]:
        """Its kind and scope, and the design with its services numbered as in the scope."""
        rng, services = self.rng, list(design.services.values())
        numbers = {old: new for new, old in enumerate(design.services)}
        ways = {
            k: [(numbers[index], on, off) for index, on, off in way]
            for k, way in design.ways.items()
        }
        design = Design(design.cents, dict(enumerate(services)), ways)
        openings = [Opening([service.kind], service.arcs) for service in services]
        has_room = len(services) < self.scenario.max_services
        kind = (
            "rebuild" if not services or (has_room and rng.random() < 0.4) else rng.choice(_KINDS)
        )
        size = int(self.sizes[kind] + rng.random())
        freed = rng.sample(range(len(services)), min(len(services), 2 if kind == "exchange" else 1))
        if kind == "rebuild":
            # A new service stands beside the old ones, and may take the place or the vessels of one of them.
            ports = self.promising(
                [], size, design, freed if not has_room or rng.random() < 0.3 else []
            )
            freed = [len(services)] if has_room else freed
            old = set(openings[freed[0]].arcs) if not has_room else set()
            openings[freed[0] : freed[0] + 1] = [
                Opening(self.classes, sorted(old | set(permutations(ports, 2))))
            ]
        else:
            for index in freed:
                added = self.promising(
                    services[index].ports, size, design, [each for each in freed if each != index]
                )
                openings[index] = Opening(
                    self.classes, _amendments(services[index].ports, added, rng)
                )
        return (
            kind,
            Scope(openings, self.rides(openings, set(freed), design), self.most_calls),
            design,
        )

    def promising(
        self, ports: list[int], count: int, design: Design, released: list[int]
    ) -> list[int]:
        """Ports to add, drawn by the revenue that is waiting between them and those chosen so far."""
        waiting = [
            k
            for k in range(len(self.worth))
            if all(ride[0] in released for ride in design.ways.get(k, ()))
        ]
        chosen, served = (
            list(ports),
            {port for service in design.services.values() for port in service.ports},
        )
        for _ in range(count):
            weights: Counter[int] = Counter()
            for k in waiting:
                for here, there in permutations(self.legs.ends[k]):
                    weights[here] += int(
                        self.worth[k]
                        * (1 if there in chosen or not chosen else 0.1 * (there in served))
                    )
            if not (
                others := [port for port in range(len(self.scenario.ports)) if port not in chosen]
            ):
                break
            floor = 1 + 0.02 * max(weights[port] for port in others)
            chosen += self.rng.choices(others, [floor + weights[port] for port in others])
        return chosen[len(ports) :]

    def rides(
        self, openings: list[Opening], freed: set[int], design: Design
    ) -> dict[int, dict[int, Ride]]:
        """Every accepted commodity may keep its way. A sample of those near the freed services may take any."""
        ports = [{port for arc in opening.arcs for port in arc} for opening in openings]
        near, reached = set().union(*(ports[index] for index in freed)), set().union(*ports)
        rides = {
            k: {index: Ride([on], [off]) for index, on, off in way}
            for k, way in design.ways.items()
        }
        candidates = [
            k for k, ends in enumerate(self.legs.ends) if set(ends) <= reached and set(ends) & near
        ]
        candidates.sort(
            key=lambda k: -self.worth[k] * self.rng.random() * (0.3 if k in rides else 1)
        )
        transfers = [port for port in self.transfers if sum(port in each for each in ports) > 1]
        for k in candidates[:_NEWCOMERS]:
            is_direct = any(set(self.legs.ends[k]) <= each for each in ports)
            via = {ride[1] for ride in design.ways.get(k, [])[1:]}
            via |= set(
                self.rng.sample(
                    transfers, min(len(transfers), (self.rng.random() < 0.2) if is_direct else 2)
                )
            )
            rides[k] = rides_for(
                self.legs.ends[k], ports, sorted(via), self.scenario.max_transshipments
            )
        return rides


def _amendments(ports: list[int], added: list[int], rng: Random) -> list[Arc]:
    """The circuit, which may skip a call or swap two, take in the `added` ports anywhere, and move one of its own."""
    arcs = {
        (port, ports[(place + step) % len(ports)])
        for place, port in enumerate(ports)
        for step in (-1, 1, 2)
    }
    loose, every = [*added, rng.choice(ports)], [*ports, *added]
    arcs |= {arc for port in loose for other in every for arc in ((port, other), (other, port))}
    return sorted(arc for arc in arcs if arc[0] != arc[1])

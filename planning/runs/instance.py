"""A scenario, with what is worked out from it kept for reuse."""

from functools import cached_property
from typing import TYPE_CHECKING

from planning.formats.files import PathLike, write_text
from planning.repositioning.graph import TimeSpaceGraph
from planning.repositioning.itinerary import Itinerary
from planning.repositioning.passages import Passages
from planning.repositioning.scenario import Scenario
from planning.scenarios.reader import repositioning_scenario

if TYPE_CHECKING:
    from planning.encodings.base import Encoding
    from planning.repositioning.solver import Solution

# For the optimum beside a plan's cost. Without a proof in this time, a result has no optimum and no gap.
PROOF_SECONDS = 120


class Instance:
    def __init__(self, scenario: Scenario | PathLike) -> None:
        self.scenario = repositioning_scenario(scenario)
        self.graph = TimeSpaceGraph(self.scenario)
        self.passages = Passages(self.scenario)
        self._encodings: dict[type[Encoding], Encoding] = {}

    def encoding(self, model: "type[Encoding]") -> "Encoding":
        """The scenario in this encoding, which keeps the PDDL that it has written."""
        if model not in self._encodings:
            self._encodings[model] = model(self.graph, self.passages)
        return self._encodings[model]

    @cached_property
    def solution(self) -> "Solution":
        return self.solve(PROOF_SECONDS)

    def solve(self, time_limit: float | None) -> "Solution":
        from planning.repositioning.solver import (
            solve,  # SciPy takes a third of a second, and `generate` needs none.
        )

        return solve(self.graph, self.passages, time_limit)

    def draw(self, itinerary: Itinerary | None, path: PathLike | None) -> None:
        if itinerary and path is not None:
            from planning.repositioning.timeline import timeline_svg

            write_text(path, timeline_svg(self.scenario, itinerary))

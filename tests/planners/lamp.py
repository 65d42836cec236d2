"""Two lamps to light, in a small domain and problem for each part of PDDL. No plan can ignore that part."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Lamps:
    """A lamp is wired and then lit. Each field is PDDL that is added to the plain domain or problem."""

    requirements: str = ""
    functions: str = ""
    condition: str = ""  # of lighting a lamp
    effect: str = "(lit ?l)"
    structures: str = ""
    facts: str = ""
    goal: str = "(and (lit a) (lit b))"
    ending: str = ""
    durative: bool = False
    timed_effect: str = ""

    @property
    def domain(self) -> str:
        functions = f"(:functions {self.functions})" if self.functions else ""
        durative = ":durative-actions" if self.durative else ""
        return f"""(define (domain lamps) (:requirements :strips :typing {durative} {self.requirements})
  (:types lamp) (:predicates (boxed ?l - lamp) (wired ?l - lamp) (lit ?l - lamp) (ready ?l - lamp))
  {functions}
  {self.structures}
  {self._action("wire", "(boxed ?l)", "", "(wired ?l)", "")}
  {self._action("light", "(wired ?l)", self.condition, self.effect, self.timed_effect)})
"""

    @property
    def problem(self) -> str:
        return f"""(define (problem two) (:domain lamps) (:objects a b - lamp)
  (:init (boxed a) (boxed b) {self.facts})
  (:goal {self.goal}) {self.ending})
"""

    def write(self, folder: Path) -> tuple[Path, Path]:
        """Save the domain and the problem in `folder`, and give their paths."""
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "domain.pddl").write_text(self.domain)
        (folder / "problem.pddl").write_text(self.problem)
        return folder / "domain.pddl", folder / "problem.pddl"

    def _action(self, name: str, first: str, second: str, effect: str, timed_effect: str) -> str:
        if not self.durative:
            return f"(:action {name} :parameters (?l - lamp) :precondition (and {first} {second}) :effect {effect})"
        second = f"(at start {second})" if second else ""
        return f"""(:durative-action {name} :parameters (?l - lamp) :duration (= ?duration 2)
    :condition (and (at start {first}) {second}) :effect (and (at end {effect}) {timed_effect}))"""


PLAIN = Lamps()
USING = {
    "action-costs": Lamps(
        ":action-costs",
        functions="(total-cost) (price ?l - lamp)",
        effect="(and (lit ?l) (increase (total-cost) (price ?l)))",
        facts="(= (total-cost) 0) (= (price a) 2) (= (price b) 3)",
        ending="(:metric minimize (total-cost))",
    ),
    "numeric-fluents": Lamps(
        ":fluents",
        functions="(charge)",
        condition="(>= (charge) 1)",
        effect="(and (lit ?l) (decrease (charge) 1))",
        facts="(= (charge) 2)",
    ),
    "negative-preconditions": Lamps(":negative-preconditions", condition="(not (lit ?l))"),
    "disjunctive-preconditions": Lamps(":disjunctive-preconditions", condition="(or (lit ?l) (wired ?l))"),
    "existential-preconditions": Lamps(":existential-preconditions", condition="(exists (?m - lamp) (wired ?m))"),
    "universal-preconditions": Lamps(":universal-preconditions", condition="(forall (?m - lamp) (wired ?m))"),
    "conditional-effects": Lamps(":conditional-effects", effect="(when (wired ?l) (lit ?l))"),
    "derived-predicates": Lamps(
        ":derived-predicates", condition="(ready ?l)", structures="(:derived (ready ?l - lamp) (wired ?l))"
    ),
    "object-fluents": Lamps(
        ":object-fluents :equality",
        functions="(twin ?l - lamp) - lamp",
        condition="(wired (twin ?l))",
        facts="(= (twin a) b) (= (twin b) a)",
    ),
    "continuous-effects": Lamps(
        ":fluents :continuous-effects",
        functions="(heat)",
        facts="(= (heat) 0)",
        goal="(and (lit a) (lit b) (>= (heat) 3))",
        durative=True,
        timed_effect="(increase (heat) (* #t 1))",
    ),
    "timed-initial-fluents": Lamps(
        ":fluents :timed-initial-literals",
        functions="(charge)",
        condition="(>= (charge) 1)",
        facts="(= (charge) 0) (at 5 (= (charge) 1))",
        durative=True,
    ),
    "events": Lamps(
        ":time :negative-preconditions",
        condition="(ready ?l)",
        structures="(:event warm :parameters (?l - lamp) :precondition (and (wired ?l) (boxed ?l))"
        " :effect (and (ready ?l) (not (boxed ?l))))",
    ),
    "preferences": Lamps(
        ":preferences",
        goal="(and (lit a) (preference both (lit b)))",
        ending="(:metric minimize (is-violated both))",
    ),
    "constraints": Lamps(":constraints", goal="(lit a)", ending="(:constraints (sometime (lit b)))"),
}

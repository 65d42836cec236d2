"""A scenario as PDDL."""

from dataclasses import replace
from pathlib import Path

from planning.api.arguments import checks_arguments
from planning.encodings.base import Pddl
from planning.encodings.catalog import encoding_named
from planning.formats.files import PathLike, write_text
from planning.pddl.dialect import FULL_PDDL
from planning.repositioning.scenario import Scenario
from planning.runs.instance import Instance


@checks_arguments
def generate(
    scenario: Scenario | PathLike,
    encoding: str,
    *,
    planner: PathLike | None = None,
    costs: str | None = None,
    metric: str | None = None,
    tighten: bool = True,
    out: PathLike | None = None,
) -> Pddl:
    """Full PDDL, or `planner`'s dialect, as `costs` and `metric` change it.

    With `out`, it is also written there as domain.pddl and problem.pddl.
    """
    model, dialect, reader = encoding_named(encoding), FULL_PDDL, None
    if planner is not None:
        from planning.planners.catalog import planner_named
        from planning.runs.pairing import require_pair

        require_pair(reader := planner_named(planner), model)
        dialect = reader.dialect
    dialect = dialect.changed(costs=costs, metric=metric)
    model.check_dialect(dialect)
    pddl = Instance(scenario).encoding(model).render(dialect, tighten=tighten)
    if reader:
        pddl = replace(pddl, problem=reader.reorder_problem(pddl.problem))
    if out is not None:
        write_pddl(pddl, Path(out))
    return pddl


def write_pddl(pddl: Pddl, folder: Path) -> None:
    write_text(folder / "domain.pddl", pddl.domain)
    write_text(folder / "problem.pddl", pddl.problem)

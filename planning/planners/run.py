"""One run of a planner, with every plan that it offered and when."""

from dataclasses import dataclass
from pathlib import Path

from planning.formats.files import write_text
from planning.pddl.scanner import without_colours
from planning.planners.collector import (
    MAX_PLANS,
    Offer,
    PlanCollector,
    Watcher,
    file_with_steps,
    has_steps,
)
from planning.planners.outcomes import (
    Diagnosis,
    Outcome,
    diagnose,
    line_with,
    says_goal_already_holds,
)
from planning.planners.planner import DOMAIN, PROBLEM, Launch, Planner
from planning.planners.process import run_limited
from planning.planners.up_worker import METRIC_LEFT_OUT, NOTE

__all__ = ["MAX_PLANS", "Offer", "Run", "Watcher", "run_planner"]

# The cause of a failure is sought in this many bytes at each end of a log.
_LOG_ENDS = 1 << 17


@dataclass(frozen=True)
class Run:
    """How a planner's run went.

    Attributes:
        command: The words of its command line.
        outcome: Why it ended.
        evidence: The line of the log that shows the outcome.
        offers: Its different plans, in the order in which they appeared.
        claims_optimal: Whether the planner said that it had found an optimal plan.
        seconds: The wall-clock time that it ran.
        peak_memory: The most memory that its process tree held, in megabytes.
        notes: For the user: what was changed on the way to the planner, or missed on the way back.
    """

    command: tuple[str, ...]
    outcome: Outcome
    evidence: str | None
    offers: tuple[Offer, ...]
    claims_optimal: bool
    seconds: float
    peak_memory: float
    notes: tuple[str, ...]

    @property
    def dropped_metric(self) -> bool:
        """Whether the planner was not shown the metric."""
        return METRIC_LEFT_OUT in self.notes


def run_planner(
    planner: Planner,
    domain: str,
    problem: str,
    folder: Path,
    log: Path,
    launch: Launch,
    watch: Watcher | None = None,
) -> Run:
    """Run a planner on a domain and a problem, and gather its plans. They are not validated.

    Args:
        planner: The planner to run.
        domain: The text of the PDDL domain.
        problem: The text of the PDDL problem.
        folder: Where it runs. It should be empty.
        log: The file that gets everything that the planner prints.
        launch: The limits, the seed and the other settings of the run.
        watch: Is shown the plans as they appear, and may stop the run.
    """
    command = planner.command(planner.program(), launch)
    write_text(folder / DOMAIN, domain)
    write_text(folder / PROBLEM, problem)
    with log.open("wb", buffering=0) as log_file:
        collector = PlanCollector(folder, planner.plan_files, log_file, watch)
        ended = run_limited(command, folder, launch.limits, collector.listen)
    offers = collector.finish(ended.seconds, cleanly=ended.stopped is None and ended.code == 0)

    log_text = _ends_of(log)
    if ended.stopped:
        diagnosis = Diagnosis(ended.stopped, evidence=None)
        claims_optimal = False
    else:
        if not offers and says_goal_already_holds(log_text):
            offers = (Offer(plan=(), seconds=ended.seconds),)
        diagnosis = diagnose(
            log_text, ended.code, has_plan=bool(offers), signs=planner.signs, exits=planner.exits
        )
        claims_optimal = bool(offers) and _claims_optimal(planner, log_text)

    notes = _worker_notes(log_text) + _garbled_step_notes(collector)
    if ended.code == 0 and not offers:
        notes += _overlooked_plan_notes(folder, log)
    return Run(
        command=tuple(command),
        outcome=diagnosis.outcome,
        evidence=diagnosis.evidence,
        offers=offers,
        claims_optimal=claims_optimal,
        seconds=ended.seconds,
        peak_memory=ended.peak_memory,
        notes=tuple(notes),
    )


def _ends_of(log: Path) -> str:
    """The beginning and the end of a log, which may be huge."""
    with log.open("rb") as file:
        head = file.read(_LOG_ENDS)
        file.seek(max(len(head), log.stat().st_size - _LOG_ENDS))
        tail = file.read()
    text = (head + tail).decode(errors="replace")
    return without_colours(text).replace("\r", "")


def _claims_optimal(planner: Planner, log_text: str) -> bool:
    if not planner.claims_optimal:
        return False
    return bool(line_with(planner.claims_optimal, log_text))


def _worker_notes(log_text: str) -> list[str]:
    """What `up_worker.py` says that it changed in the problem."""
    return [line.removeprefix(NOTE) for line in log_text.splitlines() if line.startswith(NOTE)]


def _garbled_step_notes(collector: PlanCollector) -> list[str]:
    """A note on the first step that could not be read, if there is one."""
    line = collector.first_garbled_line()
    if line is None:
        return []
    return [f"Line {line} of the log is a step that cannot be read, so its plan lacks it."]


def _overlooked_plan_notes(folder: Path, log: Path) -> list[str]:
    """A note on where a user's own planner may have put its plan, if steps are found anywhere."""
    path = file_with_steps(folder, excluding=log)
    if path is not None:
        place = path.name
    elif has_steps(log):
        place = "stdout"
    else:
        return []
    return [
        f"There are steps in {place}, which is not where plans are sought. Set `plans` in its file."
    ]

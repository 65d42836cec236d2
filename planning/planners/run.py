"""One run of a planner, with every plan that it offered and when."""

import codecs
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from planning.formats.files import write_text
from planning.pddl.plan import Plan
from planning.pddl.reader import Found, PlanScanner, without_colours
from planning.planners.outcomes import Outcome, diagnose, line_with, says_goal_already_holds
from planning.planners.planner import DOMAIN, PROBLEM, Launch, Planner
from planning.planners.process import run_limited
from planning.planners.up_worker import METRIC_LEFT_OUT, NOTE
from planning.runtime.interruption import interrupted
from planning.runtime.limits import MEGABYTE

MAX_PLANS = 1000  # the latest are kept
_SETTLED = 0.1  # seconds without growth after which a plan is worth a look
_LONG_AGO = 1.0  # seconds after which a plan that has not grown was not being printed any more
_LOG_ENDS = (
    1 << 17
)  # bytes of a log's beginning and of its end in which the cause of a failure is sought
_FILES_SEARCHED = 20  # for a plan that a planner has put where none is sought
_MAX_PLAN_FILE = 64 * MEGABYTE
_STDOUT = ""  # in the place of a file's name

# Where a plan appeared: the file, and the plan's position among those in it.
_Place = tuple[str, int]


@dataclass(frozen=True)
class Offer:
    """A plan, and when it appeared. It is not `whole` if the planner may have been stopped while writing it."""

    plan: Plan
    seconds: float
    whole: bool = True


@dataclass(frozen=True)
class Run:
    """How a planner's run went."""

    command: tuple[str, ...]
    outcome: Outcome
    evidence: str | None  # the line of the log that shows the outcome
    offers: tuple[Offer, ...]  # its different plans, in the order in which they appeared
    claims_optimal: bool
    seconds: float
    peak_memory: float
    notes: tuple[str, ...]  # what was changed on the way to the planner

    @property
    def dropped_metric(self) -> bool:
        """Whether the planner was not shown the metric."""
        return METRIC_LEFT_OUT in self.notes


# Called now and then with the seconds so far and the plans that are new. It returns True when one is good enough.
Watcher = Callable[[float, list[Offer]], bool]


def run_planner(
    planner: Planner,
    domain: str,
    problem: str,
    folder: Path,
    log: Path,
    launch: Launch,
    watch: Watcher | None = None,
) -> Run:
    """Run in `folder`, which should be empty, and write everything that the planner prints to `log`."""
    command = planner.command(planner.program(), launch)
    write_text(folder / DOMAIN, domain)
    write_text(folder / PROBLEM, problem)
    with log.open("wb", buffering=0) as file:
        collector = _Collector(folder, planner.plan_files, file, watch)
        ended = run_limited(command, folder, launch.limits, collector.listen)
    offers = collector.finish(ended.seconds, cleanly=ended.stopped is None and ended.code == 0)
    text = _ends_of(log)
    evidence = None
    if ended.stopped:
        outcome = ended.stopped
    else:
        if not offers and says_goal_already_holds(text):
            offers = (Offer((), ended.seconds),)
        outcome, evidence = diagnose(text, ended.code, bool(offers), planner.signs, planner.exits)
    claims = bool(
        offers
        and not ended.stopped
        and planner.claims_optimal
        and line_with(planner.claims_optimal, text)
    )
    notes = tuple(line.removeprefix(NOTE) for line in text.splitlines() if line.startswith(NOTE))
    for line in collector.scanner.garbled()[:1]:
        notes += (f"Line {line} of the log is a step that cannot be read, so its plan lacks it.",)
    if ended.code == 0 and not offers and (place := _overlooked(folder, log)):
        notes += (
            f"There are steps in {place}, which is not where plans are sought. Set `plans` in its file.",
        )
    return Run(
        tuple(command), outcome, evidence, offers, claims, ended.seconds, ended.peak_memory, notes
    )


def _overlooked(folder: Path, log: Path) -> str | None:
    """Where a planner of one's own may have put its plan."""
    if path := _file_with_steps(folder, but=log):
        return path.name
    return "stdout" if _has_steps(log) else None


def _file_with_steps(folder: Path, but: Path | None = None) -> Path | None:
    for path in islice(folder.iterdir(), _FILES_SEARCHED):
        if path != but and path.name not in (DOMAIN, PROBLEM) and _has_steps(path):
            return path
    return None


def _has_steps(path: Path) -> bool:
    return _stamp(path) is not None and any(found.plan for found in _plans_in_file(path))


class _Collector:
    """Gathers the plans of a running planner, from its output or from its files."""

    def __init__(
        self, folder: Path, pattern: str | None, log: BinaryIO, watch: Watcher | None
    ) -> None:
        self.folder = folder
        self.pattern = pattern  # of the plan files; None if plans appear in the output
        self.log = log
        self.watch = watch
        self.decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self.scanner = PlanScanner()
        self.offers: dict[_Place, Offer] = {}
        self.unwatched: set[_Place] = set()  # the plans that the watcher has not been shown
        self.scanned = 0  # the plans in the output before this one are complete
        self.files: dict[Path, tuple[int, int]] = {}  # the stamp of each when it was last read
        self.earlier: list[Offer] = []  # from files that were since overwritten
        self.looked = 0.0  # when plans were last sought

    def listen(self, data: bytes, seconds: float) -> Outcome | None:
        """Take the planner's next output, which may be empty. Returns the reason to stop it, if there is one."""
        self.log.write(data)
        if data and self.pattern is None:
            self.scanner.feed(self.decoder.decode(data).replace("\r", ""))
        if interrupted():
            return Outcome.INTERRUPTED
        if seconds - self.looked < _SETTLED / 4:
            return None
        self.looked = seconds
        self._look(seconds)
        settled = sorted(
            key for key in self.unwatched if seconds - self.offers[key].seconds >= _SETTLED
        )
        self.unwatched.difference_update(settled)
        fresh = [self.offers[key] for key in settled[-MAX_PLANS:]]
        return Outcome.REACHED_OPTIMUM if self.watch and self.watch(seconds, fresh) else None

    def finish(self, seconds: float, *, cleanly: bool) -> tuple[Offer, ...]:
        """The different plans of the run. It ended `cleanly` if the planner exited by itself, with status 0."""
        self.scanner.finish()
        self._look(seconds)
        if self.pattern is None:
            offers = self._offers_in_output(seconds)
        else:
            offers = sorted([*self.earlier, *self.offers.values()], key=lambda offer: offer.seconds)
        # Planners repeat their best plan, and an empty file may be one that was about to be written.
        distinct: dict[Plan, Offer] = {}
        for offer in offers:
            is_summed_up_file = self.pattern is not None and offer.whole
            if offer.plan or (len(offers) == 1 and (cleanly or is_summed_up_file)):
                whole = cleanly or self._is_whole(offer, offer is offers[-1], seconds)
                distinct.setdefault(
                    offer.plan, Offer(offer.plan, min(offer.seconds, seconds), whole)
                )
        return tuple(distinct.values())[-MAX_PLANS:]

    def _offers_in_output(self, seconds: float) -> list[Offer]:
        if self.scanner.announces_empty_plan:
            # A heading or a cost without steps may also belong to a plan that went to a file.
            return [] if _file_with_steps(self.folder) else [Offer((), seconds)]
        genuine = {id(found) for found in self.scanner.plans()}
        return [
            self.offers[_STDOUT, index]
            for index, found in enumerate(self.scanner.found)
            if id(found) in genuine
        ]

    def _is_whole(self, offer: Offer, last: bool, seconds: float) -> bool:
        """Whether the planner had finished writing this plan when it was stopped."""
        followed = offer.whole if self.pattern is None else not last
        return followed or (seconds - offer.seconds > _LONG_AGO and not self.scanner.cut_off)

    def _look(self, seconds: float) -> None:
        """Note the plans that are new, or have grown."""
        if self.pattern is None:
            for index in range(self.scanned, len(self.scanner.found)):
                self._note((_STDOUT, index), self.scanner.found[index], seconds)
            self.scanned = max(0, len(self.scanner.found) - 1)
            return
        for stamp, path in sorted(
            (stamp, path) for path in self.folder.glob(self.pattern) if (stamp := _stamp(path))
        ):
            if self.files.get(path) != stamp and path.name not in (DOMAIN, PROBLEM):
                self.files[path] = stamp
                for index, found in enumerate(_plans_in_file(path)):
                    self._note((str(path), index), found, seconds)

    def _note(self, key: _Place, found: Found, seconds: float) -> None:
        old = self.offers.get(key)
        plan = found.plan
        if old and old.plan == plan:
            seconds = old.seconds
        else:
            self.unwatched.add(key)
        if old and old.plan and plan[: len(old.plan) - 1] != old.plan[:-1]:
            self.earlier.append(old)  # It has not grown: another plan has taken its place.
        self.offers[key] = Offer(plan, seconds, found.closed)


def _stamp(path: Path) -> tuple[int, int] | None:
    """What changes when a file does. None if it cannot be a plan file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return (
        (status.st_mtime_ns, status.st_size)
        if path.is_file() and status.st_size < _MAX_PLAN_FILE
        else None
    )


def _plans_in_file(path: Path) -> list[Found]:
    """The plans in a file. One of comments alone holds the empty plan."""
    scanner = PlanScanner()
    try:
        scanner.feed(path.read_text(encoding="utf-8", errors="replace") + "\n")
    except OSError:
        return []
    only_comments = not (scanner.found or scanner.denies or scanner.stray or scanner.broken)
    if only_comments or scanner.announces_empty_plan:
        # Its cost shows that the file was written. LPG, asked for better plans, crashes after it writes the empty one.
        return [Found([], closed=scanner.opens_with_summary)]
    return scanner.plans()


def _ends_of(log: Path) -> str:
    """The beginning and the end of a log, which may be huge."""
    with log.open("rb") as file:
        head = file.read(_LOG_ENDS)
        file.seek(max(len(head), log.stat().st_size - _LOG_ENDS))
        return without_colours((head + file.read()).decode(errors="replace")).replace("\r", "")

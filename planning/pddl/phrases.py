"""What a planner's log says around its plans. Each pattern is for one line, in lower case and with single spaces."""

import re

from planning.pddl.layouts import NUMBER


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns))


# unified-planning's heading, after which the steps are written as calls.
BEFORE_CALLS = re.compile(r"\b(?:sequential|timetriggered)plan:$")
# Fast Downward's steps come straight after this line, which follows its heading.
BEFORE_STEPS_WITH_COSTS = re.compile(r"actual search time")

# A line that announces a plan, unless it is `NEGATED`.
HEADING = _any_of(
    r"\b(?:plan (?:found|computed)|solution (?:found|number)|better plan|found (?:a |new )?(?:legal )?plan)",
    r"^; plan \d+\b",
    r"^; --plan #\d+",  # UPMurphi and DiNo
    r"^(?:rescheduled )?plan:$",  # TFD and PlanSys2
    BEFORE_CALLS.pattern,
)
NEGATED = _any_of(
    r"\bno (?:\w+ )?(?:plan|solution)", r"\bnot found (?:a )?plan", r"with cost: notfound"
)
# A comment that sums a plan up, and so may separate it from the next. One that only mentions a cost does not.
SUMMARY = re.compile(
    rf";+ ?(?:plan |total[ -]?)?(?:cost|metric ?(?:value)?|makespan) ?[:=]? ?{NUMBER} ?(?:\(|$)"
)
# VAL lets a plan file state the planner's running time without making a comment of it.
RUNNING_TIME = re.compile(rf"time {NUMBER}$")

# FF and LPG say this before they search, and then exit with status 1.
GOAL_ALREADY_HOLDS = re.compile(r"the empty plan solves it")
# A line that says by itself that the empty plan is a solution.
EMPTY_PLAN = _any_of(
    GOAL_ALREADY_HOLDS.pattern,
    r"^no action in solution",  # LPG
    r"^; the empty plan is optimal",  # OPTIC
)
# A figure that the empty plan has, but that a planner might also print after a failure.
NO_STEPS = _any_of(
    r"\bplan[ -]length ?: ?0(?![\w.])",  # Fast Downward, TFD, ENHSP, pyperplan
    r"^; (?:cost|makespan) = 0(?:\.0*)?(?: \(|$)",  # Kairos, Fast Downward
    r"^; (?:nractions|length) 0$",  # SGPlan, LPG, YAHSP
    r"^0 actions in the plan",  # Madagascar
)
# The last line before the steps, where it follows a heading: POPF's and OPTIC's time, or FF's first word.
START_OF_STEPS = _any_of(r"^; time \d", r"^step$")
# Kairos prints this before the steps, and nothing else for the empty plan. Its notes may follow.
KAIROS_COST = re.compile(rf"; cost = {NUMBER}$")
KAIROS_NOTE = re.compile(r"(?:note|warning): ")

# A line that says that there is no plan.
DENIAL = _any_of(
    # OPTIC's "no plan can possibly improve on no plan at all" means that the empty plan is optimal.
    r"\bno (?:valid |legal |feasible )?(?:plan|solution)(?! (?:can possibly improve on no plan )?at all$)",
    r"unsolvable",
    r"\b(?:plan|solution) (?:not found|could not be)",
    r"with cost: notfound",  # LAPKT
    r"^plan: none$",  # unified-planning
)
# A line that begins the report of an error, which may go on to quote PDDL.
FAILURE = _any_of(
    r"^a problem has been encountered",  # POPF, OPTIC and COLIN
    r"^(?:critical errors|traceback \(most recent|exception in thread|segmentation fault)",
    r"^(?:\S+: )?(?:syntax error|error:)",
)
# A line after which something other than a plan is listed in brackets: facts, or OPTIC's achievers of a goal.
BEFORE_OTHER_LIST = _any_of(
    r"looking for achievers for goal", r"^(?!;|.*(?:plan|solution|steps|actions|result)).*:$"
)
# What OPTIC prints whenever its search reaches the goal.
GOAL_MARKS = re.compile(r"(?:\(g\))+$")

# Words that show a text to be a log, and not a plan file with a mistake in it.
LOG_WORDS = re.compile(
    r"\b(?:plan(?:s|ner|ning)?|search(?:ing)?|solutions?|states|pars(?:ing|ed)|ground(?:ing|ed)"
    r"|(?:un)?solv(?:ed|ing|able)|heuristic|evaluated)(?![\w-])"
)
# A stretch of a log without any of these neither begins a plan nor says anything about one.
WORTH_A_LOOK = (
    "(",
    "\t[",
    "plan",
    "sol",
    "; ",
    "wait",
    "steps",
    "error",
    "encountered",
    "exception",
    "fault",
)

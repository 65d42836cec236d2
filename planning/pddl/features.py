"""What a domain and a problem say of themselves, and which parts of PDDL they use."""

import re

from planning.pddl.dialect import Feature

# Kairos's parser reports what the text uses, whatever its :requirements say. These are its names for our features.
_BY_KAIROS_NAME = {
    "action-costs": Feature.ACTION_COSTS,
    "numeric-fluents": Feature.NUMERIC_FLUENTS,
    "object-fluents": Feature.OBJECT_FLUENTS,
    "negative-preconditions": Feature.NEGATIVE_PRECONDITIONS,
    "disjunctive-preconditions": Feature.DISJUNCTIVE_PRECONDITIONS,
    "existential-preconditions": Feature.EXISTENTIAL_PRECONDITIONS,
    "universal-preconditions": Feature.UNIVERSAL_PRECONDITIONS,
    "conditional-effects": Feature.CONDITIONAL_EFFECTS,
    "derived-predicates": Feature.DERIVED_PREDICATES,
    "continuous-effects": Feature.CONTINUOUS_EFFECTS,
    "timed-initial-fluents": Feature.TIMED_INITIAL_FLUENTS,
    "events": Feature.EVENTS,
    "preferences": Feature.PREFERENCES,
    "trajectory-constraints": Feature.CONSTRAINTS,
    "global-constraints": Feature.CONSTRAINTS,
}
_NUMERIC_EFFECT = re.compile(
    r"\( ?(increase ?\((?! ?total-cost ?\))|(decrease|assign|scale-up|scale-down) ?\()"
)
_NUMERIC_CONDITION = re.compile(r"\( ?([<>]=?(?!=| ?\?duration)|= ?[(\d])")


def pddl_part(text: str) -> str | None:
    """Whether the text defines a "domain" or a "problem"."""
    found = re.search(r"(?i)\(\s*define\s*\(\s*(domain|problem)\s", _without_comments(text))
    return found[1].lower() if found else None


def domain_defined(text: str) -> str | None:
    """The name of the domain that the text defines, in lower case. None if the text is not a domain."""
    found = re.search(
        r"(?i)\(\s*define\s*\(\s*(domain|problem)\s+([^\s()]+)", _without_comments(text)
    )
    return found[2].lower() if found and found[1].lower() == "domain" else None


def domain_named(problem_text: str) -> str | None:
    """The name in a problem's `(:domain …)`, in lower case. None if it has none."""
    found = re.search(r"(?i)\(\s*:domain\s+([^\s()]+)", _without_comments(problem_text))
    return found[1].lower() if found else None


def features_used(domain_text: str, problem_text: str) -> frozenset[Feature]:
    """The features that a domain and a problem use, whatever their `:requirements` declare.

    Whether they need concurrency cannot be seen. Of text that Kairos cannot parse, only the model of time is certain
    to be found.
    """
    domain = plain_words(domain_text)
    problem = plain_words(problem_text)
    features = _model_of_time(domain, problem) | _reported_by_kairos(domain_text, problem_text)
    if not _has_numeric_state(domain, problem):
        # Kairos counts any function as a numeric fluent, even a table of costs or durations.
        features.discard(Feature.NUMERIC_FLUENTS)
    return frozenset(features)


def _model_of_time(domain: str, problem: str) -> set[Feature]:
    signs = {
        Feature.DURATIVE_ACTIONS: ":durative-action " in domain,
        Feature.PROCESSES: ":process " in domain,
        Feature.DURATION_INEQUALITIES: re.search(r":duration ?\( ?(and ?\( ?)?[<>]=", domain),
        Feature.TIMED_INITIAL_LITERALS: re.search(r"\( ?at [\d.]+ ?\(", problem),
    }
    return {feature for feature, shown in signs.items() if shown} or {Feature.SEQUENTIAL_PLANS}


def _reported_by_kairos(domain_text: str, problem_text: str) -> set[Feature]:
    import kairos  # here, so that commands which choose no planner start without it

    names = kairos.check_problem(problem_text, domain_text).features
    return {_BY_KAIROS_NAME[name] for name in names if name in _BY_KAIROS_NAME}


def _has_numeric_state(domain: str, problem: str) -> bool:
    """Whether a number is tested, or is changed other than by adding to total-cost."""
    goal = problem.partition(":goal")[2].partition(":init")[0]
    return bool(
        _NUMERIC_EFFECT.search(domain)
        or _NUMERIC_CONDITION.search(domain)
        or _NUMERIC_CONDITION.search(goal)
    )


def _without_comments(text: str) -> str:
    return re.sub(r";.*", "", text)


def plain_words(text: str) -> str:
    """PDDL text in lower case, without comments, and with single spaces."""
    return " ".join(_without_comments(text).lower().split())

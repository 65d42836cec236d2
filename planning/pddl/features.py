"""What a domain and a problem say of themselves, and which parts of PDDL they use."""

import re

from planning.pddl.dialect import Feature


def pddl_part(text: str) -> str | None:
    """Whether the text defines a "domain" or a "problem"."""
    found = re.search(r"(?i)\(\s*define\s*\(\s*(domain|problem)\s", re.sub(r";.*", "", text))
    return found[1].lower() if found else None


def features_used(domain_text: str, problem_text: str) -> frozenset[Feature]:
    """What the text plainly uses. Whether it needs concurrency cannot be seen."""
    domain = plain_words(domain_text)
    problem = plain_words(problem_text)
    signs = {
        Feature.DURATIVE_ACTIONS: ":durative-action " in domain,
        Feature.PROCESSES: ":process " in domain,
        Feature.DURATION_INEQUALITIES: re.search(r":duration ?\( ?(and ?\( ?)?[<>]=", domain),
        Feature.TIMED_INITIAL_LITERALS: re.search(r"\( ?at [\d.]+ ?\(", problem),
    }
    return frozenset(feature for feature, shown in signs.items() if shown) or frozenset({Feature.SEQUENTIAL_PLANS})


def plain_words(text: str) -> str:
    """PDDL text in lower case, without comments, and with single spaces."""
    return " ".join(re.sub(r";.*", "", text).lower().split())

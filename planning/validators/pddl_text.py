"""The few things that the validators' adapters read in PDDL text, or add to it."""

import re


def without_comments(text: str) -> str:
    """The text with every comment removed, and its lines kept."""
    return re.sub(r";.*", "", text)


def bracketed(text: str, start: int) -> str:
    """The text from the bracket at `start` to the one that closes it."""
    depth = 0
    for position in range(start, len(text)):
        if text[position] == "(":
            depth += 1
        elif text[position] == ")":
            depth -= 1
        if depth == 0:
            return text[start : position + 1]
    return text[start:]


def with_action(
    domain: str, name: str, *, parameters: str = "", precondition: str = "(and)"
) -> str:
    """The domain with one more action, which has no effect."""
    before, _, after = without_comments(domain).rpartition(")")
    action = (
        f"(:action {name} :parameters ({parameters}) :precondition {precondition} :effect (and))"
    )
    return f"{before}\n{action}){after}"


def without_invariants(domain: str) -> str:
    """The domain without its `over all` conditions."""
    text = without_comments(domain)
    starts = [invariant.start() for invariant in re.finditer(r"(?i)\(\s*over\s+all\b", text)]
    for start in reversed(starts):
        end = start + len(bracketed(text, start))
        text = f"{text[:start]}(and){text[end:]}"
    return text


def parameters_of(action: str, domain: str) -> list[str]:
    """The names of an action's parameters, such as `?x`, in lower case."""
    text = without_comments(domain).lower()
    heading = rf"\(\s*:(?:durative-)?action\s+{re.escape(action)}\s+:parameters\s*(?=\()"
    found = re.search(heading, text)
    return re.findall(r"\?[^\s()]+", bracketed(text, found.end())) if found else []

"""Passages and their exact costs, as the names and numbers that the templates of the lifted encodings print."""

from collections.abc import Sequence

from planning.encodings.arcs import Arc
from planning.encodings.facts import Facts
from planning.encodings.objects import NamedPassage, Objects
from planning.encodings.prices import Prices, reduced_prices
from planning.formats.text import decimal
from planning.pddl.dialect import Dialect
from planning.repositioning.itinerary import Kind


def priced(objects: Objects, arcs: Sequence[Arc], dialect: Dialect, *, by_slot: bool) -> Prices:
    """The prices of the arcs' passages. With `by_slot`, a part of them is paid with the block."""
    costs = {objects.named(arc.passage): arc.cost for arc in arcs}
    prices = reduced_prices(costs, by_slot=by_slot)
    if dialect.starts_at_zero or dialect.integers:  # In 32 bits, there may be no room for it.
        prices = prices.without_initial()
    return prices.in_whole_numbers() if dialect.integers else prices


def passage_facts(objects: Objects, arcs: Sequence[Arc], prices: Prices) -> Facts:
    """Which passages exist and what they cost, and which vessel may take which opportunity."""
    passages: dict[NamedPassage, Facts] = {}
    sos_of_leg: dict[str, str] = {}
    may_join: dict[tuple[str, str], None] = {}
    lot_legs: dict[tuple[str, str], Facts] = {}
    may_load: dict[tuple[str, str], None] = {}
    for arc in arcs:
        named = objects.named(arc.passage)
        opportunity = arc.passage.opportunity
        passages[named] = {
            "kind": opportunity.kind.value if opportunity else "direct",
            "key": " ".join(name for name in named if name is not None),
            "price": decimal(prices.of_passage[named], places=6),
        }
        if opportunity is None or arc.passage.leg is None or named.leg is None:
            continue
        if opportunity.kind is Kind.SOS:
            sos_of_leg[named.leg] = objects.of(opportunity)
            may_join[named.vessel, named.leg] = None
        elif arc.lot:
            lot = objects.lots[arc.lot]
            may_load[named.vessel, lot] = None
            lot_legs[lot, named.leg] = {
                "lot": lot,
                "leg": named.leg,
                "origin": objects.ports[arc.passage.leg.origin],
                "destination": objects.ports[arc.passage.leg.destination],
            }
    return {
        "initial_cost": decimal(prices.initial, places=6),
        "passages": list(passages.values()),
        "sos_of_leg": sos_of_leg,
        "may_join": list(may_join),
        "lot_legs": list(lot_legs.values()),
        "may_load": list(may_load),
    }

"""The best prices for one block: the duals of its linear program, which is solved on a growing core of passages.

The program only proposes prices. Each bound comes from `relax`, so it holds however well HiGHS did.
"""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import hstack, identity

from planning.repositioning.assignment import Relaxation, incidence, match, regrets, relax, useful
from planning.repositioning.passages import Floats, Ints

_ROUNDS = 30
_NEW_PASSAGES_PER_VESSEL = 15


def sharpen(costs: Floats, uses: Ints, relaxation: Relaxation) -> Iterator[tuple[Relaxation, Ints]]:
    """Round by round: the relaxation at the program's prices, and the slots that its solution favours."""
    fleet, wanted = len(costs), useful(costs)
    above_cheapest = costs - costs.min(axis=(1, 2), keepdims=True)
    # A limit may be broken at this price, so that every core has a solution.
    penalty = 1 + fleet * above_cheapest[wanted].max()
    breaches = -identity(2 * fleet + len(uses), format="csc")[:, 2 * fleet :]
    core = np.zeros(costs.shape, bool)
    for _ in range(_ROUNDS):
        core[np.arange(fleet), relaxation.options, relaxation.slots] = True
        regret = np.where(wanted & ~core, regrets(costs, relaxation), np.inf).reshape(fleet, -1)
        count = min(_NEW_PASSAGES_PER_VESSEL, regret.shape[1])
        core.reshape(fleet, -1)[
            np.arange(fleet)[:, None], regret.argpartition(count - 1)[:, :count]
        ] = True
        vessels, options, slots = np.nonzero(core & np.isfinite(costs))
        matrix = hstack([incidence(costs, vessels, options, slots), breaches], format="csr")
        objective = np.r_[above_cheapest[vessels, options, slots], np.full(len(uses), penalty)]
        result = linprog(
            objective, matrix[2 * fleet :], uses, matrix[: 2 * fleet], np.ones(2 * fleet)
        )
        if not result.success:
            return
        shares = np.zeros((fleet, fleet))
        np.add.at(shares, (vessels, slots), result.x[: len(vessels)])
        priced, favoured = (
            relax(costs, uses, np.maximum(0, -result.ineqlin.marginals)),
            match(-shares),
        )
        assert priced is not None and favoured is not None  # Prices and shares are finite.
        yield (relaxation := priced), favoured
        if relaxation.bound >= result.fun + costs.min(axis=(1, 2)).sum() - 1e-3:
            return

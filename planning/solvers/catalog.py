"""The native solvers for each kind of scenario. The first is the default."""

METHODS = {
    "repositioning": ("exact",),
    "cargo": ("colgen", "mip", "mip-tight", "anneal"),
    "network": ("exact", "lns"),
}

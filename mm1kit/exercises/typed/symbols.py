"""How the name of a symbol, such as `mu_1` or `Wq`, is written in LaTeX."""

import re

GREEK = {
    "λ": "lambda",
    "μ": "mu",
    "ρ": "rho",
    "π": "pi",
    "σ": "sigma",
    "γ": "gamma",
    "θ": "theta",
    "α": "alpha",
    "β": "beta",
    "δ": "delta",
    "ε": "epsilon",
    "ν": "nu",
    "τ": "tau",
}


def latex_of(name: str) -> str:
    """Return LaTeX for a symbol's name."""
    stem, _, subscript = re.sub(r"^([LW])q$", r"\1_q", name).partition("_")
    stem = f"\\{stem}" if stem in GREEK.values() else stem
    return f"{stem}_{{{subscript}}}" if subscript else stem

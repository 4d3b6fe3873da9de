import numpy as np
from scipy.stats import binom, poisson


def lifeboat(yachts, share, beaches, days, fee, hire):
    """Count the calls, and toss a coin for each: no appeal to splitting or merging."""
    counts = np.arange(50)
    calls = poisson.pmf(counts, yachts * days / 7)
    at_sea = binom.pmf(counts[:, None], counts, share / 100) @ calls
    rescues = np.convolve(at_sea, poisson.pmf(counts, beaches * days / 7))[:50]
    bill = fee * np.maximum(counts - 1, 0) @ rescues
    return {
        "a": counts @ rescues,
        "b": rescues[1:].sum(),
        "c": bill,
        "d": "The pilot" if bill < hire else "The relief",
    }

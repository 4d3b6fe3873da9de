"""What several problems need, in plain Python."""

from collections.abc import Iterable, Sequence
from math import factorial

from mm1kit.exercises import Choice, Option, require
from mm1kit.support.tables import in_words


def weights(births: Iterable[float], deaths: Iterable[float]) -> list[float]:
    """Return the weights of a birth–death chain's states, from 1 for state 0."""
    found = [1.0]
    for birth, death in zip(births, deaths, strict=True):
        found.append(found[-1] * birth / death)
    return found


def steady_state(births: Iterable[float], deaths: Iterable[float]) -> list[float]:
    """Return the chances of its states."""
    found = weights(births, deaths)
    return [weight / sum(found) for weight in found]


def erlang_b(offered: float, servers: int) -> float:
    """Return the share of arrivals who are lost, with no room to wait."""
    return steady_state([offered] * servers, range(1, servers + 1))[-1]


def erlang_c(offered: float, servers: int) -> float:
    """Return the share who wait, in a stable M/M/c queue."""
    some_free = sum(offered**n / factorial(n) for n in range(servers))
    all_busy = offered**servers / factorial(servers) / (1 - offered / servers)
    return all_busy / (some_free + all_busy)


def clear_best(costs: Iterable[float], margin: float = 0.04) -> int:
    """Return the place of the lowest cost. Draw again if rounding could make another look best."""
    listed = list(costs)
    lowest, second = sorted(listed)[:2]
    require(second - lowest > margin * abs(lowest))
    return listed.index(lowest)


def decision(
    question: str, options: Sequence[str], best: int, *, advice: str, hint: str, solution: str
) -> Choice:
    """Ask which option the figures favour. Whoever picks another is given the `advice`."""
    listed = [
        Option(text, solution if place == best else advice, right=place == best)
        for place, text in enumerate(options)
    ]
    return Choice(question=question, options=listed, hints=[hint])


def listing(values: Iterable[float]) -> str:
    """Write numbers to four figures, as in "1, 0.8 and 0.64"."""
    return in_words(f"{value:.4g}" for value in values)

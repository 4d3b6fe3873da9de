"""The questions that people really ask: how many servers, and how fast?"""

from bisect import bisect_left
from collections.abc import Callable

from mm1kit.models.mmc import MMc
from mm1kit.models.waiting import least_passing
from mm1kit.support import checks

TARGETS = ("W", "Wq", "L", "Lq", "p_wait", "p_block")
MOST_SERVERS = 1_000_000


def fewest_servers(
    arrival_rate: float,
    service_rate: float,
    *,
    percentile: float | None = None,
    capacity: int | None = None,
    **targets: float,
) -> int:
    """The fewest servers with which an M/M/c queue meets every target.

    A target is an upper limit on W, Wq, L, Lq, p_wait or p_block. With `percentile`, the limits
    on W and Wq apply to that percentile in place of the mean: "80% wait 20 seconds or less" is
    `Wq=20, percentile=80`. A limit on p_block with no `capacity` means that nobody can wait.
    """
    meets = _test_of(targets, percentile, slack=1e-12)
    service_rate = checks.positive("service_rate", service_rate)
    _, capacity = checks.servers_and_capacity(1, capacity)

    def enough(servers: int) -> bool:
        return meets(MMc(arrival_rate, service_rate, servers, _room(servers, capacity, targets)))

    counts = range(1, (capacity or MOST_SERVERS) + 1)
    if not enough(counts[-1]):
        raise ValueError(
            f"Even {counts[-1]:,} servers do not meet {targets}. More servers cannot shorten a "
            f"service, which takes {1 / service_rate:g} on average. Relax the target."
        )
    return counts[bisect_left(counts, True, key=enough)]


def lowest_service_rate(
    arrival_rate: float,
    servers: int = 1,
    *,
    percentile: float | None = None,
    capacity: int | None = None,
    **targets: float,
) -> float:
    """The lowest rate per server that meets every target. See `fewest_servers` for the targets."""
    meets = _test_of(targets, percentile, slack=0)
    arrival_rate = checks.positive("arrival_rate", arrival_rate)
    count, room = checks.servers_and_capacity(servers, _room(servers, capacity, targets))

    def enough(rate: float) -> bool:
        return meets(MMc(arrival_rate, rate, count, room))

    if enough(arrival_rate * 1e-12 if room else arrival_rate / min(count, 1e12) * (1 + 1e-9)):
        raise ValueError(f"Any service rate that keeps up meets {targets}. Tighten the target.")
    return least_passing(enough, arrival_rate)


def _room(servers: int, capacity: int | None, targets: dict[str, float]) -> int | None:
    return servers if capacity is None and "p_block" in targets else capacity


def _test_of(
    targets: dict[str, float], percentile: float | None, slack: float
) -> Callable[[MMc], bool]:
    """Check the targets, and return the test of whether a model meets them."""
    if not targets or not set(targets) <= set(TARGETS):
        raise ValueError(
            f"Name a target among {', '.join(TARGETS)}, as in Wq=0.5, but got {targets}."
        )
    for name, limit in targets.items():
        if not (percentile and name == "Wq" and limit == 0):
            checks.positive(name, limit)
        if name.startswith("p_"):
            checks.probability(name, limit)
    targets = {name: float(limit) for name, limit in targets.items()}
    if percentile is not None:
        if not 1 <= (percentile := checks.number("percentile", percentile)) < 100:
            raise ValueError(
                f"percentile must be from 1 to below 100 (write 95% as 95), but got {percentile}."
            )
        if not {"W", "Wq"} & set(targets):
            raise ValueError("percentile needs a target on W or Wq to apply to.")

    def met(model: MMc, name: str, limit: float) -> bool:
        if percentile and name in ("W", "Wq"):
            share = model.sojourn_cdf(limit) if name == "W" else model.wait_cdf(limit)
            return share * (1 + slack) >= percentile / 100
        if name == "W":  # apart from the service, or rounding would hide a tiny wait
            spare = limit - 1 / model.service_rate
            return model.Wq <= spare * (1 + slack) and (
                spare > 0 or model.capacity == model.servers
            )
        return getattr(model, name) <= limit * (1 + slack)

    return lambda model: model.stable and all(met(model, *target) for target in targets.items())

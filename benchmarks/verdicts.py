"""How often each check of `fit` fails: on true M/M/c logs, and on logs with one thing wrong.

python -m benchmarks.verdicts [--runs 2000]
"""

import argparse
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mm1kit import Trace, fit, replay
from mm1kit.logs.fitting.verdicts import ASSUMPTIONS
from mm1kit.support.checks import Array

Draw = Callable[[np.random.Generator, int], Array]  # n lengths of time, with mean 1


def exponential(rng: np.random.Generator, n: int) -> Array:
    return rng.standard_exponential(n)


def clockwork(_: np.random.Generator, n: int) -> Array:
    return np.ones(n)


def regular(rng: np.random.Generator, n: int) -> Array:
    """Gamma, with SCV 0.5."""
    return rng.gamma(2, 0.5, n)


def bursts(rng: np.random.Generator, n: int) -> Array:
    """Half of the customers come hard on the heels of another."""
    return rng.exponential(rng.choice([0.1, 1.9], n))


def rush(rng: np.random.Generator, n: int) -> Array:
    """The middle third of the customers come at twice the rate of the others."""
    return rng.exponential(np.where(np.arange(n) * 3 // n == 1, 0.6, 1.2))


def runs_of_work(rng: np.random.Generator, n: int) -> Array:
    """Exponential, but three times in ten a length repeats the one before."""
    fresh = np.where(rng.random(n) < 0.3, 0, np.arange(n))
    return rng.standard_exponential(n)[np.maximum.accumulate(fresh)]


@dataclass(frozen=True)
class Case:
    """A queue whose `mean_service` is in seconds. Its times may be rounded to the second."""

    name: str
    customers: int = 200
    mean_service: float = 40
    rounded: bool = True
    load: float = 0.8
    servers: int = 1
    claimed: int | None = None
    gaps: Draw = exponential
    services: Draw = exponential

    def log(self, seed: int) -> Trace:
        rng = np.random.default_rng([seed, self.customers])
        mean_gap = self.mean_service / (self.load * self.servers)
        arrival = np.cumsum(mean_gap * self.gaps(rng, self.customers))
        run = replay(arrival, self.mean_service * self.services(rng, self.customers), self.servers)
        times = np.array([run.arrival, run.start, run.departure])
        return Trace(*(np.floor(times) if self.rounded else times))

    def failures(self, runs: int) -> dict[str, float]:
        """The share of `runs` logs that fail each check."""
        fits = (fit(self.log(seed), self.claimed or self.servers) for seed in range(runs))
        failed = [[check.failed for check in each.checks.values()] for each in fits]
        return dict(zip(ASSUMPTIONS, np.mean(failed, axis=0), strict=True))


TRUE = [
    Case("M/M/1, exact times", rounded=False),
    Case("M/M/1, exact times", customers=2000, rounded=False),
    Case("M/M/1, mean service 40 s", customers=40),
    Case("M/M/1, mean service 40 s"),
    Case("M/M/1, mean service 40 s", customers=2000),
    Case("M/M/1, mean service 3 s", mean_service=3),
    Case("M/M/1, mean service 3 s", customers=2000, mean_service=3),
    Case("M/M/1, mean service 1 s", customers=2000, mean_service=1),
    Case("M/M/1, ρ = 0.3", load=0.3),
    Case("M/M/3", servers=3),
]
FALSE = [
    Case("clockwork service", customers=40, services=clockwork),
    Case("service with SCV 0.5", services=regular),
    Case("bursts", gaps=bursts),
    Case("a rush at twice the rate", gaps=rush),
    Case("runs of like services", services=runs_of_work),
    Case("two servers, fitted as one", servers=2, claimed=1),
    Case("one server, fitted as two", claimed=2),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=2000, help="logs for each row")
    runs = parser.parse_args().runs
    for cases in (TRUE, FALSE):
        print(f"\n| Log | Customers | {' | '.join(ASSUMPTIONS.values())} |\n{'|---' * 7}|")
        for case in cases:
            shares = " | ".join(f"{share:.1%}" for share in case.failures(runs).values())
            print(f"| {case.name} | {case.customers:,} | {shares} |", flush=True)


if __name__ == "__main__":
    main()

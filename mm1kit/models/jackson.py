"""Open networks of M/M/c stations."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from mm1kit.models.base import Model, steady
from mm1kit.models.mmc import MMc
from mm1kit.support import checks
from mm1kit.support.checks import Array, store
from mm1kit.support.tables import Table, figures

ROUNDING = 1e-12  # a routing row that sums to within this of 1 lets nobody out


@dataclass(frozen=True)
class Jackson(Model):
    """Stations numbered from 0. Station i gets Poisson arrivals from outside at arrival_rates[i].

    After service at i, a customer goes to j with chance routing[i][j], and otherwise leaves.
    """

    arrival_rates: Sequence[float]
    service_rates: Sequence[float]
    routing: Sequence[Sequence[float]]
    servers: Any = None  # a count for each station; one each by default

    def __post_init__(self) -> None:
        outside = checks.non_negatives("arrival_rates", self.arrival_rates)
        if not outside.any():
            raise ValueError("arrival_rates are all 0, so nobody ever enters the network.")
        size = len(outside)
        rates = _one_each("service_rates", self.service_rates, size)
        servers = _one_each("servers", [1] * size if self.servers is None else self.servers, size)
        store(
            self,
            arrival_rates=tuple(outside.tolist()),
            service_rates=tuple(checks.positive(name, rate) for name, rate in rates),
            servers=tuple(checks.server_count(count, name) for name, count in servers),
            routing=tuple(_row(*named, size) for named in _one_each("routing", self.routing, size)),
        )
        routing = np.array(self.routing)
        can_leave = _reachable(routing.T, routing.sum(axis=1) < 1 - ROUNDING)
        if not can_leave.all():
            raise ValueError(
                f"Nobody can ever leave the network from {_named(np.flatnonzero(~can_leave))}. "
                "Make a routing row there sum to less than 1: the rest is the chance of leaving."
            )

    @cached_property
    def rates(self) -> tuple[float, ...]:
        """Each station's total arrival rate, from the traffic equations λⱼ = γⱼ + Σᵢ λᵢPᵢⱼ."""
        routing, outside = np.array(self.routing), np.array(self.arrival_rates)
        rates = np.linalg.solve(np.eye(len(outside)) - routing.T, outside)
        return tuple(np.where(_reachable(routing, outside > 0), rates, 0).tolist())

    @cached_property
    def stations(self) -> tuple[MMc, ...]:
        """Each station as the M/M/c queue whose means it shares. Its times are per visit."""
        return tuple(map(MMc, self.rates, self.service_rates, self.servers))

    @property
    def visits(self) -> tuple[float, ...]:
        """The mean number of visits that a customer pays to each station."""
        return tuple(rate / sum(self.arrival_rates) for rate in self.rates)

    @property
    def bottleneck(self) -> int:
        """The number of the station with the highest load."""
        return int(np.argmax([station.rho for station in self.stations]))

    @property
    def rho(self) -> float:
        """The load at the bottleneck."""
        return self.stations[self.bottleneck].rho

    def why_unstable(self) -> str:
        return " ".join(
            f"Station {i} (counting from 0) is overloaded. {station.why_unstable()}"
            for i, station in enumerate(self.stations)
            if not station.stable
        )

    @steady
    def pmf(self, n: Sequence[Any]) -> Any:
        """The chance of n[0] at station 0, n[1] at station 1, …: the product form."""
        counts = [count for _, count in _one_each("n", n, len(self.stations))]
        return math.prod(map(MMc.pmf, self.stations, counts))

    @property
    @steady
    def throughput(self) -> float:
        """The rate at which customers enter the network, and leave it."""
        return sum(self.arrival_rates)

    @property
    @steady
    def L(self) -> float:
        """The mean number in the whole network."""
        return sum(station.L for station in self.stations)

    @property
    @steady
    def Lq(self) -> float:
        """The mean number waiting, at all stations together."""
        return sum(station.Lq for station in self.stations)

    @property
    def W(self) -> float:
        """The mean time from entering the network to leaving it."""
        return self.L / self.throughput

    @property
    def Wq(self) -> float:
        """The mean of all a customer's waits, added up."""
        return self.Lq / self.throughput

    def table(self) -> Table:
        """A row for each station, and the totals."""
        rows = [
            (i, one.arrival_rate, visits, one.rho, *((one.L, one.W) if self.stable else "––"))
            for i, (one, visits) in enumerate(zip(self.stations, self.visits, strict=True))
        ]
        note = self.why_unstable() or f"End to end: L = {figures(self.L)}, W = {figures(self.W)}."
        header = ("station", "total rate", "visits", "rho", "L", "W per visit")
        return Table(header, rows, "Jackson network", note)


def _one_each(name: str, values: Any, size: int) -> list[tuple[str, Any]]:
    """Pair each of `values` with its name, such as servers[2]."""
    if isinstance(values, str | dict) or not hasattr(values, "__len__") or len(values) != size:
        raise ValueError(f"{name} must list {size} entries, one per station, but got {values!r}.")
    return [(f"{name}[{i}]", value) for i, value in enumerate(values)]


def _row(name: str, row: Any, size: int) -> tuple[float, ...]:
    chances = tuple(checks.probability(*entry) for entry in _one_each(name, row, size))
    if sum(chances) > 1 + ROUNDING:
        raise ValueError(
            f"The row {name} sums to {sum(chances):.12g}, but its chances can total at most 1."
        )
    return chances


def _reachable(routing: Array, reached: Any) -> Any:
    """Mark every station that can be reached from those already marked."""
    for _ in routing:
        reached = reached | (reached @ routing > 0)
    return reached


def _named(stations: Any) -> str:
    return f"station{'s' * (len(stations) > 1)} {', '.join(map(str, stations))} (counting from 0)"

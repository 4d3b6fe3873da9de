"""The bank's answers, against working done apart from it."""

import math
import random

import pytest
from scipy import stats

from mm1kit import MG1, MM1, BirthDeath, Gamma, Jackson, MMc, lowest_service_rate, replay
from mm1kit.exercises import bank
from mm1kit.exercises.declaration import UnsuitableNumbersError

BY_HAND = {
    "start.barista": 30,
    "arrivals.long_gap": 0.135,
    "arrivals.still_waiting": 6,
    "arrivals.counts": 8.5 * math.exp(-3),
    "arrivals.specialist": 10,
    "arrivals.bunched": 0.2 * 2 + 0.8 * 8,
    "arrivals.race": "λ²/(λ+μ)²",
    "arrivals.tram": "The tram stop",
    "arrivals.kendall": "D/M/2",
    "stability.router": "33/40",
    "stability.backlog": "18/7",
    "stability.clear": "n/(mu*(1-rho))",
    "stability.scanner": "18 seconds a bag on average",
    "balance.idle": 0.4,
    "balance.exactly": 0.0655,
    "balance.stools": 4,
    "balance.breaks": "mu*rho*(1-rho)",
    "metrics.little": 0.5,
    "metrics.wait": 24,
    "metrics.queue": 3.2,
    "metrics.queue_formula": "lambda^2/(mu*(mu-lambda))",
    "metrics.buffer": 0.134,
    "metrics.promise": 89.9,
    "metrics.target": 16,
    "metrics.enzyme": 8,
    "metrics.festival": "no steady state",
    "metrics.crane": "b",  # 100 + 180, 160 + 60, 220 + 30
    "pasta.clockwork": 1,
    "pasta.voucher": 16.4,
    "pasta.departures": 8,
    "networks.both_empty": 0.4 * 0.6,
    "networks.tandem": 15 + 20 / 3,
    "networks.rework": 8,
    "networks.limit": 80,
    "networks.upgrade": "c",  # 33.3, 38.8 and 25 minutes
    "balking.machines": "8/13",
    "balking.idle": "11/31",
    "balking.lost": "17.3%",
    "balking.rent": 3,  # 60.1, 61.3 and 60.9 euros with 2, 3 and 4
    "servers.load": 0.75,
    "servers.second": 1.14,
    "servers.room": "1/3",
    "servers.chargers": "4/19",
    "variability.fixed": "lambda^2/(2*mu*(mu-lambda))",
    "variability.robot": "The robot",  # 20 minutes against 18.5
    "variability.sharing": 200,
    "variability.kingman": 21.6,
    "simulation.by_hand": 4,
    "simulation.interval": 0.639,
    "simulation.longer": 100,
}


@pytest.mark.parametrize("name", BY_HAND)
def test_the_printed_question(name):
    assert bank.find(name).standard().check(BY_HAND[name]).status == "correct"


def erlang_c(offered, servers):
    busy = stats.poisson.pmf(servers, offered) / (1 - offered / servers)
    return busy / (busy + stats.poisson.cdf(servers - 1, offered))


def agents(calls, minutes):
    offered = calls * minutes / 60
    for count in range(int(offered) + 1, 200):
        if erlang_c(offered, count) * math.exp(-(count - offered) * 0.5 / minutes) <= 0.1:
            return count


def stools(lam, target):
    return next(s for s in range(99) if MM1(lam, 20).pmf(range(s + 2)).sum() >= target / 100)


def spaces(lam, profit, rent):
    return max(range(30), key=lambda s: profit * MM1(lam, 10, s + 1).throughput - rent * s)


def pair(lam, one, two):
    return Jackson([lam, 0], [one, two], [[0, 1], [0, 0]])


def van(lam, leave):
    return BirthDeath(lambda n: lam * (1 - leave / 100) if n else lam, lambda n: 10)


ANOTHER_WAY = {
    "arrivals.long_gap": lambda rate, minutes: stats.poisson.pmf(0, rate * minutes / 60),
    "arrivals.counts": lambda rate, minutes, k: stats.poisson.cdf(k, rate * minutes / 60),
    "stability.router": lambda packets, ms: MM1(packets / 60, 1000 / ms).rho,
    "balance.idle": lambda gap, service: MM1(1 / gap, 1 / service).pmf(0),
    "balance.exactly": lambda lam, mu, n: MM1(lam, mu).pmf(n),
    "balance.stools": stools,
    "metrics.wait": lambda lam, mu: MM1(lam / 60, mu / 60).Wq,
    "metrics.queue": lambda lam, mu: MM1(lam, mu).Lq,
    "metrics.buffer": lambda load, n: 1 - MM1(load, 100).pmf(range(n)).sum(),
    "metrics.promise": lambda lam, mu, share: 60 * MM1(lam, mu).sojourn_quantile(share / 100),
    "metrics.target": lambda lam, most: lowest_service_rate(lam, L=most),
    "metrics.enzyme": lambda bound, seconds: MM1(bound / 100 / seconds, 1 / seconds).W,
    "pasta.voucher": lambda lam, n, euros: lam * euros * MM1(lam, 20).pmf(range(n, 999)).sum(),
    "networks.both_empty": lambda **rates: pair(**rates).pmf((0, 0)),
    "networks.tandem": lambda **rates: 60 * pair(**rates).W,
    "networks.rework": lambda orders, back: Jackson([orders], [99], [[back / 100]]).rates[0],
    "balking.machines": lambda fails, mends: BirthDeath([2 * fails, fails], [mends] * 2).pmf(0),
    "balking.idle": lambda lam, leave: van(lam, leave).pmf(0),
    "balking.lost": lambda lam, spaces: MM1(lam, 10, spaces + 1).p_block,
    "balking.stay": lambda lam, room: 60 * MM1(lam, 10, room).W,
    "balking.rent": spaces,
    "servers.second": lambda lam, mu: 60 * erlang_c(lam / mu, 2) / (2 * mu - lam),
    "servers.room": lambda lam, room: MMc(lam, 2, 2, room).Wq,
    "servers.staff": agents,
    "variability.wait": lambda lam, mean, sd: (
        MG1(lam / 60, Gamma(mean=mean, scv=(sd / mean) ** 2)).Wq
    ),
    "simulation.by_hand": lambda a, b, c, s: replay([0, a, a + b, a + b + c], [4, 3, s, 2]).wait[3],
}


@pytest.mark.parametrize("name", ANOTHER_WAY)
def test_drawn_questions(name):
    declared, rng, checked = bank.find(name), random.Random(1), 0
    while checked < 25:
        numbers = {key: rng.choice(pool) for key, pool in declared.choices.items()}
        try:
            problem = declared.build(**numbers)
        except UnsuitableNumbersError:
            continue
        assert problem.answer == pytest.approx(ANOTHER_WAY[name](**numbers), rel=1e-6), numbers
        checked += 1


@pytest.mark.parametrize(
    ("name", "answer", "slip"),
    [
        ("stability.router", 1.21, "ρ upside down"),
        ("stability.router", 4.09, "mean time used as a rate"),
        ("stability.router", 82.5, "per cent for a fraction"),
        ("metrics.wait", 0.4, "hours for minutes"),
        ("metrics.wait", 30, "W for Wq"),
        ("metrics.queue", 4, "L for Lq"),
        ("metrics.queue", 3, "Lq = L − 1"),
        ("metrics.little", 32, "W = λL"),
        ("metrics.buffer", 0.027, "= for ≥"),
        ("metrics.buffer", 0.107, "> for ≥"),
        ("metrics.festival", -2, "formula used at ρ > 1"),
        ("pasta.departures", 10, "departures at rate μ"),
        ("servers.room", "3/11", "offered rate in Little's law"),
        ("balking.lost", "26%", "capacity without the one in service"),
        ("balking.idle", "19/39", "chance to balk for chance to join"),
        ("servers.second", 12, "a second server halves the wait"),
        ("variability.wait", 19.2, "variance for second moment"),
        ("networks.rework", 6, "feedback left out"),
        (
            "arrivals.gaps",
            lambda rate, size: stats.expon(scale=rate).rvs(size, random_state=3),
            "rate passed as NumPy's scale",
        ),
        (
            "arrivals.gaps",
            lambda rate, size: stats.expon(rate).rvs(size, random_state=3),
            "rate passed as SciPy's loc",
        ),
    ],
)
def test_a_classic_slip_is_recognised(name, answer, slip):
    assert bank.find(name).standard().check(answer).slip == slip


@pytest.mark.parametrize(
    ("name", "slip", "claim"),
    [
        ("balking.lost", "the endless room's tail", "for an endless room"),
        ("balking.idle", "balking left out", "the plain M/M/1 queue"),
    ],
)
@pytest.mark.parametrize("lam", [8, 12])
def test_a_message_cites_the_endless_room_only_if_that_is_stable(name, slip, claim, lam):
    (message,) = (it.message for it in bank.find(name).build(lam=lam).slips if it.name == slip)
    assert (claim in message) == (lam < 10)

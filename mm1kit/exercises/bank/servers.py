"""Chapter 08: several servers, Erlang's formulas and pooling."""

from itertools import count
from math import exp, factorial

from mm1kit.exercises import Formula, Function, Number, Prediction, Slip, Written, declare, require
from mm1kit.exercises.bank.working import erlang_c
from mm1kit.exercises.kinds.number import SEVERAL_STEPS

plans_guess = Prediction(
    "servers.plans",
    question="""A post office gets 16 customers an hour. It can have two clerks with separate lines
    that are picked at random, two clerks with a shared line, or one server twice as fast. A clerk
    serves 10 an hour. Rank the plans by a customer's mean time in the post office, shortest
    first.""",
    options=[
        "All three are tied.",
        "The shared line, then the fast server, then separate lines.",
        "The fast server, then the shared line, then separate lines.",
        "The fast server and the shared line are tied, ahead of separate lines.",
    ],
    outcome="""The fast server comes first with 15 minutes, and the shared line is close behind with
    16.7. Separate lines take 30.""",
)

spare_guess = Prediction(
    "servers.spare",
    question="""A call centre with an offered load of 10 erlangs needs 14 agents to answer 80% of
    its 3-minute calls within 20 seconds. That is 4 spare agents. How many spare agents does a
    centre with twenty times the calls need, to keep the same promise?""",
    outcome="""It needs 8 spare agents on top of its 200, which is only twice as many. To keep the
    share who wait at all as low as in the small centre, it needs 17.""",
)

fixed_service_guess = Prediction(
    "servers.fixed_service",
    question="""Four servers get Poisson arrivals, with an offered load of 3 erlangs. Replace their
    exponential services by fixed ones with the same mean. Does that cut the share lost when there
    is no room to wait (Erlang B)? Does it cut the mean wait when there is endless room (Erlang
    C)?""",
    options=[
        "It cuts both.",
        "It cuts the loss, but not the wait.",
        "It cuts the wait, but not the loss.",
        "It cuts neither.",
    ],
    outcome="""The mean wait falls by nearly half, from 0.51 of a service time to 0.27. The share
    lost does not move at all: it is 20.6% either way.""",
)


def _wait(lam: float, mu: float, servers: int) -> float:
    """Wq of a stable M/M/c queue."""
    return erlang_c(lam / mu, servers) / (servers * mu - lam)


@declare("servers.load", "Load per server", lam=range(30, 91, 5), minutes=[3, 4, 5, 6], c=[4, 5, 6])
def load(lam: int = 45, minutes: int = 4, c: int = 4) -> Number:
    offered = lam * minutes / 60
    require(0.5 < offered / c < 0.97)
    return Number(
        question=f"""A bank has {c} tellers and one line. It gets {lam} customers an hour, and a
        service takes {minutes} minutes on average. For what share of the time is a teller busy, on
        average?""",
        answer=offered / c,
        unit="fraction",
        slips=[
            Slip("offered load for ρ", offered, "That is the mean number of tellers who are busy."),
            Slip("ρ upside down", c / offered, "Upside down: a share cannot be above 1."),
        ],
        hints=["How many hours of work come in each hour?", "The tellers share that work."],
        solution=rf"""The offered load is $a = {lam} \times {minutes}/60 = {offered:.4g}$
        erlangs, so $\rho = a/c = {offered / c:.4g}$.""",
    )


@declare("servers.second", "A second pharmacist", lam=range(6, 19), mu=[10, 12, 15, 20])
def second(lam: int = 8, mu: int = 10) -> Number:
    require(0.6 < lam / mu < 0.93)
    a, alone, pair = lam / mu, 60 * _wait(lam, mu, 1), 60 * _wait(lam, mu, 2)
    return Number(
        question=rf"""An M/M/1 counter has $\lambda = {lam}$ and $\mu = {mu}$ an hour, and a mean
        wait of {alone:.4g} minutes. A second server, just as fast, starts to serve the same line.
        What is the mean wait now, before service starts?""",
        answer=pair,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("a second server halves the wait", alone / 2, "Waits do not scale like that."),
            Slip("W for Wq", pair + 60 / mu, "That is $W$, which includes the service."),
            Slip(
                "one fast server",
                60 * _wait(lam, 2 * mu, 1),
                "That is one server who is twice as fast. Two servers make a different chain.",
            ),
            Slip("two lines", 60 * _wait(lam / 2, mu, 1), "That is for two separate lines."),
        ],
        hints=[
            r"Find the chance of waiting, $C$, with $a = \lambda/\mu$ and $c = 2$.",
            r"$W_q = C/(c\mu - \lambda)$.",
        ],
        solution=rf"""With $a = {a:.4g}$, the states with a free server weigh $1 + a$, and the
        rest weigh $a^2/(2(1-a/2)) = {a**2 / (2 - a):.4g}$. So $C = {erlang_c(a, 2):.4g}$, and
        $W_q = C/({2 * mu} - {lam})$ hours, or {pair:.4g} minutes.""",
    )


@declare("servers.chargers", "Charging points", lam=[2, 3, 4, 5], minutes=[30, 40, 45], c=[3, 4])
def chargers(lam: int = 4, minutes: int = 30, c: int = 3) -> Number:
    offered = lam * minutes / 60
    require(offered < c)
    weights = [offered**n / factorial(n) for n in range(c + 1)]
    return Number(
        question=f"""Cars come to {c} charging points in a Poisson process at {lam} an hour. A
        charge takes an exponential time, with a mean of {minutes} minutes. A driver who finds all
        the points taken drives on. What share of drivers do so?""",
        answer=weights[-1] / sum(weights),
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("Erlang C for B", erlang_c(offered, c), "That is Erlang C, where they wait."),
            Slip("independent servers", (offered / c) ** c, "The points are not independent."),
        ],
        hints=[r"The offered load is $a = \lambda/\mu$, and the weights are $a^n/n!$."],
        solution=rf"""$a = {offered:.4g}$. The weights $a^n/n!$ for $n = 0$ to ${c}$ add up to
        {sum(weights):.5g}, and the last is {weights[-1]:.5g}. So $B =
        {weights[-1] / sum(weights):.4g}$.""",
    )


@declare("servers.erlang_b", "Erlang B")
def recursion() -> Function:
    def erlang_b(offered: float, servers: int) -> float:
        lost = 1.0
        for c in range(1, servers + 1):
            lost = offered * lost / (c + offered * lost)
        return lost

    return Function.from_reference(
        erlang_b,
        question=r"""Return the share of arrivals who are lost, when a load `offered` $=
        \lambda/\mu$ meets `servers` servers and no waiting room. It must work for 1000 servers,
        so use a loop: Python will not let a function call itself that deeply.""",
        inputs=[(1.0, 1), (2.0, 3), (10.0, 8), (980.5, 1000)],
        slips=[
            Slip(
                "one server short",
                lambda offered, servers: erlang_b(offered, servers - 1),
                "Your loop stops one server early.",
            ),
            Slip(
                "load per server for offered load",
                lambda offered, servers: erlang_b(offered / servers, servers),
                r"The formula takes the offered load $a$, and not the load $\rho = a/c$.",
            ),
        ],
        hints=[
            "Powers and factorials overflow at this size. Get $B(c)$ from $B(c-1)$.",
            r"Start from $B(0) = 1$, and add one server at a time in a `for` loop.",
        ],
        solution="Every value in the recursion lies between 0 and 1, so nothing can overflow.",
    )


@declare("servers.room", "Two chairs and a bench", lam=[3, 4, 5, 6], room=[4, 5, 6])
def bench(lam: int = 4, room: int = 5) -> Number:
    def solve(places: int) -> tuple[list[float], float, float]:
        """The chance of each state, Lq and the admitted rate."""
        weights = [1.0]
        for n in range(1, places + 1):
            weights.append(weights[-1] * lam / (2 * min(n, 2)))
        pi = [weight / sum(weights) for weight in weights]
        return pi, sum(n * chance for n, chance in enumerate(pi[2:])), lam * (1 - pi[-1])

    pi, waiting, admitted = solve(room)
    _, more_waiting, more_admitted = solve(room + 2)
    wait = waiting / admitted
    chances = ", ".join(f"{chance:.4f}" for chance in pi)
    return Number(
        question=f"""Customers come to two barbers in a Poisson process at {lam} an hour. A haircut
        is exponential, with a mean of half an hour. The shop holds {room} customers in all, and
        turns others away. How long does an admitted customer wait on average, before the
        haircut?""",
        answer=wait,
        unit="hours",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "offered rate in Little's law",
                waiting / lam,
                "That averages in those who were turned away. Use the admitted rate.",
            ),
            Slip("W for Wq", wait + 0.5, "That is $W$, which includes the haircut."),
            Slip(
                "capacity without those in service",
                more_waiting / more_admitted,
                f"The {room} include the two in the chairs.",
            ),
        ],
        hints=[
            r"The death rates are $\mu, 2\mu, 2\mu, \dots$ Find the weights, and normalise.",
            r"$L_q = \sum (n-2)\pi_n$ over $n > 2$. Divide by $\lambda(1-\pi_K)$.",
        ],
        solution=rf"""The chances of 0 to {room} are {chances}. So $L_q = {waiting:.4g}$, the
        admitted rate is {admitted:.4g} an hour, and $W_q = {wait:.4g}$ hours.""",
    )


@declare("servers.pooling", "One line or two?")
def pooling() -> Written:
    return Written(
        question="""A post office has two counters, each with its own line; customers pick a line at
        random and stay in it. The manager says: "One shared line cannot help. The same clerks would
        do the same work for the same customers." Reply.""",
        hints=["What can happen with two lines that cannot happen with one?"],
        solution="""The clerks are indeed busy for the same share of the time. But with two lines,
        one clerk can stand idle while people wait for the other, and that idle time is lost just
        when it is needed. With one line a clerk is idle only when nobody is waiting. The same work
        is done sooner, so the mean wait falls: at high load, to about half.""",
        key_points=[
            "The clerks are busy for the same share of the time either way.",
            "With two lines, one clerk can be idle while people wait for the other.",
            "With one line, a clerk is idle only when nobody is waiting.",
            "The same work is done sooner, so the mean wait falls.",
        ],
    )


@declare("servers.two", "Erlang C for two servers")
def two() -> Formula:
    return Formula(
        question=r"""In an M/M/2 queue with load per server $\rho = \lambda/(2\mu) < 1$, what is the
        chance that an arrival has to wait?""",
        answer="2*rho^2/(1+rho)",
        symbols={"rho": (0.1, 0.9)},
        slips=[
            Slip("independent servers", "rho^2", "The two servers are not busy independently."),
            Slip("one server's answer", "rho", "That is the chance that a given server is busy."),
            Slip("> for ≥", "2*rho^3/(1+rho)", "An arrival who finds exactly two must wait too."),
        ],
        hints=[
            r"The weights of the states 0, 1, 2, 3, … are $1, 2\rho, 2\rho^2, 2\rho^3, \dots$",
            "Divide the weight of the states from 2 up by the total weight.",
        ],
        solution=r"""The states from 2 up weigh $2\rho^2/(1-\rho)$, and all of them weigh
        $1 + 2\rho/(1-\rho) = (1+\rho)/(1-\rho)$. The ratio is $2\rho^2/(1+\rho)$.""",
    )


@declare("servers.staff", "Staff the phones", calls=range(120, 601, 30), minutes=[2, 4, 5, 6])
def staff(calls: int = 300, minutes: int = 4) -> Number:
    mu, seconds = 60 / minutes, 30
    offered = calls * minutes / 60

    def in_time(c: int) -> float:
        return 1 - erlang_c(offered, c) * exp(-(c * mu - calls) * seconds / 3600)

    least = int(offered) + 1
    agents = next(c for c in count(least) if in_time(c) >= 0.9)
    require(least < agents - 1)
    short, enough = in_time(agents - 1), in_time(agents)
    require(min(enough - 0.9, 0.9 - short) > 0.002)
    return Number(
        question=f"""An M/M/c call centre gets {calls} calls an hour, which last {minutes} minutes
        on average and are answered in order. At least 90% must be answered within {seconds}
        seconds. How few agents will do? Use a computer for this one.""",
        answer=agents,
        unit="agents",
        whole=True,
        slips=[
            Slip("merely stable", least, "That many can keep up, but most callers would wait."),
            Slip("one short", agents - 1, "That falls short. Work out its share answered in time."),
            Slip("one too many", agents + 1, "That meets the target, but so would fewer."),
        ],
        hints=[
            r"A share $C\,e^{-(c\mu-\lambda)t}$ wait longer than $t$. Keep to one unit of time.",
            "Try each $c$ in a loop, starting just above the offered load.",
        ],
        solution=rf"""The offered load is {offered:g} erlangs. The share answered in time,
        $1 - C\,e^{{-(c\mu-\lambda)t}}$, is {short:.3f} with {agents - 1} agents and {enough:.3f}
        with {agents}. So {agents} are needed.""",
    )

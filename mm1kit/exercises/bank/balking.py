"""Chapter 07: birth-death chains, balking and finite rooms."""

from mm1kit.exercises import (
    Choice,
    Formula,
    Function,
    Number,
    Option,
    Prediction,
    Slip,
    declare,
    require,
)
from mm1kit.exercises.kinds.number import SEVERAL_STEPS

cold_day_guess = Prediction(
    "balking.cold_day",
    question="""An ice-cream seller can serve one customer a minute, and 0.8 a minute come by. When
    all of them join, a customer spends 5 minutes at the van on average. On a cold day, half of
    those who find him busy walk on. How long does a customer spend there then, and what share of
    his sales does he lose?""",
    outcome="""The mean stay falls from 5 minutes to 1.67, which is a third of what it was. He loses
    only 29% of his sales.""",
)

fewest_lost_guess = Prediction(
    "balking.fewest_lost",
    question="""One server has room for 5, and Poisson arrivals bring a load of 0.9. Its service
    times may be exponential, or fixed, or a mixture of many short and a few very long. The mean is
    the same each time. Which loses the fewest customers?""",
    options=["Exponential times", "Fixed times", "The mixture", "All three lose the same share"],
    outcome="""Fixed times lose the fewest: between 6% and 7%, against 12.6% for exponential times
    and about 18% for the mixture.""",
)


def _full(rho: float, room: int) -> float:
    """The chance that an M/M/1/K room is full."""
    return rho**room / sum(rho**n for n in range(room + 1))


@declare("balking.idle", "Walking on by", lam=range(6, 15), leave=[20, 30, 40, 60, 70])
def idle(lam: int = 8, leave: int = 30) -> Number:
    rho, q = lam / 10, 1 - leave / 100
    require(q * rho < 0.95 and (1 - q) * rho < 0.95)

    def empty(joins: float) -> float:
        return (1 - joins * rho) / (1 - joins * rho + rho)

    if rho < 1:
        all_join = "That is the plain M/M/1 queue, where all join."
    else:
        all_join = r"$1-\rho$ is for a queue that all join, and needs $\rho < 1$. Some walk on."
    return Number(
        question=f"""People come to an ice-cream van in a Poisson process at {lam} an hour. Service
        is exponential, at 10 an hour. All who find the van idle stay, but {leave}% of those who
        find it busy walk on. For what share of the time is it idle?""",
        answer=empty(q),
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "chance to balk for chance to join",
                empty(1 - q),
                f"$q$ is the chance to *join*, and {leave}% is the chance to walk on.",
            ),
            Slip("balking at an idle server", 1 - q * rho, "Nobody walks past an idle van."),
            Slip("balking left out", 1 - rho, all_join),
        ],
        hints=["What is $q$ here?", r"$\pi_0 = (1-q\rho)/(1-q\rho+\rho)$."],
        solution=rf"""$q = {q:g}$ and $\rho = {rho:g}$, so $q\rho = {q * rho:.4g}$ and $\pi_0 =
        {1 - q * rho:.4g}/({1 - q * rho:.4g} + {rho:g}) = {empty(q):.4g}$.""",
    )


@declare("balking.admitted", "How many get in?")
def admitted() -> Formula:
    return Formula(
        question=r"""Customers arrive in a Poisson process at rate $\lambda$. They always join an
        idle server, and join a busy one with chance $q$. The server is idle for a share $\pi_0$ of
        the time. At what rate do customers join?""",
        answer="lambda*(pi_0 + q*(1-pi_0))",
        symbols={"lambda": (0.2, 3.0), "q": (0.1, 0.9), "pi_0": (0.1, 0.9)},
        slips=[
            Slip("balking at an idle server", "lambda*q", "Those who find it idle all join."),
            Slip(
                "chance to balk for chance to join",
                "lambda*(pi_0 + (1-q)*(1-pi_0))",
                "$q$ is the chance to join.",
            ),
            Slip("a share for a rate", "pi_0 + q*(1-pi_0)", "That is the share who join."),
        ],
        hints=[r"By PASTA, a share $\pi_0$ of arrivals find the server idle."],
        solution=r"""A share $\pi_0$ find it idle and join. Of the other $1-\pi_0$, a share $q$
        join. The rate is $\lambda\bigl(\pi_0 + q(1-\pi_0)\bigr)$.""",
    )


@declare("balking.lost", "The car wash", lam=[6, 7, 8, 9, 11, 12, 14], spaces=[1, 2, 3, 4])
def lost(lam: int = 8, spaces: int = 2) -> Number:
    rho, room = lam / 10, spaces + 1
    if rho < 1:
        tail = r"That is $P(N \ge K)$ for an endless room. This room stops at $K$."
    else:
        tail = r"$\rho^K$ is above 1 here, so it is no share. It is a weight: normalise it."
    return Number(
        question=f"""Cars come to a car wash in a Poisson process at {lam} an hour. A wash takes an
        exponential time, with a mean of 6 minutes. There is one bay, with waiting space for
        {spaces} more; a car that finds no space drives off. What share of the cars are lost?""",
        answer=_full(rho, room),
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "capacity without the one in service",
                _full(rho, spaces),
                "$K$ counts the car in the bay as well as those waiting.",
            ),
            Slip("the endless room's tail", rho**room, tail),
            Slip(
                "the endless room's π₀",
                (1 - rho) * rho**room,
                "The states stop at $K$, so they must be normalised afresh.",
            ),
        ],
        hints=[
            "What is $K$, the most cars that can be on the site?",
            r"By PASTA you want $\pi_K$.",
        ],
        solution=rf"""$K = {room}$ and $\rho = {rho:g}$, so $\pi_K = \rho^{room}/(1 + \rho + \dots +
        \rho^{room}) = {_full(rho, room):.4g}$.""",
    )


@declare("balking.stay", "Time on the forecourt", lam=[6, 8, 9, 12, 15], room=[2, 3, 4])
def stay(lam: int = 12, room: int = 3) -> Number:
    rho = lam / 10
    weights = [rho**n for n in range(room + 1)]
    present = sum(n * weight for n, weight in enumerate(weights)) / sum(weights)
    rate = lam * (1 - _full(rho, room))
    return Number(
        question=rf"""An M/M/1 car wash has $\lambda = {lam}$ and $\mu = 10$ an hour, and holds at
        most {room} cars, counting the one in the bay. How long does a car that gets in spend there
        on average, waiting and being washed?""",
        answer=60 * present / rate,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "offered rate in Little's law",
                60 * present / lam,
                "That averages in the cars that drove off. Use the rate of those that get in.",
            ),
            Slip("Wq for W", 60 * present / rate - 6, "Include the wash itself."),
        ],
        hints=[r"Find $\pi_0$ to $\pi_K$, and then $L$.", r"Cars get in at $\lambda(1-\pi_K)$."],
        solution=rf"""The weights $\rho^n$ give $L = {present:.4g}$ and $\pi_K =
        {_full(rho, room):.4g}$. Cars get in at $\lambda(1-\pi_K) = {rate:.4g}$ an hour, so
        $W = {present:.4g}/{rate:.4g}$ hours, or {60 * present / rate:.4g} minutes.""",
    )


@declare("balking.bigger", "A bigger waiting room")
def bigger() -> Choice:
    return Choice(
        question="""An M/M/1/K clinic gets patients twice as fast as it can treat them, and has room
        for $K = 10$. What would raising $K$ to 20 do?""",
        options=[
            Option(
                "It would roughly halve the share turned away, and double the time inside.",
                "Everyone admitted must be treated. How many can the doctor treat in an hour?",
            ),
            Option(
                "It would hardly change the share turned away, and double the time inside.",
                """The doctor is already busy nearly all the time, so no more get treated. The room
                stays nearly full, and each patient has about twice as many ahead.""",
                right=True,
            ),
            Option(
                "It would turn nobody away, and leave the queue with no steady state.",
                "A finite room has a steady state at any load.",
            ),
            Option(
                "It would hardly change the share turned away, or the time inside.",
                "Think of a patient who gets in. How many are ahead of her?",
            ),
        ],
        hints=[r"At $\rho = 2$, which states hold most of the probability?"],
    )


@declare("balking.machines", "Two machines, one mechanic", fails=[1, 2, 3], mends=range(4, 11))
def machines(fails: int = 1, mends: int = 4) -> Number:
    ratio = fails / mends
    total = 1 + 2 * ratio + 2 * ratio**2
    return Number(
        question=f"""A workshop has two machines. Each, while it runs, breaks down at rate {fails} a
        day. One mechanic mends one machine at a time, at rate {mends} a day. All times are
        exponential and independent. For what share of the time are both machines running?""",
        answer=1 / total,
        unit="fraction",
        slips=[
            Slip(
                "one machine's rate in state 0",
                1 / (1 + ratio + ratio**2),
                "While both machines run, either of them can break down.",
            ),
            Slip(
                "a broken machine breaks again",
                1 / (1 + 2 * ratio + 4 * ratio**2),
                "With one machine down, only one is left to break.",
            ),
            Slip("two mechanics", 1 / (1 + ratio) ** 2, "There is only one mechanic."),
        ],
        hints=[
            r"Let $n$ count the broken machines. What are $\lambda_0$ and $\lambda_1$?",
            "Give state 0 the weight 1, cross the two cuts, and normalise.",
        ],
        solution=rf"""With $n$ broken, $\lambda_0 = {2 * fails}$, $\lambda_1 = {fails}$ and
        $\mu_1 = \mu_2 = {mends}$. The weights are 1, {2 * ratio:.4g} and {2 * ratio**2:.4g}, so
        $\pi_0 = 1/{total:.5g} = {1 / total:.4g}$.""",
    )


@declare("balking.chain", "Any chain")
def chain() -> Function:
    def mean_number(births: list[float], deaths: list[float]) -> float:
        weights = [1.0]
        for birth, death in zip(births, deaths, strict=True):
            weights.append(weights[-1] * birth / death)
        return sum(n * weight for n, weight in enumerate(weights)) / sum(weights)

    return Function.from_reference(
        mean_number,
        question=r"""A chain on the states 0 to $K$ has `births` $= [\lambda_0, \dots,
        \lambda_{K-1}]$ and `deaths` $= [\mu_1, \dots, \mu_K]$. Return $L$, the steady-state mean of
        its state.""",
        inputs=[([1], [3]), ([2, 1], [4, 4]), ([5, 4, 3, 1], [2, 4, 6, 6])],
        slips=[
            Slip(
                "ratio upside down",
                lambda births, deaths: mean_number(deaths, births),
                "Each weight is the one before, times a birth rate, over a death rate.",
            ),
            Slip(
                "states counted from 1",
                lambda births, deaths: mean_number(births, deaths) + 1,
                "The first state is 0.",
            ),
        ],
        hints=[r"Build the weights from the cuts. Then $L = \sum n\pi_n$."],
        solution="Cross the cuts one by one, and take the weighted mean of the states.",
    )


@declare("balking.rent", "How much space?", lam=[7, 8, 9], profit=[6, 8, 10, 12], rent=[2, 3, 4, 5])
def rent_space(lam: int = 8, profit: int = 10, rent: int = 3) -> Number:
    def net(spaces: int) -> float:
        return profit * lam * (1 - _full(lam / 10, spaces + 1)) - rent * spaces

    best, second = sorted(range(30), key=net, reverse=True)[:2]
    require(best > 1 and net(best) - net(second) > 0.1)
    listed = ", ".join(f"{net(spaces):.2f} with {spaces}" for spaces in (best - 1, best, best + 1))
    return Number(
        question=rf"""An M/M/1 car wash has $\lambda = {lam}$ and $\mu = 10$ an hour, and earns
        {profit} euros a car. Cars that find no space are lost. The bay is paid for, but each
        *waiting* space costs {rent} euros an hour. How many waiting spaces earn the most?""",
        answer=best,
        unit="spaces",
        whole=True,
        slips=[
            Slip("counted the bay", best + 1, "Is that $K$? The bay is not a waiting space."),
            Slip("stopped too soon", best - 1, "More space would still pay for itself."),
        ],
        hints=[
            "With $s$ waiting spaces, $K = s + 1$.",
            rf"Tabulate ${profit}\lambda(1-\pi_K) - {rent}s$ for $s = 0, 1, 2, \dots$",
        ],
        solution=rf"""The hourly profit with $s$ spaces is ${profit}\lambda(1-\pi_{{s+1}}) -
        {rent}s$ euros: {listed}. Each further space saves fewer cars, so {best} is best.""",
    )

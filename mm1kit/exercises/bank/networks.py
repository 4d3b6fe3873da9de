"""Chapter 06: tandems, traffic equations and Jackson's theorem."""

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
from mm1kit.exercises.declaration import retired
from mm1kit.exercises.kinds.number import SEVERAL_STEPS

RATES = [10, 12, 15, 20]  # per hour

replace_guess = Prediction(
    "networks.replace",
    question="""A workshop takes 6 orders an hour. Its assembler can handle 10 bicycles an hour, its
    tester 12 and its packer 9, and one test in five sends the bicycle back to assembly. One of them
    can be replaced by a worker who does 4 more an hour. To shorten an order the most, who should it
    be?""",
    options=[
        "The assembler, who comes first",
        "The tester, who sends the work back",
        "The packer, who is the slowest",
    ],
    outcome="""Replacing the assembler helps most: an order's mean time falls from 67 minutes to 48,
    against 55 for the packer and 59 for the tester. With the repeats, assembly gets 7.5 bicycles an
    hour and packing only 6.""",
)

lines_guess = Prediction(
    "networks.lines",
    question="""Orders arrive at random, and go through assembly and then testing. Each has one
    exponential server. You look in, and see a long line at assembly. At that moment, what should
    you expect of the line at testing?""",
    options=["It is longer than usual.", "It is shorter than usual.", "It is the same as usual."],
    outcome="""The line at testing is no longer and no shorter than usual. Its distribution is the
    same whether assembly is empty or crowded.""",
)

same_time_guess = Prediction(
    "networks.same_time",
    question="""Two equally fast stations are in tandem, with Poisson arrivals and exponential
    service. Now let each customer need the *same* time at both, in place of a fresh time at each.
    What happens to the mean wait at the second station?""",
    options=[
        "It stays the same at every load.",
        "It rises at every load.",
        "It falls at every load.",
        "It rises at low loads, and falls at high ones.",
        "It falls at low loads, and rises at high ones.",
    ],
    outcome="""It rises in light traffic and falls in heavy traffic. At a load of 0.2 it is about
    one and a half times the M/M/1 wait, and at 0.9 it is less than half of it. The two are about
    equal near 0.6.""",
)


@declare("networks.both_empty", "Nobody at either desk", lam=range(4, 10), one=RATES, two=RATES)
def both_empty(lam: int = 6, one: int = 10, two: int = 15) -> Number:
    first, second = lam / one, lam / two
    require(one < two)
    answer = (1 - first) * (1 - second)
    return Number(
        question=f"""Visitors arrive in a Poisson process at {lam} an hour. Each goes to a ticket
        desk that serves {one} an hour, and then to a cloakroom that serves {two} an hour. Each has
        one exponential server. In steady state, what is the chance that both are empty?""",
        answer=answer,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "departures at rate μ",
                (1 - first) * (1 - one / two),
                "At what rate do visitors reach the cloakroom? The desk is sometimes idle.",
            ),
            Slip("one less both busy", 1 - first * second, "That is: *at least one* is empty."),
        ],
        hints=["Each is an M/M/1 queue. Find each load.", "Their states are independent."],
        solution=rf"""Both get {lam} an hour, so $\rho_1 = {first:.4g}$ and $\rho_2 = {second:.4g}$.
        By the product form, $(1-\rho_1)(1-\rho_2) = {answer:.4g}$.""",
    )


@declare("networks.tandem", "Door to door", lam=range(4, 10), one=RATES, two=RATES)
def tandem(lam: int = 6, one: int = 10, two: int = 15) -> Number:
    require(one < two)
    first, second = 60 / (one - lam), 60 / (two - lam)
    return Number(
        question=f"""Visitors arrive in a Poisson process at {lam} an hour, and pass through two
        single exponential servers in turn, with rates {one} and {two} an hour. What is the mean
        time from arriving at the first to leaving the second?""",
        answer=first + second,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "departures at rate μ",
                first + 60 / (two - one),
                "At what rate do visitors reach the second server? The first is sometimes idle.",
            ),
            Slip("Wq for W", first * lam / one + second * lam / two, "Include the two services."),
            Slip("the bottleneck alone", first, "The faster server takes time as well."),
        ],
        hints=[r"Each station is M/M/1 with the same $\lambda$. Means add."],
        solution=rf"""$W = 1/({one} - {lam}) + 1/({two} - {lam})$ hours, which is
        ${first:.4g} + {second:.4g} = {first + second:.4g}$ minutes.""",
    )


@declare("networks.rework", "Do it again", orders=range(4, 21), back=[15, 20, 25, 30, 40])
def rework(orders: int = 6, back: int = 25) -> Number:
    p = back / 100
    return Number(
        question=f"""New doors reach a paint booth at {orders} an hour. After every coat, whether
        its first or a later one, a door has a {back}% chance of rejoining the queue for another.
        The booth keeps up. How many coats does it apply in an hour?""",
        answer=orders / (1 - p),
        unit="coats per hour",
        slips=[
            Slip("feedback left out", orders, "That counts new doors only. Some come round again."),
            Slip("one repeat only", orders * (1 + p), "A second coat can be sent back too."),
            Slip("chance to leave for chance to return", orders / p, f"{back}% return, not leave."),
        ],
        hints=[rf"The booth's rate is new doors plus returns: $\lambda = {orders} + {p}\lambda$."],
        solution=rf"""$\lambda = {orders} + {p}\lambda$ gives $\lambda = {orders}/{1 - p:g} =
        {orders / (1 - p):.4g}$ coats an hour.""",
    )


@declare(
    "networks.limit",
    "Where will it break?",
    web=[80, 100, 120, 150],
    database=range(160, 321, 20),
    queries=[2, 3, 4],
)
def limit(web: int = 100, database: int = 240, queries: int = 3) -> Number:
    most = database / queries
    require(most < web)
    return Number(
        question=f"""On average a request visits a web server once and a database {queries} times.
        The web server can handle {web} visits a second, and the database {database}. At what rate
        of requests does the system stop being stable?""",
        answer=most,
        unit="requests per second",
        slips=[
            Slip("visits left out", web, "The slower station need not be the bottleneck."),
            Slip("visits for requests", database, "That counts visits. A request makes several."),
        ],
        hints=[r"With $\gamma$ requests a second, what is the load on each station?"],
        solution=rf"""The loads are $\gamma/{web}$ and ${queries}\gamma/{database}$. The database's
        reaches 1 first, at $\gamma = {database}/{queries} = {most:.4g}$.""",
    )


@retired
@declare("networks.poisson", "What survives feedback?")
def poisson() -> Choice:
    return Choice(
        question="""A Jackson network with feedback is in steady state. Which of these is always
        true?""",
        options=[
            Option(
                "The arrivals at every station form a Poisson process.",
                "On a loop, one arrival makes another more likely soon after.",
            ),
            Option(
                "The numbers at different stations at the same moment are independent.",
                "That is the steady state's product form. It holds even if flows are not Poisson.",
                right=True,
            ),
            Option(
                "The number at one station now is independent of that at another a minute later.",
                "A crowd here now may be there soon. The theorem is about a single moment.",
            ),
            Option(
                "The station with the lowest service rate has the longest mean queue.",
                "The queue depends on the load, and a fast station may be visited very often.",
            ),
        ],
        hints=["Jackson's theorem gives the distribution of a snapshot, and nothing more."],
    )


@declare(
    "networks.glance",
    "A glance at one desk",
    letters=[3, 4, 5, 6],
    back=[20, 25, 40, 50],
    reads=[10, 12, 15],
    seen=[3, 4, 5, 6],
)
def glance(letters: int = 4, back: int = 50, reads: int = 12, seen: int = 5) -> Number:
    rate = letters / (1 - back / 100)
    rho, typing = rate / reads, rate / 14
    require(0.4 < rho < 0.85 and typing < 0.9)
    return Number(
        question=f"""Letters reach an office in a Poisson process at {letters} an hour. Each goes to
        a typist, who can handle 14 an hour, and then to a proofreader, who can handle {reads}. Each
        reading sends the letter back to the typist with chance {back}%; otherwise it is posted. All
        times are exponential and independent. At a random moment in steady state, you see that the
        typist has {seen} letters. What is the chance that the proofreader then has two or more,
        counting any that she is reading?""",
        answer=rho**2,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("feedback left out", (letters / reads) ** 2, "She reads the repeats too."),
            Slip("= for ≥", (1 - rho) * rho**2, "That is the chance of exactly two."),
            Slip(
                "both for one given the other",
                (1 - typing) * typing**seen * rho**2,
                "That is the chance of both things together. You have already seen the first.",
            ),
        ],
        hints=[
            "The flows are not Poisson. What does Jackson's theorem still say of a single moment?",
            "Find the proofreader's load, repeats included.",
        ],
        solution=rf"""At one moment the two numbers are independent, even on a loop, so the typist's
        pile tells you nothing. The proofreader gets ${letters}/{1 - back / 100:g} = {rate:.4g}$ an
        hour, so $\rho = {rho:.4g}$. Her number is geometric, although her arrivals are not Poisson,
        and $P(N \ge 2) = \rho^2 = {rho**2:.4g}$.""",
    )


@declare("networks.traffic", "Solve the traffic equations")
def traffic() -> Function:
    import numpy as np

    def station_rates(outside: list[float], routing: list[list[float]]) -> np.ndarray:
        return np.linalg.solve(np.eye(len(outside)) - np.transpose(routing), outside)

    return Function.from_reference(
        station_rates,
        question="""`outside[i]` is the rate of arrivals from outside to station `i`, and
        `routing[i][j]` is the chance of going from `i` to `j`. Return the total arrival rate at
        each station, as a list or an array, good to five figures.""",
        inputs=[
            ([3, 0], [[0, 1], [0, 0]]),
            ([6], [[0.25]]),
            ([2, 1, 0], [[0, 0.5, 0.5], [0.2, 0, 0.6], [0.1, 0, 0]]),
        ],
        slips=[
            Slip(
                "routing transposed",
                lambda outside, routing: station_rates(outside, np.transpose(routing).tolist()),
                "Your customers travel backwards. The flow into `j` uses *column* `j`.",
            ),
            Slip(
                "one step only",
                lambda outside, routing: outside + np.dot(outside, routing),
                "You follow each customer for one move. They may make many.",
            ),
        ],
        hints=[
            r"$\lambda_j = \gamma_j + \sum_i \lambda_i P_{ij}$ is a set of linear equations.",
            "Repeat the substitution a few hundred times, or call `np.linalg.solve`.",
        ],
        solution=r"In matrix form the equations are $(I - P^\top)\lambda = \gamma$.",
    )


@declare("networks.loop", "Time in a loop")
def loop() -> Formula:
    return Formula(
        question=r"""Jobs come from outside in a Poisson process at rate $\gamma$, to one
        exponential server with rate $\mu$. After each service a job rejoins the queue with chance
        $p$. The system is stable. What is a job's mean time inside, over all its visits?""",
        answer="1/(mu*(1-p) - gamma)",
        symbols={"gamma": (0.1, 0.4), "mu": (1.0, 2.0), "p": (0.1, 0.5)},
        slips=[
            Slip("one visit", "1/(mu - gamma/(1-p))", "That is the time for one visit."),
            Slip("no feedback", "1/(mu-gamma)", "That is the answer for $p = 0$."),
            Slip(
                "feedback left out of the rate",
                "1/((1-p)*(mu-gamma))",
                "You counted the extra visits, but they also lengthen the queue.",
            ),
        ],
        hints=[
            r"Find the station's total rate $\lambda$, and from it $L$.",
            r"Apply Little's law to the whole system, which jobs enter at rate $\gamma$.",
        ],
        solution=r"""$\lambda = \gamma/(1-p)$ and $L = \lambda/(\mu-\lambda)$, so
        $W = L/\gamma = \dfrac{1}{\mu(1-p) - \gamma}$.""",
    )


@declare(
    "networks.upgrade", "Spend the budget", orders=[5, 6, 7], back=[10, 20], boost=[1, 2, 3, 4]
)
def upgrade(orders: int = 6, back: int = 20, boost: int = 2) -> Choice:
    def minutes(assemble: int = 10, test: int = 12, p: float = back / 100) -> float:
        rate = orders / (1 - p)
        return 60 * (rate / (assemble - rate) + rate / (test - rate)) / orders

    times = {
        f"Raise assembly to {10 + boost} an hour": minutes(assemble=10 + boost),
        f"Raise testing to {12 + 2 * boost} an hour": minutes(test=12 + 2 * boost),
        "Stop all the faults, so that nothing is sent back": minutes(p=0),
    }
    best, second = sorted(times, key=lambda change: times[change])[:2]
    require(times[second] > 1.03 * times[best])
    listed = "; ".join(f"{change.lower()}: {time:.1f}" for change, time in times.items())
    right = f"The mean time falls from {minutes():.1f} minutes to these ({listed})."
    wrong = "It helps, but another helps more. Work out the total $L$ after each change."
    return Choice(
        question=f"""In a Jackson network, {orders} orders an hour are assembled by one server (rate
        10 an hour) and then tested by another (rate 12). Each test sends the order back to
        assembly with chance {back}%; otherwise it leaves. You can afford one change. Which cuts
        the mean time inside the most?""",
        options=[
            Option(change, right if change == best else wrong, right=change == best)
            for change in times
        ],
        hints=[r"For each change: the traffic equations, each station's $L$, then Little's law."],
    )

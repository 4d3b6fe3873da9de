"""Chapter 10: building a simulation, and knowing how far to trust it."""

from math import exp, sqrt

from mm1kit.exercises import Choice, Function, Number, Option, Prediction, Slip, declare, require
from mm1kit.exercises.declaration import retired
from mm1kit.exercises.kinds.number import SEVERAL_STEPS

coverage_guess = Prediction(
    "simulation.coverage",
    question="""Your colleague simulates 20,000 customers of an M/M/1 queue at 90% load. From their
    waits she works out the textbook 95% confidence interval for a mean. What is the chance that it
    contains the true mean wait?""",
    outcome="""A little under 10%. Her interval is impressively narrow, and it misses more than nine
    times in ten, because it takes the waits to be independent.""",
)


@declare("simulation.by_hand", "Lindley by hand", a=[2, 3], b=[8, 9, 10], c=[1, 2, 3], s=[5, 6, 7])
def by_hand(a: int = 2, b: int = 9, c: int = 1, s: int = 5) -> Number:
    second = max(4 - a, 0)
    third = max(second + 3 - b, 0)
    fourth = max(third + s - c, 0)
    return Number(
        question=f"""Four customers reach one idle server at minutes 0, {a}, {a + b} and
        {a + b + c}. Their services take 4, 3, {s} and 2 minutes, and they are served in order. How
        long does the fourth wait before her service starts?""",
        answer=fourth,
        unit="minutes",
        whole=True,
        slips=[
            Slip("sojourn for wait", fourth + 2, "That includes her own service."),
            Slip(
                "no floor at zero",
                4 + 3 + s - (a + b + c),
                "The server was idle for a while, and cannot save that time up.",
            ),
        ],
        hints=["The first waits 0. Each next wait is: last wait + last service − gap, or else 0."],
        solution=rf"""$D_2 = \max(0 + 4 - {a}, 0) = {second}$, $D_3 = \max({second} + 3 - {b}, 0) =
        {third}$ and $D_4 = \max({third} + {s} - {c}, 0) = {fourth}$ minutes.""",
    )


@retired
@declare("simulation.ticks", "Ticks of the clock")
def ticks() -> Choice:
    return Choice(
        question=r"""A program imitates M/M/1 in ticks of length $\Delta t$. In each tick it tosses
        one coin for an arrival and another for a departure. Its mean queue is well below the exact
        value, however many ticks it runs. What is the cure?""",
        options=[
            Option(
                "Run it for longer still.",
                "That shrinks the noise and the effect of the start. This bias is in the model.",
            ),
            Option(
                "Average over many seeds.",
                "Every seed simulates the same wrong model.",
            ),
            Option(
                "Jump from event to event, with exponential times.",
                """Ticks make both the arrivals and the services less variable than they should be.
                Shorter ticks reduce that bias; events remove it.""",
                right=True,
            ),
            Option(
                "Leave out the first part of the run.",
                "The effect of the start fades in a long run, and this error does not.",
            ),
        ],
        hints=["Can two customers arrive in one tick?"],
    )


@declare(
    "simulation.long_service",
    "A long service, in ticks",
    mean=[40, 50, 60, 80, 100],
    tick=[10, 15, 20, 25, 30],
    long=[80, 100, 120, 150, 180, 200, 240],
)
def long_service(mean: int = 60, tick: int = 20, long: int = 180) -> Number:
    require(long % tick == 0 and 2 <= long / mean <= 3 and 0.2 <= tick / mean < 0.5)
    ends, count = tick / mean, long // tick
    chance, true = (1 - ends) ** count, exp(-long / mean)
    return Number(
        question=f"""Services should be exponential, with a mean of {mean} seconds. A program
        imitates them in ticks of {tick} seconds: at the end of each tick of a service, it tosses a
        coin to see whether the service is over. The coin is weighted to get the mean right. What
        share of the program's services last for *more than* {long} seconds?""",
        answer=chance,
        unit="fraction",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("the true share", true, "That is for exponential services. Follow the coins."),
            Slip("≥ for >", chance / (1 - ends), f"That includes those of exactly {long} seconds."),
            Slip("ends at the next toss", chance * ends, "That is for one length alone."),
        ],
        hints=[
            r"Each toss ends the service with chance $\mu\,\Delta t$.",
            "How many tosses in a row must the service survive?",
        ],
        solution=rf"""Each toss ends it with chance ${tick}/{mean} = {ends:.4g}$, and it must
        survive {count} tosses: $(1 - {ends:.4g})^{{{count}}} = {chance:.4g}$. The true share is
        $e^{{-{long}/{mean}}} = {true:.4g}$. The program has too few of the long services that build
        a queue, and running it for longer will not supply them.""",
    )


@declare("simulation.warmup", "Many short runs")
def warmup() -> Choice:
    return Choice(
        question=r"""To estimate the steady-state $W_q$ at $\rho = 0.9$, you make 10,000 independent
        runs of 100 customers, each from empty, and form a 95% interval from the 10,000 means. What
        do you get?""",
        options=[
            Option(
                "A narrow interval that almost surely misses, on the low side.",
                """Every run is biased low by its empty start. More runs remove the noise and
                keep the bias; longer runs would shrink it.""",
                right=True,
            ),
            Option(
                "A narrow interval that covers the truth 95% of the time.",
                "It aims at the mean wait *of the first 100 customers*. Is that $W_q$?",
            ),
            Option(
                "A narrow interval that almost surely misses, on the high side.",
                "Do the first customers of the day wait more than usual, or less?",
            ),
            Option(
                "A very wide interval, because waits are correlated.",
                "Waits within a run are, but the 10,000 means are independent.",
            ),
        ],
        hints=["What is the expected value of one run's mean?"],
    )


@declare(
    "simulation.interval", "An interval from batches", size=[500, 2000], sd=[0.6, 0.8, 1.2, 1.8]
)
def interval(size: int = 2000, sd: float = 1.2) -> Number:
    margin = 2.131 * sd / 4
    return Number(
        question=f"""You cut a run into 16 batches of {size} customers. The 16 batch means have a
        sample standard deviation of {sd} minutes. How far does the 95% interval reach on each side
        of the overall mean? Student's $t$ for 15 degrees of freedom is 2.131.""",
        answer=margin,
        unit="minutes",
        slips=[
            Slip(
                "customers for batches",
                2.131 * sd / sqrt(16 * size),
                "Your independent observations are the batches, and not the customers.",
            ),
            Slip("no square root", margin / 4, "Divide by the *root* of the number of batches."),
            Slip(
                "spread of one batch", 4 * margin, "The overall mean varies less than one batch's."
            ),
            Slip("normal for t", 1.96 * sd / 4, "With so few batches, use $t$ in place of 1.96."),
        ],
        hints=[r"The standard error of a mean of $n$ independent values is $s/\sqrt n$."],
        solution=rf"$2.131 \times {sd}/\sqrt{{16}} = {margin:.4g}$ minutes.",
    )


@declare(
    "simulation.longer", "How much longer?", old=[80, 85, 90], new=[95, 96, 98], finer=[2, 3, 5]
)
def longer(old: int = 90, new: int = 98, finer: int = 2) -> Number:
    ratio = (100 - old) / (100 - new)
    return Number(
        question=rf"""A run estimates $W_q$ at $\rho = {old / 100}$ to within {2 * finer}%. You now
        want it at $\rho = {new / 100}$ to within 2%. Take the number of customers needed to be
        proportional to $1/(\varepsilon^2(1-\rho)^2)$, for a relative error $\varepsilon$. How many
        times as long must the new run be?""",
        answer=(ratio * finer) ** 2,
        unit="",
        slips=[
            Slip("did not square", ratio * finer, "Both factors are squared."),
            Slip("the load alone", ratio**2, "You also want a smaller error."),
            Slip("error not squared", ratio**2 * finer, "Half the error takes four times the run."),
        ],
        hints=[r"By what factor does $1-\rho$ shrink? And $\varepsilon$?"],
        solution=rf"""$1-\rho$ shrinks by a factor {ratio:.4g} and $\varepsilon$ by {finer}, so the
        run grows by $({ratio:.4g} \times {finer})^2 = {(ratio * finer) ** 2:.4g}$.""",
    )


@declare("simulation.departures", "Your own simulator")
def simulator() -> Function:
    def departures(arrival: list[float], service: list[float], servers: int) -> list[float]:
        free, times = [0.0] * servers, []
        for came, needs in zip(arrival, service, strict=True):
            free.sort()
            free[0] = max(came, free[0]) + needs
            times.append(free[0])
        return times

    return Function.from_reference(
        departures,
        question="""Customers join one line at the increasing times in `arrival`, and need the times
        in `service`. There are `servers` servers, all idle at time 0, who take them in order.
        Return the time at which each customer leaves, listed in order of *arrival*.""",
        inputs=[
            ([0, 1], [3, 2], 1),
            ([0, 1, 2, 3], [9, 2, 2, 1], 2),
            ([0.5, 1, 1.5, 2, 2.5, 12], [6, 4, 1, 3, 1, 2], 3),
        ],
        slips=[
            Slip(
                "nobody waits",
                lambda came, needs, _: departures(came, needs, len(came)),
                "A customer cannot start until a server is free.",
            ),
            Slip(
                "one server",
                lambda came, needs, _: departures(came, needs, 1),
                "You are using only one of the servers.",
            ),
            Slip(
                "in order of departure",
                lambda came, needs, servers: sorted(departures(came, needs, servers)),
                "The times are right, but list them in the order in which the customers came.",
            ),
        ],
        hints=[
            "Keep a list of the times at which each server next comes free.",
            "Each customer takes the earliest of those, but cannot start before arriving.",
        ],
        solution="Give each customer in turn to the server who comes free first.",
    )


@declare("simulation.verdict", "Sign it off?", mean=[9.2, 9.4, 9.6], margin=[1.1, 1.3, 1.6])
def verdict(mean: float = 9.4, margin: float = 1.3) -> Choice:
    require(mean + margin > 10.2)
    return Choice(
        question=f"""A design must keep the mean wait below 10 minutes. One run, with its warm-up
        dropped, gives {mean} minutes. Taking the waits as independent, the 95% interval is ±0.1; by
        batch means it is ±{margin}. What should you do?""",
        options=[
            Option(
                "Accept the design: the narrow interval lies below 10.",
                "That interval assumes that each wait is independent of the last. Is it?",
            ),
            Option(
                "Reject the design: the wide interval reaches above 10.",
                "It reaches below 10 too. The run has not shown that the design fails.",
            ),
            Option(
                "Make a much longer run, and decide by its batch-means interval.",
                "The honest interval has 10 inside it, so this run cannot decide the matter.",
                right=True,
            ),
            Option(
                "Try other seeds until the wide interval lies below 10.",
                "Picking the luckiest run makes its interval meaningless.",
            ),
        ],
        hints=["Which interval do you believe, and which values does it leave open?"],
    )

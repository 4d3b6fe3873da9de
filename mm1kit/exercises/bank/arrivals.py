"""Chapter 01: exponential gaps and Poisson counts."""

from math import exp, factorial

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

bus_guess = Prediction(
    "arrivals.bus",
    question="""Buses come at random, one every 10 minutes on average. You reach the stop without
    looking at a clock. How many minutes will you wait, on average?""",
    outcome="""The mean wait is 10 minutes: a whole average gap, although you arrive part of the way
    through one.""",
)

rows_guess = Prediction(
    "arrivals.rows",
    question="""Rows A, B and C each show an hour at a shop door, with 30 arrivals. In just one, the
    customers chose their moments independently and entirely at random. Which?""",
    options=[
        "Row A, with its slightly uneven gaps",
        "Row B, with its clumps and holes",
        "Row C, with its equal gaps",
    ],
    outcome="""The random one is B, whose clumps are those very short gaps. Row C is a timetable,
    and row A is the same timetable with a little jitter.""",
)

due_guess = Prediction(
    "arrivals.due",
    question="""The gaps between arrivals are exponential, and last 10 minutes on average. This one
    has lasted 8 already. Is an arrival now due?""",
    options=[
        "Yes: on average there are 2 minutes to go.",
        "Nearly: there are more than 2 minutes to go, but fewer than 10.",
        "No: on average there are still 10 minutes to go.",
        "Far from it: there are now more than 10 minutes to go.",
    ],
    outcome="""On average there are still 10 minutes to go. However long an exponential gap has
    lasted, what is left of it is as good as new.""",
)


@declare("arrivals.kendall", "Name that queue", doctors=[2, 3, 4, 5])
def kendall(doctors: int = 2) -> Choice:
    return Choice(
        question=f"""Patients reach a surgery by appointment, exactly ten minutes apart, and wait in
        one line for any of {doctors} doctors. Consultations last an exponential time. Which queue
        is this?""",
        options=[
            Option(f"M/M/{doctors}", "The first M would mean that patients arrive at random."),
            Option(f"M/D/{doctors}", "The arrivals come first in the name, and then the service."),
            Option(
                f"D/M/{doctors}",
                f"Fixed gaps, exponential service, and {doctors} servers, in that order.",
                right=True,
            ),
            Option("D/M/1", "The last place counts the servers, and not the lines."),
        ],
        hints=["The order is arrivals, then service, then the number of servers."],
    )


@declare("arrivals.long_gap", "Time for a coffee", rate=range(4, 21), minutes=[4, 5, 8, 10, 12, 15])
def long_gap(rate: int = 12, minutes: int = 10) -> Number:
    expected = rate * minutes / 60
    require(expected < 3.5)
    return Number(
        question=f"""The gaps between calls to a help desk are exponential, with {rate} calls an
        hour. A call has just come in. What is the chance that the next one is more than {minutes}
        minutes away?""",
        answer=exp(-expected),
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "shorter for longer",
                1 - exp(-expected),
                "That is the chance that the next call comes *within* that time.",
            ),
            Slip(
                "exponent upside down",
                exp(-1 / expected),
                "The exponent is the rate times the time. Yours is upside down.",
            ),
            Slip(
                "mean time used as a rate",
                exp(-60 / rate * minutes),
                "You used the mean gap as the rate. The rate is one over the mean gap.",
            ),
        ],
        hints=[
            r"$P(T > t) = e^{-\lambda t}$, with $\lambda$ and $t$ in the same unit.",
            f"{minutes} minutes are {minutes}/60 of an hour.",
        ],
        solution=rf"""$\lambda t = {rate} \times {minutes}/60 = {expected:.4g}$, so
        $P(T > t) = e^{{-{expected:.4g}}} = {exp(-expected):.4g}$.""",
    )


@declare("arrivals.gaps", "Draw the gaps")
def draw_gaps() -> Function:
    import numpy as np

    def gaps(rate: float, size: int) -> np.ndarray:
        rng = np.random.default_rng(1)
        return rng.exponential(scale=1 / rate, size=size)

    return Function.from_reference(
        gaps,
        question="""Return `size` random gaps between arrivals that come at the given `rate`: a list
        or array of independent exponential times. Any seed will do.""",
        inputs=[(10, 50_000), (0.25, 60_000)],
        sample=True,
        slips=[
            Slip(
                "rate passed as NumPy's scale",
                lambda rate, size: gaps(1 / rate, size),
                "The mean of your gaps equals the rate. NumPy's `scale` is the *mean*.",
            ),
            Slip(
                "rate passed as SciPy's loc",
                lambda rate, size: rate + gaps(1, size),
                "The first argument of SciPy's `expon` is `loc`, a shift. Name `scale=` instead.",
            ),
        ],
        hints=[
            "`np.random.default_rng().exponential(scale, size)` draws exponential times.",
            "At 10 arrivals an hour, how long should a gap be on average?",
        ],
        solution=r"NumPy asks for the mean, which it calls `scale`. That is $1/\lambda$.",
    )


@retired
@declare("arrivals.still_waiting", "Nearly done?", mean=range(5, 13), so_far=range(2, 9))
def still_waiting(mean: int = 6, so_far: int = 4) -> Number:
    require(so_far < mean)
    return Number(
        question=f"""Calls last an exponential time, with a mean of {mean} minutes. This call has
        lasted {so_far} minutes so far. How much *longer* do you expect it to last?""",
        answer=mean,
        unit="minutes",
        slips=[
            Slip(
                "subtracted the time so far",
                mean - so_far,
                "That would be right if every call took exactly the mean. Does this one age?",
            ),
            Slip(
                "whole length for what is left",
                mean + so_far,
                "That is the expected length of the whole call. The question asks for the rest.",
            ),
        ],
        hints=["What is the distribution of the time that is left?"],
        solution=f"""An exponential time has no memory. What is left is distributed like a fresh
        call, so its mean is {mean} minutes.""",
    )


@declare(
    "arrivals.fox", "Still there", mean=[8, 12, 15, 20], so_far=[6, 9, 10, 14], limit=[15, 18, 25]
)
def fox(mean: int = 12, so_far: int = 10, limit: int = 15) -> Number:
    left = limit - so_far
    require(0.25 < left / mean < 1.5)
    chance = 1 - exp(-left / mean)
    return Number(
        question=f"""A fox's visit to a wildlife camera lasts an exponential time, with a mean of
        {mean} minutes. This fox came {so_far} minutes ago, and is still there. What is the chance
        that its *whole* visit lasts less than {limit} minutes?""",
        answer=chance,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "ignored the time so far",
                1 - exp(-limit / mean),
                "That is for a fox that has just come. How much longer may this one stay?",
            ),
            Slip("longer for shorter", 1 - chance, "That is the chance that it stays longer."),
            Slip(
                "not conditional",
                exp(-so_far / mean) * chance,
                f"You already know that this visit has lasted {so_far} minutes.",
            ),
        ],
        hints=[
            "Within how many minutes from now must it leave?",
            "What is the distribution of the time that is left?",
        ],
        solution=rf"""It must leave within ${limit} - {so_far} = {left}$ minutes. With no memory,
        the time left is exponential with a mean of {mean}, so the chance is
        $1 - e^{{-{left}/{mean}}} = {chance:.4g}$.""",
    )


@declare("arrivals.counts", "Counting", rate=range(6, 25, 2), minutes=[10, 15, 20], k=[2, 3, 4])
def counts(rate: int = 18, minutes: int = 10, k: int = 2) -> Number:
    mean = rate * minutes / 60
    require(mean <= 5)
    terms = [exp(-mean) * mean**n / factorial(n) for n in range(k + 1)]
    return Number(
        question=f"""Emails arrive in a Poisson process, at {rate} an hour. What is the chance that
        *at most* {k} arrive in the next {minutes} minutes?""",
        answer=sum(terms),
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("exactly for at most", terms[-1], f"That is the chance of exactly {k}."),
            Slip("left out zero", sum(terms[1:]), "No email at all also counts as at most."),
            Slip("fewer for at most", sum(terms[:-1]), f"At most {k} includes {k} itself."),
        ],
        hints=[
            r"The count is Poisson with mean $\lambda t$. Find that mean first.",
            rf"Add $e^{{-\lambda t}}(\lambda t)^k/k!$ for $k = 0$ to ${k}$.",
        ],
        solution=rf"""The mean count is $\lambda t = {rate} \times {minutes}/60 = {mean:.4g}$. The
        chances of 0 to {k} emails add up to
        ${" + ".join(f"{term:.4f}" for term in terms)} = {sum(terms):.4g}$.""",
    )


@declare(
    "arrivals.specialist",
    "Merge, then split",
    phone=range(6, 13),
    chat=range(13, 25),
    share=[10, 15, 20, 25, 30],
)
def specialist(phone: int = 9, chat: int = 15, share: int = 25) -> Number:
    rate = (phone + chat) * share / 100
    return Number(
        question=f"""Queries come by phone at {phone} an hour and by chat at {chat} an hour, in
        independent Poisson processes. Each query, independently, has a {share}% chance of needing
        the specialist. What is the mean time between queries for the specialist?""",
        answer=60 / rate,
        unit="minutes",
        slips=[
            Slip("rate for mean time", rate, "That is the specialist's rate per hour, not a time."),
            Slip("did not split", 60 / (phone + chat), "That is the gap between all queries."),
            Slip(
                "added the mean gaps",
                (60 / phone + 60 / chat) * 100 / share,
                "When streams merge, their rates add. Their mean gaps do not.",
            ),
        ],
        hints=["Merging adds the rates; splitting multiplies by the chance.", "Then invert."],
        solution=rf"""The specialist's stream is Poisson, at $({phone} + {chat}) \times
        {share / 100} = {rate:.4g}$ an hour. Its mean gap is $60/{rate:.4g} = {60 / rate:.4g}$
        minutes.""",
    )


@declare("arrivals.bunched", "Buses in pairs", short=range(1, 7), long=range(12, 25))
def bunched(short: int = 4, long: int = 16) -> Number:
    cycle = short + long
    wait = (short**2 + long**2) / (2 * cycle)
    return Number(
        question=f"""The gaps between buses alternate: {short} minutes, then {long}, then {short},
        and so on. You reach the stop at a random moment. What is your mean wait?""",
        answer=wait,
        unit="minutes",
        slips=[
            Slip(
                "half the mean gap",
                cycle / 4,
                "You took the two gaps to be equally likely. Which are you likelier to land in?",
            ),
            Slip(
                "the mean gap",
                cycle / 2,
                "The mean wait equals the mean gap when the SCV of the gaps is 1. Is it 1 here?",
            ),
            Slip("the whole gap", 2 * wait, "That is the length of the gap that you land in."),
        ],
        hints=[
            f"Of every {cycle} minutes, how many lie in the long gap?",
            "Once you are in a gap, you wait half of it on average.",
        ],
        solution=rf"""You land in each gap in proportion to its length, and wait half of it:
        $\frac{{{short}}}{{{cycle}}} \cdot \frac{{{short}}}{{2}} + \frac{{{long}}}{{{cycle}}} \cdot
        \frac{{{long}}}{{2}} = {wait:.4g}$ minutes.""",
    )


@declare("arrivals.tram", "Bus or tram?", bus=range(6, 13), tram=range(10, 31, 2))
def bus_or_tram(bus: int = 10, tram: int = 16) -> Choice:
    require(tram > bus and tram != 2 * bus)
    waits = f"The tram's mean wait is {tram}/2 = {tram / 2:g} minutes, and the bus's is {bus}."
    again = "Work out each mean wait. Half the gap is right for only one of the two."
    tram_wins = tram / 2 < bus
    return Choice(
        question=f"""Buses come in a Poisson process, every {bus} minutes on average. Trams leave
        from another stop exactly every {tram} minutes, but you do not know when. The walks and the
        rides take equally long. Which stop gets you home sooner, on average?""",
        options=[
            Option("The bus stop", again if tram_wins else waits, right=not tram_wins),
            Option("The tram stop", waits if tram_wins else again, right=tram_wins),
            Option("It makes no difference", "The two mean waits differ. Work out each."),
        ],
        hints=[r"The mean wait is $E[T^2]/(2E[T])$. What is that for a fixed gap?"],
    )


@declare("arrivals.race", "Which comes first?")
def race() -> Formula:
    return Formula(
        question=r"""Customers arrive in a Poisson process at rate $\lambda$, and a service lasts an
        exponential time with rate $\mu$. A service has just begun. What is the chance that *at
        least two* customers arrive before it ends?""",
        answer="(lambda/(lambda+mu))^2",
        symbols={"lambda": (0.2, 3.0), "mu": (0.2, 3.0)},
        defined={"rho": "lambda/mu"},
        slips=[
            Slip("one race", "lambda/(lambda+mu)", "That is the chance of at least one."),
            Slip("the wrong winner", "(mu/(lambda+mu))^2", "It is the arrival that must win."),
            Slip(
                "exactly two",
                "(lambda/(lambda+mu))^2*mu/(lambda+mu)",
                "That is the chance of exactly two. A third may come as well.",
            ),
        ],
        hints=[
            "The first arrival races against the end of the service. How likely is it to win?",
            "If it wins, what is left of the service is as good as new. The race starts again.",
        ],
        solution=r"""An arrival beats the end of the service with chance $\lambda/(\lambda+\mu)$.
        Then, with no memory, a fresh race begins. Two wins in a row have chance
        $\bigl(\lambda/(\lambda+\mu)\bigr)^2$.""",
    )

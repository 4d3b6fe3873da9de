"""Chapter 05: what arrivals see, and what leaves."""

from math import exp

from mm1kit.exercises import (
    Choice,
    Function,
    Number,
    Option,
    Prediction,
    Slip,
    Written,
    declare,
    require,
)
from mm1kit.exercises.declaration import retired
from mm1kit.exercises.kinds.number import SEVERAL_STEPS

survey_guess = Prediction(
    "pasta.survey",
    question="""Visitors reach a desk every five minutes on the dot. Their services are exponential,
    with a mean of four minutes, so the desk is idle 20% of the time. What percentage of the
    visitors find it idle?""",
    outcome="""About 37% of the visitors find the desk idle, although it is idle only 20% of the
    time. Each comes just when the desk has had longest to clear.""",
)

exit_guess = Prediction(
    "pasta.exit",
    question="""You stand outside a stable M/M/1 post office, long after it has opened, and note
    when people come out. From these times alone, could you work out how fast the clerk is?""",
    options=[
        "Yes, from the mean gap between departures.",
        "Yes, from the short gaps that come in busy spells.",
        "Only if the clerk is busy for most of the time.",
        "No, however long you watch.",
    ],
    outcome=r"""The times tell you nothing of the clerk's speed, except that it is enough to keep
    up. With a slow clerk or a fast one, the departures are a Poisson process with rate
    $\lambda$.""",
)


@declare("pasta.clockwork", "Clockwork", gap=range(5, 13), service=range(2, 11))
def clockwork(gap: int = 5, service: int = 4) -> Number:
    require(service < gap)
    return Number(
        question=f"""A part reaches a machine exactly every {gap} minutes, and takes exactly
        {service}. The machine starts idle. What share of the parts find it idle?""",
        answer=1,
        unit="fraction",
        slips=[
            Slip(
                "time average for arrival average",
                1 - service / gap,
                "That is the share of *time* for which it is idle. When do the parts look?",
            ),
            Slip("the load", service / gap, "That is the share of time for which it is busy."),
        ],
        hints=["Sketch the first three parts on a time line."],
        solution=f"""Each part is finished before the next one comes, so all of them find the
        machine idle. Yet it is idle for only {gap - service} minutes in every {gap}.""",
    )


@declare("pasta.voucher", "An apology", lam=range(12, 19), n=[2, 3, 4, 5], euros=[2, 3, 5])
def voucher(lam: int = 16, n: int = 3, euros: int = 2) -> Number:
    rho = lam / 20
    cost = lam * euros * rho**n
    return Number(
        question=rf"""An M/M/1 café has $\lambda = {lam}$ and $\mu = 20$ an hour. Every customer who
        finds {n} or more others already inside gets a voucher worth {euros} euros. What do the
        vouchers cost, in the long run?""",
        answer=cost,
        unit="euros per hour",
        slips=[
            Slip("per customer", cost / lam, "That is the cost per customer. Make it per hour."),
            Slip("> for ≥", cost * rho, f"Those who find exactly {n} get a voucher too."),
            Slip("= for ≥", cost * (1 - rho), f"Those who find more than {n} get a voucher too."),
            Slip(
                "counted the arrival too",
                cost / rho,
                r"""Either you counted the arrival among those that she finds, or you multiplied by
                $\mu$ in place of $\lambda$.""",
            ),
        ],
        hints=[
            rf"By PASTA, the share of customers who find {n} or more is $P(N \ge {n})$.",
            "Multiply by the customers per hour, and by the price of a voucher.",
        ],
        solution=rf"""By PASTA a share $\rho^{n} = {rho:g}^{n} = {rho**n:.4g}$ get a voucher. That
        costs ${lam} \times {rho**n:.4g} \times {euros} = {cost:.4g}$ euros an hour.""",
    )


@retired
@declare("pasta.departures", "What comes out", lam=range(4, 19), mu=[10, 12, 15, 20])
def departures(lam: int = 8, mu: int = 10) -> Number:
    require(0.55 < lam / mu < 0.93)
    return Number(
        question=f"""An M/M/1 passport desk gets {lam} travellers an hour, and a check takes
        {60 / mu:g} minutes on average. In steady state, at what rate do travellers leave it?""",
        answer=lam,
        unit="travellers per hour",
        slips=[
            Slip(
                "departures at rate μ", mu, "That is the rate while the desk is busy. Is it always?"
            ),
            Slip("μ − λ", mu - lam, "That is the spare capacity."),
        ],
        hints=["Can more travellers come out, in the long run, than go in?"],
        solution=rf"""The desk works at $\mu = {mu}$ for a share $\rho = {lam / mu:.3g}$ of the
        time, so travellers leave at $\mu\rho = \lambda = {lam}$ an hour.""",
    )


@declare(
    "pasta.two_out", "Two at the exit", lam=range(6, 19), mu=[10, 12, 15, 20], minutes=[5, 6, 10]
)
def two_out(lam: int = 8, mu: int = 10, minutes: int = 10) -> Number:
    require(0.55 < lam / mu < 0.85)
    mean, flat_out = lam * minutes / 60, mu * minutes / 60
    chance = 1 - exp(-mean) * (1 + mean)
    return Number(
        question=f"""An M/M/1 passport desk gets {lam} travellers an hour, and a check takes
        {60 / mu:g} minutes on average. It is in steady state. What is the chance that two or more
        travellers leave it in the {minutes} minutes after noon?""",
        answer=chance,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "departures at rate μ",
                1 - exp(-flat_out) * (1 + flat_out),
                "That is for a desk that is busy all the time. Is this one?",
            ),
            Slip("= for ≥", exp(-mean) * mean**2 / 2, "That is the chance of exactly two."),
            Slip("one or more", 1 - exp(-mean), "That includes the chance of exactly one."),
        ],
        hints=[
            "What kind of stream are the departures, and how many do you expect in that time?",
            "Take the chances of none and of one away from 1.",
        ],
        solution=rf"""By Burke's theorem the count is Poisson, with mean ${lam} \times {minutes}/60
        = {mean:.4g}$, however quick the checks are. The chance of two or more is
        $1 - e^{{-{mean:.4g}}}(1 + {mean:.4g}) = {chance:.4g}$.""",
    )


@retired
@declare("pasta.doorway", "Watching the door")
def doorway() -> Choice:
    return Choice(
        question="""From across the street you can see the exit of an M/M/1 post office in steady
        state, but neither its entrance nor its inside. An unusually large number of people have
        just come out. What does that tell you about how many are inside now?""",
        options=[
            Option(
                "Probably more than usual, since the clerk has been busy.",
                "The clerk *was* busy, but those people have now gone. What does Burke say?",
            ),
            Option(
                "Probably fewer than usual, since so many have left.",
                "They have left, but a busy clerk often has more to serve. What does Burke say?",
            ),
            Option(
                "Nothing, since the two effects cancel exactly.",
                """Past departures are the future arrivals of the reversed film, and future Poisson
                arrivals are independent of the present state.""",
                right=True,
            ),
        ],
        hints=["Run the film backwards. What do past departures turn into?"],
    )


@declare(
    "pasta.rush", "A rush at the exit", lam=range(8, 21), mu=[15, 20, 24, 30], seen=range(6, 15)
)
def rush(lam: int = 12, mu: int = 20, seen: int = 9) -> Number:
    require(0.5 < lam / mu and 1.3 * lam < 2 * seen < mu)
    rho, present = lam / mu, lam / (mu - lam)
    return Number(
        question=f"""An M/M/1 post office in steady state gets {lam} customers an hour, and a
        service takes {60 / mu:g} minutes on average. From across the street you can see only its
        exit. In the last half hour, {seen} people have come out. Given that, what is the expected
        number inside now, waiting or being served?""",
        answer=present,
        unit="customers",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "the rush for the rate",
                2 * seen / (mu - 2 * seen),
                "A busy half hour does not change the arrival rate, which you know.",
            ),
            Slip("Lq for L", present - rho, "That leaves out anyone who is being served."),
            Slip(
                "the clerk must be busy",
                present + 1,
                "That is the mean while the clerk is busy. Does the rush show that she still is?",
            ),
        ],
        hints=["Run the film backwards. What do past departures turn into?"],
        solution=rf"""By Burke's theorem, past departures are independent of the number inside now,
        so the count of {seen} changes nothing. With $\mu = {mu}$ an hour, the expected number is
        $L = {lam}/({mu} - {lam}) = {present:.4g}$, as at any other time.""",
    )


@declare("pasta.found", "What did each arrival find?")
def what_was_found() -> Function:
    def found(arrival: list[float], departure: list[float]) -> list[int]:
        return [sum(left > now for left in departure[:k]) for k, now in enumerate(arrival)]

    return Function.from_reference(
        found,
        question="""Customer `k` arrives at `arrival[k]` and leaves at `departure[k]`. Arrivals are
        in order, but customers may leave in any order. No two times are equal. Return a list of
        how many *others* each customer finds in the system.""",
        inputs=[
            ([0, 1], [2, 3]),
            ([0, 1, 2, 6], [3, 4, 5, 7]),
            ([1, 2, 4, 5, 9], [8, 3, 7, 6, 10]),
        ],
        slips=[
            Slip(
                "counted the arrival too",
                lambda came, left: [number + 1 for number in found(came, left)],
                "A customer does not find herself. Count just *before* she joins.",
            ),
            Slip(
                "counted those yet to come",
                lambda came, left: [sum(end > now for end in left) - 1 for now in came],
                "You are counting customers who have not arrived yet.",
            ),
        ],
        hints=["Customer `k` finds those who came earlier and leave after `arrival[k]`."],
        solution="Among the earlier customers, count those who have not yet left.",
    )


@declare("pasta.monitor", "When to look")
def monitor() -> Choice:
    return Choice(
        question="""You want the time-average length of a server's queue, but can afford only about
        one reading a minute. Jobs come in bursts, and some are started by timers that you know
        nothing about. When should you take the readings?""",
        options=[
            Option(
                "At the start of every minute",
                "A timer that also fires on the minute would be in every reading, or in none.",
            ),
            Option(
                "Just before every hundredth job arrives",
                "That gives what arrivals find. They are not Poisson, so PASTA does not apply.",
            ),
            Option(
                "After independent exponential gaps, with a mean of one minute",
                """The readings are then a Poisson process, and see time averages whatever the jobs
                do.""",
                right=True,
            ),
            Option(
                "Just after every hundredth job finishes",
                """Counted one at a time, departures leave behind what arrivals find. These arrivals
                are not Poisson, so that need not be the time average.""",
            ),
        ],
        hints=["The proof of PASTA never used the fact that the arrivals join the queue."],
    )


@declare("pasta.explain", "Faster server, same stream")
def explain() -> Written:
    return Written(
        question="""The clerk of a stable M/M/1 queue is replaced by one who is twice as fast. Once
        the queue has settled, what has changed for the customers, and what has changed for someone
        who sees only the times at which they leave? Why?""",
        hints=[r"Where does $\mu$ appear in $W$? Where does it appear in Burke's theorem?"],
        solution=r"""The customers gain a lot: $W = 1/(\mu-\lambda)$ falls by more than half. The
        observer sees no change at all, since by Burke's theorem the departures are Poisson at rate
        $\lambda$ for any $\mu > \lambda$. The faster clerk sends people out more quickly while
        busy, but is idle for more of the time, and the two effects cancel exactly.""",
        key_points=[
            "The customers spend much less time in the system.",
            "Someone who sees only the departures notices no change.",
            r"By Burke's theorem, the departures are Poisson at rate $\lambda$ with either clerk.",
            "The faster clerk sends people out more quickly while busy, but is more often idle.",
        ],
    )


@declare("pasta.flaw", "Spot the flaw")
def flaw() -> Choice:
    return Choice(
        question="""Here is a popular "proof" of PASTA for M/M/1.

        1. The queue is reversible.
        2. So the arrivals of the reversed queue form a Poisson process.
        3. Being Poisson, they see time averages.
        4. The reversed queue has the same law as the real one, so real arrivals do too.

        What is wrong with it?""",
        options=[
            Option(
                "Step 1 is false: the M/M/1 queue is not reversible.",
                "In steady state it is, by detailed balance.",
            ),
            Option(
                "Step 2 is false: the reversed arrivals are departures, which are not Poisson.",
                "They are the departures, and by Burke's theorem those are Poisson.",
            ),
            Option(
                "Step 3 assumes the very thing that is to be proved.",
                """"Poisson, so they see time averages" *is* PASTA. The real reason is that the next
                arrival is independent of the past, which needs no reversibility.""",
                right=True,
            ),
            Option(
                "Nothing: it is a sound proof.",
                "Every line is true. But what is the reason given for each?",
            ),
        ],
        hints=["Ask of each line whether it is true, and then what justifies it."],
    )

"""Chapter 02: the load, and what happens below, at and above 1."""

from itertools import accumulate
from math import pi, sqrt

from mm1kit.exercises import (
    Choice,
    Formula,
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

kitchen_guess = Prediction(
    "stability.kitchen",
    question="""A kitchen never closes. Orders come at random, at 50 an hour, and the cook can
    finish 50 an hour on average. As the days go by, what does the mean backlog do?""",
    options=[
        "It stays near zero.",
        "It rises at first, and then settles at a steady level.",
        "It grows for ever, but more and more slowly.",
        "It grows for ever, by the same amount each day.",
    ],
    outcome="""It grows for ever, but more and more slowly, like the square root of the time. From
    an empty start, the mean backlog is 35 orders after 20 hours, and 112 after 200.""",
)


@declare("stability.router", "A router's load", packets=range(200, 901, 25), ms=range(40, 151, 5))
def router(packets: int = 450, ms: int = 110) -> Number:
    mu = 60_000 / ms
    rho = packets / mu
    require(0.4 < rho < 0.97)
    return Number(
        question=rf"""Packets reach a router at {packets} a minute. It takes {ms} milliseconds on
        average to send one. What is the load $\rho$?""",
        answer=rho,
        unit="",
        slips=[
            Slip("ρ upside down", 1 / rho, r"That is $\mu/\lambda$. More packets mean more load."),
            Slip(
                "mean time used as a rate",
                packets / ms,
                rf"{ms} milliseconds is a time, and $\mu$ is a rate: one over that time.",
            ),
            Slip(
                "minutes and seconds mixed",
                packets * ms / 1000,
                "Your arrival rate is per minute, but your service time is in seconds.",
            ),
            Slip(
                "minutes and milliseconds mixed",
                packets * ms,
                "Your arrival rate is per minute, but your service time is in milliseconds.",
            ),
        ],
        hints=[
            "Choose one unit of time, and put both numbers into it.",
            "A minute has 60,000 milliseconds. How many packets could be sent in one?",
        ],
        solution=rf"""Work in minutes. The router can send $\mu = 60000/{ms} = {mu:.5g}$ packets a
        minute, so $\rho = \lambda/\mu = {packets}/{mu:.5g} = {rho:.4g}$.""",
    )


@declare("stability.walk", "From events to a path")
def path() -> Function:
    def walk(steps: list[int]) -> list[int]:
        number, numbers = 0, []
        for step in steps:
            number = max(number + step, 0)
            numbers.append(number)
        return numbers

    return Function.from_reference(
        walk,
        question="""A system starts empty. `steps` lists what happens: `1` is an arrival, and `-1`
        is a ring of the service clock, which does nothing if nobody is there. Return the number in
        the system after each step. For `[1, 1, -1]` that is `[1, 2, 1]`.""",
        inputs=[([1, 1, -1],), ([1, -1, -1, 1],), ([-1, -1, 1, 1, 1, -1, -1, -1, -1, 1],)],
        slips=[
            Slip(
                "no floor at zero",
                lambda steps: list(accumulate(steps)),
                "A system cannot hold fewer than no customers.",
            ),
            Slip(
                "floor applied afterwards",
                lambda steps: [max(total, 0) for total in accumulate(steps)],
                "Your server saves up its idle time for later. Apply the floor at every step.",
            ),
            Slip(
                "included the start",
                lambda steps: [0, *walk(steps)],
                "Leave out the starting 0: give one number for each step.",
            ),
        ],
        hints=["Keep a running number, and append it to a list after each step."],
        solution="Add each step, and stop at zero. That floor is all that makes a walk a queue.",
    )


@declare("stability.backlog", "Falling behind", orders=range(42, 73, 2), seconds=range(60, 101, 5))
def backlog(orders: int = 54, seconds: int = 70) -> Number:
    mu = 3600 / seconds
    require(1.04 < orders / mu < 1.4)
    return Number(
        question=f"""A kitchen gets {orders} orders an hour, and each takes {seconds} seconds on
        average. In the long run, how fast does its backlog grow?""",
        answer=orders - mu,
        unit="orders per hour",
        tolerance=max(0.06 / (orders - mu), 0.005),  # μ may be rounded before it is subtracted
        slips=[
            Slip("the load for the drift", orders / mu, r"That is $\rho$. Subtract the rates."),
            Slip(
                "work for orders",
                orders / mu - 1,
                "That is the growth in *hours of work* per hour. The question counts orders.",
            ),
            Slip("drift reversed", mu - orders, "The backlog grows: in, less out."),
        ],
        hints=[r"Find $\mu$ per hour.", r"Orders come in at $\lambda$ and go out at $\mu$."],
        solution=rf"""$\mu = 3600/{seconds} = {mu:.5g}$ an hour. In the long run the cook is always
        busy, so the backlog grows at $\lambda - \mu = {orders} - {mu:.5g} = {orders - mu:.4g}$
        orders an hour.""",
    )


@retired
@declare("stability.critical", "Exactly full")
def critical() -> Choice:
    return Choice(
        question=r"Which is true of an M/M/1 queue with $\lambda = \mu$?",
        options=[
            Option(
                "It is stable: what comes in can go out, so the mean length settles down.",
                r"""Stability needs $\rho < 1$, strictly. Look again at the means for $t$ = 10, 100
                and 1000.""",
            ),
            Option(
                "Its mean length grows in proportion to the time.",
                r"That happens for $\lambda > \mu$. Here the drift is zero.",
            ),
            Option(
                "After some time it never empties again.",
                r"That happens for $\lambda > \mu$. Here, what is the chance of emptying again?",
            ),
            Option(
                "It keeps returning to empty, and yet its mean length grows without limit.",
                r"""A return is certain but takes an infinite mean time, and the mean length grows
                like $\sqrt t$. There is no steady state.""",
                right=True,
            ),
        ],
        hints=["Two separate questions: does it come back, and how long does that take?"],
    )


@declare(
    "stability.later", "And later?", minutes=[20, 30, 40, 60], days=[2, 3, 4, 5], times=[4, 9, 16]
)
def later(minutes: int = 30, days: int = 4, times: int = 9) -> Choice:
    daily, root = 1440 // minutes, round(sqrt(times))
    now = round(2 * sqrt(daily * days / pi) - 0.5)  # the mean at full load, for large times
    return Choice(
        question=f"""A sorting line works day and night as an M/M/1 queue. It gets {daily} bales a
        day, and each takes {minutes} minutes on average. It starts empty, and after {days} days its
        mean backlog is about {now} bales. What is the mean after {days * times} days?""",
        options=[
            Option("About 0", "It does keep emptying, but the spells in between can be very long."),
            Option(f"About {now}", "That would need a steady state. Work out the load."),
            Option(
                f"About {root * now}",
                rf"""The load is exactly 1, so the mean grows like $\sqrt t$. After {times} times as
                long it is about {root} times as large.""",
                right=True,
            ),
            Option(
                f"About {times * now}", "Growth in a straight line needs a drift. Is there one?"
            ),
        ],
        hints=["Work out the load. At that load, how does the mean grow with time?"],
    )


@retired
@declare("stability.negative", "A negative queue", orders=range(52, 65), seconds=[70, 72, 75, 80])
def negative(orders: int = 54, seconds: int = 70) -> Choice:
    rho = orders * seconds / 3600
    value = rho**2 / (1 - rho)
    return Choice(
        question=rf"""For a kitchen with {orders} orders an hour at {seconds} seconds each, a
        colleague looks up the mean queue length, $L_q = \rho^2/(1-\rho)$, and gets ${value:.2f}$.
        What should the report say?""",
        options=[
            Option(
                f"On average {-value:.2f} orders wait; the sign can be dropped.",
                "By that reading, still more orders would make the queue *shorter*. Try it.",
            ),
            Option(
                f"The kitchen has room to spare for {-value:.2f} more orders.",
                r"Work out $\rho$. Has this kitchen anything to spare?",
            ),
            Option(
                "The formula does not apply, because the queue grows without limit.",
                rf"""$\rho = {rho:.3g}$. The formula describes a steady state, and this kitchen has
                none.""",
                right=True,
            ),
            Option(
                "No orders wait, since a queue cannot be shorter than zero.",
                r"Work out $\rho$. Can this kitchen keep up?",
            ),
        ],
        hints=[r"Before using any formula for a queue, work out $\rho$."],
    )


@declare("stability.trust", "Two plausible figures", seconds=[72, 80, 100, 108], gap=[3, 3.5, 5, 6])
def trust(seconds: int = 100, gap: float = 5) -> Choice:
    loads = [40 * seconds / 3600, 4 / gap]
    glass, cans = (rho / (1 - rho) ** 2 for rho in loads)
    which = {
        (True, True): "For both",
        (True, False): "Only for the glass crusher",
        (False, True): "Only for the can press",
        (False, False): "For neither",
    }
    right = which[loads[0] < 1, loads[1] < 1]
    working = f"""The crusher's load is {loads[0]:.3g}, and the press's is {loads[1]:.3g}. The
    formula describes a steady state, which needs a load below 1."""
    again = "A figure can look sensible and mean nothing. Work out each load."
    return Choice(
        question=rf"""A glass crusher gets 40 crates an hour, and takes {seconds} seconds over each.
        A can press gets a crate every {gap:g} minutes, and can do 15 an hour. All these are means,
        and both queues are M/M/1. A handbook gives the long-run variance of the number in the
        system as $\rho/(1-\rho)^2$, which comes to {glass:.3g} for the crusher and {cans:.3g} for
        the press. For which machine is the figure right?""",
        options=[
            Option(text, working if text == right else again, right=text == right)
            for text in which.values()
        ],
        hints=["What must be true of a queue before any formula for the long run applies?"],
    )


@declare("stability.scanner", "Which scanner?", bags=[120, 150, 180, 200, 240, 300], spare=[1, 2])
def scanner(bags: int = 180, spare: int = 2) -> Choice:
    limit = 3600 // bags
    enough = limit - spare
    return Choice(
        question=f"""Bags will reach an airport scanner at random, {bags} an hour, round the clock.
        Scanning times vary from bag to bag. Faster scanners cost more. Which is the cheapest that
        gives the queue a steady state?""",
        options=[
            Option(
                f"{limit + 2} seconds a bag on average", "It cannot keep up. Work out its load."
            ),
            Option(
                f"{limit} seconds a bag on average",
                r"That makes $\rho = 1$ exactly. Is that enough when bags come at random?",
            ),
            Option(
                f"{enough} seconds a bag on average",
                rf"$\rho = {enough / limit:.3g}$, and it is the slowest with $\rho < 1$.",
                right=True,
            ),
            Option(
                f"{limit - 5} seconds a bag on average", "It would do, but so would a cheaper one."
            ),
        ],
        hints=[r"Work out $\rho$ for each. Stability needs $\rho < 1$."],
    )


@declare("stability.clockwork", "The factory manager's objection")
def clockwork() -> Written:
    return Written(
        question="""A factory manager says: "Our bottling line runs at 100% load with no queue at
        all. So our help desk can be staffed for 100% load too." Explain what is different about
        the help desk, and what would happen there.""",
        hints=["Does the bottling machine ever stand idle? Does the help desk?"],
        solution=r"""Bottles come at fixed intervals and take a fixed time, so the machine is never
        idle and never behind. Calls come at random and vary in length. After a lull the desk stands
        idle, and that time is lost for good; after a burst it needs spare capacity to catch up, and
        at $\rho = 1$ it has none. The queue has no steady state: its mean keeps growing, like
        $\sqrt t$. The more a system varies, the more spare capacity it needs.""",
        key_points=[
            "Bottles come at fixed intervals and take a fixed time, while calls vary.",
            "Time for which the desk stands idle in a lull is lost for good.",
            "At 100% load the desk has no spare capacity to catch up after a burst.",
            "The desk's queue has no steady state: its mean keeps growing.",
        ],
    )


@declare("stability.clear", "Clearing a backlog")
def clear() -> Formula:
    return Formula(
        question=r"""An M/M/1 queue with $\lambda < \mu$ holds $n$ customers now. What is the mean
        time until it is first empty? New customers keep arriving meanwhile.""",
        answer="n/(mu-lambda)",
        symbols={"n": (1, 9), "lambda": (0.1, 0.9), "mu": (1.0, 2.0)},
        defined={"rho": "lambda/mu"},
        slips=[
            Slip("ignored new arrivals", "n/mu", "That serves only those who are here already."),
            Slip(
                "drift reversed", "n/(lambda-mu)", r"With $\lambda < \mu$, that time is negative."
            ),
            Slip("one customer only", "1/(mu-lambda)", "That is the time to come down by one."),
        ],
        hints=[
            "To reach 0 from $n$, the queue must come down by one, $n$ times.",
            "Coming down from 5 to 4 is the same task as coming down from 1 to 0.",
        ],
        solution=r"""Each step down takes a busy period, of mean $b = 1/(\mu-\lambda)$, so $n$ steps
        take $n/(\mu-\lambda)$: the backlog divided by the rate at which it shrinks.""",
    )

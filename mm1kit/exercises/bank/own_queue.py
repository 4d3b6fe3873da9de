"""Chapter 11: rates from a log, tests of its assumptions, and what to do about the result."""

import math
from typing import Any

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

real_wait_guess = Prediction(
    "own_queue.real_wait",
    question="""A real server was sent 2,000 requests at random moments. It was busy for three
    quarters of the time, and a request took 9.5 milliseconds on average, so M/M/1 predicts a mean
    wait of 29 milliseconds. What was the real mean wait?""",
    options=["About 29 milliseconds", "Clearly longer", "Clearly shorter"],
    outcome="""In this recording it was shorter: 21 milliseconds. The thing to ask for was the
    variability of the service times, whose SCV is 0.35 where M/M/1 assumes 1.""",
)

coal_guess = Prediction(
    "own_queue.coal",
    question="""From 1851 to 1962, there were 191 explosions in British coal mines that each killed
    ten or more people. If they were not a Poisson process, which of its three claims is most likely
    to be at fault?""",
    options=["The rate is steady.", "The gaps are exponential.", "The gaps are independent."],
    outcome="""The rate changed, from about 3.2 disasters a year before 1890 to 0.9 afterwards. Over
    all 112 years every check fails, but within each of the two periods all three claims are
    plausible.""",
)


@declare(
    "own_queue.load",
    "The load from a log",
    served=range(60, 151, 6),
    minutes=range(90, 181, 10),
    serving=range(50, 151, 5),
    waiting=range(160, 401, 20),
)
def load(served: int = 96, minutes: int = 120, serving: int = 90, waiting: int = 200) -> Number:
    rho = serving / minutes
    require(0.5 < rho < 0.92)
    return Number(
        question=rf"""You watch one post-office counter for {minutes} minutes, and {served}
        customers come and go. Their services add up to {serving} minutes, and their waits to
        {waiting}. Estimate the load $\rho$.""",
        answer=rho,
        unit="",
        slips=[
            Slip(
                "departure rate for service rate",
                1,
                r"""Customers leave as fast as they come, but that is not $\mu$. Divide by the time
                spent *serving*, and not by the time spent watching.""",
            ),
            Slip("ρ upside down", 1 / rho, r"That is $\mu/\lambda$."),
            Slip(
                "wait counted as service",
                (serving + waiting) / minutes,
                "Waiting costs the server nothing. Only the services are work.",
            ),
        ],
        hints=[r"$\lambda$ is customers per minute watched; $\mu$ is per minute of service."],
        solution=rf"""$\lambda = {served}/{minutes}$ and $\mu = {served}/{serving}$ a minute, so
        $\rho = {serving}/{minutes} = {rho:.4g}$: the share of the time that the clerk was busy.""",
    )


@declare("own_queue.how_many", "How long to watch", percent=[2, 4, 5, 8, 10, 20])
def how_many(percent: int = 5) -> Number:
    n = (200 / percent) ** 2
    return Number(
        question=rf"""Arrivals are Poisson. About how many gaps must you time for the 95% interval
        of $\lambda$ to be $\pm{percent}\%$? Use two standard errors for the interval.""",
        answer=n,
        unit="gaps",
        slips=[
            Slip(
                "forgot to square", math.sqrt(n), r"The error shrinks like $1/\sqrt n$, not $1/n$."
            ),
            Slip("one standard error", n / 4, "A 95% interval reaches *two* standard errors."),
        ],
        tolerance=0.045,  # 1.96 standard errors is as good as 2
        hints=[r"With SCV 1, the relative standard error of the mean gap is $1/\sqrt n$."],
        solution=rf"""Solve $2/\sqrt n = {percent / 100}$, to get $n = {n:.0f}$. Halving the error
        takes four times as long.""",
    )


@retired
@declare("own_queue.plausible", "What a pass means", customers=[35, 40, 45, 50])
def plausible(customers: int = 40) -> Choice:
    return Choice(
        question=f"""You time {customers} services. The test for an exponential gives $p = 0.4$.
        What may you conclude?""",
        options=[
            Option(
                "The service times are exponential.",
                "Other shapes could have passed too. A test can only ever find fault.",
            ),
            Option(
                "There is a 40% chance that the service times are exponential.",
                "The p-value *assumes* an exponential, and asks how often it would look this bad.",
            ),
            Option(
                "The service times are not exponential, since $p$ is far below 0.95.",
                "It is a *small* p-value that counts against the exponential.",
            ),
            Option(
                "These times show no sign of another shape, though more of them might.",
                f"""True exponentials fit at least this badly 4 times in 10. But {customers} times
                are likely to reveal only a gross difference.""",
                right=True,
            ),
        ],
        hints=["How did we compute the p-value? What did we assume in order to do it?"],
    )


@declare(
    "own_queue.two_shapes",
    "Two shapes, one log",
    first=[420, 610, 780, 975, 990],
    second=[350, 540, 850, 970, 985],
)
def two_shapes(first: int = 610, second: int = 850) -> Choice:
    one, two = 1 - first / 1000, 1 - second / 1000
    verdicts = {
        (True, True): "Both shapes are plausible.",
        (True, False): "The exponential is plausible, and the other shape fails.",
        (False, True): "The exponential fails, and the other shape is plausible.",
        (False, False): "Both shapes fail.",
    }
    found = (one >= 0.05, two >= 0.05)
    right = f"""The p-values are the shares that miss by at least as much as your log: {one:.3g} and
    {two:.3g}. A shape fails only below 0.05, and one that passes has not been proved."""
    wrong = "Find each p-value. What share of the made-up samples fit no better than your log?"
    return Choice(
        question=f"""You time 30 services, and test two shapes: the exponential, and a more regular
        one. For each, you make 1,000 samples of 30 that really have that shape. Of the exponential
        samples, {first} lie *closer* to their fitted curve than your log does to its own. For the
        other shape, {second} do. By the usual custom, what may you conclude?""",
        options=[
            *(
                Option(it, right if key == found else wrong, key == found)
                for key, it in verdicts.items()
            ),
            Option(
                "The times have whichever shape has the larger p-value.",
                "A test can only find fault. The times may have a shape that you never tried.",
            ),
        ],
        hints=["A p-value counts the samples that miss by *at least as much* as the real one."],
    )


@declare(
    "own_queue.rush",
    "The average hides the rush",
    quiet=range(10, 31, 5),
    busy=range(45, 57),
    mu=[60],
)
def rush(quiet: int = 20, busy: int = 54, mu: int = 60) -> Number:
    def wait(lam: float) -> float:
        return 60 * lam / (mu * (mu - lam))

    answer = (quiet * wait(quiet) + busy * wait(busy)) / (quiet + busy)
    return Number(
        question=f"""A desk serves {mu} an hour, with exponential times. Poisson arrivals come at
        {quiet} an hour for half of the time, and at {busy} an hour for the other half. Each period
        is long enough to reach its steady state. What is a customer's mean wait in the queue?""",
        answer=answer,
        unit="minutes",
        slips=[
            Slip(
                "averaged the rates",
                wait((quiet + busy) / 2),
                "That is M/M/1 at the average rate, which the desk never actually faces.",
            ),
            Slip(
                "averaged over time",
                (wait(quiet) + wait(busy)) / 2,
                "The periods are equally long, but they do not hold equally many customers.",
            ),
            Slip("W for Wq", answer + 60 / mu, "That includes the service."),
        ],
        hints=[
            r"Find $W_q = \rho/(\mu-\lambda)$ for each period.",
            "Weight each wait by the share of *customers* who meet it.",
        ],
        solution=rf"""The two waits are {wait(quiet):.4g} and {wait(busy):.4g} minutes. Of every
        {quiet + busy} customers, {busy} come in the rush, so the mean is
        $({quiet} \times {wait(quiet):.4g} + {busy} \times {wait(busy):.4g})/{quiet + busy} =
        {answer:.4g}$ minutes. The average rate would predict {wait((quiet + busy) / 2):.3g}.""",
    )


@declare("own_queue.predict", "From a log to a prediction")
def predict() -> Function:
    import numpy as np

    def predicted_wait(arrivals: list[float], services: list[float]) -> float:
        lam = 1 / np.mean(np.diff(arrivals))
        rho = lam * np.mean(services)
        if rho >= 1:
            return math.inf
        return float(lam * np.mean(np.square(services)) / (2 * (1 - rho)))

    def formula(lam: float, mean: Any, square: Any) -> float:
        return lam * square / (2 * (1 - lam * mean)) if lam * mean < 1 else math.inf

    def rate(arrivals: list[float]) -> float:
        return (len(arrivals) - 1) / (arrivals[-1] - arrivals[0])

    def square(services: list[float]) -> float:
        return float(np.mean(np.square(services)))

    return Function.from_reference(
        predicted_wait,
        question=r"""Given a sorted list of arrival times and a list of service times, return the
        $W_q$ of the Pollaczek–Khinchine formula. Estimate $\lambda$ as one over the mean gap, and
        $E[S]$ and $E[S^2]$ by plain averages. If $\rho \ge 1$, return `float("inf")`.""",
        inputs=[
            ([0, 4, 5, 12], [1, 3, 2, 2]),
            ([100, 107, 109, 120, 130], [5, 5, 5, 5, 5]),
            ([0, 1, 3], [2, 4, 3]),
        ],
        slips=[
            Slip(
                "overload not caught",
                lambda a, s: rate(a) * square(s) / (2 * (1 - rate(a) * np.mean(s))),
                r"A wait cannot be negative. Check $\rho$ first.",
            ),
            Slip(
                "variance for second moment",
                lambda a, s: formula(rate(a), np.mean(s), np.var(s)),
                "$E[S^2]$ is the mean of the squares, which is more than the variance.",
            ),
            Slip(
                "square of the mean",
                lambda a, s: formula(rate(a), np.mean(s), np.mean(s) ** 2),
                "Square each service time first, and then average.",
            ),
            Slip(
                "arrivals for gaps",
                lambda a, s: formula(len(a) / (a[-1] - a[0]), np.mean(s), square(s)),
                "Between $n$ arrivals there are only $n - 1$ gaps.",
            ),
        ],
        hints=[r"$W_q = \lambda E[S^2] / (2(1-\rho))$. `np.diff` turns times into gaps."],
        solution="Three averages make the prediction. The check on the load comes before it.",
    )


@declare("own_queue.detective", "Whose fault is the wait?")
def detective() -> Choice:
    return Choice(
        question=r"""A canteen's log from 11:00 to 15:00 gives $\rho = 0.6$ and a service SCV of
        0.4. M/M/1 predicts a wait of 45 seconds, and the log shows 4 minutes. Which explanation
        should you look into first?""",
        options=[
            Option(
                "The service times are not exponential.",
                "They are not, but an SCV of 0.4 makes waits *shorter*: 0.7 times M/M/1's.",
            ),
            Option(
                "Most customers come in a lunchtime rush.",
                """The average load can hide an hour near or above 1, which most customers meet.
                Plot the arrivals, and fit the rush by itself.""",
                right=True,
            ),
            Option(
                "A second till was open, which the model leaves out.",
                "A second till would make the real wait *shorter* than predicted.",
            ),
            Option(
                "Some people saw the queue and went away.",
                "Those who leave a long queue spare the others, so waits would be *shorter*.",
            ),
        ],
        hints=["For each explanation, ask in which direction it would move the wait."],
        solution="""The real wait is over five times the prediction, so the cause must lengthen
        waits. Only the rush does that. The other three all shorten them.""",
    )


@declare("own_queue.upgrade", "Which change?", seconds=[30, 40, 45, 50, 60])
def upgrade(seconds: int = 40) -> Choice:
    def wait(rho: float, mean: float, scv: float) -> float:
        return (1 + scv) / 2 * rho / (1 - rho) * mean

    now = wait(0.9, seconds, 0.25)
    return Choice(
        question=rf"""A coffee cart's log shows Poisson arrivals, $\rho = 0.9$, and services of
        {seconds} seconds on average with SCV 0.25. The owner can afford one change. Which cuts the
        mean wait most?""",
        options=[
            Option(
                f"A machine that takes exactly {seconds} seconds every time",
                f"""The wait goes from {now:.0f} to {wait(0.9, seconds, 0):.0f} seconds. There was
                little variability in the service to remove.""",
            ),
            Option(
                "A card reader that makes every service 10% shorter",
                rf"""The load falls to 0.81, so $1 - \rho$ nearly doubles. The wait goes from
                {now:.0f} to {wait(0.81, 0.9 * seconds, 0.25):.0f} seconds.""",
                right=True,
            ),
            Option(
                "A sign that sends 5% of customers, at random, to another cart",
                f"""The wait goes from {now:.0f} to {wait(0.855, seconds, 0.25):.0f} seconds. One of
                the others does better.""",
            ),
            Option(
                "A rule that the newest customer is served next",
                f"That changes who waits, but the mean stays at {now:.0f} seconds.",
            ),
        ],
        hints=[r"Work out $W_q = \frac{1 + c_s^2}{2}\,\frac{\rho}{1-\rho}\,E[S]$ for each."],
    )


@declare("own_queue.report", "Your recommendation")
def report() -> Written:
    return Written(
        question="""Write to the person who runs the queue that you timed, in under 200 words. Say
        what you measured, which assumptions failed, what you would change, what wait you expect
        afterwards, and how far they should trust that number.""",
        hints=["Lead with the change and its effect. Give each estimate its interval."],
        solution=r"""Here is a report on the chapter's server.

        *Make each job 20% quicker, and I expect the mean wait to fall to about 40% of what it is.*

        *I timed 2,000 requests over 25 seconds. They came at 79 a second (95% interval 75 to 84),
        and the server can handle 105 (102 to 108), so its load is 0.75 (0.71 to 0.80). The mean
        wait was 21 ms (roughly 16 to 28).*

        *The arrivals look Poisson, but service is more regular than exponential, with SCV 0.35.
        That is why M/M/1's 29 ms is too high. The Pollaczek–Khinchine formula allows for it, and
        gives 20 ms.*

        *Replaying the same requests gives 21 ms as things are, and 8 ms with quicker jobs. Trust
        the ratio more than either figure, since the run was short. I saw one load on one machine:
        busier times will be worse, and a faster server may attract more requests.*

        Now check yours. A good report says when and for how long you watched, and how many you
        timed. It gives $\lambda$, $\mu$ and $\rho$ with units and intervals. It sets the observed
        wait beside a prediction, and explains the difference by an assumption that failed *in the
        right direction*. It tries the change on a model that matches the present queue, or on the
        log itself. And it names what the log cannot show: other days, people who never joined, and
        new customers whom a shorter queue would attract.""",
        key_points=[
            "I recommend one change, and give its effect from a replay or a model.",
            "I say how long I watched, and how many customers I timed.",
            r"I give $\lambda$, $\mu$ and $\rho$, with their units and intervals.",
            "I set the observed wait beside a prediction, and explain any difference.",
            "I say how far to trust my figure, and name something that the log cannot show.",
        ],
    )

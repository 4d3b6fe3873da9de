"""Chapter 04: L, Lq, W, Wq, Little's law, percentiles and design."""

from math import inf, log, sqrt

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

ARRIVALS, SERVICES = range(4, 19), [6, 8, 10, 12, 15, 20]  # per hour

clinic_guess = Prediction(
    "metrics.clinic",
    question="""At an M/M/1 clinic, a patient arrives every 12 minutes and the nurse takes 8, on
    average. The mean visit lasts 24 minutes from door to door. How many minutes does it last once
    20% more patients come?""",
    outcome="""It lasts 40 minutes. A fifth more patients make the visit two thirds longer, and
    double the mean number in the clinic, from 2 to 4.""",
)

survivor_guess = Prediction(
    "metrics.survivor",
    question=r"""Patients come at random, 6 an hour, to a nurse who takes *exactly* 8 minutes every
    time. Which still holds: the formula $W = 1/(\mu-\lambda)$, or Little's law?""",
    options=["Both", "Only the formula for $W$", "Only Little's law", "Neither"],
    outcome=r"""Only Little's law holds. The mean visit is 24 minutes, where the formula says 40,
    but $L$ and $\lambda W$ are both 2.4.""",
)


@declare("metrics.little", "Little's law", lam=range(4, 21), present=[3, 4, 5, 6, 7, 9, 12])
def little(lam: int = 8, present: int = 4) -> Number:
    return Number(
        question=f"""Visitors enter a gallery at {lam} an hour, and on average {present} are inside.
        You know nothing else. How long does a visit last on average?""",
        answer=present / lam,
        unit="hours",
        slips=[
            Slip("W = λL", lam * present, r"Check the units of $\lambda L$. Is it a time?"),
            Slip("W = λ/L", lam / present, "Upside down: a fuller gallery means longer visits."),
        ],
        hints=[r"$L = \lambda W$. Which two do you know?"],
        solution=rf"$W = L/\lambda = {present}/{lam} = {present / lam:.4g}$ hours.",
    )


@declare("metrics.wait", "The wait at the pharmacy", lam=ARRIVALS, mu=SERVICES)
def wait(lam: int = 8, mu: int = 10) -> Number:
    rho = lam / mu
    require(0.55 < rho < 0.93)
    stay = 60 / (mu - lam)
    return Number(
        question=f"""An M/M/1 pharmacy counter gets {lam} customers an hour, and a service takes
        {60 / mu:g} minutes on average. How long does a customer wait on average, *before* service
        starts?""",
        answer=rho * stay,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("W for Wq", stay, "That is $W$, which includes the service."),
            Slip("Lq for Wq", rho**2 / (1 - rho), "That is $L_q$, a number of people."),
        ],
        hints=[r"Find $\mu$ per hour, and then $W = 1/(\mu-\lambda)$.", "Take off the service."],
        solution=rf"""$\mu = {mu}$ an hour, so $W = 1/({mu} - {lam})$ hours, or {stay:.4g} minutes.
        Less the service, $W_q = {stay:.4g} - {60 / mu:g} = {rho * stay:.4g}$ minutes.""",
    )


@declare("metrics.queue", "The line at the pharmacy", lam=ARRIVALS, mu=SERVICES)
def queue(lam: int = 8, mu: int = 10) -> Number:
    rho = lam / mu
    require(0.55 < rho < 0.93)
    present = rho / (1 - rho)
    return Number(
        question=rf"""An M/M/1 pharmacy counter has $\lambda = {lam}$ and $\mu = {mu}$ an hour. On
        average, how many customers are waiting, and not being served?""",
        answer=present - rho,
        unit="customers",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("L for Lq", present, "That is $L$, which includes anyone in service."),
            Slip(
                "Lq = L − 1", present - 1, "You took off one, but is there always one in service?"
            ),
        ],
        hints=["Find $L$ first.", "On average, how many customers are in service?"],
        solution=rf"""$\rho = {rho:.4g}$ and $L = \rho/(1-\rho) = {present:.4g}$. On average $\rho$
        are in service, so $L_q = L - \rho = {present - rho:.4g}$.""",
    )


@declare("metrics.buffer", "A router's alarm", load=range(60, 91, 5), n=range(5, 13))
def buffer(load: int = 80, n: int = 9) -> Number:
    rho = load / 100
    return Number(
        question=f"""An M/M/1 link can send 1000 packets a second, and gets {10 * load}. A warning
        light is on while it holds {n} *or more* packets, counting the one being sent. For what
        share of the time is the light on?""",
        answer=rho**n,
        unit="fraction",
        slips=[
            Slip("= for ≥", (1 - rho) * rho**n, f"That is the chance of exactly {n}."),
            Slip("> for ≥", rho ** (n + 1), f"That is the chance of more than {n}. Include {n}."),
            Slip("off for on", 1 - rho**n, "That is the share of time for which the light is off."),
        ],
        hints=[rf"Add up $\pi_{{{n}}} + \pi_{{{n + 1}}} + \dots$, a geometric series."],
        solution=rf"$P(N \ge {n}) = \rho^{{{n}}} = {rho}^{{{n}}} = {rho**n:.4g}$.",
    )


@declare("metrics.promise", "A promise", lam=ARRIVALS, mu=SERVICES, share=[80, 90, 95, 99])
def promise(lam: int = 8, mu: int = 10, share: int = 95) -> Number:
    require(0.55 < lam / mu < 0.93)
    stay, rest = 60 / (mu - lam), 1 - share / 100
    return Number(
        question=rf"""An M/M/1 pharmacy counter has $\lambda = {lam}$ and $\mu = {mu}$ an hour, and
        serves in order of arrival. A sign will say: "{share}% of our customers are in and out
        within … minutes." What is that time, before it is rounded up for the sign?""",
        answer=-stay * log(rest),
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("the mean", stay, "That is the mean. Over a third of customers stay longer."),
            Slip(
                "the wrong tail",
                -stay * log(1 - rest),
                f"That is the time that {share}% *exceed*.",
            ),
            Slip(
                "wait for sojourn",
                stay * log(lam / mu / rest),
                "That is the percentile of the wait. In and out includes the service.",
            ),
            Slip("log to base 10", -stay * log(rest, 10), "Use the natural logarithm."),
        ],
        hints=[
            r"The time in the system is exponential, with rate $\mu - \lambda$.",
            rf"Solve $e^{{-(\mu-\lambda)t}} = {rest:.2g}$ for $t$.",
        ],
        solution=rf"""$W = {stay:.4g}$ minutes. Setting $e^{{-t/W}} = {rest:.2g}$ gives
        $t = W \ln {1 / rest:.3g} = {-stay * log(rest):.4g}$ minutes.""",
    )


@declare("metrics.target", "Fast enough", lam=range(6, 31, 2), most=[2, 3, 4, 5])
def target(lam: int = 12, most: int = 3) -> Number:
    return Number(
        question=f"""Lorries reach an M/M/1 loading bay at {lam} an hour. On average there should be
        at most {most} on the site, counting the one being loaded. What is the lowest service rate
        that will do?""",
        answer=lam * (1 + most) / most,
        unit="lorries per hour",
        slips=[
            Slip("ρ upside down", lam * most / (1 + most), "A bay that slow could not keep up."),
            Slip(
                "Lq for L",
                lam * (1 + sqrt(1 + 4 / most)) / 2,
                "That meets the target for the queue alone. Count the lorry being loaded.",
            ),
            Slip("ρ = 1", lam, r"That makes $\rho = 1$, so the queue would have no steady state."),
            Slip("the load for the rate", most / (1 + most), r"That is $\rho$. Now find $\mu$."),
        ],
        hints=[r"Write $L = \lambda/(\mu-\lambda)$, and solve for $\mu$."],
        solution=rf"""${lam}/(\mu - {lam}) \le {most}$ means $\mu \ge {lam} + {lam}/{most} =
        {lam + lam / most:.4g}$ an hour.""",
    )


@declare("metrics.queue_formula", "The queue, in one formula")
def queue_formula() -> Formula:
    return Formula(
        question=r"Write the mean number *waiting* in a stable M/M/1 queue, $L_q$, as a formula.",
        answer="rho^2/(1-rho)",
        symbols={"lambda": (0.1, 0.9), "mu": (1.0, 2.0)},
        defined={"rho": "lambda/mu"},
        slips=[
            Slip("L for Lq", "rho/(1-rho)", "That is $L$, which includes anyone in service."),
            Slip("Lq = L − 1", "rho/(1-rho) - 1", r"Try $\rho = 0.2$. Can a line be that short?"),
            Slip("Wq for Lq", "rho/(mu-lambda)", "That is $W_q$, a time."),
        ],
        hints=["Start from $L$, and take off the mean number in service."],
        solution=r"$L_q = L - \rho = \dfrac{\rho}{1-\rho} - \rho = \dfrac{\rho^2}{1-\rho}$.",
    )


@declare("metrics.festival", "Festival day", lam=range(12, 31, 2), minutes=[3, 4, 5, 6])
def festival(lam: int = 20, minutes: int = 6) -> Number:
    rho = lam * minutes / 60
    require(0.6 <= rho <= 2 and rho != 1)
    formula = rho / (1 - rho)
    if rho < 1:
        slips = [Slip("Lq for L", rho * formula, "That leaves out the one in service.")]
        ending = rf"so $L = \rho/(1-\rho) = {formula:.4g}$."
    else:
        slips = [
            Slip("formula used at ρ > 1", formula, "When does the formula for $L$ apply?"),
            Slip("sign dropped", -formula, r"The sign was a warning. Look at $\rho$."),
        ]
        ending = f"so there is no steady state. The formula's {formula:.4g} means nothing."
    return Number(
        question=f"""An M/M/1 food stall gets {lam} customers an hour, and a service takes {minutes}
        minutes on average. What is the steady-state mean number at the stall, in service or
        waiting? If there is no steady state, answer `"no steady state"`.""",
        answer=formula if rho < 1 else inf,
        unit="customers",
        slips=slips,
        hints=[r"Begin, as always, with $\rho$."],
        solution=rf"$\rho = {lam} \times {minutes}/60 = {rho:.4g}$, {ending}",
    )


@declare("metrics.enzyme", "An enzyme", bound=range(55, 91, 5), seconds=[2, 4, 5, 8, 12, 20])
def enzyme(bound: int = 75, seconds: int = 2) -> Number:
    rho = bound / 100
    return Number(
        question=f"""A cell tags proteins for destruction at random moments. Model the one enzyme
        that destroys them as an M/M/1 server, which takes {seconds} seconds on average.
        It is seen to be occupied {bound}% of the time. How long does a protein last on average,
        from being tagged to being gone?""",
        answer=seconds / (1 - rho),
        unit="seconds",
        slips=[
            Slip(
                "Wq for W", seconds * rho / (1 - rho), "That leaves out the time with the enzyme."
            ),
            Slip(
                "the mean gap",
                seconds / rho,
                r"That is $1/\lambda$, the time between two taggings.",
            ),
        ],
        hints=[r"The occupied share is $\rho$, and you know $1/\mu$.", r"So what is $\lambda$?"],
        solution=rf"""$W = \dfrac{{1}}{{\mu-\lambda}} = \dfrac{{1/\mu}}{{1-\rho}} =
        \dfrac{{{seconds}}}{{{1 - rho:.2g}}} = {seconds / (1 - rho):.4g}$ seconds.""",
    )


@declare("metrics.area", "Measure L")
def area() -> Function:
    def mean_number(arrival: list[float], departure: list[float], end: float) -> float:
        stays = [min(left, end) - came for came, left in zip(arrival, departure, strict=True)]
        return sum(stays) / end

    return Function.from_reference(
        mean_number,
        question="""A room is empty at time 0. Customer `k` enters at `arrival[k]` and leaves at
        `departure[k]`. Return the time-average number in the room from 0 to `end`. Everyone
        arrives before `end`, but some may leave after it.""",
        inputs=[
            ([1, 2], [3, 6], 10),
            ([0, 1, 5], [4, 2, 7], 8),
            ([1, 2, 6.5], [4, 9, 12], 8),
        ],
        slips=[
            Slip(
                "W for L",
                lambda came, left, end: (sum(left) - sum(came)) / len(came),
                "That is the area per customer, $W$. You want the area per unit of time.",
            ),
            Slip(
                "counted time after the end",
                lambda came, left, end: (sum(left) - sum(came)) / end,
                "Time spent in the room after `end` should not count.",
            ),
        ],
        hints=[
            "You need not track the number in the room. Count the same area by customers.",
            "Cut each stay off at `end`, add the stays up, and divide by `end`.",
        ],
        solution="The area under the count equals the sum of the stays, each cut off at `end`.",
    )


@declare("metrics.crane", "Which crane?", lam=range(4, 9), delay=range(10, 91, 10))
def crane(lam: int = 6, delay: int = 30) -> Choice:
    hire = {lam + 1: 100, lam + 3: 160, lam + 6: 220}
    costs = {mu: fee + delay * lam / (mu - lam) for mu, fee in hire.items()}
    best, second = sorted(costs, key=lambda mu: costs[mu])[:2]
    require(costs[second] - costs[best] > 4)
    totals = ", ".join(f"{cost:.0f} at {mu} an hour" for mu, cost in costs.items())
    wrong = "Another is cheaper in all. Add each crane's hire to the cost of the $L$ lorries."
    return Choice(
        question=f"""Lorries reach an M/M/1 yard at {lam} an hour. Each costs you {delay} euros for
        every hour that it is in the yard, waiting or being unloaded. Which crane makes the total
        cost per hour lowest?""",
        options=[
            Option(
                f"{mu} lorries an hour, hired at {fee} euros an hour",
                f"The totals in euros an hour are {totals}." if mu == best else wrong,
                right=mu == best,
            )
            for mu, fee in hire.items()
        ],
        hints=[rf"On average $L$ lorries are in the yard, costing ${delay}L$ euros an hour."],
    )

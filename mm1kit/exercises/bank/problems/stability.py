"""Chapter 02's problems in parts."""

from math import ceil

from mm1kit.exercises import Formula, Number, Parts, Slip, declare, require
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "stability.shredder",
    "The shredder",
    districts=[4, 6, 7, 8, 9, 10],
    skips=[4, 5, 6, 7],
    minutes=[18, 25, 30, 32, 36],
    planned=[10, 12, 14, 15, 16, 18],
)
def shredder(districts: int = 6, skips: int = 6, minutes: int = 30, planned: int = 10) -> Parts:
    lam, mu = districts * skips, 1440 / minutes
    require(0.5 < lam / mu < 0.85)
    rho, spell = lam / mu, 1440 / (mu - lam)
    drift, limit = planned * skips - mu, mu / skips
    most = ceil(limit) - 1
    require(districts < most and 1.15 * limit < planned < 1.6 * limit)
    require(limit.is_integer() or 0.15 < limit % 1 < 0.85)
    load = Number(
        question="For what share of the time is the shredder busy?",
        answer=rho,
        unit="fraction",
        slips=[
            Slip("one district", skips / mu, "That is the work of a single district."),
            Slip("idle for busy", 1 - rho, "That is the share for which it stands idle."),
        ],
        hints=["How many skips come in a day, and how many could it shred in a day?"],
        solution=rf"""Rates add, so $\lambda = {districts} \times {skips} = {lam}$ a day. A day has
        1440 minutes, so $\mu = 1440/{minutes} = {mu:g}$ a day. The load is $\rho = {lam}/{mu:g} =
        {rho:.4g}$. That is below 1, so it is also the share of time spent busy.""",
    )
    busy = Number(
        question="""A skip arrives to find the shredder idle. On average, how long is it until the
        shredder is next idle?""",
        answer=spell,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("one skip only", minutes, "More skips may come while that one is shredded."),
            Slip("days for minutes", spell / 1440, "That is the time in days."),
        ],
        hints=["This is a busy period. Its mean depends on the spare capacity."],
        solution=rf"""The mean busy period is $1/(\mu - \lambda) = 1/{mu - lam:g}$ of a day, which
        is {spell:.4g} minutes.""",
    )
    growth = Number(
        question=f"""The council plans to have the plant serve {planned} such districts in all. In
        the long run, how fast would the number of skips in the yard then grow?""",
        answer=drift,
        unit="skips per day",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("the load for the drift", planned / limit, "That is the load. Count skips."),
            Slip(
                "forgot the spare capacity",
                (planned - districts) * skips,
                "That is all that the new districts send. The shredder can take some of it.",
            ),
        ],
        hints=["How many would come in each day, and how many would go out?"],
        solution=rf"""Skips would come at ${planned} \times {skips} = {planned * skips}$ a day. The
        shredder would never rest, and would clear {mu:g}. The drift is {drift:g} a day.""",
    )
    best = Number(
        question="""What is the largest number of such districts, in all, that the plant can serve
        and still have a steady state?""",
        answer=most,
        unit="districts",
        whole=True,
        slips=[
            Slip("one too many", most + 1, "Work out the load with that many. Is it below 1?"),
            Slip("the new ones only", most - districts, "Count those that it serves already."),
        ],
        hints=["How much load does each district bring?", "What must the whole load stay below?"],
        solution=rf"""With $k$ districts the load is ${skips}k/{mu:g}$, which must be strictly
        below 1. It is {most / limit:.4g} with {most}, and {(most + 1) / limit:.4g} with {most + 1}.
        So the plant can serve {most}.""",
    )
    return Parts(
        question=f"""A recycling plant has one shredder, which is ready for work day and night. It
        serves {districts} districts. Each sends skips of scrap wood in an independent Poisson
        process, at {skips} a day, and a skip holds 2 tonnes on average. The skips wait in a large
        yard and are shredded one at a time, in order of arrival. Each takes an independent
        exponential time, with a mean of {minutes} minutes.""",
        parts={"a": load, "b": busy, "c": growth, "d": best},
        points={"a": 2, "b": 3, "c": 2, "d": 3},
        carry={
            "b": f"{minutes} / (1 - a), 1440 / ({lam} / a - {lam})",
            "c": f"{planned * skips} - {lam} / a, {mu} * ({planned / districts} * a - 1)",
            # The 0.05 stops a rounded figure from making a load of exactly 1 look stable.
            "d": f"ceil({districts} / a - 0.05) - 1, ceil({planned} - c / {skips} - 0.05) - 1",
        },
        solution="Work out the load first. A plant that is fed at random needs some to spare.",
    )


@declare(
    "stability.downlink",
    "The satellite's backlog",
    lam=[3, 4, 5, 6, 8, 9],
    size=[20, 25, 30, 40, 50, 60],
    speed=[20, 24, 30, 32, 36, 40, 48, 50, 60],
    outage=[15, 20, 25, 40, 45],
    target=[10, 20, 30, 45],
)
def downlink(
    lam: int = 6, size: int = 50, speed: int = 50, outage: int = 20, target: int = 30
) -> Parts:
    mu = 60 * speed / (8 * size)
    require(0.6 < lam / mu < 0.87 and mu == float(f"{mu:.3g}"))
    clearing = lam * outage / (mu - lam)
    mu_needed = lam + lam * outage / target
    needed = speed * mu_needed / mu
    require(1.2 < needed / speed < 2.5)
    rate = Number(
        question="While the link is kept busy, how many pictures does it send in a minute?",
        answer=mu,
        unit="per minute",
        slips=[
            Slip("bits for bytes", 8 * mu, "The sizes are in bytes, and the speed is in bits."),
            Slip("a time for a rate", 60 / mu, "That is how many seconds a picture takes."),
        ],
        hints=["How many megabits is the mean picture, and how long do they take to send?"],
        solution=rf"""The mean picture is {8 * size} megabits, and the link sends {60 * speed} in a
        minute. So $\mu = {60 * speed}/{8 * size} = {mu:g}$ a minute.""",
    )
    formula = Formula(
        question=r"""Pictures are taken at rate $\lambda$, and a busy link sends them at rate
        $\mu > \lambda$. The dish is shut for a time $t$. From the moment when it reopens, what is
        the mean time until the store is first empty?""",
        answer="lambda*t/(mu - lambda)",
        symbols={"lambda": (0.1, 0.9), "mu": (1.0, 2.0), "t": (1.0, 9.0)},
        defined={"rho": "lambda/mu"},
        slips=[
            Slip("ignored new pictures", "lambda*t/mu", "The camera does not stop meanwhile."),
            Slip("from the shutting", "mu*t/(mu - lambda)", "Start the clock when it reopens."),
            Slip("one picture only", "1/(mu - lambda)", "That brings the store down by one."),
        ],
        hints=[
            "On average, how many pictures are in the store when the dish reopens?",
            "How long does the store take, on average, to come down by one?",
        ],
        solution=r"""On average $\lambda t$ pictures pile up. Each step down takes a busy period, of
        mean $1/(\mu - \lambda)$, however many steps there are. So the mean time is
        $\lambda t/(\mu - \lambda)$.""",
    )
    time = Number(
        question=f"What is that mean time, if the dish is shut for {outage} minutes?",
        answer=clearing,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("ignored new pictures", lam * outage / mu, "New pictures keep on coming."),
            Slip(
                "from the shutting", clearing + outage, "Leave out the time for which it is shut."
            ),
        ],
        hints=["Put both rates per minute."],
        solution=rf"""On average ${lam} \times {outage} = {lam * outage}$ pictures pile up, and the
        spare capacity is ${mu:g} - {lam} = {mu - lam:.4g}$ a minute. That gives {clearing:.4g}
        minutes.""",
    )
    design = Number(
        question=f"""The forecasters want the mean time in part (c) cut to {target} minutes. What
        speed of link would just do that?""",
        answer=needed,
        unit="megabits per second",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "scaled the whole speed",
                speed * clearing / target,
                "The time is set by the spare capacity, and not by the whole speed.",
            ),
            Slip(
                "the spare capacity only",
                needed - speed * lam / mu,
                "That clears the old pictures in time. The link must carry the new ones too.",
            ),
            Slip("pictures for megabits", mu_needed, "That is in pictures a minute."),
        ],
        hints=[r"Find the $\mu$ that is needed, and then turn it into a speed."],
        solution=rf"""We need ${lam * outage}/(\mu - {lam}) = {target}$, so $\mu = {mu_needed:.4g}$
        pictures a minute. That is ${mu_needed:.4g} \times {8 * size}/60 = {needed:.4g}$ megabits a
        second.""",
    )
    # The μ at which a student's own formula meets the target, by a search in steps of 0.2%
    rates = f"({lam / 4} * 1.002**k for k in range(2000))"
    own = f"next((m for m in {rates} if 0 < b({lam}, m, {outage}) <= {target}), 0)"
    return Parts(
        question=f"""A weather satellite takes pictures in a Poisson process, at {lam} a minute.
        Their sizes are independent and exponential, with a mean of {size} megabytes (a byte is 8
        bits). They wait in a large store, and go down to a dish one at a time, oldest first, over a
        link of {speed} megabits a second. A picture leaves the store once it has all been sent.

        Now and then the engineers shut the dish for maintenance, starting at a moment when the
        store is empty. Nothing can be sent while it is shut, but the camera never stops.""",
        parts={"a": rate, "b": formula, "c": time, "d": design},
        points={"a": 2, "b": 3, "c": 2, "d": 3},
        carry={
            "c": f"b({lam}, a, {outage})",
            "d": f"(lambda m: ({speed} * m / a, {speed / mu} * m, {speed * mu_needed} / a))({own})",
        },
        solution="""Only the spare capacity wears a backlog down: double that, and the recovery
        takes half as long.""",
    )


@declare(
    "stability.freelancer",
    "Calling in the translator",
    lam=[1, 1.2, 1.5, 1.6, 2],
    minutes=[15, 18, 20, 24, 25, 30, 36],
    pile=[2, 3, 4],
    fee=[40, 50, 60, 75, 80],
    wage=[45, 48, 50, 54, 60],
    salary=[28, 30, 32, 34, 35, 36, 38, 40, 42],
)
def freelancer(
    lam: float = 1.2,
    minutes: int = 30,
    pile: int = 3,
    fee: int = 60,
    wage: int = 50,
    salary: int = 35,
) -> Parts:
    mu = 60 / minutes
    rho = lam / mu
    require(0.35 < rho < 0.76 and abs(rho - 0.5) > 0.03 and salary - wage * rho >= 4)
    stint, away = pile / (mu - lam), pile / lam
    wages, fees = wage * rho, fee / (stint + away)
    even = fees * pile / (salary - wages)
    least = ceil(even)
    require(pile < even < 8 and 0.2 <= round(even % 1, 6) <= 0.8)
    visit = Number(
        question=f"With $n = {pile}$, how long does she work on average, each time she is called?",
        answer=stint,
        unit="hours",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("ignored new arrivals", pile / mu, "She also does those that come meanwhile."),
            Slip("one certificate only", 1 / (mu - lam), "That brings the tray down by one."),
        ],
        hints=[f"The number in hand must come down by one, {pile} times."],
        solution=rf"""$\mu = 60/{minutes} = {mu:.4g}$ an hour. Each step down takes a busy period,
        so she works for ${pile}/({mu:.4g} - {lam:g}) = {stint:.4g}$ hours on average.""",
    )
    calls = Formula(
        question=r"""Certificates arrive at $\lambda$ an hour, and while she works she finishes them
        at $\mu$ an hour, where $\mu > \lambda$. For any $n$, how many times is she called per hour,
        in the long run?""",
        answer="lambda*(mu - lambda)/(n*mu)",
        symbols={"lambda": (0.1, 0.9), "mu": (1.0, 2.0), "n": (2, 9)},
        defined={"rho": "lambda/mu"},
        slips=[
            Slip("forgot her time at work", "lambda/n", "Nobody calls her while she is working."),
            Slip("forgot her time away", "(mu - lambda)/n", "The tray takes time to fill again."),
            Slip("a time for a rate", "n/lambda + n/(mu - lambda)", "That is a time, not a rate."),
        ],
        hints=[
            "From one call to the next, she is first at work and then away. How long is each?",
            "A thing that happens every 5 hours on average happens 1/5 times an hour.",
        ],
        solution=r"""She works for a mean time $n/(\mu - \lambda)$, and is then away for $n$ gaps,
        or $n/\lambda$. These add up to $n\mu/(\lambda(\mu - \lambda))$ from one call to the next.
        The rate of calls is one over that: $\lambda(\mu - \lambda)/(n\mu)$.""",
    )
    cost = Number(
        question=f"With $n = {pile}$, what does she cost the bureau per hour, in the long run?",
        answer=wages + fees,
        unit="euros per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("paid while away", wage + fees, "She is paid only for the hours that she works."),
            Slip("a call for an hour", fee + wage * stint, "That is the cost of one call."),
            Slip("forgot the fees", wages, "She is also paid for being called."),
        ],
        hints=["Add up the fees and the hourly pay. For what share of the time does she work?"],
        solution=rf"""She is called every ${stint:.4g} + {away:.4g} = {stint + away:.4g}$ hours, so
        the fees come to {fees:.4g} euros an hour. All the work gets done, so she works for a share
        $\rho = {rho:.4g}$ of the time, which costs {wages:.4g}. The sum is {wages + fees:.4g}.""",
    )
    best = Number(
        question=f"""A translator on the staff would cost {salary} euros for every hour, busy or
        not. What is the smallest $n$ for which the freelancer costs less than that?""",
        answer=least,
        unit="",
        whole=True,
        slips=[Slip("rounded down", least - 1, "Work out the cost with that $n$. Is it less?")],
        hints=["Which of her two costs changes with $n$, and how?"],
        solution=rf"""Her hourly pay comes to {wages:.4g} whatever $n$ is, and the fees come to
        ${fees * pile:.4g}/n$. The sum is below {salary} when $n > {fees * pile:.4g}/
        {salary - wages:.4g} = {even:.4g}$. So the smallest is {least}.""",
    )

    def costs(n: object) -> list[str]:
        """The ways to her cost from a student's time at work, rate of calls, or both."""
        work, called = f"(a * {n} / {pile})", f"b({lam}, {mu}, {n})"
        return [
            f"{wages} + {fee} * {called}",
            f"({fee} + {wage} * {work}) * {called}",
            f"({fee} + {wage} * {work}) / ({work} + {n} / {lam})",
            f"{wage} * a / (a + {away}) + {fee} * {called}",
        ]

    searches = [f"next((n for n in range(1, 60) if {it} < {salary}), 0)" for it in costs("n")]
    return Parts(
        question=f"""Birth certificates reach a translation bureau in a Poisson process, at {lam:g}
        an hour, and go into a tray. When the tray holds $n$ of them, the bureau calls a freelancer,
        who starts at once. She translates them one at a time, oldest first, along with any that
        come meanwhile, and leaves when none is left. Each takes her an independent exponential
        time, with a mean of {minutes} minutes.

        She charges {fee} euros for each call, and {wage} euros an hour for the time that she works.
        Count only opening hours, as if each day ran straight into the next.""",
        parts={"a": visit, "b": calls, "c": cost, "d": best},
        points={"a": 2, "b": 3, "c": 3, "d": 2},
        carry={
            "c": ", ".join(costs(pile)),
            "d": ", ".join([*searches, f"ceil({pile} * (c - {wages}) / {salary - wages})"]),
        },
        solution="""Letting work pile up does not change the load. It makes the spells of work fewer
        and longer, and the customers pay for that by waiting.""",
    )

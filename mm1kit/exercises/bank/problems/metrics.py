"""Chapter 04's problems in parts."""

from math import exp, floor, log, sqrt

from mm1kit.exercises import Choice, Formula, Number, Option, Parts, Slip, declare, require
from mm1kit.exercises.bank.working import clear_best, decision
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "metrics.weighbridge",
    "The weighbridge",
    lam=[10, 12, 14, 15, 16, 18, 20, 24],
    minutes=[2, 2.5, 3, 4],
    hourly=[40, 45, 50, 60, 75],
    limit=[10, 15, 20],
    flat=[20, 25, 30, 35, 40, 50],
)
def weighbridge(
    lam: int = 15, minutes: float = 3, hourly: int = 50, limit: int = 20, flat: int = 40
) -> Parts:
    mu = 60 / minutes
    rho = lam / mu
    require(0.55 < rho < 0.86)
    stay = 60 / (mu - lam)
    wait, tail = rho * stay, exp(-limit / stay)
    late = rho * tail
    require(late > 0.04)
    by_clock, by_fine = hourly * lam * wait / 60, flat * lam * late
    mean = Number(
        question="How long does a lorry wait on average, before its weighing starts?",
        answer=wait,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("W for Wq", stay, "That is $W$, which includes the weighing."),
            Slip("Lq for Wq", lam * wait / 60, "That is $L_q$, a number of lorries."),
        ],
        hints=[f"A weighing of {minutes:g} minutes is how many an hour?", "Find $W$ first."],
        solution=rf"""This is M/M/1, with $\mu = 60/{minutes:g} = {mu:g}$ an hour, and so
        $\rho = {rho:.4g}$. Then $W = 1/({mu:g} - {lam})$ hours, or {stay:.4g} minutes. Less the
        weighing, $W_q = {wait:.4g}$ minutes.""",
    )
    clock = Number(
        question="What would the quarry pay in an hour, on average, under the time contract?",
        answer=by_clock,
        unit="euros per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("per lorry", by_clock / lam, "That is for one lorry. How many come in an hour?"),
            Slip("L for Lq", by_clock / rho, "The quarry does not pay for the weighing itself."),
        ],
        hints=["On average, how many lorries are running up a bill at once?"],
        solution=rf"""By Little's law, $L_q = {lam} \times {wait:.4g}/60 = {lam * wait / 60:.4g}$
        lorries are waiting. At {hourly} euros an hour each, that is {by_clock:.4g} an hour.""",
    )
    share = Number(
        question=f"What share of all the lorries wait for more than {limit} minutes?",
        answer=late,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("sojourn for wait", tail, "That is for the whole stay, with the weighing."),
            Slip(
                "an exponential wait",
                exp(-limit / wait),
                "The wait is not exponential: some lorries do not wait at all.",
            ),
        ],
        hints=["What share wait at all? For those that do, how is the wait distributed?"],
        solution=rf"""A share $\rho$ wait at all, and their waits are exponential with mean $W$. So
        $P(D > {limit}) = {rho:.4g}\,e^{{-{limit}/{stay:.4g}}} = {late:.4g}$.""",
    )
    fine = Number(
        question="What would the quarry pay in an hour, on average, under the penalty contract?",
        answer=by_fine,
        unit="euros per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("per lorry", flat * late, "That is the mean for one lorry. Make it per hour."),
            Slip("μ for λ", flat * mu * late, "Count the lorries that come, not those that could."),
        ],
        hints=["How many penalties fall due in an hour?"],
        solution=rf"""Penalties fall due at ${lam} \times {late:.4g} = {lam * late:.4g}$ an hour.
        At {flat} euros each, that is {by_fine:.4g} euros an hour.""",
    )
    verdict = decision(
        "Which contract is cheaper for the quarry?",
        ["The time contract", "The penalty contract"],
        clear_best([by_clock, by_fine]),
        advice="Set the two hourly bills side by side.",
        hint="Which two of your figures are in the same unit?",
        solution=f"""The time contract costs {by_clock:.4g} euros an hour, and the penalty contract
        {by_fine:.4g}.""",
    )
    return Parts(
        question=f"""Lorries leave a quarry over its one weighbridge, first come, first served. They
        reach it in a Poisson process at {lam} an hour, with 28 tonnes of stone each, and there is
        room for any number to wait. Weighings take independent exponential times, with a mean of
        {minutes:g} minutes. Take the queue to be in steady state.

        The hauliers want to be paid for waiting, which ends when the weighing starts. They offer a
        choice. Under a *time contract*, the quarry pays for every moment that each lorry waits, at
        {hourly} euros an hour. Under a *penalty contract*, it pays {flat} euros for each lorry that
        waits for more than {limit} minutes, and nothing for the others.""",
        parts={"a": mean, "b": clock, "c": share, "d": fine, "e": verdict},
        points={"a": 2, "b": 2, "c": 3, "d": 2, "e": 1},
        carry={
            "b": f"{hourly * lam / 60} * a",
            "c": f"{rho} * exp(-{limit} / (a + {minutes})), {rho} * exp(-{limit * rho} / a)",
            "d": f"{flat * lam} * c",
            "e": "0 if b < d else 1",
        },
        solution="One contract prices the mean wait, and the other its tail. Know which you need.",
    )


@declare(
    "metrics.tool_store",
    "The tool store",
    lam=[16, 18, 20, 21, 25, 26, 27, 34, 35, 36],
    minutes=[1.5, 2, 2.5, 3],
    walk=[4, 5, 6, 9],
    wage=[32, 36, 40, 45, 48],
    price=[3, 4, 5, 6],
)
def tool_store(
    lam: int = 20, minutes: float = 2.5, walk: int = 6, wage: int = 45, price: int = 4
) -> Parts:
    mu = 60 / minutes
    require(0.78 < lam / mu < 0.91)
    at_store, walking = lam / (mu - lam), lam * walk / 60
    away = at_store + walking
    spare = sqrt(wage * lam / price)
    best, still_away = lam + spare, lam / spare + walking
    before, after = price * mu + wage * away, price * best + wage * still_away
    require(before - after > 0.2 * before)
    absent = Number(
        question="As things are, how many fitters are away from their benches, on average?",
        answer=away,
        unit="fitters",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("no walk", at_store, "Those are at the store. Others are walking."),
            Slip("Lq for L", away - lam / mu, "A fitter who is being served is away too."),
        ],
        hints=["How long is one fitter away?", "Little's law holds for a corridor too."],
        solution=rf"""The hatch is M/M/1, with $\mu = {mu:g}$ an hour, so it holds
        $L = {lam}/({mu:g} - {lam}) = {at_store:.4g}$ fitters. By Little's law, ${lam} \times
        {walk}/60 = {walking:.4g}$ more are walking. That makes {away:.4g}.""",
    )
    total = Formula(
        question=r"""Fitters come at rate $\lambda$, and each walks for a time $t$ in all. The store
        works at a rate $\mu > \lambda$. Each unit of that rate costs $r$ an hour, and each absent
        fitter costs $h$ an hour. Write the factory's total cost per hour, for the store and the
        lost work together. Take the hour as the unit of time throughout.""",
        answer="r*mu + h*lambda*(1/(mu-lambda) + t)",
        symbols={
            "lambda": (0.5, 1.5),
            "mu": (2.0, 3.0),
            "r": (1.0, 3.0),
            "h": (2.0, 5.0),
            "t": (0.2, 0.9),
        },
        defined={"rho": "lambda/mu"},
        slips=[
            Slip("no walk", "r*mu + h*lambda/(mu-lambda)", "A fitter who is walking costs too."),
            Slip(
                "W for L",
                "r*mu + h*(1/(mu-lambda) + t)",
                "That pays for one trip. How many trips are made in an hour?",
            ),
            Slip(
                "Lq for L",
                "r*mu + h*lambda*(rho/(mu-lambda) + t)",
                "The time for which a fitter is being served is lost too.",
            ),
        ],
        hints=["Do part (a) again in symbols. Then put a price on it, and add the store."],
        solution=r"""A trip lasts $1/(\mu-\lambda) + t$, and $\lambda$ times that many fitters are
        away. The total is $r\mu + h\lambda\left(\dfrac{1}{\mu-\lambda} + t\right)$.""",
    )
    rate = Number(
        question="Which service rate makes the total cost lowest? It need not be a whole number.",
        answer=best,
        unit="fitters per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("the spare capacity", spare, r"That is $\mu - \lambda$, the spare capacity."),
            Slip(
                "W for L",
                lam + sqrt(wage / price),
                "That weighs an hour of the store against one trip, and not an hour's trips.",
            ),
        ],
        hints=[r"Set the slope with respect to $\mu$ to zero. Which terms depend on $\mu$?"],
        solution=rf"""The walk costs the same at any rate, so the slope is $r -
        h\lambda/(\mu-\lambda)^2$. It rises through zero at $\mu = {lam} + \sqrt{{{wage} \times
        {lam}/{price}}} = {best:.4g}$ an hour.""",
    )
    saving = Number(
        question="By how much would a change to that rate lower the total cost?",
        answer=before - after,
        unit="euros per hour",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("the cost for the saving", after, "That is the new total. What was the old one?"),
            Slip(
                "the store left out",
                wage * (away - still_away),
                "That is the work won back. The faster store costs more, too.",
            ),
        ],
        hints=["Work out the total cost at the present rate, and at the best one."],
        solution=rf"""The total is now ${price} \times {mu:g} + {wage} \times {away:.4g} =
        {before:.4g}$ euros an hour. At the best rate {still_away:.4g} fitters are away, and it is
        ${price} \times {best:.4g} + {wage} \times {still_away:.4g} = {after:.4g}$. The saving is
        {before - after:.4g} euros an hour.""",
    )
    growth = Choice(
        question="""Suppose that the store runs at its best rate. Then the factory grows, so that
        twice as many fitters come, and the best rate is chosen afresh at the same prices. What
        happens to the share of time for which the hatch is busy, and to a fitter's mean time at
        the store?""",
        options=[
            Option(
                "The share rises, and the time falls.",
                r"""The best spare capacity grows by a factor of $\sqrt 2$. That is less than the
                demand does, so the load rises. But $W$ is one over the spare capacity, so it
                falls.""",
                right=True,
            ),
            Option(
                "The share rises, and so does the time.",
                "The time depends on the spare capacity, and not on the load alone.",
            ),
            Option(
                "The share stays the same, and the time falls.",
                "That is what twice the rate would do. Is twice the rate the best?",
            ),
            Option(
                "The share falls, and so does the time.",
                "That would take more than twice the rate. Is so much worth its price?",
            ),
        ],
        hints=["Work part (c) again for twice the demand, and compare."],
    )
    cost = f"b({lam}, {{}}, {price}, {wage}, {walk / 60})".format  # the student's, at a given rate
    rates = f"({lam} * 1.004**k for k in range(2, 300))"
    new = f"{price} * c + {wage * lam} / (c - {lam})"  # the cost at rate c, without the walk
    return Parts(
        question=f"""The fitters of a large factory fetch their tools from one store. They reach its
        hatch in a Poisson process at {lam} an hour, however many are there already, and are served
        one at a time, first come, first served. Services take independent exponential times, at
        present with a mean of {minutes:g} minutes. The walk there and back takes {walk} minutes in
        all. A fitter costs {wage} euros in lost work for each hour away from the bench.

        With more or less machinery behind the hatch, the store can be given any service rate. It
        still serves one at a time, and its times stay exponential. Busy or idle, it costs {price}
        euros an hour for each unit of its rate, counted in fitters an hour. Take the queue to be in
        steady state.""",
        parts={"a": absent, "b": total, "c": rate, "d": saving, "e": growth},
        points={"a": 2, "b": 2, "c": 3, "d": 2, "e": 1},
        carry={
            "c": f"next(m for m in {rates} if {cost('m / 1.004')} > {cost('m')}"
            f" <= {cost('m * 1.004')})",
            "d": f"{cost(mu)} - {cost('c')}, {price * mu} + {wage} * a - {cost('c')},"
            f" {price * mu} + {wage} * (a - {walking}) - ({new}),"
            f" {price * mu + wage * at_store} - ({new})",
        },
        solution="""The cheapest store is idle for much of the day, since an idle hatch costs less
        than a line of idle fitters. The walk adds to the bill, but has no say in the best rate.""",
    )


@declare(
    "metrics.database",
    "Room to grow",
    lam=[40, 50, 60, 70, 80, 90],
    seen=[50, 60, 70, 75, 80, 90, 100],
    promised=[200, 250, 300, 400],
    growth=[4, 5, 6, 8],
)
def database(lam: int = 60, seen: int = 75, promised: int = 250, growth: int = 5) -> Parts:
    stay = seen / log(20)
    mu = lam + 1000 / stay
    spare = 1000 * log(100) / promised
    most = mu - spare
    require(1.2 * lam < most < 1.55 * lam and mu < 1.9 * lam)
    step = log(1 + growth / 100)
    months = log(most / lam) / step
    require(months > 3 and 0.2 < months % 1 < 0.8)
    cached = 1 - most / (2 * lam)
    mean = Number(
        question="What is the mean response time today?",
        answer=stay,
        unit="milliseconds",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("log to base 10", seen / log(20, 10), "Use the natural logarithm."),
            Slip("the wrong tail", -seen / log(0.95), "It is 5% that take longer, and not 95%."),
            Slip("multiplied", seen * log(20), "Should the mean lie above the 95th percentile?"),
        ],
        hints=["How is the response time distributed? One percentile is enough to fix it."],
        solution=rf"""This is M/M/1, so the response time is exponential with mean $W$. From
        $e^{{-{seen}/W}} = 0.05$, we get $W = {seen}/\ln 20 = {stay:.4g}$ milliseconds.""",
    )
    work = Number(
        question="For how long does the server work on a query, on average?",
        answer=1000 / mu,
        unit="milliseconds",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("the mean gap", 1000 / lam, "That is the mean gap between two queries."),
            Slip("Wq for the service", stay - 1000 / mu, "That is the time spent waiting."),
            Slip("W for the service", stay, "The response time includes a wait as well."),
        ],
        hints=["What does the mean response time say about the spare capacity? Mind the units."],
        solution=rf"""The spare capacity is $\mu - \lambda = 1/W = {1000 / stay:.4g}$ a second. So
        $\mu = {mu:.4g}$ a second, and $1/\mu = {1000 / mu:.4g}$ milliseconds.""",
    )
    ceiling = Number(
        question="What is the highest arrival rate at which this server keeps the promise?",
        answer=most,
        unit="queries per second",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("the spare capacity", spare, "That is the capacity that must be left spare."),
            Slip(
                "mean for percentile",
                mu - 1000 / promised,
                f"That makes the *mean* {promised} milliseconds. The promise asks for more.",
            ),
            Slip(
                "95% for 99%",
                mu - 1000 * log(20) / promised,
                "The promise is about 99% of the queries, and not 95%.",
            ),
        ],
        hints=["Which mean response time just keeps the promise?", "The server's rate is fixed."],
        solution=rf"""The promise needs $e^{{-{promised / 1000:g}(\mu-\lambda)}} \le 0.01$, with
        rates per second. So $\mu - \lambda \ge \ln 100/{promised / 1000:g} = {spare:.4g}$, and
        $\lambda$ may reach ${mu:.4g} - {spare:.4g} = {most:.4g}$ a second.""",
    )
    lasting = Number(
        question=f"""From today the arrival rate grows steadily, so that it is always {growth}%
        higher than a month before. For how many complete months will the promise be kept?""",
        answer=floor(months),
        unit="months",
        whole=True,
        slips=[
            Slip("rounded up", floor(months) + 1, "Is the promise still kept as that month ends?"),
            Slip(
                "stable for good enough",
                floor(log(mu / lam) / step),
                "The server can keep up for that long, but the promise is broken sooner.",
            ),
        ],
        hints=[f"Each month multiplies the rate by {1 + growth / 100:g}."],
        solution=rf"""We need ${lam} \times {1 + growth / 100:g}^n \le {most:.4g}$, so $n \le
        \ln({most:.4g}/{lam})/\ln {1 + growth / 100:g} = {months:.3g}$. That is
        {floor(months)} complete months.""",
    )
    cache = Number(
        question=f"""For the day when {2 * lam} queries come each second, the team plans a cache.
        It will answer each query with a fixed chance, independently of all else, and pass the rest
        to the server, where they need the same work as now. The promise must hold *among those
        passed on*. What is the least chance that will do?""",
        answer=cached,
        unit="fraction",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("passed for answered", 1 - cached, "That is the share that may be passed on."),
            Slip("back to today", 0.5, "That restores today's traffic. The server can take more."),
            Slip("stable for good enough", 1 - mu / (2 * lam), "That leaves nothing spare."),
        ],
        hints=["What kind of stream is passed on, and how fast may it be?"],
        solution=rf"""A Poisson stream split by coin tosses is still Poisson, so the server can
        take {most:.4g} a second as before. The cache must answer $1 - {most:.4g}/{2 * lam} =
        {cached:.4g}$ of the queries.""",
    )
    return Parts(
        question=f"""A database server works on one query at a time, first come, first served, and
        has room for any number to wait. Queries come in a Poisson process, today at {lam} a second.
        The times that they need are independent and exponential, but nobody has measured them.

        The monitor shows only the *response time*, from a query's arrival until it is finished:
        today, 95% of the queries are finished within {seen} milliseconds, and the rest take longer.
        The team has promised that at least 99% will be finished within {promised} milliseconds.
        At any rate that the server can keep up with, take it to be in steady state.""",
        parts={"a": mean, "b": work, "c": ceiling, "d": lasting, "e": cache},
        points={"a": 2, "b": 2, "c": 2, "d": 2, "e": 2},
        carry={
            "b": f"1000 / ({lam} + 1000 / a)",
            "c": f"1000 / b - {spare}, {lam} + 1000 / a - {spare}",
            "d": f"floor(log(c / {lam}) / {step})",
            "e": f"1 - c / {2 * lam}",
        },
        solution="""A percentile measures the spare capacity, and a promise about a percentile sets
        some of it aside. Only the rest is room to grow.""",
    )

"""Problem set 4, on chapters 09 to 11."""

import math
import statistics

from mm1kit.exercises import Choice, Formula, Number, Option, Parts, Slip, declare, require
from mm1kit.exercises.bank.working import clear_best, decision, listing
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "problems_4.scanner",
    "The customs scanner",
    lam=[7, 8, 9, 10, 11, 12],
    quick=[1.5, 2, 2.5, 3],
    slow=[18, 20, 22, 24, 25, 28, 30],
    percent=[8, 10, 12, 15],
    fixed=[4.5, 5, 5.5, 6, 6.5],
    cost=[45, 50, 60, 70, 80],
)
def scanner(
    lam: int = 9,
    quick: float = 2,
    slow: int = 22,
    percent: int = 12,
    fixed: float = 5,
    cost: int = 60,
) -> Parts:
    p = percent / 100
    mean, square = (1 - p) * quick + p * slow, (1 - p) * quick**2 + p * slow**2
    rho, new_rho, scv = lam * mean / 60, lam * fixed / 60, square / mean**2 - 1
    require(0.5 <= rho <= 0.8 and new_rho <= 0.85 and scv > 0.5)
    wait = lam / 60 * square / (2 * (1 - rho))
    new_wait = new_rho / (1 - new_rho) * fixed / 2
    gain, each_minute = wait + mean - new_wait - fixed, cost * lam / 60
    require(gain > 0.3 * wait and fixed > mean + 0.4)
    saved = each_minute * gain
    load = Number(
        question="For what share of the time is the scanner occupied?",
        answer=rho,
        unit="fraction",
        slips=[
            Slip("no long checks", lam * quick / 60, "Some lorries stay in it for longer."),
            Slip("idle for busy", 1 - rho, "That is the share of the time for which it is free."),
        ],
        hints=["How long does a lorry occupy it, on average?"],
        solution=rf"""$E[S] = {1 - p:g} \times {quick:g} + {p:g} \times {slow} = {mean:.4g}$
        minutes, so $\rho = {lam} \times {mean:.4g}/60 = {rho:.4g}$.""",
    )
    spread = Number(
        question="What is the SCV of the time for which a lorry occupies the scanner?",
        answer=scv,
        unit="",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("second moment for variance", scv + 1, "The variance is not $E[S^2]$ itself."),
            Slip("the variance", square - mean**2, "That is the variance. Now scale it."),
            Slip("each kind is fixed", 0, "The next lorry may be of either kind."),
        ],
        hints=["Find $E[S^2]$ first. The SCV is the variance over the squared mean."],
        solution=rf"""$E[S^2] = {1 - p:g} \times {quick:g}^2 + {p:g} \times {slow}^2 =
        {square:.4g}$. The variance is ${square:.4g} - {mean:.4g}^2 = {square - mean**2:.4g}$, and
        dividing by $E[S]^2$ gives $c_s^2 = {scv:.4g}$.""",
    )
    delay = Number(
        question="What is the mean wait of a lorry, before it enters the scanner?",
        answer=wait,
        unit="minutes",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip(
                "variance for second moment",
                wait * scv / (1 + scv),
                "That uses the variance where the second moment belongs.",
            ),
            Slip("W for Wq", wait + mean, "That includes the time in the scanner."),
        ],
        hints=["The wait is a product of three factors: variability, load and time."],
        solution=rf"""This is M/G/1. By the Pollaczek–Khinchine formula,
        $W_q = \frac{{1 + {scv:.4g}}}{{2}} \cdot \frac{{{rho:.4g}}}{{{1 - rho:.4g}}} \cdot
        {mean:.4g} = {wait:.4g}$ minutes.""",
    )
    price = Number(
        question=f"""A newer scanner would take exactly {fixed:g} minutes over every lorry, with no
        second look. A lorry's time is worth {cost} euros an hour, whether it is waiting or in the
        scanner. At what extra running cost would the newer scanner just pay for itself?""",
        answer=saved,
        unit="euros per hour",
        tolerance=2.5 * SEVERAL_STEPS,
        slips=[
            Slip("the waits alone", each_minute * (wait - new_wait), "The scans differ too."),
            Slip("one lorry", saved / lam, "That is the saving on one lorry. How many come?"),
            Slip(
                "no queue with fixed times",
                saved + each_minute * new_wait,
                "The lorries still come at random, so some would still wait.",
            ),
        ],
        hints=["Find a lorry's mean time from arrival to leaving, with each scanner."],
        solution=rf"""With the newer scanner, $\rho = {new_rho:.4g}$ and $c_s^2 = 0$, so the wait is
        {new_wait:.4g} minutes. The whole stay falls from {wait + mean:.4g} to
        {new_wait + fixed:.4g} minutes. With {lam} lorries an hour, that is worth
        ${lam} \times {cost} \times {gain:.4g}/60 = {saved:.4g}$ euros an hour.""",
    )
    means = [mean, f"a * {60 / lam}"]  # from the story, or from the student's load
    return Parts(
        question=f"""Lorries reach a customs post in a Poisson process at {lam} an hour, and go
        through its one scanner in order of arrival. Most occupy it for exactly {quick:g} minutes.
        But {percent}% of them, picked independently at random, are given a second look on the spot,
        and occupy it for exactly {slow} minutes in all. There is room for any number to wait.""",
        parts={"a": load, "b": spread, "c": delay, "d": price},
        points={"a": 2, "b": 2, "c": 3, "d": 3},
        carry={
            "b": f"{square} / ({means[1]})**2 - 1",
            "c": ", ".join(f"(1 + b) / 2 * a / (1 - a) * {it}" for it in means)
            + f", {lam / 60 * square} / (2 * (1 - a))",
            "d": ", ".join(f"{each_minute} * (c + {it} - {new_wait + fixed})" for it in means),
        },
        solution="""A few long services make most of the queue. A machine can be worth paying for
        because it is more regular, even if it is slower on average.""",
    )


@declare(
    "problems_4.bakery",
    "The bakery's oven",
    bake=[12, 14, 15, 16, 18, 20, 22, 24],
    bench=[50, 60, 70, 80, 90, 110, 120],
    oven=[10, 20, 30, 40],
    limit=[10, 12, 14, 15, 16, 18, 20],
    slack=[2, 3, 4, 5, 6],
)
def bakery(
    bake: int = 16, bench: int = 80, oven: int = 20, limit: int = 12, slack: int = 4
) -> Parts:
    arrivals, services = (bench / 100) ** 2, (oven / 100) ** 2  # the two SCVs
    factor = (arrivals + services) / 2
    top = f"{factor * bake**2:.10g}"
    gap, wanted = bake + factor * bake**2 / limit, bake + slack
    require(0.75 <= bake / wanted <= 0.92 and gap > 1.08 * wanted and bake / gap >= 0.65)
    allowed = limit * (wanted - bake) / bake**2
    require(2 * allowed > 2 * services + 0.03)
    deviation = wanted * math.sqrt(2 * allowed - services)
    variability = Number(
        question="""Kingman's approximation is a product of three factors: variability, load and
        time. What is the variability factor here?""",
        answer=factor,
        unit="",
        slips=[
            Slip("not squared", (bench + oven) / 200, "An SCV is the square of such a ratio."),
            Slip("not halved", 2 * factor, "With exponential gaps and services, it must be 1."),
            Slip("Poisson arrivals", (1 + services) / 2, "These gaps are not exponential."),
        ],
        hints=["Find the SCV of the gaps, and that of the baking times."],
        solution=rf"""$c_a^2 = {bench / 100:g}^2 = {arrivals:g}$ and
        $c_s^2 = {oven / 100:g}^2 = {services:g}$. The factor is their mean, {factor:g}.""",
    )
    formula = Formula(
        question="""Let the mean gap between trays be $g$ minutes, long enough for the oven to keep
        up. What is a tray's mean wait before it goes in, in minutes? Put in all the other numbers,
        and do not round them.""",
        answer=f"{top}/(g - {bake})",
        symbols={"g": (1.1 * bake, 2.0 * bake)},
        slips=[
            Slip(
                "no time factor",
                f"{factor * bake:.10g}/(g - {bake})",
                "That counts in mean baking times. Turn it into minutes.",
            ),
            Slip("W for Wq", f"{top}/(g - {bake}) + {bake}", "That includes the baking."),
        ],
        hints=["Write the load in terms of $g$."],
        solution=rf"""The load is $\rho = {bake}/g$, so $\rho/(1-\rho) = {bake}/(g - {bake})$. Then
        $W_q \approx {factor:g} \cdot \frac{{{bake}}}{{g - {bake}}} \cdot {bake} =
        \frac{{{top}}}{{g - {bake}}}$.""",
    )
    pace = Number(
        question=f"""Dough that stands too long rises too far, so the mean wait must not exceed
        {limit} minutes. What is the shortest mean gap that the bench may work to?""",
        answer=gap,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("full load", bake, "At that pace the oven is never idle, and the queue grows."),
            Slip("the slack", gap - bake, "That is how much longer than a bake the gap must be."),
        ],
        hints=["Set your formula equal to the limit."],
        solution=f"""${top}/(g - {bake}) = {limit}$ gives $g = {gap:.4g}$ minutes. The oven is then
        busy for only {bake / gap:.0%} of the time.""",
    )
    steadier = Number(
        question=f"""The baker wants a mean gap of {wanted} minutes, with the same limit on the mean
        wait. She cannot change the baking times, but she can make the bench work more evenly. What
        is the largest standard deviation of the gaps that will do?""",
        answer=deviation,
        unit="minutes",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("a ratio", deviation / wanted, "That is the standard deviation over the mean."),
            Slip("no root", deviation**2 / wanted, "An SCV is a square. Take its root first."),
        ],
        hints=["How large may the variability factor be at this load?", "What uses up part of it?"],
        solution=rf"""At $g = {wanted}$ the load and time factors come to
        {bake**2 / (wanted - bake):.4g} minutes, so the variability factor may be {allowed:.4g}.
        Then $c_a^2 = 2 \times {allowed:.4g} - {services:g} = {2 * allowed - services:.4g}$, and the
        standard deviation is ${wanted}\,c_a = {deviation:.4g}$ minutes.""",
    )
    doubt = Choice(
        question="""Suppose that the means and standard deviations are right. Which of these
        discoveries would be the best reason to distrust your figures for the mean wait?""",
        options=[
            Option(
                "Short gaps tend to come one after another, and so do long ones.",
                """The approximation is for independent gaps. A run of short ones is a rush, and
                builds a queue of which the SCV gives no warning.""",
                right=True,
            ),
            Option(
                "The tray that goes in next is always the newest of those waiting.",
                "An order that takes no notice of baking times changes the spread, not the mean.",
            ),
            Option(
                "The baking times are far from having a normal distribution.",
                "The approximation does not assume that they have one.",
            ),
        ],
        hints=["Which of them does the approximation assume to be false?"],
    )
    ratios = [f"{2 * limit} * a / b({wanted})", f"{2 * factor * limit} / b({wanted})"]
    roots = [f"{wanted} * sqrt(max({it} - {services}, 0))" for it in ratios]
    never_squared = f"{wanted} * ({ratios[0]} - {oven / 100})"
    roots.append(f"{never_squared} if abs(a - {(bench + oven) / 200}) < 0.001 else {roots[0]}")
    return Parts(
        question=f"""A bakery's oven holds one tray at a time. Baking times have a mean of {bake}
        minutes, and a standard deviation of {oven}% of that mean. Trays come from the bench one by
        one, and are baked in that order. The bench can work at any pace, and at any pace the gaps
        between trays have a standard deviation of {bench}% of their mean. Take all these times to
        be independent, assume a steady state, and use Kingman's approximation throughout.""",
        parts={"a": variability, "b": formula, "c": pace, "d": steadier, "e": doubt},
        points={"a": 2, "b": 2, "c": 2, "d": 3, "e": 1},
        carry={
            "b": f"lambda g: a * {bake**2} / (g - {bake})",
            "c": f"{bake} + a * {bake**2 / limit}, "
            f"next((k / 20 for k in range({20 * bake + 1}, 4000) if b(k / 20) <= {limit}), 0)",
            "d": ", ".join(roots),
        },
        solution="""Spare capacity is the price of variability. Even out the arrivals, and the same
        oven bakes more trays with no more waiting.""",
    )


@declare(
    "problems_4.lift",
    "The simulated lift",
    level=range(150, 310, 10),
    offsets=[
        (-19, 24, 3, -28, 35),
        (31, -12, -25, 8, 18),
        (6, -33, 27, 41, -16),
        (-22, -4, 38, -15, 13),
        (17, 29, -21, -9, -36),
        (44, -18, 2, -27, 14),
        (-8, 15, -24, 21, 1),
        (12, -41, -7, 33, -22),
    ],
    size=[2400, 2500, 3000, 3600],
    load=[0.75, 0.78, 0.8, 0.82],
    percent=[2, 3, 4, 5],
    growth=[10, 12, 15],
    speed=[10, 20, 30, 40, 60],
)
def lift(
    level: int = 200,
    offsets: tuple[int, ...] = (-19, 24, 3, -28, 35),
    size: int = 2500,
    load: float = 0.8,
    percent: int = 4,
    growth: int = 15,
    speed: int = 20,
) -> Parts:
    batches = [level + offset * level // 200 for offset in offsets]
    early = round(0.55 * level)
    mean, deviation = statistics.mean(batches), statistics.stdev(batches)
    margin = 2.776 * deviation / math.sqrt(5)
    ratio = margin / (mean * percent / 100)
    needed, new_load = 5 * size * ratio**2, load * (1 + growth / 100)
    require(ratio > 2 and new_load <= 0.93)
    stretch = (1 - load) / (1 - new_load)
    later, night = needed * stretch**2, 12 * 3600 * speed
    estimate = Number(
        question="Leave out the warm-up. What is the run's estimate of the steady-state mean wait?",
        answer=mean,
        unit="seconds",
        slips=[
            Slip("warm-up as a batch", (5 * mean + early) / 6, "The first figure is not a batch."),
            Slip(
                "warm-up kept",
                (5 * size * mean + 1200 * early) / (5 * size + 1200),
                "That still includes the warm-up.",
            ),
        ],
        hints=["Which of the figures still remember the empty start?"],
        solution=f"""The first 1,200 trolleys are the warm-up. The batches are of equal size, so
        the estimate is the plain mean of theirs: {sum(batches)}/5 = {mean:.4g} seconds.""",
    )
    interval = Number(
        question="""How far does the 95% interval reach on each side of that estimate? Student's $t$
        for 4 degrees of freedom is 2.776.""",
        answer=margin,
        unit="seconds",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "independent waits",
                1.96 * (level + 30) / math.sqrt(5 * size),
                "That treats the single waits as independent, and they are not.",
            ),
            Slip("n for n - 1", margin * math.sqrt(0.8), "A sample variance divides by $n - 1$."),
            Slip("no root n", 2.776 * deviation, "The mean of five varies less than one does."),
        ],
        hints=["Which values are nearly independent? Find their sample standard deviation."],
        solution=rf"""The squared deviations of the batch means add up to {4 * deviation**2:.6g}.
        Divide by 4 and take the root: $s = {deviation:.4g}$. The interval reaches
        $2.776\,s/\sqrt 5 = {margin:.4g}$ seconds each way. The standard deviation of the single
        waits is of no use here, since those waits are correlated.""",
    )
    longer = Number(
        question=f"""She wants the interval to reach only {percent}% of the estimate on each side.
        She will keep to five batches, and make them longer. Going by this run, how many trolleys
        must the five hold in all?""",
        answer=needed,
        unit="trolleys",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("not squared", 5 * size * ratio, "Twice the run does not halve the error."),
            Slip("one batch", needed / 5, "That is one batch. How many are there in all five?"),
        ],
        hints=["By what factor must the interval shrink?", "How does it depend on the length?"],
        solution=rf"""The target is {mean * percent / 100:.4g} seconds, so the interval must shrink
        by a factor of {ratio:.4g}. It shrinks like the square root of the run, which must therefore
        be {ratio**2:.4g} times the present {5 * size:,}: about {round(needed, -2):,.0f}.""",
    )
    busier = Number(
        question=f"""A new ward will raise the rate at which trolleys come by {growth}%, and leave
        the trips as they are. She wants the new mean wait to within {percent}% too. Scale your
        answer to part (c) by the rule for how a busy queue's run must grow with its load. How many
        trolleys does that give?""",
        answer=later,
        unit="trolleys",
        tolerance=3 * SEVERAL_STEPS,
        slips=[
            Slip("not squared", needed * stretch, "The queue's memory grows faster than its wait."),
            Slip(
                "in step with the traffic",
                needed * (1 + growth / 100),
                "What matters is how much spare capacity is left.",
            ),
        ],
        hints=["What is the new load? By what factor has the idle share shrunk?"],
        solution=rf"""The load rises to {new_load:.4g}. For the same relative error, the run grows
        like $1/(1-\rho)^2$: by a factor $({1 - load:.4g}/{1 - new_load:.4g})^2 = {stretch**2:.4g}$,
        to about {round(later, -3):,.0f} trolleys.""",
    )
    verdict = decision(
        f"""Her program follows every door and motor, and gets through only {speed} trolleys a
        second. Will a night of 12 hours be enough for the run of part (d)?""",
        ["Yes", "No"],
        clear_best([later, night], margin=0.15),
        advice="Count the trolleys that the program gets through in a night.",
        hint="How many seconds are there in 12 hours?",
        solution=f"A night gives {night:,} trolleys, and she needs {round(later, -3):,.0f}.",
    )
    about = f"sqrt(sum((x - a)**2 for x in {batches}) / 4)"  # spread about the student's mean
    return Parts(
        question=f"""An engineer simulates a hospital's goods lift, which carries one trolley at a
        time and is busy for {load:.0%} of the time. She starts it empty, and makes one run. The
        first 1,200 trolleys wait {early} seconds on average, and by then the start is forgotten.
        She cuts the rest into five batches of {size} trolleys, each far longer than the
        queue's memory. Their mean waits are {listing(batches)} seconds. The single waits in those
        batches have a standard deviation of {level + 30} seconds.""",
        parts={"a": estimate, "b": interval, "c": longer, "d": busier, "e": verdict},
        points={"a": 1, "b": 3, "c": 3, "d": 2, "e": 1},
        carry={
            "b": f"2.776 * {about} / sqrt(5), {margin} if abs(a / {(5 * mean + early) / 6} - 1)"
            f" > 0.005 else {2.776 * statistics.stdev([early, *batches]) / math.sqrt(6)}",
            "c": f"{5 * size} * (b / (a * {percent / 100}))**2",
            "d": f"c * {stretch**2}",
            "e": f"0 if d < {night} else 1",
        },
        solution="""A short trial run tells you how long the real one must be, if only roughly.
        Halve the error, or halve the spare capacity, and you need four times the run.""",
    )


@declare(
    "problems_4.parcels",
    "The parcel counter's log",
    mornings=[6, 7, 8, 9, 10],
    customers=range(210, 400, 7),
    work=range(470, 900, 13),
    scv=[0.3, 0.4, 0.5, 0.6],
    really=[2, 3, 4, 5],
    limit=[2, 2.5, 3, 4, 5, 6, 8, 10, 12],
)
def parcels(
    mornings: int = 8,
    customers: int = 280,
    work: int = 678,
    scv: float = 0.4,
    really: int = 3,
    limit: float = 6,
) -> Parts:
    span, logged = 120 * mornings, really + 60
    squares = round((1 + scv) * work**2 / customers)  # `work` and this are the true totals
    logged_squares = squares - really**2 + logged**2
    rho, mean, square = work / span, work / customers, squares / customers
    require(0.6 <= rho <= 0.8 and 1.8 <= mean <= 3.2)
    wait, residual = squares / span / (2 * (1 - rho)), square / (2 * mean)
    most = limit / (limit + residual)
    errors = [2 * math.sqrt(it / customers) for it in (1, square / mean**2 - 1)]
    margin = rho * math.hypot(*errors)
    require(abs(abs(most - rho) - margin) > 0.015 and abs(most - rho) > 0.03)
    load = Number(
        question="Correct the log. What is the estimate of the load?",
        answer=rho,
        unit="fraction",
        slips=[
            Slip("not corrected", (work + 60) / span, "That total still holds the wrong entry."),
            Slip("idle for busy", 1 - rho, "That is the share of the time with nobody to serve."),
        ],
        hints=["How many minutes of work came in, and in how many minutes of watching?"],
        solution=rf"""The services really add up to {work} minutes, in {span} minutes of watching.
        So $\rho = {work}/{span} = {rho:.4g}$.""",
    )
    delay = Number(
        question="What mean wait before service do the corrected figures predict?",
        answer=wait,
        unit="minutes",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip(
                "squares not corrected",
                wait * logged_squares / squares,
                "The wrong entry is in the sum of squares too.",
            ),
            Slip(
                "nothing corrected",
                logged_squares / (2 * (span - work - 60)),
                "Both totals still hold the wrong entry.",
            ),
            Slip(
                "the error squared",
                wait * (logged_squares - 60**2) / squares,
                "Take out the square of the wrong entry, and put in the square of the right one.",
            ),
            Slip("exponential", mean * rho / (1 - rho), "These services are not exponential."),
        ],
        hints=["Correct the sum of squares. What is $E[S^2]$?"],
        solution=rf"""The squares really add up to ${logged_squares} - {logged}^2 + {really}^2 =
        {squares}$, so $E[S^2] = {square:.4g}$. With $\lambda = {customers / span:.4g}$ a minute,
        $W_q = \lambda E[S^2]/(2(1-\rho)) = {wait:.4g}$ minutes. The one wrong entry made
        $E[S^2]$ look {logged_squares / squares:.2g} times as large.""",
    )
    ceiling = Number(
        question=f"""The manager has promised a mean wait of at most {limit:g} minutes. For this
        part, take the mean and the SCV of the corrected services as exact, and let the arrival rate
        vary. What is the highest load at which the promise is kept?""",
        answer=most,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("exponential", limit / (limit + mean), "That leaves out the variability factor."),
        ],
        hints=["Write the wait as variability × load × time. Only one factor changes."],
        solution=rf"""$E[S] = {mean:.4g}$, so $c_s^2 = {square:.4g}/{mean:.4g}^2 - 1 =
        {square / mean**2 - 1:.4g}$. The wait is ${residual:.4g}\,\rho/(1-\rho)$, which reaches
        {limit:g} at $\rho = {limit:g}/({limit:g} + {residual:.4g}) = {most:.4g}$.""",
    )
    interval = Number(
        question="""The load of part (a) rests on two estimates, the arrival rate and the mean
        service, and both may be out. How far does its 95% interval reach on each side? Use two
        standard errors, and give the distance itself, not its ratio to the load.""",
        answer=margin,
        unit="",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("relative", margin / rho, "That is the relative error. Apply it to the load."),
            Slip("arrivals alone", rho * errors[0], "The mean service has an error too."),
            Slip("one standard error", margin / 2, "That is one standard error."),
        ],
        hints=["Find the relative error of each estimate. How do independent errors combine?"],
        solution=rf"""Two relative standard errors are $2\sqrt{{\text{{SCV}}/n}}$, with
        $n = {customers}$. That is {errors[0]:.4g} for the gaps, whose SCV is 1, and {errors[1]:.4g}
        for the services. They add as squares to {margin / rho:.4g}, and {rho:.4g} times that is
        {margin:.4g}.""",
    )
    verdict = decision(
        "Set that interval against the load of part (c). What does the log say about the promise?",
        ["It is being kept", "It is being broken", "The log is too short to tell"],
        0 if rho + margin < most else 1 if rho - margin > most else 2,
        advice="Find both ends of the interval, and see where the load of part (c) lies.",
        hint="Is the highest allowed load above the interval, below it, or inside it?",
        solution=f"""The load lies between {rho - margin:.3f} and {rho + margin:.3f}, and the
        promise allows up to {most:.3f}.""",
    )
    own_mean = f"(a * {span / customers})"
    residuals = ["b * (1 - a) / a", f"{square} / (2 * {own_mean})"]  # from the wait, or afresh
    return Parts(
        question=f"""One clerk serves a parcel counter, in order of arrival. It was watched for two
        hours on each of {mornings} mornings, in which {customers} customers came, and all were
        served. Checks find no fault with steady Poisson arrivals or with independent services, so
        assume both, and a steady state. In the log, the service times add up to {work + 60}
        minutes, and their squares to {logged_squares} square minutes. But one departure was written
        down an hour late, so that a service of {really} minutes counts as {logged} in both totals.
        """,
        parts={"a": load, "b": delay, "c": ceiling, "d": interval, "e": verdict},
        points={"a": 1, "b": 3, "c": 2, "d": 3, "e": 1},
        carry={
            "b": f"{squares / span} / (2 * (1 - a))",
            "c": ", ".join(f"{limit} / ({limit} + {it})" for it in residuals),
            "d": f"a * {margin / rho}, "
            + ", ".join(
                f"2 * a * sqrt(2 * {it} / {own_mean} / {customers})"
                for it in [*residuals, f"{limit} * (1 - c) / c"]
            ),
            "e": "0 if a + d < c else 1 if a - d > c else 2",
        },
        solution="""One slip of the pen can swamp a second moment. And even a clean log of a few
        hundred customers fixes the load only roughly, so give a verdict with its interval.""",
    )

"""Chapter 06's problems in parts."""

import math

from mm1kit.exercises import Formula, Number, Parts, Slip, declare, require
from mm1kit.exercises.bank.working import decision, listing
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "networks.donor_van",
    "The donor van",
    lam=[4, 4.5, 5, 5.5, 6],
    screening=[4, 5, 6, 8],
    giving=[9, 10, 12],
    fit=[70, 75, 80, 85],
    promise=range(25, 71, 5),
)
def donor_van(
    lam: float = 4.5, screening: int = 6, giving: int = 12, fit: int = 75, promise: int = 45
) -> Parts:
    p = fit / 100
    nurse, couch = lam * screening / 60, p * lam * giving / 60
    require(nurse < 0.8 and 0.5 < couch < 0.82 and lam * giving != 60)
    at_nurse, at_couch = nurse / (1 - nurse), couch / (1 - couch)
    present = at_nurse + at_couch
    first, second = screening / (1 - nurse), giving / (1 - couch)
    anyone, donor = 60 * present / lam, first + second
    require(0.8 * anyone < promise < 1.2 * donor)
    require(all(abs(stay / promise - 1) > 0.025 for stay in (anyone, donor)))
    load = Number(
        question="For what share of the time is the couch in use?",
        answer=couch,
        unit="fraction",
        slips=[
            Slip("splitting left out", couch / p, "Not everyone who is screened gives blood."),
            Slip("departures at rate μ", p * giving / screening, "The nurse is sometimes idle."),
        ],
        hints=["How many people reach the couch in an hour, and how many could it take?"],
        solution=rf"""The nurse keeps up, so ${p:g} \times {lam:g} = {p * lam:.4g}$ people an hour
        reach the couch. It could take {60 / giving:.4g}, so its load is $\rho_2 = {couch:.4g}$.""",
    )
    crowd = Number(
        question="How many visitors are at the van on average, waiting or being seen to?",
        answer=present,
        unit="visitors",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("Lq for L", present - nurse - couch, "Count those being seen to as well."),
            Slip("the bottleneck alone", at_couch, "There are visitors at screening too."),
        ],
        hints=["Each station can be treated as a queue by itself. What is the nurse's load?"],
        solution=rf"""The nurse's load is $\rho_1 = {nurse:.4g}$. This is a Jackson network, so each
        station holds $\rho/(1-\rho)$, and $L = {at_nurse:.4g} + {at_couch:.4g} =
        {present:.4g}$.""",
    )
    stay = Number(
        question="How long does a visit last on average, counting those who are sent home?",
        answer=anyone,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("every station for everyone", donor, "Some visitors never join the second line."),
            Slip("inside rates in Little's law", anyone / (1 + p), "Count each visitor only once."),
        ],
        hints=["Draw a box round the whole van. At what rate do people enter it?"],
        solution=rf"""By Little's law, $W = {present:.4g}/{lam:g}$ hours, which is {anyone:.4g}
        minutes.""",
    )
    donation = Number(
        question="How long does a visit last on average for someone who does give blood?",
        answer=donor,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("everyone for donors", anyone, "That averages in the people who are sent home."),
            Slip("Wq for W", donor - screening - giving, "Include the screening and the giving."),
        ],
        hints=["A donor passes once through each station. How long does each of them take?"],
        solution=rf"""A station takes $1/(\mu-\lambda)$, with its own two rates. That is {first:.4g}
        minutes for the nurse and {second:.4g} for the couch, or {donor:.4g} in all.""",
    )
    verdict = decision(
        f"A poster says that a visit takes under {promise} minutes on average. Is that true?",
        [
            "Yes, both of visitors as a whole and of those who give blood",
            "Only of visitors as a whole",
            "No, of neither",
        ],
        (anyone > promise) + (donor > promise),
        advice="Set each of the two mean times against the poster's.",
        hint="Which of your figures belongs to which group?",
        solution=f"""Visitors as a whole take {anyone:.4g} minutes, and those who give blood take
        {donor:.4g}. The poster says {promise}.""",
    )
    return Parts(
        question=f"""Visitors come to a blood donor van in a Poisson process at {lam:g} an hour. One
        nurse screens them, which takes {screening} minutes on average. Each has a chance of {fit}%
        of being found fit, however long that took, and the rest are sent home. Those who are fit
        queue for the van's one couch, spend {giving} minutes on it on average, and leave. All the
        times are exponential and independent, each line is first come first served with room for
        everyone, and the van is in steady state.""",
        parts={"a": load, "b": crowd, "c": stay, "d": donation, "e": verdict},
        points={"a": 2, "b": 2, "c": 2, "d": 3, "e": 1},
        carry={
            "b": f"{at_nurse} + a / (1 - a)",
            "c": f"60 * b / {lam}, {first} + {p * giving} / (1 - a)",
            "d": f"{first} + {giving} / (1 - a), {first} + (b - {at_nurse}) * {60 / (p * lam)}, "
            f"{first} + (c - {first}) / {p}",
            "e": f"2 if c > {promise} else 1 if d > {promise} else 0",
        },
        solution="""Little's law averages over everyone who enters the box. Those who take the long
        way through it stay longer than that.""",
    )


@declare(
    "networks.board_line",
    "The repair bench",
    gamma=[4, 4.5, 5, 6, 7],
    fail=[20, 25, 30],
    retest=[25, 30, 40, 60],
    assembly=[8, 9, 10, 12],
    testing=[9, 10, 12],
    repair=[2.5, 3, 4, 5],
    holding=[4, 5, 6, 8, 10],
)
def board_line(
    gamma: float = 6,
    fail: int = 25,
    retest: int = 40,
    assembly: int = 10,
    testing: int = 10,
    repair: float = 3,
    holding: int = 5,
) -> Parts:
    p, r, speeds = fail / 100, retest / 100, [assembly, testing, repair]

    def flows(chance: float) -> list[float]:
        tests = gamma / (1 - chance)
        return [gamma + (1 - r) * chance * tests, tests, chance * tests]

    def held(rates: list[float]) -> list[float]:
        return [rate / (mu - rate) for rate, mu in zip(rates, speeds, strict=True)]

    built, tested, mended = rates = flows(p)
    loads = [rate / mu for rate, mu in zip(rates, speeds, strict=True)]
    require(0.65 < max(loads) < 0.84)
    most, now, after = gamma / max(loads), sum(held(rates)), sum(held(flows(0.1)))
    require(after < 0.65 * now)
    saving = holding * (now - after)
    tests = Formula(
        question=r"""Write $\gamma$ for the rate of new boards, $p$ for the chance that a test is
        failed, and $r$ for the chance that a repaired board goes straight back to the tester. At
        what rate do boards reach the tester, repeats included?""",
        answer="gamma/(1-p)",
        symbols={"gamma": (1.0, 5.0), "p": (0.1, 0.5), "r": (0.2, 0.8)},
        slips=[
            Slip(
                "one repeat only", "gamma*(1+p)", "A board that has been repaired can fail again."
            ),
            Slip(
                "one loop only", "gamma/(1-p*r)", "Where does a board go after it is reassembled?"
            ),
        ],
        hints=["Write a traffic equation for each station, and put two of them into the third."],
        solution=r"""Number the stations 1 for assembly, 2 for testing and 3 for repair. Then
        $\lambda_1 = \gamma + (1-r)\lambda_3$, $\lambda_2 = \lambda_1 + r\lambda_3$ and
        $\lambda_3 = p\lambda_2$. So $\lambda_2 = \gamma + p\lambda_2$, and
        $\lambda_2 = \gamma/(1-p)$: one way or another, every failed board is tested again.""",
    )
    flow = Number(
        question="How many boards reach the assembler in an hour, repeats included?",
        answer=built,
        unit="boards per hour",
        slips=[
            Slip("feedback left out", gamma, "That counts only the new boards."),
            Slip("every failure sent back", tested, "Some repaired boards skip the assembler."),
            Slip("the chances swapped", gamma + r * mended, f"The {retest}% go to the tester."),
        ],
        hints=["How many boards are repaired in an hour, and where do they go?"],
        solution=rf"""$\lambda_2 = {gamma:g}/{1 - p:g} = {tested:.4g}$, so $\lambda_3 =
        {mended:.4g}$ and $\lambda_1 = {gamma:g} + {1 - r:g} \times {mended:.4g} = {built:.4g}$.""",
    )
    limit = Number(
        question="If orders grew, at what rate of new boards would the line stop being stable?",
        answer=most,
        unit="boards per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("feedback left out", min(assembly, testing), "Repeats take up capacity too."),
            Slip("the slowest station", repair, "Most boards never visit the repairer."),
        ],
        hints=["Find the three loads. Each grows in proportion to the rate of new boards."],
        solution=rf"""The loads are {listing(loads)}. The highest reaches 1 when
        $\gamma = {gamma:g}/{max(loads):.4g} = {most:.4g}$ an hour.""",
    )
    stock = Number(
        question="At the present rate, how many boards are on the line on average, in all?",
        answer=now,
        unit="boards",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("Lq for L", now - sum(loads), "Count the boards that are being worked on too."),
            Slip("the bottleneck alone", max(held(rates)), "All three stations hold boards."),
        ],
        hints=["The flows round the loops are not Poisson. Does that matter to a snapshot?"],
        solution=rf"""By Jackson's theorem each station holds $\rho/(1-\rho)$. That makes
        {listing(held(rates))}, which add up to {now:.4g}.""",
    )
    price = Number(
        question=f"""Each board costs the firm {holding} euros for every hour that it is on the
        line. A better solder would cut the chance of failing a test to 10%, and change nothing
        else. At the present rate of orders, what is the most that it is worth paying for that?""",
        answer=saving,
        unit="euros per hour",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("the cost for the saving", holding * after, "That is the cost that would remain."),
            Slip("a number for a cost", now - after, "That many boards fewer save how much?"),
        ],
        hints=["All three rates change. How many boards would be on the line then?"],
        solution=rf"""With $p = 0.1$ the rates are {listing(flows(0.1))} an hour, and the stations
        hold {listing(held(flows(0.1)))}, or {after:.4g} in all. The solder saves
        ${holding} \times ({now:.4g} - {after:.4g}) = {saving:.4g}$ euros an hour.""",
    )
    mine, better = f"a({gamma}, {p}, {r})", f"a({gamma}, 0.1, {r})"  # the student's rates of tests
    others = f"{mine} / ({testing} - {mine}) + {mine} / ({repair / p} - {mine})"
    rest = f"{better} / ({testing} - {better}) + {better} / ({repair / 0.1} - {better})"
    rebuilt = [  # the assembler's new rate: from its inflow, from the tester's, or as in (b)
        f"({gamma} + {0.1 * (1 - r)} * {better})",
        f"({1 - 0.1 * r} * {better})",
        f"({gamma} + (b - {gamma}) * {0.1 / p} * {better} / {mine})",
    ]
    waiting = after - sum(rate / mu for rate, mu in zip(flows(0.1), speeds, strict=True))
    alike = f"({waiting} if abs(d / {now - sum(loads)} - 1) < 0.01 else {after})"  # Lq both times
    savings = [f"{holding} * (d - {it} / ({assembly} - {it}) - ({rest}))" for it in rebuilt]
    return Parts(
        question=f"""New circuit boards join a line in a Poisson process at {gamma:g} an hour. Each
        is assembled, and then tested. A board that passes leaves. At every test, whatever its
        history, a board has a {fail}% chance of failing and going for repair. From there {retest}%
        of boards, at random, go straight back to the tester, and the rest go back to the assembler.
        The assembler can handle {assembly} boards an hour, the tester {testing} and the repairer
        {repair:g}. Each works alone, first come first served, and has room for any number. All
        their times are exponential and independent, and the line is in steady state.""",
        parts={"a": tests, "b": flow, "c": limit, "d": stock, "e": price},
        points={"a": 2, "b": 1, "c": 2, "d": 2, "e": 3},
        carry={
            "b": f"{gamma} + {(1 - r) * p} * {mine}, {1 - r * p} * {mine}",
            "c": f"{gamma} * min({assembly} / b, {min(testing, repair / p)} / {mine})",
            "d": f"b / ({assembly} - b) + {others}",
            "e": ", ".join([f"{holding} * (d - {it})" for it in (after, alike)] + savings),
        },
        solution="""Fewer faults take work off all three stations at once, which no faster worker
        could do.""",
    )


@declare(
    "networks.claims_office",
    "Two desks, one budget",
    public=[3, 4, 5, 6],
    brokers=[1, 2, 3],
    on=[40, 50, 60, 75],
    back=[20, 25, 40],
    cheap=[4, 5, 6],
    dear=[20, 25, 30],
    budget=range(120, 361, 20),
)
def claims_office(
    public: int = 4,
    brokers: int = 3,
    on: int = 50,
    back: int = 40,
    cheap: int = 5,
    dear: int = 25,
    budget: int = 260,
) -> Parts:
    p, r, outside = on / 100, back / 100, public + brokers
    checks = (public + r * brokers) / (1 - p * r)
    assessments = brokers + p * checks
    least = cheap * checks + dear * assessments
    rho, spare = least / budget, budget - least
    require(0.62 < rho < 0.8 and checks < 10 and abs(checks / outside - 1) > 0.02)
    even = 60 * 2 * rho / (1 - rho) / outside
    one, two = cheap * checks, dear * assessments
    extra = spare / (1 + math.sqrt(two / one))
    speed, other = checks + extra / cheap, assessments + (spare - extra) / dear
    present = one / extra + two / (spare - extra)
    best = 60 * present / outside
    require(even > 1.05 * best)
    flow = Number(
        question="How many claims reach the checking desk in an hour, repeats included?",
        answer=checks,
        unit="claims per hour",
        slips=[
            Slip("feedback left out", public, "Claims also come back from the assessing desk."),
            Slip(
                "one stream only", public / (1 - p * r), "A broker's claim can be sent there too."
            ),
            Slip("one repeat only", public + r * (brokers + p * public), "Some go round twice."),
        ],
        hints=["Write a traffic equation for each desk. Each has its own stream from outside."],
        solution=rf"""With 1 for checking and 2 for assessing, $\lambda_1 = {public} +
        {r:g}\lambda_2$ and $\lambda_2 = {brokers} + {p:g}\lambda_1$. So ${1 - p * r:g}\lambda_1 =
        {public + r * brokers:g}$, which gives $\lambda_1 = {checks:.4g}$.""",
    )
    floor = Number(
        question="""Below a certain budget, no way of sharing it would give the office a steady
        state. What is that budget?""",
        answer=least,
        unit="euros per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "outside rates", cheap * public + dear * brokers, "A desk must handle every visit."
            ),
            Slip("one stream only", least - dear * brokers, "Brokers' claims are assessed too."),
        ],
        hints=["What service rate would each desk need, just to keep up?"],
        solution=rf"""$\lambda_2 = {assessments:.4g}$. Each desk needs $\mu_i > \lambda_i$, which
        costs more than ${cheap}\lambda_1 + {dear}\lambda_2 = {one:.5g} + {two:.5g} = {least:.5g}$
        euros an hour.""",
    )
    fair = Number(
        question="""The manager spends the whole budget so that the two desks have equal loads. What
        is a claim's mean time in the office, from first arriving until it is settled?""",
        answer=even,
        unit="minutes",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("one desk only", even / 2, "There are claims at both desks."),
            Slip(
                "inside rates in Little's law",
                even * outside / (checks + assessments),
                "That is the mean time for one visit to a desk. Count each claim only once.",
            ),
            Slip(
                "one stream only", even * outside / public, "Brokers' claims enter the office too."
            ),
        ],
        hints=[r"Write each $\mu_i$ as $\lambda_i/\rho$. What does the budget say about $\rho$?"],
        solution=rf"""With $\mu_i = \lambda_i/\rho$, the cost is ${least:.4g}/\rho = {budget}$, so
        $\rho = {rho:.4g}$. By Jackson's theorem $L = 2\rho/(1-\rho) = {2 * rho / (1 - rho):.4g}$.
        Claims enter at {outside} an hour, so $W = L/{outside}$ hours, or {even:.4g} minutes.""",
    )
    design = Number(
        question="""Now share the same budget so as to make that mean time as short as it can be.
        What service rate should the checking desk have?""",
        answer=speed,
        unit="claims per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("equal loads", checks / rho, "That is the manager's plan, and it can be beaten."),
            Slip("spare capacity for the rate", extra / cheap, "That is only its spare capacity."),
            Slip(
                "an even split",
                checks + spare / 2 / cheap,
                "Does a spare euro do as much at each desk?",
            ),
        ],
        hints=[
            "Pay for each desk to keep up. Of the money left, let checking have $x$ euros an hour.",
            "Write the total $L$ in terms of $x$, and differentiate.",
        ],
        solution=rf"""Keeping up leaves {spare:.4g} euros an hour. Give $x$ of them to checking, so
        that $\mu_1 - \lambda_1 = x/{cheap}$ and $\mu_2 - \lambda_2 = ({spare:.4g} - x)/{dear}$.
        Then $L = {one:.4g}/x + {two:.4g}/({spare:.4g} - x)$. That is huge at both ends, and its
        derivative is 0 where $({spare:.4g} - x)/x = \sqrt{{{two:.4g}/{one:.4g}}}$. So
        $x = {extra:.4g}$, and $\mu_1 = {checks:.4g} + {extra:.4g}/{cheap} = {speed:.4g}$.""",
    )
    result = Number(
        question="What is a claim's mean time in the office then?",
        answer=best,
        unit="minutes",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip(
                "one stream only", best * outside / public, "Brokers' claims enter the office too."
            ),
            Slip(
                "one visit to each desk",
                60 / (speed - checks) + 60 / (other - assessments),
                "Not every claim visits each desk exactly once. Use Little's law.",
            ),
        ],
        hints=["What rate does the rest of the budget buy for the assessing desk?"],
        solution=rf"""The rest of the budget buys $\mu_2 = {other:.4g}$. Then $L =
        {one / extra:.4g} + {two / (spare - extra):.4g} = {present:.4g}$, and $W = L/{outside}$
        hours, or {best:.4g} minutes.""",
    )
    bills = ["b", f"({cheap} * a + {dear} * ({brokers} + {p} * a))"]  # the cost of keeping up
    sizes = [
        f"(a / (d - a) + ({it} - {cheap} * a) / ({budget} - {it} - {cheap} * (d - a)))"
        for it in bills
    ]
    per_claim = [60 / outside, f"c * ({budget} - b) / (2 * b)"]  # W/L, rightly or as in (c)
    return Parts(
        question=f"""An insurer's claims office has a checking desk and an assessing desk. Claims
        from the public go first to checking, at {public} an hour, and claims from brokers go first
        to assessing, at {brokers} an hour, in independent Poisson processes. Whatever its source or
        history, a claim that has just been checked goes on to be assessed with chance {on}%, and
        one just assessed is sent for checking with chance {back}%. Otherwise it is settled. Each
        desk takes one claim at a time, first come first served, with independent exponential times
        and room for any number. Speed can be bought in any amount: a service rate of $\\mu$ claims
        an hour costs ${cheap}\\mu$ euros an hour at the checking desk, and ${dear}\\mu$ at the
        assessing desk. The budget for the two is {budget} euros an hour.""",
        parts={"a": flow, "b": floor, "c": fair, "d": design, "e": result},
        points={"a": 2, "b": 1, "c": 2, "d": 3, "e": 2},
        carry={
            "b": f"{bills[1]}, {cheap} * a + {two}, {cheap} * a + {dear / r} * (a - {public})",
            "c": f"{120 / outside} * b / ({budget} - b)",
            "d": ", ".join(
                f"a + ({budget} - {it}) / {cheap} / (1 + sqrt({it} / ({cheap} * a) - 1))"
                for it in bills
            ),
            "e": ", ".join(f"{size} * {it}" for size in sizes for it in per_claim),
        },
        solution="""Equal loads look fair, but they are not the quickest. The desk that costs
        less to keep up is also the cheaper one to relieve, so it should have the lower load.""",
    )

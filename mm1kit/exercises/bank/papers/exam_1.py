"""Sample exam 1, on chapters 01 to 06. A draw changes the numbers, and not the amount of work."""

import math

from mm1kit.exercises import (
    Choice,
    Diagram,
    Number,
    Option,
    Parts,
    Slip,
    birth_death,
    declare,
    require,
)
from mm1kit.exercises.bank.working import clear_best, decision, listing
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "exam_1.radio_desk",
    "The rescue desk",
    radio=[3, 4, 5, 6, 7, 8],
    gap=[10, 12, 15, 20, 30],
    radio_share=[10, 15, 20, 25],
    phone_share=[30, 35, 40, 45],
    briefing=[20, 25, 30, 35, 40, 45],
    talk=[5, 6, 7, 8, 9],
    sure=[70, 75, 80, 85, 90],
)
def radio_desk(
    radio: int = 6,
    gap: int = 15,
    radio_share: int = 15,
    phone_share: int = 40,
    briefing: int = 30,
    talk: int = 8,
    sure: int = 80,
) -> Parts:
    phone, mu = 60 / gap, 60 / talk
    by_radio, by_phone = radio * radio_share / 100, phone * phone_share / 100
    lam, every = by_radio + by_phone, radio + phone
    due = lam * briefing / 60
    require(0.7 <= due <= 2)
    none = math.exp(-due)
    several = 1 - none * (1 + due)
    clash = lam / (lam + mu)
    logarithm = math.log(100 / sure)
    longest = 60 * logarithm / lam
    rate = Number(
        question="At what rate do calls for the doctor come in?",
        answer=lam,
        unit="per hour",
        slips=[
            Slip("every call", every, "That counts every call. Only some are for the doctor."),
            Slip(
                "a time for a rate",
                by_radio + gap * phone_share / 100,
                f"The {gap} minutes between phone calls are a time. Turn them into a rate first.",
            ),
        ],
        hints=["Put both streams in calls an hour. Split each, and then merge."],
        solution=rf"""Phone calls come at $60/{gap} = {phone:g}$ an hour. Splitting and merging keep
        streams Poisson, so the doctor's calls are Poisson with rate $\lambda = {radio} \times
        {radio_share / 100:g} + {phone:g} \times {phone_share / 100:g} = {lam:.4g}$ an hour.""",
    )
    count = Number(
        question=f"""No call has come for her in the last 10 minutes, and she now goes to a briefing
        that lasts exactly {briefing} minutes. What is the chance that two or more calls come for
        her during it?""",
        answer=several,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("one or more", 1 - none, "That is the chance of at least one call."),
            Slip("exactly two", none * due**2 / 2, "That is exactly two. Three would count too."),
        ],
        hints=["How many calls are due in that time, on average?", "Which counts are left out?"],
        solution=rf"""The quiet spell tells us nothing. The count is Poisson, with mean
        ${lam:.4g} \times {briefing}/60 = {due:.4g}$. Take away the chances of none and of one:
        $1 - e^{{-{due:.4g}}}(1 + {due:.4g}) = {several:.4g}$.""",
    )
    race = Number(
        question=f"""She spends an exponential time on a call, with a mean of {talk} minutes,
        independently of all else. Later on, she is 3 minutes into one. What is the chance that a
        new call comes for her before it ends?""",
        answer=clash,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("the other clock", 1 - clash, "That is the chance that her call ends first."),
            Slip("the load", lam / mu, "That is her load. Which of two clocks rings first?"),
            Slip(
                "time served counted",
                lam / (lam + 60 / (talk - 3)),
                "An exponential time does not remember how long it has run.",
            ),
        ],
        hints=["Two exponential clocks are racing. What is the rate of each?"],
        solution=rf"""Her call has no memory, so it ends at rate $\mu = 60/{talk} = {mu:.4g}$ an
        hour. The new call wins the race with chance $\lambda/(\lambda + \mu) = {clash:.4g}$.""",
    )
    limit = Number(
        question=f"""A new rule lets her leave the desk only if the chance that no call comes for
        her while she is away is at least {sure}%. What is the longest that she may be away?""",
        answer=longest,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "the other tail",
                60 * math.log(100 / (100 - sure)) / lam,
                f"In that time, {sure}% is the chance that a call *does* come.",
            ),
            Slip(
                "a mean for a chance",
                0.6 * (100 - sure) / lam,
                r"$\lambda t$ is the mean number of calls, and not the chance of getting any.",
            ),
        ],
        hints=["Write the chance of no call in a time $t$, and solve for $t$."],
        solution=rf"""She needs $e^{{-\lambda t}} \ge {sure / 100:g}$, so $\lambda t \le
        {logarithm:.4g}$. That gives {longest / 60:.4g} hours, or {longest:.4g} minutes.""",
    )
    return Parts(
        question=f"""Throughout a long storm, a mountain rescue desk gets radio calls from its teams
        at {radio} an hour, and a phone call from the public every {gap} minutes on average. The two
        streams are independent Poisson processes. Each radio call has a {radio_share}% chance of
        being for the duty doctor, and each phone call a {phone_share}% chance, independently of
        all other calls.""",
        parts={"a": rate, "b": count, "c": race, "d": limit},
        points={"a": 3, "b": 4, "c": 4, "d": 4},
        carry={
            "b": f"1 - exp(-a * {briefing / 60}) * (1 + a * {briefing / 60})",
            "c": f"a / (a + {mu})",
            "d": f"{60 * logarithm} / a",
        },
        solution="One rate says all there is to say of a Poisson stream. Its past says nothing.",
    )


@declare(
    "exam_1.kiosk",
    "The repair kiosk",
    gap=[12, 15, 20, 24, 25, 30],
    accept=[70, 75, 80, 85, 90],
    minutes=[8, 10, 12, 15, 20],
    fail=[10, 15, 20, 25],
    crowd=[3, 4],
    promise=[60, 75, 90, 100, 120],
    voucher=[5, 6, 7, 8],
    refund=[9, 10, 12],
)
def kiosk(
    gap: int = 15,
    accept: int = 75,
    minutes: int = 10,
    fail: int = 20,
    crowd: int = 3,
    promise: int = 90,
    voucher: int = 6,
    refund: int = 12,
) -> Parts:
    asking, tries = 60 / gap, 60 / minutes
    lam, mu = round(asking * accept / 100, 6), round(tries * (1 - fail / 100), 6)
    rho = lam / mu
    require(0.5 <= rho <= 0.8 and lam == round(lam, 2) and mu == round(mu, 2))
    require(asking < 0.97 * mu)  # a slip in the diagram still leaves a steady state to work with
    require(accept + fail != 100)  # and its two slips do not cancel
    crowded, stay = rho**crowd, 60 / (mu - lam)
    late = math.exp(-promise / stay)
    require(0.04 < late < 0.4)
    chain = Diagram(
        question="""Let the state be the number of phones at the kiosk, counting the one on the
        bench. Draw the chain as far as state 3. Draw only arrows that change the state.""",
        states=range(4),
        endless=True,
        answer=birth_death([f"{lam:g}"] * 3, [f"{mu:g}"] * 3),
        slips=[
            Slip(
                "everyone stays",
                birth_death([f"{asking:g}"] * 3, [f"{mu:g}"] * 3),
                "Not everyone who reads the prices hands in a phone.",
            ),
            Slip(
                "every attempt works",
                birth_death([f"{lam:g}"] * 3, [f"{tries:g}"] * 3),
                "An attempt that fails does not lower the number of phones.",
            ),
        ],
        hints=["Which events change the number of phones? Find the rate of just those."],
        solution=rf"""Phones come at $\lambda = {asking:g} \times {accept / 100:g} = {lam:g}$ an
        hour. While he is busy, attempts end at {tries:g} an hour, and those that work at $\mu =
        {tries:g} \times {1 - fail / 100:g} = {mu:g}$ an hour. This is the M/M/1 chain.""",
    )
    found = Number(
        question=f"""What share of those who hand in a phone find {crowd} or more phones already
        there, counting the one on the bench?""",
        answer=crowded,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("exactly", (1 - rho) * crowded, f"That is the share who find exactly {crowd}."),
            Slip("> for ≥", rho * crowded, f"That leaves out those who find exactly {crowd}."),
        ],
        hints=["Cross the cuts of your chain. What do Poisson arrivals see?"],
        solution=rf"""$\rho = {lam:g}/{mu:g} = {rho:.4g}$. By PASTA, the share is
        $P(N \ge {crowd}) = \rho^{crowd} = {crowded:.4g}$.""",
    )
    sojourn = Number(
        question="How long is a phone at the kiosk on average, from handing in until it is mended?",
        answer=stay,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("Wq for W", rho * stay, "That leaves out its time on the bench."),
            Slip(
                "the offered rate",
                stay * lam / asking,
                "Little's law takes the rate of those who hand in a phone.",
            ),
        ],
        hints=["Find the mean number of phones, and use Little's law."],
        solution=rf"""$W = 1/(\mu - \lambda) = 1/{mu - lam:.4g}$ hours, which is {stay:.4g}
        minutes.""",
    )
    tail = Number(
        question=f"What share of the phones are at the kiosk for more than {promise} minutes?",
        answer=late,
        unit="fraction",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("the other tail", 1 - late, "That is the share that are ready in time."),
            Slip("the wait for the stay", rho * late, "That counts only the wait for the bench."),
        ],
        hints=["What is the distribution of the whole stay?"],
        solution=f"""Phones are mended in order, so the stay is exponential with mean $W$. The share
        is $e^{{-{promise}/{stay:.4g}}} = {late:.4g}$.""",
    )
    verdict = decision(
        f"""He will offer one of two apologies: {voucher} euros to each customer counted in part
        (b), or {refund} euros for each phone counted in part (d). Neither would change the demand.
        Which would cost him less?""",
        ["Paying those who find a crowd", "Paying for the late phones"],
        clear_best([voucher * crowded, refund * late], margin=0.1),
        advice="Weigh each payment by the share of customers who get it.",
        hint="What does each cost, on average, for every phone handed in?",
        solution=f"""For each phone handed in, crowds cost {voucher * crowded:.4g} euros on average,
        and lateness costs {refund * late:.4g}.""",
    )
    stays = ["60 / (a().rate(1, 0) - a().rate(0, 1))", "60 / a()[0] / a().rate(1, 0)"]
    return Parts(
        question=f"""People stop at a phone repair kiosk in a Poisson process, one every {gap}
        minutes on average, and glance at the prices. Each, independently, hands in a phone with
        chance {accept / 100:g}, however many are waiting. The one technician takes the phones in
        order. An attempt at a repair takes an exponential time with a mean of {minutes} minutes,
        and fails with chance {fail / 100:g}. If it fails, he at once makes another on the same
        phone. All attempts are independent, and a phone leaves as soon as it is mended. Take the
        kiosk to be in its steady state.""",
        parts={"a": chain, "b": found, "c": sojourn, "d": tail, "e": verdict},
        points={"a": 4, "b": 3, "c": 3, "d": 3, "e": 2},
        carry={
            "b": f"(1 - a()[0]) ** {crowd}, 1 - sum(a()[n] for n in range({crowd}))",
            "c": ", ".join(stays),
            "d": ", ".join(f"exp(-{promise} / ({it}))" for it in ["c", *stays]),
            "e": f"0 if {voucher} * b < {refund} * d else 1",
        },
        solution="Count only the events that change the state, and a new story is an old chain.",
    )


@declare(
    "exam_1.quarry",
    "The quarry's loader",
    lam=[8, 9, 10, 11, 12, 13, 14, 15, 16, 18],
    seen=[1.5, 2, 2.4, 2.5, 3, 3.2, 3.5, 4, 5],
    extra=[2, 3, 4],
    price=[6, 7, 8, 9, 10],
    holding=[45, 50, 55, 60, 70, 80],
)
def quarry(
    lam: int = 12, seen: float = 2.5, extra: int = 3, price: int = 8, holding: int = 60
) -> Parts:
    stay, mu, busier = 60 * seen / lam, round(lam + lam / seen, 6), lam + extra
    require(mu == round(mu, 1) and 0.8 <= busier / mu <= 0.93)
    crowd = busier / (mu - busier)
    spare = math.sqrt(holding * busier / price)
    best = busier + spare
    kept, least = price * mu + holding * crowd, price * best + holding * busier / spare
    saved = kept - least
    require(saved > 0.25 * kept)
    sojourn = Number(
        question="How long does a lorry spend in the quarry, on average?",
        answer=stay,
        unit="minutes",
        slips=[Slip("upside down", 60 * lam / seen, "Check which way up Little's law goes.")],
        hints=["Which law links a mean number to a mean time?"],
        solution=rf"""By Little's law, $W = L/\lambda = {seen:g}/{lam}$ hours, which is {stay:.4g}
        minutes.""",
    )
    rate = Number(
        question="What is the loader's service rate: the lorries that it fills in an hour of work?",
        answer=mu,
        unit="per hour",
        slips=[
            Slip("the stay for the service", mu - lam, "A lorry's stay includes its wait."),
            Slip("the throughput", lam, "That is how many leave, but the loader is idle at times."),
        ],
        hints=["How does the mean stay depend on the two rates?"],
        solution=rf"""This is M/M/1, so $\mu - \lambda = 1/W = {mu - lam:.4g}$ an hour, and
        $\mu = {mu:g}$.""",
    )
    number = Number(
        question=f"""A road contract will raise the arrivals to {busier} an hour, still Poisson.
        With the same loader, how many lorries will then be in the quarry, on average?""",
        answer=crowd,
        unit="lorries",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("in proportion", seen * busier / lam, "Each lorry will also stay for longer."),
            Slip("Lq for L", crowd - busier / mu, "Count the lorry that is being filled too."),
        ],
        hints=["Which rate changes, and which does not?"],
        solution=rf"""$L = \lambda/(\mu - \lambda) = {busier}/({mu:g} - {busier}) = {crowd:.4g}$.
        The arrivals rise by {extra / lam:.0%}, and the crowd by {crowd / seen - 1:.0%}.""",
    )
    design = Number(
        question=rf"""The loader is hired, and can be swapped for one of any rate, with exponential
        times as before. Any loader of rate $\mu$ lorries an hour, including the present one, costs
        ${price}\mu$ euros an hour, busy or not. Each lorry costs {holding} euros for every hour
        that it is in the quarry. Under the contract, which rate makes the total cost least?""",
        answer=best,
        unit="per hour",
        slips=[
            Slip("the spare capacity", spare, "That is only the spare capacity."),
            Slip(
                "the old arrivals",
                lam + math.sqrt(holding * lam / price),
                "That is the best rate for the old arrivals. Use the contract's.",
            ),
            Slip(
                "the costs swapped",
                busier + math.sqrt(price * busier / holding),
                "Dearer lorries should call for a faster loader. Check which cost is which.",
            ),
        ],
        hints=[r"Write the cost of an hour in terms of $\mu$. Where is its slope zero?"],
        solution=rf"""An hour costs ${price}\mu + {holding} \times {busier}/(\mu - {busier})$. That
        is least at $\mu = {busier} + \sqrt{{{holding} \times {busier}/{price}}} = {best:.4g}$.""",
    )
    saving = Number(
        question="Under the contract, how much would the swap to that loader save in all?",
        answer=saved,
        unit="euros per hour",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("the hire left out", saved + price * (best - mu), "The new loader costs more."),
            Slip("the cost for the saving", least, "That is what an hour would still cost."),
        ],
        hints=["Add the hire to the cost of the lorries, once for each loader."],
        solution=rf"""The present loader gives ${price} \times {mu:g} + {holding} \times {crowd:.4g}
        = {kept:.1f}$ euros an hour. The new one leaves {busier / spare:.4g} lorries in the quarry,
        and gives ${price} \times {best:.4g} + {holding} \times {busier / spare:.4g} = {least:.1f}$.
        The saving is {saved:.4g} euros an hour.""",
    )
    before = [f"{price} * b + {holding} * {it}" for it in ("c", f"{busier} / (b - {busier})")]
    after = [f"{price} * d + {holding * busier} / (d - {busier})", f"{least}"]
    return Parts(
        question=f"""Lorries come to a quarry in a Poisson process at {lam} an hour, and one loader
        fills them in order, with 20 tonnes each. Filling times are independent and exponential, but
        nobody has timed them. A camera shows that the mean number of lorries in the quarry, waiting
        or being filled, is {seen:g}. Use the steady state throughout.""",
        parts={"a": sojourn, "b": rate, "c": number, "d": design, "e": saving},
        points={"a": 2, "b": 3, "c": 3, "d": 3, "e": 4},
        carry={
            "b": f"{lam} + 60 / a",
            "c": f"{busier} / (b - {busier})",
            "e": ", ".join(f"{old} - ({new})" for old in before for new in after),
        },
        solution="When the customers' time is dear, an idle server is cheaper than a queue.",
    )


@declare(
    "exam_1.visas",
    "The visa office",
    gamma=range(24, 41),
    referred=[40, 50, 60],
    returned=[30, 35, 40, 45],
    checks=[42, 45, 48, 50, 54, 56, 60],
    reviews=[20, 22, 24, 25, 28, 30, 32],
    letters=[44, 46, 52, 55],
)
def visas(
    gamma: int = 30,
    referred: int = 50,
    returned: int = 40,
    checks: int = 45,
    reviews: int = 30,
    letters: int = 44,
) -> Parts:
    p, q = referred / 100, returned / 100
    lam = gamma / (1 - p * q)
    flows, rates = [lam, p * lam, gamma], [checks, reviews, letters]
    loads = [flow / rate for flow, rate in zip(flows, rates, strict=True)]
    require(min(loads) >= 0.5 and max(loads) <= 0.85)
    desk = clear_best(-load for load in loads)
    require(desk != 2)  # whose limit could be read from the story
    numbers = [load / (1 - load) for load in loads]
    held, most = sum(numbers), gamma / loads[desk]
    days = held / gamma
    traffic = Number(
        question="At what rate do files reach the checker, counting those that come back?",
        answer=lam,
        unit="per day",
        slips=[
            Slip("no feedback", gamma, "Those are the new files. Some come round again."),
            Slip("one return only", gamma * (1 + p * q), "A file can come back more than once."),
            Slip("all are reviewed", gamma / (1 - q), "Only a reviewed file can be sent back."),
        ],
        hints=["Write a traffic equation for the checker, and one for the reviewer."],
        solution=rf"""Number the desks in the order given. Then $\lambda_1 = {gamma} +
        {q:g}\lambda_2$ and $\lambda_2 = {p:g}\lambda_1$, so $\lambda_1 = {gamma}/{1 - p * q:g} =
        {lam:.4g}$ a day.""",
    )
    number = Number(
        question="How many files are in the office on average, waiting or being worked on?",
        answer=held,
        unit="files",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip(
                "Lq for L",
                held - sum(loads),
                "Count all three desks, and the files being worked on.",
            ),
            Slip("the loads added", sum(loads), "That counts only the files being worked on."),
        ],
        hints=["Find the rate into each desk, and then its load."],
        solution=rf"""The desks get {listing(flows)} files a day, so their loads are
        {listing(loads)}. By Jackson's theorem each holds $\rho_i/(1 - \rho_i)$ on average:
        {listing(numbers)}. The total is {held:.4g}.""",
    )
    sojourn = Number(
        question="For how long is a file in the office, on average?",
        answer=days,
        unit="days",
        tolerance=2 * SEVERAL_STEPS,
        slips=[Slip("the inside rate", held / lam, "A file enters the office only once.")],
        hints=["Draw a box round the whole office. At what rate do files enter it?"],
        solution=f"""By Little's law for the whole office, $W = {held:.4g}/{gamma} = {days:.4g}$
        days.""",
    )
    limit = Number(
        question="""Demand grows as summer nears, and the chances of each route stay the same. At
        what rate of new files does the office first fail to have a steady state?""",
        answer=most,
        unit="per day",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("visits for files", rates[desk], "A desk's visits are not one for each new file."),
            Slip(
                "the wrong desk",
                gamma / loads[1 - desk],
                "Another desk has given way before that. Which has the highest load?",
            ),
        ],
        hints=["Every load grows in proportion to the demand. Which reaches 1 first?"],
        solution=f"""The bottleneck is the {["checker", "reviewer"][desk]}, whose load reaches 1 at
        ${gamma}/{loads[desk]:.4g} = {most:.4g}$ new files a day.""",
    )
    assumption = Choice(
        question="""Suppose that the times at the desks have the same means, but are not
        exponential. Which of the answers above are sure to stay the same?""",
        options=[
            Option(
                "Only the checker's arrival rate and the limit on demand",
                "Flows and loads need only the means. The crowd and the stay depend on the spread.",
                right=True,
            ),
            Option(
                "Only the number of files and their time in the office",
                "What does Jackson's theorem assume?",
            ),
            Option(
                "Only the checker's arrival rate and the time in the office",
                "Little's law still holds, but what did you put into it?",
            ),
            Option("All four", "Would clockwork desks keep as many files waiting?"),
        ],
        hints=["At which step did you first need more than a mean?"],
    )
    their_loads = [f"a / {checks}, {p} * a / {reviews}, {gamma / letters}"]
    their_loads += [f"a / {checks}, {p} * a / {reviews}, {1 - p * q} * a / {letters}"]
    return Parts(
        question=f"""New files reach a visa office in a Poisson process at {gamma} a day, and go to
        the checker. After each check, a file goes to the reviewer with chance {p:g}, and otherwise
        to the typist. After each review, it goes back to the checker with chance {q:g}, and
        otherwise to the typist, who writes the decision and sends it out. These chances do not
        depend on a file's past. Each of the three has a desk with its own queue, and takes
        independent exponential times. When kept busy, the checker gets through {checks} files a
        day, the reviewer {reviews}, and the typist {letters}. Count only working time, and use the
        steady state.""",
        parts={"a": traffic, "b": number, "c": sojourn, "d": limit, "e": assumption},
        points={"a": 3, "b": 4, "c": 3, "d": 3, "e": 2},
        carry={
            "b": ", ".join(f"sum(load / (1 - load) for load in [{it}])" for it in their_loads),
            "c": f"b / {gamma}",
            "d": ", ".join(f"{gamma} / max({it})" for it in their_loads),
        },
        solution="The means alone say whether a network keeps up. How long it takes needs more.",
    )

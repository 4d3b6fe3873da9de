"""Problem set 3, on chapters 07 and 08."""

import math

from mm1kit.exercises import Diagram, Number, Parts, Slip, birth_death, declare, require
from mm1kit.exercises.bank.working import (
    clear_best,
    decision,
    erlang_b,
    erlang_c,
    listing,
    steady_state,
    weights,
)
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "problems_3.licences",
    "The software licences",
    owned=[3, 4],
    lam=[1.2, 1.4, 1.5, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5],
    minutes=[30, 40, 48, 50, 75, 80, 100, 120],
    fee=[12, 15, 18, 20, 24, 25, 30],
)
def licences(owned: int = 3, lam: float = 2.5, minutes: int = 50, fee: int = 20) -> Parts:
    mu = 60 / minutes
    offered = lam / mu
    require(0.5 <= offered / owned <= 1.1)
    deaths = [n * mu for n in range(1, owned + 1)]
    found = weights([lam] * owned, deaths)
    refused, still_refused = erlang_b(offered, owned), erlang_b(offered, owned + 1)
    in_use = offered * (1 - refused)
    bill = 8 * lam * fee  # a day's fees, if every job were sent away
    saved = bill * (refused - still_refused)
    chain = Diagram(
        question="""Let the state be the number of licences in use. Draw the chain. A state that
        cannot occur gets no arrows.""",
        states=range(6),
        answer=birth_death([f"{lam:g}"] * owned, [f"{rate:g}" for rate in deaths]),
        slips=[
            Slip(
                "one job at a time",
                birth_death([f"{lam:g}"] * owned, [f"{mu:g}"] * owned),
                "Several jobs can be running at once, and any of them may be the next to end.",
            )
        ],
        hints=[f"A job of {minutes} minutes ends at what rate?", "How many clocks are racing?"],
        solution=rf"""Each job ends at $\mu = 60/{minutes} = {mu:g}$ an hour, so the rate down from
        state $n$ is $n\mu$. No job waits, so the chain stops at {owned}.""",
    )
    share = Number(
        question="What share of the jobs are sent to the bureau?",
        answer=refused,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("not normalised", found[-1], "That is a weight. Divide it by the sum of them."),
            Slip("kept for lost", 1 - refused, "That is the share that get a licence."),
        ],
        hints=["Give state 0 the weight 1, and cross the cuts.", "Which state turns a job away?"],
        solution=rf"""The weights are {listing(found)}, with a sum of {sum(found):.4g}. By PASTA,
        the share that find every licence taken is $\pi_{owned} = {refused:.4g}$. This is Erlang's
        B formula, with an offered load of $a = {offered:.4g}$.""",
    )
    usage = Number(
        question="How many licences are in use, on average?",
        answer=in_use,
        unit="licences",
        tolerance=SEVERAL_STEPS,
        slips=[Slip("offered for carried", offered, "A job that is sent away uses no licence.")],
        hints=["Use Little's law for the licences. Which jobs enter that box?"],
        solution=rf"""Jobs are admitted at ${lam:g} \times (1 - {refused:.4g}) =
        {lam * (1 - refused):.4g}$ an hour, and each stays for {minutes}/60 hours. By Little's law,
        {in_use:.4g} licences are in use.""",
    )
    price = Number(
        question="""Licences can be rented by the day. At what daily rent would one more licence
        just pay for itself?""",
        answer=saved,
        unit="euros per day",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("nothing sent away", bill * refused, "Some jobs would still go to the bureau."),
            Slip("an hour for a day", saved / 8, "That is the saving in one hour."),
        ],
        hints=["The chain gains a state. What share of the jobs are sent away now?"],
        solution=rf"""The new state has the weight {found[-1] * offered / (owned + 1):.4g}, and the
        share sent away falls to {still_refused:.4g}. A day brings {8 * lam:g} jobs, so the fees
        fall by ${8 * lam:g} \times {fee} \times ({refused:.4g} - {still_refused:.4g}) =
        {saved:.4g}$ euros.""",
    )
    last = "a()[max(a())] / a()[max(a()) - 1]"  # the last step of the chain as it was drawn
    steps = [offered / (owned + 1), f"{last} * max(a()) / (max(a()) + 1)"]
    further = [f"{bill} * (b - 1 / (1 + 1 / (b * {step})))" for step in steps]
    one_at_a_time = f"b * {last} if abs({last} - a()[1] / a()[0]) < 0.01 else b * {steps[0]}"
    return Parts(
        question=f"""An engineering firm owns {owned} licences for a program that analyses stresses.
        Jobs for it come up in a Poisson process at {lam:g} an hour. Each holds one licence while it
        runs, for an independent exponential time with a mean of {minutes} minutes. A job that finds
        no licence free does not wait: it is sent to an outside bureau, which charges {fee} euros.
        The working day has 8 hours. Take the system to be in its steady state throughout.""",
        parts={"a": chain, "b": share, "c": usage, "d": price},
        points={"a": 3, "b": 2, "c": 2, "d": 3},
        carry={
            "b": "a()[max(a())]",
            "c": f"{offered} * (1 - b), sum(n * p for n, p in a().items())",
            "d": f"{bill} * (b - {still_refused}), {', '.join(further)}, "
            f"{bill} * (b - 1 / (1 + 1 / ({one_at_a_time})))",
        },
        solution="""Jobs are turned away even though, on average, some licences lie idle. Price one
        more by the jobs that it saves, and not by how busy the others are.""",
    )


@declare(
    "problems_3.kayaks",
    "The kayaks",
    lam=[2, 2.5, 3, 3.5, 4, 4.5, 5, 6],
    minutes=[24, 30, 40, 48, 50, 75],
    first=[40, 50, 60],
    second=[10, 20, 25, 30],
    price=[12, 14, 15, 16, 18, 20],
    discount=[1, 2, 3, 4, 5, 6],
)
def kayaks(
    lam: float = 3,
    minutes: int = 40,
    first: int = 50,
    second: int = 20,
    price: int = 15,
    discount: int = 2,
) -> Parts:
    mu = 60 / minutes
    require(1.4 <= lam / mu <= 3)
    births, deaths = [lam, lam, lam * first / 100, lam * second / 100], [mu, *[2 * mu] * 3]
    pi, keen = steady_state(births, deaths), steady_state([lam] * 4, deaths)
    hires = sum(rate * chance for rate, chance in zip(births, pi, strict=False))
    waiting = pi[3] + 2 * pi[4]
    wait = 60 * waiting / hires
    at_once, later = lam * (keen[0] + keen[1]), lam * (keen[2] + keen[3])
    takings = price * at_once + (price - discount) * later
    up, down = [f"{rate:g}" for rate in births], [f"{rate:g}" for rate in deaths]
    chain = Diagram(
        question="""Let the state be the number of customers, on the water or waiting. Draw the
        chain. A state that cannot occur gets no arrows.""",
        states=range(6),
        answer=birth_death(up, down),
        slips=[
            Slip("one kayak", birth_death(up, down[:1] * 4), "Either kayak may come back next."),
            Slip(
                "the waiting are served",
                birth_death(up, [f"{n * mu:g}" for n in range(1, 5)]),
                "Someone who is still waiting has no kayak to bring back.",
            ),
            Slip("nobody balks", birth_death(up[:1] * 4, down), "Not all who come by will wait."),
        ],
        hints=["In each state, how many kayaks are out, and how many people are waiting?"],
        solution=rf"""Each kayak that is out comes back at $\mu = 60/{minutes} = {mu:g}$ an hour,
        and at most two are out. In state 2 nobody is waiting yet, so {first}% of the visitors join.
        In state 3, {second}% do, and in state 4 none.""",
    )
    rate = Number(
        question="How many hires does she make in an hour, on average?",
        answer=hires,
        unit="hires per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("only the full state", lam * (1 - pi[4]), "Visitors walk on in other states too."),
            Slip("nobody waits", lam * (pi[0] + pi[1]), "Those who wait hire a kayak too."),
        ],
        hints=["Find the chance of each state. At what rate do people join in each?"],
        solution=rf"""The weights are {listing(weights(births, deaths))}, so the chances are
        {listing(pi)}. The admitted rate is $\sum \lambda_n\pi_n = {hires:.4g}$ an hour.""",
    )
    delay = Number(
        question="""What is the mean wait for a kayak? Average over all who hire one, including
        those who get it at once.""",
        answer=wait,
        unit="minutes",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("offered for admitted", 60 * waiting / lam, "Count only the visitors who stay."),
            Slip("W for Wq", wait + minutes, "That includes the time on the water."),
        ],
        hints=["How many people are waiting, on average? Then use Little's law."],
        solution=rf"""$L_q = \pi_3 + 2\pi_4 = {waiting:.4g}$. Little's law takes the admitted rate:
        $W_q = {waiting:.4g}/{hires:.4g}$ hours, or {wait:.4g} minutes.""",
    )
    offer = Number(
        question=f"""She thinks of charging only {price - discount} euros to anyone who has to wait.
        Then every visitor would stay, unless two were waiting already. What would she take in an
        hour?""",
        answer=takings,
        unit="euros per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "everyone pays less",
                (price - discount) * (at_once + later),
                "Those who get a kayak at once still pay the full price.",
            )
        ],
        hints=["Two rates change, so solve the chain again.", "Who pays which price?"],
        solution=rf"""Every rate up is now {lam:g}, and the chances become {listing(keen)}. Those
        who find state 0 or 1 come at {at_once:.4g} an hour, and pay {price} euros. Those who find
        state 2 or 3 come at {later:.4g} an hour, and pay {price - discount}. That makes
        {takings:.4g} euros an hour.""",
    )
    verdict = decision(
        "Would the lower price for those who wait raise her takings?",
        ["Yes", "No"],
        clear_best([-takings, -price * hires], margin=0.03),
        advice="Work out what she takes in an hour now, and compare the two figures.",
        hint="What do the hires of part (b) bring in?",
        solution=f"She takes {price * hires:.4g} euros an hour now, against {takings:.4g}.",
    )
    p = [f"a().get({n}, 0)" for n in range(5)]
    step = f"{p[2]} / {p[1]}"
    tails = [  # the new weights of states 3 and 4, from the rates down that were drawn
        (f"{p[3]} / {first / 100}", f"{p[4]} / {first * second / 100**2}"),
        (f"{p[2]} * {step}", f"{p[2]} * ({step})**2"),
    ]
    return Parts(
        question=f"""A woman hires out two one-seat kayaks on a lake, at {price} euros a trip,
        however long it lasts. Trips take independent exponential times, with a mean of {minutes}
        minutes. Visitors who want a trip come by singly, in a Poisson process at {lam:g} an hour,
        and take a kayak if one is free. If both are out, a visitor stays with a chance of {first}%
        when nobody is waiting, with a chance of {second}% when one person is, and never when two
        are. Those who stay are served in order, and do not give up. Assume a steady state.""",
        parts={"a": chain, "b": rate, "c": delay, "d": offer, "e": verdict},
        points={"a": 3, "b": 2, "c": 2, "d": 2, "e": 1},
        carry={
            "b": f"sum(r * a().get(n, 0) for n, r in {[*enumerate(births)]}), "
            f"{mu} * sum(min(n, 2) * p for n, p in a().items())",
            "c": "60 * sum(max(n - 2, 0) * p for n, p in a().items()) / b, "
            f"60 * sum(n * p for n, p in a().items()) / b - {minutes}",
            "d": ", ".join(
                f"{lam} * ({price} * ({p[0]} + {p[1]}) + {price - discount} * ({p[2]} + {three}))"
                f" / ({p[0]} + {p[1]} + {p[2]} + {three} + {four})"
                for three, four in tails
            ),
            "e": f"0 if d > {price} * b else 1",
        },
        solution="""A queue keeps the kayaks busy. But the lower price is paid on every hire that
        waits, and not only on the hires that it wins.""",
    )


@declare(
    "problems_3.interpreters",
    "The interpreters",
    lam=[3, 3.5, 4, 4.5, 5, 5.5, 6, 6.5, 7, 7.5, 8, 9, 10],
    minutes=[8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20],
    extra=[1, 1.5, 2, 2.5, 3],
    percent=[80, 90, 95],
)
def interpreters(lam: float = 6, minutes: int = 12, extra: float = 1, percent: int = 90) -> Parts:
    longer, late = minutes + extra, 1 - percent / 100
    alone, offered = lam * minutes / 60, 2 * lam * longer / 60
    require(alone >= 0.9 and offered <= 3.4)
    waits_now, waits = erlang_c(alone, 2), erlang_c(offered, 4)
    require(waits > 2 * late)
    scale = longer / (4 - offered)  # the mean wait of those who wait, in minutes
    now, pooled = minutes + waits_now * minutes / (2 - alone), longer + waits * scale
    promise = scale * math.log(waits / late)
    require(promise <= 40)
    found = weights([offered] * 4, range(1, 5))
    present = Number(
        question="At present, what is the mean time from dialling to the end of the call?",
        answer=now,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("Wq for W", now - minutes, "That is the wait alone. Add the call itself."),
            Slip("a line each", minutes / (1 - alone / 2), "The two interpreters share one line."),
        ],
        hints=["Take one hospital. What share of its calls have to wait?"],
        solution=rf"""Each hospital is an M/M/2 queue, with $a = {alone:.4g}$ and
        $\mu = {60 / minutes:.4g}$ an hour. Erlang's C formula gives $C = {waits_now:.4g}$, so
        $W_q = C/(2\mu - \lambda)$ is {now - minutes:.4g} minutes, and $W$ is {now:.4g}.""",
    )
    share = Number(
        question="Under the plan, what share of the calls would have to wait?",
        answer=waits,
        unit="fraction",
        tolerance=1.5 * SEVERAL_STEPS,
        slips=[
            Slip("the old length", erlang_c(2 * alone, 4), "The calls would be longer than now."),
            Slip("Erlang B", erlang_b(offered, 4), "Callers who find nobody free are not lost."),
            Slip("one hospital", erlang_c(offered / 2, 4), "Both hospitals would call this line."),
        ],
        hints=["How many hours of work would arrive in an hour, from the two hospitals together?"],
        solution=rf"""This is M/M/4, with $a = {2 * lam:g} \times {longer:g}/60 = {offered:.4g}$ and
        $\rho = {offered / 4:.4g}$. States 0 to 3 have the weights {listing(found[:4])}. All the
        rest weigh ${found[4]:.4g}/(1 - \rho) = {found[4] / (1 - offered / 4):.4g}$, which is a
        share $C = {waits:.4g}$ of the total.""",
    )
    planned = Number(
        question="Under the plan, what would be the mean time from dialling to the call's end?",
        answer=pooled,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("Wq for W", pooled - longer, "That is the wait alone. Add the call itself."),
            Slip("everyone waits", longer + scale, "Some calls are answered at once."),
        ],
        hints=["While all four are busy, how much faster do calls end than they arrive?"],
        solution=rf"""$4\mu - \lambda = {60 / scale:.4g}$ an hour, so a call that waits does so for
        {scale:.4g} minutes on average. Then
        $W = {waits:.4g} \times {scale:.4g} + {longer:g} = {pooled:.4g}$ minutes.""",
    )
    limit = Number(
        question=f"""The plan would come with a promise: "{percent}% of all calls are answered
        within $t$ minutes." What is the smallest $t$ for which that would be true?""",
        answer=promise,
        unit="minutes",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip(
                "only those who wait",
                -scale * math.log(late),
                "The promise covers all the calls, and some of them do not wait at all.",
            ),
            Slip(
                "an exponential wait",
                -waits * scale * math.log(late),
                "The wait is exponential only for the calls that have to wait.",
            ),
        ],
        hints=["Write down the chance of waiting longer than $t$, and solve for $t$."],
        solution=rf"""With $t$ in minutes, $P(D > t) = {waits:.4g}\,e^{{-t/{scale:.4g}}}$. That
        falls to {late:.2g} at $t = {scale:.4g} \ln({waits:.4g}/{late:.2g}) = {promise:.4g}$.""",
    )
    verdict = decision(
        """A doctor can do nothing else from dialling until the call ends. Which arrangement takes
        less of the doctors' time?""",
        ["A line for each hospital", "One line for both"],
        clear_best([now, pooled]),
        advice="Compare the whole times, from dialling to the end of the call.",
        hint="There are just as many calls either way. Which two of your figures matter?",
        solution=f"A call takes up {now:.4g} minutes now, and {pooled:.4g} under the plan.",
    )
    old_scale = minutes / (4 - 2 * alone)  # for a student who kept the old length throughout
    kept_old = f"abs(b - {erlang_c(2 * alone, 4)}) < 0.005"
    half_scale = longer / (4 - offered / 2)  # and for one who counted one hospital's calls
    kept_half = f"abs(b - {erlang_c(offered / 2, 4)}) < 0.002"
    own = f"({old_scale} if {kept_old} else {half_scale} if {kept_half} else {scale})"
    return Parts(
        question=f"""Each of two hospitals has two interpreters, whom its doctors reach by telephone
        on one line. At each hospital, calls come in an independent Poisson process at {lam:g} an
        hour. Callers hold for as long as it takes, and are answered in order. Once answered, a call
        lasts for an independent exponential time with a mean of {minutes} minutes.

        There is a plan to put all four interpreters on a single line for both hospitals. They would
        know the wards less well, so the mean length of a call would rise to {longer:g} minutes.
        The lengths would still be exponential.""",
        parts={"a": present, "b": share, "c": planned, "d": limit, "e": verdict},
        points={"a": 2, "b": 3, "c": 2, "d": 2, "e": 1},
        carry={
            "c": f"{longer} + b * {scale}, "
            f"({minutes} if {kept_old} else {longer}) + b * {own}, {longer} + b * {own}",
            "d": f"{scale} * log(b / {late}), {own} * log(b / {late}), "
            f"(c - {longer}) / b * log(b / {late})",
            "e": "0 if a < c else 1",
        },
        solution="""Pooling stops one interpreter from idling while a call waits for another. But if
        it slows the service, it raises the load too, and that can cost more than it saves.""",
    )


@declare(
    "problems_3.robots",
    "The warehouse robots",
    aisles=[3, 4],
    hours=[2, 2.5, 3, 3.5, 4, 5],
    minutes=[75, 80, 90, 100, 120, 150],
    fast=[24, 30, 36, 40, 45, 48, 50],
    worth=[30, 40, 50, 60],
    rent=[4, 6, 8, 10, 12, 15],
    contract=[14, 16, 18, 20, 25, 30],
)
def robots(
    aisles: int = 3,
    hours: float = 2,
    minutes: int = 80,
    fast: int = 30,
    worth: int = 50,
    rent: int = 8,
    contract: int = 20,
) -> Parts:
    flat, mu, spares = 1 / hours, 60 / minutes, 5 - aisles
    births = [min(aisles, 5 - n) * flat for n in range(5)]
    deaths = [mu, *[2 * mu] * 4]
    pi, quick = steady_state(births, deaths), steady_state(births, [60 / fast] * 5)
    empty, fewer = (sum(max(n - spares, 0) * p for n, p in enumerate(it)) for it in (pi, quick))
    require(0.05 < fewer < 0.85 * empty and empty < 0.35 * aisles and rent < contract)
    flow, away = flat * (aisles - empty), sum(n * p for n, p in enumerate(pi))
    stay = 60 * away / flow
    costs = [worth * empty, worth * fewer + rent, contract]
    up, down = [f"{rate:g}" for rate in births], [f"{rate:g}" for rate in deaths]
    terms = " + ".join(rf"{k if k > 1 else ''}\pi_{spares + k}" for k in range(1, aisles + 1))
    chain = Diagram(
        question="""Let the state be the number of robots that are charging or waiting for a dock.
        Draw the chain.""",
        states=range(6),
        answer=birth_death(up, down),
        slips=[
            Slip(
                "spares run down",
                birth_death([f"{(5 - n) * flat:g}" for n in range(5)], down),
                "A robot that is standing by does not run down.",
            ),
            Slip(
                "a steady stream",
                birth_death(up[:1] * 5, down),
                "When an aisle is empty, fewer batteries are running down.",
            ),
            Slip("one dock", birth_death(up, down[:1] * 5), "Two robots can charge at once."),
        ],
        hints=["For each state, count the robots at work, standing by, charging and waiting."],
        solution=rf"""In state $n$, $\min({aisles}, 5 - n)$ robots are at work, and each runs flat
        at $1/{hours:g} = {flat:.4g}$ an hour. There are $\min(n, 2)$ on the docks, and each
        finishes at $60/{minutes} = {mu:.4g}$ an hour.""",
    )
    short = Number(
        question="How many aisles are without a robot, on average?",
        answer=empty,
        unit="aisles",
        tolerance=1.5 * SEVERAL_STEPS,
        slips=[
            Slip("no spares", away, "A robot can be away without leaving an aisle empty."),
            Slip("a chance for a mean", sum(pi[spares + 1 :]), "Several may be empty at once."),
        ],
        hints=["Find the chance of each state. How many aisles are empty in each?"],
        solution=f"""The weights are {listing(weights(births, deaths))}, so the chances are
        {listing(pi)}. The mean number of empty aisles is ${terms} = {empty:.4g}$.""",
    )
    time = Number(
        question="What is the mean time from a robot's running flat until it is charged again?",
        answer=stay,
        unit="minutes",
        tolerance=1.5 * SEVERAL_STEPS,
        slips=[
            Slip("the top rate", 60 * away / births[0], "Robots run flat only while they work."),
            Slip("Wq for W", stay - minutes, "That is the wait for a dock. Add the charging."),
        ],
        hints=["Use Little's law. How many robots run flat in an hour, on average?"],
        solution=rf"""The mean state is $L = {away:.4g}$. On average {aisles - empty:.4g} robots are
        at work, so they run flat at {flow:.4g} an hour. By Little's law,
        $W = {away:.4g}/{flow:.4g}$ hours, or {stay:.4g} minutes.""",
    )
    both = steady_state(births, [60 / fast, *[120 / fast] * 4])
    shorter = Number(
        question=f"""The two docks could be replaced by a single rapid one, which charges one robot
        at a time, in an exponential time with a mean of {fast} minutes. How many aisles would then
        be without a robot, on average?""",
        answer=fewer,
        unit="aisles",
        tolerance=1.5 * SEVERAL_STEPS,
        slips=[
            Slip(
                "two rapid docks",
                sum(max(n - spares, 0) * p for n, p in enumerate(both)),
                "There would be only one dock.",
            )
        ],
        hints=["Which arrows of your chain change, and which stay as they were?"],
        solution=f"""The rates up are as before, and every rate down is {60 / fast:.4g} an hour.
        The chances become {listing(quick)}, and ${terms} = {fewer:.4g}$.""",
    )
    verdict = decision(
        f"""An empty aisle costs {worth} euros an hour. The rapid dock would cost {rent} euros an
        hour more than the present two. Or, for {contract} euros an hour more than the present docks
        cost, a contractor would swap batteries on the spot, so that no aisle was ever empty. Which
        is cheapest in all?""",
        ["The present docks", "The rapid dock", "The contractor"],
        clear_best(costs, margin=0.05),
        advice="For each plan, add the cost of its empty aisles to its extra price.",
        hint="Parts (b) and (d) give the empty aisles under two of the plans.",
        solution=f"""Empty aisles and extra price together come to {costs[0]:.4g} euros an hour with
        the present docks, {costs[1]:.4g} with the rapid one, and {contract} with the
        contractor.""",
    )
    mean = "sum(n * p for n, p in a().items())"
    redrawn = f"p * 2**max(n - 1, 0) * {fast / minutes}**n for n, p in a().items()"  # new weights
    return Parts(
        question=f"""A warehouse has {aisles} aisles and 5 robots. Each aisle takes one robot. A
        robot at work runs flat after an exponential time with a mean of {hours:g} hours, and goes
        to be charged. There are two docks, each for one robot, and those that find both taken wait
        their turn. A charge takes an exponential time with a mean of {minutes} minutes. A charged
        robot takes over an empty aisle as soon as there is one. Until then it stands by, and uses
        no power. All these times are independent, and moving about takes no time to speak of.""",
        parts={"a": chain, "b": short, "c": time, "d": shorter, "e": verdict},
        points={"a": 3, "b": 2, "c": 2, "d": 2, "e": 1},
        carry={
            "b": f"sum(max(n - {spares}, 0) * p for n, p in a().items())",
            "c": f"{60 * hours} * {mean} / ({aisles} - b), "
            f"{minutes} * {mean} / sum(min(n, 2) * p for n, p in a().items()), "
            f"{60 * hours} * {mean} / sum(min({aisles}, 5 - n) * p for n, p in a().items())",
            "d": f"sum(max(n - {spares}, 0) * {redrawn}) / sum({redrawn})",
            "e": f"min(({worth} * b, 0), ({worth} * d + {rent}, 1), ({contract}, 2))[1]",
        },
        solution="""With so few customers, the arrivals slow down as the queue grows. Count who can
        arrive in each state, and give Little's law the mean of those rates.""",
    )

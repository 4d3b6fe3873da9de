"""Chapter 08's problems in parts."""

from math import exp, log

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
from mm1kit.exercises.bank.working import clear_best, erlang_b, erlang_c, listing, weights
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "servers.intensive_care",
    "Intensive care",
    lam=[0.3, 0.4, 0.5, 0.6, 0.7, 0.8],
    days=[2, 2.5, 3, 3.5, 4, 5, 6],
    target=[1, 2, 3, 5],
)
def intensive_care(lam: float = 0.6, days: float = 4, target: int = 5) -> Parts:
    offered, limit = lam * days, target / 100
    require(1.3 < offered < 2.9)
    found = weights([offered] * 3, [1, 2, 3])
    sent = {beds: erlang_b(offered, beds) for beds in range(3, 12)}
    in_use = offered * (1 - sent[3])
    enough = next(beds for beds in sent if sent[beds] <= limit)
    require(enough > 4 and sent[enough] < 0.94 * limit and sent[enough - 1] > 1.06 * limit)
    chain = Diagram(
        question=r"""Let the state be the number of patients in the unit. Write $\lambda$ for the
        rate at which patients need a bed, and $1/\mu$ for the mean stay. Draw the chain. A state
        that cannot occur gets no arrows.""",
        states=range(5),
        answer=birth_death(["lambda"] * 3, ["mu", "2*mu", "3*mu"]),
        symbols={"lambda": (0.5, 3.0), "mu": (0.5, 3.0)},
        slips=[
            Slip(
                "one server",
                birth_death(["lambda"] * 3, ["mu"] * 3),
                "The patients do not recover one after another. Any of them may be next to leave.",
            ),
            Slip(
                "empty beds at work",
                birth_death(["lambda"] * 3, ["3*mu"] * 3),
                "Nobody can leave an empty bed.",
            ),
        ],
        hints=["With two patients in the unit, how many clocks are racing?"],
        solution=r"""Patients are admitted until all 3 beds are taken. With $n$ in the unit, $n$
        stays are under way, and the first of them ends at rate $n\mu$.""",
    )
    share = Number(
        question="What share of the patients are sent to the city?",
        answer=sent[3],
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("Erlang C for B", erlang_c(offered, 3), "That is Erlang C, but nobody waits."),
            Slip("independent servers", (offered / 3) ** 3, "The beds are not independent."),
            Slip("a time for a rate", erlang_b(lam / days, 3), r"The mean stay is $1/\mu$."),
            Slip("state 0 left out", found[3] / sum(found[1:]), "The empty unit has a weight too."),
        ],
        hints=["Give state 0 the weight 1, and cross the cuts.", "Which state turns them away?"],
        solution=rf"""The offered load is $a = {lam:g} \times {days:g} = {offered:.4g}$, and the
        weights $a^n/n!$ are {listing(found)}. By PASTA, the share who find the unit full is
        $\pi_3 = {found[3]:.4g}/{sum(found):.4g} = {sent[3]:.4g}$.""",
    )
    busy = Number(
        question="How many beds are in use, on average?",
        answer=in_use,
        unit="beds",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("offered load for carried", offered, "Those sent to the city use no bed here."),
            Slip("a share for a number", in_use / 3, "That is the share of time for one bed."),
        ],
        hints=["Apply Little's law to the beds. At what rate are patients admitted?"],
        solution=rf"""Patients are admitted at $\lambda(1 - \pi_3) = {in_use / days:.4g}$ a day, and
        stay {days:g} days. By Little's law, {in_use:.4g} beds are in use.""",
    )
    size = Number(
        question=f"""The hospital wants to send away at most {target}% of these patients. What is
        the smallest number of beds, in all, that would do?""",
        answer=enough,
        unit="beds",
        whole=True,
        slips=[
            Slip("one short", enough - 1, "Work out the share that so many beds would send away."),
            Slip("one too many", enough + 1, "That meets the target, but so would fewer."),
        ],
        hints=["Add one bed at a time. Each adds one state, and leaves the other weights alone."],
        solution=rf"""Go on from part (b) with $B(c) = aB(c-1)/(c + aB(c-1))$. From 4 beds upwards,
        the shares are {listing(sent[beds] for beds in range(4, enough + 1))}. The first that is
        within {target}% has {enough} beds.""",
    )
    insensitive = "With Poisson arrivals and no waiting, only the mean of the stays matters."
    assumption = Choice(
        question="""Before it builds, the hospital checks its records. The rate of patients and the
        mean stay are as given. Which finding would put your answer to part (d) in doubt?""",
        options=[
            Option("Most stays are short, and a few last for weeks.", insensitive),
            Option("Nearly all the stays are close to the mean.", insensitive),
            Option(
                "Patients often come two or three at once, from road accidents.",
                """Such arrivals are not Poisson. The last of a group finds the unit fuller than it
                is on average. The shape of the stays, by contrast, makes no difference.""",
                right=True,
            ),
            Option(
                "The bed nearest the nurses is always filled first.",
                "The beds are alike, so only the number that are taken matters.",
            ),
        ],
        hints=["Which assumption did the chapter break without changing the share lost?"],
    )
    # The weights of the states 3 to n, if those of 0 to 3 sum to 1.
    added = f"[6 * b * {offered} ** (k - 3) / factorial(k) for k in range(3, n + 1)]"
    return Parts(
        question=f"""An island hospital has an intensive-care unit with 3 beds. Patients need one in
        a Poisson process, at {lam:g} a day. They cannot wait: one who finds every bed taken is sent
        to the city, and does not come back. Stays in the unit are independent and exponential, with
        a mean of {days:g} days.""",
        parts={"a": chain, "b": share, "c": busy, "d": size, "e": assumption},
        points={"a": 2, "b": 2, "c": 2, "d": 3, "e": 1},
        carry={
            "b": f"a({offered}, 1)[max(a({offered}, 1))]",
            "c": f"{offered} * (1 - b), sum(n * p for n, p in a({offered}, 1).items())",
            "d": f"next(n for n in range(3, 30) if {added}[-1] <= {limit} * (1-b + sum({added})))",
        },
        solution="A small unit can be ready for nearly everyone only by keeping beds empty.",
    )


@declare(
    "servers.berths",
    "How many berths?",
    lam=[1.2, 1.4, 1.5, 1.8, 2, 2.1, 2.2, 2.4, 2.5, 2.6, 3, 3.2],
    hours=[10, 12, 15, 16, 20, 24],
    ship=[500, 600, 800, 1000, 1200, 1500, 2000],
    berth=[120, 150, 180, 200, 300, 800, 900, 1000],
)
def berths(lam: float = 2.4, hours: int = 16, ship: int = 1500, berth: int = 300) -> Parts:
    mu, offered = 24 / hours, round(lam * hours / 24, 9)
    require(1.05 < offered < 1.65 and offered == round(offered, 2))
    share = {c: erlang_c(offered, c) for c in range(2, 7)}
    anchored = {c: share[c] * offered / (c - offered) for c in share}
    delay = {c: ship * anchored[c] for c in share}
    total = {c: delay[c] + berth * c for c in share}
    best, saved = 2 + clear_best(total.values(), 0.03), delay[2] - delay[3]
    require(best < 5 and abs(saved / berth - 1) > 0.06)
    tried, tail = range(2, best + 2), offered**2 / (2 - offered)
    chain = Diagram(
        question=r"""Let the state be the number of ships at a berth or at anchor. Write $\lambda$
        for the rate at which ships arrive, and $1/\mu$ for the mean time at a berth. Draw the chain
        as far as state 4.""",
        states=range(5),
        endless=True,
        answer=birth_death(["lambda"] * 4, ["mu", "2*mu", "2*mu", "2*mu"]),
        symbols={"lambda": (0.3, 0.9), "mu": (1.0, 2.0)},
        slips=[
            Slip(
                "one fast server",
                birth_death(["lambda"] * 4, ["2*mu"] * 4),
                "A ship that is alone in the port still uses only one berth.",
            ),
            Slip(
                "a server for everyone",
                birth_death(["lambda"] * 4, ["mu", "2*mu", "3*mu", "4*mu"]),
                "A ship at anchor is not being worked, and cannot be the next to leave.",
            ),
        ],
        hints=["In each state, how many ships are being worked?"],
        solution=r"""Ships arrive at rate $\lambda$ in every state. Each ship at a berth leaves at
        rate $\mu$, and there are never more than two of those.""",
    )
    waits = Number(
        question="What share of the ships have to wait at anchor?",
        answer=share[2],
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("Erlang B for C", erlang_b(offered, 2), "That is for ships that will not wait."),
            Slip("> for ≥", share[2] * offered / 2, "A ship that finds exactly two must wait too."),
            Slip("one server's answer", offered / 2, "That is the chance that one berth is busy."),
        ],
        hints=["Cross the cuts. From state 2 upwards, the weights are a geometric series."],
        solution=rf"""$\mu = 24/{hours} = {mu:g}$ a day, so $a = {offered:g}$ and $\rho =
        {offered / 2:g}$. States 0 and 1 weigh $1 + a$, and the rest weigh $a^2/(2(1-\rho)) =
        {tail:.4g}$. By PASTA, $C = {tail:.4g}/{1 + offered + tail:.4g} = {share[2]:.4g}$.""",
    )
    cost = Number(
        question="What does the waiting at anchor cost the company in an hour, on average?",
        answer=delay[2],
        unit="euros per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("L for Lq", delay[2] + ship * offered, "Count only the ships at anchor."),
            Slip("a share for a number", ship * share[2], "Several ships may be waiting at once."),
            Slip("per ship", 24 * delay[2] / lam, "That is the cost for each ship that calls."),
        ],
        hints=["How many ships are at anchor, on average?"],
        solution=rf"""$W_q = C/(2\mu - \lambda) = {anchored[2] / lam:.4g}$ days, so $L_q = \lambda
        W_q = {anchored[2]:.4g}$ ships. At {ship} euros each, that is {delay[2]:.4g} an hour.""",
    )
    saving = Number(
        question="By how much would a third berth cut that cost, before its rent is paid?",
        answer=saved,
        unit="euros per hour",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("nobody waits", delay[2], "Even with three berths, some ships would wait."),
            Slip("the cost for the saving", delay[3], "That is what the waiting would still cost."),
        ],
        hints=["The offered load is as before. Find $C$ and $L_q$ again."],
        solution=rf"""With 3 berths, $C = {share[3]:.4g}$ and $L_q = \lambda C/(3\mu - \lambda) =
        {anchored[3]:.4g}$. The saving is ${delay[2]:.4g} - {delay[3]:.4g} = {saved:.4g}$.""",
    )
    size = Number(
        question="""The company may rent as many berths as it likes. What number of berths, in all,
        makes the rent and the cost of waiting together as small as possible?""",
        answer=best,
        unit="berths",
        whole=True,
        slips=[
            Slip("one short", best - 1, "Would one more berth save more than its rent?"),
            Slip("one too many", best + 1, "Does the last of those berths save its own rent?"),
        ],
        hints=["Each berth saves less than the one before. Add them for as long as they pay."],
        solution=f"""With {listing(tried)} berths, waiting costs {listing(delay[c] for c in tried)}
        euros an hour. With the rent, the totals are {listing(total[c] for c in tried)}. Each
        further berth would save less still, so {best} is best.""",
    )
    # A chain with a server for everyone has a Poisson steady state, whose tail is not geometric.
    drawn, poisson = f"a({offered}, 1)", 1 - (1 + offered) * exp(-offered)
    ever_faster = f"abs({drawn}[4] / {drawn}[3] - {offered / 4}) < 0.001"
    fourth, fifth = delay[3] - delay[4], delay[4] - delay[5]
    savings = [  # from each new berth: worked afresh, from what is left, or all in proportion
        f"[d, {fourth}, {fifth}, 0]",
        f"[d, c - d - {delay[4]}, {fifth}, 0]",
        f"[d * it / {saved} for it in {[saved, fourth, fifth, delay[5] - delay[6], 0]}]",
    ]
    return Parts(
        question=f"""A shipping company rents 2 berths at a container port, for {berth} euros an
        hour each. Its ships arrive in a Poisson process at {lam:g} a day, and the port works day
        and night. Each ship needs one berth, for an independent exponential time with a mean of
        {hours} hours. Ships that find no berth free wait at anchor, and take the next one in order
        of arrival. Each hour that a ship spends at anchor costs the company {ship} euros.""",
        parts={"a": chain, "b": waits, "c": cost, "d": saving, "e": size},
        points={"a": 2, "b": 2, "c": 2, "d": 2, "e": 2},
        carry={
            "b": f"1 - {drawn}[0] - {drawn}[1], {poisson} if {ever_faster} else {share[2]}",
            "c": f"{ship} * b * {offered / (2 - offered)}",
            "d": f"c - {delay[3]}, c * {saved / delay[2]}, "
            f"c - {ship * share[3]} if abs(c / b / {ship} - 1) < 0.01 else {saved}",
            "e": ", ".join(f"2 + [it > {berth} for it in {each}].index(False)" for each in savings),
        },
        solution="""Add a server for as long as the waiting that it removes costs more than it does.
        When waiting is dear, the cheapest port has berths that often stand empty.""",
    )


@declare(
    "servers.helpline",
    "Please hold",
    lam=[24, 27, 30, 32, 33, 36, 40, 42, 45, 48, 50, 54],
    minutes=[4, 5, 6],
    hold=[40, 60, 65, 70],
    limit=[8, 10, 12, 15],
)
def helpline(lam: int = 42, minutes: int = 5, hold: int = 60, limit: int = 10) -> Parts:
    mu, p = 60 / minutes, hold / 100
    offered, ratio, clearing = lam / mu, p * lam / (3 * mu), 3 * mu - p * lam
    found = weights([lam] * 3, [mu, 2 * mu, 3 * mu])
    require(2.5 < offered < 3.7 and ratio < 0.76)
    tail = found[3] / (1 - ratio)
    busy = tail / (sum(found[:3]) + tail)
    answered, holding = lam * (1 - (1 - p) * busy), busy * ratio / (1 - ratio)
    wait, needed = 60 * holding / answered, 60 * log(10) / limit
    most = (3 * mu - needed) / lam
    require(0.35 < most < 0.9 and abs(most - p) > 0.04)
    down = ["mu", "2*mu", "3*mu", "3*mu", "3*mu"]
    chain = Diagram(
        question=r"""Let the state be the number of callers who are talking or holding. Write
        $\lambda$ for the rate of calls, $1/\mu$ for the mean time with an operator, and $q$ for the
        chance that a caller who hears the message holds. Draw the chain as far as state 5.""",
        states=range(6),
        endless=True,
        answer=birth_death(["lambda"] * 3 + ["q*lambda"] * 2, down),
        symbols={"lambda": (0.5, 2.0), "mu": (1.0, 2.0), "q": (0.1, 0.45)},
        slips=[
            Slip(
                "balking a state late",
                birth_death(["lambda"] * 4 + ["q*lambda"], down),
                "A caller can hear the message even when nobody else is holding.",
            ),
            Slip(
                "balking in every state",
                birth_death(["q*lambda"] * 5, down),
                "A caller who finds an operator free never hears the message.",
            ),
        ],
        hints=["In which states does a new caller hear the message?", "How many are talking?"],
        solution=r"""In states 0, 1 and 2 an operator is free, and every caller joins. From state 3
        upwards, only a share $q$ do. Each call under way ends at rate $\mu$, and there are at most
        three of them.""",
    )
    hear = Number(
        question="What share of all the callers hear the message?",
        answer=busy,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("Erlang B", erlang_b(offered, 3), "That would be right if nobody ever held."),
            Slip("> for ≥", busy * ratio, "One who finds exactly three there hears it too."),
            Slip("one state for the tail", busy * (1 - ratio), "It plays in more than one state."),
        ],
        hints=["Neither of Erlang's formulas fits. Cross the cuts, and sum the geometric tail."],
        solution=rf"""$\mu = {mu:g}$ an hour, and states 0 to 3 weigh {listing(found)}. Each further
        step multiplies the weight by $z = q\lambda/(3\mu) = {ratio:.4g}$, which is below 1. So the
        states from 3 up weigh ${found[3]:.4g}/(1 - z) = {tail:.4g}$, out of
        {sum(found[:3]) + tail:.4g}. By PASTA the share is {busy:.4g}.""",
    )
    rate = Number(
        question="How many callers an hour get to speak to an operator?",
        answer=answered,
        unit="per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("nobody holds", lam * (1 - busy), "Those who hold are answered in the end."),
            Slip("holding for leaving", lam * (1 - p * busy), f"The {hold}% are those who stay."),
        ],
        hints=["Two things must happen for a caller to be lost."],
        solution=rf"""A share ${1 - p:g} \times {busy:.4g} = {(1 - p) * busy:.4g}$ hear the message
        and ring off. The rest come to {answered:.4g} an hour.""",
    )
    delay = Number(
        question="""What is the mean time on hold of the callers who get to speak to an operator?
        Count those who are answered at once as holding for no time.""",
        answer=wait,
        unit="minutes",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip(
                "offered rate in Little's law", 60 * holding / lam, "Leave out those who ring off."
            ),
            Slip("only those who wait", 60 / clearing, "That is the mean for those who do hold."),
            Slip("W for Wq", wait + minutes, "That includes the time with the operator."),
        ],
        hints=["While all three are busy, the number holding is geometric. Find $L_q$."],
        solution=rf"""While all are busy, $k$ are holding with chance $(1-z)z^k$, so $L_q =
        {busy:.4g} \times z/(1-z) = {holding:.4g}$. By Little's law with the rate of part (c), $W_q
        = {holding:.4g}/{answered:.4g}$ hours, or {wait:.4g} minutes.""",
    )
    design = Number(
        question=f"""By rewording the message, the club can raise or lower $q$. It wants no more
        than one in ten *of those who hold* to wait for longer than {limit} minutes. What is the
        largest $q$ that it can allow?""",
        answer=most,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "the mean for the tail", (3 * mu - 60 / limit) / lam, "That limits only the mean."
            ),
            Slip("merely stable", 3 * mu / lam, "That only just lets the operators keep up."),
        ],
        hints=[
            "While all three are busy, the line behaves as if it had one fast server.",
            "The wait of a caller who holds is exponential. What is its rate, in terms of $q$?",
        ],
        solution=rf"""A caller who holds finds a geometric number ahead of her, who move up at rate
        $3\mu$. So her wait is exponential, with rate $3\mu - q\lambda$. With $t = {limit}/60$
        hours, $e^{{-(3\mu - q\lambda)t}} \le 0.1$ needs a rate of at least $(\ln 10)/t =
        {needed:.4g}$. So $q \le ({3 * mu:g} - {needed:.4g})/{lam} = {most:.4g}$.""",
    )
    drawn = f"a({lam}, {mu}, {p})"
    return Parts(
        question=f"""On a winter morning, calls reach a motoring club's breakdown helpline in a
        Poisson process at {lam} an hour. There are three operators, and a caller's time with one is
        exponential, with a mean of {minutes} minutes. A caller who finds all three busy hears a
        brief message, which suggests the club's app. With a chance of {hold}%, she holds until she
        is answered, in order of arrival. Otherwise she rings off, and does not call again. Callers
        are independent, any number can hold, and the message takes no time to speak of. Take the
        helpline to be in its steady state.""",
        parts={"a": chain, "b": hear, "c": rate, "d": delay, "e": design},
        points={"a": 2, "b": 2, "c": 1, "d": 3, "e": 2},
        carry={
            "b": f"1 - sum({drawn}[n] for n in range(3))",
            "c": f"{lam} * (1 - {1 - p} * b), "
            f"{mu} * (3 - sum((3 - n) * {drawn}[n] for n in range(3)))",
            "d": f"60 * b * {ratio / (1 - ratio)} / c, "
            f"60 * b * {p / clearing} / (1 - {1 - p} * b), "
            f"60 * ({drawn}[4] / (1 - {drawn}[5] / {drawn}[4]) ** 2) / c",
            "e": f"{p} * {drawn}[4] / {drawn}[5] - {needed / lam}",
        },
        solution="""Once every server is busy, only the rate of those who still join matters. It
        decides whether the queue is stable, and how long each of them waits.""",
    )

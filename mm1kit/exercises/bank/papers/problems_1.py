"""Problem set 1, on chapters 01 to 03, from routine to hard."""

from math import exp

from mm1kit.exercises import Diagram, Number, Parts, Slip, birth_death, declare, require
from mm1kit.exercises.bank.working import clear_best, decision, listing
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "problems_1.volcano",
    "Listening to a volcano",
    gap=[12, 15, 20, 24, 25, 30, 40],
    falls=[3, 4, 5, 6, 7, 8, 9],
    heard=[20, 30, 40, 60, 70],
    pause=[5, 6, 8, 9, 12],
    window=[10, 15, 20],
    price=[1.5, 2, 2.5, 3],
    flat=[25, 30, 40, 50, 60],
)
def volcano(
    gap: int = 20,
    falls: int = 7,
    heard: int = 40,
    pause: int = 8,
    window: int = 15,
    price: float = 2,
    flat: int = 40,
) -> Parts:
    quakes, kept = 60 / gap, falls * heard / 100
    lam = quakes + kept
    silent = exp(-lam * pause / 60)
    mean, windows = lam * window / 60, 24 * 60 // window
    require(1.15 < mean < 2.2)
    few = [exp(-mean), mean * exp(-mean), mean**2 / 2 * exp(-mean)]
    sent = 1 - sum(few)
    bill = windows * sent * price
    rate = Number(
        question="At what rate does the station record events, of both kinds together?",
        answer=lam,
        unit="events per hour",
        slips=[
            Slip("not thinned", quakes + falls, "Some of the rockfalls go unrecorded."),
            Slip(
                "both thinned", (quakes + falls) * heard / 100, "The station misses no earthquake."
            ),
        ],
        hints=["Find the hourly rate of each kind of recorded event. How do streams merge?"],
        solution=rf"""Earthquakes come at $60/{gap} = {quakes:.4g}$ an hour, and recorded rockfalls
        at ${heard / 100:g} \times {falls} = {kept:.4g}$. Splitting and merging keep a stream
        Poisson, so the events are Poisson with $\lambda = {lam:.4g}$ an hour.""",
    )
    silence = Number(
        question=f"""Nothing has been recorded for 10 minutes. What is the chance that nothing is
        recorded in the next {pause} minutes either?""",
        answer=silent,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("the past counted", exp(-lam * (10 + pause) / 60), "The first silence is given."),
            Slip("the complement", 1 - silent, "That is the chance that something is recorded."),
        ],
        hints=["What does the silence so far tell you about an exponential gap?"],
        solution=rf"""The gap has no memory, so the 10 minutes do not matter. The chance is
        $e^{{-{lam:.4g} \times {pause}/60}} = {silent:.4g}$.""",
    )
    chance = Number(
        question="What is the chance that a given window is sent?",
        answer=sent,
        unit="fraction",
        tolerance=3 * SEVERAL_STEPS,  # what is left of 1, after three rounded terms
        slips=[
            Slip("> for ≥", sent - few[2] * mean / 3, "A window with exactly 3 is sent too."),
            Slip("exactly 3", few[2] * mean / 3, "A window with more than 3 is sent too."),
            Slip("the complement", 1 - sent, "That is the chance that it is not sent."),
        ],
        hints=["How many events does a window hold on average?", "Which counts are not sent?"],
        solution=rf"""The count in a window is Poisson, with mean ${lam:.4g} \times {window}/60 =
        {mean:.4g}$. The chances of 0, 1 and 2 are {listing(few)}, which leaves {sent:.4g}.""",
    )
    cost = Number(
        question="What does the satellite link cost in a day of 24 hours, on average?",
        answer=bill,
        unit="euros per day",
        tolerance=3 * SEVERAL_STEPS,
        slips=[
            Slip("a window an hour", 24 * sent * price, "How many windows are there in a day?"),
            Slip("paid by the event", 24 * lam * sent * price, "It sends windows, not events."),
        ],
        hints=["How many windows are sent in a day, on average?"],
        solution=rf"""A day has {windows} windows, so the link costs ${windows} \times {sent:.4g}
        \times {price:g} = {bill:.4g}$ euros a day.""",
    )
    verdict = decision(
        f"""The observatory could instead pay a flat {flat} euros a day, however much it sends.
        While the volcano stays as it is, would that be cheaper on average?""",
        ["Yes", "No"],
        clear_best([flat, bill], margin=0.06),
        advice="Set the flat price against the mean cost of a day.",
        hint="Which of your figures would the flat price replace?",
        solution=f"Paying by the window costs {bill:.4g} euros a day, against a flat {flat}.",
    )
    count = f"(a * {window / 60})"
    return Parts(
        question=f"""An unstaffed station on a volcano records small earthquakes and rockfalls,
        which come in independent Poisson processes. There is an earthquake every {gap} minutes on
        average, and all are recorded. Rockfalls come at {falls} an hour, and each is recorded with
        chance {heard}%, independently. The station cuts the day into windows of {window} minutes,
        end to end. If a window holds 3 or more recorded events, it is sent to the observatory by
        satellite, at a cost of {price:.2f} euros.""",
        parts={"a": rate, "b": silence, "c": chance, "d": cost, "e": verdict},
        points={"a": 2, "b": 2, "c": 3, "d": 2, "e": 1},
        carry={
            "b": f"exp(-a * {pause / 60})",
            "c": f"1 - exp(-{count}) * (1 + {count} + {count}**2 / 2)",
            "d": f"{windows * price} * c",
            "e": f"0 if d > {flat} else 1",
        },
        solution="Random events bunch: a volcano that is doing nothing new still has busy windows.",
    )


@declare(
    "problems_1.photocopier",
    "The staff-room photocopier",
    run=[40, 50, 60, 75, 80, 100, 120],
    tug=[4, 5, 6, 8, 10],
    torn=[5, 10, 15, 20],
    life=[20, 25, 40, 50],
    mend=[2, 2.5, 3, 4, 5],
    loss=[12, 15, 18, 20, 25],
)
def photocopier(
    run: int = 75, tug: int = 6, torn: int = 10, life: int = 25, mend: float = 4, loss: int = 15
) -> Parts:
    jam, end, wear, fix = 60 / run, 60 / tug, 1 / life, 1 / mend
    snap = end * torn / 100
    jammed, breaks = jam / end, wear + jam * torn / 100  # each for an hour of working
    broken = breaks * mend
    up, better = 1 / (1 + jammed + broken), 1 / (1 + jammed + broken / 2)
    require(up > 0.55 and better - up > 0.08)
    calls, worth = 40 * up * breaks, 40 * loss * (better - up)
    arrows = {
        ("working", "jammed"): f"{jam:.6g}",
        ("jammed", "working"): f"{end - snap:.6g}",
        ("jammed", "broken"): f"{snap:.6g}",
        ("working", "broken"): f"{wear:.6g}",
        ("broken", "working"): f"{fix:.6g}",
    }
    chain = Diagram(
        question="Draw the chain of the photocopier's states.",
        states=["working", "jammed", "broken"],
        places=[(0, 0), (2, 0), (1, 1)],
        answer=arrows,
        slips=[
            Slip(
                "a rate not split",
                arrows | {("jammed", "working"): f"{end:.6g}"},
                "Not every attempt on a jam ends with the machine working.",
            ),
            Slip(
                "a chance for a rate",
                arrows | {("jammed", "broken"): f"{torn / 100:g}"},
                "An arrow carries a rate, not a chance. How fast do attempts on a jam end?",
            ),
        ],
        hints=["Turn each mean time into a rate per hour.", "A jam can end in two ways: split it."],
        solution=f"""Each rate is one over a mean time in hours. Attempts on a jam end at
        $60/{tug} = {end:.4g}$ an hour, and that rate splits: {torn}% of it leads to *broken*, and
        the rest to *working*.""",
    )
    share = Number(
        question="For what share of the time is it working, in the long run?",
        answer=up,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("jammed counted", up * (1 + jammed), "A jammed machine is not working."),
            Slip("one way in", 1 / (1 + jammed + wear * mend), "It can get broken in two ways."),
        ],
        hints=["Give *working* the weight 1. Balance *jammed*, then *broken*, and normalise."],
        solution=rf"""Give *working* the weight 1. Flow out equals flow in, so *jammed* has the
        weight ${jam:.4g}/{end:.4g} = {jammed:.4g}$, and *broken* has $({wear:.4g} + {snap:.4g}
        \times {jammed:.4g})/{fix:.4g} = {broken:.4g}$. The weights add up to {1 / up:.4g}, so it
        works for a share $1/{1 / up:.4g} = {up:.4g}$ of the time.""",
    )
    visits = Number(
        question="How many calls does the technician get from the school in a week, on average?",
        answer=calls,
        unit="calls per week",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("hours for calls", calls * mend, "That is the hours a week that it is broken."),
            Slip("always working", 40 * breaks, "It cannot jam or fail while it is out of action."),
        ],
        hints=["The flow along an arrow is its rate, times the share of time spent at its tail."],
        solution=rf"""It is broken for a share ${broken:.4g} \times {up:.4g} = {broken * up:.4g}$ of
        the time. The flow into that state equals the flow out, so in a week there are
        $40 \times {broken * up:.4g} \times {fix:.4g} = {calls:.4g}$ calls.""",
    )
    contract = Number(
        question="""A priority contract would halve the mean time from a call to the end of the
        repair. For what share of the time would the photocopier then be working?""",
        answer=better,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("jammed counted", better * (1 + jammed), "A jammed machine is still not working."),
        ],
        hints=["One rate changes. Which weight changes with it?"],
        solution=rf"""The weight of *broken* halves, to {broken / 2:.4g}, and the others stay as
        they were. So the share is $1/{1 / better:.4g} = {better:.4g}$.""",
    )
    price = Number(
        question=f"""Each hour for which it is jammed or broken costs the school {loss} euros, and
        the calls are free. At what price would the contract just pay for itself?""",
        answer=worth,
        unit="euros per week",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("an hour for a week", worth / 40, "That is its worth for one hour."),
            Slip("the loss for the gain", 40 * loss * (1 - better), "That is what is still lost."),
        ],
        hints=["How many working hours does it win in a week?"],
        solution=rf"""It wins $40 \times ({better:.4g} - {up:.4g}) = {worth / loss:.4g}$ working
        hours a week, which are worth {worth:.4g} euros.""",
    )
    working, mending = "a()['working']", "a()['broken']"
    fixing = "a().rate('broken', 'working')"
    flows = [f"{mending} * {fixing}", f"{mending} * {fix}", f"b * {breaks}"]
    flows += [f"b * {mending} / {working} * {fixing}", f"(1 - b * {1 + jammed}) * {fix}"]
    shares = [f"{working} / (1 - {mending} / 2)", f"b / (1 - {mending} / 2)"]
    shares += [f"2 / (1 / b + {1 + jammed})"]
    return Parts(
        question=f"""A school's photocopier is in demand for all 40 hours of the school week, and
        only those hours count. While it is working, the mean time to a paper jam is {run} minutes,
        and the mean time to a fault that leaves it broken is {life} hours. When it jams, a teacher
        tugs at the paper for {tug} minutes on average. However long it takes, the attempt
        leaves the machine broken with chance {torn}%, and otherwise working. Whenever it gets
        broken, a technician is called, and it is working again after {mend:g} hours on average. All
        these times are exponential and independent.""",
        parts={"a": chain, "b": share, "c": visits, "d": contract, "e": price},
        points={"a": 3, "b": 2, "c": 2, "d": 2, "e": 1},
        carry={
            "b": working,
            "c": ", ".join(f"40 * ({flow})" for flow in flows),
            "d": ", ".join(shares),
            "e": f"{40 * loss} * (d - b)",
        },
        solution="Flow in equals flow out in any chain, and not only in one that counts customers.",
    )


@declare(
    "problems_1.silos",
    "Harvest at the silos",
    rush=[11, 12, 13, 14, 15, 16, 17, 18, 19, 20],
    minutes=[4, 4.5, 5, 5.5, 6, 7],
    line=[14, 16, 18, 20, 22],
    hours=[3, 4, 5, 6],
    calm=[3, 4, 5, 6, 7],
    target=[3, 4, 5, 6],
)
def silos(
    rush: int = 17,
    minutes: float = 5,
    line: int = 16,
    hours: int = 4,
    calm: int = 6,
    target: int = 4,
) -> Parts:
    mu = 60 / minutes
    rho = rush / mu
    require(1.2 < rho < 1.8 and rho**-line < 0.01)  # the pit all but never falls idle in the rush
    left = line + (rush - mu) * hours
    clear = left / (mu - calm)
    needed = calm + left / target
    require(clear < 11 and 1.15 < needed / mu < 1.6)
    load = Number(
        question="What is the load on the pit during the rush?",
        answer=rho,
        unit="",
        slips=[
            Slip("upside down", 1 / rho, "The load is the work that arrives in an hour, in hours."),
            Slip("a time for a rate", rush / minutes, "Turn the unloading time into a rate first."),
        ],
        hints=["How many lorries can the pit unload in an hour?"],
        solution=rf"""$\mu = 60/{minutes:g} = {mu:.4g}$ an hour, so $\rho = {rush}/{mu:.4g} =
        {rho:.4g}$. The pit cannot keep up, and no steady-state formula applies.""",
    )
    backlog = Number(
        question="""What is the mean number of lorries on the site when the rush ends, counting the
        one at the pit? Neglect the small chance that the pit falls idle before then.""",
        answer=left,
        unit="lorries",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("an empty start", left - line, "The site was not empty when the rush began."),
            Slip("nobody leaves", line + rush * hours, "The pit is unloading all the while."),
        ],
        hints=["By how much does the number change in an hour, on average, while the pit is busy?"],
        solution=rf"""The drift is ${rush} - {mu:.4g} = {rush - mu:.4g}$ lorries an hour, so the
        mean is ${line} + {hours} \times {rush - mu:.4g} = {left:.4g}$.""",
    )
    time = Number(
        question="""The pit's crew may go off duty when the site is first empty. How long after the
        end of the rush is that, on average?""",
        answer=clear,
        unit="hours",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("no newcomers", left / mu, "Lorries still come after the rush."),
            Slip("one busy period", 1 / (mu - calm), "That would clear a site with one lorry."),
        ],
        hints=["How long does it take, on average, for the number to come down by one?"],
        solution=rf"""Each step down by one is like a busy period, and takes $1/(\mu - \lambda)$ on
        average, now with $\lambda = {calm}$. The mean number of steps is {left:.4g}, so the mean
        time is ${left:.4g}/({mu:.4g} - {calm}) = {clear:.4g}$ hours.""",
    )
    design = Number(
        question=f"""The manager wants that mean to be {target} hours. When the rush ends, and not
        before, she can borrow a conveyor that speeds up the pit. Unloading times would still be
        exponential. What must their mean become?""",
        answer=60 / needed,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("no newcomers", 60 * target / left, "The pit must also unload the latecomers."),
            Slip("a rate for a time", needed, "That is the rate per hour. Give the mean time."),
        ],
        hints=["What spare capacity wears the backlog down in that time?"],
        solution=rf"""The spare capacity must be ${left:.4g}/{target} = {left / target:.4g}$ an
        hour, so $\mu = {needed:.4g}$, and a lorry must take $60/{needed:.4g} = {60 / needed:.4g}$
        minutes on average.""",
    )
    return Parts(
        question=f"""A co-operative stores grain in six silos, which are all filled through one
        intake pit. It unloads one lorry at a time, in order of arrival, and the times are
        independent and exponential, with a mean of {minutes:g} minutes. Rain is forecast, and a
        rush begins with {line} lorries already on the site, counting the one at the pit. For the
        next {hours} hours, lorries arrive in a Poisson process at {rush} an hour. From then on they
        arrive in a Poisson process at {calm} an hour. None is turned away.""",
        parts={"a": load, "b": backlog, "c": time, "d": design},
        points={"a": 2, "b": 2, "c": 3, "d": 3},
        carry={
            "b": f"{line} + (a - 1) * {mu * hours}, {line} + (1 - 1 / a) * {rush * hours}",
            "c": f"b / {mu - calm}, b / ({rush} / a - {calm})",
            "d": f"60 / ({calm} + b / {target}), 60 / ({calm} + c * {(mu - calm) / target})",
        },
        solution="A backlog is worn down by the spare capacity, and not by the whole capacity.",
    )


@declare(
    "problems_1.moderator",
    "The moderator who skims",
    posts=[100, 120, 140, 150, 160, 180, 200],
    held=[8, 10, 12, 15],
    careful=[3, 4, 5, 6],
    skim=[90, 100, 120, 150],
    wrong=[5, 10, 15, 20],
    harm=[8, 10, 12, 15],
    fee=[8, 10, 12, 15, 20, 25],
)
def moderator(
    posts: int = 150,
    held: int = 12,
    careful: int = 4,
    skim: int = 120,
    wrong: int = 10,
    harm: int = 12,
    fee: int = 10,
) -> Parts:
    lam, slow, fast = posts * held / 100, 60 / careful, 3600 / skim
    rho, ratio = lam / slow, lam / fast
    require(0.7 < rho < 1.55 and abs(rho - 1) > 0.05 and 0.35 < ratio < 0.76)
    head, third = 1 + rho + rho**2, rho**2 * ratio
    tail = third / (1 - ratio)
    idle, hurried = 1 / (head + tail), tail / (head + tail)
    require(hurried > 0.15)
    each = harm * wrong / 100
    damage = fast * hurried * each
    up, read, skimmed = (f"{rate:.6g}" for rate in (lam, slow, fast))
    chain = Diagram(
        question="""Let the state be the number of held messages, counting the one that she is
        reading. Draw the chain as far as state 4. It goes on for ever.""",
        states=range(5),
        endless=True,
        answer=birth_death([up] * 4, [read, read, skimmed, skimmed]),
        slips=[
            Slip(
                "skims too late",
                birth_death([up] * 4, [read, read, read, skimmed]),
                "How is she reading when there are exactly 3?",
            ),
            Slip(
                "not thinned",
                birth_death([posts] * 4, [read, read, skimmed, skimmed]),
                "Most messages never reach her.",
            ),
        ],
        hints=["An arrow's rate depends on the state that it leaves."],
        solution=rf"""The held messages are a Poisson process, at ${held / 100:g} \times {posts} =
        {lam:g}$ an hour. Her verdicts come at $60/{careful} = {slow:g}$ an hour in states 1 and 2,
        and at $3600/{skim} = {fast:g}$ from state 3 upwards.""",
    )
    empty = Number(
        question="For what share of the time has she nothing to read, in the long run?",
        answer=idle,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("cut short", 1 / (head + third + third * ratio), "The states go on beyond 4."),
            Slip("always skimming", 1 - ratio, "That would be so if she skimmed every message."),
        ],
        hints=["Give state 0 the weight 1, and cross the cuts.", "Sum the tail as a series."],
        solution=rf"""The cuts give states 0 to 3 the weights {listing([1, rho, rho**2, third])}.
        Each later one is ${lam:g}/{fast:g} = {ratio:.4g}$ times the one before, so the states from
        3 upwards weigh ${third:.4g}/(1 - {ratio:.4g}) = {tail:.4g}$ together. The total is
        {head + tail:.4g}, and $\pi_0 = 1/{head + tail:.4g} = {idle:.4g}$.""",
    )
    share = Number(
        question="For what share of all the time is she skimming?",
        answer=hurried,
        unit="fraction",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("one state", third * idle, "She skims in every state from 3 upwards."),
            Slip("> for ≥", hurried * ratio, "She skims when there are exactly 3, too."),
        ],
        hints=["In which states does she skim? What do they weigh together?"],
        solution=rf"It is the tail's share: ${tail:.4g} \times {idle:.4g} = {hurried:.4g}$.",
    )
    cost = Number(
        question="What do her wrong verdicts cost, in the long run?",
        answer=damage,
        unit="euros per hour",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip(
                "a share of time for a share of verdicts",
                lam * hurried * each,
                "Her verdicts are not spread evenly in time. How fast do they come as she skims?",
            ),
            Slip("all of them wrong", fast * hurried * harm, "Most skimmed verdicts are right."),
        ],
        hints=["Add up the flows along the arrows that stand for skimmed verdicts."],
        solution=rf"""Skimmed verdicts flow at ${fast:g} \times {hurried:.4g} =
        {fast * hurried:.4g}$ an hour. Each costs ${wrong / 100:g} \times {harm} = {each:g}$ euros
        on average, which makes {damage:.4g} euros an hour.""",
    )
    cheaper = 1 + clear_best([damage, fee], margin=0.06)
    verdict = decision(
        """Delay costs nothing, so long as the number of held messages has a steady state. Of the
        plans that give it one, which is the cheapest?""",
        [
            "Never skim",
            "Carry on as now",
            f"Skim as now, and pay {fee} euros an hour for software that prevents every mistake",
        ],
        0 if rho < 1 else cheaper,
        advice="Find which plans have a load below 1, and compare the costs of those alone.",
        hint="What would her load be if she never skimmed?",
        solution=f"""If she never skimmed, nothing would be paid, and her load would be {rho:.4g},
        which {"gives a" if rho < 1 else "allows no"} steady state. Skimming costs {damage:.4g}
        euros an hour in mistakes, or {fee} in software.""",
    )
    low = "(a()[0] + a()[1] + a()[2])"
    shares = f"1 - {low}, b * (1 - {low}) / a()[0], 1 - b * {low} / a()[0]"
    shares += ", 1 - sum(a()[n] for n in range(4) if a().rate(n, n - 1) < a().rate(4, 3))"
    return Parts(
        question=f"""E-mails reach a list server in a Poisson process, at {posts} an hour. A
        filter holds each with chance {held}%, independently, for the one moderator, who gives her
        verdicts one at a time. While 1 or 2 messages are held, counting the one that she is
        reading, she reads with care: a verdict takes {careful} minutes on average, and is always
        right. While 3 or more are held she skims, and a verdict takes {skim} seconds on average.
        The times are exponential and independent, and she changes pace at once, even in the middle
        of a message. A verdict given while she is skimming is wrong with chance {wrong}%, and each
        wrong one costs {harm} euros to put right.""",
        parts={"a": chain, "b": empty, "c": share, "d": cost, "e": verdict},
        points={"a": 2, "b": 3, "c": 2, "d": 2, "e": 1},
        carry={
            "b": "a()[0]",
            "c": f"{shares}, b * {tail}, 1 - b * {head}",
            "d": f"c * {fast * each}, c * {each} * a().rate(4, 3), "
            f"({lam} - {slow} * (1 - b - c)) * {each}",
            "e": f"0 if {rho} < 1 else 1 if d < {fee} else 2, "
            f"0 if a().rate(0, 1) < a().rate(1, 0) else 1 if d < {fee} else 2",
        },
        solution="""Only the rates far up the chain decide whether it is stable. And a share of the
        time is not a share of the verdicts: she gives more of them in an hour of skimming.""",
    )

"""Problem set 2, on chapters 04 to 06, from routine to hard."""

from math import exp, log, sqrt

from mm1kit.exercises import Formula, Number, Parts, Slip, declare, require
from mm1kit.exercises.bank.working import clear_best, decision, listing
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "problems_2.vet",
    "The vet's open surgery",
    lam=[2.5, 3, 3.5, 4, 4.5, 5, 5.5],
    inside=[1.8, 2.2, 2.5, 2.8, 3.2, 3.5, 3.8, 4.2],
    seats=[3, 4, 5, 6],
    promise=[30, 35, 40, 45, 50, 60],
)
def vet(lam: float = 4, inside: float = 2.5, seats: int = 4, promise: int = 40) -> Parts:
    stay, rho = 60 * inside / lam, inside / (1 + inside)
    minutes = 60 * rho / lam
    standing = rho ** (seats + 1)
    spare = 60 * log(10) / promise
    brisk = 60 / (lam + spare)
    cut = minutes - brisk
    require(0.22 < cut / minutes < 0.42 and brisk > 6 and standing > 0.05)
    visit = Number(
        question="How long is an animal in the surgery on average, from arriving to leaving?",
        answer=stay,
        unit="minutes",
        slips=[
            Slip("upside down", 60 * lam / inside, "Check which way round Little's law goes."),
            Slip("the wait alone", stay - minutes, "The consultation is part of the visit."),
        ],
        hints=["Which law links a mean number to a mean time?"],
        solution=rf"""By Little's law, $W = L/\lambda = {inside:g}/{lam:g}$ hours, which is
        {stay:.4g} minutes.""",
    )
    service = Number(
        question="How long is a consultation, on average?",
        answer=minutes,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("never idle", 60 / lam, "That is the mean gap between arrivals."),
            Slip("the whole visit", stay, "That includes the wait."),
            Slip("the wait", stay - minutes, "That is the mean wait before the consultation."),
        ],
        hints=[r"Write $W$ or $L$ in terms of $\lambda$ and $\mu$, and solve for $\mu$."],
        solution=rf"""This is an M/M/1 queue, so $\mu = \lambda + 1/W = {lam:g} + 60/{stay:.4g} =
        {60 / minutes:.4g}$ an hour. A consultation takes $60/\mu = {minutes:.4g}$ minutes.""",
    )
    crowd = Number(
        question=f"""The waiting room has {seats} seats, for the owners whose animals are not yet
        with the vet. What share of the owners arrive to find every seat taken?""",
        answer=standing,
        unit="fraction",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("the one in service seated", rho**seats, "The owner with the vet needs no seat."),
            Slip("one state", (1 - rho) * standing, "Others may be standing already."),
            Slip("> for ≥", rho * standing, "The seats can be full with nobody yet standing."),
        ],
        hints=["What is the fewest animals in the surgery that leaves no seat free?"],
        solution=rf"""The seats are full when the surgery holds {seats + 1} or more. By PASTA,
        arrivals find that as often as a clock would: with $\rho = \lambda/\mu = {rho:.4g}$, the
        share is $\rho^{seats + 1} = {standing:.4g}$.""",
    )
    design = Number(
        question=f"""She wants 90% of the animals to leave within {promise} minutes of arriving. A
        nurse could take some chores off her, so that consultations were shorter, though still
        exponential. By how much must their mean be cut, at the least?""",
        answer=cut,
        unit="minutes",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("the mean for the cut", brisk, "That is the new mean. By how much has it fallen?"),
            Slip("a rate for a time", 60 / brisk - 60 / minutes, "That is the rise in her rate."),
        ],
        hints=["How is the length of a visit distributed?", "What spare capacity does she need?"],
        solution=rf"""A visit is exponential with rate $\mu - \lambda$, and only a tenth may last
        beyond {promise} minutes. So $\mu - \lambda = (60/{promise}) \ln 10 = {spare:.4g}$ an hour,
        and $\mu = {lam + spare:.4g}$. That is a mean of {brisk:.4g} minutes, and a cut of
        ${minutes:.4g} - {brisk:.4g} = {cut:.4g}$.""",
    )
    return Parts(
        question=f"""A vet works alone, with no appointments. Owners arrive in a Poisson process at
        {lam:g} an hour, each with one animal, and nobody is put off by a crowd. She sees them in
        order of arrival. Consultations last independent exponential times, but she has never timed
        them. She does know that, averaged over time, there are {inside:g} animals in the surgery,
        counting any that is with her. Take the surgery to be in steady state.""",
        parts={"a": visit, "b": service, "c": crowd, "d": design},
        points={"a": 2, "b": 2, "c": 3, "d": 3},
        carry={
            "b": f"60 / ({lam} + 60 / a), a / {1 + inside}, a - {stay - minutes}",
            "c": f"(b * {lam / 60}) ** {seats + 1}",
            "d": f"b - {brisk}",
        },
        solution="""A head count is easier to get than a stopwatch study, and with a model it tells
        you as much.""",
    )


@declare(
    "problems_2.de_icing",
    "From the de-icing pad to the runway",
    iced=[7, 8, 9, 10, 11],
    pad=[4, 4.5, 5, 5.5, 6],
    others=[6, 7, 8, 9, 10, 12],
    runway=[130, 140, 150, 160, 170],
    lasts=[10, 12, 15],
    check=[250, 300, 400, 500],
    delay=[400, 500, 600, 750],
    fluid=[200, 300, 400, 500],
    rig=[300, 400, 500, 600],
)
def de_icing(
    iced: int = 8,
    pad: float = 5,
    others: int = 10,
    runway: int = 150,
    lasts: int = 12,
    check: int = 400,
    delay: int = 600,
    fluid: int = 400,
    rig: int = 300,
) -> Parts:
    lam, mu, spray, quick = iced + others, 3600 / runway, 60 / pad, 60 / (pad - 1)
    rho = lam / mu
    require(0.6 < rho < 0.86 and 0.55 < iced / spray < 0.76)
    late, later = (rho * exp(-(mu - lam) * t / 60) for t in (lasts, lasts + 10))
    require(0.07 < late < 0.4)
    spared = iced * check * (late - later)
    crowd, fewer = iced / (spray - iced), iced / (quick - iced)
    hastened = delay * (crowd - fewer)
    load = Number(
        question="For what share of the time is the runway in use?",
        answer=rho,
        unit="fraction",
        slips=[
            Slip("μ for λ", (spray + others) / mu, "The pad sends on no more than it receives."),
            Slip("one stream", iced / mu, "The aircraft from the hangars use the runway too."),
        ],
        hints=["At what rate do aircraft leave the pad, in the long run?"],
        solution=rf"""The pad keeps up, so aircraft reach the runway at $\lambda = {iced} + {others}
        = {lam}$ an hour. There $\mu = 3600/{runway} = {mu:.4g}$, so $\rho = {rho:.4g}$.""",
    )
    share = Number(
        question="What share of the de-iced aircraft need a check?",
        answer=late,
        unit="fraction",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("the sojourn for the wait", late / rho, "Only the wait before its turn counts."),
            Slip("the complement", 1 - late, "That is the share that need none."),
        ],
        hints=["What kind of stream leaves the pad?", "Some aircraft do not wait at all."],
        solution=rf"""By Burke's theorem, the aircraft leave the pad in a Poisson process. Merged
        with the others, they make the runway an M/M/1 queue, so the share that wait too long is
        $\rho\,e^{{-(\mu - \lambda)t}} = {rho:.4g}\,e^{{-{mu - lam:.4g} \times {lasts}/60}} =
        {late:.4g}$.""",
    )
    thicker = Number(
        question=f"""A thicker fluid would protect an aircraft for {lasts + 10} minutes. How much
        would it save, before it is paid for?""",
        answer=spared,
        unit="euros per hour",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("no checks left", iced * check * late, "Some aircraft would still need a check."),
            Slip("every aircraft", spared * lam / iced, "Only de-iced aircraft are ever checked."),
        ],
        hints=["What share would need a check now? How many checks an hour are spared?"],
        solution=rf"""With $t = {lasts + 10}$ minutes the share falls to {later:.4g}. That saves
        ${iced} \times {check} \times ({late:.4g} - {later:.4g}) = {spared:.4g}$ euros an hour.""",
    )
    faster = Number(
        question="""Or, with the old fluid, a new rig would take one minute off the mean time to
        de-ice, which would still be exponential. How much would it save in aircraft time and checks
        together, before it is paid for?""",
        answer=hastened,
        unit="euros per hour",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("the minute alone", delay * iced / 60, "The line for the pad gets shorter too."),
            Slip("one aircraft", hastened / iced, "That is the saving on one aircraft."),
        ],
        hints=["How many aircraft are at the pad, before and after?", "What changes further on?"],
        solution=rf"""The pad's rate rises from {spray:.4g} to {quick:.4g} an hour, so its $L$ falls
        from {crowd:.4g} to {fewer:.4g}. Its departures are still Poisson at {iced} an hour, so
        nothing changes at the runway, and no check is spared. The saving is ${delay} \times
        ({crowd:.4g} - {fewer:.4g}) = {hastened:.4g}$ euros an hour.""",
    )
    verdict = decision(
        f"""The thicker fluid would cost {fluid} euros an hour more than now, and the new rig {rig}
        more. The airport will buy at most one. Which choice makes its total cost lowest?""",
        ["Neither", "The thicker fluid", "The new rig"],
        clear_best([spared + hastened, hastened + fluid, spared + rig], margin=0.06),
        advice="Take each price from the saving that it buys, and see what is left.",
        hint="The larger saving need not be the better buy.",
        solution=f"""The fluid saves {spared:.4g} euros an hour for {fluid}, and the rig saves
        {hastened:.4g} for {rig}.""",
    )
    spares = [f"{mu - lam}", f"{mu} * (1 - a)", f"({lam} / a - {lam})"]  # μ − λ, three ways
    left = [f"a * exp(-{it} * {(lasts + 10) / 60})" for it in spares]
    left += [f"{later}", f"b * {later / late}"]
    return Parts(
        question=f"""On a frosty day, aircraft reach an airport's one de-icing pad in a Poisson
        process, at {iced} an hour. De-icing takes {pad:g} minutes on average, and the aircraft then
        joins the line for the one runway. Aircraft from heated hangars skip the pad, and join that
        line in an independent Poisson process at {others} an hour. A take-off occupies the runway
        for {runway} seconds on average. Both places serve in order of arrival, with independent
        exponential times, and are in steady state. The fluid protects an aircraft for {lasts}
        minutes after it leaves the pad. If its turn on the runway has not begun by then, its wings
        need one check, which delays nobody but costs {check} euros. Besides that, each aircraft
        costs {delay} euros for every hour that it spends waiting or being served.""",
        parts={"a": load, "b": share, "c": thicker, "d": faster, "e": verdict},
        points={"a": 1, "b": 3, "c": 2, "d": 3, "e": 1},
        carry={
            "b": ", ".join(f"a * exp(-{it} * {lasts / 60})" for it in spares),
            "c": ", ".join(f"{iced * check} * (b - {it})" for it in left),
            "e": f"max((0, 0), (c - {fluid}, 1), (d - {rig}, 2))[1]",
        },
        solution="""A faster pad shortens its own line, and does nothing for the next one: the
        stream that leaves it bears no trace of its speed.""",
    )


@declare(
    "problems_2.laundry",
    "One boiler, two machines",
    lam=[4, 4.5, 5, 5.5, 6, 6.5, 7, 8, 9],
    pressed=[20, 25, 30, 35, 40, 45],
    total=[10, 12, 14, 15, 16, 18, 20, 22, 24],
    holding=[6, 8, 9, 12, 15],
)
def laundry(lam: float = 6, pressed: int = 40, total: int = 16, holding: int = 12) -> Parts:
    p, half = pressed / 100, total / 2
    require(0.65 < lam / half < 0.88)
    most = total - p * lam  # the washer's rate at which the press would be fully loaded
    spare = most - lam
    best = lam + spare / (1 + sqrt(p))
    now, least = (1 / (x - lam) + p / (most - x) for x in (half, best))
    require(least < 0.75 * now)
    saved = holding * lam * (now - least)
    formula = Formula(
        question="""Write the mean time that a trolley spends in the laundry, in hours, as a formula
        in $x$. Average over all the trolleys, and suppose that both machines keep up.""",
        answer=f"1/(x - {lam:g}) + {p:g}/({most:g} - x)",
        symbols={"x": (lam + 0.3 * (half - lam), lam + 1.7 * (half - lam))},
        slips=[
            Slip(
                "every trolley's time at the press",
                f"1/(x - {lam:g}) + 1/({most:g} - x)",
                "Only some of the trolleys spend any time at the press.",
            ),
            Slip(
                "a plain tandem",
                f"1/(x - {lam:g}) + 1/({total - lam:g} - x)",
                "Does every trolley go to the press?",
            ),
            Slip(
                "not thinned",
                f"1/(x - {lam:g}) + {p:g}/({total - lam:g} - x)",
                "At what rate do trolleys reach the press?",
            ),
        ],
        hints=["Find each machine's arrival rate and service rate.", "Who visits the press?"],
        solution=rf"""By Burke's theorem and splitting, the press gets a Poisson stream of
        ${p:g} \times {lam:g} = {p * lam:g}$ an hour, so each machine is an M/M/1 queue. The press
        has the spare capacity ${total} - x - {p * lam:g}$, and only {pressed}% go there. So
        $W = \dfrac{{1}}{{x - {lam:g}}} + \dfrac{{{p:g}}}{{{most:g} - x}}$.""",
    )
    present = Number(
        question="At present the two machines have equal rates. What is that mean time now?",
        answer=60 * now,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("no queues", 60 * (1 + p) / half, "The trolleys also wait for the machines."),
            Slip(
                "the pressed alone",
                60 / (half - lam) + 60 / (most - half),
                "That is the mean for the trolleys that are pressed. Average over them all.",
            ),
        ],
        hints=["What is $x$ at present?"],
        solution=rf"""At $x = {half:g}$, $W = 1/{half - lam:g} + {p:g}/{most - half:g} = {now:.4g}$
        hours, which is {60 * now:.4g} minutes.""",
    )
    setting = Number(
        question="Which rate $x$ for the washer makes the mean time least?",
        answer=best,
        unit="trolleys per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("equal loads", total / (1 + p), "Equal loads are not best. Where is the slope 0?"),
            Slip(
                "equal spare capacities",
                lam + spare / 2,
                "That shares the spare capacity equally, but more trolleys gain from the washer's.",
            ),
        ],
        hints=["Set the derivative to zero.", "Take square roots, and no quadratic is needed."],
        solution=rf"""$W$ is huge at both ends of ${lam:g} < x < {most:g}$, and its slope is zero
        where $1/(x - {lam:g})^2 = {p:g}/({most:g} - x)^2$. So ${most:g} - x = \sqrt{{{p:g}}}\,(x -
        {lam:g})$, and $x = {lam:g} + {spare:g}/(1 + \sqrt{{{p:g}}}) = {best:.4g}$ an hour.""",
    )
    worth = Number(
        question=f"""Linen that is in the laundry has to be replaced by hired linen, at {holding}
        euros an hour for each trolley. How much would the laundry save by moving from the present
        setting to the best one?""",
        answer=saved,
        unit="euros per hour",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("one trolley", saved / lam, "That is the saving on one trolley."),
            Slip("the cost for the saving", holding * lam * least, "That is what it still pays."),
        ],
        hints=["How many trolleys does the laundry hold on average, at each setting?"],
        solution=rf"""At the best setting, $W = {least:.4g}$ hours. By Little's law the mean number
        of trolleys falls by ${lam:g} \times ({now:.4g} - {least:.4g}) = {saved / holding:.4g}$,
        which saves {saved:.4g} euros an hour.""",
    )
    steps = f"({lam} + 0.005 + k / 100 for k in range({100 * total}))"
    falls = ["b / 60 - a(c)", f"a({half}) - a(c)", f"b / 60 - 1 / (c - {lam}) - {p} / ({most} - c)"]
    return Parts(
        question=f"""Trolleys of hotel linen reach a laundry in a Poisson process, at {lam:g} an
        hour. Each goes through the one washer. Then, independently, it goes on to the one press
        with chance {pressed}%, and otherwise leaves. Each machine takes one trolley at a time, in
        order of arrival, and all the times are exponential and independent. One boiler feeds both
        machines, and a valve shares out its steam: if the washer works at a rate of $x$ trolleys an
        hour, the press works at ${total} - x$. Any $x$ can be set, whole or not. Consider the
        steady state.""",
        parts={"a": formula, "b": present, "c": setting, "d": worth},
        points={"a": 3, "b": 2, "c": 3, "d": 2},
        carry={
            "b": f"60 * a({half})",
            "c": f"next(x for x in {steps} if a(x + 0.01) > a(x))",  # the first dip
            "d": ", ".join(f"{holding * lam} * ({fall})" for fall in falls),
        },
        solution="""Give each station its own traffic first. Then share what is left in proportion
        to the square roots of their arrival rates.""",
    )


@declare(
    "problems_2.sequencing",
    "A cheaper kit for the sequencing lab",
    tissue=[5, 5.5, 6, 6.5, 7, 7.5, 8, 9],
    purified=[2, 3, 4, 5, 6],
    extract=[100, 120, 144, 160],
    prepare=[48, 50, 60, 72],
    sequence=[60, 72, 80, 90],
    spoilt=[18, 20, 22, 25],
    unread=[18, 20, 25],
    target=[12, 14, 16, 18, 20, 24],
)
def sequencing(
    tissue: float = 6,
    purified: int = 4,
    extract: int = 120,
    prepare: int = 50,
    sequence: int = 80,
    spoilt: int = 22,
    unread: int = 25,
    target: int = 16,
) -> Parts:
    new, p, q = tissue + purified, spoilt / 100, unread / 100
    runs = new / (1 - q)
    preps = runs / (1 - p)
    rates, mus = [tissue, preps, runs], [1440 / time for time in (extract, prepare, sequence)]
    loads = [lam / mu for lam, mu in zip(rates, mus, strict=True)]
    require(min(loads) > 0.4 and max(loads) < 0.78)
    held = [rho / (1 - rho) for rho in loads]
    stay = 24 * sum(held) / new
    room = target * new / 24 - held[0] - held[2]
    require(1.4 * held[1] < room < 9)
    most = mus[1] * room / (1 + room)
    worst = 1 - runs / most
    require(p + 0.08 < worst < 0.5)
    sequencer = Number(
        question="How many runs does the sequencer make in a day, counting those that fail?",
        answer=runs,
        unit="runs per day",
        slips=[
            Slip("no repeats", new, "A sample whose run fails comes round again."),
            Slip("one repeat only", new * (1 + q), "A repeated run can fail too."),
            Slip("one stream", tissue / (1 - q), "The purified samples are sequenced too."),
        ],
        hints=["In the long run, samples leave the lab as fast as they enter it."],
        solution=rf"""Samples enter at ${tissue:g} + {purified} = {new:g}$ a day, and each leaves
        by one good run. So ${1 - q:g}\,\lambda_\text{{seq}} = {new:g}$, and
        $\lambda_\text{{seq}} = {runs:.4g}$.""",
    )
    robot = Number(
        question="How many preparations does the robot make in a day, counting those that fail?",
        answer=preps,
        unit="preparations per day",
        tolerance=0.8 * SEVERAL_STEPS,
        slips=[
            Slip("one loop", new / (1 - p), "A failed run brings the robot more work too."),
            Slip("one repeat only", runs * (1 + p), "A repeated preparation can fail too."),
            Slip("the good ones", runs, "That counts only the preparations that succeed."),
        ],
        hints=["Write the traffic equation of the sequencer. Where do its samples come from?"],
        solution=rf"""The sequencer gets just the good preparations, so ${1 - p:g}\,
        \lambda_\text{{prep}} = {runs:.4g}$, and $\lambda_\text{{prep}} = {preps:.4g}$.""",
    )
    time = Number(
        question="How long is a sample in the lab, on average over all the samples?",
        answer=stay,
        unit="hours",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("no queues", 24 * sum(loads) / new, "The samples also wait for the machines."),
            Slip("one stream", stay * new / tissue, "Samples enter the lab by two doors."),
        ],
        hints=["Find the mean number at each station.", "Draw a box around the whole lab."],
        solution=rf"""The three stations can do {listing(mus)} a day, so their loads are
        {listing(loads)}. By Jackson's theorem they hold {listing(held)} samples on average. By
        Little's law, $W = {sum(held):.4g}/{new:g}$ days, which is {stay:.4g} hours.""",
    )
    limit = Number(
        question=f"""A cheaper chemical kit would make more of the preparations fail, and change
        nothing else. The lab promises a mean time of at most {target} hours, over all the samples.
        What is the highest chance of a failed preparation at which it keeps that promise?""",
        answer=worst,
        unit="fraction",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("merely stable", 1 - runs / mus[1], "At that chance the robot is fully loaded."),
            Slip("the complement", 1 - worst, "That is the chance that a preparation succeeds."),
        ],
        hints=[
            "Which stations' arrival rates depend on that chance?",
            "How many samples may the lab hold on average? How many of them at the robot?",
        ],
        solution=rf"""Only the robot's traffic changes. The lab may hold ${new:g} \times
        {target}/24 = {target * new / 24:.4g}$ samples, and the other two stations still hold
        {held[0] + held[2]:.4g}, which leaves {room:.4g} for the robot. So its load may be
        ${room:.4g}/{1 + room:.4g} = {most / mus[1]:.4g}$, or {most:.4g} preparations a day. As
        {runs:.4g} must succeed, the chance of failure may be $1 - {runs:.4g}/{most:.4g} =
        {worst:.4g}$.""",
    )
    at_robot, at_sequencer = f"b / ({mus[1]} - b)", f"a / ({mus[2]} - a)"
    rooms = [
        f"({room + held[2]} - {at_sequencer})",
        f"(({target} - c) * {new / 24} + {at_robot})",
    ]
    return Parts(
        question=f"""A DNA sequencing lab works 24 hours a day. It receives tissue samples at
        {tissue:g} a day, and purified samples at {purified} a day, in independent Poisson
        processes. Tissue goes first to an extractor, for {extract} minutes on average, and then to
        a robot; purified samples go straight to the robot. The robot's preparation takes {prepare}
        minutes on average. It fails with chance {spoilt}%, and the sample rejoins the robot's line;
        otherwise the sample goes to the sequencer. A run there takes {sequence} minutes on average.
        It fails with chance {unread}%, and the sample goes back to the robot's line; otherwise the
        sample leaves. Each machine takes one sample at a time, in order of arrival. All times are
        exponential, all times and failures are independent, and the lab is in steady state.""",
        parts={"a": sequencer, "b": robot, "c": time, "d": limit},
        points={"a": 2, "b": 2, "c": 3, "d": 3},
        carry={
            "b": f"a / {1 - p}, ({new} + {q} * a) / {1 - p}",
            "c": f"{24 / new} * ({held[0]} + {at_robot} + {at_sequencer})",
            "d": ", ".join(
                f"1 - {good} * (1 + 1 / {it}) / {mus[1]}"
                for it in rooms
                for good in ("a", f"b * {1 - p}")
            ),
        },
        solution="""A loop burdens only the stations that lie on it. However often the robot fails,
        the sequencer sees the same traffic.""",
    )

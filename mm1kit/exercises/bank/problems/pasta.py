"""Chapter 05's problems in parts."""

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
from mm1kit.exercises.bank.working import decision
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "pasta.ski_hire",
    "The ski-hire survey",
    lam=[5, 6, 8, 9, 10],
    free=[20, 25, 30, 35],
    found=[1.4, 1.5, 1.6, 1.8, 1.9, 2.1, 2.2, 2.4, 2.7, 2.9, 3.2],
    target=[3, 4, 5, 6],
    cents=[20, 25, 30, 40],
)
def ski_hire(
    lam: int = 8, free: int = 30, found: float = 1.9, target: int = 3, cents: int = 25
) -> Parts:
    rho = 1 - free / 100
    fitting, waiting = 60 * rho / lam, found - rho
    if_exponential = rho**2 / (1 - rho)
    require(0.56 < waiting / if_exponential < 0.85)  # fixed fitting times would give 0.5
    wait = 60 * waiting / lam
    require(wait > 2.2 * target)
    price = cents / 100
    worth = price * lam * (wait - target)
    service = Number(
        question="How long does a fitting take on average?",
        answer=fitting,
        unit="minutes",
        slips=[
            Slip("idle for busy", 60 * (1 - rho) / lam, "The load is the share of time *busy*."),
            Slip("the mean gap", 60 / lam, "That is the mean gap between two skiers."),
            Slip(
                "exponential assumed",
                60 * found / (1 + found) / lam,
                r"$L = \rho/(1-\rho)$ needs exponential services. Use the survey's other figure.",
            ),
        ],
        hints=[
            "For what share of the *time* is the assistant busy?",
            "Draw Little's box round the fitting alone.",
        ],
        solution=rf"""The skiers are Poisson, so by PASTA the assistant is free for {free}% of the
        time, and $\rho = {rho:g}$. The mean fitting is $\rho/\lambda = {rho:g}/{lam}$ hours, or
        {fitting:.4g} minutes.""",
    )
    line = Number(
        question="Averaged over time, how many skiers are waiting, and not yet being fitted?",
        answer=waiting,
        unit="skiers",
        slips=[
            Slip("L for Lq", found, "That includes anyone who is being fitted."),
            Slip("Lq = L − 1", found - 1, "You took off one, but is one always being fitted?"),
            Slip("exponential assumed", if_exponential, "That formula needs exponential services."),
        ],
        hints=[
            "Which time average does the survey give?",
            "How many are being fitted, on average?",
        ],
        solution=rf"""By PASTA again, $L = {found:g}$. On average $\rho$ are being fitted, whatever
        the distribution of the times, so $L_q = {found:g} - {rho:g} = {waiting:.4g}$.""",
    )
    delay = Number(
        question="How long does a skier wait on average, before the fitting starts?",
        answer=wait,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("W for Wq", wait + fitting, "That includes the fitting."),
            Slip(
                "a whole fitting for each",
                found * fitting,
                """That counts the fitting under way as a whole one, which is right if the times
                have no memory. Find a way that does not need that.""",
            ),
        ],
        hints=["Which law turns a number into a time, whatever the distributions?"],
        solution=rf"""By Little's law, $W_q = L_q/\lambda = {waiting:.4g}/{lam}$ hours, or
        {wait:.4g} minutes.""",
    )
    offer = Number(
        question=f"""The owner reckons that each minute of each skier's wait costs him {cents} cents
        in goodwill. A foot scanner would cut the mean wait to {target} minutes. On that reckoning
        alone, what is the most that he should pay to rent it?""",
        answer=worth,
        unit="euros per hour",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("per skier", worth / lam, "That is for one skier. How many come in an hour?"),
            Slip("no wait left", price * lam * wait, "Even with the scanner, skiers would wait."),
        ],
        hints=["How many minutes of waiting would it save in an hour?"],
        solution=rf"""Each of {lam} skiers an hour saves ${wait:.4g} - {target} =
        {wait - target:.4g}$ minutes. At {price:.2f} euros a minute, that is worth {worth:.4g}
        euros an hour.""",
    )
    leaning = Choice(
        question="""Three other shops each differ from this one in one way. Each makes its own
        survey, and reasons as in parts (a) to (c). In which could the answers be wrong?""",
        options=[
            Option(
                "The one where skiers come by appointment, evenly spaced.",
                """Their arrivals are not Poisson, so what they find need not be what a camera sees.
                Both of the survey's figures were used as time averages.""",
                right=True,
            ),
            Option(
                "The one where every fitting takes exactly the same time.",
                "Neither PASTA nor Little's law asks how the services are distributed.",
            ),
            Option(
                "The one where the next skier to be fitted is picked from the line by lot.",
                "Neither PASTA nor Little's law asks about the order of service.",
            ),
        ],
        hints=["List the results that you used. What does each of them need?"],
    )
    return Parts(
        question=f"""A ski-hire shop has one assistant, who fits boots for one skier at a time,
        first come, first served. Skiers come singly, in a Poisson process at {lam} an hour, and
        all stay until they are fitted. The fitting times are independent of each other and of the
        arrivals. Nobody has timed them, but they are far from exponential.

        All season, each skier has been asked what he or she found on walking in. Of them, {free}%
        found the assistant free. Over all the skiers, the mean number of others found in the shop,
        waiting or being fitted, was {found:g}. Take these as exact figures for a steady state.""",
        parts={"a": service, "b": line, "c": delay, "d": offer, "e": leaning},
        points={"a": 2, "b": 2, "c": 2, "d": 2, "e": 2},
        carry={
            "b": f"{found} - {lam} * a / 60",
            "c": f"60 * b / {lam}, {wait + fitting} - a",
            "d": f"{price * lam} * (c - {target}), {price} * (60 * b - {lam * target})",
        },
        solution="""PASTA turns a survey into time averages, and Little's law turns those into
        times. Neither needs a model of the service.""",
    )


@declare(
    "pasta.lock",
    "The lock and the cutting",
    lam=[0.8, 1.2, 1.4, 1.5, 1.6, 1.8],
    minutes=[15, 18, 20, 24, 25],
    crossing=[20, 25, 30, 35, 40, 45],
    cut=[2, 3, 4, 5],
)
def lock(lam: float = 1.2, minutes: int = 20, crossing: int = 40, cut: int = 4) -> Parts:
    rho, quicker = lam * minutes / 60, minutes - cut
    require(0.3 < rho < 0.7)
    idle, idler = 1 - rho, 1 - lam * quicker / 60
    expected = lam * crossing / 60
    clear, at_mu = exp(-expected), exp(-crossing / minutes)
    both, better = idle * clear, idler * clear
    stops = 24 * lam * both
    needed = -60 * log(better / idle) / lam
    require(needed > 0.6 * crossing and expected > 0.45)
    cutting = Number(
        question="For what share of the time is there no barge in the cutting?",
        answer=clear,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("departures at rate μ", at_mu, "The lock works at that rate only while busy."),
            Slip("occupied for empty", 1 - clear, "That is the share with at least one barge."),
        ],
        hints=[
            f"For it to be empty now, what must have been true of the last {crossing} minutes?",
            "What kind of stream comes out of the lock?",
        ],
        solution=rf"""The cutting is empty if no barge has left the lock in the last {crossing}
        minutes. The lock is M/M/1, with $\rho = {rho:.4g} < 1$. By Burke's theorem its departures
        are Poisson at {lam:g} an hour, so ${lam:g} \times {crossing}/60 = {expected:.4g}$ are
        expected in that time. The chance of none is $e^{{-{expected:.4g}}} = {clear:.4g}$.""",
    )
    running = Number(
        question="For what share of the time does the pump run?",
        answer=both,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "the lock alone", idle, "The lock is idle then, but the cutting may not be empty."
            ),
            Slip(
                "busy for idle", rho * clear, r"$\rho$ is the share for which the lock is *busy*."
            ),
        ],
        hints=["What do past departures tell you about the number at the lock now?"],
        solution=rf"""The barges in the cutting are past departures. By the second half of Burke's
        theorem, they are independent of the number now at the lock. So the chances multiply:
        $(1 - {rho:.4g}) \times {clear:.4g} = {both:.4g}$.""",
    )
    stopping = Number(
        question="On average, how many times in a 24-hour day does the pump have to stop?",
        answer=stops,
        unit="stops per day",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("the lock alone", 24 * lam * idle, "A barge may find the pump off already."),
            Slip("hours for stops", 24 * both, "That is the number of hours for which it runs."),
        ],
        hints=["What stops the pump? What share of the barges do so?"],
        solution=rf"""It stops when a barge arrives and finds it running. By PASTA, a share
        {both:.4g} of the barges do. That is $24 \times {lam:g} \times {both:.4g} = {stops:.4g}$
        stops a day.""",
    )
    gates = Number(
        question=f"""New gates would cut the mean time in the lock to {quicker} minutes, still
        exponential. For what share of the time would the pump then run?""",
        answer=better,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("the lock alone", idler, "That is for the lock alone. The cutting counts too."),
            Slip(
                "a faster stream",
                idler * clear ** (minutes / quicker),
                "Does a quicker lock send out more barges in an hour?",
            ),
        ],
        hints=["Which of the two conditions for pumping can the gates affect?"],
        solution=rf"""The lock would be idle for a share $1 - {lam:g} \times {quicker}/60 =
        {idler:.4g}$. Its departures would be the same Poisson stream, so the cutting would be empty
        as often as before. The pump runs for ${idler:.4g} \times {clear:.4g} = {better:.4g}$.""",
    )
    dredging = Number(
        question="""The canal could keep the old gates, and dredge the cutting so that barges cross
        it faster. What crossing time would give the pump just as much time as the new gates?""",
        answer=needed,
        unit="minutes",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("the saving for the time", crossing - needed, "That is the time to be saved."),
            Slip(
                "the lock left out",
                -60 * log(better) / lam,
                "An empty cutting is not enough: the lock must be idle as well.",
            ),
        ],
        hints=[
            "Write the pump's share for an unknown crossing time, and set it equal to part (d)."
        ],
        solution=rf"""For a crossing of $t$ hours we need ${idle:.4g}\,e^{{-{lam:g}t}} =
        {better:.4g}$. So $t = \ln({idle:.4g}/{better:.4g})/{lam:g} = {needed / 60:.4g}$ hours, or
        {needed:.4g} minutes.""",
    )
    # One who sent barges out at rate μ in (a) will send them out faster through the new gates.
    power = f"({minutes / quicker} if abs(a / {at_mu} - 1) < 0.02 else 1)"
    return Parts(
        question=f"""Barges go down a canal day and night, all in one direction. They reach a lock
        in a Poisson process at {lam:g} an hour, and pass through it one at a time, first come,
        first served. Their times in the lock are independent and exponential, with a mean of
        {minutes} minutes, and any number can wait above it. On leaving the lock, a barge at once
        enters a long cutting, which takes exactly {crossing} minutes to cross, however many are in
        it.

        A pump lifts water back above the lock. Its current is a danger to barges, so it runs when,
        and only when, no barge is waiting, in the lock, or in the cutting. Take the canal to be in
        steady state.""",
        parts={"a": cutting, "b": running, "c": stopping, "d": gates, "e": dredging},
        points={"a": 2, "b": 2, "c": 2, "d": 2, "e": 2},
        carry={
            "b": f"{idle} * a",
            "c": f"{24 * lam} * b",
            "d": f"{idler} * a, {idler / idle} * b, {idler} * a ** {power}",
            "e": f"{-60 / lam} * log(d / {idle}), {crossing} - {60 / lam} * log(d / b),"
            f" {crossing} * log(d / {idle}) / log(a)",
        },
        solution="""Below the lock, nothing shows how quick it is, or how many are waiting above it.
        That is why the two places can be worked out one at a time.""",
    )


@declare(
    "pasta.scanner",
    "Filling the gaps",
    lam=[2, 2.5, 3, 3.5, 4],
    gamma=[1.5, 2, 2.5, 3],
    minutes=[7.5, 8, 9, 10, 12],
    standard=[5, 6, 8, 9, 10, 12],
)
def scanner(lam: float = 2, gamma: float = 3, minutes: float = 10, standard: int = 6) -> Parts:
    mu = 60 / minutes
    require(lam + gamma < 0.95 * mu and lam != gamma)
    rho, first = lam / mu, (lam + gamma) / mu
    idle = 1 / (1 + first / (1 - rho))
    busy, scans = 1 - idle, lam + gamma * idle
    present = busy / (1 - rho)
    wait, alone = present * minutes, rho / (1 - rho) * minutes
    require(min(abs(wait / standard - 1), abs(alone / standard - 1)) > 0.04)
    require(0.65 * alone < standard < 1.3 * wait)
    chain = Diagram(
        question=r"""Let the state be the number of patients at the scanner, waiting or being
        scanned. Write $\lambda$ for the rate of the emergency patients, $\gamma$ for the rate at
        which the wards send patients when they may, and $\mu$ for the rate of scanning. Draw the
        chain as far as state 3.""",
        states=range(4),
        answer=birth_death(["lambda + gamma", "lambda", "lambda"], ["mu"] * 3),
        symbols={"lambda": (0.5, 1.0), "gamma": (0.2, 0.9), "mu": (2.0, 3.0)},
        endless=True,
        slips=[
            Slip(
                "the wards always send",
                birth_death(["lambda + gamma"] * 3, ["mu"] * 3),
                "The wards look at the screen before they send anyone.",
            ),
            Slip(
                "no emergency when idle",
                birth_death(["gamma", "lambda", "lambda"], ["mu"] * 3),
                "An emergency patient may come to an idle scanner too.",
            ),
        ],
        hints=["In each state, who may arrive?"],
        solution="""In state 0 both streams are running, and their rates add. In every other state
        only emergency patients come. Scans end at the same rate for both kinds of patient.""",
    )
    urgent = Number(
        question="What share of the emergency patients have to wait?",
        answer=busy,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("the wards left out", rho, "The scanner may be busy with a ward patient too."),
            Slip("the wards always send", first, "The wards do not send patients all the time."),
            Slip("idle for busy", idle, "That is the share who find the scanner idle."),
        ],
        hints=[
            "Give state 0 the weight 1, and cross the cuts. The rest is a geometric series.",
            "Does this stream of patients see time averages?",
        ],
        solution=rf"""$\mu = {mu:.4g}$ an hour. State 0 has weight 1, state 1 has
        $(\lambda + \gamma)/\mu = {first:.4g}$, and each later state has $\lambda/\mu = {rho:.4g}$
        times the one before. The sum is $1 + {first:.4g}/(1 - {rho:.4g}) = {1 / idle:.4g}$, so
        $\pi_0 = {idle:.4g}$. The emergency patients are Poisson, so by PASTA a share
        $1 - \pi_0 = {busy:.4g}$ of them find the scanner busy.""",
    )
    audit = Number(
        question="""As each patient leaves, of either kind, the radiographer notes whether anyone
        is waiting to come in. After what share of the scans is someone waiting?""",
        answer=lam * busy / scans,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "time average for arrival average",
                busy,
                "That is a share of the time. Taken together, are the patients a Poisson stream?",
            ),
            Slip(
                "the wards always send",
                lam * busy / (lam + gamma),
                "Divide by the patients who really come. The wards send none for much of the time.",
            ),
            Slip(
                "nobody for somebody", 1 - rho, "That is the share after which nobody is waiting."
            ),
        ],
        hints=[
            "Departures leave behind what arrivals find.",
            "How many patients come in an hour? How many of those find the scanner busy?",
        ],
        solution=rf"""Departures leave behind what arrivals find, so count the arrivals. In an hour
        $\lambda + \gamma\pi_0 = {scans:.4g}$ come, of whom $\lambda(1 - \pi_0) = {lam * busy:.4g}$
        find the scanner busy. The share is {lam * busy / scans:.4g}. That is $\lambda/\mu$, just
        what she would note if there were no ward patients at all.""",
    )
    delay = Number(
        question="""How long does an emergency patient wait on average, before the scan starts?
        Count those who do not wait, too.""",
        answer=wait,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("W for Wq", wait + minutes, "That includes the patient's own scan."),
            Slip(
                "all patients for emergencies",
                alone,
                """That is the mean over both kinds of patient, and also the mean with no ward
                patients. Who does the waiting here?""",
            ),
            Slip("one ahead at most", busy * minutes, "There may be several ahead of her."),
            Slip("only those who wait", wait / busy, "That is the mean among those who do wait."),
        ],
        hints=[
            "How many does an emergency patient find, on average? How long does each one take?",
            r"Chapter 04 found that $\sum n x^{n-1} = 1/(1-x)^2$.",
        ],
        solution=rf"""By PASTA such a patient finds
        $L = \sum n\,\pi_n = \pi_1/(1 - \lambda/\mu)^2 =
        {first * idle:.4g}/{1 - rho:.4g}^2 = {present:.4g}$ patients. Scans have no memory, so each
        takes {minutes:g} minutes more on average, even the one under way. The wait is {wait:.4g}
        minutes.""",
    )
    verdict = decision(
        f"""The hospital wants the emergency patients' mean wait to be under {standard} minutes.
        What is the least that it must do?""",
        [
            "Nothing: the standard is met already.",
            "Scan some or all of the ward patients elsewhere.",
            "Find more capacity: even with no ward patients, the standard would be missed.",
        ],
        0 if wait < standard else 1 if alone < standard else 2,
        advice="Set the standard against the wait as it is, and the wait with no ward patients.",
        hint="What kind of queue would be left, with no ward patients?",
        solution=f"""They wait {wait:.4g} minutes now. With no ward patients the scanner would be
        M/M/1, and they would wait {alone:.4g}. The standard is {standard}.""",
    )
    pi = f"a({lam}, {gamma}, {mu})"  # the steady state of the student's chain
    poisson = f"abs({pi}[1] / {pi}[0] - {pi}[2] / {pi}[1]) < 1e-9"  # then PASTA holds for them all
    return Parts(
        question=f"""A hospital has one CT scanner. Emergency patients come to it in a Poisson
        process at {lam:g} an hour, and wait their turn if it is busy. To fill the gaps, a screen
        tells the wards next door when the scanner is idle. While it is idle, they send patients in
        an independent Poisson process at {gamma:g} an hour, who take no time to get there. While it
        is busy, they send nobody.

        Patients are scanned one at a time, first come, first served, and no scan is interrupted.
        For both kinds, scans take independent exponential times with a mean of {minutes:g} minutes.
        Take the scanner to be in steady state.""",
        parts={"a": chain, "b": urgent, "c": audit, "d": delay, "e": verdict},
        points={"a": 2, "b": 2, "c": 2, "d": 3, "e": 1},
        carry={
            "b": f"1 - {pi}[0]",
            "c": f"{lam} * b / ({lam} + {gamma} * (1 - b)), 1 - {pi}[1] / (1 - {pi}[0]),"
            f" 1 - {first} * (1 - b) / b, b if {poisson} else {rho}",
            "d": f"{minutes / (1 - rho)} * b, {minutes * first / (1 - rho) ** 2} * (1 - b),"
            f" {minutes} * b / (1 - c), {minutes} * {pi}[1] / (1 - {pi}[3] / {pi}[2]) ** 2",
            "e": f"0 if d < {standard} else {1 if alone < standard else 2}",
        },
        solution="""Patients who look before they come do not see time averages. They never wait,
        so an audit of all the patients hides what they cost the others.""",
    )

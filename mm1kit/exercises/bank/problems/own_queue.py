"""Chapter 11's problem in parts."""

import math

from mm1kit.exercises import Number, Parts, Slip, declare, require
from mm1kit.exercises.bank.working import decision
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "own_queue.library_desk",
    "The log at the library desk",
    days=[4, 5, 6],
    early=range(60, 121, 10),
    late=range(200, 341, 20),
    serving=range(800, 1301, 50),
    squares=range(3000, 9001, 500),
    target=range(4, 13),
)
def library_desk(
    days: int = 5,
    early: int = 100,
    late: int = 260,
    serving: int = 1050,
    squares: int = 5000,
    target: int = 5,
) -> Parts:
    readers, hours = early + late, 4 * days
    lam, mean, square = late / hours, serving / readers, squares / readers
    scv, margin = square / mean**2 - 1, 2 / math.sqrt(late)
    high = lam * (1 + margin)
    rho, highest = lam * mean / 60, high * mean / 60
    require(rho > 0.5 and highest < 0.8 and 0.3 < scv < 2.2)
    factor = square / (2 * mean)
    wait, worst = factor * rho / (1 - rho), factor * highest / (1 - highest)
    require(0.65 * wait < target < 1.5 * worst)
    require(all(abs(it / target - 1) > 0.04 for it in (wait, worst)))
    load = Number(
        question="Estimate the desk's load in the afternoons.",
        answer=rho,
        unit="",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "averaged the rates",
                serving / (60 * 7 * days),
                "That is the load over the whole day, which the quiet mornings pull down.",
            ),
            Slip(
                "the whole day's work",
                serving / (60 * hours),
                "Some of those minutes of service were given in the mornings.",
            ),
        ],
        hints=["Which readers tell you the arrival rate, and which the mean service time?"],
        solution=rf"""The afternoons lasted {hours} hours, so $\lambda = {late}/{hours} = {lam:.4g}$
        an hour. All {readers} readers give $E[S] = {serving}/{readers} = {mean:.4g}$ minutes. So
        $\rho = {lam:.4g} \times {mean:.4g}/60 = {rho:.4g}$.""",
    )
    predicted = Number(
        question="Predict an afternoon reader's mean wait, before her service starts.",
        answer=wait,
        unit="minutes",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("exponential service", mean * rho / (1 - rho), "Are these services exponential?"),
            Slip("variance for second moment", wait * scv / (1 + scv), "$E[S^2]$ is no variance."),
            Slip("W for Wq", wait + mean, "That includes her own service."),
        ],
        hints=["What does the sum of the squares tell you? Which formula has a use for it?"],
        solution=rf"""$E[S^2] = {squares}/{readers} = {square:.4g}$, so the SCV is {scv:.3g}, and
        not the 1 of an exponential. With $\lambda = {lam / 60:.4g}$ a minute, the
        Pollaczek–Khinchine formula gives $W_q = \lambda E[S^2]/(2(1-\rho)) = {wait:.4g}$
        minutes.""",
    )
    top = Number(
        question="""Give the top of a 95% interval for the afternoon arrival rate: the estimate plus
        two standard errors.""",
        answer=high,
        unit="readers per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("one standard error", lam * (1 + margin / 2), "That is one standard error."),
            Slip(
                "relative for absolute", lam + margin, "The error that you added is a relative one."
            ),
        ],
        hints=["How many gaps is the estimate made from, and what is their SCV?"],
        solution=rf"""Poisson gaps have an SCV of 1, and there are about {late} of them. Two
        relative standard errors are $2/\sqrt{{{late}}} = {margin:.4g}$, so the top is
        ${lam:.4g} \times {1 + margin:.4g} = {high:.4g}$ an hour.""",
    )
    feared = Number(
        question="""What would the mean wait be if the top of that interval were the true rate?
        Keep your estimates for the services as they are.""",
        answer=worst,
        unit="minutes",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("the load left unchanged", wait * (1 + margin), "The load rises with the rate."),
            Slip("exponential service", worst * mean / factor, "Are these services exponential?"),
        ],
        hints=["The arrival rate enters the formula in two places."],
        solution=rf"""The load would be {highest:.4g}, and the same formula gives {worst:.4g}
        minutes. A rate that is {100 * margin:.0f}% higher makes the wait
        {100 * (worst / wait - 1):.0f}% longer.""",
    )
    verdict = decision(
        f"""The library wants the afternoon's mean wait to be under {target} minutes. What should
        your report say?""",
        [
            "The desk meets the target, even at the top of the interval for the rate.",
            "It meets the target at the estimated rate, but not at the top of the interval.",
            "It misses the target, even at the estimated rate.",
        ],
        (wait > target) + (worst > target),
        advice="Set each of your two waits against the target.",
        hint="Which wait is your best estimate, and which is the one to fear?",
        solution=f"""The estimate is {wait:.4g} minutes, and the top of the interval gives
        {worst:.4g}. The target is {target}.""",
    )
    raised = [f"a * c / {lam}", f"c * {mean / 60}"]  # the student's load at the top
    odds = [f"{it} / (1 - {it})" for it in raised]
    served = f"{mean} * (abs(b / {wait + mean} - 1) < 0.02)"  # if (b) included the service
    return Parts(
        question=f"""One librarian answers readers' questions, first come first served, and nobody
        gives up. She keeps a log for {days} days. In all, {early} readers came in the mornings,
        from 10:00 to 13:00, and {late} in the afternoons, from 13:00 to 17:00. Their {readers}
        service times, in minutes, add up to {serving:,}, and the squares of those times add up to
        {squares:,}. Services are independent, and alike at all hours. Within the afternoons the
        arrivals pass every check for a Poisson process. Take them to be one, and take an afternoon
        to be long enough to treat as a steady state.""",
        parts={"a": load, "b": predicted, "c": top, "d": feared, "e": verdict},
        points={"a": 2, "b": 3, "c": 2, "d": 2, "e": 1},
        carry={
            "b": f"{factor} * a / (1 - a), {factor * rho} / (1 - a)",
            "c": ", ".join(
                f"a * {60 / mean} * (1 + 2 / sqrt({count}))"
                for count in (late, f"{readers} if a < {0.95 * rho} else {late}")
            ),
            "d": ", ".join(
                f"{it} * {odd}"
                for it in (f"{served} + {factor}", factor, "b * (1 - a) / a")
                for odd in odds
            ),
            "e": f"2 if b > {target} else 1 if d > {target} else 0",
        },
        solution="""A small doubt about a rate is a large doubt about a wait. The service figures
        are estimates too, so the whole doubt is larger still.""",
    )

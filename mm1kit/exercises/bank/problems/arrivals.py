"""Chapter 01's problems in parts."""

from math import exp

from mm1kit.exercises import Number, Parts, Slip, declare, require
from mm1kit.exercises.bank.working import clear_best, decision
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "arrivals.lifeboat",
    "The lifeboat's overhaul",
    yachts=[3, 4, 5, 6],
    share=[20, 25, 30, 40],
    beaches=[0.5, 1, 1.5],
    days=[3, 4, 5, 6],
    fee=[800, 900, 1200, 1500],
    hire=[600, 700, 800, 1000, 1100],
)
def lifeboat(
    yachts: int = 5,
    share: int = 30,
    beaches: float = 1,
    days: int = 5,
    fee: int = 900,
    hire: int = 1000,
) -> Parts:
    rate = yachts * share / 100 + beaches
    mean = rate * days / 7
    require(1.2 < mean < 2.6)
    some = 1 - exp(-mean)
    bill = fee * (mean - some)
    count = Number(
        question="What is the mean number of rescues during the overhaul?",
        answer=mean,
        unit="rescues",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("a week for the overhaul", rate, "That is for a whole week."),
            Slip("days for weeks", rate * days, "The rates are per week, and the time in days."),
            Slip("did not split", (yachts + beaches) * days / 7, "Not every yacht needs a rescue."),
            Slip(
                "split both streams",
                (yachts + beaches) * share / 100 * days / 7,
                "Every call from the beaches needs a rescue.",
            ),
        ],
        hints=["Split the yachts' calls first, and then merge.", "The rates are for 7 days."],
        solution=rf"""Splitting and merging leave a Poisson process, at $\lambda = {yachts} \times
        {share / 100:g} + {beaches:g} = {rate:.4g}$ rescues a week. The mean count is $\lambda t =
        {rate:.4g} \times {days}/7 = {mean:.4g}$.""",
    )
    chance = Number(
        question="What is the chance that at least one rescue is needed during the overhaul?",
        answer=some,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("none for some", 1 - some, "That is the chance of a quiet overhaul."),
            Slip("exactly one", mean * exp(-mean), "Two rescues, or three, also count."),
        ],
        hints=["What is the chance of none?", "Does it matter when the last rescue was?"],
        solution=rf"""The process has no memory, so the quiet days before do not matter. The count
        is Poisson, and is at least 1 with chance $1 - e^{{-{mean:.4g}}} = {some:.4g}$.""",
    )
    cost = Number(
        question="If the pilot boat stands in, what is the mean of the station's bill?",
        answer=bill,
        unit="euros",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("paid for all", fee * mean, "The first rescue is free."),
            Slip(
                "always one free",
                fee * (mean - 1),
                "If no rescue is needed, the station has no free one to take off.",
            ),
        ],
        hints=[
            "The rescues that are paid for are all of them, less the free ones.",
            "The number of free rescues is either 0 or 1. What is its mean?",
        ],
        solution=rf"""One rescue is free if there is any at all, so the mean number of free ones is
        {some:.4g}. The rest are paid for: ${fee} \times ({mean:.4g} - {some:.4g}) = {bill:.4g}$
        euros.""",
    )
    verdict = decision(
        f"""The station could instead hire a relief lifeboat, for {hire} euros in all. Which costs
        less, on average?""",
        ["The pilot boat", "The relief lifeboat"],
        clear_best([bill, hire]),
        advice="Set the price of the hire against the pilot boat's mean bill.",
        hint="Which of your figures is the cost of the pilot boat?",
        solution=f"The pilot boat's mean bill is {bill:.4g} euros, and the hire costs {hire}.",
    )
    return Parts(
        question=f"""A lifeboat station gets calls from yachts at {yachts} a week, and from the
        beaches at {beaches:g} a week, in independent Poisson processes. Every call from the beaches
        needs a rescue. Each call from a yacht, independently, has a {share}% chance of needing one,
        and is otherwise settled by radio. The last rescue was 9 days ago.

        The lifeboat now goes away for an overhaul of {days} days. The harbour offers its pilot boat
        to stand in: the first rescue would be free, and each one after that would cost {fee}
        euros.""",
        parts={"a": count, "b": chance, "c": cost, "d": verdict},
        points={"a": 3, "b": 3, "c": 3, "d": 1},
        carry={
            "b": "1 - exp(-a)",
            "c": f"{fee} * (a - b), {fee} * (a - 1 + exp(-a))",
            "d": f"0 if c < {hire} else 1",
        },
        solution="The mean of a bill is not the bill for the mean number of rescues.",
    )

"""Chapter 10's problem in parts."""

from math import sqrt

from mm1kit.exercises import Number, Parts, Slip, declare, require
from mm1kit.exercises.bank.working import decision, listing
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "simulation.toll_bridge",
    "The consultant's report",
    mean=[48, 52, 56, 63, 67, 72],
    offsets=[
        (-6, 3, 8, -4, -1),
        (5, -7, -2, 9, -5),
        (-3, 10, -8, 2, -1),
        (4, -5, 7, -6, 0),
        (-2, -6, 1, 11, -4),
        (6, -4, -3, 5, -4),
    ],
    cars=[40_000, 50_000, 60_000, 80_000],
    limit=[45, 50, 60, 70, 75],
    wanted=[1.5, 2, 2.5],
)
def toll_bridge(
    mean: int = 56,
    offsets: tuple[int, ...] = (-6, 3, 8, -4, -1),
    cars: int = 50_000,
    limit: int = 60,
    wanted: float = 2,
) -> Parts:
    spread = mean + 7  # in a busy queue, the waits' standard deviation is a little above their mean
    naive = spread / sqrt(cars)
    squares = sum(offset**2 for offset in offsets)
    between = sqrt(squares / 4)
    error = between / sqrt(5)
    margin, gap = 2.776 * error, abs(mean - limit)
    require(2 <= gap <= 15 and abs(gap / margin - 1) > 0.08)
    worth = (spread / error) ** 2
    shrink = 2.131 * error / wanted
    run = cars * shrink**2
    require(shrink > 2 and run < 1_000_000)
    standard_error = Number(
        question="""From the batch means, estimate the *standard error* of the overall mean: the
        standard deviation that it would show over many such runs.""",
        answer=error,
        unit="seconds",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("spread of one batch", between, "The overall mean varies less than one batch's."),
            Slip("n for n − 1", sqrt(squares) / 5, "A sample variance divides by $n - 1$."),
            Slip("independent waits", naive, "That takes the cars' waits to be independent."),
        ],
        hints=["You have five independent values. Begin with their sample standard deviation."],
        solution=rf"""The batch means differ from {mean} by ${", ".join(map(str, offsets))}$.
        The squares add up to {squares}, so $s = \sqrt{{{squares}/4}} = {between:.4g}$. The
        standard error is $s/\sqrt 5 = {error:.4g}$ seconds.""",
    )
    interval = Number(
        question="How far does an honest 95% interval reach on each side of the overall mean?",
        answer=margin,
        unit="seconds",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("normal for t", 1.96 * error, "With so few batches, use $t$ in place of 1.96."),
            Slip("five degrees", 2.571 * error, "One degree of freedom went on the overall mean."),
            Slip("the whole width", 2 * margin, "That is the whole width, from end to end."),
        ],
        hints=["How many degrees of freedom do five values leave?"],
        solution=rf"""Five batches leave 4 degrees of freedom, so the interval reaches $2.776 \times
        {error:.4g} = {margin:.4g}$ seconds each way. That is {margin / (1.96 * naive):.0f} times as
        far as the consultant's.""",
    )
    independent = Number(
        question=f"""What is the run worth? Find how many *independent* waits, each with a standard
        deviation of {spread} seconds, would give a mean with the standard error of part (a).""",
        answer=worth,
        unit="",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("did not square", spread / error, "An error shrinks like the *root* of a count."),
            Slip("one batch", worth / 5, "That is what one batch is worth."),
        ],
        hints=[r"The mean of $n$ independent values has the standard error $s/\sqrt n$."],
        solution=rf"""${spread}/\sqrt n = {error:.4g}$ gives $n = ({spread}/{error:.4g})^2 =
        {worth:.4g}$. It takes about {cars / worth:.0f} cars to make one independent wait.""",
    )
    longer = Number(
        question=f"""The owner wants a new run, cut into 16 batches, whose 95% interval reaches
        {wanted:g} seconds on each side. Going by part (a), how many cars should it have in all,
        after its warm-up?""",
        answer=run,
        unit="cars",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("did not square", cars * shrink, "Half the error takes four times the run."),
            Slip(
                "the old t",
                cars * (margin / wanted) ** 2,
                "The new run has 16 batches, and so a different $t$.",
            ),
            Slip(
                "independent waits",
                (2.131 * spread / wanted) ** 2,
                "That many *independent* waits would do. How many cars is each one worth?",
            ),
        ],
        hints=[
            "What standard error does the new run need?",
            "The standard error depends on the length of the whole run, however it is cut up.",
        ],
        solution=rf"""With 15 degrees of freedom, the standard error must be ${wanted:g}/2.131 =
        {wanted / 2.131:.4g}$ seconds. That is smaller by a factor of {shrink:.4g}, so the run must
        be ${shrink:.4g}^2 = {shrink**2:.4g}$ times as long: about {round(run, -2):,.0f} cars.""",
    )
    side = 0 if mean < limit else 1
    verdict = decision(
        "Judged by an honest 95% interval, what does the run already made show?",
        [
            "The bridge meets the terms of its licence.",
            "The bridge breaks the terms of its licence.",
            "Neither: the run is too short to tell.",
        ],
        side if margin < gap else 2,
        advice="Write down both ends of the honest interval. Where does the limit lie?",
        hint="Which values of the true mean wait does the interval leave open?",
        solution=f"""The interval runs from {mean - margin:.1f} to {mean + margin:.1f} seconds, and
        the limit of {limit} lies {"outside" if margin < gap else "inside"} it.""",
    )
    return Parts(
        question=f"""The licence of a toll bridge says that the steady-state mean wait at its booth
        must be under {limit} seconds. A consultant simulates the booth from event to event, with a
        sound model. He drops an ample warm-up, and keeps the waits of the next {cars:,} cars. They
        have a mean of {mean} seconds, and a standard deviation of {spread}. His report divides the
        latter by the root of the number of cars, multiplies by 1.96, and declares the mean to be
        {mean} ± {1.96 * naive:.2f} seconds, with 95% confidence.

        An appendix cuts the same run into five equal batches, whose means are
        {listing(mean + offset for offset in offsets)} seconds. The batches are long enough for you
        to take these as independent and normal. For a 95% interval, Student's $t$ is 2.776 with 4
        degrees of freedom, 2.571 with 5, and 2.131 with 15.""",
        parts={"a": standard_error, "b": interval, "c": independent, "d": longer, "e": verdict},
        points={"a": 2, "b": 2, "c": 2, "d": 3, "e": 1},
        carry={
            "b": "2.776 * a",
            "c": f"({spread} / a) ** 2",
            "d": f"{cars} * (2.131 * a / {wanted}) ** 2,"
            f" {cars} * (2.131 * b / 2.776 / {wanted}) ** 2,"
            f" {cars} / c * {(2.131 * spread / wanted) ** 2}",
            "e": f"{side} if b < {gap} else 2",
        },
        solution="""A long run of a busy queue is worth only a few independent waits in every
        hundred. Whether that is enough depends on how close the answer lies to the limit.""",
    )

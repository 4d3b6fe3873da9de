"""Chapter 00: one exercise of each kind that a program can judge."""

from mm1kit.exercises import Choice, Formula, Function, Number, Option, Prediction, Slip, declare

crowd_guess = Prediction(
    "start.crowd",
    question="""Customers come at 24 an hour, and the barista can serve 30. In a typical eight-hour
    day, how many people does the café hold at its fullest?""",
    outcome="""About a dozen, although the barista is idle for a fifth of the day. Most of this
    course is about why that crowd is so large.""",
)


@declare("start.barista", "The barista's pace", minutes=[1.5, 2, 2.5, 3, 4, 5])
def barista(minutes: float = 2) -> Number:
    return Number(
        question=f"""A barista takes {minutes} minutes per customer on average. While she is kept
        busy, how many customers does she serve in an hour?""",
        answer=60 / minutes,
        unit="customers per hour",
        slips=[
            Slip(
                "multiplied by the time",
                60 * minutes,
                "You multiplied. Would a slower barista serve more customers, or fewer?",
            ),
            Slip("per minute", 1 / minutes, "That is her rate per minute. Now make it per hour."),
        ],
        hints=["An hour has 60 minutes.", f"How many times does {minutes} go into 60?"],
        solution=rf"An hour holds $60/{minutes} = {60 / minutes:g}$ services of that length.",
    )


@declare("start.gap", "From a rate to a time")
def gap() -> Formula:
    return Formula(
        question=r"""Customers arrive at a rate of $\lambda$ an hour. What is the mean time between
        one arrival and the next, in *minutes*?""",
        answer="60/lambda",
        symbols={"lambda": (2.0, 50.0)},
        slips=[
            Slip("hours for minutes", "1/lambda", "That is the time in hours."),
            Slip("upside down", "lambda/60", "That is the number of arrivals in a minute."),
        ],
        hints=[r"Try a number first: what is the answer when $\lambda = 20$?"],
        solution=r"The 60 minutes of an hour are shared among $\lambda$ gaps: $60/\lambda$ each.",
    )


@declare("start.why", "Why is there a line at all?")
def why() -> Choice:
    return Choice(
        question="""Customers reach the café at 24 an hour, and the barista can serve 30 an hour.
        Why does anybody have to wait?""",
        options=[
            Option(
                "Over the day, more work comes in than she can do.",
                "Over the day she has time to spare: she could serve 30, and only 24 come.",
            ),
            Option(
                "Customers sometimes come in bunches, and her idle time cannot be saved for then.",
                "A quiet minute is lost for good, while a busy minute leaves a line behind it.",
                right=True,
            ),
            Option(
                "The line is left over from opening time, and once it clears it is gone for good.",
                "Watch for longer. The café empties again and again, and a new line always forms.",
            ),
        ],
        hints=["Imagine one customer every 2.5 minutes on the dot, each taking exactly 2."],
    )


@declare("start.waiting", "Who is in the queue?")
def waiting() -> Function:
    def in_queue(in_system: int) -> int:
        return max(in_system - 1, 0)

    return Function.from_reference(
        in_queue,
        question="""There are `in_system` customers in a café with one barista. Return the number
        in the queue: those who are waiting, and not being served.""",
        inputs=[(5,), (2,), (1,), (0,)],
        slips=[
            Slip("forgot the empty café", lambda n: n - 1, "What if the café is empty?"),
            Slip("counted the one in service", lambda n: n, "One of them is being served."),
        ],
        hints=["One is being served, unless there is nobody.", "`max(a, b)` gives the larger."],
        solution="Take off the one in service, but never go below zero.",
    )

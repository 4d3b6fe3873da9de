"""Chapter 09: general service times, and the order of service."""

from mm1kit.exercises import (
    Choice,
    Formula,
    Function,
    Number,
    Option,
    Prediction,
    Slip,
    declare,
    require,
)
from mm1kit.exercises.declaration import retired
from mm1kit.exercises.kinds.number import SEVERAL_STEPS

printers_guess = Prediction(
    "variability.printers",
    question="""Two printers each get 0.8 jobs a minute, at random. At the first, every job takes
    exactly a minute, and the mean wait is 2 minutes. At the second, 99 jobs in 100 take half a
    minute, and the hundredth takes 50.5. What is the mean wait there, in minutes?""",
    outcome="""It is 51.5 minutes, for jobs that mostly take 30 seconds. That is over 25 times the
    wait at the first printer, which is just as busy.""",
)

newest_first_guess = Prediction(
    "variability.newest_first",
    question="""A clerk in an M/G/1 queue has always served in order of arrival. Now, each time that
    she finishes a customer, she turns to the one who came *last*. What happens to the mean
    wait?""",
    options=[
        "It gets shorter.",
        "It stays the same.",
        "It gets longer.",
        "It depends on the load.",
    ],
    outcome="""The mean wait is exactly what it was: 4 minutes in both orders, for exponential
    1-minute services at a load of 0.8. What changes is the spread, since a few customers now wait
    far longer.""",
)


def _wait(rate: float, mean: float, second_moment: float) -> float:
    """Pollaczek and Khinchine's formula."""
    return rate * second_moment / (2 * (1 - rate * mean))


@declare("variability.residual", "Caught in the middle", quick=[1, 2, 3], slow=[10, 12, 15, 20])
def residual(quick: int = 2, slow: int = 15) -> Number:
    mean, second = 0.8 * quick + 0.2 * slow, 0.8 * quick**2 + 0.2 * slow**2
    return Number(
        question=f"""At a counter, 80% of services take exactly {quick} minutes and 20% take exactly
        {slow}. You look in at a random moment, and find a service under way. How much longer will
        it last, on average?""",
        answer=second / (2 * mean),
        unit="minutes",
        slips=[
            Slip(
                "half the mean", mean / 2, "The longer a service, the likelier you are to meet it."
            ),
            Slip("no memory", mean, "That needs an SCV of 1, as exponential services have."),
            Slip(
                "variance for second moment",
                (second - mean**2) / (2 * mean),
                "You used the variance. The formula takes $E[S^2]$.",
            ),
            Slip("the whole service", second / mean, "That is its whole length, on average."),
        ],
        hints=["This is the bus paradox. Find $E[S]$ and $E[S^2]$."],
        solution=rf"""$E[S] = {mean:.4g}$ and $E[S^2] = 0.8 \times {quick}^2 + 0.2 \times {slow}^2 =
        {second:.4g}$. What is left has mean $E[S^2]/(2E[S]) = {second / (2 * mean):.4g}$
        minutes.""",
    )


@declare("variability.wait", "The help desk", lam=range(6, 13), mean=[4, 5, 6], sd=[2, 3, 7, 8, 9])
def help_desk(lam: int = 9, mean: int = 5, sd: int = 8) -> Number:
    rate, second = lam / 60, sd**2 + mean**2
    require(0.5 < rate * mean < 0.92)
    wait = _wait(rate, mean, second)
    return Number(
        question=f"""Queries reach one adviser in a Poisson process at {lam} an hour, and are taken
        in order. They take {mean} minutes on average, with a standard deviation of {sd}. What is
        the mean wait before the adviser starts on a query?""",
        answer=wait,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "variance for second moment",
                _wait(rate, mean, sd**2),
                "You used the variance. $E[S^2]$ is the variance *plus* the squared mean.",
            ),
            Slip("M/M/1", _wait(rate, mean, 2 * mean**2), "These services are not exponential."),
            Slip("squared mean", _wait(rate, mean, mean**2), "$E[S^2]$ is more than $E[S]^2$."),
            Slip("W for Wq", wait + mean, "That is $W$, which includes the service."),
        ],
        hints=[r"$E[S^2] = \text{Var}(S) + E[S]^2$.", r"Put $\lambda$ per minute."],
        solution=rf"""In minutes, $\lambda = {rate:.4g}$, $\rho = {rate * mean:.4g}$ and $E[S^2] =
        {sd}^2 + {mean}^2 = {second}$. So $W_q = \lambda E[S^2]/(2(1-\rho)) = {wait:.4g}$
        minutes.""",
    )


@retired
@declare("variability.stack", "From the top of the pile")
def stack() -> Choice:
    return Choice(
        question="""An M/G/1 clerk stops taking forms in order of arrival, and takes each new one
        from the top of the pile: last come, first served. She never breaks off a form. What happens
        to the waits?""",
        options=[
            Option(
                "The mean rises, and so does the variance.",
                "Does the order change the workload? What does Brumelle's formula say then?",
            ),
            Option(
                "The mean is unchanged, and the variance rises.",
                r"""The workload is as before, so by Brumelle's formula the mean is too. But a few
                forms are buried for long, and $E[D^2]$ grows by a factor $1/(1-\rho)$.""",
                right=True,
            ),
            Option(
                "The mean falls, since most forms are taken sooner.",
                "Some are, and at high load most are. But how much does the bottom form lose?",
            ),
            Option(
                "Their whole distribution is unchanged.",
                "That is true of the workload. But is a form's wait still the work that it finds?",
            ),
        ],
        hints=["Does the order change the amount of *work* on her desk?"],
    )


@declare(
    "variability.in_tray",
    "The in-tray",
    percent=[60, 70, 75, 80],
    mean=[8, 10, 12, 15, 20],
    sd=[12, 14, 15, 16, 18, 20, 24, 30],
)
def in_tray(percent: int = 75, mean: int = 10, sd: int = 14) -> Number:
    rho, second = percent / 100, sd**2 + mean**2
    require(1 + 4 * (1 - rho) / (3 * rho) < (sd / mean) ** 2 < 3)  # some M/G/1 queue has these
    wider = second / (1 - rho)
    spread = (wider - mean**2) ** 0.5
    return Number(
        question=f"""An M/G/1 clerk is busy {percent}% of the time. She takes forms in order of
        arrival, and their waits have a mean of {mean} minutes and a standard deviation of {sd}. She
        changes to last come, first served, and never breaks off a form. What is the standard
        deviation of the waits now?""",
        answer=spread,
        unit="minutes",
        slips=[
            Slip("unchanged", sd, "The workload is as it was, but the waits are not."),
            Slip(
                "variance for second moment",
                sd / (1 - rho) ** 0.5,
                "The factor applies to $E[D^2]$, which is not the variance.",
            ),
            Slip("mean left in", wider**0.5, "That is the root of $E[D^2]$. What of the mean?"),
        ],
        hints=["What becomes of $E[D]$, and of $E[D^2]$?"],
        solution=rf"""Under FIFO, $E[D^2] = {sd}^2 + {mean}^2 = {second}$. Under LIFO it is
        ${second}/{1 - rho:.2g} = {wider:.5g}$, and the mean is still {mean}. So the standard
        deviation is $\sqrt{{{wider:.5g} - {mean}^2}} = {spread:.4g}$ minutes.""",
    )


@declare(
    "variability.sharing", "A shared processor", lam=range(10, 23), mean=[30, 40], scv=[3, 4, 9]
)
def sharing(lam: int = 20, mean: int = 40, scv: int = 9) -> Number:
    rho = lam * mean / 1000
    return Number(
        question=f"""Requests reach a web server in a Poisson process at {lam} a second. They need
        {mean} milliseconds of work on average, with an SCV of {scv}. The processor is shared
        equally among all that are present. What is the mean time from arrival to finish?""",
        answer=mean / (1 - rho),
        unit="milliseconds",
        slips=[
            Slip(
                "first come, first served",
                mean + _wait(lam / 1000, mean, (1 + scv) * mean**2),
                "That is the answer if requests are served one at a time.",
            ),
            Slip("the delay alone", mean * rho / (1 - rho), "Include the request's own work."),
        ],
        hints=["Under processor sharing, which of the three numbers matter?"],
        solution=rf"""The SCV plays no part. $\rho = {rho:.4g}$, so $W = E[S]/(1-\rho) =
        {mean / (1 - rho):.4g}$ milliseconds.""",
    )


@declare(
    "variability.kingman",
    "Appointments",
    mean=[8, 8.5, 9],
    gap_sd=[2, 3, 4, 5],
    service_sd=[3, 4, 6],
)
def kingman(mean: float = 9, gap_sd: int = 3, service_sd: int = 6) -> Number:
    rho = mean / 10
    gaps, services, plain = gap_sd / 10, service_sd / mean, rho / (1 - rho) * mean
    wait = plain * (gaps**2 + services**2) / 2
    return Number(
        question=f"""Patients reach one doctor every 10 minutes on average, with a standard
        deviation of {gap_sd} minutes. Consultations take {mean} minutes on average, with a standard
        deviation of {service_sd}. What mean wait does Kingman's approximation give?""",
        answer=wait,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("did not square", plain * (gaps + services) / 2, "Square each ratio for its SCV."),
            Slip("M/M/1", plain, "That leaves out the factor for variability."),
            Slip("did not halve", 2 * wait, "The factor is the *mean* of the two SCVs."),
        ],
        hints=["An SCV is the square of (standard deviation ÷ mean)."],
        solution=rf"""$c_a^2 = {gaps**2:.4g}$, $c_s^2 = {services**2:.4g}$ and $\rho = {rho:g}$. So
        $W_q \approx \frac{{{gaps**2:.4g} + {services**2:.4g}}}{{2}} \times
        \frac{{{rho:g}}}{{{1 - rho:.2g}}} \times {mean} = {wait:.4g}$ minutes.""",
    )


@declare("variability.fixed", "A machine's queue")
def fixed() -> Formula:
    return Formula(
        question=r"""In a stable M/D/1 queue every service takes exactly $1/\mu$. Find the mean
        number waiting, $L_q$.""",
        answer="rho^2/(2*(1-rho))",
        symbols={"lambda": (0.1, 0.9), "mu": (1.0, 2.0)},
        defined={"rho": "lambda/mu"},
        slips=[
            Slip("M/M/1", "rho^2/(1-rho)", "That is for exponential service."),
            Slip("Wq for Lq", "rho/(2*mu*(1-rho))", "That is $W_q$. One more step."),
            Slip("variance for second moment", "0", "The variance is 0, but $E[S^2]$ is not."),
        ],
        hints=["What is $E[S^2]$ when $S$ never varies?", "Find $W_q$, then use Little's law."],
        solution=r"""$E[S^2] = 1/\mu^2$, so $L_q = \lambda W_q = \dfrac{\lambda^2/\mu^2}{2(1-\rho)}
        = \dfrac{\rho^2}{2(1-\rho)}$: half that of M/M/1.""",
    )


@declare("variability.measured", "From a stopwatch to a wait")
def measured() -> Function:
    def mean_wait(rate: float, times: list[float]) -> float:
        mean = sum(times) / len(times)
        second_moment = sum(time**2 for time in times) / len(times)
        return rate * second_moment / (2 * (1 - rate * mean))

    def with_moment(rate: float, times: list[float], variance: int, square: int) -> float:
        mean = sum(times) / len(times)
        spread = sum((time - mean) ** 2 for time in times) / len(times)
        return _wait(rate, mean, variance * spread + square * mean**2)

    return Function.from_reference(
        mean_wait,
        question="""Customers come to one server in a Poisson process at the given `rate`. Each
        service time is drawn from the list `times`, all entries being equally likely. The queue is
        stable. Return $W_q$.""",
        inputs=[(0.25, [1, 3]), (0.1, [5, 5, 5]), (0.2, [0.5, 1, 1, 2, 14])],
        slips=[
            Slip(
                "variance for second moment",
                lambda rate, times: with_moment(rate, times, variance=1, square=0),
                "You used the variance. The formula takes the mean of the squares.",
            ),
            Slip(
                "squared mean",
                lambda rate, times: with_moment(rate, times, variance=0, square=1),
                "Square first, and then take the mean.",
            ),
        ],
        hints=["$E[S]$ is the mean of the list, and $E[S^2]$ is the mean of its squares."],
        solution="Two averages are all that Pollaczek and Khinchine's formula needs.",
    )


@declare("variability.robot", "Slow but steady", lam=range(4, 11), robot=[5.25, 5.5, 5.75])
def steady(lam: int = 9, robot: float = 5.5) -> Choice:
    rate = lam / 60
    by_hand, by_robot = 5 + _wait(rate, 5, 50), robot + _wait(rate, robot, robot**2)
    require(abs(by_hand / by_robot - 1) > 0.03)
    right = f"$W$ is {by_hand:.3g} minutes with the person and {by_robot:.3g} with the robot."
    wrong = "Both the mean and the variability count. Work out $W$ for each."
    robot_wins = by_robot < by_hand
    return Choice(
        question=f"""Parcels arrive in a Poisson process at {lam} an hour. A person wraps one in an
        exponential time, with a mean of 5 minutes. A robot takes exactly {robot}. Which gives the
        shorter mean time from arrival to wrapped?""",
        options=[
            Option("The person", wrong if robot_wins else right, right=not robot_wins),
            Option("The robot", right if robot_wins else wrong, right=robot_wins),
            Option("Neither can keep up", "Work out the two loads."),
        ],
        hints=["The two have different loads, as well as different second moments."],
    )

"""Chapter 07's problems in parts."""

from mm1kit.exercises import (
    Diagram,
    Formula,
    Number,
    Parts,
    Slip,
    birth_death,
    declare,
    require,
)
from mm1kit.exercises.bank.working import clear_best, decision, listing, steady_state, weights
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "balking.lay_by",
    "The lay-by",
    lam=[3, 3.5, 4, 4.5, 6, 7],
    minutes=[8, 10, 12, 15],
    profit=[10, 12, 15, 18, 20],
    rent=[2, 3, 4, 5, 6, 8],
)
def lay_by(lam: float = 4, minutes: int = 12, profit: int = 15, rent: int = 4) -> Parts:
    mu = 60 / minutes
    require(0.5 < lam / mu < 1.3 and lam != mu)
    full = steady_state([lam] * 3, [mu] * 3)[3]
    fuller = steady_state([lam] * 4, [mu] * 4)[4]
    lost, still_lost = profit * lam * full, profit * lam * fuller
    won = lost - still_lost
    chain = Diagram(
        question=r"""Let the state be the number of vans on the site. Write $\lambda$ for the rate
        at which vans come by, and $\mu$ for the rate at which the fitter works. Draw the chain.
        A state that cannot occur gets no arrows.""",
        states=range(5),
        answer=birth_death(["lambda"] * 3, ["mu"] * 3),
        symbols={"lambda": (0.5, 3.0), "mu": (0.5, 3.0)},
        slips=[
            Slip(
                "capacity without the one in service",
                birth_death(["lambda"] * 2, ["mu"] * 2),
                "The van on the ramp is on the site too.",
            )
        ],
        hints=["How many vans can be on the site at once?", "How many are being worked on?"],
        solution="""The site holds 3 vans: one on the ramp, and two in the lay-by. Until it is full,
        each van that comes by turns in. Only the van on the ramp can leave.""",
    )
    formula = Formula(
        question=r"What share of the vans drive on, in terms of $\rho = \lambda/\mu$?",
        answer="rho^3/(1 + rho + rho^2 + rho^3)",
        symbols={"rho": (0.3, 0.9)},
        slips=[
            Slip("not normalised", "rho^3", "That is a weight. Divide it by the sum of them all."),
            Slip("the endless room's π₀", "(1-rho)*rho^3", "This chain stops: normalise afresh."),
        ],
        hints=["Give state 0 the weight 1, and cross the cuts.", "Which state turns a van away?"],
        solution=r"""The weights are $1, \rho, \rho^2, \rho^3$. The vans are Poisson, so by PASTA
        the share that find the site full is $\pi_3 = \rho^3/(1 + \rho + \rho^2 + \rho^3)$.""",
    )
    cost = Number(
        question="How much profit drives past in an hour?",
        answer=lost,
        unit="euros per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("kept for lost", profit * lam - lost, "That is the profit that she makes."),
            Slip("a share for a rate", profit * full, "How many vans come by in an hour?"),
        ],
        hints=[f"A job of {minutes} minutes is how many an hour?", "How many vans drive on?"],
        solution=rf"""$\mu = 60/{minutes} = {mu:g}$ an hour, so $\rho = {lam / mu:.4g}$. The weights
        are {listing(weights([lam] * 3, [mu] * 3))}, and $\pi_3 = {full:.4g}$. Vans drive on at
        $\lambda\pi_3 = {lam * full:.4g}$ an hour, and take {lost:.4g} euros with them.""",
    )
    gain = Number(
        question="""A neighbour offers her a strip of land, on which one more van could wait. By how
        much would that raise her profit, before she pays for it?""",
        answer=won,
        unit="euros per hour",
        tolerance=3 * SEVERAL_STEPS,  # a difference of very close figures
        slips=[
            Slip("nobody lost", lost, "Even with the strip, the site is sometimes full."),
            Slip("the loss for the gain", still_lost, "That is what would still drive past."),
        ],
        hints=["The chain gains a state. How much drives past now?"],
        solution=rf"""With room for 4, $\pi_4 = {fuller:.4g}$, and {still_lost:.4g} euros an hour
        still drive past. The gain is ${lost:.4g} - {still_lost:.4g} = {won:.4g}$.""",
    )
    verdict = decision(
        f"The rent is {rent} euros an hour. Should she take the strip?",
        ["Yes", "No"],
        clear_best([rent, won]),
        advice="Set the rent against the profit that the strip wins back.",
        hint="Which of your figures is the worth of the strip?",
        solution=f"It wins back {won:.4g} euros an hour, for a rent of {rent}.",
    )
    ratio = f"{lam / mu} * c / {profit * lam}"  # a new last state's weight, if the rest sum to 1
    endless = "b(0.5) in (0.125, 0.0625)"  # either slip of (b), in which a place multiplies by ρ
    return Parts(
        question=f"""A tyre fitter works alone beside a main road, with one ramp, and a lay-by in
        which two vans can wait. Vans that need a tyre come by in a Poisson process at {lam:g} an
        hour, and drive on if there is nowhere to stop. She takes them in turn. Jobs take
        independent exponential times with a mean of {minutes} minutes, and each makes {profit}
        euros of profit.""",
        parts={"a": chain, "b": formula, "c": cost, "d": gain, "e": verdict},
        points={"a": 2, "b": 2, "c": 2, "d": 3, "e": 1},
        carry={
            "b": "lambda rho: a(rho, 1)[max(a(rho, 1))]",
            "c": f"{profit * lam} * b({lam / mu})",
            "d": f"c - {still_lost}, c - {profit * lam} * {ratio} / (1 + {ratio}), "
            f"c * ({1 - lam / mu} if {endless} else {won / lost})",
            "e": f"0 if d > {rent} else 1",
        },
        solution="A place is worth the customers that it wins back, and not all those now lost.",
    )


@declare(
    "balking.pancake_stall",
    "A hand from next door",
    lam=[20, 24, 30],
    one=[70, 75, 80, 90],
    two=[25, 40, 50, 60],
    alone=[5, 6, 7.5],
    helped=[2, 2.5, 3],
    profit=[2, 2.5, 3, 3.5, 4],
)
def pancake_stall(
    lam: int = 20,
    one: int = 75,
    two: int = 40,
    alone: float = 6,
    helped: float = 2.5,
    profit: float = 3,
) -> Parts:
    slow, fast = 60 / alone, 60 / helped
    births, deaths = [lam, lam * one / 100, lam * two / 100], [slow, fast, fast]
    pi, unaided = steady_state(births, deaths), steady_state(births, [slow] * 3)
    helping, present = pi[2] + pi[3], pi[1] + 2 * pi[2] + 3 * pi[3]
    sold, fewer = slow * pi[1] + fast * helping, slow * (1 - unaided[0])
    require(sold > 1.4 * fewer and alone <= 2.5 * helped)
    stay, worth = 60 * present / sold, profit * (sold - fewer)
    chain = Diagram(
        question="""Let the state be the number of customers at the stall, counting the one being
        served. Draw the chain.""",
        states=range(4),
        answer=birth_death(births, deaths),
        slips=[
            Slip(
                "chance to balk for chance to join",
                birth_death([lam, lam * (100 - one) / 100, lam * (100 - two) / 100], deaths),
                "Only those who stop move the chain up.",
            ),
            Slip(
                "help comes late",
                birth_death(births, [slow, slow, fast]),
                "With two customers at the stall, who is cooking?",
            ),
        ],
        hints=["In each state, how many people stop in an hour? How fast are pancakes made?"],
        solution=f"""Splitting the passers-by gives rates up of {listing(births)} an hour. The rate
        down is $60/{alone:g} = {slow:g}$ from state 1, where she is alone, and $60/{helped:g} =
        {fast:g}$ from states 2 and 3.""",
    )
    share = Number(
        question="For what share of the time is her neighbour helping?",
        answer=helping,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("= for ≥", pi[2], "He stays when a third customer comes."),
            Slip("busy for helped", 1 - pi[0], "She serves a single customer by herself."),
        ],
        hints=["Give state 0 the weight 1, and cross the cuts. In which states does he help?"],
        solution=rf"""The weights are {listing(weights(births, deaths))}, so the chances are
        {listing(pi)}. He helps for $\pi_2 + \pi_3 = {helping:.4g}$ of the time.""",
    )
    sales = Number(
        question="How many pancakes does she sell in an hour?",
        answer=sold,
        unit="pancakes per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("balking left out", lam * (1 - pi[3]), "Some walk on before the stall is full."),
            Slip("one pace throughout", slow * (1 - pi[0]), "That short cut needs a single pace."),
        ],
        hints=["Weight each state's rate up by its chance. The rates down give you a check."],
        solution=rf"""$\lambda_\text{{in}} = {lam}\pi_0 + {births[1]:g}\pi_1 + {births[2]:g}\pi_2 =
        {sold:.4g}$ an hour. As a check, ${slow:g}\pi_1 + {fast:g}(\pi_2 + \pi_3)$ is the same.""",
    )
    wait = Number(
        question="How long does a customer who stops spend at the stall on average, in all?",
        answer=stay,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("offered rate in Little's law", 60 * present / lam, "Count only those who stop."),
            Slip("Wq for W", 60 * (present - 1 + pi[0]) / sold, "Include the cooking."),
        ],
        hints=["Find the mean number at the stall. Which rate does Little's law take?"],
        solution=rf"""$L = \pi_1 + 2\pi_2 + 3\pi_3 = {present:.4g}$, so $W =
        {present:.4g}/{sold:.4g}$ hours, or {stay:.4g} minutes.""",
    )
    wage = Number(
        question="""Her neighbour asks to be paid for the time that he spends helping, or he will
        no longer come. At what wage, per hour of his help, would she do as well without him?""",
        answer=worth / helping,
        unit="euros per hour",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("paid all day", worth, "That is his worth in an hour of trading, not of helping."),
            Slip(
                "the chances left unchanged",
                profit * (fast - slow),
                "Without him, the share of the time in each state would change too.",
            ),
        ],
        hints=["Solve the chain again with her pace throughout. How many sales does he add?"],
        solution=rf"""Alone, she has the weights {listing(weights(births, [slow] * 3))}, so $\pi_0 =
        {unaided[0]:.4g}$ and she sells ${slow:g}(1 - \pi_0) = {fewer:.4g}$ an hour. He adds
        ${profit:g} \times ({sold:.4g} - {fewer:.4g}) = {worth:.4g}$ euros in an hour of trading,
        and works for {helping:.4g} of it. That is {worth / helping:.4g} euros an hour of help.""",
    )
    # The student's own rates up, from their chain's cuts, if its rates down are right.
    ups = [f"{deaths[n] / slow} * p[{n + 1}] / p[{n}]" for n in range(3)]
    total = f"(lambda p: 1 + {ups[0]} * (1 + {ups[1]} * (1 + {ups[2]})))(a())"
    own = f"{slow} * (1 - 1 / {total})"
    return Parts(
        question=f"""Hungry people pass a pancake stall in a Poisson process at {lam} an hour. One
        who finds no customer there always stops. One who finds one customer stops with chance
        {one}%, one who finds two with chance {two}%, and one who finds three walks on. Those who
        stop are served in turn with one pancake each, for a profit of {profit:.2f} euros. Alone,
        the cook takes {alone:g} minutes over a pancake on average. Whenever she has two or more
        customers, counting the one being served, her neighbour steps in at once, even in the middle
        of a pancake, and together they take {helped:g} minutes on average. He steps out as soon as
        only one is left. All the times are exponential and independent.""",
        parts={"a": chain, "b": share, "c": sales, "d": wait, "e": wage},
        points={"a": 2, "b": 2, "c": 2, "d": 2, "e": 2},
        carry={
            "b": "sum(chance for n, chance in a().items() if n >= 2)",
            "c": f"sum({[*births, 0]}[n] * chance for n, chance in a().items()), "
            f"sum({[0, *deaths]}[n] * chance for n, chance in a().items()), "
            f"{slow} * a()[1] + {fast} * b",
            "d": "60 * sum(n * chance for n, chance in a().items()) / c",
            "e": f"{profit} * (c - {fewer}) / b, {profit} * (c - {own}) / b",
        },
        solution="""Help that comes only when there is a queue is never idle. Its worth is the sales
        that it adds, and some of those that it makes would have been made anyway.""",
    )


@declare(
    "balking.wind_farm",
    "Spares for a wind farm",
    life=[30, 36, 40, 45, 48, 50, 60],
    mending=[6, 8, 9, 10, 12],
    loss=range(4000, 9001, 1000),
    lease=range(300, 1001, 100),
)
def wind_farm(life: int = 40, mending: int = 8, loss: int = 6000, lease: int = 400) -> Parts:
    lam, mu = 1 / life, 1 / mending
    ratio = 3 * lam / mu
    require(0.42 < ratio < 0.85)

    def failures(spares: int) -> list[float]:
        return [3 * lam] * (spares + 1) + [2 * lam, lam]

    def standing(spares: int) -> float:
        chances = steady_state(failures(spares), [mu] * (spares + 3))
        return chances[-3] + 2 * chances[-2] + 3 * chances[-1]

    pi, idle = steady_state(failures(1), [mu] * 4), {s: standing(s) for s in range(1, 9)}
    broken, mended = sum(n * chance for n, chance in enumerate(pi)), mu * (1 - pi[0])
    costs = [loss * idle[spares] + lease * (spares - 1) for spares in idle]
    best = 1 + clear_best(costs, margin=0.025)
    require(2 <= best <= 4)
    chain = Diagram(
        question=r"""Let the state be the number of broken converters. Write $\lambda$ for the rate
        at which one running converter fails, and $\mu$ for the rate at which the workshop mends.
        Draw the chain. A state that cannot occur gets no arrows.""",
        states=range(6),
        answer=birth_death(["3*lambda", "3*lambda", "2*lambda", "lambda"], ["mu"] * 4),
        symbols={"lambda": (0.1, 0.5), "mu": (0.8, 3.0)},
        slips=[
            Slip(
                "the spare fails on the shelf",
                birth_death(["4*lambda", "3*lambda", "2*lambda", "lambda"], ["mu"] * 4),
                "Only a converter that is running can fail.",
            ),
            Slip(
                "a standing turbine fails",
                birth_death(["3*lambda"] * 4, ["mu"] * 4),
                "Once the spare is used up, each failure leaves one turbine fewer to fail.",
            ),
        ],
        hints=[
            "In each state, how many turbines are running? How many converters are being mended?"
        ],
        solution="""There are 4 converters. With none or one broken, all 3 turbines run, and any of
        them may be the next to fail. After that 2 run, then 1, and then none. The workshop mends at
        the same rate however many are waiting.""",
    )
    stopped = Number(
        question="How many turbines are standing still, on average?",
        answer=idle[1],
        unit="turbines",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("broken for standing", broken, "The first broken converter stops no turbine."),
            Slip("a chance for a mean", sum(pi[2:]), "More than one may be standing at a time."),
        ],
        hints=["Find the chance of each state. How many turbines stand still in each?"],
        solution=rf"""$\lambda/\mu = {mending}/{life}$, so the weights are
        {listing(weights(failures(1), [mu] * 4))}, and the chances are {listing(pi)}. The mean
        number standing is $\pi_2 + 2\pi_3 + 3\pi_4 = {idle[1]:.4g}$.""",
    )
    away = Number(
        question="How long is it, on average, from a converter's failing until it has been mended?",
        answer=broken / mended,
        unit="weeks",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("offered rate in Little's law", broken / (3 * lam), "Not all three always run."),
            Slip("Wq for W", broken / mended - mending, "Include the mending itself."),
        ],
        hints=["Draw a box round the workshop. How many are in it, and how fast do they pass?"],
        solution=rf"""$L = \sum n\pi_n = {broken:.4g}$, and converters pass through at
        $\mu(1 - \pi_0) = {mended:.4g}$ a week. By Little's law, $W = {broken / mended:.4g}$
        weeks.""",
    )
    second = Number(
        question="With two spares in all, how many turbines would be standing still on average?",
        answer=idle[2],
        unit="turbines",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("not normalised afresh", ratio * idle[1], "The weights have a new sum."),
            Slip("the gain for the rest", idle[1] - idle[2], "That is the fall in the number."),
        ],
        hints=["The chain gains a state. From how many states do all three turbines run now?"],
        solution=rf"""Now all three run in states 0, 1 and 2. The weights are
        {listing(weights(failures(2), [mu] * 5))}, and $\pi_3 + 2\pi_4 + 3\pi_5 =
        {idle[2]:.4g}$.""",
    )
    stock = Number(
        question=f"""A turbine that stands still loses {loss:,} euros a week. The farm owns its one
        spare, and can lease more at {lease:,} euros a week each. How many spares should it have in
        all, to make the sum of the losses and the leases least?""",
        answer=best,
        unit="spares",
        whole=True,
        slips=[
            Slip("stopped too soon", best - 1, "Count its own spare. Would one more pay its way?"),
            Slip("went too far", best + 1, "Does the last of those save as much as it costs?"),
        ],
        hints=["Tabulate the weekly cost. Each further spare saves less than the one before."],
        solution=f"""With {listing(range(1, best + 2))} spares, the mean numbers standing are
        {listing(idle[spares] for spares in range(1, best + 2))}. Losses and leases then come to
        {listing(map(round, costs[: best + 1]))} euros a week. Each further spare saves less than
        the one before, so {best} is best.""",
    )
    # A further spare puts a state in front of the student's chain, and scales down the rest.
    # Its ratio of weights continues the pattern of their first two, r and q.
    mine = f"a({lam}, {mu})"
    step, next_step = f"{mine}[1] / {mine}[0]", f"{mine}[2] / {mine}[1]"
    number = f"sum(n * chance for n, chance in {mine}.items())"
    shrunk = "exp(-sum(log(r + j * max(r - q, 0)) for j in range(2, k + 2)))"
    further = f"(1 / d - 1 / b) * sum({shrunk} for k in range(s - 1))"
    tables = [f"[b, d, *{list(idle.values())[2:]}][s - 1]", f"1 / (1 / b + {further})"]
    return Parts(
        question=f"""A wind farm has three turbines. Each needs a power converter in order to run,
        and the farm also has one spare. A running converter fails after {life} weeks on average;
        one on the shelf never fails. A failed converter goes to a workshop, which mends one at a
        time, in turn, in {mending} weeks on average. Its turbine gets a sound one from the shelf if
        there is any, and otherwise stands still until a mended one is free. Carrying and fitting
        take no time to speak of. All the other times are exponential and independent.""",
        parts={"a": chain, "b": stopped, "c": away, "d": second, "e": stock},
        points={"a": 2, "b": 2, "c": 2, "d": 2, "e": 2},
        carry={
            "b": f"sum(max(n - 1, 0) * chance for n, chance in {mine}.items())",
            "c": f"{number} / ({mu} * (1 - {mine}[0])), {number} / ({lam} * (3 - b))",
            "d": ", ".join(
                f"(b + (abs(b / {broken} - 1) < 0.01)) / (1 + {mine}[0] / ({it}))"  # 1 more broken
                for it in (step, f"2 * {step} - {next_step}")
            ),
            "e": ", ".join(
                f"min(range(1, 9), key=lambda s, r={step}, q={next_step}: "
                f"{loss} * {it} + {lease} * s)"
                for it in tables
            ),
        },
        solution="""Spares mend nothing. They let the workshop's queue grow without stopping a
        turbine, and each one is needed less often than the one before.""",
    )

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
    require(0.5 < lam / mu < 1.5 and lam != mu)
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
        tolerance=2 * SEVERAL_STEPS,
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
    return Parts(
        question=f"""A tyre fitter works alone beside a main road, with one ramp, and a lay-by in
        which two vans can wait. Vans that need a tyre come by in a Poisson process at {lam:g} an
        hour, and drive on if there is nowhere to stop. A job takes an exponential time with a mean
        of {minutes} minutes, and makes {profit} euros of profit.""",
        parts={"a": chain, "b": formula, "c": cost, "d": gain, "e": verdict},
        points={"a": 2, "b": 2, "c": 2, "d": 3, "e": 1},
        carry={
            "b": "lambda rho: a(rho, 1)[max(a(rho, 1))]",
            "c": f"{profit * lam} * b({lam / mu})",
            "d": f"c - {still_lost}, c - {profit * lam} * {ratio} / (1 + {ratio})",
            "e": f"0 if d > {rent} else 1",
        },
        solution="A place is worth the customers that it wins back, and not all those now lost.",
    )

"""Chapter 03: balance equations and the geometric steady state."""

from itertools import count
from math import sqrt

from mm1kit.exercises import (
    Choice,
    Diagram,
    Formula,
    Function,
    Number,
    Option,
    Prediction,
    Slip,
    birth_death,
    declare,
    require,
)
from mm1kit.exercises.declaration import retired
from mm1kit.exercises.kinds.number import SEVERAL_STEPS

commonest_guess = Prediction(
    "balance.commonest",
    question="""Customers come to a shop at random, 12 an hour, and its one technician can serve 20
    an hour. Which single count of customers inside will you see most often? And which, if the shop
    gets so busy that he works 95% of the time? Guess both numbers.""",
    outcome="""The commonest count is 0 in both shops. The busy one is empty only 5% of the time,
    but every other count is rarer still.""",
)

fixed_guess = Prediction(
    "balance.fixed",
    question="""An M/M/1 shop gets 12 customers an hour, and a repair takes 3 minutes on average.
    Suppose that every repair took *exactly* 3 minutes. Would the share of time for which the shop
    is empty change? Would the rest of the distribution?""",
    options=[
        "Neither would change.",
        "The empty share would stay, but the rest would change.",
        "The shop would be empty more often, and the rest would change too.",
        "The shop would be empty less often, and the rest would change too.",
    ],
    outcome="""The shop is still empty 40% of the time, but the rest changes. It holds just one
    customer 33% of the time, up from 24%, and crowds are much rarer.""",
)


@declare("balance.flow_in", "The flow into state 2")
def flow_in() -> Formula:
    chance = (0.05, 0.4)
    return Formula(
        question=r"""An M/M/1 queue is in states 1, 2 and 3 with probabilities $\pi_1$, $\pi_2$ and
        $\pi_3$. At what rate does probability flow *into* state 2? Do not assume balance.""",
        answer="lambda*pi_1 + mu*pi_3",
        symbols={
            "lambda": (0.1, 0.9),
            "mu": (1.0, 2.0),
            **dict.fromkeys(["pi_1", "pi_2", "pi_3"], chance),
        },
        slips=[
            Slip("out for in", "(lambda+mu)*pi_2", "That is the flow *out* of state 2."),
            Slip("rates swapped", "mu*pi_1 + lambda*pi_3", "Which event takes you from 1 to 2?"),
            Slip("one way in", "lambda*pi_1", "There is a second way into state 2."),
        ],
        hints=[
            "Two arrows point at state 2. Where does each come from?",
            "The flow along an arrow is its rate times the chance of the state that it leaves.",
        ],
        solution=r"""An arrival in state 1 or a departure in state 3 leads to state 2, so the flow
        in is $\lambda\pi_1 + \mu\pi_3$.""",
    )


@declare("balance.state_zero", "State 0")
def state_zero() -> Choice:
    return Choice(
        question="Which is the balance equation of state 0?",
        options=[
            Option(
                r"$(\lambda+\mu)\pi_0 = \mu\pi_1$",
                "This lets customers depart from an empty system.",
            ),
            Option(
                r"$\lambda\pi_0 = \mu\pi_1$",
                "The only way out is an arrival, and the only way in is a departure from state 1.",
                right=True,
            ),
            Option(r"$\mu\pi_0 = \lambda\pi_1$", "Which event takes the system out of state 0?"),
            Option(r"$\pi_0 = \pi_1$", "It is the flows that balance, and not the probabilities."),
        ],
        hints=["Look at the diagram: how many arrows leave state 0, and how many enter it?"],
    )


@declare("balance.pump", "Draw a chain", gap=[6, 10, 12, 15], slow=[4, 5], quick=[2, 2.5, 3])
def pump(gap: int = 10, slow: int = 4, quick: float = 3) -> Diagram:
    lam, alone, watched = 60 / gap, 60 / slow, 60 / quick
    return Diagram(
        question=f"""Cyclists come to a public pump every {gap} minutes on average, but ride on if 3
        are there already. Whoever has the pump takes {slow} minutes on average, but hurries while
        anybody is waiting, at a pace of {quick:g} minutes on average. All the times are exponential
        and independent. Draw the chain for the number of cyclists there, counting the one who is
        pumping.""",
        states=range(5),
        answer=birth_death([lam] * 3, [alone, watched, watched]),
        slips=[
            Slip(
                "times for rates",
                birth_death([gap] * 3, [slow, quick, quick]),
                "Those are times. An arrow carries a rate: how many in an hour?",
            ),
            Slip(
                "hurried one state late",
                birth_death([lam] * 3, [alone, alone, watched]),
                "A rate is set by the state that its arrow leaves. Does anybody wait in state 2?",
            ),
            Slip(
                "nobody rides on",
                birth_death([lam] * 4, [alone, watched, watched, watched]),
                "Can there ever be 4? A state that cannot occur gets no arrows.",
            ),
        ],
        hints=[
            "Turn each mean time into a rate per hour.",
            "In each state, ask what can happen next. A state that cannot occur gets no arrows.",
        ],
        solution=f"""Cyclists come at {lam:g} an hour, and stop unless 3 are there. One who is alone
        finishes at {alone:g} an hour. In states 2 and 3 somebody is waiting, so the rate is
        {watched:g}.""",
    )


@declare("balance.idle", "A moment's rest", gap=range(4, 13), service=[2, 2.5, 3, 3.5, 4, 5, 6, 7])
def idle(gap: int = 5, service: float = 3) -> Number:
    rho = service / gap
    require(0.3 < rho < 0.95)
    return Number(
        question=f"""At an M/M/1 key-cutting stall, one customer arrives every {gap} minutes on
        average, and a service takes {service} minutes on average. For what share of the time is the
        stall empty?""",
        answer=1 - rho,
        unit="fraction",
        slips=[
            Slip("busy for idle", rho, "That is the share of time for which the server is busy."),
            Slip(
                "mean times used as rates",
                1 - 1 / rho,
                r"You used the times as rates. $\lambda$ is one over the mean gap.",
            ),
        ],
        hints=["Turn both times into rates first.", r"The stall is empty with chance $\pi_0$."],
        solution=rf"""$\lambda = 1/{gap}$ and $\mu = 1/{service}$ a minute, so $\rho = {rho:.4g}$
        and $\pi_0 = 1 - \rho = {1 - rho:.4g}$.""",
    )


@declare("balance.exactly", "A full shop", lam=range(5, 19), mu=[10, 12, 15, 20], n=[3, 4, 5, 6])
def exactly(lam: int = 8, mu: int = 10, n: int = 5) -> Number:
    rho = lam / mu
    require(0.55 < rho < 0.93)
    chance = (1 - rho) * rho**n
    return Number(
        question=rf"""An M/M/1 shop has $\lambda = {lam}$ and $\mu = {mu}$ an hour. In steady state,
        what is the chance that it holds exactly {n} customers, counting the one in service?""",
        answer=chance,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("not normalised", rho**n, rf"That is $\pi_{n}/\pi_0$. Multiply by $\pi_0$."),
            Slip(
                "one state too low", chance / rho, f"That is the chance of {n - 1}. Count from 0."
            ),
            Slip("one state too high", chance * rho, f"That is {n} waiting and one in service."),
            Slip(
                "ρ and 1 − ρ swapped", rho * (1 - rho) ** n, r"Each step up multiplies by $\rho$."
            ),
        ],
        hints=[r"$\pi_n = (1-\rho)\rho^n$."],
        solution=rf"""$\rho = {lam}/{mu} = {rho:.4g}$, so $\pi_{n} = {1 - rho:.4g} \times
        {rho:.4g}^{n} = {chance:.4g}$.""",
    )


@retired
@declare("balance.roots", "The other root")
def roots() -> Choice:
    return Choice(
        question=r"""The sequence $\pi_n = 0.01$ for every $n$ comes from the root $z = 1$. For
        $\rho < 1$, what is wrong with it?""",
        options=[
            Option(
                r"It breaks the balance equations of the states $n \ge 1$.",
                r"Substitute it: both sides come to $0.01(\lambda+\mu)$.",
            ),
            Option(
                "It breaks the balance equation of state 0.",
                r"""State 0 would need $\lambda = \mu$. And there is a second objection: infinitely
                many equal terms cannot be scaled to add up to 1.""",
                right=True,
            ),
            Option(
                "Nothing: it is a second steady state, reached from a different start.",
                "Add up its terms. Is it a probability distribution?",
            ),
        ],
        hints=[r"Test it against state 0, against a state $n \ge 1$, and against $\sum\pi_n = 1$."],
    )


@declare("balance.pairs", "Two at a time", lam=range(3, 10), mu=range(4, 9))
def pairs(lam: int = 6, mu: int = 5) -> Number:
    require(0.5 < lam / mu < 1.7 and lam != mu)
    root = (sqrt(1 + 4 * lam / mu) - 1) / 2
    return Number(
        question=rf"""A clerk finishes forms two at a time, or one if there is only one. For
        $n \ge 1$ the balance equations are ${lam + mu}\,\pi_n = {lam}\,\pi_{{n-1}} +
        {mu}\,\pi_{{n+2}}$. The steady state has the form $\pi_n = \pi_0\,z^n$. What is $z$?""",
        answer=root,
        unit="",
        slips=[
            Slip("the ratio of the rates", lam / mu, r"Look again: the last term has $\pi_{n+2}$."),
            Slip(
                "one server of twice the speed",
                lam / (2 * mu),
                "Two at a time is not the same as twice as fast. Substitute, and see.",
            ),
            Slip("the root 1", 1, "That is a root, but could those chances add up to 1?"),
        ],
        hints=[
            "Substitute, to get a cubic. One root is 1, so take out the factor $z - 1$.",
            "Which of the roots gives chances that are positive, and can add up to 1?",
        ],
        solution=rf"""Substituting gives ${mu}z^3 - {lam + mu}z + {lam} = 0$, which is
        $(z - 1)({mu}z^2 + {mu}z - {lam}) = 0$. The roots are 1, ${-1 - root:.4g}$ and {root:.4g}.
        Only the last gives chances that are positive and can add up to 1.""",
    )


@declare("balance.truncated", "A chain that stops")
def truncated() -> Function:
    def steady_state(lam: float, mu: float, top: int) -> list[float]:
        weights = [1.0]
        for _ in range(top):
            weights.append(weights[-1] * lam / mu)
        return [weight / sum(weights) for weight in weights]

    return Function.from_reference(
        steady_state,
        question=r"""An M/M/1 shop turns arrivals away while it holds `top` customers, so its states
        are 0 to `top`. The cuts between them balance as before. Return the list
        $[\pi_0, \dots, \pi_\text{top}]$. It must work for any positive rates.""",
        inputs=[(1, 2, 2), (8, 10, 4), (3, 3, 3), (5, 2, 3)],
        slips=[
            Slip(
                "not normalised",
                lambda lam, mu, top: [(lam / mu) ** n for n in range(top + 1)],
                "These are the right proportions. Now make them add up to 1.",
            ),
            Slip(
                "the endless room's π₀",
                lambda lam, mu, top: [(1 - lam / mu) * (lam / mu) ** n for n in range(top + 1)],
                r"$\pi_0 = 1-\rho$ came from an endless sum. This sum stops.",
            ),
            Slip(
                "ratio upside down",
                lambda lam, mu, top: steady_state(mu, lam, top),
                r"Your list is backwards: each step up multiplies by $\lambda/\mu$.",
            ),
            Slip(
                "one state short",
                lambda lam, mu, top: steady_state(lam, mu, top - 1),
                "The states 0 to `top` number `top + 1`.",
            ),
        ],
        hints=[
            r"Give state 0 the weight 1, and each later state $\lambda/\mu$ times the one before.",
            r"Divide by the sum of the weights. That also works for $\lambda \ge \mu$.",
        ],
        solution="The cuts fix the proportions, and the total of 1 fixes the scale.",
    )


@declare("balance.stools", "How many stools?", lam=range(10, 18), target=[80, 90, 95, 98])
def stools(lam: int = 12, target: int = 95) -> Number:
    rho = lam / 20
    seats = next(seats for seats in count() if 1 - rho ** (seats + 2) >= target / 100)
    enough, short = 1 - rho ** (seats + 2), 1 - rho ** (seats + 1)
    require(seats > 1 and min(enough - target / 100, target / 100 - short) > 0.002)
    return Number(
        question=rf"""An M/M/1 repair shop has $\lambda = {lam}$ and $\mu = 20$ an hour. The
        customer being served stands at the counter; those who wait would like to sit. The owner
        wants a stool for each of them at least {target}% of the time. How few stools will do?""",
        answer=seats,
        unit="stools",
        whole=True,
        slips=[
            Slip("seated the one in service", seats + 1, "The one being served needs no stool."),
            Slip("rounded down", seats - 1, "That falls short. Work out its share of time."),
        ],
        hints=[
            r"With $s$ stools, all is well while there are at most $s + 1$ in the shop.",
            rf"Add $\pi_0 + \pi_1 + \dots$ until the total reaches {target / 100}.",
        ],
        solution=rf"""$s$ stools are enough for a share $\pi_0 + \dots + \pi_{{s+1}} =
        1 - \rho^{{s+2}}$ of the time. With $\rho = {rho:g}$ that is {short:.3f} for {seats - 1} and
        {enough:.3f} for {seats}. She needs {seats}.""",
    )


@declare("balance.breaks", "How often does the server get a break?")
def breaks() -> Formula:
    return Formula(
        question="""In a stable M/M/1 queue, how many times per unit of time does the system
        *become* empty, in the long run?""",
        answer="lambda*(1-lambda/mu)",
        symbols={"lambda": (0.1, 0.9), "mu": (1.0, 2.0)},
        defined={"rho": "lambda/mu"},
        slips=[
            Slip("a share for a rate", "1-rho", "That is how *long* it is empty, not how often."),
            Slip("the wrong state", "mu*(1-rho)", "Which state must a departure leave from?"),
            Slip("every departure", "lambda", "Only some departures leave the system empty."),
        ],
        hints=["It is the flow along one arrow of the diagram. Which?"],
        solution=r"""It is the flow from state 1 to state 0: $\mu\pi_1 = \lambda\pi_0 =
        \lambda(1-\rho)$. For a given $\mu$, that is largest at $\rho = 1/2$. A quiet server has
        few breaks because each one is long; a busy server, because he seldom catches up.""",
    )

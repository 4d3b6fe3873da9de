"""Chapter 03's problems in parts."""

from mm1kit.exercises import Diagram, Number, Parts, Slip, birth_death, declare, require
from mm1kit.exercises.bank.working import clear_best, decision, listing
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "balance.booth",
    "The photo booth",
    lam=[16, 18, 20, 24, 25, 30],
    share=[60, 70, 75, 80],
    seconds=[75, 80, 90, 100, 120],
    fail=[10, 15, 20, 25],
    room=[3, 4, 5],
    target=[2, 3, 5],
)
def booth(
    lam: int = 24,
    share: int = 70,
    seconds: int = 100,
    fail: int = 25,
    room: int = 3,
    target: int = 5,
) -> Parts:
    p, q, mu = share / 100, fail / 100, 3600 / seconds
    up, down = p * lam, (1 - q) * mu
    rho = up / down
    spill, allowed = rho ** (room + 1), (target / 100) ** (1 / (room + 1))
    require(0.55 < rho < 0.97 * p and spill > 1.5 * target / 100)
    chain = Diagram(
        question=r"""Let the state be the number of people who are using the booth or waiting for
        it, in the alcove or the corridor.
        Write $\lambda$ for the rate at which applicants reach the office, $p$ for the chance that
        one needs a photograph, $\mu$ for the rate at which a busy booth makes attempts, and $q$ for
        the chance that an attempt fails. Draw the chain as far as state 3, with only the arrows
        that change the state.""",
        states=range(4),
        endless=True,
        answer=birth_death(["p*lambda"] * 3, ["(1-q)*mu"] * 3),
        symbols={"lambda": (0.2, 0.6), "p": (0.5, 0.9), "mu": (2.0, 3.0), "q": (0.1, 0.4)},
        slips=[
            Slip(
                "everybody needs the booth",
                birth_death(["lambda"] * 3, ["(1-q)*mu"] * 3),
                "Some applicants never go to the booth.",
            ),
            Slip(
                "every attempt passes",
                birth_death(["p*lambda"] * 3, ["mu"] * 3),
                "Does every attempt end with somebody leaving?",
            ),
            Slip(
                "failing for passing",
                birth_death(["p*lambda"] * 3, ["q*mu"] * 3),
                "It is those whose photograph passes who leave.",
            ),
        ],
        hints=["Only some arrivals, and only some attempts, change the state. Split each stream."],
        solution="""Splitting a stream multiplies its rate by the chance. A failed attempt leaves
        the state as it was, so only those that pass lead down.""",
    )
    busy = Number(
        question="For what share of the time is the booth in use?",
        answer=rho,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("idle for busy", 1 - rho, "That is the share for which it is empty."),
            Slip("every attempt passes", up / mu, "The failed attempts take time too."),
        ],
        hints=["Put both rates per hour. By what factor does each cut multiply the chance?"],
        solution=rf"""$\mu = 3600/{seconds} = {mu:g}$ an hour, so the arrows have rates {up:.4g} up
        and {down:.4g} down. Each cut gives $\pi_n = \rho\,\pi_{{n-1}}$, with $\rho = {up:.4g}/
        {down:.4g} = {rho:.4g}$. So $\pi_n = (1-\rho)\rho^n$, and $1 - \pi_0 = {rho:.4g}$.""",
    )
    blocked = Number(
        question="For what share of the time is anybody waiting in the corridor?",
        answer=spill,
        unit="fraction",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("full for overflowing", rho**room, f"With {room} people, all are in the alcove."),
            Slip("one state only", (1 - rho) * spill, "There may be several in the corridor."),
            Slip("one state too high", rho * spill, "The alcove's places include the booth."),
        ],
        hints=["Which states put somebody in the corridor? Add up their chances."],
        solution=rf"""That happens in states {room + 1} and above, whose chances add up to
        $(1-\rho)(\rho^{room + 1} + \rho^{room + 2} + \cdots) = \rho^{room + 1} = {spill:.4g}$.""",
    )
    limit = Number(
        question=f"""The fire officer wants that share cut to {target}%, so the office will send
        some applicants, chosen at random, to another branch. At what rate can it then take
        applicants, counting those who do not need the booth?""",
        answer=lam * allowed / rho,
        unit="per hour",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("the booth's arrivals", allowed * down, "Those are the ones who need the booth."),
            Slip(
                "scaled by the share",
                lam * target / 100 / spill,
                "The share of time is not in proportion to the rate. Go by way of the load.",
            ),
        ],
        hints=["What load would give that share?", "The load is in proportion to the rate."],
        solution=rf"""We need $\rho^{room + 1} = {target / 100:g}$, so $\rho = {allowed:.4g}$. The
        load is in proportion to $\lambda$, which must fall to ${lam} \times {allowed:.4g}/{rho:.4g}
        = {lam * allowed / rho:.4g}$ an hour.""",
    )
    drawn = f"a({lam}, {p}, {mu}, {q})"
    powers = [f"b**{room + 1}", f"(1 - {drawn}[0])**{room + 1}"]
    cut = f"({target / 100} / c)"
    own = "(log(b) / log(c))"  # undoes the power that the student used in part (c)
    return Parts(
        question=f"""Applicants reach a passport office in a Poisson process, at {lam} an hour.
        Each, independently, needs a photograph from its one booth with chance {share}%. They use
        it in order of arrival. An attempt takes an exponential time with a mean of {seconds}
        seconds, and has a {fail}% chance of failing, independently of all else. Whoever fails stays
        in the booth and tries again, until a photograph passes.

        The booth stands in an alcove that holds {room} people, counting the one who is using it.
        Any more wait in the corridor. Take the office to be in its steady state.""",
        parts={"a": chain, "b": busy, "c": blocked, "d": limit},
        points={"a": 3, "b": 2, "c": 2, "d": 3},
        carry={
            "b": f"1 - {drawn}[0]",
            "c": ", ".join(powers),
            "d": f"{lam * allowed} / b, {lam} * {cut}**{1 / (room + 1)}, {lam} * {cut}**{own}",
        },
        solution="""The chance of a crowd is a high power of the load, so a modest cut in the load
        makes crowds much rarer.""",
    )


@declare(
    "balance.ribosome",
    "A ribosome at work",
    dock=[100, 120, 150, 200, 240],
    test=[300, 400, 500, 600],
    match=[15, 20, 25, 30],
    step=[20, 25, 30, 40, 50],
    rival=[20, 25, 30, 35],
)
def ribosome(
    dock: int = 150, test: int = 500, match: int = 20, step: int = 40, rival: int = 25
) -> Parts:
    p = match / 100
    accept, reject = test * match / 100, test * (100 - match) / 100
    testing, moving = dock / test, dock * p / step  # their weights, if "empty" has 1
    total, doubled = 1 + testing + moving, 1 + 2 * testing + 2 * moving
    empty, speed, faster = 1 / total, step * moving / total, 2 * step * moving / doubled
    paired = 1 / (1 + dock / reject * (1 + accept / step))  # as if the chain were a line
    other = speed * (1 + rival / 100)
    require(6 < speed < 22)
    arrows = {("empty", "testing"): dock, ("testing", "moving"): accept, ("moving", "empty"): step}
    back = ("testing", "empty")
    chain = Diagram(
        question="Draw the chain of the ribosome's three states.",
        states=["empty", "testing", "moving"],
        places=[(0, 0), (2, 0), (1, 1.3)],
        answer=arrows | {back: reject},
        unit="per second",
        slips=[
            Slip("no way back", arrows, "What becomes of the ribosome when a carrier is wrong?"),
            Slip(
                "chances swapped",
                arrows | {back: accept, ("testing", "moving"): reject},
                "Most carriers are wrong. Which arrow do they take?",
            ),
            Slip(
                "did not split",
                arrows | {back: test, ("testing", "moving"): test},
                "The two ways for a test to end must share its rate between them.",
            ),
        ],
        hints=["A test can end in two ways. Split its rate between them."],
        solution=f"""Tests end at {test} a second. Of that rate, {match}% leads on to *moving*, and
        the rest leads back to *empty*.""",
    )
    share = Number(
        question="For what share of the time is the ribosome empty?",
        answer=empty,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "balanced a pair of arrows",
                paired,
                "Two states need not balance with each other. Count every arrow out of a state.",
            ),
            Slip(
                "one round of each state",
                1 / (1 + dock / test + dock / step),
                "Not every test is followed by a move.",
            ),
        ],
        hints=[
            "This chain is not a line. Set flow out equal to flow in, for one state at a time.",
            r"Write the other two chances as multiples of $\pi_\text{empty}$, and normalise.",
        ],
        solution=rf"""For *testing*, ${test}\,\pi_\text{{testing}} = {dock}\,\pi_\text{{empty}}$.
        For *moving*, ${step}\,\pi_\text{{moving}} = {accept:g}\,\pi_\text{{testing}}$. So the three
        chances are in the proportions {listing([1, testing, moving])}, and $\pi_\text{{empty}} =
        1/{total:.4g} = {empty:.4g}$.""",
    )
    flow = Number(
        question="How many amino acids does it add in a second, in the long run?",
        answer=speed,
        unit="per second",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("every carrier counted", dock * empty, "That counts the wrong carriers too."),
            Slip("a rate for a flow", dock * p, "Carriers can dock only while it is empty."),
        ],
        hints=["It is the flow along one arrow. Which?"],
        solution=rf"""Each move adds one, so we want the flow out of *moving*: ${step}\,
        \pi_\text{{moving}} = {step} \times {moving / total:.4g} = {speed:.4g}$ a second.""",
    )
    richer = Number(
        question="""A laboratory doubles the supply of carriers, so that they dock at twice the
        rate. Nothing else changes. How many amino acids are now added in a second?""",
        answer=faster,
        unit="per second",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("twice the speed", 2 * speed, "Tests and moves take as long as they did."),
            Slip("the gain for the speed", faster - speed, "That is the gain. Give the new speed."),
        ],
        hints=["One rate changes, and so all three chances do. Normalise afresh."],
        solution=rf"""The proportions become {listing([1, 2 * testing, 2 * moving])}. So
        $\pi_\text{{moving}} = {2 * moving / doubled:.4g}$, and the flow out of it is {faster:.4g} a
        second.""",
    )
    verdict = decision(
        f"""With the original supply, a warmer flask would raise the speed in part (c) by
        {rival}%. The laboratory can make only one change. Which builds proteins faster?""",
        ["Doubling the supply", "Warming the flask"],
        clear_best([1 / faster, 1 / other]),
        advice="Work out the speed in the warm flask, and set it against the other.",
        hint="By what percentage does doubling the supply raise the speed?",
        solution=f"Doubling gives {faster:.4g} a second, and warming gives {other:.4g}.",
    )
    drawn = f"{step} * a()['moving']"
    return Parts(
        question=f"""A ribosome builds a protein by adding amino acids, which carrier molecules
        bring to it one at a time. While it is *empty*, carriers dock at a rate of {dock} a second.
        It is then *testing* the one that has docked, and the test ends at a rate of {test} a
        second. With a chance of {match}% the carrier is the right one, and the ribosome starts
        *moving*; otherwise the carrier drops off at once, and leaves it empty. A move ends at a
        rate of {step} a second, with one amino acid added and the ribosome empty again.

        All these times are exponential, and all the times and outcomes are independent. The
        ribosome never runs out of work.""",
        parts={"a": chain, "b": share, "c": flow, "d": richer, "e": verdict},
        points={"a": 2, "b": 3, "c": 2, "d": 2, "e": 1},
        carry={
            "b": "a()['empty']",
            "c": f"""({drawn}, {accept} * a()['testing'], {dock * p} * b,
                {step} * (1 - b) * {moving / (testing + moving)}, {step} * (1 - b - {testing} * b),
                {dock * accept / reject} * b if abs(b / {paired} - 1) < 0.01 else {drawn})""",
            # Doubling the supply halves the time spent empty for each amino acid.
            "d": f"c / (1 - b / 2), {drawn} / (1 - a()['empty'] / 2), {dock * p} * b / (1 - b / 2)",
            "e": f"0 if d > {1 + rival / 100} * c else 1",
        },
        solution="""Flow in equals flow out in a chain of any shape. To speed up one stage saves
        only the time that was spent in that stage.""",
    )


@declare(
    "balance.workshop",
    "When should the owner help?",
    lam=[6, 7, 8, 9, 10],
    mu=[5, 6, 7, 8],
    nu=[12, 14, 15, 16, 18, 20],
    loan=[15, 18, 20, 24, 25, 30],
)
def workshop(lam: int = 8, mu: int = 6, nu: int = 15, loan: int = 20) -> Parts:
    x, r = lam / mu, lam / nu
    require(1 < x < 1.7 and 0.4 <= r <= 0.67 and 1.7 < nu / mu <= 2.5)
    tail = x**2 * r / (1 - r)  # the weight of states 3 and above, if state 0 has 1
    total = 1 + x + x**2 + tail
    empty, helping, always = 1 / total, tail / total, r / (1 - r)
    low, high = (x + 2 * x**2) / total, helping * (3 + always)
    mean = low + high
    even = loan * (mean - always) / (r - helping)
    chain = Diagram(
        question=r"""Let the state be the number of bicycles in the shop, counting the one on the
        stand. Write $\lambda$ for the rate at which they come, $\mu$ for the rate of the mechanic
        alone, and $\nu$ for the rate of the two together. Draw the chain as far as state 4.""",
        states=range(5),
        endless=True,
        answer=birth_death(["lambda"] * 4, ["mu", "mu", "nu", "nu"]),
        symbols={"lambda": (1.0, 1.5), "mu": (0.5, 0.9), "nu": (2.0, 3.0)},
        slips=[
            Slip(
                "help one state late",
                birth_death(["lambda"] * 4, ["mu", "mu", "mu", "nu"]),
                "An arrow's rate is set by the state that it leaves. Who is working in state 3?",
            ),
            Slip(
                "added the mechanic twice",
                birth_death(["lambda"] * 4, ["mu", "mu", "mu + nu", "mu + nu"]),
                "The rate of the two together already includes the mechanic's work.",
            ),
        ],
        hints=["In each state, ask who is at the stand."],
        solution="""Bicycles come at the same rate in every state. The mechanic is alone in states 1
        and 2, and has help in all those above.""",
    )
    idle = Number(
        question="For what share of the time is the shop empty of bicycles to repair?",
        answer=empty,
        unit="fraction",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("always helped", 1 - r, "That would be so if the owner helped with every repair."),
            Slip(
                "stopped at state 4",
                1 / (1 + x + x**2 * (1 + r + r**2)),
                "The chain goes on past state 4. Sum the whole series.",
            ),
        ],
        hints=[
            r"Cross the cuts, to write each $\pi_n$ as a multiple of $\pi_0$.",
            "From some state on, the multiples form a geometric series.",
        ],
        solution=rf"""The first two cuts multiply the chance by $\lambda/\mu = {x:.4g}$, and all the
        rest by $r = \lambda/\nu = {r:.4g}$. As $r < 1$ there is a steady state, although the
        mechanic alone could not keep up. As multiples of $\pi_0$, states 0 to 2 have
        {listing([1, x, x**2])}, and the rest have ${x**2:.4g}\,r/(1-r) = {tail:.4g}$ between them.
        So $\pi_0 = 1/{total:.4g} = {empty:.4g}$.""",
    )
    share = Number(
        question="For what share of the time is the owner at the stand?",
        answer=helping,
        unit="fraction",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("state 3 only", helping * (1 - r), "She helps in the higher states too."),
            Slip("from state 4", helping * r, "She helps in state 3 as well."),
        ],
        hints=["Add up the chances of the states in which she helps."],
        solution=rf"$\pi_3 + \pi_4 + \cdots = {tail:.4g}\,\pi_0 = {helping:.4g}$.",
    )
    crowd = Number(
        question=r"""What is the mean number of bicycles on loan? You may use $r + 2r^2 + 3r^3 +
        \cdots = r/(1-r)^2$, for $0 < r < 1$.""",
        answer=mean,
        unit="bicycles",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip(
                "counted the series from 1",
                mean - 2 * helping,
                "The series starts at state 3, which has 3 bicycles on loan, and not 1.",
            ),
        ],
        hints=[
            r"The mean is $\pi_1 + 2\pi_2 + 3\pi_3 + \cdots$.",
            r"In the geometric part, write $n = 2 + k$, and sum the 2 and the $k$ separately.",
        ],
        solution=rf"""States 1 and 2 give $\pi_1 + 2\pi_2 = {low:.4g}$. State $2 + k$ has chance
        $\pi_2 r^k$, with $\pi_2 = {x**2 / total:.4g}$, so the rest give $\pi_2\,(2r/(1-r) +
        r/(1-r)^2) = {high:.4g}$. The mean is {mean:.4g}.""",
    )
    price = Number(
        question="""The owner could instead help with every repair, from start to finish. But her
        time at the stand loses sales. At what loss, in euros for a whole day at the stand, would
        the two rules cost the same in the long run?""",
        answer=even,
        unit="euros per day",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip(
                "the saving on loans",
                loan * (mean - always),
                "That is the daily saving on loans. How much more of her day does it take?",
            ),
            Slip(
                "at the stand all day",
                loan * (mean - always) / (1 - helping),
                "Even under the new rule, she is free whenever there is nothing to repair.",
            ),
            Slip(
                "forgot her present help",
                loan * (mean - always) / r,
                "She spends some of her time at the stand under the old rule too.",
            ),
        ],
        hints=[
            "Find her share of time at the stand, and the mean number on loan, under the new rule.",
            "Set the saving on loans equal to the extra sales lost.",
        ],
        solution=rf"""Under the new rule $\pi_n = (1-r)r^n$. She is at the stand for a share $r =
        {r:.4g}$, and the mean on loan is $r/(1-r) = {always:.4g}$. That saves ${loan} \times
        ({mean:.4g} - {always:.4g}) = {loan * (mean - always):.4g}$ euros a day, and takes
        ${r:.4g} - {helping:.4g} = {r - helping:.4g}$ more of her day. Dividing gives {even:.4g}. If
        a day at the stand loses less than that, she should always help.""",
    )

    def from_diagram(rule: str) -> str:
        """Work from the chances `p` of the student's own chain, and the ratio `r` of its tail."""
        return f"(lambda p: (lambda r: {rule})(p[4] / p[3]))(a({lam}, {mu}, {nu}))"

    summed = "sum(n * p[n] for n in range(4)) + p[4] / (1 - r) * (4 + r / (1 - r))"
    return Parts(
        question=f"""Electric bicycles come to a repair shop in a Poisson process, at {lam} a day,
        and go on its one stand in order of arrival. Repair times are exponential and independent.
        The mechanic, alone, finishes them at a rate of {mu} a day. Whenever the shop holds 3 or
        more, counting the one on the stand, the owner leaves her showroom to help, and together
        they finish them at {nu} a day. She goes back as soon as there are fewer than 3.

        Each customer is lent a bicycle from arrival until the repair is done, which costs the shop
        {loan} euros a day. Count only opening hours, as if each day ran straight into the next.""",
        parts={"a": chain, "b": idle, "c": share, "d": crowd, "e": price},
        points={"a": 2, "b": 2, "c": 1, "d": 2, "e": 3},
        carry={
            "b": from_diagram("p[0]"),
            "c": f"""({tail} * b, 1 - {1 + x + x**2} * b, ({lam} - {mu} * (1 - b)) / {nu - mu},
                {from_diagram("p[3] / (1 - r)")})""",
            "d": f"""({mean * total} * b, {low * total} * b + {3 + always} * c,
                {from_diagram(summed)})""",
            "e": f"""({loan} * (d - {always}) / ({r} - c),
                {from_diagram(f"{loan} * (d - r / (1 - r)) / (r - c)")})""",
        },
        solution="""Whether there is a steady state depends only on the rates far out along the
        chain. What it costs depends on the first few states too.""",
    )

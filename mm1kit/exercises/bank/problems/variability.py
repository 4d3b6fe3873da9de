"""Chapter 09's problems in parts."""

from mm1kit.exercises import Number, Parts, Slip, declare, require
from mm1kit.exercises.bank.working import clear_best, decision, listing
from mm1kit.exercises.kinds.number import SEVERAL_STEPS


@declare(
    "variability.prototypes",
    "The 3D printer",
    lam=[4, 5, 6, 7, 8],
    short=[1.5, 2, 2.5],
    long=[8, 9, 10, 12, 14],
    percent=[10, 20, 25],
    target=[3, 4, 5, 6],
)
def prototypes(
    lam: int = 5, short: float = 2, long: int = 10, percent: int = 20, target: int = 4
) -> Parts:
    rate, p = lam / 24, percent / 100
    mean, second = (1 - p) * short + p * long, (1 - p) * short**2 + p * long**2
    rho, scv = rate * mean, second / mean**2 - 1
    require(0.55 < rho < 0.81)
    wait = rate * second / (2 * (1 - rho))
    plain = rho / (1 - rho) * mean
    most = 48 * target / (second + 2 * target * mean)
    require(wait > 1.25 * target)
    load = Number(
        question="For what share of the time is the printer busy?",
        answer=rho,
        unit="fraction",
        slips=[
            Slip("unweighted mean", rate * (short + long) / 2, "The two are not equally common."),
            Slip("idle for busy", 1 - rho, "That is the share of the time for which it is idle."),
        ],
        hints=["Find the mean printing time. How many hours of work come in a day?"],
        solution=rf"""$E[S] = {1 - p:g} \times {short:g} + {p:g} \times {long} = {mean:.4g}$ hours,
        and $\lambda = {lam}/24$ an hour. So $\rho = \lambda E[S] = {rho:.4g}$.""",
    )
    spread = Number(
        question="What is the SCV of the printing times: their variance over their squared mean?",
        answer=scv,
        unit="",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("second moment for variance", scv + 1, "$E[S^2]$ is not yet the variance."),
            Slip("did not square", scv**0.5, "That is the standard deviation over the mean."),
            Slip("mean not squared", scv * mean, "Divide by the *square* of the mean."),
            Slip("each kind is fixed", 0, "The next order may be of either kind."),
        ],
        hints=["Square each time, and then average, to get $E[S^2]$."],
        solution=rf"""$E[S^2] = {1 - p:g} \times {short:g}^2 + {p:g} \times {long}^2 =
        {second:.4g}$, so the variance is ${second:.4g} - {mean:.4g}^2 = {second - mean**2:.4g}$.
        Over the squared mean, that is $c_s^2 = {scv:.4g}$.""",
    )
    delay = Number(
        question="How long does an order wait, on average, before its printing starts?",
        answer=wait,
        unit="hours",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("variance for second moment", plain * scv / 2, "Even equal jobs would wait."),
            Slip("M/M/1", plain, "These printing times are not exponential."),
            Slip("W for Wq", wait + mean, "That includes the printing."),
        ],
        hints=["The wait is a product of three factors: variability, load and time."],
        solution=rf"""By Pollaczek–Khinchine, $W_q = \frac{{1 + {scv:.4g}}}{{2}} \times
        \frac{{{rho:.4g}}}{{{1 - rho:.4g}}} \times {mean:.4g} = {wait:.4g}$ hours.""",
    )
    cap = Number(
        question=f"""The studio wants that mean wait to be at most {target} hours, and will pass a
        random share of the orders to an outside firm. What is the highest mean rate of orders that
        it can keep? It need not be a whole number.""",
        answer=most,
        unit="per day",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("wait in proportion", lam * target / wait, r"Fewer orders change $1-\rho$ too."),
            Slip("M/M/1", 24 * target / (mean * (mean + target)), "The SCV still counts."),
            Slip("passed on for kept", lam - most, "That is the rate of those that it passes on."),
        ],
        hints=["The orders that it keeps are still Poisson. Which of the three factors changes?"],
        solution=rf"""The orders kept are Poisson, with the same mix, so only the load changes. It
        needs $\rho/(1-\rho) = {target}/({(1 + scv) / 2:.4g} \times {mean:.4g}) =
        {2 * target * mean / second:.4g}$, so $\rho = {most * mean / 24:.4g}$. That is
        $24\rho/E[S] = {most:.4g}$ orders a day.""",
    )
    means = (mean, f"(a / {rate})")  # the true mean, and the one that part (a) implies
    return Parts(
        question=f"""A design studio has one 3D printer, which can run unattended, 24 hours a day.
        Orders come in from around the world in a Poisson process, at {lam} a day, and are printed
        one at a time, first come, first served. Each order is, independently, a housing with a
        chance of {percent}%, and otherwise a bracket. A housing takes exactly {long} hours to
        print, and a bracket exactly {short:g}.""",
        parts={"a": load, "b": spread, "c": delay, "d": cap},
        points={"a": 2, "b": 2, "c": 3, "d": 3},
        carry={
            "b": f"{second} / (a / {rate}) ** 2 - 1, "
            f"{p * (1 - p) * (long - short) ** 2} / (a / {rate}) ** 2",
            "c": ", ".join(f"(1 + b) / 2 * a / (1 - a) * {m}" for m in means)
            + f", {rate * second} / (2 * (1 - a))",
            "d": ", ".join(f"{48 * target} / {m} / ((1 + b) * {m} + {2 * target})" for m in means)
            + f", {lam * target} / (c * (1 - a) + {target} * a)",
        },
        solution="""Two moments of the printing time give the mean wait. It is steep in the load, so
        it falls by a larger share than the orders do.""",
    )


@declare(
    "variability.paint_shop",
    "The paint shop",
    lam=[2, 2.4, 2.5, 3],
    mask=[6, 8, 9, 10, 12],
    sd=[5, 6, 8, 9],
    spray=[9, 10, 12, 14],
    cut=[2, 3],
    gap_sd=[6, 8, 10, 12],
    cost=[6, 8, 10, 12],
    gun=[4, 5, 6, 9, 12],
    planner=[8, 12, 15, 18, 20],
)
def paint_shop(
    lam: float = 2.4,
    mask: int = 8,
    sd: int = 5,
    spray: int = 12,
    cut: int = 2,
    gap_sd: int = 8,
    cost: int = 12,
    gun: int = 9,
    planner: int = 12,
) -> Parts:
    rate, mean, quick = lam / 60, mask + spray, mask + spray - cut
    rho, lighter = rate * mean, rate * quick
    require(0.74 < rho < 0.86 and sd <= mask and abs(rho - round(rho, 3)) < 1e-9)
    gaps, scv, plain = (gap_sd * rate) ** 2, (sd / mean) ** 2, rho / (1 - rho) * mean
    now = rate * (sd**2 + mean**2) / (2 * (1 - rho))
    faster = rate * (sd**2 + quick**2) / (2 * (1 - lighter))
    steadier = plain * (gaps + scv) / 2
    price = cost * rate  # in euros an hour, of each minute of the mean wait
    totals = [price * now, price * faster + gun, price * steadier + planner]
    mistakes = [  # each with what it gives in parts (a) and (b)
        (
            "variance for second moment",
            "$E[S^2]$ is the variance *plus* the squared mean.",
            [rate * sd**2 / (2 * (1 - it)) for it in (rho, lighter)],
        ),
        (
            "M/M/1",
            "The time in the booth is not exponential.",
            [plain, lighter / (1 - lighter) * quick],
        ),
        ("W for Wq", "That includes the time in the booth.", [now + mean, faster + quick]),
    ]
    first = Number(
        question="How long does a frame wait, on average, before it enters the booth?",
        answer=now,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[Slip(name, values[0], message) for name, message, values in mistakes],
        hints=["The service is both steps together. What does a fixed step add to the variance?"],
        solution=rf"""A fixed step adds to the mean, and not to the variance. So $E[S] = {mean}$ and
        $E[S^2] = {sd}^2 + {mean}^2 = {sd**2 + mean**2}$. With $\lambda = {rate:.4g}$ a minute,
        $\rho = {rho:.4g}$, and $W_q = \lambda E[S^2]/(2(1-\rho)) = {now:.4g}$ minutes.""",
    )
    second = Number(
        question=f"""One plan is to hire a better spray gun, which would take {cut} minutes off the
        spraying. What would the mean wait be then?""",
        answer=faster,
        unit="minutes",
        tolerance=SEVERAL_STEPS,
        slips=[Slip(name, values[1], message) for name, message, values in mistakes],
        hints=["Which of the mean, the variance and the load would change?"],
        solution=rf"""Now $E[S] = {quick}$, with the same variance. So $E[S^2] =
        {sd**2 + quick**2}$, $\rho = {lighter:.4g}$ and $W_q = {faster:.4g}$ minutes.""",
    )
    third = Number(
        question=f"""The other plan keeps the old gun, and has a planner pace the welders. Frames
        would come at the same mean rate, but with independent gaps whose standard deviation is only
        {gap_sd} minutes. Estimate the mean wait then, by Kingman's approximation.""",
        answer=steadier,
        unit="minutes",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip(
                "did not square", plain * (gaps**0.5 + scv**0.5) / 2, "An SCV is a squared ratio."
            ),
            Slip(
                "the SCV of one step",
                plain * (gaps + (sd / mask) ** 2) / 2,
                "Take the SCV of the whole time in the booth, and not of the masking alone.",
            ),
            Slip("did not halve", 2 * steadier, "The factor is the *mean* of the two SCVs."),
        ],
        hints=["What is the mean gap? Each SCV is a variance over its own squared mean."],
        solution=rf"""The mean gap is {1 / rate:.4g} minutes, so $c_a^2 = {gaps:.4g}$, and $c_s^2 =
        ({sd}/{mean})^2 = {scv:.4g}$. Then $W_q \approx {(gaps + scv) / 2:.4g} \times
        \frac{{{rho:.4g}}}{{{1 - rho:.4g}}} \times {mean} = {steadier:.4g}$ minutes. With
        arrivals as regular as these, the approximation runs high: the true wait may be
        a third shorter.""",
    )
    bill = Number(
        question=f"""Each hour that a frame waits for the booth costs the works {cost} euros. With
        neither plan, what does the waiting cost in an hour, on average?""",
        answer=totals[0],
        unit="euros per hour",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("per frame", cost * now / 60, "That is for one frame. How many come in an hour?"),
            Slip("L for Lq", totals[0] + cost * rho, "The frame in the booth is not waiting."),
        ],
        hints=["How many frames are waiting, on average?"],
        solution=rf"""By Little's law, $L_q = \lambda W_q = {rate * now:.4g}$ frames are waiting.
        They cost {totals[0]:.4g} euros an hour.""",
    )
    verdict = decision(
        f"""The gun would cost {gun} euros an hour, and the planner {planner}. The works will take
        one of them at most. On your figures, which choice costs least in all?""",
        ["Neither", "The gun", "The planner"],
        clear_best(totals),
        advice="For each choice, add its price to the cost of the waiting that is left.",
        hint="Turn each of the other two waits into euros an hour, as in part (d).",
        solution=f"""Waiting and price together come to {listing(totals)} euros an hour, for
        neither, the gun and the planner.""",
    )
    repeated = (f"{b} if abs(a / {a} - 1) < 0.01 else {faster}" for *_, (a, b) in mistakes)
    own = f"(a * {2 * (1 - rho) / rate} - {mean**2})"  # the variance that part (a) implies
    choices = (f"[d, {it} * b + {gun}, {it} * c + {planner}]" for it in (price, "d / a"))
    return Parts(
        question=f"""At a bicycle works, welded frames reach the one paint booth in a Poisson
        process at {lam:g} an hour, and are taken in order of arrival. A frame has the booth to
        itself for two steps. First it is masked, which takes {mask} minutes on average, with a
        standard deviation of {sd}, independently for each frame. Then it is sprayed, which takes
        exactly {spray} minutes. Afterwards it dries for 45 minutes on a rack, where there is always
        room.""",
        parts={"a": first, "b": second, "c": third, "d": bill, "e": verdict},
        points={"a": 3, "b": 2, "c": 2, "d": 1, "e": 2},
        carry={
            "b": f"{rate / (2 * (1 - lighter))} * ({own} + {quick**2}), a * {faster / now}, "
            + ", ".join(repeated),
            "c": f"a - {now - steadier}, a * {steadier / now}",
            "d": f"{price} * a",
            "e": ", ".join(f"{it}.index(min({it}))" for it in choices),
        },
        solution="""When the work is already steady, most of the waiting comes from the arrivals.
        Pacing them can do as much as a faster machine, and the prices decide between the two.""",
    )


@declare(
    "variability.pages_and_reports",
    "Pages and reports",
    lam=[10, 12, 15, 16, 20, 25],
    page=[10, 15, 20, 30],
    report=[150, 200, 250, 300, 400],
    percent=[5, 10, 20],
)
def pages_and_reports(lam: int = 15, page: int = 20, report: int = 250, percent: int = 10) -> Parts:
    rate, p = lam / 1000, percent / 100
    mean, second = (1 - p) * page + p * report, 2 * ((1 - p) * page**2 + p * report**2)
    rho = rate * mean
    require(0.52 < rho < 0.73)
    wait = rate * second / (2 * (1 - rho))
    stay, shared, even = wait + mean, page / (1 - rho), wait * (1 - rho) / rho
    swollen = stay / (1 + rate * stay)
    require(rate * stay < 11 and swollen > 1.15 * mean)
    load = Number(
        question="For what share of the time is the processor busy?",
        answer=rho,
        unit="fraction",
        slips=[
            Slip("reports alone", rate * p * report, "The pages need the processor too."),
            Slip("idle for busy", 1 - rho, "That is the share of the time for which it is idle."),
        ],
        hints=["How much work does a request bring, on average?"],
        solution=rf"""$E[S] = {1 - p:g} \times {page} + {p:g} \times {report} = {mean:.4g}$ ms, and
        $\lambda = {rate:g}$ per ms. So $\rho = {rho:.4g}$, in either mode.""",
    )
    in_turn = Number(
        question="In queue mode, what is the mean response time over all requests?",
        answer=stay,
        unit="milliseconds",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("M/M/1", mean / (1 - rho), "A mixture of two exponentials is not exponential."),
            Slip("each kind fixed", wait / 2 + mean, "The work varies within each kind, too."),
            Slip("Wq for W", wait, "Include the request's own work."),
        ],
        hints=["Find $E[S^2]$ for each kind, and then average.", "An exponential has an SCV of 1."],
        solution=rf"""An exponential time's second moment is twice its squared mean. So $E[S^2] =
        2({1 - p:g} \times {page}^2 + {p:g} \times {report}^2) = {second:.0f}$. Then $W_q = \lambda
        E[S^2]/(2(1-\rho)) = {wait:.4g}$, and $W = W_q + E[S] = {stay:.4g}$ ms.""",
    )
    at_once = Number(
        question="In sharing mode, what is the mean response time of the requests for pages?",
        answer=shared,
        unit="milliseconds",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("all requests", mean / (1 - rho), "That is the mean over pages and reports."),
            Slip("pages alone", page / (1 - rate * (1 - p) * page), "Reports slow the pages too."),
            Slip("the delay alone", shared - page, "Include the page's own work."),
        ],
        hints=["How long does a request stay, on average, if it needs $x$ ms of work?"],
        solution=rf"""Sharing stretches every request by $1/(1-\rho)$ on average, so a page takes
        ${page}/{1 - rho:.4g} = {shared:.4g}$ ms.""",
    )
    size = Number(
        question="""A request happens to need exactly $x$ milliseconds of work. For what $x$ is its
        mean response time the same in the two modes?""",
        answer=even,
        unit="milliseconds",
        tolerance=2 * SEVERAL_STEPS,
        slips=[
            Slip("own work left out", wait * (1 - rho), "In queue mode it needs its own $x$ too."),
            Slip("W for Wq", stay * (1 - rho) / rho, "It waits for $W_q$, and not for $W$."),
        ],
        hints=["In queue mode, does a request's wait depend on its own size?"],
        solution=rf"""In queue mode it takes $W_q + x$, and in sharing mode $x/(1-\rho)$. These are
        equal at $x = W_q(1-\rho)/\rho = {even:.4g}$ ms. Smaller requests gain by sharing.""",
    )
    overhead = Number(
        question="""In truth, switching between requests wastes effort. Suppose that sharing mode
        multiplies the work of every request by a factor $k$, and that queue mode is as before. At
        what $k$ do the two modes have the same mean response time over all requests?""",
        answer=swollen / mean,
        unit="",
        tolerance=SEVERAL_STEPS,
        slips=[
            Slip("load unchanged", stay * (1 - rho) / mean, "The extra work raises the load too."),
            Slip("merely stable", 1 / rho, "At that factor, sharing has no steady state."),
            Slip(
                "the extra alone", swollen / mean - 1, "That is $k - 1$, the share that is added."
            ),
        ],
        hints=["Write $W$ under sharing in terms of $k$. It comes in twice."],
        solution=rf"""Sharing now gives $kE[S]/(1 - k\rho)$. Set that equal to the $W$ of part (b):
        $k = W/(E[S] + \rho W) = {stay:.4g}/{mean + rho * stay:.4g} = {swollen / mean:.4g}$.""",
    )
    means = (mean, f"a / {rate}")  # the true mean, and the one that part (a) implies
    return Parts(
        question=f"""Requests reach a web server in a Poisson process at {lam} a second. Each is,
        independently, for a report with a chance of {percent}%, and otherwise for a page. The work
        that a request needs from the one processor is exponential, with a mean of {report}
        milliseconds for a report and {page} for a page. In *queue mode*, the server runs one
        request at a time to its end, in order of arrival. In *sharing mode*, it divides the
        processor equally among all the requests that are present. A *response time* runs from a
        request's arrival until it is finished.""",
        parts={"a": load, "b": in_turn, "c": at_once, "d": size, "e": overhead},
        points={"a": 1, "b": 3, "c": 1, "d": 2, "e": 3},
        carry={
            "b": ", ".join(f"{rate * second} / (2 * (1 - a)) + {m}" for m in means),
            "c": f"{page} / (1 - a)",
            "d": ", ".join(
                f"(b - {m}) * (1 - a) / a, (b - {m}) * {page} / (c - {page})" for m in means
            ),
            "e": ", ".join(f"b / ({m} + a * b)" for m in means)
            + f", b / {mean} / (1 + {rate} * b)",
        },
        solution="""Sharing helps the requests that are shorter than the mean residual service,
        which is what part (d) comes to. Its lead may be wide, but overhead raises the load, and so
        wears it down quickly.""",
    )

"""Chapter 08: pooling and staffing several servers."""

import numpy as np

from mm1kit.models import MM1, MMc
from mm1kit.plots import GREEN, GREY, PURPLE, THEORY
from mm1kit.support.tables import counted
from mm1kit.widgets.canvas import Panel, ceiling
from mm1kit.widgets.frame import Frame, slider


def pooling() -> Frame:
    """Separate lines, one shared line and one fast server, all with the same total rate."""

    def draw(panel: Panel, rho: float, servers: int) -> str:
        lam = 10 * rho * servers
        layouts = {
            "separate lines": MM1(lam / servers, 10),
            "one shared line": MMc(lam, 10, servers),
            "one fast server": MM1(lam, 10 * servers),
        }
        if rho > 0.999:
            panel.axes("layout", "mean time (minutes)", list(layouts), (0, 35))
            panel.text(1, 18, "no steady state", fontsize=12)
            return "At ρ = 1 no layout can keep up. Pooling removes idleness; it adds no speed."
        stay, wait = 60 * np.transpose([(model.W, model.Wq) for model in layouts.values()])
        panel.axes("layout", "mean time (minutes)", list(layouts), (0, ceiling(stay[0], 35)))
        panel.bars(np.arange(3) - 0.15, wait, THEORY, "waiting, Wq", 0.3)
        panel.bars(np.arange(3) + 0.15, stay, GREEN, "in all, W", 0.3)
        totals = ", ".join(f"{name} {time:.1f}" for name, time in zip(layouts, stay, strict=True))
        opening = f"Customers come at {lam:g} an hour; an ordinary service takes 6 minutes."
        return f"{opening}\nW in minutes: {totals}."

    return Frame(
        draw,
        "Mean time waiting and in all, for three layouts of the same total service rate.",
        (1,),
        rho=slider("load per server ρ", 0.8, 0.1, 1, 0.05),
        servers=slider("servers c", 2, 1, 10),
    ).look_ahead()


def staffing() -> Frame:
    """How many agents does a call centre need? A call lasts 3 minutes on average."""

    def draw(level: Panel, busy: Panel, calls: int, spare: int) -> str:
        offered, spares = calls // 20, np.arange(1, 21)
        models = [MMc(calls, 20, offered + int(extra)) for extra in spares]
        answered = [model.wait_cdf(20 / 3600) for model in models]
        level.axes("agents beyond the offered load", "share answered in 20 s", (0, 20.5), (0, 1.03))
        level.line([0, *spares], [0, *answered], THEORY, marker=".")
        level.line([0, 21], [0.8, 0.8], GREY, "target", linestyle="--")
        busy.axes("agents beyond the offered load", "share of time busy", (0, 20.5), (0, 1.03))
        busy.line([0, *spares], [1, *(model.rho for model in models)], PURPLE, marker=".")
        load = counted(offered, "erlang")
        opening = f"The offered load is {load}, and you have a staff of {offered + spare}."
        if spare == 0:
            return f"{opening}\nThat is ρ = 1, so there is no steady state."
        model = models[spare - 1]
        seconds = 3600 * model.Wq
        wait = "under 0.01 seconds" if seconds < 0.01 else counted(seconds, "second", ".3g")
        level.dots([spare], [answered[spare - 1]], GREEN, markersize=9)
        busy.dots([spare], [model.rho], GREEN, markersize=9)
        return (
            f"{opening}\n{answered[spare - 1]:.1%} are answered within 20 seconds; the mean wait "
            f"is {wait}; agents are busy {model.rho:.0%} of the time."
        )

    return Frame(
        draw,
        "The share of calls answered promptly and the agents' busy share, against spare agents.",
        calls=slider("calls (per hour)", 200, 20, 4000, 20),
        spare=slider("spare agents", 1, 0, 20),
    ).look_ahead()

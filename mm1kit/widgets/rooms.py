"""Chapters 06 and 07: networks, balking and finite rooms."""

import numpy as np

from mm1kit.models import MM1, Jackson
from mm1kit.plots import GREEN, GREY, PURPLE, THEORY
from mm1kit.widgets.canvas import Panel
from mm1kit.widgets.frame import Frame, slider

STATIONS = ["assemble", "test", "pack"]


def workshop() -> Frame:
    """Three stations, of which the second sends some of its work back to the first."""

    def draw(loads: Panel, times: Panel, orders: float, rework: int, **rates: int) -> str:
        back = rework / 100
        routing: list[list[float]] = [[0, 1, 0], [back, 0, 1 - back], [0, 0, 0]]
        model = Jackson([orders, 0, 0], [rates[name] for name in STATIONS], routing)
        rho = np.array([station.rho for station in model.stations])
        loads.axes("station", "load ρ", STATIONS, (0, 1.3))
        loads.bars(range(3), rho, THEORY, width=0.6)
        loads.line([-1, 3], [1, 1], GREY, "full load", linestyle="--")
        times.axes("station", "minutes there per order", STATIONS, (0, 180))
        name, load = STATIONS[rho.argmax()], rho.max()
        if not model.stable:
            times.text(1, 90, "no steady state", fontsize=12)
            return f"The {name} station is overloaded (ρ = {load:.2f}): its queue grows for ever."
        minutes = [60 * station.L / orders for station in model.stations]
        times.bars(range(3), minutes, THEORY, width=0.6)
        return (
            f"The bottleneck is the {name} station, at ρ = {load:.2f}. An order is assembled "
            f"{model.visits[0]:.2f} times on average, "
            f"and spends {60 * model.W:.0f} minutes inside."
        )

    return Frame(
        draw,
        "The load at each of three stations, and the time that an order spends at each.",
        orders=slider("orders (per hour)", 6, 1, 9, 0.5),
        rework=slider("sent back by test (%)", 0, 0, 50, 5),
        assemble=slider("assemble μ (per hour)", 10, 6, 20),
        test=slider("test μ (per hour)", 12, 6, 20),
        pack=slider("pack μ (per hour)", 9, 6, 20),
    ).look_ahead()


def balking() -> Frame:
    """Customers who find the server busy join with chance q."""

    def draw(shares: Panel, fate: Panel, rho: float, q: float) -> str:
        shares.axes("number in the system, n", "share of time", (-0.6, 12.6), (0, 1))
        fate.axes("what arrivals do", "share of arrivals", ["no wait", "wait", "balk"], (0, 1))
        if q * rho >= 1 - 1e-9:
            shares.text(6, 0.5, "no steady state", fontsize=12)
            return f"qρ = {q * rho:.2f}: even those who join a busy system come too fast."
        idle, n = (1 - q * rho) / (1 - q * rho + rho), np.arange(12)
        shares.bars(range(13), [idle, *(idle * rho * (q * rho) ** n)], THEORY)
        fate.bars(range(3), [idle, q * (1 - idle), (1 - q) * (1 - idle)], THEORY, width=0.6)
        L = idle * rho / (1 - q * rho) ** 2
        return (
            f"qρ = {q * rho:.2f}. The server is idle {idle:.1%} of the time, L = {L:.2f}, "
            f"and those who join stay {L / (1 - idle):.2f} mean service times."
        )

    return Frame(
        draw,
        "The steady state of a queue with balking, and what becomes of its arrivals.",
        (3, 2),
        rho=slider("load ρ", 0.8, 0.1, 3, 0.1),
        q=slider("chance q to join if busy", 1, 0, 1, 0.05),
    ).look_ahead()


def finite_room() -> Frame:
    """The trade between losing customers and keeping them waiting."""

    def draw(shares: Panel, trade: Panel, rho: float, room: int) -> str:
        models = [MM1(rho, 1, places) for places in range(1, 21)]
        model, n = models[room - 1], np.arange(room)
        shares.axes("number in the system, n", "share of time", (-0.6, 20.6), (0, 1))
        shares.bars(n, model.pmf(n), THEORY, "room to spare")
        shares.bars([room], [model.p_block], PURPLE, "full")
        trade.axes("W (mean service times)", "share turned away", (0, 20), (0, 0.7))
        points = np.transpose([(each.W, each.p_block) for each in models])
        trade.line(points[0], points[1], THEORY, "K = 1 to 20", marker=".", linewidth=1)
        trade.dots([model.W], [model.p_block], GREEN, "your K", markersize=9)
        return (
            f"{model.p_block:.1%} of arrivals are lost. The rest stay {model.W:.2f} mean service "
            f"times, and the server is busy {model.utilization:.1%} of the time."
        )

    return Frame(
        draw,
        "The steady state of a finite room, and loss against delay for each size of room.",
        rho=slider("load ρ", 0.8, 0.1, 2, 0.1),
        room=slider("capacity K (customers)", 6, 1, 20),
    ).look_ahead()

"""The pictures behind a fit's verdicts."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from mm1kit.logs.fitting.samples import Sample
from mm1kit.plots.style import SIMULATION, THEORY, in_unit, panels, show
from mm1kit.support.checks import Array
from mm1kit.trace import Trace
from mm1kit.trace.timeline import observed_time

MOST_POINTS = 1000


def arrival_curve(trace: Trace) -> tuple[Array, Array]:
    """Time spent watching, and the number of arrivals by then."""
    times = observed_time(trace.spells, trace.arrival[~np.isnan(trace.arrival)])
    shown = _thinned(len(times))
    return times[shown], shown + 1.0


def tail_curve(sample: Sample) -> tuple[Array, Array]:
    """Lengths, and the share of the sample that is longer than each."""
    lengths = np.append(0, np.sort(sample.written))
    shown = _thinned(len(lengths))
    return lengths[shown], 1 - shown / len(sample)


def arrivals(trace: Trace, ax: Axes | None = None, unit: str = "") -> Axes:
    """Arrivals so far against time. A steady rate keeps close to the straight line."""
    ax = ax or panels()
    times, counts = arrival_curve(trace)
    ax.step(times, counts, where="post", color=SIMULATION, label="data")
    ax.plot(times[[0, -1]], counts[[0, -1]], "--", color=THEORY, label="steady")
    ax.set(xlabel=in_unit("time watched", unit or trace.unit), ylabel="arrivals so far")
    return ax


def tail(sample: Sample, name: str, ax: Axes | None = None, unit: str = "") -> Axes:
    """The share of gaps or service times that exceed each length, beside an exponential's."""
    ax = ax or panels()
    lengths = np.linspace(0, max(np.quantile(sample.written, 0.995), 4 * sample.mean), 200)
    ax.step(*tail_curve(sample), where="post", color=SIMULATION, label="data")
    ax.plot(lengths, np.exp(-lengths / sample.mean), "--", color=THEORY, label="exponential")
    ax.set(xlabel=in_unit(name, unit), ylabel="share that are longer", xlim=(0, lengths[-1]))
    return ax


def show_figure(trace: Trace, gaps: Sample | None, services: Sample | None) -> None:
    """Display a panel for each thing that the log shows."""
    samples = {"gap": gaps, "service time": services}
    known = {name: sample for name, sample in samples.items() if sample}
    if not known:
        return
    axes = list(np.atleast_1d(panels(len(known) + bool(gaps))))
    for ax in axes:
        ax.xaxis.set_major_locator(MaxNLocator(9 // len(axes), steps=[1, 2, 5, 10]))
    about = ""
    if gaps:
        arrivals(trace, axes.pop(0))
        about = "Arrivals so far, against the straight line of a steady rate. "
    for ax, (name, sample) in zip(axes, known.items(), strict=True):
        tail(sample, name, ax, trace.unit)
    show(
        f"{about}The share of {' and of '.join(f'{name}s' for name in known)} that exceed each "
        "length, against an exponential with the same mean."
    )


def _thinned(count: int) -> np.ndarray:
    return np.linspace(0, count - 1, min(count, MOST_POINTS)).round().astype(int)

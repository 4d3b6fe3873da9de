"""A chain's balance equations: written out, and solved without NumPy."""

from collections.abc import Mapping, Sequence

Pair = tuple[str, str]  # the states at the start and the end of an arrow


def balance_equations(states: Sequence[str], rates: Mapping[Pair, str]) -> str:
    """Return Markdown with an equation for each of `states`, given each rate in LaTeX."""
    lines = []
    for state in states:
        leaving = [rate for (start, _), rate in rates.items() if start == state]
        flows_in = [_flow(rate, start) for (start, end), rate in rates.items() if end == state]
        if leaving or flows_in:
            flow_out = _flow(" + ".join(leaving), state) if leaving else "0"
            lines.append(f"- State {state}: ${flow_out} = {' + '.join(flows_in) or 0}$")
    return "\n".join(lines)


def _flow(rate: str, state: str) -> str:
    depth, is_a_sum = 0, False
    for character in rate:
        depth += (character in "({") - (character in ")}")
        is_a_sum |= character in "+-" and not depth
    subscript = state.strip("()")
    if not subscript.replace(",", "").isdecimal():
        subscript = rf"\text{{{subscript}}}"
    factor = f"({rate})" if is_a_sum else "" if rate == "1" else rate
    return rf"{factor}\,\pi_{{{subscript}}}"


def weights(states: Sequence[str], rates: Mapping[Pair, float]) -> dict[str, float]:
    """Return the chance of each state that has arrows, as a multiple of the first one's.

    This is the elimination of Grassmann, Taksar and Heyman: take the last state out, sending on
    its arrows in to where they would have gone next. It divides by 0 if the chain has a trap.
    """
    states = [it for it in states if any(it in pair and rate for pair, rate in rates.items())]
    flow = {(start, end): rates.get((start, end), 0.0) for start in states for end in states}
    for count, last in reversed(list(enumerate(states))):
        rest = states[:count]
        leaving = sum(flow[last, end] for end in rest)
        for start in rest:
            flow[start, last] /= leaving
            for end in rest:
                flow[start, end] += flow[start, last] * flow[last, end]
    found = {states[0]: 1.0}
    for state in states[1:]:
        found[state] = sum(weight * flow[start, state] for start, weight in found.items())
    return found

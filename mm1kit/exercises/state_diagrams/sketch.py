"""A chain as SVG, for cards, handouts, feedback pages and paper alike.

It takes the colour of the text around it. A card finds its states and arrows by their `data-`.
"""

import cmath
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape

from mm1kit.exercises.state_diagrams.arrows import Arrow
from mm1kit.exercises.typed.symbols import GREEK

STEP = 120  # pixels between neighbouring states. Points are complex numbers, with y downwards.
ROOM = 66  # pixels beside a line of states, for arrows and their labels
LONGEST_LABEL = 16  # characters

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def sketch(places: Mapping[str, Sequence[float]], arrows: Iterable[Arrow], endless: bool) -> str:
    """Draw the states at their `places`, in steps across and down, and the arrows between them."""
    at = {state: STEP * complex(x, y) for state, (x, y) in places.items()}
    radius = max(20, 6 + 4 * max(map(len, at)))
    drawn = [_arrow(it, at, radius) for it in arrows if it.start in at and it.end in at]
    drawn += [_state(state, point, radius) for state, point in at.items()]
    xs, ys = [it.real for it in at.values()], [it.imag for it in at.values()]
    if endless:
        drawn.append(_text("⋯", list(at.values())[-1] + radius + 22))
    # Room for any arrow, so that the states stay where they are while a student draws.
    side = radius + (ROOM + 30 if len(set(ys)) > 1 else 40)
    above = radius + ROOM
    left, top = min(xs) - side, min(ys) - above
    width, height = max(xs) + side - left, max(ys) + above - top
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="mm1-chain" width="{width:g}" '
        f'viewBox="{left:g} {top:g} {width:g} {height:g}" role="group" '
        f'style="max-width: 100%; min-width: {0.72 * width:.0f}px" '
        'aria-label="State diagram" fill="currentColor" font-family="sans-serif" font-size="15" '
        f'text-anchor="middle">{"".join(drawn)}</svg>'
    )


def _state(name: str, point: complex, radius: float) -> str:
    circle = f'<circle cx="{point.real:g}" cy="{point.imag:g}" r="{radius}" '
    circle += 'fill="#0072b2" fill-opacity="0.15" stroke="currentColor"/>'
    return f'<g data-state="{escape(name)}">{circle}{_text(name, point)}</g>'


def _arrow(arrow: Arrow, at: Mapping[str, complex], radius: float) -> str:
    tail, first, second, tip, left = _curve(at[arrow.start], at[arrow.end], at.values(), radius)
    back = 10 * (second - tip) / abs(second - tip)
    head = " ".join(_xy(it) for it in (tip, tip + back * (1 + 0.4j), tip + back * (1 - 0.4j)))
    label, middle = _label(arrow.rate), (tail + 3 * first + 3 * second + tip) / 8
    beside = middle + complex(left.real * (8 + 4 * len(label)), left.imag * 11)
    path = f'<path d="M{_xy(tail)} C{_xy(first)} {_xy(second)} {_xy(tip)}" fill="none"'
    return (
        f'<g data-from="{escape(arrow.start)}" data-to="{escape(arrow.end)}">'
        f'{path} stroke="currentColor"/>{path} stroke="transparent" stroke-width="12"/>'
        f'<polygon points="{head}"/>{_text(label, beside)}</g>'
    )


def _curve(start: complex, end: complex, others: Iterable[complex], radius: float) -> list[complex]:
    """Return the four points of a cubic, and which way is left.

    An arrow bends to its left, so that it never hides the one coming back. One that passes other
    states leaves steeply, to clear their arrows.
    """
    ahead = (end - start) / abs(end - start) if end != start else 1
    passed = sum(_between(start, it, end) for it in others)
    if start == end:
        angle, reach = 120.0, 45.0
    elif passed:
        angle, reach = 70, ROOM + 8 - 20 / passed
    else:
        angle, reach = (
            28 * min(1, STEP / abs(end - start)) ** 2,
            (abs(end - start) - 2 * radius) / 3,
        )
    turn = cmath.rect(1, math.radians(-angle))
    out, back = ahead * turn, -ahead / turn
    leaving = [start + radius * out, start + (radius + reach) * out]
    return [*leaving, end + (radius + reach) * back, end + radius * back, ahead * -1j]


def _between(start: complex, point: complex, end: complex) -> bool:
    detour = abs(point - start) + abs(end - point)
    return point not in (start, end) and math.isclose(detour, abs(end - start))


def _label(rate: str) -> str:
    """Write 2*mu_1 as 2μ₁."""
    for letter, name in GREEK.items():
        rate = re.sub(rf"\\?{name}", letter, rate)
    rate = re.sub(r"(?<=[^\W\d])_?(\d+)", lambda it: it[1].translate(_SUBSCRIPTS), rate)
    rate = re.sub(r" ?\* ?(?=[^\W\d]|\()", "", rate.replace("**", "^").replace("$", ""))
    rate = re.sub(r"\d\.\d{5,}", lambda it: f"{float(it[0]):.4g}", rate)
    rate = "".join(filter(str.isprintable, rate.replace("*", "×").replace("-", "−"))) or "?"
    return rate if len(rate) <= LONGEST_LABEL else f"{rate[: LONGEST_LABEL - 1]}…"


def _text(words: str, point: complex) -> str:
    return f'<text x="{point.real:.1f}" y="{point.imag + 5:.1f}">{escape(words)}</text>'


def _xy(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"

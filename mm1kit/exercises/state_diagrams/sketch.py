"""A chain as SVG, for cards, handouts, feedback pages and paper alike.

It takes the colour of the text around it. A card finds its states and arrows by their `data-`.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape

from mm1kit.exercises.state_diagrams.arrows import Arrow
from mm1kit.exercises.typed.symbols import GREEK

STEP = 120  # pixels between neighbouring states. Points are complex numbers, with y downwards.
BOW = 20  # how far an arrow between neighbours bends; one that passes a state bends further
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
    side = radius + (4 * BOW if len(set(ys)) > 1 else 2 * BOW)
    above = radius + 3 * BOW
    left, top = min(xs) - side, min(ys) - above
    width, height = max(xs) + side - left, max(ys) + above - top
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="mm1-chain" width="{width:g}" '
        f'viewBox="{left:g} {top:g} {width:g} {height:g}" style="max-width: 100%" role="group" '
        'aria-label="State diagram" fill="currentColor" font-family="sans-serif" font-size="15" '
        f'text-anchor="middle">{"".join(drawn)}</svg>'
    )


def _state(name: str, point: complex, radius: float) -> str:
    circle = f'<circle cx="{point.real:g}" cy="{point.imag:g}" r="{radius}" '
    circle += 'fill="#0072b2" fill-opacity="0.15" stroke="currentColor"/>'
    return f'<g data-state="{escape(name)}">{circle}{_text(name, point)}</g>'


def _arrow(arrow: Arrow, at: Mapping[str, complex], radius: float) -> str:
    """An arrow bends to its left, so that it never hides the one coming back."""
    start, end = at[arrow.start], at[arrow.end]
    if start == end:
        left, tail, tip = -1j, start + radius * (-0.5 - 0.87j), start + radius * (0.5 - 0.87j)
        control = start - 1j * (radius + 3 * BOW)
    else:
        left = (end - start) / abs(end - start) * -1j
        passed = sum(_between(start, it, end) for it in at.values())
        bow = radius + BOW * (2.5 - 0.75 / passed) if passed else BOW
        control = (start + end) / 2 + 2 * bow * left - (radius * left / 2 if passed else 0)
        tail, tip = (it + radius * (control - it) / abs(control - it) for it in (start, end))
        control -= 0 if passed else 8 * left
    back = 10 * (control - tip) / abs(control - tip)
    head = " ".join(_xy(it) for it in (tip, tip + back * (1 + 0.4j), tip + back * (1 - 0.4j)))
    label = _label(arrow.rate)
    middle = (tail + 2 * control + tip) / 4
    beside = middle + complex(left.real * (8 + 4 * len(label)), left.imag * 11)
    return (
        f'<g data-from="{escape(arrow.start)}" data-to="{escape(arrow.end)}">'
        f'<path d="M{_xy(tail)} Q{_xy(control)} {_xy(tip)}" fill="none" stroke="currentColor"/>'
        f'<polygon points="{head}"/>{_text(label, beside)}</g>'
    )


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

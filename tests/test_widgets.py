import io
import itertools
import json
import re

import ipywidgets
import numpy as np
import pytest
from matplotlib.path import Path
from PIL import Image

from mm1kit import MM1, simulate, widgets
from mm1kit.widgets.cafe import Cafe
from mm1kit.widgets.canvas import ceiling
from mm1kit.widgets.frame import NATIVE, Counter, Frame, slider
from mm1kit.widgets.observers import _film

each_widget = pytest.mark.parametrize("name", widgets.__all__)
SLIDERS = ipywidgets.IntSlider | ipywidgets.FloatSlider
SLIP = re.compile(r"\b(nan|inf)\b|\de[-+]\d|(?<![\d.,])\b1 [a-z]{3,}s\b")  # such as "1 orders"


def ends(widget):
    """The extreme values of each slider, and every value of each menu."""
    found = {}
    for control in widget.controls.values():
        if isinstance(control, SLIDERS):
            found[control] = ("value", [control.min, control.max])
        elif isinstance(control, ipywidgets.Dropdown):
            found[control] = ("index", range(len(control.options)))
    return found


def shown(widget):
    return widget.screen.channel.view["scene"]


@each_widget
def test_every_corner_draws_without_an_error(name):
    widget = getattr(widgets, name)()
    settings, seen = ends(widget), set()
    for corner in itertools.product(*(values for _, values in settings.values())):
        for (control, (trait, _)), value in zip(settings.items(), corner, strict=True):
            assert control.description
            setattr(control, trait, value)
            assert 'role="status"' in widget.readout.value, widget.readout.value
            assert not SLIP.search(widget.readout.text), widget.readout.text
        seen.add(shown(widget))
    assert len(seen) > 1
    assert len(Image.open(io.BytesIO(widget.picture.value)).getcolors(10**6)) > 20


@each_widget
def test_two_copies_share_nothing(name):
    used, other = getattr(widgets, name)(), getattr(widgets, name)()
    before = shown(other)
    for control, (trait, values) in ends(used).items():
        setattr(control, trait, values[-1])
    for control in used.controls.values():
        if isinstance(control, Counter):
            control.click()
    other.refresh()
    assert shown(other) == before != shown(used)


def test_a_picture_does_not_depend_on_the_way_there():
    travelled, direct = widgets.stability(), widgets.stability()
    for lam in (70, 20, 60, 45):
        travelled.controls["lam"].value = lam
    direct.controls["lam"].value = 45
    assert shown(travelled) == shown(direct)


@pytest.mark.parametrize(
    ("name", "settings", "words"),
    [
        ("stability", {"lam": 50}, "No steady state"),
        ("stability", {"lam": 57}, "grows by 7 an hour"),
        ("hockey_stick", {"lam": 6}, "L = 4 patients, W = 40 minutes"),
        ("hockey_stick", {"lam": 9}, "no steady state"),
        ("flows", {"one": 600, "two": 360, "three": 216}, "Balanced"),
        ("workshop", {"rework": 20}, "assembled 1.25 times on average, and spends 67 minutes"),
        ("workshop", {"rework": 40}, "assemble station is overloaded"),
        ("balking", {"q": 0.5}, "idle 42.9% of the time, L = 0.95"),
        ("finite_room", {"room": 3}, "17.3% of arrivals are lost"),
        ("pooling", {}, "separate lines 30.0, one shared line 16.7, one fast server 15.0"),
        ("variability", {"scv": 1}, "4.00 minutes"),
    ],
)
def test_the_read_out(name, settings, words):
    widget = getattr(widgets, name)()
    for key, value in settings.items():
        widget.controls[key].value = value
    assert words in widget.readout.value


def test_the_cafe_moves_while_it_plays():
    cafe, pictures = widgets.live_queue(), set()
    for tick in range(1, 21):
        cafe.controls["play"].value = tick
        pictures.add(cafe.picture.value)
    assert len(pictures) == 20 and "After 125 minutes" in cafe.readout.value


def test_an_error_is_shown_in_place_as_text_and_then_cleared():
    def draw(panel, x):
        panel.axes("x", "y", (0, 1), (0, 1))
        if x:
            raise ValueError("<b>too big</b>")
        return "fine"

    widget = Frame(draw, "A test.", (1,), x=slider("x", 0, 0, 1))
    widget.controls["x"].value = 1
    assert 'role="alert"' in widget.readout.value and "&lt;b&gt;too big" in widget.readout.value
    assert json.loads(shown(widget))["picture"] is None
    widget.controls["x"].value = 0
    assert "fine" in widget.readout.value and json.loads(shown(widget))["picture"]


@each_widget
def test_a_picture_that_is_asked_for_in_advance_is_the_one_that_comes(name):
    widget = getattr(widgets, name)()
    assert widget.screen.channel.view["foreseeable"]
    controls = [it for it in widget.controls.values() if isinstance(it, NATIVE)]
    for control in 2 * controls:
        trait, settings = ends(widget).get(control, (None, ["pressed"]))
        before, request = shown(widget), {"control": control.model_id, "settings": [settings[-1]]}
        [scene] = widget.screen.channel.serve("foresee", request)
        assert shown(widget) == before
        setattr(control, trait, settings[-1]) if trait else control.click()
        assert shown(widget) == scene


@pytest.mark.parametrize(
    ("name", "settings", "words"),
    [
        ("memoryless", {"waited": 1}, "beyond 1 minute,"),
        ("hockey_stick", {"lam": 5, "mu": 10}, "L = 1 patient,"),
        ("staffing", {"calls": 20}, "1 erlang,"),
        ("live_queue", {"mu": 60}, "takes 1 minute on"),
        ("stability", {"lam": 70, "mu": 20}, "1 order found"),
    ],
)
def test_one_of_a_thing_is_singular(name, settings, words):
    test_the_read_out(name, settings, words)


def test_a_released_draw_function_with_matplotlibs_spellings():
    def draw(left, right, n):
        left.axes(r"load $\rho$", "y", (10, 0), (0, 5), "Title")
        left.line([0, 1], [1, n], "C1", "a", linestyle="--", linewidth=3, marker="*", alpha=0.5)
        left.shape([0, 1, 1], [0, 0, 1], (1, 0, 0, 0.2))
        right.axes("x", "y", ["a", "b"], (0, ceiling(n, 1)))
        right.bars(range(2), [1, np.nan], "tab:green", width=0.5)
        right.text(0, 1, "{not a field} costs $5")
        return "done"

    widget = Frame(draw, "A test.", n=slider("n", 3, 0, 5))
    left, right = widget.picture.panels
    line, shape = left.marks
    assert (widget.readout.text, left.xlabel) == ("done", "load ρ")
    assert right.views == [(-0.6, 1.6, 0, 4)]
    assert (line.colour, line.style["width"], line.style["alpha"]) == ("#ff7f0e", 3, 0.5)
    assert line.style["dashes"] and line.style["marker"] and shape.style["alpha"] == 0.2
    colours = {rgb for _, rgb in Image.open(io.BytesIO(widget.png())).getcolors(10**6)}
    assert (0x2C, 0xA0, 0x2C) in colours


def crowd_of(film):
    return next(panel.crowd for panel in film.picture.panels if panel.crowd)


def test_the_cafe_by_hand_keeps_its_past_and_then_hands_over_to_chance():
    cafe = widgets.live_queue(by_hand=True)
    assert len(crowd_of(cafe).arrival) == 0 and cafe.picture.clock.play is False
    for now in (1, 1, 30):
        cafe.tell_time(now)
        cafe.controls["send"].click()
    before = crowd_of(cafe)
    assert before.arrival.tolist() == [1, 1, 30] and "sent 3 customers" in cafe.readout.text
    cafe.tell_time(100)
    cafe.controls["chance"].value = True
    after = crowd_of(cafe)
    assert after.departure[:3] == pytest.approx(before.departure) and after.arrival[3] > 100


def test_the_cafe_is_mm1_however_often_it_is_replanned():
    cafe = Cafe()
    for cafe.now in np.arange(0, 30_000, 17.0):
        cafe.plan(15, 30)
    assert cafe.trace.number_at(np.arange(30_000)).mean() == pytest.approx(1, rel=0.1)
    assert cafe.trace.service.mean() == pytest.approx(2, rel=0.05)


def test_the_cafe_goes_on_past_closing_time():
    cafe = widgets.live_queue()
    for _ in range(30):
        cafe.controls["skip"].click()
    clock = cafe.picture.clock
    assert "After 1,920 minutes" in cafe.readout.text
    assert clock.begin < clock.jump == 1920 < clock.end


@pytest.mark.parametrize("until", [20, 50, 100])
def test_the_fallen_bars_fill_the_area_under_the_count(until):
    film = widgets.little()
    film.controls["until"].value = until
    trace = simulate(MM1(0.2, 0.3), 14, seed=2)
    shapes = [it for it in film.picture.panels[1].marks if it.kind == "shape"]
    outlines = [Path(np.column_stack([it.x, it.at(it.y, until)])) for it in shapes]
    t, level = np.random.default_rng(1).uniform(0, [[until], [6]], (2, 2000))
    covers = sum(it.contains_points(np.column_stack([t, level])).astype(int) for it in outlines)
    assert (covers == (level < trace.number_at(t))).all()


def test_the_token_is_on_the_state_and_the_crossings_keep_in_step():
    diagram, up, down = widgets.hops().picture.panels
    token = next(it for it in diagram.marks if it.label == "the shop")
    times, number = simulate(MM1(12, 20), duration=24, seed=11).path()
    times, number = times[times < 24], number[times < 24]
    assert [token.at(token.x, t)[0] for t in times] == pytest.approx(np.minimum(number, 8))
    ups, downs = (it.marks[0].values[: len(times), 0] for it in (up, down))
    assert (ups - downs == (number >= 2)).all()
    assert ups[-1] == sum(a == 1 and b == 2 for a, b in itertools.pairwise(number))


def test_a_backwards_film_is_the_forwards_one_read_from_the_end():
    t = np.random.default_rng(1).uniform(0, 60, 500)
    for party in (1, 4):
        forwards, backwards = (_film(party, 3, it) for it in (False, True))
        assert (forwards.number_at(t) == backwards.number_at(60 - t)).all()
        assert len(set(forwards.number_at(t))) > 3


def test_the_game_scores_each_queue_by_the_films_that_were_shown():
    game, right, ways = widgets.reversal_game(), 0, set()
    for number in range(1, 13):
        _, together = np.unique(crowd_of(game).arrival, return_counts=True)
        ran = "forwards" if together.max() == 4 else "backwards"
        said = "backwards" if number % 3 else "forwards"
        game.controls[said].click()
        right, ways = right + (said == ran), ways | {ran}
        verdict = f"{'Right' if said == ran else 'Wrong'}: it ran {ran}."
        assert f"{verdict} For this queue you have {right} right of {number}." in game.readout.text
        game.controls["kind"].index = 1
        game.controls["forwards"].click()
        assert f"right of {number}." in game.readout.text
        game.controls["kind"].index = 0
    assert len(ways) == 2

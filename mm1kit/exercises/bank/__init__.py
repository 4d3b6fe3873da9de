"""The course's exercises. "stability.router" is declared in `stability.py`, and so on."""

from collections.abc import Callable
from difflib import get_close_matches
from importlib import import_module
from typing import TypeVar

from mm1kit.exercises.declaration import Declaration, declared_in
from mm1kit.exercises.prediction import Prediction

_Item = TypeVar("_Item")

CHAPTERS = {
    "start": "00 Start here",
    "arrivals": "01 Random arrivals",
    "stability": "02 Stability",
    "balance": "03 Balance equations",
    "metrics": "04 Metrics and Little's law",
    "pasta": "05 PASTA and Burke",
    "networks": "06 Networks",
    "balking": "07 Balking and finite rooms",
    "servers": "08 More servers",
    "variability": "09 Variability and order",
    "simulation": "10 Trusting a simulation",
    "own_queue": "11 Your own queue",
}


def in_chapter(chapter: str) -> dict[str, Declaration]:
    """Return the exercises of one of the `CHAPTERS`, by name."""
    return declared_in(import_module(f"{__name__}.{chapter}"))


def everything() -> dict[str, Declaration]:
    """Return every exercise by name, in the order of the course."""
    return {name: found for chapter in CHAPTERS for name, found in in_chapter(chapter).items()}


def predictions_in(chapter: str) -> dict[str, Prediction]:
    """Return the predictions of one of the `CHAPTERS`, by name."""
    declared = vars(import_module(f"{__name__}.{chapter}")).values()
    return {item.name: item for item in declared if isinstance(item, Prediction)}


def find(name: str) -> Declaration:
    """Return the exercise called `name`, or raise an error that suggests the nearest names."""
    return _find(name, "exercise", in_chapter)


def find_prediction(name: str) -> Prediction:
    """Return the prediction called `name`, or raise an error that suggests the nearest names."""
    return _find(name, "prediction", predictions_in)


def _find(name: str, noun: str, listed: Callable[[str], dict[str, _Item]]) -> _Item:
    chapter = str(name).partition(".")[0]
    if chapter in CHAPTERS and name in listed(chapter):
        return listed(chapter)[name]
    names = [known for chapter in CHAPTERS for known in listed(chapter)]
    nearest = get_close_matches(str(name), names, n=3, cutoff=0.5)
    guess = f" Did you mean {' or '.join(map(repr, nearest))}?" if nearest else ""
    raise ValueError(f"There is no {noun} called {name!r}.{guess}")

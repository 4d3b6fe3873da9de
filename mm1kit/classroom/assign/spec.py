"""The TOML file in which an instructor lists an assignment's exercises and points."""

import math
import re
import sys
import tomllib
import traceback
from dataclasses import dataclass
from datetime import date, datetime, time
from difflib import get_close_matches
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any, NamedTuple

from mm1kit.classroom.identity import file_stem
from mm1kit.classroom.key import Rules
from mm1kit.exercises import bank
from mm1kit.exercises.declaration import Declaration, declared_in
from mm1kit.jupyter.chapters import COURSE
from mm1kit.support.inputs import decoded, read_limited

READY = COURSE / "instructor"
MOST_QUESTIONS = 50
_SETTINGS = ["name", "title", "instructions", "exercises_from", "install", "question"]
_SETTINGS += ["out_of", "due", "late_penalty", "group_size"]
EXAMPLE = 'Each question is three lines:\n[[question]]\nexercise = "stability.router"\npoints = 2'


class Listed(NamedTuple):
    """One `[[question]]`."""

    declaration: Declaration
    points: float
    extra_credit: bool
    rubric: str


@dataclass(frozen=True)
class Spec:
    """An assignment as the instructor wrote it. `install` is the course's URL."""

    name: str
    title: str
    instructions: str
    questions: list[Listed]
    rules: Rules
    install: str


def find_spec(given: Path) -> Path:
    """Return the TOML file meant. A bare name is one in this folder, or else a ready assignment."""
    if given.is_file() or given.suffix or len(given.parts) != 1:
        return given
    for folder in (Path(), READY):
        if (path := folder / f"{given}.toml").is_file():
            return path
    names = ", ".join(sorted(path.stem for path in READY.glob("*.toml")))
    raise ValueError(f"there is no {given}.toml here. The ready assignments are {names}.")


def read_spec(path: Path) -> Spec:
    """Read and check an assignment's TOML file."""
    data = read_limited(path, 1, "an assignment's TOML file")
    try:
        text = re.sub(r"\r\n?", "\n", decoded(data, guess=False)).replace("\xa0", " ")
        if fenced := re.fullmatch(r"\s*```\w*(\n.*)```\s*", text, re.DOTALL):  # as pasted
            text = fenced[1]
        return _spec(tomllib.loads(text), path)
    except tomllib.TOMLDecodeError as error:
        fix = "Text goes between straight quotes, and numbers take a decimal point."
        raise ValueError(f"{path} is not valid TOML: {error}. {fix}") from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def _spec(table: dict[str, Any], path: Path) -> Spec:
    _only(table, _SETTINGS, "")
    name = _text(table, "name", file_stem(path.stem))
    if name != file_stem(name):
        raise ValueError(f"name becomes a file name, so write {file_stem(name)!r}, not {name!r}.")
    own_file = _text(table, "exercises_from", "")
    own = _own_exercises(path.parent / own_file) if own_file else {}
    entries = table.get("question")
    if not (isinstance(entries, list) and entries and all(type(it) is dict for it in entries)):
        raise ValueError(f"it lists no questions. {EXAMPLE}")
    if len(entries) > MOST_QUESTIONS:
        raise ValueError(f"it has over {MOST_QUESTIONS} questions. Split it in two.")
    questions = [_question(entry, own, f"question {k}: ") for k, entry in enumerate(entries, 1)]
    names = [it.declaration.name for it in questions]
    if repeated := [it for it in names if names.count(it) > 1]:
        raise ValueError(f"{repeated[0]!r} is listed twice. Remove one.")
    if all(it.extra_credit for it in questions):
        raise ValueError("every question is extra credit. At least one must count.")
    title, instructions = _text(table, "title", name), _text(table, "instructions", "")
    return Spec(name, title, instructions, questions, _rules(table), _text(table, "install", ""))


def _rules(table: dict[str, Any]) -> Rules:
    due = table.get("due")
    if type(due) is date:
        due = datetime.combine(due, time(23, 59, 59))
    if not isinstance(due, datetime | None):
        raise ValueError("due must be a date or a time without quotes, as in 2026-10-01T17:00:00.")
    penalty, size = _number(table, "late_penalty", 0), _number(table, "group_size", 1)
    if penalty and not 1 <= penalty <= 100:
        raise ValueError(f"late_penalty is per cent a day, from 1 to 100, not {penalty}.")
    if size not in range(1, 11):
        raise ValueError(f"group_size must be a whole number from 1 to 10, not {size}.")
    return Rules(_number(table, "out_of", 0), due.isoformat() if due else "", penalty, int(size))


def _question(entry: dict[str, Any], own: dict[str, Declaration], place: str) -> Listed:
    _only(entry, ["exercise", "points", "extra_credit", "rubric"], place)
    name, extra_credit = entry.get("exercise"), entry.get("extra_credit", False)
    if not isinstance(name, str) or "points" not in entry:
        raise ValueError(f"{place}it needs an exercise and points. {EXAMPLE}")
    if not isinstance(extra_credit, bool):
        raise ValueError(f"{place}extra_credit must be true or false, without quotes.")
    points, rubric = _number(entry, "points", 0, place), entry.get("rubric", "")
    rubric = "\n".join(map(str, rubric)) if isinstance(rubric, list) else str(rubric).strip()
    try:
        declaration = own.get(name.strip()) or bank.find(name.strip())
        return Listed(declaration, points, extra_credit, rubric)
    except ValueError as error:
        yours = f" Your own file declares {', '.join(map(repr, own))}." if own else ""
        raise ValueError(f"{place}{error}{yours}") from None


def _only(table: dict[str, Any], known: list[str], place: str) -> None:
    for setting in sorted(table.keys() - set(known)):
        nearest = get_close_matches(setting.lower(), known, n=1)
        fix = f"Did you mean {nearest[0]!r}?" if nearest else f"Use only {', '.join(known)}."
        if place and setting in _SETTINGS:
            fix = "Move it above the first [[question]]."
        raise ValueError(f"{place}{setting!r} is not a setting here. {fix}")


def _number(table: dict[str, Any], setting: str, default: float, place: str = "") -> float:
    value = table.get(setting, default)
    if isinstance(value, str) and re.fullmatch(r"\s*\d+(\.\d+)?\s*", value):
        value = float(value)
    if setting in table and (type(value) not in (int, float) or not 0 < value < math.inf):
        raise ValueError(f"{place}{setting} must be a number above 0, not {value!r}.")
    return value


def _text(table: dict[str, Any], setting: str, default: str) -> str:
    value = table.get(setting, default)
    if not isinstance(value, str):
        raise ValueError(f"{setting} must be text in quotes, not {value!r}.")
    return value.strip() or default


def _own_exercises(path: Path) -> dict[str, Declaration]:
    found = spec_from_file_location("mm1kit_own_exercises", path)
    if not (path.is_file() and found and found.loader):
        raise ValueError(f"there is no Python file {path}. Give exercises_from from this folder.")
    module = sys.modules[found.name] = module_from_spec(found)
    try:
        # Not through the loader, whose cache can miss an edit made within the same second.
        exec(compile(path.read_bytes(), found.origin or path, "exec"), vars(module))
    except Exception as error:
        raise ValueError(f"{path} stopped with {describe(error, found.origin)}") from None
    return declared_in(module)


def describe(error: Exception, file: str | None) -> str:
    """Name an error in an instructor's code, and the last line of `file` that it passed through."""
    lines = [it.lineno for it in traceback.extract_tb(error.__traceback__) if it.filename == file]
    return f"{type(error).__name__}: {error}" + (f" (line {lines[-1]})" if lines else "")

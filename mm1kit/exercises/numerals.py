"""Reading a number as people write it: 0.825, "0,825", "82.5%", "33/40", "24 min"."""

import math
import re
import unicodedata
from typing import Any

from mm1kit.exercises.cards import quoted
from mm1kit.exercises.feedback import UnreadableError

LONGEST = 100  # characters
PER_CENT = ("%", "percent", "per cent")
UNITLESS = ("", "fraction")

_SPELLINGS = {
    1e-6: "μs us microsecond microseconds",
    1e-3: "ms msec millisecond milliseconds",
    1: "s sec secs second seconds",
    60: "min mins minute minutes",
    3600: "h hr hrs hour hours",
    86400: "d day days",
}
SECONDS_IN = {word: size for size, words in _SPELLINGS.items() for word in words.split()}

_INFINITE = {"inf", "infinity", "infinite", "∞", "unstable", "no steady state", "unbounded"}
_NUMERAL = r"[-+]?[.,]?\d(?:[\d.,_']|\s(?=\d{3}(?!\d)))*(?:e[-+]?\d+)?"
_ANSWER = re.compile(rf"(?P<top>{_NUMERAL})(?:\s*/\s*(?P<bottom>{_NUMERAL}))?\s*(?P<unit>\D*)")


def readings(answer: Any, unit: str) -> list[float]:
    """Return what `answer` could mean, in `unit`. Only the likes of "1,250" have two meanings."""
    if isinstance(answer, list | tuple):
        if len(answer) == 2 and all(type(part) is int for part in answer):
            return readings(f"{answer[0]},{answer[1]}", unit)  # a decimal comma, without quotes
        if len(answer) == 1:
            return readings(answer[0], unit)
    try:
        values = _from_text(answer, unit) if isinstance(answer, str) else [_from_object(answer)]
    except UnreadableError:
        raise
    except (TypeError, ValueError, ArithmeticError):
        values = []
    if not values or any(math.isnan(value) for value in values):
        raise UnreadableError(
            f"I cannot read {quoted(answer)} as one number. "
            'Write it like `2.5`, `"5/2"` or `"1 - e^-2"`.'
        )
    return values


def _from_object(answer: Any) -> float:
    if getattr(getattr(answer, "dtype", None), "kind", "") in ("m", "M"):
        raise TypeError("NumPy's dates and durations would pass as nanoseconds")
    if getattr(answer, "size", None) == 1:  # a NumPy scalar, or an array holding one number
        answer = answer.item()
    if isinstance(answer, bool):
        raise TypeError("True and False are not numbers here")
    return float(answer)


def _from_text(text: str, unit: str) -> list[float]:
    if len(text) > LONGEST or re.search(r"\d\s*[¼-¾⅐-⅞]", text):
        return []  # normalising would turn 1½ into 11/2
    if re.search("[⁰¹²³⁴-⁹]", text):
        return _worked_out(text)  # and 10² into 102
    text = unicodedata.normalize("NFKC", text).casefold().translate(str.maketrans("−–⁄", "--/"))
    text = re.split("[=≈]", text)[-1].strip(" \t\n~$€£").rstrip(".")
    if text in _INFINITE:
        return [math.inf]
    parts = _ANSWER.fullmatch(text)
    if not parts:
        return _worked_out(text)
    scale = _scale(parts["unit"].strip(), unit.casefold())
    tops, bottoms = _decimals(parts["top"]), _decimals(parts["bottom"] or "1")
    return [scale * top / bottom for top in tops for bottom in bottoms]


def _worked_out(text: str) -> list[float]:
    """Evaluate a sum such as "0.8^9" or "e^-2"."""
    from mm1kit.exercises.algebra import parse  # SymPy is slow to load

    try:
        return [float(parse(text, []).value)]
    except UnreadableError:
        return []


def _decimals(numeral: str) -> list[float]:
    """Read a numeral with a point or a comma as its decimal mark, and the other for thousands."""
    numeral = re.sub(r"[\s_']", "", numeral)
    if "," not in numeral:
        return [float(numeral)]
    values = []
    if re.fullmatch(r"[-+]?(\d*|[1-9]\d{0,2}(\.\d{3})+),\d+(e.*)?", numeral):
        values.append(float(numeral.replace(".", "").replace(",", ".")))
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", numeral):
        values.append(float(numeral.replace(",", "")))
    return values


def _scale(typed: str, wanted: str) -> float:
    """Return the factor that turns the unit typed into the unit wanted."""
    if not typed or (typed in PER_CENT and wanted in PER_CENT):
        return 1
    if typed in PER_CENT and wanted in UNITLESS:
        return 0.01
    if typed in SECONDS_IN and wanted in SECONDS_IN:
        return SECONDS_IN[typed] / SECONDS_IN[wanted]
    if _words(typed) and _words(typed) <= _words(wanted):
        return 1
    fix = "with no unit" if wanted in UNITLESS else f"in {wanted}"
    raise UnreadableError(f"I did not expect {quoted(typed)} there. Give just the number, {fix}.")


def _words(unit: str) -> set[Any]:
    """Reduce a unit to its words, so that "jobs/h" and "job per hour" agree."""
    words = unit.replace("/", " per ").split()
    words = ["per" if word in ("a", "an") else word for word in words]
    return {SECONDS_IN.get(word, word.removesuffix("s")) for word in words}

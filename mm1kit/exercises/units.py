"""Units in words, symbols and abbreviations, and the factor between two of them."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field

from mm1kit.exercises.cards import quoted
from mm1kit.exercises.feedback import UnreadableError
from mm1kit.exercises.spelling import tidy

UNITLESS = ("", "fraction")

# By dimension, each unit's size and spellings. Any of them may take an "s".
_SPELLINGS: dict[str, dict[float, str]] = {
    "time": {
        1e-9: "nanosecond ns",
        1e-6: "microsecond us mus usec musec",  # tidying spells out the μ of μs
        1e-3: "millisecond ms msec millisec milli",
        1: "second sec s",
        60: "minute min mn m",
        3600: "hour hr h",
        86400: "day d",
        604800: "week wk",
        31557600 / 12: "month",
        31557600: "year yr",
    },
    "length": {0.01: "centimetre centimeter cm", 1: "metre meter", 1e3: "kilometre kilometer km"},
    "mass": {1: "gram g", 1e3: "kilogram kilo kg", 1e6: "tonne"},
    "euros": {1: "euro eur €", 0.01: "cent ct"},
    "pounds": {1: "pound gbp £"},
    "dollars": {1: "dollar usd"},
    "ratio": {1: "fraction time x * fold erlang", 0.01: "percent % pct"},
}
_MEASURES = {
    word: (dimension, size)
    for dimension, sizes in _SPELLINGS.items()
    for size, words in sizes.items()
    for word in words.split()
}
_CURRENCIES = {"euros", "pounds", "dollars"}
_MULTIPLES = {"k": 1e3, "thousand": 1e3, "million": 1e6}
_REWORDED = {
    r"\bper cent\b": "percent",
    r"\b(?:of (?:the |all )?time|(?:waiting|wait|service|mean|average) time)\b": "of",
    r"\bof an?\b": "",
    r"(^|\s)1 ?/|/|\bp\.? (?=h)": " per ",
    r"\b(?:hourly|ph)\b": "per hour",
    r"\b(?:hz|hertz)\b": "per second",
    r"\b[cqr]p([hms])\b": r"per \1",
    r"\^ ?\(?(-?\d)\)?": r" ^\1 ",
    r"\bsquared\b": "^2",
    r"\b(?:square|sq) (\w+)": r"\1 ^2",
}

# Things that are counted. Two nouns stand for each other if they share a line.
_ALIKE = [
    set(line.split())
    for line in (
        "customer people person ppl pax client visitor traveller traveler passenger patient user",
        "customer job arrival item order unit",
        "customer job arrival lorry truck vehicle car",
        "customer job arrival request query call packet message",
        "agent server staff operator worker employee teller people person",
        "stool seat chair",
        "space place spot slot",
        "gap observation sample measurement",
    )
]
_NOUNS = set().union(*_ALIKE)
_OPENS_A_REMARK = {"of", "in", "for", "on", "at", "to", "before", "until", "between", "from"}


@dataclass
class Unit:
    """A size, the power of each dimension, and the things counted above and below the line."""

    size: float = 1
    powers: Counter[str] = field(default_factory=Counter)
    counted: set[str] = field(default_factory=set)
    per: set[str] = field(default_factory=set)
    words: list[str] = field(default_factory=list)  # as they are echoed

    @property
    def dimensions(self) -> dict[str, int]:
        return {name: power for name, power in self.powers.items() if power and name != "ratio"}

    @property
    def is_time(self) -> bool:
        return self.dimensions == {"time": 1} and not self.counted

    @property
    def kind(self) -> str:
        """What sort of quantity has this unit, in words."""
        if self.is_time:
            return "a time"
        if self.dimensions.get("time") == -1:
            return "a rate"
        if self.dimensions:
            return "a sum of money" if self.dimensions.keys() <= _CURRENCIES else "a measure"
        return "a count" if self.counted else "a pure number"

    def include(self, word: str, power: int) -> None:
        """Multiply by a power of the measure or the noun `word`."""
        if measure := measure_of(word):
            dimension, size = measure
            self.size *= size**power
            self.powers[dimension] += power
            name = _SPELLINGS[dimension][size].split()[0]
            if dimension == "ratio":
                word = "times" if size == 1 else "per cent"
            else:
                word = name if power < 0 else f"{name}s"
        else:
            (self.counted if power > 0 else self.per).add(_singular(word))
        self.words += ["per"] * (power < 0) + [word] + [f"^{abs(power)}"] * (abs(power) > 1)


def measure_of(word: str) -> tuple[str, float] | None:
    """Return the dimension and size of a word such as "hrs", or None if it is no measure."""
    return _MEASURES.get(word) or (_MEASURES.get(word.removesuffix("s")) if word[2:] else None)


def asked_unit(name: str) -> Unit:
    """Read the unit that an author declared. A word that is no measure is a thing counted."""
    words = _words(tidy(name[:100]))
    return _unit_of(words, set(words), ())


def typed_unit(text: str, asked: Unit, harmless: Collection[str], topic: Collection[str]) -> Unit:
    """Read what follows a number, passing over `harmless` words, and `topic` words in a remark."""
    nouns = _NOUNS | asked.counted | asked.per
    words = [_in_full(word, nouns, harmless) for word in _words(text)]
    known = {word for word in words if _singular(word) in nouns}
    return _unit_of(words, known, harmless, topic)


def factor(typed: Unit, asked: Unit) -> float | None:
    """Return what turns a number of `typed` into one of `asked`, or None for another dimension."""
    if not typed.words:
        return typed.size
    currencies = (typed.dimensions.keys() | asked.dimensions.keys()) & _CURRENCIES
    if len(currencies) > 1:
        raise _not_convertible(typed)
    above_the_line = asked_unit(" ".join(asked.words).partition("per ")[0])
    if "per" not in typed.words and asked.dimensions.get("time", 0) < 0 and above_the_line.words:
        asked = above_the_line  # "30 customers", where the question says "in an hour"
    if typed.dimensions != asked.dimensions:
        return None
    if typed.powers["ratio"] and asked.counted and not typed.dimensions:
        return None
    if not _counts_the_same(typed, asked):
        raise _not_convertible(typed)
    return typed.size / asked.size


def _counts_the_same(typed: Unit, asked: Unit) -> bool:
    any_noun = asked.kind == "a rate" and not asked.counted and len(asked.dimensions) == 1
    any_divisor = asked.is_time and not asked.per  # a wait is a wait "per customer"
    return (any_noun or _all_alike(typed.counted, asked.counted)) and (
        any_divisor or _all_alike(typed.per, asked.per)
    )


def _all_alike(typed: set[str], asked: set[str]) -> bool:
    return typed <= asked.union(*(line for line in _ALIKE if line & asked))


def _words(text: str) -> list[str]:
    text = re.sub(r"(?<=[^\W\d])-(?=[^\W\d])|^-(?=fold)", " ", text.casefold())
    for pattern, replacement in _REWORDED.items():
        text = re.sub(pattern, replacement, text)
    words = re.findall(r"\^-?\d|\d+(?:\.\d+)?|[^\W\d]+|[^\s(),.!]", text)
    return [
        "per" if word in ("a", "an", "each", "every") and _may_follow_per(after) else word
        for word, after in zip(words, [*words[1:], ""], strict=False)
    ]


def _may_follow_per(word: str) -> bool:
    return word[:1].isdigit() or (measure_of(word) or [""])[0] == "time"


def _unit_of(
    words: list[str], nouns: set[str], harmless: Collection[str], topic: Collection[str] = ()
) -> Unit:
    unit, sign, in_remark, begun = Unit(), 1, False, False
    for at, word in enumerate(words):
        after = words[at + 1] if at + 1 < len(words) else ""
        if word == "per" and after and sign == 1:
            sign = -1
        elif word[0].isdecimal() and sign == -1 and float(word) and measure_of(after):
            unit.size /= float(word)  # as in "5 per 10 minutes"
            unit.include(after, -1)
            unit.words.insert(-1, word)
            return _joined(unit, words[at + 2 :], harmless, topic)
        elif word in _MULTIPLES and at == 0 and harmless:
            unit.size *= _MULTIPLES[word]
        elif word[0] == "^" and word[1:] and at and measure_of(words[at - 1]):
            continue  # taken with the word before
        elif measure_of(word) or (word in nouns and (sign == -1 or not in_remark)):
            power = int(after[1:]) if measure_of(word) and re.match(r"\^.", after) else 1
            unit.include(word, sign * power)
            sign = 1
        elif sign == 1 and (word in harmless or word in nouns or (begun and word in topic)):
            in_remark = in_remark or word in _OPENS_A_REMARK
        else:
            raise _unknown(word)
        begun = bool(unit.words) or in_remark
    return unit


def _joined(unit: Unit, rest: list[str], *passed_over: Collection[str]) -> Unit:
    for word in rest:
        if not any(word in words for words in passed_over):
            raise _unknown(word)
    return unit


def _in_full(word: str, nouns: set[str], harmless: Collection[str]) -> str:
    """Write out an abbreviated noun, such as "cust" or "reqs"."""
    stem = _singular(word)
    if len(stem) < 3 or stem in nouns or word in harmless or word == "per" or measure_of(word):
        return word
    longer = [noun for noun in sorted(nouns) if noun.startswith(stem) and len(noun) > len(stem) + 2]
    return f"{longer[0]}s" if longer else word


def _singular(word: str) -> str:
    return re.sub("(?<=..)ies$", "y", re.sub("(?<=ch|sh|ss)es$|(?<=x)es$", "", word)).removesuffix(
        "s"
    )


def _unknown(word: str) -> UnreadableError:
    return UnreadableError(f"I do not know what {quoted(word)} means here.")


def _not_convertible(typed: Unit) -> UnreadableError:
    return UnreadableError(f"I did not expect {quoted(' '.join(typed.words))} here.")

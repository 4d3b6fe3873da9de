"""Splitting tidied text into numerals, symbols, signs and other words."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from mm1kit.exercises.typed.spelling import tidy

FUNCTIONS = ("exp", "ln", "log", "sqrt", "factorial", "frac", "pow")

_IN_WORDS = {
    "x": "*",
    "times": "*",
    "over": "/",
    "divided by": "/",
    "out of": "/",
    "plus": "+",
    "minus": "-",
    "squared": "squared",
    "e": "e",
    **{name: name for name in FUNCTIONS},
}
_EXPONENT = r"(?:[eE][-+]?\d{1,3}(?!\d))?"
_WITH_COMMAS = re.compile(rf"[.,]?\d(?:\d|[.,](?=\d)|[ '](?=\d{{3}}(?!\d)))*\.?{_EXPONENT}")
_WITHOUT_COMMAS = re.compile(rf"(?:\d+\.?\d*|\.\d+){_EXPONENT}")
_LETTERS = re.compile(r"[^\W\d]+")


class Token(NamedTuple):
    """`text` is the token's usual spelling, and `start` is where it stood in the answer."""

    role: Literal["number", "symbol", "sign", "word"]
    text: str
    start: int


def split(text: str, names: Iterable[str], *, thousands: bool = False) -> list[Token]:
    """Split `text`, in the symbols `names`. With `thousands`, 1,250 is 1250 and not 1.25."""
    symbols = {tidy(name): name for name in names}
    signs = {word: sign for word, sign in _IN_WORDS.items() if word != "x" or "X" not in symbols}
    known = [(_pattern(word), Token("sign", sign, 0)) for word, sign in signs.items()]
    known += [(_pattern(word), Token("symbol", name, 0)) for word, name in symbols.items()]
    numerals = _WITHOUT_COMMAS if re.search(r"pow ?\(", text) else _WITH_COMMAS  # as in pow(2,3)
    tokens: list[Token] = []
    at = 0
    while at < len(text):
        if numeral := numerals.match(text, at):
            digits = _digits(numeral[0], thousands)
            tokens.append(Token("number" if digits else "word", digits or numeral[0], at))
            at = numeral.end()
        elif letters := _LETTERS.match(text, at):
            found, end = _known_run(text, at, known)
            tokens += found or [Token("word", letters[0], at)]
            at = end if found else letters.end()
        else:
            if text[at] != " ":
                tokens.append(Token("sign" if text[at] in "+-*/^()!," else "word", text[at], at))
            at += 1
    return tokens


def _pattern(name: str) -> str:
    """Return a pattern for a name as it may be typed: pi1, pi 1 or pi(1); lambda or lam."""
    stem = re.sub(r"(?<=\D)\d+$", "", name)
    pattern = " ?".join(map(re.escape, re.findall(r"\w+|\S", stem)))
    pattern = re.sub("lambda|lamda|lmbda|lam", "(?:lambda|lamda|lmbda|lamba|lam)", pattern)
    index = name.removeprefix(stem)
    return rf"{pattern} ?(?:{index}|\({index}\))" if index else pattern


def _known_run(text: str, at: int, known: list[tuple[str, Token]]) -> tuple[list[Token], int]:
    """Split letters such as "lambdamu" into known names, or return none if any are left over."""
    tokens = []
    while _LETTERS.match(text, at):
        found = [
            (match.end(), bool(re.match(pattern, text[at:])), token.role == "symbol", token)
            for pattern, token in known
            if (match := re.match(pattern, text[at:], re.IGNORECASE)) and match.end()
        ]
        if not found:
            return [], at
        length, *_, token = max(found)  # the longest; then the right case; then a symbol
        tokens.append(token._replace(start=at))
        at += length
    return tokens, at


def _digits(numeral: str, thousands: bool) -> str:
    """Return a numeral as Python writes it, or "" if its points and commas make no sense."""
    digits, mark, exponent = re.sub("[ ']", "", numeral).lower().partition("e")
    digits = digits.removesuffix(".")
    meanings = []
    if re.fullmatch(r"\d*\.?\d+", digits):
        meanings.append(digits)
    if re.fullmatch(r"(\d*|[1-9]\d{0,2}(\.\d{3})+),\d+", digits):
        meanings.append(digits.replace(".", "").replace(",", "."))
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        meanings.append(digits.replace(",", ""))
    return meanings[-1 if thousands else 0] + mark + exponent if meanings else ""

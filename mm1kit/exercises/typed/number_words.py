"""Small numbers in words, at the start of an answer: "thirty", "twenty-four", "two fifths"."""

import re

_ONES = "one two three four five six seven eight nine"
_TEENS = "ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_PARTS = "half third quarter fifth sixth seventh eighth ninth tenth"

_VALUES = {word: n for n, word in enumerate(f"zero {_ONES} {_TEENS}".split())}
_VALUES |= {word: 10 * n for n, word in enumerate(_TENS.split(), start=2)}
_DIVISORS = {word: n for n, word in enumerate(_PARTS.split(), start=2)}

_WHOLE = rf"(?:{_TENS.replace(' ', '|')})[ -](?:{_ONES.replace(' ', '|')})|{'|'.join(_VALUES)}"
_NUMBER = re.compile(rf"(?:({_WHOLE})\b)?(?:(?:^|[ -])({'|'.join(_DIVISORS)})s?\b)?", re.IGNORECASE)


def in_digits(text: str) -> str:
    """Return `text` with the number that it starts with in digits."""
    match = _NUMBER.match(text)
    if not (match and match[0]):
        return text
    whole = sum(_VALUES[word] for word in re.split("[ -]", (match[1] or "one").casefold()))
    divisor = f"/{_DIVISORS[match[2].casefold()]}" if match[2] else ""
    return f"{whole}{divisor}{text[match.end() :]}"

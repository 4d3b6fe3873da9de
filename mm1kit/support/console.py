"""Text for an output that cannot show every character, such as a file piped to on Windows."""

import re
import sys
import unicodedata

_SYMBOLS = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("“”", '"'),
    **{"λ": "lambda", "≤": "<=", "≥": ">=", "≈": "~", "±": "+/-", "∞": "infinity", "√": "sqrt"},
    **{"×": "*", "·": "*", "÷": "/", "⁄": "/", "²": "^2", "³": "^3", "Σ": "sum ", "▸": ">"},
    **{"✓": "+", "✗": "x", "●": "#", "○": "-", "⚠": "!"},
}


class PrintableError(ValueError):
    """An error whose message may hold symbols, and can be printed all the same."""

    def __str__(self) -> str:
        return printable(super().__str__())


def printable(text: str, encoding: str | None = None) -> str:
    """`text`, with whatever `encoding` lacks spelled out: ρ as rho. By default, that of stdout."""
    encoding = encoding or getattr(sys.stdout, "encoding", None) or "utf-8"
    if _fits(text, encoding):
        return text
    if not _fits("λμρ", encoding):
        text = re.sub(r"(?<=[A-Za-zα-ω])(?=[α-ω])|(?<=[α-ω])(?=[A-Za-z])", "*", text)  # cμ is c*mu
    if not _fits("ₙ", encoding):
        text = re.sub("[₀-ₜᵢⱼ]+", r"[\g<0>]", text)  # λₙ₋₁ is lambda[n-1]
    return "".join(it if _fits(it, encoding) else _spelled(it) for it in text)


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _spelled(character: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if (name := unicodedata.name(character, "")).startswith("GREEK SMALL LETTER"):
        return name.split()[3].lower()
    parts = unicodedata.normalize("NFKD", character)  # ₙ is n, and é is e with an accent
    plain = "".join(_SYMBOLS.get(it, it) for it in parts if not unicodedata.combining(it))
    return plain.encode("ascii", "backslashreplace").decode()

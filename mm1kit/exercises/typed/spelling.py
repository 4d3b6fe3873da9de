"""One spelling for what can be typed in many ways: Unicode signs, LaTeX and Python's prefixes."""

import re
import unicodedata

from mm1kit.exercises.feedback import UnreadableError
from mm1kit.exercises.typed.symbols import GREEK

LONGEST = 200  # characters

# In a Python string, "\frac" is a form feed and then "rac".
_ESCAPES = {"\a": "a", "\b": "b", "\f": "f", "\n": "n", "\r": "r", "\t": "t", "\v": "v"}
_ESCAPED = r"\a(?=pprox|lpha)|\x08(?=eta|oxed|ig)|\f(?=rac)|\n(?=u\b|eq?\b)|\r(?=ho|ight)"
_ESCAPED += r"|\t(?=imes|ext|frac|heta|au|o\b)|\v(?=ar)"
_UNIT_FRACTION = r"\\[dt]?frac\{(\\text\{[^{}]*\})\}\{(\\text\{[^{}]*\})\}"
_GROUP = r"(?:[^{}=]|\{[^{}]*\})*"
_OVER = rf"(?<![^{{=])({_GROUP})\\over(?![a-z])({_GROUP})(?![^}}=])"  # it splits its whole group

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0123456789+-n")
_SIGNS = str.maketrans("[]{}−–—‐×✕·⋅∙∗÷⁄∕≃≅⩾⩽’", "()()----******///≈≈≥≤'", '$`"“”')
_COMMANDS = {
    "ast": "*",
    "div": "/",
    "approx|simeq|sim": "≈",
    "geq?|geqslant": "≥",
    "leq?|leqslant": "≤",
    "neq?": "≠",
    "pm": "±",
    "infty": "∞",
    "to|rightarrow|Rightarrow|implies": "→",
    "euro": "€",
    "[dtc]frac": " frac",
    "varrho": " rho",
    "left|right|[bB]igg?[lr]?|q?quad|displaystyle|boxed": " ",
}
_TYPED_SIGNS = {
    r"\*\*": "^",
    r"[!/]=|<>": "≠",
    r"[-=]+>|⇒": "→",
    ">=": "≥",
    "<=": "≤",
    r"\+/?-(?=\s*[\d.])(?<![\w)]..)": "±",
    r"~=|=~|==|~": "≈",
    "∞": " infinity ",
    "√": " sqrt",
}


def tidy(text: str) -> str:
    """Return `text` with one sign for each meaning, and with Greek letters spelled out."""
    if len(text) > LONGEST:
        raise UnreadableError(f"That is too long for me. Use at most {LONGEST} characters.")
    text = re.sub(r"^\s*\*\*(.+)\*\*\s*$", r"\1", text)  # bold, in Markdown
    text = _without_latex(_without_small_print(text))
    text = re.sub(r"\b(np|numpy|math|sympy|sp)\.(?=[a-zA-Z])", " ", text)
    text = text.translate(_SIGNS)
    for pattern, sign in _TYPED_SIGNS.items():
        text = re.sub(pattern, sign, text)
    for letter, name in GREEK.items():
        text = text.replace(letter, f" {name}")
    return " ".join(text.replace("_", "").split())


def _without_small_print(text: str) -> str:
    """Write out ² and ½ first, or normalising would turn 10² into 102 and 1½ into 11/2."""
    text = re.sub("[⁰¹²³⁴-⁹⁺⁻ⁿ]{2,}", lambda raised: f"^({raised[0].translate(_RAISED)})", text)
    text = re.sub("[⁰¹²³⁴-⁹ⁿ]", lambda raised: f"^{raised[0].translate(_RAISED)} ", text)
    text = re.sub(r"(?<![\d.,^])(\d+)\s*([¼-¾⅐-⅞])", r"(\1+\2)", text)
    return unicodedata.normalize("NFKC", re.sub("([¼-¾⅐-⅞])", r"(\1)", text))


def _without_latex(text: str) -> str:
    text = re.sub(_ESCAPED, lambda control: "\\" + _ESCAPES[control[0]], text)
    text = re.sub(r"~(?=\\)|\\[,;:! ()\[\]]", " ", text.replace("{,}", ","))
    text = re.sub(_UNIT_FRACTION, r" \1/\2", text)
    text = re.sub(r"\\(?:cdot|times)", "*", text)
    text = re.sub(r"\\(?:text|math|operator|mbox)[a-z]*\s*\{([^{}]*)\}", r" \1", text)
    text = re.sub(r"_\{\s*(\w+)\}", r"\1", text)
    text = re.sub(_OVER, r" frac{\1}{\2}", text)
    for names, sign in _COMMANDS.items():
        text = re.sub(rf"\\(?:{names})(?![a-zA-Z])", sign, text)
    return re.sub(r"frac\s*(\d)(\d)", r"frac{\1}{\2}", text).replace("\\", " ")

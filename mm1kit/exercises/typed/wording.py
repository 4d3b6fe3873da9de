"""The words that may stand around an answer without changing what it says.

Only known words are passed over: those listed here, and those of the question itself.
"""

import re
from dataclasses import dataclass
from functools import cached_property

from mm1kit.exercises.cards import quoted
from mm1kit.exercises.feedback import UnreadableError
from mm1kit.exercises.typed.spelling import tidy
from mm1kit.exercises.typed.symbols import GREEK
from mm1kit.exercises.typed.tokens import FUNCTIONS
from mm1kit.exercises.typed.units import measure_of


def word_set(text: str) -> frozenset[str]:
    """Return the words of `text`."""
    return frozenset(text.split())


HARMLESS = word_set("""
    a an the it its it's it'd that that's this there there's they she he we you i i'd my our
    is are was be been being will would should must can do does has have equals equal comes
    answer ans result value final solution so thus hence therefore then think get gets got say
    about approx approximately around roughly circa ca exactly just only still rounded
    average avg mean expected expect total overall altogether long run term steady state
    of in on at for with enough each all as chance probability prob share proportion rate
    need needs needed required take takes last lasts spend spends serve serves served
    number load length wait waits waiting queue queuing queueing line system service
    stable memoryless
""")

# These can change the meaning, even if the question uses them.
_DOUBTFUL = word_set("""
    not no never none neither nor cannot isn't t or either maybe perhaps but except unless if wrong
    than more less fewer least most over under above below beyond up almost nearly exceeds exceed
    plus minus negative half twice double triple quarter third squared square root inverse
    busy idle empty time
    zero one two three four five six seven eight nine ten dozen hundred thousand million billion per
""")
_DENIAL = re.compile(
    r"\b(not|never|n?or|either|maybe|perhaps|but|except|wrong|half(?!.width)|twice)\b|n't|≠", re.I
)
_SEVERAL = re.compile(r"[<>≥≤]|\d.*(, |;| and ).*")
_PRECISION = re.compile(
    r",?[ (]+(to )?\d ?(s\.? ?f|d\.? ?p|sig\w*\.? fig\w*|decimal\w*( places)?)[.)]*$"
)

# What a question must ask for, if its answer is to be qualified in this way.
_QUALIFIERS = {
    r"idle|empty": r"\b(idle|empty|free)\b",
    r"busy|load|utili[sz]": r"\b(busy|utili[sz](ation|ed))\b",
    r"lowest|smallest|fewest|how few|minimum|the least|how many .*(must|need)|at what .*stop": (
        r"≥|\bat least\b|\b(a )?minimum( of)?\b|\bor (more|higher|above|greater)\b"
    ),
    r"highest|largest|greatest|maximum": (
        r"≤|\bat most\b|\bup to\b|\b(a )?maximum( of)?\b|\bor (less|fewer|lower|below)\b"
    ),
    r"each side|either side|half.width|margin": (
        r"±|\bplus or minus\b|\b(on |to )?(each|either|both) (sides?|way)\b"
    ),
    r"how much .?longer|remain": (
        r"(?<!or )\b(more(?! than)|another|further|extra|left|remaining)\b"
    ),
    r"how many times|what factor": (
        r"\b(by )?(a )?factor( of)?\b|^[x*](?= ?\d)|\b(longer|larger|bigger|more|as before)$"
    ),
}
_SYMBOL = rf"(?:{'|'.join(GREEK.values())}|[LW]q|[A-HJ-Z])\d?(?: ?\([^()]*\))?"


@dataclass(frozen=True)
class Wording:
    """What one question lets its answer say besides the answer itself."""

    question: str

    @cached_property
    def topic(self) -> set[str]:
        """The question's own words, in the singular and the plural."""
        words = re.findall(r"[a-z]{2,}", self.question.casefold())
        forms = {form for word in words for form in (word, f"{word}s", word.removesuffix("s"))}
        return {word for word in forms - _DOUBTFUL if word[1:] and not measure_of(word)}

    @cached_property
    def asking(self) -> str:
        """The sentences that ask, as opposed to those that set the scene."""
        question = " ".join(self.question.casefold().split())
        return " ".join(it for it in re.split(r"(?<=[.?]) ", question) if "?" in it) or question

    def sides(self, answer: str, names: tuple[str, ...] = ()) -> list[str]:
        """Tidy an answer, and split it at its equals signs: a name or working, then the result."""
        text = tidy(answer)
        for asked_for, qualifier in _QUALIFIERS.items():
            is_a_symbol = any(re.fullmatch(qualifier, name, re.IGNORECASE) for name in names)
            if re.search(asked_for, self.asking) and not is_a_symbol:
                text = re.sub(qualifier, _in_place_of, text, flags=re.IGNORECASE)
        text = _conclusion(_PRECISION.sub("", " ".join(text.split())))
        text = re.sub(rf"\b({_SYMBOL}) is\b|(?<=[a-z)]) ?:", r"\1=", text, flags=re.IGNORECASE)
        *earlier, last = (side.strip(" ,;") for side in _outside_brackets(text.rstrip(" .?")))
        for side in earlier:
            _refuse_doubt(side, _DENIAL, _SEVERAL)
        return [*filter(None, earlier), last]

    def without_topic(self, text: str) -> str:
        """Drop the question's own words from after the last digit, as in "36 new files a day"."""
        rest = re.split(r"\d", text)[-1]
        start = text.removesuffix(rest)
        own = self.topic - HARMLESS
        return start + re.sub(r"[a-zA-Z]+", lambda it: it[0] * (it[0].casefold() not in own), rest)

    def without_opening(self, text: str, names: tuple[str, ...] = ()) -> str:
        """Drop the likes of "the mean wait is about" from the start. `names` are symbols."""
        words = HARMLESS | self.topic | {"time", "by", "every"}
        words -= {*FUNCTIONS, *GREEK.values(), *(tidy(name).casefold() for name in names)}
        while match := re.match(r"([a-z']+)(?:[.,]? |(?=\d)(?<=\w{4}))", text, re.IGNORECASE):
            if match[1].casefold() not in words or (names and match[1] in ("a", "A")):
                break
            text = text[match.end() :]
        return text


def _in_place_of(qualifier: re.Match[str]) -> str:
    return "=" if qualifier[0] in ("≥", "≤") else " "


def _conclusion(text: str) -> str:
    """Return the last statement of the likes of "rho = 0.8, so Wq = 24"."""
    steps = re.fullmatch(r"(.*=.*)(?:→|\b(?:so|therefore|hence|thus)\b)(.*\d.*)", text)
    if not steps:
        return text
    _refuse_doubt(steps[1], _DENIAL)
    return steps[2]


def _outside_brackets(text: str) -> list[str]:
    """Split at equals signs, but not at the one in P(N = 5)."""
    sides, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character in "=≈→" and depth <= 0:
            sides.append("")
        else:
            sides[-1] += character
    return sides


def _refuse_doubt(working: str, *signs: re.Pattern[str]) -> None:
    """Refuse a name or working that denies the result, or that holds another answer."""
    working = re.sub(r"(?<=[\w ])\([^()]*\)", "", working)  # P(not empty) denies nothing
    for sign in signs:
        if doubt := sign.search(working):
            shown = quoted(doubt[0])
            raise UnreadableError(f"I am not sure what {shown} means here. Give just one answer.")

"""The ways of saying that there is no steady state."""

import re
from collections.abc import Collection

from mm1kit.exercises.typed.wording import HARMLESS, word_set

_FILLER = HARMLESS - {"steady", "state", "stable"} | word_set("""
    l lq w wq n to towards can ever any such simply length size time backlog customers people
    many large getting minutes hours seconds float positive here case
""")
_SETTLED = "(steady ?state|equilibrium|stationary|stationarity|stable|stability|ss)"
_SETTLED += "( (state|distribution|regime))?"
_REACH = "(exists?|reach(es|ed)?|achieve[sd]?|attain(s|ed)?|possible|settles?( down| into)?)"
_NOT = "(no|not|non|never|without|fails?)"
_GROW = "(grow(s|ing|th)?|increas(es?|ing)|ris(es?|ing)|build(s|ing)? up|longer)"
_GO = "(go(es|ing)?|tends?|approach(es)?|becomes?|diverg(es?|ing)|explodes?|blows? up)"
_INFINITE = "(inf|infty|infinity|infinite(ly)?|oo|unbounded(ly)?|unlimited|endless(ly)?)"
_FOR_EVER = f"({_INFINITE}|for ?ever|ever|indefinitely|(without|with no) (bounds?|limits?|end))"
_CLAIM = re.compile(
    "|".join(
        [
            f"({_GO} )?({_INFINITE}|unstable)",
            "instable|instability|overloaded|undefined|dne|diverg(es?|ent)|explodes?|blows? up",
            f"{_NOT} ?({_REACH} )?{_SETTLED}( {_REACH})?",
            f"{_SETTLED} ({_NOT} ?({_REACH}|existent|defined)|impossible|undefined|{_INFINITE})",
            f"{_NOT} (exists?|defined|finite|bounded|converges?|(upper )?(limit|bound))",
            f"{_NOT} (settles?( down)?|stabili[sz]es?|stops? {_GROW})",
            f"(keeps? )?{_GROW} {_FOR_EVER}|{_INFINITE} {_GROW}|keeps? {_GROW}",
        ]
    )
)
_REASON = re.compile(
    r"(rho|lambda ?/ ?mu|load) ?(is )?([=≈] ?[\d./]+ ?)*([>≥] ?1|[=≈] ?[1-9][\d./]*)"
    r"|lambda ?[>≥] ?mu|mu ?[<≤] ?lambda|(rho|load) (is )?(above|over|greater than|exceeds) 1"
    r"|(arrivals?|customers|they) ((rate|is|are|arrive|come) )*"
    r"(>|exceeds?|outpaces?|(faster|greater|higher) than) "
    r"(the )?(services?( rate)?|they are served)"
)
_BETWEEN_CLAUSES = r"[,;:()→]|\.(?!\d)| - |\b(?:because|since|as|so|and|therefore|hence)\b"


def says_no_steady_state(text: str, topic: Collection[str] = ()) -> bool:
    """Does tidied `text` make that claim, and say nothing else but a reason for it?

    The subject may be one of the `topic` words, as in "the stall never settles".
    """
    text = re.sub(r"\b(can|wo|do|does|is|has)(n'?t|not|'t)\b", "do not", text.casefold())
    text = re.sub(r"there( i|')s none|steady.state ?[:=] ?no(ne)?\b", "no steady state", text)
    text = re.sub(r"\bno long.(run|term) (average|mean)", "no steady state", text)
    clauses = [it.strip(" !?") for it in re.split(_BETWEEN_CLAUSES, text)]
    claims = [_gist(it, topic) for it in clauses if not _REASON.fullmatch(it.removeprefix("the "))]
    return any(claims) and all(_CLAIM.fullmatch(claim) for claim in claims if claim)


def _gist(clause: str, topic: Collection[str]) -> str:
    """Reduce a clause to the words that carry its meaning."""
    subject = re.match(r"the ([a-z]+) ", clause)
    if subject and subject[1] in topic and not re.match(f"steady|{_SETTLED}", subject[1]):
        clause = clause[subject.end() :]
    clause = re.sub(r"(?<=[a-z])-(?=[a-z])|[=≈+]|(?<![a-z])'|'(?![a-z])", " ", clause)
    clause = clause.replace("for ever", "forever")
    return " ".join(word for word in clause.split() if word not in _FILLER)

"""What a column's header says: which time it holds, and in what unit."""

import re
import unicodedata

from mm1kit.logs.reading.cells import unit_named

MOMENTS = ("arrival", "start", "departure")
DURATIONS = ("service", "wait", "sojourn", "gap")

_START = r"start\w*|begin\w*|began|from|mulai|anfang|debut|inicio|inizio"
_END = r"end|ends|ended|ende|finish\w*|stop\w*|to|until|exit\w*|out|left|leav\w*|selesai|fin|fim"
_QUEUE = r"queue\w*|queuing|wait\w*|line"
_SERVICE = r"serv(?:e|ed|ing|ice\w*|icio|ico|izio)|svc|process\w*|handl\w*|\w*layanan|bedien\w*"
_DURATION = r"duration|dauer|duree|duracion|durasi"

# The first rule that fits decides, so that "inter-arrival" is not taken for an arrival.
_RULES = [
    ("other", r"id|no|nr|num|number|nomor|count|rate|length|size|type|random|idle|mean|average"),
    ("gap", r"inter ?arrival\w*|gaps?|between|since (?:last|prev\w*)|iat|headway|antar"),
    ("arrival", rf"(?:{_QUEUE}) (?:{_START}|entry|in)|(?:{_START}|enter\w*) (?:of )?(?:{_QUEUE})"),
    ("start", rf"(?:{_QUEUE}) (?:{_END})|(?:{_END}) (?:of )?(?:{_QUEUE})"),
    ("sojourn", r"sojourn|response time|latency|turnaround|stay|verweil\w*"),
    ("sojourn", r"(?:time|spen[dt]s?) in (?:the )?system|^system time|^total(?: time|$)"),
    ("wait", r"wait\w*|in queue|queu\w* (?:time|duration|delay)|delay|warte\w*|\w*tunggu|espera"),
    ("wait", r"time (?:to|until|before) (?:service|start)"),
    ("wait", r"^queu\w* (?:[num]?s|secs?|seconds|mins?|minutes)$"),
    ("service", rf"(?:in|to) (?:{_SERVICE})|(?:{_SERVICE}) duration"),
    ("start", rf"{_START}|called|dequeue\w*|(?:{_SERVICE}) at|enter\w* (?:{_SERVICE})"),
    ("departure", rf"depart\w*|dep|{_END}|done|complet\w*|abgang|keluar|salida|saida"),
    ("arrival", r"arriv\w*|arr|join\w*|enter\w*|entry|enqueue\w*|queued|received|submit\w*"),
    ("arrival", r"created|(?:time|check) in|^in$|ankunft\w*|\w*datang\w*|llegada|chegada"),
    ("service", rf"{_SERVICE}|{_DURATION}"),
    ("sojourn", r"total|system"),
    ("date", r"date|day|datum|tanggal|hari|fecha|jour"),
    ("time", r"timestamp|datetime|ts"),
]


def role_of(header: str) -> str:
    """One of the MOMENTS or DURATIONS, "date", "time", "other", or "" if the words say nothing."""
    text = " ".join(_words(header))
    return next((role for role, rule in _RULES if re.search(rf"\b(?:{rule})\b", text)), "")


def is_vague(header: str) -> bool:
    """Whether a header such as "duration_ms" leaves open if the wait is part of it."""
    return role_of(header) == "service" and not re.search(
        rf"\b(?:{_SERVICE})\b", " ".join(_words(header))
    )


def unit_of(header: str) -> str:
    """The unit in a header such as "Service (min)" or "wait_ms", or "". In mm:ss it is minutes."""
    text = " ".join(_words(header))
    if clock := re.search(r"\b(hh? mm|mm? ss)\b", text):
        return "hours" if clock[1][0] == "h" else "minutes"
    words = [word for word in text.split() if word not in ("day", "year")]  # as in "time of day"
    if len(words) == 1 and len(text) == 1 and text == header.strip().lower():
        return ""  # a column called S is not in seconds
    return next(filter(None, map(unit_named, reversed(words))), "")


def is_unit(cell: str) -> bool:
    """Whether a cell holds no more than a unit, as those in a row under the header may."""
    words = _words(cell)
    return not re.search(r"\d|\?", cell) and all(
        unit_named(word) or word in ("hh", "mm", "ss", "dd", "yyyy", "in") for word in words
    )


def _words(header: str) -> list[str]:
    """The words in lower case and without accents, however they were joined."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|['’]s\b", " ", header[:200])
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced)).lower()
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z]{3})time\b", " time", plain))

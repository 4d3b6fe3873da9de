"""What a column's header says: which time it holds, and in what unit."""

import re
import unicodedata
from functools import lru_cache

from mm1kit.logs.reading.cells import unit_named

MOMENTS = ("arrival", "start", "departure")
DURATIONS = ("service", "wait", "sojourn", "gap")

_START = r"start\w*|begin\w*|began|from|mulai|anfang|debut|inicio|inizio"
_END = r"end[se]?|ended|finish\w*|stop(?:ped)?|to|until|exit\w*|out|left|leav\w*|selesai|fi[nm]"
_QUEUE = r"queue\w*|queuing|wait\w*|line"
_SERVICE = r"serv(?:e|ed|ing|ice\w*|icio|ico|izio)|svc|process\w*|handl\w*|\w*layanan|bedien\w*"
_DURATION = r"duration|elapsed|call length|\w*dauer|duree|duracion|durasi"
_WORK = r"talk\w*|atendimento|atencion|(?:run|exec\w*|burst) (?:time|m?s)|aht"
_CUSTOMER = (
    r"customer|client\w?|case|patient|person\w?|pessoa|pelanggan|kunde|entity|job|task|ticket"
    r"|order|request|call|caller|car|vehicle|user|visitor|student"
)
_PEOPLE = (
    r"arrivals|customers|client(?:e?s)|visit(?:or)?s|calls|requests|people|persons|patients|cars"
    r"|vehicles|orders|jobs|hits|footfall|llegadas|chegadas|personas|pessoas|kunden|besucher"
)

# The first rule that fits decides, so that "inter-arrival" is not taken for an arrival.
_RULES = [
    ("other", r"id|no|nr|num|number|nomor|count|rate|size|type|random|idle|mean|average"),
    ("other", r"code|status|cpu|mem|memory|bytes|tokens|cost|price|amount|\w*limit|sla|expected"),
    ("other", rf"(?:{_PEOPLE}) (?:waiting|ahead)$|service (?:counter|desk)$|(?<!call )length"),
    ("gap", r"inter ?arrival\w*|gaps?|between|since (?:last|prev\w*)|iat|headway|antar"),
    ("arrival", rf"(?:{_QUEUE}) (?:{_START}|entry|in)|(?:{_START}|enter\w*) (?:of )?(?:{_QUEUE})"),
    ("start", rf"(?:{_QUEUE}) (?:{_END})|(?:{_END}) (?:of )?(?:{_QUEUE})"),
    ("start", r"first response|running$|^answer(?: time)?$|^seen"),
    ("sojourn", r"sojourn|response time|latency|turnaround|stay|verweil\w*|total duration"),
    ("sojourn", r"(?:time|spen[dt]s?) in (?:the )?system|^system time|^total(?: time|$)"),
    ("wait", r"wait\w*|in queue|queu\w* (?:time|duration|delay)|delay|warte\w*|\w*tunggu|espera"),
    ("wait", r"time (?:to|until|before) (?:service|start|answer)|speed (?:of|to) answer|asa"),
    ("wait", r"^queu\w* (?:[num]?s|secs?|seconds|mins?|minutes)$|attente"),
    ("service", rf"(?:in|to) (?:{_SERVICE})|(?:{_SERVICE}) duration"),
    ("start", rf"{_START}|called|answered|dequeue\w*|(?:{_SERVICE}) at|enter\w* (?:{_SERVICE})"),
    ("departure", rf"depart\w*|dep|{_END}|done|complet\w*|resol\w*|closed?|checkout time"),
    ("departure", r"abgang|keluar|salida|saida"),
    ("arrival", r"arriv\w*|arr|join\w*|enter\w*|entry|enqueue\w*|queued|received|submi[ts]\w*"),
    ("arrival", r"created|came|(?:time|check) ?in|^in$|ankunft\w*|\w*datang\w*|llegada|chegada"),
    ("service", rf"{_SERVICE}|{_WORK}|{_DURATION}"),
    ("sojourn", r"total|system"),
    ("date", r"date|(?:week)?day|datum|wochentag|tanggal|hari|fecha|dia|jour"),
    ("time", r"time ?stamp|date ?time|ts|^time$"),
]
# What else a header may say. These do not exclude one another.
_LABELS = {
    "id": r"(?:(?:[pu]|job)?id(?: raw)?|(?:exit)?code|status|ip|^(?:no|nr|num|number|row|index))$",
    "case": r"^case|^(?:customer|patient)(?: id| no| number)?$",
    "customer": rf"(?:{_CUSTOMER}|id|no|nr|name)(?: number)?$",
    "place": r"session|server|resource|employee|agent|till|counter|teller|worker|event id",
    "event": r"events?$|event (?:type|name)|^(?:handling|step|stage)$|activity|action|lifecycle"
    r"|transition|concept name|evento|ereignis",
    "session": r"^(?:sess?i(?:on)?|sessao|sitzung|shift|turno|spell|replication|run|trial|round"
    r"|(?:observation )?period|observation|visit|schicht|tag)(?: no| id)?$",
    "outcome": r"outcome|statu[st]|state|estado|result|disposition|abandon\w*|answered|gave up",
    "count": rf"{_PEOPLE}|^(?:counts?|total)$|^(?:{_CUSTOMER}|arrival) count$|^(?:jumlah|anzahl)",
    "clock": r"time(?:s|stamp)?|ts|clock|at|when|tiempo|tempo|hora|zeit|waktu|temps|heure|offset",
    "service": rf"{_SERVICE}|{_WORK}|serv?",
}
GAVE_UP = re.compile(r"abandon|reneg|g[ai]ve.?up|\bh[au]ng|balk|cancel|missed|unanswer|no.answer")


def role_of(header: str) -> str:
    """One of the MOMENTS or DURATIONS, "date", "time", "other", or "" if the words say nothing."""
    text = " ".join(_words(header))
    return next((role for role, rule in _RULES if re.search(rf"\b(?:{rule})\b", text)), "")


def says(header: str, label: str) -> bool:
    """Whether a header has the words for one of the _LABELS, such as "session"."""
    return re.search(rf"\b(?:{_LABELS[label]})\b", " ".join(_words(header))) is not None


@lru_cache(4096)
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
    words = {*_words(cell)} - {"hh", "mm", "ss", "dd", "yyyy", "in"}
    return not re.search(r"\d|\?", cell) and all(map(unit_named, words))


def _words(header: str) -> list[str]:
    """The words in lower case and without accents, however they were joined."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|['’]s\b", " ", header[:200])
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced)).lower()
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z]{3})time(?![a-z])", " time", plain))

"""Applying what people have entered: marks, comments, terms for a student, and accepted flags."""

import re
from collections.abc import Iterator
from dataclasses import replace

from mm1kit.classroom.identity import plain_id
from mm1kit.classroom.mark import refs
from mm1kit.classroom.mark.ledger import Entries, conflicts
from mm1kit.classroom.mark.results import Result
from mm1kit.classroom.mark.scoring import Terms
from mm1kit.support.tables import in_words


def add_entries(results: list[Result], entries: Entries) -> list[Result]:
    """Add what was entered by hand, and flag whatever that leaves in doubt."""
    lost = uncounted(entries, results)
    marked = (_with_terms(with_entries(result, entries), entries) for result in results)
    return [it.flagged(*it.doubts(waiting=False), *_doubts(it, lost, entries)) for it in marked]


def accept_flags(result: Result, entries: Entries) -> Result:
    """Turn each flag that the instructor has accepted into a note."""
    rows = {flag: entries.get(refs.of_flag(result, flag), {}) for flag in result.flags}
    accepted = [flag for flag, row in rows.items() if row.get("accept") == "yes"]
    flags = tuple(it for it in result.flags if it not in accepted)
    return replace(result, flags=flags).noted(*(f"Accepted: {it}" for it in accepted))


def uncounted(entries: Entries, results: list[Result]) -> list[str]:
    """Return the refs of the entries that belong to no present answer or student."""
    present = {refs.of_answer(result, it) for result in results for it in result.key.questions}
    present |= set(map(refs.of_student, results))
    rows = (ref for ref, row in entries.items() if row.keys() - {"accept", "text"})
    return [ref for ref in rows if ref not in present]


def with_entries(result: Result, entries: Entries) -> Result:
    """Add the marks and comments. An answer whose markers disagree waits for a decision."""
    marks = dict(result.marks)
    for question in result.key.questions:
        row, mark = _row(refs.of_answer(result, question), entries), marks[question.label]
        if conflicts(row) or float(row.get("mark", 0)) > question.points:
            doubt = "has entries that conflict. In the sheet, type the one that counts."
            marks[question.label] = replace(mark, automatic=None, doubt=doubt)
        elif row:
            by_hand = float(row["mark"]) if "mark" in row else None
            marks[question.label] = replace(mark, by_hand=by_hand, comment=row.get("comment", ""))
    return replace(result, marks=marks)


def _with_terms(result: Result, entries: Entries) -> Result:
    row = _row(refs.of_student(result), entries)
    if columns := conflicts(row):
        return result.flagged(f"On the Students tab, entries for {columns[0]} conflict.")
    late = float(row["days late"]) if "days late" in row else None
    extension, extra = (float(row.get(it, 0)) for it in ("extension", "extra points"))
    result = replace(result, terms=Terms(late, extension, extra, row.get("comment", "")))
    if "partners" in row:
        typed = map(plain_id, re.split(r"[\s,;]+", row["partners"]))
        return replace(result, partners=tuple(it for it in typed if it not in ("", "none")))
    if len(result.members) > result.key.rules.group_size:
        return result.flagged(f"It names more partners than allowed: {', '.join(result.partners)}.")
    return result


def _row(ref: str, entries: Entries) -> dict[str, str]:
    """Return a row's entries, with any shorthand in its comment written out."""

    def written_out(shorthand: re.Match[str]) -> str:
        reused = entries.get(shorthand[0].casefold(), {})
        return shorthand[0] if conflicts(reused) else reused.get("text", shorthand[0])

    row = entries.get(ref, {}).items()
    return {k: refs.SHORTHAND.sub(written_out, it) if k == "comment" else it for k, it in row}


def _doubts(result: Result, lost: list[str], entries: Entries) -> Iterator[str]:
    changed = [
        result.key.number(question.label)
        for question in result.key.questions
        if result.marks[question.label].by_hand is None
        and any(refs.supersedes(refs.of_answer(result, question), old) for old in lost)
    ]
    if len(changed) > 1:
        yield f"Questions {in_words(changed)} have changed since you marked them by hand."
    elif changed:
        yield f"Question {changed[0]} has changed since you marked it by hand."
    comments = [result.terms.comment, *(mark.comment for mark in result.marks.values())]
    unknown = refs.SHORTHAND.findall(" ".join(comments))
    if unknown and any(ref.startswith("#") for ref in entries):
        yield f"A comment has {unknown[0]}, which the Comments tab lacks, or has in conflict."


def flag_lateness(result: Result) -> Result:
    """Flag a submission whose penalty is not known, or was typed for another file."""
    earlier = [it for it in result.candidates if it.upload.arrived < result.upload.arrived]
    if result.key.rules.late_penalty and result.days_late is None:
        return result.flagged("It may be late. On the Students tab, type its days late, or 0.")
    typed = result.terms.days_late
    if typed is not None and (earlier or (typed and result.upload.chosen)):
        return result.flagged("Its days late may have been typed for another file. Are they right?")
    return result

"""Whose row of the roster a submission belongs in."""

from collections import defaultdict
from dataclasses import replace

from mm1kit.classroom.collect.roster import Roster
from mm1kit.classroom.mark.results import Result


def match_roster(results: list[Result], roster: Roster | None) -> list[Result]:
    """Give each result its row, and flag those that disagree with the roster."""
    return [_matched(result, roster) for result in results] if roster else results


def by_row(results: list[Result]) -> dict[int, list[Result]]:
    """Return the results for each row. One that is confirmed displaces any that are not."""
    likely: dict[int, list[Result]] = defaultdict(list)
    confirmed: dict[int, list[Result]] = defaultdict(list)
    for result in results:
        if result.row is not None:
            (confirmed if result.row_confirmed else likely)[result.row].append(result)
    return {**likely, **confirmed}


def absent(results: list[Result], roster: Roster) -> list[str]:
    """Name the students on the roster who have no submission."""
    taken = by_row(results)
    return [roster.describe(row) for row in roster.students if row not in taken]


def _matched(result: Result, roster: Roster) -> Result:
    typed, sent = roster.rows_with_id(result.student), roster.rows_of_sender(result.upload.sender)
    if result.student and (doubt := _doubt(roster, result.student, typed, sent)):
        result = result.flagged(doubt)
    if result.refusal == "no ID" and len(sent) == 1:
        result = result.flagged(f"On the roster, its sender is {roster.describe(min(sent))}.")
    rows = typed & sent or (sent if len(sent) == 1 else typed)
    if len(rows) != 1:
        return result
    return replace(result, row=min(rows), row_confirmed=bool(typed & sent))


def _doubt(roster: Roster, student: str, typed: set[int], sent: set[int]) -> str:
    sender = f" It came from {roster.describe(min(sent))}." if len(sent) == 1 else ""
    if not typed:
        return f"The ID {student} is not on the roster.{sender}"
    if sent and not typed & sent:
        return f"On the roster, the ID {student} is {roster.describe(min(typed))}.{sender}"
    if len(typed & sent or typed) > 1:
        return f"The ID {student} fits several rows of the roster."
    return ""

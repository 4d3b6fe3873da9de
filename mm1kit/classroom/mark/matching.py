"""Whose rows of the roster a submission belongs in."""

from collections import defaultdict
from dataclasses import replace

from mm1kit.classroom.collect.roster import Roster
from mm1kit.classroom.mark.results import Result

# How sure a claim to a row is: with no work; as a partner; by the ID or the sender; by both.
EMPTY, NAMED, LIKELY, CONFIRMED = range(4)


def match_roster(results: list[Result], roster: Roster | None) -> list[Result]:
    """Give each result its rows, and flag those that disagree with the roster."""
    if not roster:
        return results
    found = [bool(roster.rows_with_id(it.student)) for it in results if it.student]
    has_ids = 2 * sum(found) >= len(found)  # or the class typed an ID that the LMS does not list
    return [_matched(result, roster, has_ids) for result in results]


def by_row(results: list[Result]) -> dict[int, list[Result]]:
    """Return the results for each row. A surer claim displaces the others."""
    claims = defaultdict(list)
    for result in results:
        for row in result.rows:
            claims[row].append(result)
    surest = {row: max(it.rows[row] for it in found) for row, found in claims.items()}
    return {row: [it for it in claims[row] if it.rows[row] == surest[row]] for row in claims}


def absent(results: list[Result], roster: Roster) -> list[str]:
    """Name the students on the roster who have no submission."""
    taken = by_row(results)
    return [roster.describe(row) for row in roster.students if row not in taken]


def _matched(result: Result, roster: Roster, has_ids: bool) -> Result:
    sender = result.upload.sender
    group = roster.rows_of_group(sender) if sender else set()
    sent = roster.rows_of_sender(sender) if sender else set()
    typed = [roster.rows_with_id(it) for it in (result.student, *result.partners)]
    agreed = sent & set().union(*typed)
    own = group or agreed or (sent if len(sent) == 1 else typed[0])
    own = own if group or len(own) == 1 else set()
    rows = {min(it): NAMED for it in (typed if agreed else typed[1:]) if len(it) == 1}
    sure = CONFIRMED if agreed else LIKELY
    rows |= dict.fromkeys(own, sure if result.answered or result.score else EMPTY)

    origin = f" It came from {roster.describe(min(sent))}." if own and own <= sent else ""
    flags = [
        f"The partner {partner} fits no single row of the roster."
        for partner, found in zip(result.partners, typed[1:], strict=True)
        if len(found) != 1 and not group
    ]
    disagrees = bool(sent) if typed[0] else has_ids or not origin
    if result.student and not agreed and disagrees:
        flags.append(_doubt(roster, result.student, typed[0]) + origin)
    elif result.student and not own:
        flags.append(f"The ID {result.student} fits several rows of the roster.")
    reason = result.reason + origin if result.refusal == "no ID" else result.reason
    return replace(result.flagged(*flags), rows=rows, reason=reason)


def _doubt(roster: Roster, student: str, typed: set[int]) -> str:
    if not typed:
        return f"The ID {student} is not on the roster."
    return f"On the roster, the ID {student} is {roster.describe(min(typed))}."

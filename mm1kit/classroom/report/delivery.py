"""Getting each page to its student: a zip for Canvas or Moodle, and a table for mail merge."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from mm1kit.classroom.collect.roster import Roster
from mm1kit.classroom.collect.senders import Sender
from mm1kit.classroom.mark.matching import by_row
from mm1kit.classroom.mark.results import Result
from mm1kit.classroom.mark.scoring import figure
from mm1kit.classroom.report.pages import feedback_page
from mm1kit.support.delimited import spreadsheet


class Recipient(NamedTuple):
    """A student who is owed a page. `sender` is set if a zip can reach them."""

    result: Result
    name: str
    email: str
    sender: Sender | None


def recipients(results: list[Result], roster: Roster | None) -> Iterator[Recipient]:
    """Yield each result's students: by the roster if it has them, and otherwise as they signed."""
    claims, signed = by_row(results), Counter(it for one in results for it in one.members)
    for result in results:
        sender = result.upload.sender
        if roster and (rows := [row for row in sorted(result.rows) if result in claims[row]]):
            for row in rows:
                route = _route(result, roster, row)
                yield Recipient(result, roster.name(row) or result.who, roster.email(row), route)
        elif sender and sender.members:
            yield from (Recipient(result, result.name, email, None) for _, email in sender.members)
        else:
            route = sender if sender and sender.address else None
            yield Recipient(result, result.who, _as_email(result.student), route)
            others = (it for it in result.partners if signed[it] == 1)
            yield from (Recipient(result, it, _as_email(it), None) for it in others)


def upload_files(
    people: list[Recipient], pages: Mapping[str, str], solutions: bool
) -> dict[str, dict[str, str]]:
    """Return, for each LMS that takes feedback in bulk, the files of its zip by name."""
    zips: dict[str, dict[str, str]] = defaultdict(dict)
    for result, sender in ((it.result, it.sender) for it in people if it.sender):
        if sender.lms == "Moodle":  # a name without a folder suits old versions too
            name, text = f"{sender.address}_assignsubmission_file_feedback.html", pages[result.page]
        elif sender.address.lower().endswith(".ipynb"):  # Canvas gives it the submission's name
            name, text = sender.address, feedback_page(result, solutions, as_notebook=True)
        else:
            name, text = f"{sender.address}_feedback.html", pages[result.page]
        zips[sender.lms][name] = text
    return zips


def mail_merge(people: list[Recipient], out: Path) -> bytes:
    """Return a row for each student, with their address and the full path of their page."""
    rows = [["email", "name", "student", "score", "out_of", "final", "in_zip", "attachment"]]
    for result, name, email, sender in people:
        score = [" ".join(result.members), figure(result.score), figure(result.key.out_of)]
        flags = ["yes" if it else "no" for it in (result.is_final, sender)]
        rows.append([email, name, *score, *flags, str((out / result.page).resolve())])
    return spreadsheet(rows)


def _as_email(student: str) -> str:
    return student if "@" in student else ""


def _route(result: Result, roster: Roster, row: int) -> Sender | None:
    """Address a student by their own upload; or by number, in an English Moodle without groups."""
    sender, layout = result.upload.sender, roster.layout
    sent = sender and roster.rows_of_sender(sender)
    if sender and (not sent or row in sent):
        return sender if sender.address else None
    if not layout.headed("identifier") or layout.headed("group") or result.flags:
        return None
    number = "".join(filter(str.isdecimal, "".join(roster.cells(row, layout.accounts))))
    return Sender("Moodle", number, address=f"Participant_{number}")

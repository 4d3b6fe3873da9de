"""What `grade` tells the instructor when it has finished."""

from collections import Counter
from collections.abc import Mapping

from mm1kit.classroom.collect.register import EARLIER
from mm1kit.classroom.collect.uploads import Upload
from mm1kit.classroom.mark.hand_marks import uncounted
from mm1kit.classroom.mark.ledger import Entries, conflicts
from mm1kit.classroom.mark.results import Result
from mm1kit.support.tables import shortlist


def of_marking(results: list[Result], reused: int, entries: Entries) -> list[str]:
    """Count the submissions, and what is left to do."""
    statuses = Counter(result.status for result in results).most_common()
    marks = [mark for it in results if not it.refusal for mark in it.marks.values()]
    waiting = sum(mark.points is None for mark in marks)
    lost = uncounted(entries, results)
    disputed = sum(len(conflicts(row)) for ref, row in entries.items() if ref not in lost)
    held = sum(bool(it.flags) for it in results)
    unmarkable = sum(bool(it.refusal and it.unmarked) for it in results)
    counts = {
        "Notebooks already run, and not run again: {}.": reused,
        "Answers still to mark: {}. Fill in the sheet and run this command again.": waiting,
        "Conflicts between sheets: {}. On any tab, type over what says CONFLICT.": disputed,
        "Scores held until you accept them on the sheet's Checks tab: {}.": held,
        "Files that could not be marked: {}. Replace them, or mark them in the sheet.": unmarkable,
        "Rows of the sheet not counted, as their answers are changed or gone: {}.": len(lost),
    }
    return [
        f"Submissions: {len(results)} ({', '.join(f'{n} {status}' for status, n in statuses)}).",
        *(line.format(count) for line, count in counts.items() if count),
    ]


def of_earlier_files(absent: list[Upload], replaced: set[str], dropped: bool) -> list[str]:
    """Say what became of the earlier files that this run was not given."""
    if dropped:
        return lists({"Earlier files left out, until given again": [it.path for it in absent]})
    names = sorted(path.removeprefix(EARLIER) for path in replaced)
    lines = lists({"Replaced by a new file of the same name": names})
    if kept := len(absent) - len(replaced):
        lines.append(f"Files kept from earlier runs: {kept}.")
    return lines


def lists(groups: Mapping[str, list[str]]) -> list[str]:
    """Count and name those in each group that has any."""
    return [f"  {what}: {len(it)}. {shortlist(it)}." for what, it in groups.items() if it]

"""What `grade` tells the instructor when it has finished."""

from collections import Counter, defaultdict

from mm1kit.classroom.mark.results import Result, listed
from mm1kit.classroom.report.gradebook import Gradebook


def of_marking(results: list[Result], reused: int, lost: int, dropped: list[str]) -> list[str]:
    """Count the submissions, and what is left to do.

    `lost` counts the sheet's rows that no longer count; `dropped` names submissions left out.
    """
    statuses = Counter(result.status for result in results).most_common()
    doubtful = sum(bool(result.concerns) for result in results)
    waiting = sum(
        mark.points is None for it in results if not it.refusal for mark in it.marks.values()
    )
    unmarkable = sum(bool(it.refusal and it.unmarked) for it in results)
    undecided = sum(result.undecided for result in results)
    counts = {
        "Notebooks already run, and not run again: {}.": reused,
        "Submissions that need a look: {}. The report says why.": doubtful,
        "Answers still to mark: {}. Fill in the sheet and run this command again.": waiting,
        "Files that could not be marked: {}. Replace them, or mark them in the sheet.": unmarkable,
        "Students with an older upload that would score more: {}. Choose with --use.": undecided,
        "Rows of the sheet not counted, as their answers are changed or gone: {}.": lost,
    }
    lines = [
        f"Submissions: {len(results)} ({', '.join(f'{n} {status}' for status, n in statuses)}).",
        *(line.format(count) for line, count in counts.items() if count),
    ]
    if dropped:
        fix = "To get them back, run again with their files."
        lines.append(f"Earlier submissions left out: {len(dropped)} ({listed(dropped)}). {fix}")
    return lines


def of_gradebook(
    gradebook: Gradebook, results: list[Result], entered: list[Result], absent: list[str]
) -> list[str]:
    """Say how many scores went in, whose need a look, and whose did not go in and why."""
    column = f"{'a new column' if gradebook.is_new else 'the column'} {gradebook.heading!r}"
    groups = defaultdict(list)
    groups["Entered, but still need a look"] = [it.who for it in entered if it.concerns]
    for result in results:
        if result not in entered:
            groups[f"Not entered, {_obstacle(result)}"].append(result.who)
    groups["No submission found"] = absent
    return [
        f"Scores entered in {column}: {len(entered)} of {len(results)}.",
        *(f"  {what}: {len(names)}. {listed(names)}." for what, names in groups.items() if names),
    ]


def _obstacle(result: Result) -> str:
    if result.undecided:
        return "until you choose an upload with --use"
    if result.unmarked:
        return "as the file could not be marked" if result.refusal else "as answers are unmarked"
    return "as they fit no single row of their own"

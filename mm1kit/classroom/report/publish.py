"""Writing the files that go back to the instructor and the class."""

from mm1kit.classroom.collect.roster import Roster
from mm1kit.classroom.job import Job
from mm1kit.classroom.key import Key
from mm1kit.classroom.mark import matching
from mm1kit.classroom.mark.results import Result
from mm1kit.classroom.outputs import Outputs
from mm1kit.classroom.report import summary
from mm1kit.classroom.report.gradebook import Gradebook, ready
from mm1kit.classroom.report.grades import grades_csv
from mm1kit.classroom.report.pages import class_report, feedback_page


def publish(
    job: Job,
    key: Key,
    results: list[Result],
    roster: Roster | None,
    gradebook: Gradebook | None,
    warning: str,
) -> list[str]:
    """Write the marks, the pages and any gradebook, and return lines that say where they are."""
    absent = matching.absent(results, roster) if roster else []
    lines = [f"Sheet     {job.sheet}"]
    with Outputs(job.out, job.state / "written.json", job.out / "edited") as files:
        lines.append(f"Marks     {files.write('grades.csv', grades_csv(key, results))}")
        for result in results:
            files.write(result.page, feedback_page(result))
        files.remove_stale("feedback")
        lines.append(f"Feedback  {job.out / 'feedback'}")
        report = class_report(key, results, absent, warning)
        lines.append(f"Report    {files.write('report.html', report)}")
        if gradebook:
            entered = ready(results)
            lines.append(f"Gradebook {files.write(job.gradebook_copy, gradebook.filled(entered))}")
            lines += summary.of_gradebook(gradebook, results, list(entered.values()), absent)
    return [*lines, *(f"Note: {notice}" for notice in files.notices)]

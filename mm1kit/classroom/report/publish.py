"""Writing the files that go back to the instructor and the class."""

from mm1kit.classroom.collect.roster import Roster
from mm1kit.classroom.job import Job
from mm1kit.classroom.mark import matching
from mm1kit.classroom.mark.results import Result
from mm1kit.classroom.outputs import Outputs
from mm1kit.classroom.report import summary
from mm1kit.classroom.report.delivery import mail_merge, recipients, upload_files
from mm1kit.classroom.report.gradebook import Gradebook
from mm1kit.classroom.report.grades import grades_csv
from mm1kit.classroom.report.pages import class_report, feedback_page
from mm1kit.support.files import zipped


def publish(
    job: Job,
    results: list[Result],
    roster: Roster | None,
    gradebook: Gradebook | None,
    solutions: bool,
    warning: str,
) -> list[str]:
    """Write the marks, the pages and any gradebook, and return lines that say where they are."""
    absent = matching.absent(results, roster) if roster else []
    key, pages = results[0].key, {it.page: feedback_page(it, solutions) for it in results}
    people = list(recipients(results, roster))
    zips = upload_files(people, pages, solutions)
    with Outputs(job.out, job.state / "written.json", job.out / "edited") as files:
        lines = [f"Marks     {files.write('grades.csv', grades_csv(key, results))}"]
        for name, page in pages.items():
            files.write(name, page)
        report = class_report(key, results, absent, warning)
        lines.append(f"Report    {files.write('report.html', report)}")
        lines.append(f"Feedback  {job.out / 'feedback'}{'' if solutions else ' (no solutions)'}")
        for lms, contents in zips.items():
            path = files.write(f"feedback-for-{lms.lower()}.zip", zipped(contents))
            lines.append(f"Upload    {path}")
        lines.append(f"Mail      {files.write('mail-merge.csv', mail_merge(people, job.out))}")
        unfinished = [it.who for it in results if it.score is not None and not it.is_final]
        remarks = {"Pages not final, so finish them before you return any": unfinished}
        remarks["In no zip, so mail them"] = [it.name for it in people if zips and not it.sender]
        lines += summary.lists(remarks)
        if gradebook:
            scores, remarks = gradebook.scores(results, job.replace_marks)
            lines.append(f"Gradebook {files.write(job.gradebook_copy, gradebook.filled(scores))}")
            lines.append(f"  Scores entered in {gradebook.description}: {len(scores)}.")
            lines += summary.lists({**remarks, "No submission found": absent})
        files.remove_stale()
    return [*lines, *(f"Note: {notice}" for notice in files.notices)]

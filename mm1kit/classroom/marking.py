"""The stages of marking a class, in order: collect, run, mark, report."""

import sys

from mm1kit.classroom.collect.roster import Roster
from mm1kit.classroom.collect.uploads import collect, path_named
from mm1kit.classroom.job import Job
from mm1kit.classroom.key import Key, read_key
from mm1kit.classroom.mark.choosing import choose, hold_undecided
from mm1kit.classroom.mark.hand_marks import add_hand_marks, uncounted
from mm1kit.classroom.mark.judging import judge
from mm1kit.classroom.mark.matching import match_roster
from mm1kit.classroom.mark.register import check_register, save_register
from mm1kit.classroom.mark.sheet import Sheet
from mm1kit.classroom.report import summary
from mm1kit.classroom.report.gradebook import Gradebook
from mm1kit.classroom.report.publish import publish
from mm1kit.classroom.run.batch import run_all
from mm1kit.classroom.run.kernel import Session
from mm1kit.classroom.run.limits import Limits
from mm1kit.classroom.run.sandbox import Sandbox


def grade(job: Job, limits: Limits) -> list[str]:
    """Mark the class, write everything under `job.out`, and return a summary."""
    key, roster, gradebook = _read_inputs(job)

    # Collect the files, run them, and judge each as its run ends.
    with collect(job.submissions, job.own_files) as uploads:
        use = [path_named(name, uploads, "--use") for name in job.use]
        ids = {path_named(name, uploads, "--id"): typed for name, typed in job.ids.items()}
        session = _start_session(job, limits)
        with run_all(uploads, key, session, job.state / "runs", ids, job.jobs) as runs:
            judged = [judge(key, run) for run in runs]

    # Mark.
    results = choose(judged, use)
    dropped = check_register(job.state / "register.json", results, job.drop_missing)
    results = match_roster(results, roster)
    sheet = Sheet(job.sheet, key)  # read again, as it may have been edited during the run
    entries = sheet.entries_for(results)
    results = add_hand_marks(results, entries)
    results = hold_undecided(results, entries)

    # Save, and report.
    sheet.save(results)
    save_register(job.state / "register.json", results)
    written = publish(job, key, results, roster, gradebook, session.sandbox.warning)
    reused, lost = sum(it.reused for it in judged), len(uncounted(entries, results))
    return [*summary.of_marking(results, reused, lost, dropped), *written]


def _read_inputs(job: Job) -> tuple[Key, Roster | None, Gradebook | None]:
    """Read the instructor's files first, so that an error in one does not wait for the run."""
    key = read_key(job.key)
    class_list = job.gradebook or job.roster
    roster = Roster(class_list, job.id_column) if class_list else None
    gradebook = Gradebook(roster, key, job.column) if roster and job.gradebook else None
    job.check_out()
    Sheet(job.sheet, key)
    return key, roster, gradebook


def _start_session(job: Job, limits: Limits) -> Session:
    job.out.mkdir(parents=True, exist_ok=True)  # the sandbox hides only folders that exist
    sandbox = Sandbox([*job.own_files, job.key.parent, job.submissions])
    if sandbox.warning:
        print(sandbox.warning, file=sys.stderr, flush=True)
    return Session(sandbox, limits)

"""The stages of marking a class, in order: collect, run, mark, report."""

import sys
from dataclasses import replace

from mm1kit.classroom.collect.register import Register
from mm1kit.classroom.collect.uploads import collect
from mm1kit.classroom.job import Job
from mm1kit.classroom.key import Key, read_key
from mm1kit.classroom.mark.choosing import choose, flag_clashes, replaced
from mm1kit.classroom.mark.hand_marks import accept_flags, add_entries, flag_lateness
from mm1kit.classroom.mark.judging import judge
from mm1kit.classroom.mark.matching import match_roster
from mm1kit.classroom.mark.results import Result
from mm1kit.classroom.mark.sheet import Sheet
from mm1kit.classroom.report import summary
from mm1kit.classroom.report.gradebook import Gradebook
from mm1kit.classroom.report.publish import publish
from mm1kit.classroom.run.batch import run_all
from mm1kit.classroom.run.kernel import Session
from mm1kit.classroom.run.limits import Limits
from mm1kit.classroom.run.sandbox import Sandbox
from mm1kit.support.tables import shortlist


def grade(job: Job, limits: Limits) -> list[str]:
    """Mark the class, write everything under `job.out`, and return a summary."""
    register = Register(job)
    key, gradebook = _read_inputs(job, register)

    # Collect the files, run them, and judge each as its run ends.
    with collect(job.submissions, job.own_files) as given:
        uploads = register.add(given)
        session = _start_session(job, limits)
        with run_all(uploads, key, session, job.state / "runs", job.jobs) as runs:
            judged = [judge(key, run) for run in runs]

    # Mark.
    gone = replaced(judged)
    results = choose([it for it in judged if it.upload.path not in gone])
    _check_whole_class(register, results, job.drop_missing)
    sheet = Sheet(job, key)  # read again, as it may have been edited during the run
    entries = sheet.entries_for(results, register.digests_without_copies)
    results = match_roster(add_entries(results, entries), register.roster)
    flagged = flag_clashes(list(map(flag_lateness, results)), entries)
    results = [accept_flags(result, entries) for result in flagged]

    # Save, and report.
    shares = sheet.save(flagged, results)
    register.save(gone)
    lines = summary.of_marking(results, sum(it.reused for it in judged), entries)
    lines += summary.of_earlier_files(register.absent, gone, job.drop_missing)
    lines += [f"Sheet     {path}" for path in [job.sheet, *shares]]
    warning = session.sandbox.warning
    return lines + publish(job, results, register.roster, gradebook, register.solutions, warning)


def _read_inputs(job: Job, register: Register) -> tuple[Key, Gradebook | None]:
    """Read the instructor's files first, so that an error in one does not wait for the run."""
    key = read_key(job.key)
    key = replace(key, rules=replace(key.rules, out_of=register.out_of or key.rules.out_of))
    roster = register.roster
    gradebook = Gradebook(roster, key, job.column) if roster and job.gradebook else None
    job.check_out()
    Sheet(job, key)
    return key, gradebook


def _check_whole_class(register: Register, results: list[Result], drop: bool) -> None:
    """Refuse to lose a score from a run that kept no copies of its files."""
    present = {sign for it in results for sign in (f"file {it.upload.digest}", f"id {it.student}")}
    present |= {f"from {it.owner}" for it in results if it.upload.sender or not it.student}
    earlier = register.without_copies
    missing = [it["who"] for it in earlier if it["scored"] and present.isdisjoint(it["signs"])]
    if missing and not drop:
        raise ValueError(
            f"this run lacks {len(missing)} of the {len(earlier)} submissions that an earlier "
            f"mm1kit marked here: {shortlist(missing)}. No marks or pages have been changed. Give "
            "the whole class once, after which a latecomer may come alone; or add --drop-missing."
        )


def _start_session(job: Job, limits: Limits) -> Session:
    job.out.mkdir(parents=True, exist_ok=True)  # the sandbox hides only folders that exist
    sandbox = Sandbox([*job.own_files, job.key.parent, job.submissions])
    if sandbox.warning:
        print(sandbox.warning, file=sys.stderr, flush=True)
    return Session(sandbox, limits)

"""Running a class's files, several at a time."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from pathlib import Path

from tqdm import tqdm

from mm1kit.classroom.collect.submission import Submission, UnmarkableError, read_submission
from mm1kit.classroom.collect.uploads import Upload
from mm1kit.classroom.identity import digest, plain_id
from mm1kit.classroom.key import Key
from mm1kit.classroom.run import interrupts
from mm1kit.classroom.run.kernel import POLL_SECONDS, CancelledError, Session, StartError
from mm1kit.classroom.run.notebook import briefing, run_notebook
from mm1kit.classroom.run.records import Executed, Refused, Run
from mm1kit.classroom.run.resume import SavedRuns
from mm1kit.classroom.run.sandbox import warm_up


@contextmanager
def run_all(
    uploads: list[Upload],
    key: Key,
    session: Session,
    state: Path,
    jobs: int,
) -> Iterator[Iterator[Executed | Refused]]:
    """Give each file's run in order, as it becomes ready. Leaving the `with` stops the kernels.

    Runs are saved in `state`.
    """
    warm_up()
    batch, pool = _Batch(key, session, state), ThreadPoolExecutor(jobs)
    with interrupts.held_back() as raise_if_interrupted:
        try:
            runs = deque(pool.submit(batch.run_file, upload) for upload in uploads)
            with tqdm(desc="Marking", total=len(runs), unit="file") as progress:
                yield _in_order(runs, progress, raise_if_interrupted)
        finally:
            session.cancelled.set()
            pool.shutdown(cancel_futures=True)


def _in_order(
    runs: deque[Future[Executed | Refused]],
    progress: tqdm,
    raise_if_interrupted: Callable[[], None],
) -> Iterator[Executed | Refused]:
    """Only the main thread draws the bar: tqdm keeps its lock if it cannot write."""
    while runs:
        # In short spells, since a signal need not wake a thread that waits.
        ready = wait([runs[0]], POLL_SECONDS).done
        raise_if_interrupted()
        if finished := progress.total - progress.n - sum(not run.done() for run in runs):
            progress.update(finished)
        if ready:
            yield runs.popleft().result()


class _Batch:
    def __init__(self, key: Key, session: Session, state: Path) -> None:
        self._key, self._session = key, session
        self._brief = briefing(key)
        self._saved = SavedRuns(state, self._brief, session.limits)

    def run_file(self, upload: Upload) -> Executed | Refused:
        try:
            return self._execute(upload, read_submission(upload.read(), self._key))
        except CancelledError:
            raise
        except StartError as error:
            refusal = UnmarkableError.caused_by(error, "The kernel did not start")
        except Exception as error:
            refusal = UnmarkableError.caused_by(error)
        return Refused(upload, refusal.status, str(refusal))

    def _execute(self, upload: Upload, submission: Submission) -> Executed:
        """Run a notebook; and if its ID is known to be another, run it again with that."""
        run, reused = self._run(upload.digest, submission)
        student = upload.given_id or ("" if run.student else plain_id(submission.evident_id()))
        if student in ("", run.student):
            return Executed(upload, submission, run, reused)
        again, reused = self._run(digest(f"{upload.digest} {student}"), submission.signed(student))
        unquoted = f"The ID {student} was read from its cell, where it is not in quotes."
        note = "" if upload.given_id else unquoted
        return Executed(upload, submission, again, reused, note, run if run.student else None)

    def _run(self, name: str, submission: Submission) -> tuple[Run, bool]:
        """Return the run, and whether it was a saved one."""
        if run := self._saved.find(name):
            return run, True
        run = run_notebook(submission.cells, self._brief, self._session)
        self._saved.save(name, run)
        return run, False

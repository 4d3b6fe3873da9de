"""Running a class's files, several at a time."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping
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
    ids: Mapping[str, str],
    jobs: int,
) -> Iterator[Iterator[Executed | Refused]]:
    """Give each file's run in order, as it becomes ready. Leaving the `with` stops the kernels.

    Runs are saved in `state`. `ids` has the instructor's ID, by path, for notebooks with none.
    """
    warm_up()
    batch, pool = _Batch(key, session, state, ids), ThreadPoolExecutor(jobs)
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
    def __init__(self, key: Key, session: Session, state: Path, ids: Mapping[str, str]) -> None:
        self._key, self._session, self._ids = key, session, ids
        self._brief = briefing(key)
        self._saved = SavedRuns(state, self._brief, session.limits)

    def run_file(self, upload: Upload) -> Executed | Refused:
        contents = digest(upload.path)
        try:
            data = upload.read()
            contents = digest(data)
            submission = read_submission(data, self._key)
            del data
            return self._execute(upload, contents, submission)
        except CancelledError:
            raise
        except StartError as error:
            refusal = UnmarkableError.caused_by(error, "The kernel did not start")
        except Exception as error:
            refusal = UnmarkableError.caused_by(error)
        return Refused(upload, contents, refusal.status, str(refusal))

    def _execute(self, upload: Upload, contents: str, submission: Submission) -> Executed:
        """Run a notebook; and if it gives no ID but one is known, run it again with that."""
        run, reused = self._run(contents, submission)
        given, note = self._ids.get(upload.path, ""), ""
        if not run.student and (student := plain_id(given or submission.evident_id())):
            run, reused = self._run(digest(f"{contents} {student}"), submission.signed(student))
            source = "given with --id" if given else "read from its cell, where it is not in quotes"
            note = f"The ID {student} was {source}."
        elif given:
            note = f"--id was not used, as the notebook has the ID {run.student}."
        return Executed(upload, contents, submission, run, reused, note)

    def _run(self, name: str, submission: Submission) -> tuple[Run, bool]:
        """Return the run, and whether it was a saved one."""
        if run := self._saved.find(name):
            return run, True
        run = run_notebook(submission.cells, self._brief, self._session)
        self._saved.save(name, run)
        return run, False

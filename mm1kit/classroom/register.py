"""Who was marked last time, so that a run on part of the class loses nobody unseen."""

from pathlib import Path
from typing import Any

from mm1kit.classroom import stored
from mm1kit.classroom.results import Result
from mm1kit.classroom.summary import listed
from mm1kit.support.files import write_atomically

VERSION = 1


class Register:
    """The submissions behind the marks that are now in the output folder."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._earlier: list[dict[str, Any]] = []
        if path.exists():
            self._earlier = stored.load("register", VERSION, path.read_bytes(), path)["entries"]

    def check(self, results: list[Result], drop: bool) -> list[str]:
        """Refuse to lose a score, unless `drop`. Return a line on any submissions that go."""
        present = {sign for result in results for sign in _signs(result)}
        missing = [it for it in self._earlier if present.isdisjoint(it["signs"])]
        names = listed([it["who"] for it in missing])
        if any(it["scored"] for it in missing) and not drop:
            raise ValueError(
                f"this run lacks {len(missing)} of the {len(self._earlier)} submissions marked "
                f"here before: {names}. No marks or pages have been changed. Give the whole class "
                "with any latecomers, or use a new --out folder, or add --drop-missing."
            )
        mend = "To get them back, run again with their files."
        return [f"Earlier submissions left out: {len(missing)} ({names}). {mend}"] * bool(missing)

    def save(self, results: list[Result]) -> None:
        """Remember this run's submissions."""
        entries = [
            {"who": it.who, "signs": _signs(it), "scored": it.score is not None} for it in results
        ]
        write_atomically(self._path, stored.dump("register", VERSION, {"entries": entries}))


def _signs(result: Result) -> list[str]:
    """Any of these identifies a submission that has been renamed or sent again."""
    signs = [f"file {result.digest}", *[f"id {result.student}"] * bool(result.student)]
    if result.upload.sender or not result.student:  # a plain name may be another student's now
        signs.append(f"from {result.owner}")
    return signs

"""Who was marked last time, so that a run on part of the class drops nobody silently."""

from pathlib import Path

from mm1kit.classroom import stored
from mm1kit.classroom.mark.results import Result, listed
from mm1kit.support.files import write_atomically

VERSION = 1


def check_register(path: Path, results: list[Result], drop: bool) -> list[str]:
    """Refuse to lose a score, unless `drop`. Return the names of earlier submissions that go."""
    if not path.exists():
        return []
    earlier = stored.load("register", VERSION, path.read_bytes(), path)["entries"]
    present = {identifier for result in results for identifier in _identifiers(result)}
    missing = [entry for entry in earlier if present.isdisjoint(entry["signs"])]
    names = [entry["who"] for entry in missing]
    if any(entry["scored"] for entry in missing) and not drop:
        raise ValueError(
            f"this run lacks {len(missing)} of the {len(earlier)} submissions marked here before: "
            f"{listed(names)}. No marks or pages have been changed. Give the whole class "
            "with any latecomers, or use a new --out folder, or add --drop-missing."
        )
    return names


def save_register(path: Path, results: list[Result]) -> None:
    """Remember this run's submissions."""
    entries = [
        {"who": it.who, "signs": _identifiers(it), "scored": it.score is not None} for it in results
    ]
    write_atomically(path, stored.dump("register", VERSION, {"entries": entries}))


def _identifiers(result: Result) -> list[str]:
    """Return the ways to recognise a submission that has been renamed or sent again."""
    identifiers = [f"file {result.digest}"]
    if result.student:
        identifiers.append(f"id {result.student}")
    if result.upload.sender or not result.student:  # a plain name may be another student's now
        identifiers.append(f"from {result.owner}")
    return identifiers

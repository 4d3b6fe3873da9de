"""Which of a student's files counts, and which submissions clash."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from dataclasses import replace

from mm1kit.classroom.identity import file_stem
from mm1kit.classroom.key import Question
from mm1kit.classroom.mark.hand_marks import Entries, mark_for
from mm1kit.classroom.mark.results import Result

MOST_IDS = 3  # that one person might type; more mean that the names only look like Canvas's


def choose(results: list[Result], use: Collection[str] = ()) -> list[Result]:
    """Keep one file for each sender, flag shared IDs, and name the feedback pages.

    `use` has the paths of the files that the instructor has decided on.
    """
    chosen = []
    for sent in _grouped(results, lambda it: it.owner if it.upload.sender else id(it)):
        chosen += [_counted(sorted(files, key=_age, reverse=True), use) for files in _people(sent)]
    chosen.sort(key=lambda it: (not it.student, it.student, it.upload.path))
    return list(_with_pages(_flag_shared_ids(chosen)))


def hold_undecided(results: list[Result], entries: Entries) -> list[Result]:
    """Hold back each score that another of the sender's uploads would beat."""
    return [_held_if_beaten(result, entries) for result in results]


def _held_if_beaten(kept: Result, entries: Entries) -> Result:
    flags = [
        f"{other.upload.path} seems older, but would score more. No score goes in the gradebook "
        f'until you add --use "{other.upload.path}" or --use "{kept.upload.path}".'
        for other in kept.candidates
        if round(sum(_gain(kept, other, it, entries) for it in kept.key.questions), 6) > 0
    ]
    return replace(kept.flagged(*flags), undecided=bool(flags))


def _gain(kept: Result, candidate: Result, question: Question, entries: Entries) -> float:
    """Return how many more points `candidate` would earn on a question."""
    ours, theirs = kept.marks[question.label], candidate.marks[question.label]
    by_hand = mark_for(entries, candidate, question)
    points = theirs.automatic if by_hand is None else by_hand
    if points is None and ours.automatic is None:  # nobody has marked the earlier wording
        return 0
    return (question.points if points is None else points) - (
        question.points if ours.points is None else ours.points
    )


def _grouped(results: Iterable[Result], by: Callable[[Result], Hashable]) -> list[list[Result]]:
    """Gather the results for which `by` gives the same value."""
    groups = defaultdict(list)
    for result in results:
        groups[by(result)].append(result)
    return list(groups.values())


def _order(result: Result) -> int:
    return result.upload.sender.order if result.upload.sender else 0


def _age(result: Result) -> tuple[int, float, int, str]:
    upload = result.upload  # "hw (1).ipynb" came after "hw.ipynb"
    return _order(result), upload.modified, len(upload.path), upload.path


def _people(files: list[Result]) -> list[list[Result]]:
    """Separate the likes of hw_2026_01_ann.ipynb and hw_2026_01_bo.ipynb: not Canvas's names."""
    signed = _grouped((it for it in files if it.student), lambda it: it.student)
    numbers = [number for same in signed for number in set(map(_order, same))]
    doubtful = len(signed) > MOST_IDS or len(set(numbers)) < len(numbers)
    if doubtful and (sender := files[0].upload.sender) and sender.lms == "Canvas":
        return _grouped(files, lambda it: it.student or id(it))
    return [files]


def _counted(files: list[Result], use: Collection[str]) -> Result:
    """Choose among one person's files, newest first."""
    work = [it for it in files if not (it.upload.sender and it.upload.sender.receipt)]
    if not work:
        reason = "Blackboard recorded an attempt, but there is no file with it."
        return replace(files[0], reason=reason)
    decided = [it for it in work if it.upload.path in use]
    if len(decided) > 1:
        paths = _some([it.upload.path for it in decided])
        raise ValueError(f"--use names several files from one student: {paths}. Keep one.")
    kept = min(decided or work, key=_drawbacks)
    others = [it for it in work if it is not kept]
    for other in others:
        if not decided and (doubt := _doubt(kept, other)):
            kept = kept.flagged(doubt)
        else:
            kept = kept.noted(f"Not counted: {other.upload.path}.")
    return replace(kept, candidates=tuple(it for it in others if it.answered and not decided))


def _drawbacks(result: Result) -> tuple[bool, bool, bool]:
    """Rank a file, best first. A blank notebook is last: the work may be in a refused file."""
    return not result.answered, not result.refusal, not _is_notebook(result)


def _doubt(kept: Result, other: Result) -> str:
    path = other.upload.path
    if other.refusal and _is_notebook(other) and _order(other) >= _order(kept):
        return f"{path} may be newer, but could not be marked. {other.reason}"
    if other.refusal and _order(other) > _order(kept):
        return f"A later file, {path}, is not a notebook."
    if other.student and not other.answered and _age(other) > _age(kept):
        return f"A later file, {path}, has no answers and does not count."
    if other.student and kept.student not in ("", other.student):
        return f"{path}, from the same sender, has the ID {other.student} and does not count."
    return ""


def _is_notebook(result: Result) -> bool:
    return result.upload.path.lower().endswith(".ipynb") or result.refusal != "not a notebook"


def _some(items: list[str]) -> str:
    return ", ".join(items[:5]) + (f" and {len(items) - 5} more" if len(items) > 5 else "")


def _flag_shared_ids(results: list[Result]) -> Iterator[Result]:
    for sharing in _grouped(results, lambda it: it.student or id(it)):
        for result in sharing:
            if others := [it.upload.path for it in sharing if it is not result]:
                yield result.flagged(f"Shared ID: {result.student} is also in {_some(others)}.")
            else:
                yield result


def _with_pages(results: Iterable[Result]) -> Iterator[Result]:
    taken: set[str] = set()
    for sharing in _grouped(results, lambda it: it.student or id(it)):
        for result in sharing:
            source = result.name or result.upload.path.removesuffix(".ipynb")
            alone = result.student and len(sharing) == 1
            stem = name = file_stem(result.student if alone else f"{result.student} {source}")
            copy = 1
            while name.casefold() in taken:
                copy += 1
                name = f"{stem}-{copy}"
            taken.add(name.casefold())
            yield replace(result, page=f"feedback/{name}.html")

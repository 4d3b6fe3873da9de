"""Which of a student's files counts, and which submissions clash."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace

from mm1kit.classroom.collect.register import EARLIER
from mm1kit.classroom.identity import file_stem
from mm1kit.classroom.mark.hand_marks import Entries, with_entries
from mm1kit.classroom.mark.results import Mark, Result
from mm1kit.support.tables import shortlist

MOST_IDS = 3  # that one person might type; more mean that the names only look like Canvas's


def replaced(results: list[Result]) -> set[str]:
    """Return the paths of earlier files whose names the same students' new files have taken."""
    now = {EARLIER + it.upload.path: it.student for it in results}
    earlier = ((it.upload.path, it.student) for it in results if not it.upload.sender)
    return {path for path, student in earlier if path in now and student in ("", now[path])}


def choose(results: list[Result]) -> list[Result]:
    """Keep one file for each sender, and name the feedback pages."""
    results = [_adopted(result, results) for result in results]
    decided = {it.student for it in results if it.upload.chosen and it.student}

    def person(it: Result) -> Hashable:
        if it.upload.sender:
            return it.owner
        return it.student if it.student in decided else id(it)

    people = [files for sent in _grouped(results, person) for files in _people(sent)]
    chosen = [_counted(sorted(files, key=_age, reverse=True)) for files in people]
    chosen.sort(key=lambda it: (not it.student, it.student, it.upload.path))
    return list(_with_pages(chosen))


def flag_clashes(results: list[Result], entries: Entries) -> list[Result]:
    """Flag each ID that is in two submissions, and each score that an older upload would beat."""
    holders = defaultdict(list)
    for result in results:
        for member in _ids(result):
            holders[member].append(result)
    return [it.flagged(*_shared(it, holders), *_beaten(it, entries)) for it in results]


def _adopted(result: Result, results: list[Result]) -> Result:
    """Let a chosen file that did not come through the LMS stand in for the one that did."""
    if result.upload.sender or not (result.upload.chosen and result.student):
        return result
    sent = [it for it in results if it.upload.sender and result.student in _ids(it)]
    if len({it.owner for it in sent}) != 1:
        return result
    return replace(result, upload=replace(result.upload, sender=max(sent, key=_age).upload.sender))


def _ids(result: Result) -> tuple[str, ...]:
    return result.members or result.upload.listed_ids


def _shared(result: Result, holders: dict[str, list[Result]]) -> Iterator[str]:
    answers = [mark.answer for mark in result.marks.values()]

    def is_copy(it: Result) -> bool:  # partners may each hand in their one notebook
        same = [mark.answer for mark in it.marks.values()] == answers
        agree = same and (it.score == result.score or it.unmarked or result.unmarked)
        return bool(agree and it.partners and set(it.members) == set(result.members))

    for member in result.members:
        others = (it for it in holders[member] if it is not result and not is_copy(it))
        if paths := [it.upload.path for it in others]:
            fix = "" if result.upload.sender else " If they are one student's, choose with --use."
            yield f"Shared ID: {member} is also in {shortlist(paths, 5)}.{fix}"


def _beaten(kept: Result, entries: Entries) -> Iterator[str]:
    for other in kept.candidates:
        if _at_best(with_entries(other, entries), kept) > _at_best(kept, kept):
            path = other.upload.path
            yield f'{path} seems older, but would score more. To count it, add --use "{path}".'


def _at_best(result: Result, kept: Result) -> float:
    """Score it as if unmarked answers were right, but another wording no better than `kept`'s."""
    marks = dict(result.marks)
    for question in kept.key.questions:
        if marks[question.label].points is None:
            ours = kept.marks[question.label]
            known = ours.automatic is None and ours.points is not None
            marks[question.label] = ours if known else Mark(question.points)
    late = kept.terms.days_late if result.days_late is None else result.days_late
    return replace(result, marks=marks, terms=replace(kept.terms, days_late=late)).score or 0


def _grouped(results: Iterable[Result], by: Callable[[Result], Hashable]) -> list[list[Result]]:
    """Gather the results for which `by` gives the same value."""
    groups = defaultdict(list)
    for result in results:
        groups[by(result)].append(result)
    return list(groups.values())


def _order(result: Result) -> float:
    return result.upload.sender.order if result.upload.sender else 0


def _age(result: Result) -> tuple[float, int, float, int, str]:
    upload = result.upload  # "hw (1).ipynb" came after "hw.ipynb"
    return _order(result), upload.arrived, upload.modified, len(upload.path), upload.path


def _people(files: list[Result]) -> list[list[Result]]:
    """Separate the likes of hw_2026_01_ann.ipynb and hw_2026_01_bo.ipynb: not Canvas's names."""
    signed = _grouped((it for it in files if it.student), lambda it: it.student)
    numbers = [number for same in signed for number in set(map(_order, same))]
    doubtful = len(signed) > MOST_IDS or len(set(numbers)) < len(numbers)
    if doubtful and (sender := files[0].upload.sender) and sender.lms == "Canvas":
        plain = (replace(it, upload=replace(it.upload, sender=None)) for it in files)
        return _grouped(plain, lambda it: it.student or id(it))
    return [files]


def _counted(files: list[Result]) -> Result:
    """Choose among one person's files, newest first."""
    work = [it for it in files if not (it.upload.sender and it.upload.sender.receipt)]
    if not work:
        reason = "Blackboard recorded an attempt, but there is no file with it."
        return replace(files[0], reason=reason)
    when = max(it.upload.chosen for it in work)
    decided = [it for it in work if when and it.upload.chosen == when]
    if len(decided) > 1:
        paths = shortlist([it.upload.path for it in decided])
        raise ValueError(f"--use names several files from one student: {paths}. Keep one.")
    kept = min(decided or work, key=_drawbacks)
    others = [it for it in work if it is not kept]
    for other in others:
        if decided and other.upload.arrived > when:
            kept = kept.flagged(f"{other.upload.path} came after you chose with --use.")
        elif not decided and (doubt := _doubt(kept, other)):
            kept = kept.flagged(doubt)
        else:
            kept = kept.noted(f"Not counted: {other.upload.path}.")
    return replace(kept, candidates=tuple(it for it in others if it.answered and not decided))


def _drawbacks(result: Result) -> tuple[bool, bool, bool]:
    """Rank a file, best first. A blank notebook is last: the work may be in a refused file."""
    return not result.answered, not result.refusal, not _is_notebook(result)


def _doubt(kept: Result, other: Result) -> str:
    path = other.upload.path
    may_be_newer = other.refusal and _is_notebook(other) and _age(other)[:2] >= _age(kept)[:2]
    is_newer = _age(other) > _age(kept) if other.student else _age(other)[:2] > _age(kept)[:2]
    if may_be_newer or is_newer:
        return f"{path} may be newer, but does not count. {other.reason or 'It has no answers.'}"
    if other.student and kept.student not in ("", other.student):
        return f"{path}, from the same sender, has the ID {other.student} and does not count."
    return ""


def _is_notebook(result: Result) -> bool:
    return result.upload.path.lower().endswith(".ipynb") or result.refusal != "not a notebook"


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

"""The marking sheet and its markers' copies: what they say, and the rows that they are given."""

from collections import Counter, defaultdict
from collections.abc import Collection
from pathlib import Path
from typing import Any

from mm1kit.classroom.identity import file_stem
from mm1kit.classroom.job import Job
from mm1kit.classroom.key import Key, Question
from mm1kit.classroom.mark import refs
from mm1kit.classroom.mark.ledger import CONFLICT, Entries, Ledger, conflicts
from mm1kit.classroom.mark.parts_of import siblings
from mm1kit.classroom.mark.results import Result
from mm1kit.classroom.mark.tabs import LAST, Rows
from mm1kit.classroom.mark.workbook import SheetFile

TO_MARK = "TO MARK"


class Sheet:
    """Reads every workbook that there is, and refuses anything in them that is unclear."""

    def __init__(self, job: Job, key: Key) -> None:
        self._job, self._key = job, key
        returned = [it for it in sorted(job.shares.glob("*.*")) if it.name[0].isalnum()]
        self._files = [SheetFile(path, key) for path in [job.sheet, *returned, *job.merge]]
        self._ledger = Ledger(job.state / "ledger.json", [it.revision for it in self._files])

    def entries_for(self, results: list[Result], from_version_1: Collection[str]) -> Entries:
        """Merge the workbooks, and return every entry under the ref that its answer now has.

        Rows follow the files that version 1 marked, by digest, although it quoted some otherwise.
        """
        answers = _answers(results)
        same = {ref for ref, (it, _) in answers.items() if it.upload.digest in from_version_1}
        if same and (marks := self._files[0].tabs.get("Marks")):
            found = refs.renames(marks.counted(), same, refs.STUDENT, refs.ANSWER)
            marks.rename({old: new for old, new in found.items() if new not in marks.numbers})
        holders: list[Any] = [self._ledger, *(t for it in self._files for t in it.tabs.values())]
        # A mark follows a renamed file; and a corrected ID, unless the ID's numbers bear on it.
        by_hand = {ref for ref, (it, q) in answers.items() if it.marks[q.label].automatic is None}
        for present, part in [(set(answers), refs.OWNER), (by_hand, refs.STUDENT)]:
            for holder in holders:
                holder.rename(refs.renames(holder.typed, present, part))
        for file in self._files:
            for tab in file.tabs.values():
                self._ledger.merge(tab.typed, file.revision, file.path.name)
        entries = self._ledger.entries
        for ref, (result, question) in answers.items():
            mark = entries.get(ref, {}).get("mark", "0")
            if not mark.startswith(CONFLICT) and float(mark) > question.points:
                self._refuse_excess(ref, mark, result, question)
        return entries

    def save(self, flagged: list[Result], results: list[Result]) -> list[Path]:
        """Write the sheet and any new markers' shares, which it returns.

        `flagged` has the results as they were before any flags were accepted.
        """
        entries, revision = self._ledger.entries, self._ledger.revision
        marks = self._mark_rows(results, entries)
        comments: Rows = {ref: {} for ref in entries if ref.startswith("#")}
        tables = {"Marks": marks, "Checks": _check_rows(flagged, results)}
        tables |= {"Students": _student_rows(results), "Comments": comments}
        self._files[0].save(tables, entries, revision)
        self._ledger.save()  # second, so that a sheet that cannot be written makes no conflict
        shares = self._dealt(marks)
        for path, rows in shares.items():
            share = {"Marks": rows, "Comments": comments}
            SheetFile(path, self._key).save(share, entries, revision)
        return list(shares)

    def _refuse_excess(self, ref: str, mark: str, result: Result, question: Question) -> None:
        where = f"{result.who}, question {self._key.number(question.label)}"
        for tab in (file.tabs["Marks"] for file in self._files if file.tabs):
            if tab.typed.get(ref, {}).get("mark") == mark:
                excess = f"{mark} is over {question.points:g} points ({where})."
                raise tab.error_at(tab.numbers[ref], excess)

    def _mark_rows(self, results: list[Result], entries: Entries) -> Rows:
        """Those that need a person come first: question by question, identical answers together."""
        rows, places = {}, {}
        numbers = {it.label: number for number, it in enumerate(self._key.questions, start=1)}
        for ref, (result, question) in _answers(results).items():
            mark, number = result.marks[question.label], numbers[question.label]
            rows[ref] = _mark_row(result, question, entries.get(ref, {}))
            wording = _wording(mark.answer) if mark.automatic is None else ""
            places[ref] = bool(result.refusal), mark.automatic is not None, number, wording
        alike = Counter(places.values())
        for ref, place in places.items():
            rows[ref]["alike"] = alike[place] if place[-1] and alike[place] > 1 else None
        return {ref: rows[ref] for ref in sorted(rows, key=lambda ref: places[ref])}

    def _dealt(self, marks: Rows) -> dict[Path, dict[str, Any]]:
        """Share the rows that nobody has among the new markers, keeping like answers together."""
        paths = (self._job.shares / f"{file_stem(name)}.xlsx" for name in self._job.markers)
        new = [path for path in dict.fromkeys(paths) if not path.exists()]
        taken = {ref for file in self._files[1:] for ref in file.tabs["Marks"].numbers}
        free = [ref for ref, row in marks.items() if row["state"] == TO_MARK and ref not in taken]
        shares: dict[Path, dict[str, Any]] = defaultdict(dict)
        first: dict[tuple[str, str], int] = {}
        for place, ref in enumerate(free if new else []):
            alike = marks[ref]["question"], _wording(marks[ref]["answer"])
            shares[new[first.setdefault(alike, place) * len(new) // len(free)]][ref] = marks[ref]
        return shares


def _answers(results: list[Result]) -> dict[str, tuple[Result, Question]]:
    return {refs.of_answer(it, q): (it, q) for it in results for q in it.key.questions}


def _wording(answer: str) -> str:
    return " ".join(answer.casefold().split())


def _who(result: Result) -> dict[str, Any]:
    return {"student": " ".join(result.members), "name": result.name or result.upload.path}


def _mark_row(result: Result, question: Question, typed: Any) -> dict[str, Any]:
    mark = result.marks[question.label]
    if conflicts(typed):
        state = "CONFLICT"
    elif mark.points is None:
        state = "bad file" if result.refusal else TO_MARK
    else:
        state = "automatic" if mark.by_hand is None else "by hand"
    return _who(result) | {
        "question": f"{result.key.number(question.label)} {question.label}",
        "answer": f"({result.reason})" if result.refusal else mark.answer,
        "state": state,
        LAST: bool(result.refusal),
        "out of": question.points,
        "automatic": mark.automatic,
        "model answer and rubric": _guide(result, question),
    }


def _guide(result: Result, question: Question) -> str:
    """Return what a marker needs beside an answer that is not plainly right or wrong."""
    mark = result.marks[question.label]
    if (problem := mark.problem) is None or not (mark.doubt or mark.automatic is None):
        return ""
    lines = [mark.doubt and f"This {mark.doubt}", problem.story]
    lines.append(problem.typed_prompt.replace("*", ""))
    model = problem.typed_answer() or problem.worked_solution()
    rubric = question.rubric or ("\n".join(problem.checklist()) if problem.marked_by_hand else "")
    lines += [f"MODEL: {' '.join(model.split())}", rubric and f"RUBRIC: {rubric}"]
    if question.whole and not problem.marked_by_hand:  # to see whether it follows on
        others = siblings(question, result.marks)
        needed = question.whole.versions[0].needs(question.part)
        lines += [
            f"THEIR ({it}): {'; '.join(others[it].answer.splitlines())[:300]}" for it in needed
        ]
        lines.append(f"WORKING: {' '.join(problem.worked_solution().split())}")
    return "\n".join(filter(None, lines)).replace("\n\n", "\n")


def _check_rows(flagged: list[Result], results: list[Result]) -> Rows:
    return {
        refs.of_flag(result, flag): _who(result)
        | {"concern": flag, "score": result.score, "file": result.upload.path}
        | {"state": "TO CHECK" if flag in result.flags else "accepted"}
        for before, result in zip(flagged, results, strict=True)
        for flag in before.flags
    }


def _student_rows(results: list[Result]) -> Rows:
    rows = {}
    for it in results:
        late = {"late by": "?" if it.days_late is None else round(it.days_late, 3) or None}
        rows[refs.of_student(it)] = _who(it) | {"score": it.score, "state": it.status} | late
    return rows

"""The marking sheet: a row for each answer, in which a person enters or overrides its mark.

A row is found by its `ref`, so rows may be sorted, moved or added.
"""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from mm1kit.classroom.key import Key, Question
from mm1kit.classroom.mark.hand_marks import Entries, HandMark, Ref
from mm1kit.classroom.mark.results import Result
from mm1kit.classroom.mark.workbook import SheetFile

UNMARKABLE = "bad file"  # the state of the rows for a file that could not be marked

_Answers = list[tuple[Ref, Result, Question]]


class Sheet:
    """Reads the workbook at `path`, if there is one, and refuses anything in it that is unclear."""

    def __init__(self, path: Path, key: Key) -> None:
        self._key, self._file = key, SheetFile(path, key)
        self._entries: dict[Ref, HandMark] = {}
        for number in self._file.rows:
            self._read_row(number)

    def entries_for(self, results: list[Result]) -> Entries:
        """Return every row's entry, under the ref that its answer now has."""
        answers = self._answers(results)
        entries = _following_renames(self._entries, [ref for ref, _, _ in answers])
        for ref, result, question in answers:
            if ref in entries:
                self._check_points(entries[ref], result, question)
        return entries

    def save(self, results: list[Result]) -> None:
        """Bring the rows up to date with `results`, and write the file. No row is ever removed."""
        answers = self._answers(results)
        self._entries = dict(self.entries_for(results))
        self._add_rows(answers)
        for ref, result, question in answers:
            self._write_row(ref, result, question)
        for ref in self._entries.keys() - {ref for ref, _, _ in answers}:
            self._file.put(self._entries[ref].number, "state", "not counted")
        self._file.save()

    def _answers(self, results: list[Result]) -> _Answers:
        """List every answer, with those that need a person first."""
        answers = [(Ref.of(it, q), it, q) for q in self._key.questions for it in results]
        return sorted(answers, key=lambda answer: _urgency(*answer[1:]))

    def _read_row(self, number: int) -> None:
        file = self._file
        entry, ref = (
            HandMark(number, file.mark(number), file.comment(number)),
            Ref.parse(file.ref(number)),
        )
        if ref is None:
            if entry.mark is not None and file.names_a_question(number):
                raise file.error_at(number, "it has a mark but no ref. Use the row made for it.")
            return
        first = self._entries.setdefault(ref, entry)
        if entry.filled and not first.filled:
            self._entries[ref] = entry
        elif entry.filled and (first.mark, first.comment) != (entry.mark, entry.comment):
            message = f"it repeats row {first.number} with another mark or comment."
            raise file.error_at(number, message)

    def _check_points(self, entry: HandMark, result: Result, question: Question) -> None:
        if entry.mark is not None and entry.mark > question.points:
            where = f"{result.who}, question {self._key.questions.index(question) + 1}"
            excess = f"{entry.mark:g} is over {question.points:g} points"
            raise self._file.error_at(entry.number, f"{excess} ({where}).")

    def _add_rows(self, answers: _Answers) -> None:
        """Give each new answer a row, above any closing rows for files that cannot be marked."""
        new = {ref: result for ref, result, _ in answers if ref not in self._entries}
        closing = {
            self._entries[ref].number for ref, it, _ in answers if it.refusal and ref not in new
        }
        at = self._file.rows.stop
        while at - 1 in closing:
            at -= 1
        self._insert([ref for ref, result in new.items() if not result.refusal], at)
        self._insert([ref for ref, result in new.items() if result.refusal], self._file.rows.stop)

    def _insert(self, refs: list[Ref], at: int) -> None:
        self._file.insert_rows(at, len(refs))
        for ref, entry in self._entries.items():
            if entry.number >= at:
                self._entries[ref] = replace(entry, number=entry.number + len(refs))
        self._entries |= {ref: HandMark(number) for number, ref in enumerate(refs, start=at)}

    def _write_row(self, ref: Ref, result: Result, question: Question) -> None:
        mark, number = result.marks[question.label], self._entries[ref].number
        by_hand = "by hand" if mark.by_hand is not None else "automatic"
        waiting = UNMARKABLE if result.refusal else "TO MARK"
        cells = {
            "student": result.student,
            "name": result.name or result.upload.path,
            "question": f"{self._key.questions.index(question) + 1} {question.label}",
            "answer": f"({result.reason})" if result.refusal else mark.answer,
            "state": waiting if mark.points is None else by_hand,
            "out of": question.points,
            "automatic": mark.automatic,
            "ref": str(ref),
        }
        for column, value in cells.items():
            self._file.put(number, column, value)
        self._file.style_for_entry(number)


def _following_renames(entries: Entries, refs: list[Ref]) -> Entries:
    """Let a row follow its answer to a file with another name, if no other could claim it."""
    moved, present = dict(entries), set(refs)
    claims = Counter(ref._replace(owner="") for ref in refs)
    spare = {ref._replace(owner=""): ref for ref in entries if ref not in present}
    for ref in refs:
        answer = ref._replace(owner="")
        if ref not in moved and claims[answer] == 1 and answer in spare:
            moved[ref] = moved.pop(spare[answer])
    return moved


def _urgency(result: Result, question: Question) -> tuple[bool, bool]:
    return bool(result.refusal), result.marks[question.label].automatic is not None

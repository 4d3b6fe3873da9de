"""The private key: every version of every question, with its answer, as plain data."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mm1kit.classroom import stored
from mm1kit.classroom.identity import version_for
from mm1kit.exercises.kinds import Problem, problem_from_dict
from mm1kit.support.inputs import read_limited

VERSION = 2


@dataclass(frozen=True)
class Rules:
    """How points become a score. Each default changes nothing."""

    out_of: float = 0  # the maximum to scale to
    due: str = ""  # in ISO format
    late_penalty: float = 0  # per cent of the maximum, for each day or part of one
    group_size: int = 1


@dataclass(frozen=True)
class Question:
    """`label` names the question in a handout, so that reordering questions breaks nothing."""

    label: str
    exercise: str
    title: str
    points: float
    versions: list[Problem]
    extra_credit: bool = False
    rubric: str = ""

    @property
    def marked_by_hand(self) -> bool:
        """Does every answer to it need a person?"""
        return self.versions[0].marked_by_hand


@dataclass(frozen=True)
class Key:
    """`edition` is public and tells one setting from another; `seed` is secret."""

    name: str
    title: str
    edition: str
    seed: str
    questions: list[Question]
    rules: Rules = Rules()

    @property
    def total(self) -> float:
        """The points for the whole assignment, without extra credit."""
        return round(sum(it.points for it in self.questions if not it.extra_credit), 6)

    @property
    def out_of(self) -> float:
        """The maximum of a score, once it is scaled."""
        return self.rules.out_of or self.total

    def problem(self, question: Question, student: str) -> Problem:
        """Return the version of `question` that `student` was given."""
        index = version_for(self.edition, question.label, student, len(question.versions))
        return question.versions[index]

    def to_json(self) -> str:
        """Return the key's file: at version 1, which any mm1kit reads, if that can hold it."""
        fields: dict[str, Any] = {
            "name": self.name,
            "title": self.title,
            "edition": self.edition,
            "seed": self.seed,
            "questions": list(map(_question_to_dict, self.questions)),
        }
        rules = self.rules
        if rules == Rules() and not any(it.extra_credit or it.rubric for it in self.questions):
            return stored.dump("key", 1, fields)
        fields |= {"out_of": rules.out_of, "due": rules.due}
        fields |= {"late_penalty": rules.late_penalty, "group_size": rules.group_size}
        return stored.dump("key", VERSION, fields)


def read_key(path: Path) -> Key:
    """Read the file that `mm1kit assign` wrote."""
    if path.is_dir() or path.suffix in (".toml", ".ipynb", ".zip"):
        raise ValueError(f"{path} is not a key. `mm1kit assign` wrote it as private/NAME.key.json.")
    fields = stored.load("key", VERSION, read_limited(path, 200, "a key"), path)
    try:
        questions = list(map(_question_from_dict, fields["questions"]))
        due, penalty = fields.get("due", ""), fields.get("late_penalty", 0)
        rules = Rules(fields.get("out_of", 0), due, penalty, fields.get("group_size", 1))
        name, title = fields["name"], fields["title"]
        return Key(name, title, fields["edition"], fields["seed"], questions, rules)
    except (KeyError, TypeError, ValueError, AttributeError):
        raise ValueError(f"{path} is damaged. Restore it from your backup.") from None


def _question_to_dict(question: Question) -> dict[str, Any]:
    return {
        "label": question.label,
        "exercise": question.exercise,
        "title": question.title,
        "points": question.points,
        "versions": [problem.to_dict() for problem in question.versions],
        **({"extra_credit": True} if question.extra_credit else {}),
        **({"rubric": question.rubric} if question.rubric else {}),
    }


def _question_from_dict(fields: dict[str, Any]) -> Question:
    label, exercise, title = fields["label"], fields["exercise"], fields["title"]
    versions = list(map(problem_from_dict, fields["versions"]))
    extra_credit, rubric = fields.get("extra_credit", False), fields.get("rubric", "")
    return Question(label, exercise, title, fields["points"], versions, extra_credit, rubric)

"""The private key: every version of every question, with its answer, as plain data."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mm1kit.classroom import stored
from mm1kit.classroom.identity import version_for
from mm1kit.classroom.inputs import read_limited
from mm1kit.exercises.kinds import Problem, problem_from_dict

VERSION = 1


@dataclass(frozen=True)
class Question:
    """`label` names the question in a handout, so that reordering questions breaks nothing."""

    label: str
    exercise: str
    title: str
    points: float
    versions: list[Problem]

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

    @property
    def total(self) -> float:
        """The points for the whole assignment."""
        return round(sum(question.points for question in self.questions), 6)

    def problem(self, question: Question, student: str) -> Problem:
        """Return the version of `question` that `student` was given."""
        index = version_for(self.edition, question.label, student, len(question.versions))
        return question.versions[index]

    def to_json(self) -> str:
        """Return the text of the key's file."""
        fields = {
            "name": self.name,
            "title": self.title,
            "edition": self.edition,
            "seed": self.seed,
            "questions": list(map(_question_to_dict, self.questions)),
        }
        return stored.dump("key", VERSION, fields)


def read_key(path: Path) -> Key:
    """Read the file that `mm1kit assign` wrote."""
    if path.is_dir() or path.suffix in (".toml", ".ipynb", ".zip"):
        raise ValueError(f"{path} is not a key. `mm1kit assign` wrote it as private/NAME.key.json.")
    fields = stored.load("key", VERSION, read_limited(path, 200, "a key"), path)
    try:
        questions = list(map(_question_from_dict, fields["questions"]))
        return Key(fields["name"], fields["title"], fields["edition"], fields["seed"], questions)
    except (KeyError, TypeError, ValueError, AttributeError):
        raise ValueError(f"{path} is damaged. Restore it from your backup.") from None


def _question_to_dict(question: Question) -> dict[str, Any]:
    return {
        "label": question.label,
        "exercise": question.exercise,
        "title": question.title,
        "points": question.points,
        "versions": [problem.to_dict() for problem in question.versions],
    }


def _question_from_dict(fields: dict[str, Any]) -> Question:
    versions = list(map(problem_from_dict, fields["versions"]))
    return Question(
        fields["label"], fields["exercise"], fields["title"], fields["points"], versions
    )

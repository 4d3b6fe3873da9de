"""The private key: every version of every question, with its answer, as plain data."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from mm1kit.classroom import stored
from mm1kit.classroom.identity import version_for
from mm1kit.exercises.kinds import Problem, problem_from_dict
from mm1kit.support.inputs import read_limited

VERSION = 3


@dataclass(frozen=True)
class Rules:
    """How points become a score. Each default changes nothing."""

    out_of: float = 0  # the maximum to scale to
    due: str = ""  # in ISO format
    late_penalty: float = 0  # per cent of the maximum, for each day or part of one
    group_size: int = 1


@dataclass(frozen=True)
class Question:
    """`label` names the question in a handout, so that reordering questions breaks nothing.

    Each part of a problem is marked as a question of its own, labelled as in "ferry.a".
    """

    label: str
    exercise: str
    title: str
    points: float
    versions: list[Problem]
    extra_credit: bool = False
    rubric: str = ""
    whole: "Question | None" = None  # of which this is a part

    @property
    def part(self) -> str:
        """Such as "a", or "" if it is no part."""
        return self.label.partition(".")[2]

    def split(self) -> list["Question"]:
        """Return its parts, which share its points in proportion; or itself, if it has none."""
        if "" in self.versions[0].split():
            return [self]
        return [
            replace(
                self,
                label=f"{self.label}.{part}",
                points=points,
                versions=[it.split()[part] for it in self.versions],
                whole=self,
            )
            for part, points in self.versions[0].worth(self.points).shares().items()
        ]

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
    def listed(self) -> list[Question]:
        """The questions as they were set, with each problem in parts as one."""
        wholes = (it.whole or it for it in self.questions)
        return list({it.label: it for it in wholes}.values())

    def number(self, label: str) -> str:
        """Return what a handout calls a question: "3", or "3(b)" for a part."""
        whole, _, part = label.partition(".")
        place = [it.label for it in self.listed].index(whole) + 1
        return f"{place}({part})" if part else str(place)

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
        """Return the key's file: at the earliest version that can hold it."""
        fields: dict[str, Any] = {
            "name": self.name,
            "title": self.title,
            "edition": self.edition,
            "seed": self.seed,
            "questions": list(map(_question_to_dict, self.listed)),
        }
        rules = self.rules
        version = max((it.versions[0].key_version for it in self.listed), default=1)
        if rules != Rules() or any(it.extra_credit or it.rubric for it in self.questions):
            version = max(version, 2)
        if version == 1:
            return stored.dump("key", 1, fields)
        fields |= {"out_of": rules.out_of, "due": rules.due}
        fields |= {"late_penalty": rules.late_penalty, "group_size": rules.group_size}
        return stored.dump("key", version, fields)


def read_key(path: Path) -> Key:
    """Read the file that `mm1kit assign` wrote."""
    if path.is_dir() or path.suffix in (".toml", ".ipynb", ".zip"):
        raise ValueError(f"{path} is not a key. `mm1kit assign` wrote it as private/NAME.key.json.")
    fields = stored.load("key", VERSION, read_limited(path, 200, "a key"), path)
    try:
        questions = [part for it in fields["questions"] for part in _question_from_dict(it).split()]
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

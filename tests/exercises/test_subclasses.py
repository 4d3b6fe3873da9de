"""Problems of an author's own classes, in practice."""

from dataclasses import dataclass

from mm1kit.exercises import Feedback, Number, declare, exercise
from mm1kit.exercises.kinds import Problem, problem_from_dict


@dataclass(kw_only=True)
class Password(Problem):
    """It has no `kind`, and only the methods that practice needs."""

    word: str

    def instruction(self):
        return "Say it."

    def read(self, answer):
        return str(answer)

    def judge(self, reading):
        return Feedback("correct" if reading == self.word else "wrong", "")


class Generous(Number):
    kind = "number"

    def judge(self, reading):
        return Feedback("correct", "Near enough.")


def test_a_subclass_of_problem_is_practised():
    @declare("own.password", "Password", word=["queue", "line"])
    def password(word="queue"):
        return Password(question=f"Repeat {word}.", word=word)

    opened = exercise(password)
    assert opened.check("queue").status == "correct"
    assert opened.another(seed=1).check("queue").status == "wrong"


def test_a_subclass_judges_its_own_problems_and_no_others():
    assert Generous(question="", answer=1, unit="").check(9).status == "correct"
    stored = Number(question="", answer=1, unit="").to_dict()
    assert problem_from_dict(stored).check(9).status == "wrong"

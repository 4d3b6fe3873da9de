"""A problem answered in words."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from mm1kit.exercises.feedback import Feedback, UnreadableError
from mm1kit.exercises.kinds.problem import AnswerCode, Entry, Problem

_GIVING_UP = re.compile(
    r"(idk|dunno|(i )?(do not|don t|dont) know|(i have )?no (idea|clue)|not sure|pass|skip|n a)?"
)


@dataclass(kw_only=True)
class Written(Problem):
    """`solution` is the model answer. Students compare with it; in homework a person marks.

    `key_points` lists what a good answer says. In practice, ticking them all solves the problem.
    """

    kind = "written"
    marked_by_hand = True
    key_points: Sequence[str] = ()

    def instruction(self) -> str:
        return '*Answer in a few sentences, between triple quotes:* `"""like this"""`.'

    def entry(self) -> Entry:
        return Entry("text", "*Answer in a few sentences.*")

    def checklist(self) -> Sequence[str]:
        return self.key_points or ["My answer makes the same case as the model answer."]

    def read(self, answer: Any) -> str:
        if not isinstance(answer, str):
            raise UnreadableError(f"This question wants words. {self.instruction()}")
        return answer.strip()

    def judge(self, reading: str) -> Feedback:
        opening = "No program can judge an argument, so set yours beside this model answer."
        return Feedback("correct", f"{opening}\n\n{self.solution}", self_marked=True)

    def model_answer(self) -> str:
        return self.solution

    def clash(self) -> str:
        return "" if self.solution else "it has no model answer; give one as solution="

    def answer_code(self, solved: bool) -> AnswerCode:
        if not solved:  # raw, so that LaTeX such as \rho in a student's words stays as typed
            return AnswerCode('r"""\n...\n"""')
        escaped = self.model_answer().replace("\\", "\\\\").replace('"""', r"\"\"\"")
        return AnswerCode(f'"""\n{escaped}\n"""')

    def _blanked(self) -> dict[str, Any]:
        return {"key_points": ()}


def gives_up(text: str) -> bool:
    """Does this say no more than "I don't know"? In homework a person still sees it."""
    return bool(_GIVING_UP.fullmatch(" ".join(re.findall(r"\w+", text.casefold()))))

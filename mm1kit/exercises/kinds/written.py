"""A problem answered in words."""

from dataclasses import dataclass
from typing import Any

from mm1kit.exercises.feedback import Feedback, UnreadableError
from mm1kit.exercises.kinds.problem import AnswerCode, Problem


@dataclass(kw_only=True)
class Written(Problem):
    """`solution` is the model answer. Students compare with it; in homework a person marks."""

    kind = "written"
    marked_by_hand = True

    def instruction(self) -> str:
        return '*Answer in a few sentences, between triple quotes:* `"""like this"""`.'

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

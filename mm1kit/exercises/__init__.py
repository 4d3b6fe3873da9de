"""Exercises that check an answer, name the likely slip, and remember what is solved.

Students need `exercise`, `predict`, `reveal` and `progress`. The rest are for authors.
"""

from mm1kit.exercises.declaration import Declaration, declare, require
from mm1kit.exercises.feedback import Feedback
from mm1kit.exercises.guessing import predict, reveal
from mm1kit.exercises.kinds import (
    Choice,
    Diagram,
    Formula,
    Function,
    Number,
    Option,
    Parts,
    Slip,
    Written,
)
from mm1kit.exercises.overview import progress
from mm1kit.exercises.practice import Exercise, exercise
from mm1kit.exercises.prediction import Prediction
from mm1kit.exercises.state_diagrams.arrows import birth_death

__all__ = [
    "Choice",
    "Declaration",
    "Diagram",
    "Exercise",
    "Feedback",
    "Formula",
    "Function",
    "Number",
    "Option",
    "Parts",
    "Prediction",
    "Slip",
    "Written",
    "birth_death",
    "declare",
    "exercise",
    "predict",
    "progress",
    "require",
    "reveal",
]

"""Exercises that check an answer, name the likely slip, and remember what is solved.

Students need `exercise`, `predict`, `reveal` and `progress`. The rest are for authors.
"""

from mm1kit.exercises.declaration import Declaration, declare, require
from mm1kit.exercises.feedback import Feedback
from mm1kit.exercises.guessing import predict, reveal
from mm1kit.exercises.kinds import Choice, Formula, Function, Number, Option, Slip, Written
from mm1kit.exercises.overview import progress
from mm1kit.exercises.practice import Exercise, exercise
from mm1kit.exercises.prediction import Prediction

__all__ = [
    "Choice",
    "Declaration",
    "Exercise",
    "Feedback",
    "Formula",
    "Function",
    "Number",
    "Option",
    "Prediction",
    "Slip",
    "Written",
    "declare",
    "exercise",
    "predict",
    "progress",
    "require",
    "reveal",
]

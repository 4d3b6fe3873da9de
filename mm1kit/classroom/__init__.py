"""Homework: setting it, collecting it, marking it and handing it back.

A handout imports `Homework`. Instructors use `mm1kit assign`, `grade` and `link`.
There is a folder for each stage: assign, collect, run, mark, report. Each imports only from those
before it, and `marking.grade` lists the steps.
"""

from mm1kit.classroom.homework import Homework

__all__ = ["Homework"]

"""The kinds of problem, one to a module. `Problem` says what a kind must provide."""

from importlib import import_module
from pkgutil import iter_modules

from mm1kit.exercises.kinds.choice import Choice, Option
from mm1kit.exercises.kinds.diagram import Diagram
from mm1kit.exercises.kinds.formula import Formula
from mm1kit.exercises.kinds.function import Function
from mm1kit.exercises.kinds.number import Number
from mm1kit.exercises.kinds.parts import Parts
from mm1kit.exercises.kinds.problem import Problem, Slip, problem_from_dict
from mm1kit.exercises.kinds.written import Written

__all__ = [
    "Choice",
    "Diagram",
    "Formula",
    "Function",
    "Number",
    "Option",
    "Parts",
    "Problem",
    "Slip",
    "Written",
    "problem_from_dict",
]

# A kind registers itself when its module is imported, so a new one need not be listed above.
for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

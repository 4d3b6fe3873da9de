"""Set homework: one handout for the class, and a private key.

SPEC.toml lists exercises and points:

    title = "Homework 1"

    [[question]]
    exercise = "stability.router"
    points = 2

Give students DIR/handout/NAME.ipynb and keep DIR/private to yourself. Run again with the same
DIR, it keeps the numbers already handed out. `mm1kit assign --list` names the exercises.
In place of SPEC.toml you may name a ready assignment, such as problems-2 or exam-1.
"""

import argparse
from pathlib import Path
from typing import Any


class _List(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *unused: Any, **also_unused: Any) -> None:
        from mm1kit.exercises.bank import everything
        from mm1kit.jupyter.chapters import COURSE
        from mm1kit.support.tables import Table

        rows = [(name, it.build().kind, it.title) for name, it in everything().items()]
        ready = f"\nReady assignments are in {COURSE / 'instructor'}."
        print(Table(["exercise", "kind", "title"], rows, note=ready))
        parser.exit()


class _Copy(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, _: Any, name: Any, *unused: Any) -> None:
        from mm1kit.classroom.assign.private_copy import private_copy

        try:
            print("\n".join(private_copy(name, Path())))
        except (ValueError, OSError) as error:
            parser.exit(1, f"{parser.prog}: {error}\n")
        parser.exit()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("spec", metavar="SPEC.toml", type=Path, help="the exercises and points")
    parser.add_argument(
        "--out", metavar="DIR", type=Path, help="where to write (default: its name)"
    )
    parser.add_argument(
        "--solved",
        metavar="STUDENT_ID",
        action="append",
        default=[],
        help="also write this student's notebook, with model answers",
    )
    parser.add_argument(
        "--nbgrader", action="store_true", help="also write a source notebook for nbgrader"
    )
    parser.add_argument(
        "--update", action="store_true", help="put corrected answers and solutions in the key"
    )
    parser.add_argument(
        "--install",
        metavar="URL",
        default="",
        help="add a cell that installs the course, for Colab",
    )
    parser.add_argument(
        "--print",
        metavar="VERSIONS",
        type=int,
        nargs="?",
        const=1,
        default=0,
        help="also write this many versions to print, each with its worked solutions",
    )
    parser.add_argument(
        "--copy",
        metavar="EXERCISE",
        action=_Copy,
        help="copy an exercise's code into this folder, to make it your own, and stop",
    )
    parser.add_argument("--list", action=_List, nargs=0, help="list the bank's exercises and stop")


def run(arguments: argparse.Namespace) -> int:
    from mm1kit.classroom.assign.assignment import assign
    from mm1kit.classroom.assign.spec import find_spec

    spec = find_spec(arguments.spec)
    out = (arguments.out or Path(spec.stem)).expanduser()
    options = arguments.solved, arguments.nbgrader, arguments.update, arguments.install
    print("\n".join(assign(spec, out, *options, arguments.print)))
    return 0

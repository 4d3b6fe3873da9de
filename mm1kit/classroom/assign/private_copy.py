"""Copying one of the bank's exercises into a file of the instructor's own, to rework."""

import ast
import inspect
from pathlib import Path

from mm1kit.exercises import bank
from mm1kit.support.files import write_atomically

_SPEC = """\
title = "My problems"
exercises_from = "{module}.py"

[[question]]
exercise = "{name}"
points = {points:g}
"""


def private_copy(name: str, folder: Path) -> list[str]:
    """Write the exercise's code and an assignment that sets it. Return what to do next."""
    declared = bank.find(name)
    stem, function = name.partition(".")[2], declared.build.__name__
    code, spec = folder / f"my_{stem}.py", folder / f"my_{stem}.toml"
    if taken := [path for path in (code, spec) if path.exists()]:
        raise ValueError(f"{taken[0]} is there already. Rename it, or copy into another folder.")
    source = _needed(Path(inspect.getfile(declared.build)).read_text(encoding="utf-8"), function)
    opening = '"""A problem of your own. Keep this file private."""'
    write_atomically(code, f"{opening}\n\n{source}\n".replace(f'"{name}"', f'"mine.{stem}"'))
    points = sum(declared.build().shares().values())
    write_atomically(spec, _SPEC.format(module=code.stem, name=f"mine.{stem}", points=points))
    return [
        f"Edit      {code}",
        f"Try       in a notebook: from {code.stem} import {function}; mm1kit.exercise({function})",
        f"Set       mm1kit assign {spec} --print 1",
    ]


def _needed(source: str, function: str) -> str:
    """Return a module's imports, the function, and whatever else of the module it uses."""
    lines, names = source.splitlines(), {function}
    imports: list[str] = []
    kept: list[str] = []
    for node in reversed(ast.parse(source).body):
        first = min(it.lineno for it in [node, *getattr(node, "decorator_list", [])])
        text = "\n".join(lines[first - 1 : node.end_lineno])
        if isinstance(node, ast.Import | ast.ImportFrom):
            imports.insert(0, text)
        elif _defined(node) & names:
            kept.insert(0, text.replace("@retired\n", ""))
            names |= _names(node, ast.Load) - _names(node, ast.Store)
    return "\n\n\n".join(["\n".join(imports), *kept])


def _defined(node: ast.stmt) -> set[str]:
    return {node.name} if isinstance(node, ast.FunctionDef) else _names(node, ast.Store)


def _names(node: ast.AST, use: type) -> set[str]:
    return {it.id for it in ast.walk(node) if isinstance(it, ast.Name) and isinstance(it.ctx, use)}

"""Calling a student's function on test inputs, and writing down what happened as plain data."""

import copy
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

LONGEST = 10_000  # items of a result that are kept

CallResult = dict[str, Any]  # {"value": ...} or {"error": "..."}


def run_cases(
    function: Callable[..., Any], inputs: Sequence[Sequence[Any]], sample: bool = False
) -> list[list[CallResult]]:
    """Call `function` on every input; then again with arrays for lists, as either is fair."""
    rounds = [[call(function, copy.deepcopy(case), sample) for case in inputs]]
    if any(isinstance(argument, list) for case in inputs for argument in case):
        rounds.append([call(function, _with_arrays(case), sample) for case in inputs])
    return rounds


def call(function: Callable[..., Any], arguments: Sequence[Any], sample: bool) -> CallResult:
    """Call `function` once. Of a random sample, keep only a summary."""
    try:
        result = function(*arguments)
        return {"value": summary(result) if sample else plain(result)}
    except NotImplementedError:
        return {"value": None}
    except (Exception, SystemExit) as error:
        own_file = getattr(getattr(function, "__code__", None), "co_filename", None)
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.line for frame in frames if frame.filename == own_file and frame.line]
        return {"error": f"{type(error).__name__}: {error}"[:300], "line": "".join(lines[-1:])}


def plain(value: Any, depth: int = 0) -> Any:
    """Turn a value into what JSON can hold: None, numbers, text, lists and dicts."""
    np = sys.modules.get("numpy")  # until it is loaded, no value can be an array
    if np and isinstance(value, np.ndarray | np.generic):
        value = np.asarray(value)[:LONGEST].tolist() if value.ndim else value.item()
    if value is None or value is ...:
        return None
    if isinstance(value, str):
        return value[: 10 * LONGEST]
    if isinstance(value, int):
        return value if abs(value) < 1e300 else "a huge number"
    if depth < 4 and isinstance(value, Mapping):
        return {str(key): plain(value[key], depth + 1) for key in islice(value, LONGEST)}
    if depth < 4 and isinstance(value, Iterable):
        return [plain(item, depth + 1) for item in islice(value, LONGEST)]
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return str(value)[:300]


def summary(values: Any) -> Any:
    """Describe a sample by its size, mean, spread, and the mean of each fifth in order of size."""
    import numpy as np

    if not isinstance(values, Iterable) or isinstance(values, str):
        return plain(values)
    ordered = np.sort(np.array(list(islice(values, 100 * LONGEST)), dtype=float), axis=None)
    if len(ordered) < 5:
        return plain(ordered)
    fifths = [part.mean() for part in np.array_split(ordered, 5)]
    shape = {"size": len(ordered), "mean": ordered.mean(), "sd": ordered.std(), "fifths": fifths}
    return plain(shape)


def _with_arrays(case: Sequence[Any]) -> list[Any]:
    import numpy as np

    try:
        return [np.array(item) if isinstance(item, list) else item for item in case]
    except ValueError:  # rows of different lengths make no array
        return copy.deepcopy(list(case))

"""Checks on arguments. Each error names the argument, quotes the value and says what is wanted."""

import math
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


class NotANumberError(TypeError, ValueError):
    """Text, None or some other thing was given where a number belongs."""


def number(name: str, value: Any, wanted: str = "a number") -> float:
    """Return `value` as a float. It may be infinite, but not NaN."""
    if getattr(value, "shape", None) == ():  # a NumPy scalar, or an array holding one
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        mend = " Write the number without quotes." if isinstance(value, str) else ""
        raise NotANumberError(f"{name} must be {wanted}, but got {value!r}.{mend}")
    if math.isnan(value):
        raise _refusal(name, value, wanted)
    return float(value)


def positive(name: str, value: Any) -> float:
    """Return `value` as a finite float above 0."""
    wanted = "a finite number above 0"
    if not 0 < number(name, value, wanted) < math.inf:
        raise _refusal(name, value, wanted)
    return float(value)


def non_negative(name: str, value: Any) -> float:
    """Return `value` as a finite float, 0 or above."""
    wanted = "a finite number, 0 or above"
    if not 0 <= number(name, value, wanted) < math.inf:
        raise _refusal(name, value, wanted)
    return float(value)


def probability(name: str, value: Any) -> float:
    """Return `value` as a float from 0 to 1."""
    wanted = "a fraction from 0 to 1 (write 95% as 0.95)"
    if not 0 <= number(name, value, wanted) <= 1:
        raise _refusal(name, value, wanted)
    return float(value)


def whole(name: str, value: Any, least: int = 0) -> int:
    """Return `value` as an int, `least` or above. A float such as 1e6 counts as whole."""
    wanted = f"a whole number, {least} or above"
    as_float = number(name, value, wanted)
    if not as_float.is_integer() or as_float < least:
        raise _refusal(name, value, wanted)
    return int(value)


def server_count(servers: Any, name: str = "servers") -> float:
    """Return `servers` as a whole number, or infinity."""
    if number(name, servers) == math.inf:
        return math.inf
    return whole(name, servers, least=1)


def non_negatives(name: str, values: Any) -> Array:
    """Return a list of finite numbers, 0 or above, as a new array."""
    if isinstance(values, str | dict) or not hasattr(values, "__len__") or len(values) == 0:
        raise NotANumberError(f"{name} must be a list of numbers, but got {values!r}.")
    if getattr(values, "ndim", 0) == 1 and values.dtype.kind in "iuf":  # the quick way for arrays
        array = np.array(values, dtype=float)
        if np.isfinite(array).all() and (array >= 0).all():
            return array
    return np.array([non_negative(f"{name}[{k}]", value) for k, value in enumerate(values)])


def numbers(name: str, values: ArrayLike) -> Array:
    """Return a number, or an array of numbers, as floats with no NaN."""
    array = np.asarray(float(values) if isinstance(values, Fraction | Decimal) else values)
    if array.dtype.kind not in "iuf" or np.isnan(array).any():
        raise NotANumberError(
            f"{name} must be a number or an array of numbers, but got {values!r}."
        )
    return array.astype(float, copy=False)


def counts(name: str, values: ArrayLike) -> Array:
    """Return a whole number, or an array of them, as floats."""
    array = numbers(name, values)
    if (array != np.floor(array)).any() or np.isinf(array).any():
        raise _refusal(name, values, "a whole number or an array of them")
    return array


def unwrapped(values: Any) -> Any:
    """Return a Python number in place of an array with no dimensions."""
    return values.item() if values.ndim == 0 else values


def store(frozen: object, **checked: Any) -> None:
    """Put checked arguments on an immutable object, while it is being made."""
    vars(frozen).update(checked)


def _refusal(name: str, value: Any, wanted: str) -> ValueError:
    return ValueError(f"{name} must be {wanted}, but got {value}.")

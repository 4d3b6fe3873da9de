"""What every model has: a load, a verdict on stability, and a table of its results."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from mm1kit.support.tables import MEANINGS, Table, figures

ROUNDING = 1e-13  # 0.3 / (3 * 0.1) misses 1 only by rounding, so a load this close counts as 1

Method = TypeVar("Method", bound=Callable[..., Any])


class UnstableQueueError(ValueError):
    """A steady-state value was asked of a queue that has no steady state."""


class NotKnownError(AttributeError, ValueError):
    """No exact value is known for this model."""


def steady(method: Method) -> Method:
    """Mark a result that exists only in steady state."""

    @wraps(method)
    def guarded(model: "Model", *arguments: Any, **named: Any) -> Any:
        if not model.stable:
            raise UnstableQueueError(model.why_unstable())
        return method(model, *arguments, **named)

    return guarded  # type: ignore[return-value]


class Model:
    """A queue, or a network of queues. Rates and times share one unit, whichever you like."""

    @property
    def rho(self) -> float:
        """The offered load per server."""
        raise NotImplementedError

    @property
    def stable(self) -> bool:
        """Whether a steady state exists."""
        return self.rho < 1 - ROUNDING

    def why_unstable(self) -> str:
        """Say why there is no steady state, and what would give one."""
        raise NotImplementedError

    def table(self) -> Table:
        """The load, and each steady-state result that is known."""
        rows: list[tuple[str, str, float]] = [("rho", "offered load per server", self.rho)]
        note = ""
        for name, meaning in MEANINGS.items():
            try:
                rows.append((name, meaning, getattr(self, name)))
            except AttributeError:
                continue
            except ValueError as error:
                note = str(error)
        return Table(("", "meaning", "value"), rows, repr(self), note)

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(repr(self.table()))


def overload(rho: float, enough: float) -> str:
    """The explanation for a load of 1 or more, given the service rate at which it would be 1."""
    return (
        f"There is no steady state, because ρ = {figures(rho, 6)} is not below 1. "
        f"A service rate above {figures(enough, 6)} would be enough."
    )

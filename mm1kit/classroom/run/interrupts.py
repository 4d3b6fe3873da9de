"""Taking Ctrl+C at a moment of our choosing."""

import signal
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager


@contextmanager
def held_back() -> Iterator[Callable[[], None]]:
    """Give a function that raises `KeyboardInterrupt` if one has come. A second is not held back.

    Raised wherever it happens to fall, an interrupt can be lost in a finalizer, or leave a lock
    held that another thread needs.
    """
    interrupted = False

    def raise_if_interrupted() -> None:
        if interrupted:
            raise KeyboardInterrupt

    def note(*_: object) -> None:
        nonlocal interrupted
        raise_if_interrupted()
        interrupted = True

    with ExitStack() as cleanup:
        for number in (signal.SIGINT, signal.SIGTERM):
            if signal.getsignal(number) is signal.default_int_handler:
                cleanup.callback(signal.signal, number, signal.signal(number, note))
        yield raise_if_interrupted
    raise_if_interrupted()

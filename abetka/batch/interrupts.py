"""Putting off Ctrl-C and SIGTERM, for work that must not be cut in half."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def held_interrupts() -> Iterator[list[int]]:
    """The signals that arrive meanwhile, on which the caller must act."""
    held: list[int] = []
    in_main = threading.current_thread() is threading.main_thread()
    # A handler that was not set from Python could not be put back.
    numbers = [n for n in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(n) is not None]
    previous = {n: signal.signal(n, lambda own, _: held.append(own)) for n in numbers if in_main}
    try:
        yield held
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)

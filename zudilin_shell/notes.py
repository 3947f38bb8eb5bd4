"""Notes: what users should know about a result, said from wherever it is noticed."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# Not local to a thread, because deep evaluation moves from one thread to the next.
_listeners: list[Callable[[str], None]] = []


class ZudilinWarning(UserWarning):
    """A note, when nothing listens for it."""


def note(text: str) -> None:
    if _listeners:
        _listeners[-1](text)
    else:
        warnings.warn(text, ZudilinWarning, stacklevel=2)


@contextmanager
def notes_to(listener: Callable[[str], None]) -> Iterator[None]:
    """Within the block, each different note goes to the listener once."""
    said: set[str] = set()

    def once(text: str) -> None:
        if text not in said:
            said.add(text)
            listener(text)

    _listeners.append(once)
    try:
        yield
    finally:
        _listeners.pop()

"""Notes: what users should know about a result, said from wherever it is noticed."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# Not local to a thread, because deep evaluation moves from one thread to the next.
_listeners: list[tuple[Callable[[str], None], set[str]]] = []


class ZudilinWarning(UserWarning):
    """What the shell would give as a note."""


def note(text: str, *, once: bool = False) -> None:
    """With `once`, a listener hears it only the first time: for what can be met again and again."""
    if not _listeners:
        warnings.warn(text, ZudilinWarning, stacklevel=2)
        return
    listener, said = _listeners[-1]
    if once and text in said:
        return
    if once:
        said.add(text)
    listener(text)


@contextmanager
def notes_to(listener: Callable[[str], None]) -> Iterator[None]:
    _listeners.append((listener, set()))
    try:
        yield
    finally:
        _listeners.pop()

"""Deep evaluation on borrowed stacks.

From Python 3.12 on, recursion through C has a small fixed limit that no setting lifts. The limit
is for each thread, so evaluation moves to the next of a row of threads every so many levels.
"""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

LEVELS_PER_STACK = 100
_MOST_STACKS = 3000


class Stacks:
    def __init__(self) -> None:
        self._threads: list[ThreadPoolExecutor] = []

    def run(self, level: int, function: Callable[..., Any], *arguments: Any) -> Any:
        number = level // LEVELS_PER_STACK
        if number > _MOST_STACKS:
            raise RecursionError
        if number > len(self._threads):
            self._threads.append(ThreadPoolExecutor(1))
        try:
            future = self._threads[number - 1].submit(function, *arguments)
        except RuntimeError:  # The system gives no more threads.
            self._threads.pop()
            raise RecursionError from None
        return future.result()

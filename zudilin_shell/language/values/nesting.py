"""Walks through nested values without recursion, whose depth through C is fixed from Python 3.12 on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

Part = TypeVar("Part")


def inside_out(whole: Part, parts: Callable[[Part], Iterable[Part]]) -> Iterator[Part]:
    """Each part once, after those within it. `parts` is asked about a part when it is first met.

    >>> [*inside_out([[1], 2], lambda x: x if isinstance(x, list) else ())]
    [1, [1], 2, [[1], 2]]
    """
    seen, stack = {id(whole): whole}, [(whole, iter(parts(whole)))]
    while stack:
        for part in stack[-1][1]:
            if id(part) not in seen:
                seen[id(part)] = part
                stack.append((part, iter(parts(part))))
                break
        else:
            yield stack.pop()[0]

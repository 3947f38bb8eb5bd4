"""From the conditions under a sum, such as 0 <= i < j <= n, to the ranges of its indices."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...errors import ZudilinError
from .remarks import Remarks
from .trees import INFINITY, ONE, ZERO, Tree, call, minus, number, over

MAX_INDICES = 12


@dataclass(frozen=True)
class IndexRange:
    """With no upper end, the index just has the value `low`."""

    index: str
    low: Tree
    high: Tree | None


class Unreadable(Exception):
    """The conditions are of no known form."""


def is_start(condition: Tree) -> bool:
    """As k = 0 is."""
    return condition.kind == "relation" and condition.text == "=" and condition.parts[0].kind == "name"


def span(start: Tree, high: Tree) -> Tree:
    return Tree("span", start.parts[0].text, (start.parts[1], high))


def nested(head: str, body: Tree, ranges: Sequence[IndexRange]) -> Tree:
    """The ranges run from the outermost in."""
    if len(ranges) > MAX_INDICES:
        raise ZudilinError(f"a sum or an integral can have at most {MAX_INDICES} variables")
    for each in reversed(ranges):
        ends = (each.low,) if each.high is None else (each.low, each.high)
        body = Tree("let" if each.high is None else head, each.index, (body, *ends))
    return body


def ranges_of(conditions: Sequence[Tree], remarks: Remarks) -> list[IndexRange]:
    """From the outermost in."""
    if len(conditions) > 2 * MAX_INDICES:
        raise Unreadable
    totals = [c for c in conditions if c.kind == "relation" and c.text in ("=", "<=") and c.parts[0].kind == "add"]
    if not totals:
        return _in_order(_plain(conditions))
    others = [condition for condition in conditions if condition is not totals[0]]
    return _compositions(totals[0], _plain(others), remarks)


def _index(tree: Tree) -> str:
    if tree.kind != "name":
        raise Unreadable
    return tree.text


def _plain(conditions: Sequence[Tree]) -> list[IndexRange]:
    """Names that stand alone, as i does in `i, j = 0..n`, share the range of the next."""
    found: list[IndexRange] = []
    waiting: list[str] = []
    opening: Tree | None = None
    for condition in conditions:
        if condition.kind == "span":
            own = [IndexRange(condition.text, *condition.parts)]
        elif condition.kind != "relation":
            waiting.append(_index(condition))
            continue
        elif condition.text in ("<", "<=") and opening is None:  # 0 <= i, j <= n
            opening = condition
            waiting.append(_index(condition.parts[1]))
            continue
        elif opening is not None:
            own = _chain([opening.text, *condition.text.split()], (opening.parts[0], *condition.parts))
        else:
            own = _chain(condition.text.split(), condition.parts)
        waiting = [index for index in waiting if opening is not None or index not in {each.index for each in own}]
        if waiting and len(own) > 1:
            raise Unreadable
        found += [*(replace(own[0], index=index) for index in waiting), *own]
        waiting, opening = [], None
    if opening is not None and len(waiting) == 1 and opening.parts[0].kind == "number":
        return [*found, *_chain([opening.text.replace("<", ">")], opening.parts[::-1])]
    if waiting:
        raise Unreadable
    return found


def _above(bound: Tree, sign: str) -> Tree:
    return bound if "=" in sign or bound == over("neg", INFINITY) else over("add", call("whole part", bound), ONE)


def _below(bound: Tree, sign: str) -> Tree:
    return bound if "=" in sign or bound == INFINITY else minus(call("whole above", bound), ONE)


def _chain(signs: list[str], sides: tuple[Tree, ...]) -> list[IndexRange]:
    if signs in ([">"], [">="]):
        return [IndexRange(_index(sides[0]), _above(sides[1], signs[0]), INFINITY)]
    if {*signs} <= {">", ">="}:
        signs, sides = [sign.replace(">", "<") for sign in reversed(signs)], sides[::-1]
    if len(signs) < 2 or not {*signs} <= {"<", "<="}:
        raise Unreadable
    found, low = [], sides[0]
    for place in range(len(signs) - 1, 0, -1):
        low = _above(sides[0], signs[0])
        if room := signs[1:place].count("<"):  # For the indices below it.
            low = over("add", low, number(room))
        found.append(IndexRange(_index(sides[place]), low, _below(sides[place + 1], signs[place])))
    return found


def _in_order(ranges: list[IndexRange]) -> list[IndexRange]:
    """As written, but each inside those that its ends depend on."""
    if not ranges or len({each.index for each in ranges}) < len(ranges):
        raise Unreadable
    ordered = []
    while ranges:
        indices = {each.index for each in ranges}
        free = (r for r in ranges if not (r.low.names | (r.high or ZERO).names) & (indices - {r.index}))
        if (first := next(free, None)) is None:
            raise Unreadable
        ordered.append(first)
        ranges = [each for each in ranges if each is not first]
    return ordered


def _compositions(equation: Tree, bounds: list[IndexRange], remarks: Remarks) -> list[IndexRange]:
    """i + j + k = n, or <= n, with lower bounds for all of the indices or for none."""
    indices, left = [_index(part) for part in equation.parts[0].parts], equation.parts[1]
    if not bounds:
        remarks.add(f"{', '.join(indices)} were taken to run from 0")
        remarks.indices_run_from_zero = True
        bounds = [IndexRange(index, ZERO, INFINITY) for index in indices]
    lows = {each.index: each.low for each in bounds if each.high in (INFINITY, left) and not each.low.names}
    if sorted(lows) != sorted(indices) or len(bounds) != len(indices) or left.names & {*indices}:
        raise Unreadable
    found = []
    for place, index in enumerate(indices):
        used = [*(Tree("name", name) for name in indices[:place]), *(lows[name] for name in indices[place + 1 :])]
        is_determined = equation.text == "=" and index == indices[-1]
        rest = minus(left, *used)
        found.append(IndexRange(index, rest, None) if is_determined else IndexRange(index, lows[index], rest))
    return found

"""What the parsers make of a formula, whatever its notation."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from ...errors import ZudilinError
from ...names import shortened

BINDERS = ("Sum", "Product", "Int", "coeftayl", "let", "root", "composed")
"""Their text is the variable. It is bound in the first part, and not in the others."""
_MAX_PARTS = 20_000


@dataclass(frozen=True)
class Tree:
    """Besides the binders: number, name, constant, add, mul, neg, inverse, power, group, list, call and so on."""

    kind: str
    text: str = ""
    parts: tuple[Tree, ...] = ()

    def __post_init__(self) -> None:
        if self.size > _MAX_PARTS:  # A parser may use a part twice, as in Mod[a, b], and so double it at each level.
            raise ZudilinError(
                f"the formula is nested too deep: written out, it passes the limit of {_MAX_PARTS:,} parts"
            )

    @cached_property
    def size(self) -> int:
        return 1 + sum(part.size for part in self.parts)

    @cached_property
    def names(self) -> frozenset[str]:
        """The free ones."""
        if self.kind in ("name", "differential"):
            return frozenset([self.text])
        found = [part.names for part in self.parts]
        if self.kind == "CT":
            return found[0].difference(*found[1:])
        if self.kind in BINDERS:
            found[0] -= {self.text}
        return frozenset().union(*found)

    def walk(self) -> Iterator[Tree]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def has(self, *kinds: str) -> bool:
        return any(tree.kind in kinds for tree in self.walk())

    @property
    def bare(self) -> Tree:
        """Without the brackets around it."""
        return self.parts[0].bare if self.kind == "group" else self

    @property
    def factors(self) -> tuple[Tree, ...]:
        return self.parts if self.kind == "mul" else (self,)


def number(value: int) -> Tree:
    return Tree("number", str(value))


def over(kind: str, *parts: Tree) -> Tree:
    return Tree(kind, "", parts)


def call(name: str, *arguments: Tree) -> Tree:
    return Tree("call", name, arguments)


def joined(kind: str, parts: Sequence[Tree]) -> Tree:
    return parts[0] if len(parts) == 1 else over(kind, *parts)


def minus(left: Tree, *others: Tree) -> Tree:
    return over("add", left, *(over("neg", other) for other in others))


def quotient(above: Tree, below: Tree) -> Tree:
    return over("mul", above, over("inverse", below))


def filled(tree: Tree, values: Mapping[str, Tree]) -> Tree:
    """With those values for its free names. An index is renamed where it would capture a name in them."""
    if tree.kind == "name":
        return values.get(tree.text, tree)
    if tree.kind not in BINDERS:
        return replace(tree, parts=tuple(filled(part, values) for part in tree.parts))
    body, *ends = tree.parts
    taken = over("list", *values.values()).names | (body.names - {tree.text})
    index = next(name for i in count() if (name := f"{tree.text}{i or ''}") not in taken)
    inside = filled(body, {**values, tree.text: Tree("name", index)})
    return Tree(tree.kind, index, (inside, *(filled(end, values) for end in ends)))


ZERO, ONE, INFINITY = number(0), number(1), Tree("constant", "infinity")


def ambiguous(text: str, first: str, second: str) -> ZudilinError:
    text, first, second = (shortened(" ".join(part.split()), 160) for part in (text, first, second))
    return ZudilinError(f"{text} is ambiguous: it may mean {first} or {second}")

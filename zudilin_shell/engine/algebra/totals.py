"""Long sums and products, and like terms."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import TYPE_CHECKING, TypeVar

from flint import fmpq

if TYPE_CHECKING:
    from .gaussians import Gaussian

_Key = TypeVar("_Key", bound=Hashable)
_Weight = TypeVar("_Weight", fmpq, "Gaussian")


def balanced(numbers: list[fmpq], combine: Callable[[fmpq, fmpq], fmpq], empty: fmpq) -> fmpq:
    """Pairing neighbours keeps the operands of one size, which long sums of fractions need."""
    while len(numbers) > 1:
        numbers = [*map(combine, numbers[::2], numbers[1::2]), *numbers[len(numbers) & ~1 :]]
    return numbers[0] if numbers else empty


def like_terms_added(terms: Iterable[tuple[_Key, _Weight]]) -> dict[_Key, _Weight]:
    """In the order of their first occurrence, and without those that cancel.

    >>> like_terms_added([("y", fmpq(1)), ("x", fmpq(2)), ("y", fmpq(-1)), ("x", fmpq(1, 2))])
    {'x': 5/2}
    """
    sums: dict[_Key, _Weight] = {}
    for key, weight in terms:
        sums[key] = sums[key] + weight if key in sums else weight
    return {key: weight for key, weight in sums.items() if weight}

"""The A-numbers whose definitions are in every textbook."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace

from .definitions import parsed
from .remarks import Remarks
from .trees import ONE, Tree, call, filled, over

_FORMULAS = {
    "A000045": "Fibonacci(n)",
    "A000108": "C(2n,n)/(n+1)",
    "A000142": "n!",
    "A000166": "n!*Sum_{j=0..n} (-1)^j/j!",
    "A000984": "C(2n,n)",
    "A001006": "Sum_{j=0..n/2} C(n,2j)*C(2j,j)/(j+1)",
    "A001147": "(2n-1)!!",
    "A001764": "C(3n,n)/(2n+1)",
}
"""Each of these entries begins at n = 0."""
_HARMONIC = ("A001008", "A002805")
"""The numerators and the denominators."""


def with_classical_sequences(tree: Tree, given: Container[str], remarks: Remarks) -> Tree:
    """Those that are `given` a value keep it."""
    if not tree.has("cited"):
        return tree
    tree = replace(tree, parts=tuple(with_classical_sequences(part, given, remarks) for part in tree.parts))
    if tree.kind == "mul" and not any(name in given for name in _HARMONIC):
        return _with_harmonic_numbers(tree, remarks)
    is_known = tree.kind == "cited" and tree.text in _FORMULAS and tree.text not in given
    if not is_known or len(tree.parts) != 1 or tree.names & {*"qtxyz"}:  # A000108(x) is a generating function.
        return tree
    remarks.add(f"{tree.text}(n) was taken to be {_FORMULAS[tree.text]}")
    return over("group", filled(parsed(_FORMULAS[tree.text]), {"n": over("group", *tree.parts)}))


def _with_harmonic_numbers(product: Tree, remarks: Remarks) -> Tree:
    factors = [*product.parts]
    for place, factor in enumerate(factors):
        divisor = over("inverse", replace(factor, text=_HARMONIC[1]))
        if (factor.kind, factor.text, len(factor.parts)) == ("cited", _HARMONIC[0], 1) and divisor in factors:
            factors[place], factors[factors.index(divisor)] = call("harmonic", *factor.parts), ONE
            remarks.add("{}(n)/{}(n) was taken to be harmonic(n)".format(*_HARMONIC))
    return over("mul", *factors)

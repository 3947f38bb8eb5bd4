"""The functions that are read by writing out what they stand for, which is also the form that Rec can work on."""

from __future__ import annotations

from functools import cache
from operator import mul

from ...errors import ZudilinError
from .handwritten import Context
from .oeis import OeisParser
from .trees import Tree, call, filled, over, quotient

_DEFINITIONS = {
    ("Catalan", "n"): "C(2n,n)/(n+1)",
    ("FF", "xk"): "RF(x-k+1,k)",
    ("Beta", "ab"): "Gamma(a)*Gamma(b)/Gamma(a+b)",
    ("max", "ab"): "(a+b+|a-b|)/2",
    ("min", "ab"): "(a+b-|a-b|)/2",
    ("round", "x"): "floor(x+1/2)",
    ("doublefactorial of any parity", "n"): "Product_{j=0..(n-1)/2} (n-2j)",
    ("Fibonacci", "n"): "((1+sqrt(5))^n - (1-sqrt(5))^n)/(2^n*sqrt(5))",
    ("Fibonacci from 0", "n"): "Sum_{j=0..(n-1)/2} C(n-1-j,j)",
    ("GAMMA that ends", "ax"): "exp(-x)*(a-1)!*Sum_{j=0..a-1} x^j/j!",
    ("KummerU that ends", "abx"): "(-1)^a*Sum_{j=0..-a} C(-a,j)*RF(b+j,-a-j)*(-x)^j",
    ("Stirling2", "nk"): "Sum_{j=0..k} (-1)^(k-j)*C(k,j)*j^n/k!",
    ("subfactorial", "n"): "n!*Sum_{j=0..n} (-1)^j/j!",
    ("BesselPolynomial", "nx"): "Sum_{j=0..n} C(n+j,2j)*(2j)!*(x/2)^j/j!",
    ("LegendreP", "nx"): "2F1(-n,n+1;1;(1-x)/2)",
    ("JacobiP", "nabx"): "Sum_{j=0..n} C(n+a,n-j)*RF(n+a+b+1,j)*((x-1)/2)^j/j!",
    ("GegenbauerC", "nax"): "Sum_{j=0..n/2} (-1)^j*RF(a,n-j)*(2x)^(n-2j)/(j!*(n-2j)!)",
    ("LaguerreL", "nx"): "Sum_{j=0..n} C(n,j)*(-x)^j/j!",
    ("LaguerreL", "nax"): "Sum_{j=0..n} C(n+a,n-j)*(-x)^j/j!",
}
"""By name and parameters."""
_VARIANTS = {"Fibonacci": "Fibonacci", "doublefactorial": "doublefactorial of any parity"}
"""The argument of these is worked out once more, to choose how they are read."""
_MAX_COPIES = 1000


def require_few_copies(tree: Tree) -> None:
    """An argument is copied wherever a definition uses it, so the work grows by a factor with each call inside it."""
    sizes: dict[int, int] = {}

    def size(part: Tree) -> int:
        if id(part) not in sizes:
            sizes[id(part)] = 1 + sum(map(mul, _copies(part), map(size, part.parts)))
        return sizes[id(part)]

    if size(tree) - len(sizes) > _MAX_COPIES:
        raise ZudilinError(
            f"the calls are nested too deep: writing them out passes the limit of {_MAX_COPIES:,} copied parts"
        )


def _copies(tree: Tree) -> list[int]:
    """How often each part is needed."""
    if tree.kind in ("let", "composed"):
        return [1, max(1, _uses(tree.parts[0], tree.text))]
    name = _VARIANTS.get(tree.text, tree.text)
    if tree.kind == "call" and (tree.text, len(tree.parts)) in (("GAMMA", 2), ("KummerU", 3)):
        return [6] * len(tree.parts)
    for (defined, parameters), text in _DEFINITIONS.items() if tree.kind == "call" else ():
        if (defined, len(parameters)) == (name, len(tree.parts)):
            return [_uses(parsed(text), each) + (tree.text in _VARIANTS) for each in parameters]
    return [1] * len(tree.parts)


def _uses(tree: Tree, name: str) -> int:
    return sum(part.kind == "name" and part.text == name for part in tree.walk())


def definition(name: str, arguments: tuple[Tree, ...]) -> Tree | None:
    if name == "multinomial" and len(arguments) > 2:
        above, *below = (call("factorial", argument) for argument in arguments)
        return quotient(above, over("mul", *below))
    for (defined, parameters), text in _DEFINITIONS.items():
        if (defined, len(parameters)) == (name, len(arguments)):
            return filled(parsed(text), dict(zip(parameters, arguments, strict=True)))
    return None


@cache
def parsed(text: str) -> Tree:
    return OeisParser(text, Context(text, "")).whole()

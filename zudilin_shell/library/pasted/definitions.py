"""The functions that are read by writing out what they stand for, which is also the form that Rec can work on."""

from __future__ import annotations

from functools import cache
from itertools import islice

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
    ("Stirling2", "nk"): "Sum_{j=0..k} (-1)^(k-j)*C(k,j)*j^n/k!",
    ("LegendreP", "nx"): "2F1(-n,n+1;1;(1-x)/2)",
    ("JacobiP", "nabx"): "Sum_{j=0..n} C(n+a,n-j)*RF(n+a+b+1,j)*((x-1)/2)^j/j!",
    ("GegenbauerC", "nax"): "Sum_{j=0..n/2} (-1)^j*RF(a,n-j)*(2x)^(n-2j)/(j!*(n-2j)!)",
    ("LaguerreL", "nx"): "Sum_{j=0..n} C(n,j)*(-x)^j/j!",
    ("LaguerreL", "nax"): "Sum_{j=0..n} C(n+a,n-j)*(-x)^j/j!",
}
"""By name and parameters."""
_MAX_NESTED = 12
"""An argument is copied, so the work grows by a factor with each call inside it."""


def definition(name: str, arguments: tuple[Tree, ...]) -> Tree | None:
    if (found := _written_out(name, arguments)) is None:
        return None
    defined = {"multinomial", "doublefactorial", *(each for each, _ in _DEFINITIONS)}
    inner = (part for part in found.walk() if part.kind == "call" and part.text in defined)
    if next(islice(inner, _MAX_NESTED, None), None):
        raise ZudilinError(f"the calls inside {name} are nested too deep")
    return found


def _written_out(name: str, arguments: tuple[Tree, ...]) -> Tree | None:
    if name == "multinomial" and len(arguments) > 2:
        above, *below = (call("factorial", argument) for argument in arguments)
        return quotient(above, over("mul", *below))
    for (defined, parameters), text in _DEFINITIONS.items():
        if (defined, len(parameters)) == (name, len(arguments)):
            return filled(_parsed(text), dict(zip(parameters, arguments, strict=True)))
    return None


@cache
def _parsed(text: str) -> Tree:
    return OeisParser(text, Context(text, "")).whole()

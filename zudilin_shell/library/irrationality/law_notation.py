"""A law of denominators as text, such as lcm(1..4*n)*2^(-5*n/2)/Phi(1/2..2/3), in LaTeX, and read back."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ...engine.irrationality.laws import Law, Lcm, Residue, Window, in_order
from ...notation.documents.blocks import Math

MOST_SHOWN_WINDOWS = 4
_FRACTION = r"\d{1,9}(?:/[1-9]\d{0,8})?"
_PRIMES = r"(?:, (?P<value>\d\d?) mod (?P<modulus>[1-9]\d?))?"
_FACTOR = re.compile(
    r"(?P<sign>[*/])(?:(?P<p>\d{1,40})\^(?:n|\((?P<slope>-?(?:\d{1,12}\*)?n(?:/[1-9]\d{0,9})?)\))|"
    r"(?:(?P<factorial>n!|floor\(n/(?P<divisor>[1-9])\)!)|"
    rf"lcm\(1\.\.(?P<reach>(?:[1-9]\d{{0,8}}\*)?n(?:/[1-9]\d{{0,8}})?){_PRIMES}\)|"
    rf"Phi\((?P<low>{_FRACTION})\.\.(?P<high>{_FRACTION})(?: mod (?P<period>[1-9]))?"
    r"(?:, (?P<phi_value>\d\d?) mod (?P<phi_modulus>[1-9]\d?))?\))(?:\^(?P<power>\d{1,9}))?)"
)


class _Factor(NamedTuple):
    text: str
    latex: str
    power: int


def _multiple(slope: Fraction, times: str) -> str:
    size = {1: "", -1: "-"}.get(slope.numerator, f"{slope.numerator}{times}")
    return f"{size}n" + (f"/{slope.denominator}" if slope.denominator > 1 else "")


def _class(primes: Residue) -> tuple[str, str]:
    value, modulus = primes
    return (f", {value} mod {modulus}", rf";\,{value}\bmod {modulus}") if modulus > 1 else ("", "")


def _factors(law: Law) -> Iterator[_Factor]:
    for reach, power, primes in law.lcms:
        text, latex = _class(primes)
        top = _multiple(reach, "")
        yield _Factor(f"lcm(1..{_multiple(reach, '*')}{text})", rf"\mathrm{{lcm}}(1,\dots,{top}{latex})", power)
    for p, slope in law.powers:
        yield _Factor(
            f"{p}^n" if slope == 1 else f"{p}^({_multiple(slope, '*')})", f"{p}^{{{_multiple(slope, '')}}}", 1
        )
    if law.factorial and law.period > 1:
        yield _Factor(f"floor(n/{law.period})!", rf"\lfloor n/{law.period}\rfloor!", law.factorial)
    elif law.factorial:
        yield _Factor("n!", "n!", law.factorial)
    mod, bmod = (f" mod {law.period}", rf"\bmod {law.period}") if law.period > 1 else ("", "")
    for low, high, power, primes in law.windows:
        text, latex = _class(primes)
        yield _Factor(f"Phi({low}..{high}{mod}{text})", rf"\Phi({low},{high}{bmod}{latex})", power)


def written(law: Law) -> Math:
    return shortened_law(law, len(law.windows))


def shortened_law(law: Law, most: int) -> Math:
    """With at most that many factors Phi, and the number of the others."""
    hidden = max(0, len(law.windows) - most)
    factors = sorted(_factors(replace(law, windows=law.windows[:most])), key=lambda factor: factor.power < 0)
    text = "".join("*/"[x.power < 0] + x.text + (f"^{abs(x.power)}" if abs(x.power) > 1 else "") for x in factors)
    latex = r"\cdot\allowbreak ".join(x.latex + (f"^{{{x.power}}}" if x.power != 1 else "") for x in factors)
    text, latex = text[1:] if text.startswith("*") else "1" + text, latex or "1"
    if hidden:
        return Math(f"{text} ... ({hidden:,} more Phi)", rf"{latex}\cdots\text{{ ({hidden:,} more factors)}}")
    return Math(text, latex)


def in_table(law: Law) -> Math:
    return shortened_law(law, len(law.windows) if len(law.windows) <= MOST_SHOWN_WINDOWS else 2)


def legend(law: Law) -> str:
    """What its less familiar factors mean."""
    parts = []
    if law.windows:
        place = "the fractional part of n/p" if law.period == 1 else f"n/p modulo {law.period}"
        parts.append(f"Phi(u..v) is the product of the primes p for which {place} lies in [u, v)")
    if any(x.primes.modulus > 1 for x in law.lcms) or any(x.primes.modulus > 1 for x in law.windows):
        parts.append("a mod q keeps only the primes of that class")
    return "; ".join(parts)


def read_notation(text: object) -> Law | None:
    """The law that is written just so, if there is one."""
    if not isinstance(text, str):
        return None
    lcms, windows, powers, factorial, period = [], [], [], 0, 1
    for found in _FACTOR.finditer("*" + text):
        power = int(found["power"] or 1) * (1 if found["sign"] == "*" else -1)
        period = max(period, int(found["divisor"] or found["period"] or 1))
        primes = Residue(
            int(found["value"] or found["phi_value"] or 0), int(found["modulus"] or found["phi_modulus"] or 1)
        )
        if math.gcd(*primes) > 1:
            return None
        if found["p"]:
            powers.append((int(found["p"]), _slope(found["slope"] or "n")))
        elif found["reach"]:
            lcms.append(Lcm(_slope(found["reach"]), power, primes))
        elif found["low"]:
            windows.append(Window(Fraction(found["low"]), Fraction(found["high"]), power, primes))
        else:
            factorial += power
    if any(p < 2 for p, _ in powers) or not all(0 < x.low < x.high <= period for x in windows):
        return None
    law = Law(*in_order([*lcms, *windows]), tuple(powers), factorial, period)
    return law if written(law).text == text else None


def _slope(multiple: str) -> Fraction:
    return Fraction(multiple.replace("*n", "").replace("n", "1"))


def saved_steps(law: Law) -> list[tuple[float, float, float]]:
    """The ends of each Phi, and how much it saves: its negated power times its share of the primes."""
    return [(float(x.low), float(x.high), float(-x.power * x.primes.density)) for x in law.windows]

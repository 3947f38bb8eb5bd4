"""The formats of printf."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpq, fmpz

from ...engine.constants.decimals import DecimalFloat
from ...errors import ZudilinError
from ...names import shortened
from ...symbolic.numbers import Number, is_integer, is_numeric

MAX_WIDTH = 10**6
_DIRECTIVE = re.compile(r"%([-+0 #]*)(\*|[0-9]*)(?:\.(\*|[0-9]*))?(.?)", re.DOTALL)


def formatted(pattern: str, values: Sequence[Any], notation: Callable[[Any], str], bare: Callable[[Any], str]) -> str:
    """`notation` writes any value, and `bare` does so without the quotes of a string or a name.

    >>> formatted("%3d|%-4a|%.2f%%", [fmpq(5), fmpq(1, 2), fmpq(2, 3)], str, str)
    '  5|1/2 |0.67%'
    """
    waiting = list(reversed(values))

    def take(directive: str, fits: Callable[[Any], bool] = lambda _: True, wanted: str = "") -> Any:
        if not waiting:
            raise ZudilinError(f"no value is left for {directive}")
        if not fits(value := waiting.pop()):
            raise ZudilinError(f"{directive} needs {wanted}, not {notation(value)[:60]}")
        return value

    def size(directive: str, text: str) -> int:
        number = take(directive, is_integer, "an integer for its *").p if text == "*" else fmpz(text or 0)
        if abs(number) > MAX_WIDTH:
            raise ZudilinError(f"the width and the precision of {directive} are limited to {MAX_WIDTH:,}")
        return int(number)

    def replacement(match: re.Match[str]) -> str:
        directive, flags, letter = shortened(match[0]), match[1], match[4]
        if letter == "%":
            return "%"
        if not letter or letter not in "aAdeEfgGqs":
            raise ZudilinError(f"unknown format {directive}: the letters are d, f, e, E, g, G, s, a, A and q")
        width = size(directive, match[2])
        precision = None if match[3] is None or (given := size(directive, match[3])) < 0 else given
        is_left = "-" in flags or width < 0
        if letter == "q":
            text = ", ".join(notation(waiting.pop()) for _ in range(len(waiting)))
        elif letter in "aAs":
            text = (notation if letter == "a" else bare)(take(directive))[:precision]
        else:
            if letter == "d":
                value = take(directive, is_integer, "an integer")
                text = str(abs(value)).zfill(precision or 0) if value or precision != 0 else ""
            else:
                value = take(directive, is_numeric, "a fraction or a decimal")
                text = _decimal(value, letter.lower(), 6 if precision is None else precision, "#" in flags)
                text = text.upper() if letter.isupper() else text
            sign = "-" if _scaled(value)[0] < 0 else "+" if "+" in flags else " " * (" " in flags)
            has_zeros = "0" in flags and not is_left and (letter != "d" or precision is None)
            text = sign + text.zfill(width - len(sign) if has_zeros else 0)
        return (text.ljust if is_left else text.rjust)(abs(width))

    return _DIRECTIVE.sub(replacement, pattern)


def _scaled(value: Number) -> tuple[fmpq, int]:
    """With its power of 10 apart, which may be too large to multiply out."""
    return (fmpq(value.mantissa), value.exponent) if isinstance(value, DecimalFloat) else (value, 0)


def _digits(size: fmpq, shift: int) -> str:
    """Those of size * 10^shift, rounded half up."""
    if not size or shift < -size.p.bit_length():
        return "0"
    return str((size * fmpq(10) ** shift + fmpq(1, 2)).floor())


def _with_point(digits: str, places: int, keeps_point: bool) -> str:
    digits = digits.zfill(places + 1)
    point = len(digits) - places
    return digits[:point] + "." * bool(places or keeps_point) + digits[point:]


def _decimal(value: Number, letter: str, precision: int, keeps_point: bool) -> str:
    """Without its sign."""
    number, shift = _scaled(value)
    size = abs(number)
    if letter == "f":
        if shift > MAX_WIDTH:
            raise ZudilinError(f"%f is limited to exponents up to {MAX_WIDTH:,}: use %e")
        return _with_point(_digits(size, shift + precision), precision, keeps_point)
    places = precision if letter == "e" else max(precision - 1, 0)
    exponent = len(str(size.p)) - len(str(size.q))
    exponent -= bool(size) and size < fmpq(10) ** exponent
    digits = _digits(size, places - exponent)
    exponent += shift + (len(digits) > places + 1)  # It may have been rounded up to a power of 10.
    is_fixed = letter == "g" and -5 < exponent <= places
    text = _with_point(digits[: places + 1], places - exponent * is_fixed, keeps_point)
    if letter == "g" and "." in text and not keeps_point:
        text = text.rstrip("0").rstrip(".")
    return text if is_fixed else f"{text}e{exponent:+03d}"

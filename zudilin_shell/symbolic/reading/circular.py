"""Changes of variable that take the circular functions out of an integral."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from ...engine.algebra.rings import variable
from ...engine.evidence import NoProofError
from ..expressions.printing import describe
from ..expressions.variables import Variables, generators
from ..functions.circular import CIRCULAR
from .factors import linear_parts

_LARGEST_MULTIPLE, _MOST_QUADRANTS = 60, 32
_SINE, _COSINE, _ANGLE = sp.Dummy("sine"), sp.Dummy("cosine"), sp.Dummy("angle")
_ROOT = sp.Dummy("root", positive=True)


class Substituted(NamedTuple):
    """An integral in the old variable's symbol, which now stands for `meaning`."""

    integrand: sp.Expr
    low: sp.Expr
    high: sp.Expr
    meaning: sp.Expr


class _UnfitError(Exception):
    """The chart would leave a root within a sum, or to a power that holds n."""


@dataclass(frozen=True)
class _Chart:
    """t = function(angle/scale), between cuts at the angles (offset + scale*k) Pi."""

    function: type[sp.Expr]
    scale: int
    offset: sp.Expr

    def images(self, t: sp.Symbol, middle: sp.Expr) -> tuple[dict[sp.Expr, sp.Expr], sp.Expr, sp.Expr]:
        """Near the angle middle*Pi: the sine, the cosine and the angle; d angle/dt; and the square of the root."""
        turn = sp.pi * self.scale * sp.floor(middle / self.scale + sp.S.Half)
        root = _ROOT * sp.sign((sp.sin if self.function is sp.cos else sp.cos)(sp.pi * middle))
        if self.scale == 2:
            images: dict[sp.Expr, sp.Expr] = {
                _SINE: 2 * t / (1 + t**2),
                _COSINE: (1 - t**2) / (1 + t**2),
                _ANGLE: 2 * sp.atan(t) + turn,
            }
            return images, 2 / (1 + t**2), sp.S.One
        if self.function is sp.tan:
            return {_SINE: t * root, _COSINE: root, _ANGLE: sp.atan(t) + turn}, 1 / (1 + t**2), 1 / (1 + t**2)
        if self.function is sp.sin:
            return {_SINE: t, _COSINE: root}, 1 / root, 1 - t**2
        return {_SINE: root, _COSINE: t}, -1 / root, 1 - t**2

    def end(self, place: sp.Expr, side: int) -> sp.Expr:
        value = self.function(sp.pi * place / self.scale)
        return side * sp.oo if value.is_infinite else value


_TANGENT, _HALF_TANGENT = _Chart(sp.tan, 1, sp.S.Half), _Chart(sp.tan, 2, sp.S.One)
_WITH_ROOTS = [_Chart(sp.cos, 1, sp.S.Zero), _Chart(sp.sin, 1, sp.S.Half)]


def circular_calls(integrand: sp.Expr, x: sp.Symbol, ends: sp.Expr) -> list[sp.Expr]:
    """With exp(I*x) and the like, if there is Pi in them or in the ends."""
    waves = (call for call in integrand.atoms(sp.exp) if _is_wave(call, x) and sp.Tuple(call, ends).has(sp.pi))
    return sorted((call for call in (*integrand.atoms(*CIRCULAR), *waves) if call.has(x)), key=sp.default_sort_key)


def _is_wave(call: sp.Expr, x: sp.Symbol) -> bool:
    slope = sp.expand(call.args[0].diff(x) / sp.I)
    return not slope.has(x, sp.I)


def as_exponentials(integrand: sp.Expr, calls: list[sp.Expr]) -> sp.Expr:
    def written(call: sp.Expr) -> sp.Expr:
        up, down = (sp.exp(sp.expand(side * sp.I * call.args[0])) for side in (1, -1))
        return CIRCULAR[call.func]((up - down) / (2 * sp.I), (up + down) / 2)

    return integrand.xreplace({call: written(call) for call in calls if call.func in CIRCULAR})


class CircularIntegral:
    """Its circular functions have whole multiples of one angle, `unit` times x, and those may be linear in n."""

    def __init__(self, integrand: sp.Expr, calls: list[sp.Expr], n: sp.Symbol, x: sp.Symbol) -> None:
        self._n, self._x = n, x
        lines = {call: self._line(call) for call in calls}
        multiples = [each for slope, offset, _ in lines.values() for each in (slope, offset) if each != 0]
        if (
            not multiples
            or not all((each / multiples[0]).is_Rational for each in multiples)
            or not multiples[0].is_real
        ):
            raise NoProofError("the arguments of the circular functions are not whole multiples of one real angle")
        self.unit = abs(multiples[0]) * reduce(sp.gcd, (abs(each / multiples[0]) for each in multiples))
        if max(abs(each / self.unit) for each in multiples) > _LARGEST_MULTIPLE:
            raise NoProofError(f"a multiple of the angle is too large: the limit is {_LARGEST_MULTIPLE}")
        images = {call: self._image(call, *line) for call, line in lines.items()}
        self._integrand = integrand.xreplace({**images, x: _ANGLE / self.unit}) / self.unit
        self.misfits: list[sp.Expr] = []
        """The powers in which x itself stands, which no change of variable leaves hyperexponential."""
        for power in integrand.atoms(sp.Pow, sp.exp) - set(calls):
            base, exponent = power.as_base_exp()
            inside = {each.xreplace(images) for each in (base, exponent)}
            self.misfits += [power] * (not exponent.is_Integer and any(x in each.free_symbols for each in inside))
        powers = (power.base for power in self._integrand.atoms(sp.Pow) if not self._is_whole(power.exp))
        bases = (*powers, *(call.args[0] for call in self._integrand.atoms(sp.log, sp.atan, sp.Abs)))
        self._branching = [base for base in bases if base.has(_SINE, _COSINE)]

    def _line(self, call: sp.Expr) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
        """(a, b, c) for the angle (a*n + b)*x + c."""
        angle = sp.expand(call.args[0] / (sp.I if isinstance(call, sp.exp) else 1))
        phase, moving = angle.as_independent(self._x, as_Add=True)
        line = linear_parts(sp.expand(moving / self._x), self._n, sp.Dummy())
        if line is None or line[0].free_symbols or line[2].free_symbols:
            raise NoProofError(
                f"the argument of {describe(call)} is not (a*{self._n} + b)*{self._x} + c with numbers a and b"
            )
        return line[0], line[2], phase

    def _image(self, call: sp.Expr, slope: sp.Expr, offset: sp.Expr, phase: sp.Expr) -> sp.Expr:
        times = slope / self.unit * self._n + offset / self.unit
        up, down = ((_COSINE + side * sp.I * _SINE) ** times for side in (1, -1))
        if isinstance(call, sp.exp):
            return up * sp.exp(sp.I * phase)
        sine, cosine = (up - down) / (2 * sp.I), (up + down) / 2
        if slope == 0:
            sine = sp.sign(times) * _SINE * sp.chebyshevu(abs(times) - 1, _COSINE)
            cosine = sp.chebyshevt(abs(times), _COSINE)
        s, c = sp.sin(phase), sp.cos(phase)
        return CIRCULAR[call.func](sine * c + cosine * s, cosine * c - sine * s)

    def _is_whole(self, exponent: sp.Expr) -> bool:
        line = linear_parts(exponent, self._n, sp.Dummy())
        return line is not None and all(each.is_Integer for each in line)

    def substitutions(self, low: sp.Expr, high: sp.Expr) -> Iterator[list[Substituted]]:
        """Lists of integrals that add up to it, between the angles low*Pi and high*Pi. The most useful comes first."""
        if 2 * abs(high - low) > _MOST_QUADRANTS:
            raise NoProofError(f"the range has more than {_MOST_QUADRANTS} quarter turns, which is the limit")
        takes_roots = bool(self._branching) and not self._integrand.has(_ANGLE)
        charts = [*_WITH_ROOTS * takes_roots, _TANGENT, _HALF_TANGENT]
        for chart, has_roots in dict.fromkeys([*((each, takes_roots) for each in charts), (_TANGENT, True)]):
            first, last = sorted([low, high])
            inner = (sp.Rational(j, 2) for j in range(int(sp.floor(2 * first)) + 1, int(sp.ceiling(2 * last))))
            cuts = [x for x in inner if ((x - chart.offset) / chart.scale).is_Integer or self._branches_at(x)]
            try:
                yield [
                    self._piece(chart, *ends, sp.sign(high - low), has_roots) for ends in pairwise([first, *cuts, last])
                ]
            except _UnfitError:
                continue

    def _branches_at(self, place: sp.Expr) -> bool:
        point = {_SINE: sp.sin(sp.pi * place), _COSINE: sp.cos(sp.pi * place)}
        return any(value == 0 or value.has(sp.zoo, sp.nan) for value in (x.xreplace(point) for x in self._branching))

    def _piece(self, chart: _Chart, low: sp.Expr, high: sp.Expr, sign: sp.Expr, takes_roots: bool) -> Substituted:
        t, middle = self._x, (low + high) / 2
        images, slope, square = chart.images(t, middle)
        signs = {sp.Abs(x): x * sp.sign(f(sp.pi * middle)) for x, f in ((_SINE, sp.sin), (_COSINE, sp.cos))}
        found = sp.powsimp(_converted(self._integrand.xreplace(signs), images, t, square) * slope, combine="exp")
        powers = {_ROOT, *(power for power in found.atoms(sp.Pow) if power.base == _ROOT)}
        halves = {power: power.as_base_exp()[1] / 2 for power in powers}
        for power, half in halves.items():
            is_present = power != _ROOT or found.xreplace(dict.fromkeys(powers - {_ROOT}, sp.Dummy())).has(_ROOT)
            if is_present and not self._is_whole(half.diff(self._n) if takes_roots else half):
                raise _UnfitError
        above, below = sp.fraction(square)
        integrand = found.xreplace({power: above**half * below**-half for power, half in halves.items()})
        meaning = chart.function(self.unit * t / chart.scale)
        return Substituted(integrand * sign, chart.end(low, -1), chart.end(high, 1), meaning)


def _converted(part: sp.Expr, images: dict[sp.Expr, sp.Expr], t: sp.Symbol, square: sp.Expr) -> sp.Expr:
    """The root, which is positive, is left only as a factor."""

    def is_rational(each: sp.Expr) -> bool:
        return all(x in (_SINE, _COSINE) or not x.free_symbols for x in generators(each))

    def apart(each: sp.Expr) -> tuple[int, sp.Expr]:
        """(j, f) with the value root^j f."""
        image = each.xreplace(images)
        variables = Variables.covering({"x": t, "r": _ROOT}, [image])
        value, root = variables.ratio(image), variable(variables.ring, "r")
        mirrored = value.substituted({"r": -root})
        if mirrored not in (value, -value):
            raise _UnfitError
        odd = int(mirrored != value)
        even = value / root**odd
        above, below = (variables.expanded(poly) for poly in (even.num, even.den))
        plain = (above / below).xreplace({_ROOT: sp.sqrt(square)})
        return odd, variables.factored(variables.ratio(plain)) if set(generators(plain)) <= {
            *variables.symbols.values()
        } else plain

    def visit(each: sp.Expr) -> sp.Expr:
        if not each.has(_SINE, _COSINE):
            return each.xreplace(images)
        base, exponent = each.as_base_exp()
        if each.is_Pow and is_rational(base) and not exponent.has(_SINE, _COSINE, _ANGLE):
            odd, rest = apart(base)
            return _ROOT ** (odd * exponent) * rest**exponent
        if not each.is_Mul and is_rational(each):
            odd, rest = apart(each)
            return _ROOT**odd * rest
        if isinstance(each, sp.log) and is_rational(each.args[0]):
            odd, rest = apart(each.args[0])
            return odd * sp.log(square) / 2 + sp.log(rest)
        arguments = [visit(argument) for argument in each.args]
        if not (each.is_Add or each.is_Mul or (each.is_Pow and exponent.is_Integer)) and sp.Tuple(*arguments).has(
            _ROOT
        ):
            raise _UnfitError
        return each.func(*arguments)

    return visit(part)

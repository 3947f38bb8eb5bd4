"""Terminal plots: correct digits against n, and the step function of a law."""

from __future__ import annotations

import math
from collections.abc import Sequence

import plotille

from ..language.values import Record
from ..symbolic.numbers import exact, is_numeric
from .cells import Layout

_HEIGHT = 12
_CURVES = {"digits": ("*", "A(n)/B(n)"), "slow_digits": ("o", "slow definition")}


def digits_plot(rows: Sequence[Record], layout: Layout) -> str:
    curves = {
        name: [
            (float(exact(row.get("n"))), float(exact(row.get(name))))
            for row in rows
            if is_numeric(row.get("n")) and is_numeric(row.get(name))
        ]
        for name in _CURVES
        if rows[0].has(name)
    }
    points = [point for curve in curves.values() for point in curve]
    if not points:
        return ""
    left, right = min(0.0, *(x for x, _ in points)), max(1.0, *(x for x, _ in points))
    bottom, top = min(0.0, *(y for _, y in points)), max(1.0, *(y for _, y in points))
    width = max(10, min(60, layout.width - 10))
    # The canvas leaves out its upper edges, so they lie just past the data.
    canvas = plotille.Canvas(
        width, _HEIGHT, left, bottom, right + (right - left) / width, top + (top - bottom) / _HEIGHT
    )
    for name, curve in reversed(curves.items()):
        for start, end in zip(curve, curve[1:], strict=False) if layout.unicode else ():
            canvas.line(*start, *end)
        for x, y in curve:
            canvas.point(x, y, marker=_CURVES[name][0])
    labels = {0: f"{top:.4g}", _HEIGHT - 1: f"{bottom:.4g}"}
    lines = [
        f"{labels.get(i, ''):>7} |{line}" for i, line in enumerate(canvas.plot("\n").replace("\u2800", " ").split("\n"))
    ]
    legend = "   ".join(" ".join(_CURVES[name]) for name in curves)
    axis = [f"{'+':>9}{'-' * width}", f"{left:>10g}{f'n = {right:g}':>{width - 1}}", f"{'':>9}{legend}"]
    return "\n".join(line.rstrip() for line in (*lines, *axis))


def steps_plot(steps: Sequence[tuple[float, float, float]], period: int, layout: Layout) -> str:
    """A bar for each part of the period, as high as the mean of the steps over it."""
    width = max(8, min(48, layout.width - 52 if layout.width >= 70 else layout.width - 28))
    means = [0.0] * width
    for low, high, height in steps:
        left, right = low * width / period, high * width / period
        for i in range(int(left), min(width, int(right) + 1)):
            means[i] += height * (min(right, i + 1) - max(left, i))
    bottom, top = math.floor(min(0, *means) + 1e-9), max(1, math.ceil(max(means) - 1e-9))
    bars = " ▁▂▃▄▅▆▇█" if layout.unicode else " ..::||##"
    lines = [
        f"{level + 1:>2}|" + "".join(bars[round(8 * min(1, max(0, mean - level)))] for mean in means)
        for level in reversed(range(bottom, top))
    ]
    return "\n".join(
        [*lines, f"{bottom:>2}+{'-' * width}", f"   0{period:>{width - 1}}", "   power of p saved, by n/p"]
    )

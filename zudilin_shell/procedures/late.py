"""The heavy modules behind the declarations, imported on first use."""

from typing import TYPE_CHECKING

from ..language.late import LateModule

if TYPE_CHECKING:
    from ..engine import given, guessing, limit, peak, sums, telescoping
    from . import articles, findings, verification
    from .survey import runner

__all__ = [
    "articles",
    "findings",
    "given",
    "guessing",
    "limit",
    "peak",
    "runner",
    "sums",
    "telescoping",
    "verification",
]

if not TYPE_CHECKING:
    for _name in ("given", "guessing", "limit", "peak", "sums", "telescoping"):
        globals()[_name] = LateModule(f"zudilin_shell.engine.{_name}")
    for _name in ("articles", "findings", "verification"):
        globals()[_name] = LateModule(f"{__package__}.{_name}")
    runner = LateModule(f"{__package__}.survey.runner")

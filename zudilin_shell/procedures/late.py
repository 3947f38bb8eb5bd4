"""The heavy modules behind the declarations, imported on first use."""

from typing import TYPE_CHECKING

from ..language.late import LateModule

if TYPE_CHECKING:
    from ..engine.sequences import guessing
    from ..engine.sequences import initial_value_problems as given
    from ..engine.summation import sum_recurrences as sums
    from ..engine.summation import telescoping
    from ..engine.transform import peak
    from ..engine.transform import transforms as limit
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
    for _name, _path in {
        "given": "sequences.initial_value_problems",
        "guessing": "sequences.guessing",
        "limit": "transform.transforms",
        "peak": "transform.peak",
        "sums": "summation.sum_recurrences",
        "telescoping": "summation.telescoping",
    }.items():
        globals()[_name] = LateModule(f"zudilin_shell.engine.{_path}")
    for _name in ("articles", "findings", "verification"):
        globals()[_name] = LateModule(f"{__package__}.{_name}")
    runner = LateModule(f"{__package__}.survey.runner")

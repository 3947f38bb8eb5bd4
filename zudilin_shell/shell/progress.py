"""The moving line that shows long work. The shell draws it, so it moves while the worker is inside FLINT."""

from __future__ import annotations

from rich.console import Console, Group
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.spinner import Spinner
from rich.table import Table
from rich.text import Text

from .messages import Progress


class ProgressDisplay:
    def __init__(self, unicode: bool, colour: bool) -> None:
        console = Console(stderr=True, color_system="standard" if colour else None)
        self._spinner = Spinner("dots" if unicode else "line")
        self._live = Live(
            console=console, auto_refresh=False, transient=True, redirect_stdout=False, redirect_stderr=False
        )
        self._live.start()

    def update(self, progress: Progress | None, step: str, seconds: float) -> None:
        line = Table.grid(padding=(0, 1))
        clock = Text(f"{seconds:.0f} s, Ctrl-C stops", style="dim", overflow="fold")
        if progress is None or (step and progress.done == progress.total):
            line.add_row(self._spinner, Text(step or "Working", overflow="fold"), clock)
        else:
            count = Text(f"{progress.text} {progress.done}/{progress.total}", overflow="fold")
            line.add_row(self._spinner, count, ProgressBar(progress.total, progress.done, width=24), clock)
        found = [Text(progress.found, overflow="fold")] if progress and progress.found else []
        self._live.update(Group(line, *found), refresh=True)

    def close(self) -> None:
        self._live.stop()

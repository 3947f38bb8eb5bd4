"""The shell's side of the worker. It keeps a copy of every variable, so the worker may be stopped at any time."""

from __future__ import annotations

import signal
import time
from collections.abc import Callable

from ..processes import Child, ChildDiedError, children_seconds
from .messages import Changes, Done, Report, Run, Start, State

_TICK = 0.1
Listener = Callable[[Report | None], None]
"""Gets what the worker says, and None several times a second while it is silent."""


class Supervisor:
    """`committed` tells whether the last statement's assignments took effect."""

    def __init__(self, time_limit: float | None, interactive: bool, style: str, transcript: str | None = None) -> None:
        self.state = State({}, [], {}, {})
        self._transcript = transcript
        self._inherited_seconds = children_seconds()
        self.committed = False
        self._time_limit = time_limit
        # Loading should neither count against a time limit, nor wait until the user has finished typing.
        self._warm = style if interactive or time_limit is not None else None
        self._child: Child | None = None
        self._ready = False

    def start(self) -> Child:
        """Have a worker start up in the background, with the variables, unless one is running."""
        if self._child is None or not self._child.alive:
            self.stop()
            child = Child("zudilin_shell.shell.worker")
            try:
                child.send(
                    Start(self.state, self._warm, children_seconds() - self._inherited_seconds, self._transcript)
                )
            except BaseException:
                child.stop()
                raise
            self._child, self._ready = child, False
        return self._child

    def stop(self) -> None:
        child, self._child = self._child, None
        if child is not None:
            child.stop()

    def run(self, request: Run, listener: Listener) -> Done:
        """Raises KeyboardInterrupt, with the worker stopped, on Ctrl-C."""
        self.committed = False
        try:
            child = self.start()
            if not self._ready:
                self._await(child, listener, None)
                self._ready = True
            child.send(request)
            return self._await(child, listener, self._time_limit)
        except ChildDiedError as death:
            self.stop()
            return Done(
                f"the computation's process died, perhaps for lack of memory ({death}); the variables are kept",
                aborted=True,
            )
        except BaseException:
            self.stop()
            raise

    def _await(self, child: Child, listener: Listener, seconds: float | None) -> Done:
        deadline = time.monotonic() + (seconds or float("inf"))
        while (left := deadline - time.monotonic()) > 0:
            message = child.receive(min(_TICK, left))
            if isinstance(message, Done):
                if message.aborted:
                    self.stop()
                return message
            if isinstance(message, Changes):
                self._apply(message)
            else:
                listener(message)
        self.stop()
        return Done(f"the time limit of {seconds:g} s ran out; the variables are kept", aborted=True)

    def _apply(self, changes: Changes) -> None:
        """Ctrl-C waits for this, because half of the changes would refer to objects that the other half brings."""
        interrupts: list[int] = []
        usual = signal.signal(signal.SIGINT, lambda number, _: interrupts.append(number))
        try:
            changes.apply_to(self.state)
            self.committed = self._ready
        finally:
            signal.signal(signal.SIGINT, usual)
        if interrupts:
            signal.raise_signal(signal.SIGINT)

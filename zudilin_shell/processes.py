"""Child processes that can be stopped at any moment, and that never outlive their parent.

A long FLINT call ignores Ctrl-C and holds the GIL, and FLINT aborts when memory runs out. So all
computing happens in children, which exchange pickles with their parent over private pipes.
"""

from __future__ import annotations

import contextlib
import gc
import importlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

# The parent's import path is set before any import, so no file in the working folder can pose as a module.
_LAUNCH = "import sys; sys.path[:] = sys.argv[2:]; from zudilin_shell.processes import serve; serve(sys.argv[1])"
# A child inside FLINT cannot notice that its parent is gone, so a tiny process does that for it.
_GUARD = "import os, sys; sys.stdin.read(); os.kill(int(sys.argv[1]), 9)"
_STACK_BYTES = 255 * 2**20
_RECURSION_LIMIT = 600_000
_OBJECTS_BETWEEN_COLLECTIONS = 20_000
_GONE = object()


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def children_seconds() -> float:
    """The processor time of the children that have been stopped."""
    times = os.times()
    return times.children_user + times.children_system


class ChildDiedError(Exception):
    pass


class Child:
    """Runs `main(requests, send)` of a module. Start and stop it from one thread at a time."""

    def __init__(self, module: str) -> None:
        # A group of its own keeps the terminal's Ctrl-C away from it.
        apart: dict[str, Any] = {"start_new_session": True} if os.name == "posix" else {"creationflags": 0x200}
        pipe, nothing = subprocess.PIPE, subprocess.DEVNULL
        launch = [sys.executable, "-c", _LAUNCH, module, *sys.path]
        self._process = subprocess.Popen(launch, stdin=pipe, stdout=pipe, stderr=pipe, **apart)
        guard = [sys.executable, "-I", "-S", "-c", _GUARD, str(self._process.pid)]
        self._guard = subprocess.Popen(guard, stdin=pipe, stdout=nothing, stderr=nothing, **apart)
        self._messages: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._last_words: deque[bytes] = deque(maxlen=2)
        self._listeners = [threading.Thread(target=task, daemon=True) for task in (self._listen, self._overhear)]
        for listener in self._listeners:
            listener.start()

    def _listen(self) -> None:
        assert self._process.stdout
        with self._process.stdout as stream, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self._messages.put(pickle.load(stream))
        self._messages.put(_GONE)

    def _overhear(self) -> None:
        assert self._process.stderr
        with self._process.stderr as stream:
            self._last_words.extend(line for line in stream if line.strip())

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def send(self, message: Any) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError):  # The next `receive` reports the death.
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def receive(self, seconds: float | None) -> Any:
        """The next message, or None if there is none in that time."""
        try:
            message = self._messages.get(timeout=seconds)
        except queue.Empty:
            return None
        if message is _GONE:
            self.stop()
            self._listeners[1].join(1)
            words = b" ".join(line.strip() for line in self._last_words).decode(errors="replace")[-200:]
            code = self._process.returncode
            raise ChildDiedError(words or (f"signal {-code}" if code < 0 else f"exit status {code}"))
        return message

    def stop(self) -> None:
        for process in (self._process, self._guard):
            process.kill()
        for process in (self._guard, self._process):
            process.wait()
            assert process.stdin
            with contextlib.suppress(OSError):
                process.stdin.close()


def serve(module: str) -> None:
    """The child's side."""
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # FLINT writes its complaints to standard output.

    def requests() -> Iterator[Any]:
        with contextlib.suppress(EOFError):
            while True:
                yield pickle.load(sys.stdin.buffer)

    def send(message: Any) -> None:
        pickle.dump(message, channel)
        channel.flush()

    # Loading SymPy and building long formulas make many objects and few cycles, so collections mostly find nothing.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    main: Callable[[Iterator[Any], Callable[[Any], None]], None] = importlib.import_module(module).main
    sys.setrecursionlimit(_RECURSION_LIMIT)
    threading.stack_size(_STACK_BYTES)
    runner = threading.Thread(target=main, args=(requests(), send))
    runner.start()
    threading.stack_size(0)
    runner.join()

"""Waiting for other processes. The deadline only keeps a broken test from hanging."""

import contextlib
import time

import psutil

DEADLINE = 120


def wait_until(condition, describe=lambda: ""):
    end = time.monotonic() + DEADLINE
    while not (result := condition()):
        assert time.monotonic() < end, f"gave up waiting {describe()}"
        time.sleep(0.02)
    return result


def descendants(pid, module=""):
    """The live processes under one, or only those that run a module of that name."""
    found = []
    for process in psutil.Process(pid).children(recursive=True):
        with contextlib.suppress(psutil.Error):
            if any(word.endswith(module) for word in process.cmdline()):
                found.append(process)
    return found


def all_gone(processes):
    def is_gone(process):
        try:
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return all(map(is_gone, processes))

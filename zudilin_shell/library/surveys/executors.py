"""Where a survey's steps run: on this machine's cores, or on a Dask cluster."""

from __future__ import annotations

import importlib
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple

from ...errors import ZudilinError
from .isolation import Outcome, run_isolated, stop_idle_children
from .release import RELEASE

RECOUNT_SECONDS = 1.0
_CONNECT_SECONDS = 10


class Executor(NamedTuple):
    """`submit` gives a future, and `outcome` reads a finished one. `capacity` says how many to keep going now."""

    submit: Callable[[bytes, float], Any]
    outcome: Callable[[Any], Outcome]
    capacity: Callable[[], int]


@contextmanager
def local_executor(workers: int) -> Iterator[Executor]:
    try:
        with ThreadPoolExecutor(workers) as pool:
            yield Executor(
                lambda job, seconds: pool.submit(run_isolated, job, seconds),
                lambda done: done.result(),
                lambda: workers,
            )
    finally:
        stop_idle_children()


def _cluster_task() -> Callable[[bytes, float], Any]:
    """A closure travels by value, so it runs on a worker with any release, or none, and can say which."""
    module, release = run_isolated.__module__, RELEASE

    def survey_step(job: bytes, seconds: float) -> Any:
        """An outcome's parts, or the address of a worker that has another release."""
        try:
            isolation = importlib.import_module(module)
        except ImportError:
            isolation = None
        if isolation is None or getattr(isolation, "RELEASE", None) != release:
            return importlib.import_module("distributed").get_worker().address
        return tuple(isolation.run_isolated(job, seconds))

    return survey_step


class _ClusterCapacity:
    """Workers come and go, so their threads are counted again now and then."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._threads, self._due = 0, time.monotonic()

    def __call__(self) -> int:
        if time.monotonic() >= self._due:
            try:
                self._threads = sum(self._client.nthreads().values())
            except Exception as error:
                raise _cluster_error(self._address, error) from None
            self._due = time.monotonic() + RECOUNT_SECONDS
        return 2 * self._threads + 8


def _cluster_error(address: str, error: Exception) -> ZudilinError:
    return ZudilinError(f"the cluster at {address} failed: {type(error).__name__}: {error}")


@contextmanager
def cluster_executor(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise ZudilinError(
            "the option scheduler needs Dask: in the project's folder, run pip install '.[cluster]'"
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ZudilinError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    def outcome(done: Any) -> Outcome:
        try:
            result = done.result()
        except KilledWorker:
            return Outcome("crashed", "every Dask worker that took this case died")
        except Exception as error:  # The fault is the cluster's, so the case gets no row and is tried on resuming.
            raise _cluster_error(address, error) from None
        if isinstance(result, str):
            raise ZudilinError(
                f"the Dask worker at {result} does not have this release of zudilin-shell ({RELEASE}): "
                "install the same one there and start the worker again, or stop it"
            )
        return Outcome(*result)

    task = _cluster_task()
    with client:
        yield Executor(
            lambda job, seconds: client.submit(task, job, seconds, pure=False),
            outcome,
            _ClusterCapacity(client, address),
        )

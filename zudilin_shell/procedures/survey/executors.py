"""Where a survey's steps run: on this machine's cores, or on a Dask cluster."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple

from ...errors import ZudilinError
from .isolation import Outcome, run_isolated, stop_idle_children

_CONNECT_SECONDS = 10


class Executor(NamedTuple):
    """`submit` gives a future, and `outcome` reads a finished one. `capacity` is how many to keep going."""

    submit: Callable[[bytes, float], Any]
    outcome: Callable[[Any], Outcome]
    capacity: int


@contextmanager
def local_executor(workers: int) -> Iterator[Executor]:
    try:
        with ThreadPoolExecutor(workers) as pool:
            yield Executor(
                lambda job, seconds: pool.submit(run_isolated, job, seconds), lambda done: done.result(), workers
            )
    finally:
        stop_idle_children()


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
            result: Outcome = done.result()
        except KilledWorker:
            return Outcome("crashed", "every Dask worker that took this case died")
        except Exception as error:  # The fault is the cluster's, so the case gets no row and is tried on resuming.
            raise ZudilinError(f"the cluster at {address} failed: {type(error).__name__}: {error}") from None
        return result

    with client:
        threads = max(1, sum(client.nthreads().values()))
        yield Executor(
            lambda job, seconds: client.submit(run_isolated, job, seconds, pure=False), outcome, 2 * threads + 8
        )

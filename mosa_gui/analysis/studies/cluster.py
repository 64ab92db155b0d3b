"""Call a function on many jobs on a Dask cluster, whose workers have this package installed."""

import logging
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any

from mosa_gui.analysis.studies.processes import POLL_SECONDS, Cancelled, Failure, attempt
from mosa_gui.errors import InputError

CONNECT_SECONDS = 5.0
WORKERLESS_SECONDS = 120.0  # a batch queue can take a while to start the first worker


def on_cluster(
    function: Callable[[Any], Any],
    jobs: Sequence[Any],
    address: str,
    cancelled: Cancelled,
    prepare: Callable[[Any], Any] | None = None,
) -> Generator[tuple[int, Any], None, None]:
    """Do as `in_processes` does. `prepare` is called once on each machine, beside the jobs."""
    with _connected(address) as client:
        hosts = {about["host"]: name for name, about in _workers(client, address).items()}
        held = [  # Dask drops a task when nothing refers to it
            client.submit(prepare, None, workers=[name], pure=False, priority=1)
            for name in hosts.values()
            if prepare is not None
        ]
        finished: SimpleQueue[tuple[int, Any]] = SimpleQueue()
        for index, job in enumerate(jobs):
            future = client.submit(_Call(function, job), key=f"run-{client.id}-{index}")
            future.add_done_callback(lambda done, index=index: finished.put((index, done)))
            held.append(future)
        left, staffed = len(jobs), monotonic()
        while left and not cancelled():
            try:
                index, future = finished.get(timeout=5 * POLL_SECONDS)
            except Empty:
                staffed = monotonic() if _workers(client, address) else staffed
                if monotonic() - staffed > WORKERLESS_SECONDS:
                    raise InputError(f"The Dask scheduler at {address} has no workers.") from None
                continue
            left, staffed = left - 1, monotonic()
            yield index, _result(future, address)


class _Call:
    """Hides a job from Dask, which would take apart any tuple or mapping that it was given."""

    def __init__(self, function: Callable[[Any], Any], job: Any) -> None:
        self.function, self.job = function, job

    def __call__(self) -> Any:
        return attempt(self.function, self.job)


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask, which is not installed: pip install "mosa-gui[dask]".'
        ) from None
    log = logging.getLogger("distributed.client")
    level = log.level
    log.setLevel(logging.CRITICAL)  # it logs tracebacks for what is reported here in a sentence
    try:
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"Cannot reach a Dask scheduler at {address}: {error}. Check that it is running, "
                "and that the address looks like tcp://HOST:8786."
            ) from None
        try:
            yield client
        finally:
            with suppress(OSError):
                client.close()
    finally:
        log.setLevel(level)


def _workers(client: Any, address: str) -> dict[str, Any]:
    if client.status != "running":
        raise _lost(address)
    try:
        about = client.sync(
            client.scheduler.identity, n_workers=-1, callback_timeout=12 * CONNECT_SECONDS
        )
    except Exception:  # Dask has many ways to say that a connection has closed
        raise _lost(address) from None
    return about["workers"]


def _result(future: Any, address: str) -> Any:
    from distributed import KilledWorker

    failed = future.status == "error"
    try:
        return future.result()
    except KilledWorker:
        return Failure("Its Dask worker died each time that it was tried.")
    except Exception as error:
        if failed:
            return Failure(f"{type(error).__name__}: {error}")
        raise _lost(address) from None


def _lost(address: str) -> InputError:
    return InputError(f"The Dask scheduler at {address} stopped before the runs had finished.")

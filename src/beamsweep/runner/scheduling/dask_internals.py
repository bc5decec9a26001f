"""Every use of Dask beyond its documented interface. Look here first when a new Dask breaks a run."""

import logging
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import dask
import psutil
from distributed import Client, Scheduler, Security, Worker, get_worker
from distributed.comm.inproc import global_manager

HEARTBEAT = 15.0  # seconds

# Workers only watch subprocesses and tasks are placed by hand, so Dask's own watching and balancing is waste.
SETTINGS = {
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.scheduler.work-stealing": False,
    "distributed.scheduler.active-memory-manager.start": False,
    "distributed.scheduler.idle-timeout": None,
    "distributed.scheduler.no-workers-timeout": None,
    "distributed.worker.profile.enabled": False,
    "distributed.worker.use-file-locking": False,
    "distributed.worker.lifetime.duration": None,
    "distributed.admin.system-monitor.interval": "1h",
    "distributed.admin.system-monitor.gil.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.tick.limit": "1h",
    "distributed.diagnostics.computations.max-history": 1,
    "distributed.diagnostics.nvml": False,
}


@contextmanager
def quiet_dask() -> Iterator[None]:
    """Apply the settings and silence Dask's log, since the run reports its own faults in its own words."""
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        with dask.config.set(SETTINGS):
            yield
    finally:
        logger.setLevel(level)


@dataclass(frozen=True)
class ConnectedWorker:
    address: str
    cores: int


class PagelessScheduler(Scheduler):
    """A scheduler that serves no web pages."""

    def start_http_server(self, *args: Any, **kwargs: Any) -> None:
        """Do nothing. Dask would open a plain HTTP port even without a dashboard."""

    def heartbeat_worker(self, **metrics: Any) -> dict[str, Any]:
        """Slow the heartbeats down. Nothing here reads them, and they are most of a large run's traffic."""
        return {**super().heartbeat_worker(**metrics), "heartbeat-interval": HEARTBEAT}

    async def listen_on_loopback(self, security: Security) -> str:
        """Also take workers of this machine that hold the key, and return the address for them."""
        keys: Any = security
        self.rpc.connection_args.update(keys.get_connection_args("scheduler"))  # to reach those workers
        await self.listen("tls://127.0.0.1:0", **keys.get_listen_args("scheduler"))  # type: ignore[no-untyped-call]
        return str(self.listeners[-1].contact_address)

    def connected_workers(self) -> dict[str, ConnectedWorker]:
        """List the workers by name."""
        return {
            str(worker.name): ConnectedWorker(worker.address, worker.nthreads)
            for worker in self.workers.values()
        }


class PagelessWorker(Worker):
    """A worker that serves no web pages, and that may know when its batch job ends."""

    end_time: float | None = None  # seconds since the epoch

    def start_http_server(self, *args: Any, **kwargs: Any) -> None:
        """Do nothing. Dask would open a plain HTTP port even without a dashboard."""

    def is_busy(self) -> bool:
        return bool(self.active_threads)


def name_queues_after_loopback() -> None:
    """Keep Dask from looking up the route to a public address, just to name its in-process queues."""
    global_manager._ip = global_manager._ip or "127.0.0.1"


def send_without_delay(client: Client, scheduler: Scheduler, worker: Worker) -> None:
    """Dask holds each message for up to 10 ms, to send it with others. A core would stand idle meanwhile."""
    streams: list[Any] = [
        client.scheduler_comm,
        worker.batched_stream,
        *scheduler.client_comms.values(),
        *scheduler.stream_comms.values(),
    ]
    for stream in streams:
        stream.interval = 0


def temporary_key() -> str:
    """Make a private key and its self-signed certificate, as the text of one PEM file."""
    security: Any = Security
    fresh = security.temporary()
    return str(fresh.tls_worker_key + fresh.tls_worker_cert)


def worker_name() -> str:
    """Name the worker that runs the calling task."""
    return str(get_worker().name)


def worker_end_time() -> float:
    """Return when the worker that runs the calling task will leave, in seconds since the epoch."""
    worker = get_worker()
    if isinstance(worker, PagelessWorker) and worker.end_time:
        return worker.end_time
    lifetime = worker.lifetime or math.inf  # Dask's own setting, on somebody else's worker
    return psutil.Process().create_time() + lifetime


def abandonment_check() -> Callable[[], bool]:
    """Return a function that tells whether the calling task's result can no longer reach anyone.

    Dask stops no running task. It only marks one that nobody waits for, as when the driver has died.
    """
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return lambda: task.state == "cancelled" or worker.status.name in ("closing", "closed", "failed")

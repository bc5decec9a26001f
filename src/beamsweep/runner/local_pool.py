"""The workers of a local run: threads of the driver, and processes too once the run proves long."""

import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from contextlib import AsyncExitStack
from pathlib import Path

import dask

from beamsweep.runner.process.watchdog import NEW_PROCESS_GROUP
from beamsweep.runner.scheduling.dask_internals import (
    PagelessScheduler,
    PagelessWorker,
    name_queues_after_loopback,
    send_without_delay,
)
from beamsweep.runner.scheduling.pool import Demand, Pool, WorkerSlot

CASES_PER_PROCESS = 8  # at once. Rendering and reading the quickest cases then takes half a core
LONG_RUN = 100.0  # seconds of solving left, which repay the 2 s of a worker process's imports
SETTLING_TIME = 1.5  # seconds before the pace is believed, since the first cases pay for imports
DEATH_TIMEOUT = 30  # seconds for which a new worker looks for a driver that may have been killed

# A worker must import what the driver would. PYTHONPATH would reach the user's own programs too.
_START_WORKER = "import sys; sys.path[:] = {path}; from beamsweep.runner.cluster.worker import main; main()"


class LocalPool(Pool):
    """A scheduler and a worker in this process, joined by queues, so that a short run opens no socket.

    One interpreter can render and read for only so many solvers, so a long run also gets worker processes.
    They connect over loopback with a key that only this user can read. The driver's own worker stays, and
    does whatever they cannot.
    """

    is_local = True

    def __init__(self, cores: int, cores_a_case: int) -> None:
        self.most_cores = cores
        self._cores = cores
        self._process_cores = CASES_PER_PROCESS * cores_a_case
        self._most_processes = math.ceil(cores / self._process_cores)
        self._processes: list[subprocess.Popen[bytes]] = []  # a dead one stays, and so is not replaced
        self._address = ""  # for the processes

    async def open(self, stack: AsyncExitStack) -> None:
        name_queues_after_loopback()
        folder = tempfile.TemporaryDirectory(prefix="beamsweep-", ignore_cleanup_errors=True)
        self._folder = Path(stack.enter_context(folder))
        self._key = self._folder / "key.pem"
        settings = {"temporary-directory": folder.name, "distributed.scheduler.worker-ttl": None}
        with dask.config.set(settings):
            self._scheduler = PagelessScheduler(protocol="inproc", dashboard=False)
            await stack.enter_async_context(self._scheduler)
            worker = PagelessWorker(self._scheduler.address, nthreads=self._cores, memory_limit=0, data={})
            await stack.enter_async_context(worker)
        self.own_worker = worker.address
        await self._connect(stack, self._scheduler.address)
        send_without_delay(self.client, self._scheduler, worker)
        stack.callback(self._end_processes)
        self._settled = time.monotonic() + SETTLING_TIME

    async def workers(self) -> dict[str, int]:
        return {worker.address: worker.cores for worker in self._scheduler.connected_workers().values()}

    async def scale(self, slots: Iterable[WorkerSlot], demand: Demand) -> None:
        """All the processes start together. They import side by side, so many take no longer than one."""
        if time.monotonic() < self._settled or demand.work_seconds < LONG_RUN:
            return
        wanted = min(self._most_processes, demand.waiting)
        try:
            while len(self._processes) < wanted:
                self._address = self._address or await self._listen()
                self._processes.append(self._start_process())
        except OSError:  # a login node may refuse a port or a process, and the run needs neither
            self._most_processes = len(self._processes)

    async def _listen(self) -> str:
        from beamsweep.runner.cluster.worker import new_key  # a short run is spared this import

        return await self._scheduler.listen_on_loopback(new_key(self._key))

    def _start_process(self) -> "subprocess.Popen[bytes]":
        options = {
            "--host": "127.0.0.1",
            "--key": self._key,
            "--nthreads": self._process_cores,
            "--death-timeout": DEATH_TIMEOUT,
            "--temporary-folder": self._folder,
        }
        code = _START_WORKER.format(path=ascii([str(folder) for folder in sys.path]))
        return subprocess.Popen(
            [
                sys.executable,
                "-c",
                code,
                self._address,
                *(f"{name}={value}" for name, value in options.items()),
            ],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},  # the cores belong to the solvers
            start_new_session=True,  # Ctrl-C is the driver's to handle
            creationflags=NEW_PROCESS_GROUP,
        )

    def _end_processes(self) -> None:
        """Their solvers have been ended by now, and their watchdogs end any that have not."""
        for process in self._processes:
            process.kill()
        for process in self._processes:
            process.wait()

"""A long local run hands its jobs to worker processes, and keeps every guarantee."""

import asyncio
import os
import signal
import socket
import ssl
import sys
from contextlib import AsyncExitStack
from dataclasses import dataclass
from pathlib import Path

import psutil
import pytest

from beamsweep.runner.job import Job, Outcome
from beamsweep.runner.local_pool import LONG_RUN, SETTLING_TIME, LocalPool
from beamsweep.runner.scheduling.dask_internals import quiet_dask
from beamsweep.runner.scheduling.pool import Demand
from tests.runner.harness import IGNORES_SIGNALS, TIMEOUT, UNTIL_OPENED, alive, listening, wait_until

TRY_AGAIN = {"status": "failed", "cause": "licence", "message": "not here, or not yet"}
LONG = 1e9  # a cost beside which the first job's time makes the rest of the run look long


@dataclass(frozen=True)
class InWorker:
    """Runs a script once it is in a worker process. In the driver it fails in a way that is tried again."""

    script: object

    def __call__(self, attempt):
        if not any("cluster.worker import main" in word for word in sys.orig_argv):
            return TRY_AGAIN
        return self.script(attempt)


def long_run(harness, texts, **needs):
    """A first job that sets the pace, and a job for each script that only a worker process will run."""
    scripts = [harness.job(f"case{number}", text).work for number, text in enumerate(texts)]
    later = [Job(script.name, InWorker(script), cost=LONG, **needs) for script in scripts]
    return [harness.job("first"), *later]


RETRYING = {"retries": {"licence": 12}, "back_off": 0.1}


def greets_without_the_key(address):
    """Dask greets whoever connects, once TLS has let them in."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = False
    context.verify_mode = ssl.CERT_NONE
    try:
        with context.wrap_socket(socket.create_connection(address, TIMEOUT)) as link:
            return bool(link.recv(1))
    except (ssl.SSLError, ConnectionError):
        return False


def worker_of(harness):
    """The parent of the solver that started last."""
    return psutil.Process(int(harness.events("start")[-1][2])).parent()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL], ids=lambda n: n.name)
def test_a_signal_to_the_driver_ends_its_workers_and_their_solvers(harness, number):
    jobs = long_run(harness, [IGNORES_SIGNALS] * 3)
    with harness.driver(jobs, jobs=2, **RETRYING) as driver:
        wait_until(lambda: len(harness.events("ready")) == 2)
        worker = worker_of(harness)
        assert worker.ppid() == driver.pid
        ports = listening(psutil.Process(driver.pid))
        assert [host for host, _ in ports] == ["127.0.0.1"] * 2  # the scheduler's and the worker's
        assert not any(greets_without_the_key(port) for port in ports)
        [key] = [word.removeprefix("--key=") for word in worker.cmdline() if word.startswith("--key=")]
        assert Path(key).stat().st_mode & 0o077 == 0
        os.killpg(driver.pid, number)
        wait_until(lambda: not harness.survivors(), seconds=5)
        wait_until(lambda: not alive(worker.pid), seconds=20)
        assert driver.communicate(timeout=TIMEOUT)[0] == ""
    assert harness.statuses(jobs) == ["done", "pending", "pending", "pending"]
    assert len(harness.events("ready")) == 2


def test_the_driver_takes_over_from_a_killed_worker(harness):
    in_driver = f"[ $PPID = {os.getpid()} ] && [ ! -e $GATE ] && exit 2"
    kill_worker = "[ -e $GATE ] || { touch $GATE; kill -9 $PPID; exec sleep 600; }"
    jobs = [harness.job("first"), harness.job("a", f"{in_driver}; {kill_worker}", cost=LONG)]
    assert harness.run(jobs, jobs=1, **RETRYING) == Outcome(solved=2)
    wait_until(lambda: not harness.survivors(), seconds=5)


def test_a_worker_keeps_time_limits_and_leaves_with_the_run(harness):
    jobs = long_run(harness, ['echo "child $CASE $PPID" >> "$EVENTS"; ' + UNTIL_OPENED], time_limit=1)
    assert harness.run(jobs, **RETRYING) == Outcome(solved=1, failed=1)
    assert harness.statuses(jobs) == ["done", "timeout"]
    assert len(harness.events("child")) == 1
    assert harness.survivors() == []


@pytest.mark.parametrize(("work", "threads"), [(0.9 * LONG_RUN, []), (1.1 * LONG_RUN, [8, 8, 8])])
def test_a_long_run_gets_enough_processes_for_all_of_its_cores_and_a_short_one_none(work, threads):
    async def threads_of_processes():
        pool = LocalPool(cores=24, cores_a_case=1)
        async with AsyncExitStack() as stack, asyncio.timeout(TIMEOUT):
            await pool.open(stack)
            await asyncio.sleep(SETTLING_TIME)
            await pool.scale([], Demand(workers=0, least_seconds=0, waiting=800, work_seconds=work))
            while len(workers := await pool.workers()) <= len(pool._processes):
                await asyncio.sleep(0.1)
            return [count for address, count in workers.items() if address != pool.own_worker]

    with quiet_dask():
        assert asyncio.run(threads_of_processes()) == threads


@dataclass(frozen=True)
class Unpicklable:
    """Work that succeeds only after the driver has tried to send it to a worker process."""

    tried: Path

    def __reduce__(self):
        self.tried.touch()
        raise TypeError("it holds a lock")

    def __call__(self, attempt):
        return {"status": "done"} if self.tried.exists() else TRY_AGAIN


def test_a_job_that_cannot_be_pickled_is_solved_in_the_driver(harness):
    jobs = [harness.job("first"), Job("a", Unpicklable(harness.folder / "tried"), cost=LONG)]
    assert harness.run(jobs, **RETRYING) == Outcome(solved=2)

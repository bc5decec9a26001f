"""Hands jobs to Dask's workers and takes their answers.

Each task is tied to one worker. Left to itself Dask would restart a lost task silently, perhaps while the
first copy still runs, and it can count neither a pool of licence tokens nor the time that a worker has left.
"""

import asyncio
import itertools
import math
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import AsyncExitStack, suppress
from dataclasses import dataclass, field

from beamsweep.common.durations import format_duration
from beamsweep.common.outcomes import Cause
from beamsweep.runner.job import Job, ProgressReport, Record, RunningJob, RunSettings, failure, succeeded
from beamsweep.runner.process.attempt import CANCELLED
from beamsweep.runner.scheduling.job_queue import JobQueue, QueuedJob, Resources, back_off, retries_by_cause
from beamsweep.runner.scheduling.pool import Demand, Pool, WorkerSlot
from beamsweep.runner.scheduling.progress import Progress
from beamsweep.runner.scheduling.solving import RunContext
from beamsweep.runner.scheduling.tasks import BATCH_SECONDS, SolveBatch, halt, jobs_started, share_in_process
from beamsweep.runner.scheduling.worker_registry import WorkerRegistry
from beamsweep.runner.store.answers import Store

TICK = 0.1  # seconds between looks at the clock and at the stop signal
HALT_SECONDS = 4.0  # that the workers get to end their solvers
LARGEST_BATCH = 200  # jobs
SHORTEST_BATCH = 0.1  # seconds: a shorter task would be mostly Dask's own work


@dataclass(eq=False)
class RunningBatch:
    """Jobs that a worker solves in turn, as one Dask task. It holds its cores and tokens until it ends."""

    jobs: list[QueuedJob]
    slot: WorkerSlot
    needs: Resources
    current: int = 0  # the job that is known to have started last
    since: float = field(default_factory=time.time)


class Dispatcher:
    """Places each job on a worker that has the cores and the time for it, and retries those that fail."""

    def __init__(
        self,
        jobs: Sequence[Job],
        *,
        store: Store,
        settings: RunSettings,
        pool: Pool,
        context: RunContext,
        progress: Progress,
    ) -> None:
        self._store = store
        self._settings = settings
        self._pool = pool
        self._context = context
        self._progress = progress
        self._queue = JobQueue(jobs)
        self._retries = retries_by_cause(settings.retries)
        self._batches: dict[asyncio.Task[None], RunningBatch] = {}
        self._free_tokens = math.inf if settings.tokens is None else settings.tokens
        self._free_cores = pool.most_cores
        self._keys = (f"case-{context.name}-{number}" for number in itertools.count())
        self._changed = asyncio.Event()
        self._awaiting_licence: set[QueuedJob] = set()
        self._is_halting = False
        self.workers = WorkerRegistry(pool, context, settings.checks, on_change=self._changed.set)

    async def run(self, stop: threading.Event, report: Callable[[ProgressReport], None]) -> None:
        """Solve until every job has its answer, or until `stop` is set."""
        async with AsyncExitStack() as stack:
            await self._pool.open(stack)
            watcher = asyncio.create_task(self.workers.watch(self._demand))
            try:
                await self._serve(stop, watcher, report)
            finally:
                watcher.cancel()
                await self._halt()
                await asyncio.gather(watcher, return_exceptions=True)
                report(self._progress.report([], ""))

    async def _serve(
        self, stop: threading.Event, watcher: asyncio.Task[None], report: Callable[[ProgressReport], None]
    ) -> None:
        reported_at = 0.0
        while not stop.is_set():
            self._changed.clear()
            self._release_finished()
            if watcher.done():
                watcher.result()  # raises what ended it
            if not (self._queue or self._batches):
                return
            was_idle = not self._batches
            self._dispatch()
            # A start is reported before it happens, so that no error after it reads as "nothing ran".
            is_starting = was_idle and bool(self._batches)
            if is_starting or time.monotonic() - reported_at > TICK:
                reported_at = time.monotonic()
                report(self._report())
            with suppress(TimeoutError):
                async with asyncio.timeout(TICK):
                    await self._changed.wait()

    def _release_finished(self) -> None:
        for task in [task for task in self._batches if task.done()]:
            batch = self._batches.pop(task)
            batch.slot.free_cores += batch.needs.cores
            batch.slot.idle_since = time.monotonic()
            self._free_cores += batch.needs.cores
            self._free_tokens += batch.needs.tokens
            task.result()  # raises what ended it

    def _dispatch(self) -> None:
        """Start every batch that there is room for."""
        self._queue.release_delayed()
        while self._room() > 0:
            placement = self._next_placement()
            if placement is None:
                return
            self._start_batch(*placement)

    def _room(self) -> float:
        """Return how many more batches `--jobs` allows."""
        return (self._settings.jobs or math.inf) - len(self._batches)

    def _next_placement(self) -> tuple[Resources, WorkerSlot] | None:
        for needs, _ in self._queue.ready():
            if needs.tokens > self._free_tokens or needs.cores > self._free_cores:
                continue
            for slot in self.workers.slots.values():
                if slot.free_cores >= needs.cores and slot.lasts(needs.seconds):
                    return needs, slot
        return None

    def _start_batch(self, needs: Resources, slot: WorkerSlot) -> None:
        jobs = self._queue.take(needs, budget=self._batch_cost(), most=LARGEST_BATCH)
        batch = RunningBatch(jobs, slot, needs)
        slot.free_cores -= needs.cores
        slot.used = True
        self._free_cores -= needs.cores
        self._free_tokens -= needs.tokens
        task = asyncio.create_task(self._run_batch(batch))
        task.add_done_callback(lambda _: self._changed.set())
        self._batches[task] = batch

    def _batch_cost(self) -> float:
        """Return the cost that a batch may have. It shrinks towards the end, so workers finish together."""
        pace = self._progress.pace
        if not pace:
            return 0.0
        cores = min(sum(slot.cores for slot in self.workers.slots.values()), self._pool.most_cores)
        share = self._progress.cost_left / (2 * cores)
        return min(max(share, SHORTEST_BATCH / pace), BATCH_SECONDS / pace)

    def _task_for(self, batch: RunningBatch, key: str) -> SolveBatch:
        jobs = [queued.job for queued in batch.jobs]
        in_process = batch.slot.address == self._pool.own_worker
        if in_process:
            share_in_process(key, jobs)
        return SolveBatch(
            context=self._context,
            key=key,
            jobs=None if in_process else jobs,
            attempt_numbers=[queued.attempt for queued in batch.jobs],
            seconds_left=batch.slot.seconds_left,
        )

    async def _run_batch(self, batch: RunningBatch) -> None:
        key = next(self._keys)
        self._awaiting_licence.difference_update(batch.jobs)
        task = self._task_for(batch, key)
        requeueing = asyncio.create_task(self._requeue_unstarted(batch, key))
        try:
            answers: list[Record] | None = await self.workers.call(task, key, batch.slot.address)
        finally:
            requeueing.cancel()
        if answers is None:
            # Its solver may still be dying, and an answer that it published may not show yet.
            await asyncio.sleep(self._context.file_lag)
            answers = [self._lost(batch.slot) for _ in batch.jobs]
        for queued, answer in itertools.zip_longest(batch.jobs, answers):
            if answer is None:
                self._queue.put(queued)
            elif succeeded(answer) or answer["cause"] not in (CANCELLED, Cause.LOST):
                self._settle(queued, answer)
            else:
                self._settle(queued, self._after_cut_off(queued, answer, batch.slot))

    async def _requeue_unstarted(self, batch: RunningBatch, key: str) -> None:
        """Keep a job that takes far longer than expected from holding up those behind it in its batch."""
        address = batch.slot.address
        started = None
        while started is None and len(batch.jobs) > 1:
            await asyncio.sleep(2 * BATCH_SECONDS)
            with suppress(Exception):  # a lost worker is noticed elsewhere
                replies = await self._pool.client.run(jobs_started, key, workers=[address])
                started = replies[address]
        if started:
            for queued in batch.jobs[started:]:
                self._queue.put(queued)
            del batch.jobs[started:]
            batch.current = started - 1

    def _lost(self, slot: WorkerSlot) -> Record:
        message = f"its worker was lost, last on {self._pool.place(slot)}"
        return failure(Cause.LOST, message) | {"host": slot.host}

    def _after_cut_off(self, queued: QueuedJob, answer: Record, slot: WorkerSlot) -> Record:
        """Return the answer of a job that was cut off. It is at fault only if it outlasts a new worker."""
        was_cancelled = answer["cause"] == CANCELLED
        if was_cancelled:
            slot.leaving = True
        stored = self._store.get(queued.job.run_id)
        if stored and succeeded(stored):
            return stored
        longest = self._pool.longest_case
        walltime_ended = was_cancelled and slot.seconds_left < 1 and math.isfinite(longest)
        if walltime_ended:
            if answer["wall_s"] >= longest:
                ran = format_duration(answer["wall_s"])
                message = f"still running after {ran}, at the end of a worker's walltime"
                return answer | failure(Cause.TIMEOUT, message)
            queued.needs = queued.needs._replace(seconds=longest)  # so that it waits for a new worker
        return answer | self._lost(slot)

    def _settle(self, queued: QueuedJob, answer: Record) -> None:
        """Retry the job, or make this its answer."""
        run_id = queued.job.run_id
        if succeeded(answer):
            if not self._pool.is_local and not succeeded(self._store.get(run_id)):
                self._store.publish(run_id, answer)  # the worker's copy does not show here yet
        elif self._may_retry(queued, answer["cause"]):
            self._retry(queued, answer["cause"])
            return
        else:
            self._store.publish(run_id, {"finished": time.time(), **answer, "attempts": queued.attempt})
        self._progress.count(queued.job, answer)

    def _may_retry(self, queued: QueuedJob, cause: str) -> bool:
        if self._is_halting and cause in self._retries:
            return True  # what is cut off now stays pending
        return queued.failures[cause] < self._retries.get(cause, 0)

    def _retry(self, queued: QueuedJob, cause: str) -> None:
        queued.failures[cause] += 1
        delay = 0.0
        if cause == Cause.LICENCE:
            delay = back_off(self._settings.back_off, queued.failures[cause])
            self._awaiting_licence.add(queued)
        self._queue.put(queued, delay)

    def _demand(self) -> Demand:
        self._dispatch()  # so that a worker which has just come is not asked for again
        cluster = self._settings.cluster
        worker_cores = cluster.cores if cluster else 1
        tokens = self._free_tokens
        room = self._room()
        workers = 0.0
        ready = list(self._queue.ready())
        for needs, count in ready:
            startable = min(count, room)
            if needs.tokens and math.isfinite(tokens):
                startable = min(startable, tokens // needs.tokens)
            tokens -= startable * needs.tokens
            room -= startable
            jobs_per_worker = max(worker_cores // needs.cores, 1)
            workers += startable / jobs_per_worker
        least_seconds = min((needs.seconds for needs, _ in ready), default=0.0)
        return Demand(
            workers=workers,
            least_seconds=least_seconds,
            waiting=len(self._queue),
            work_seconds=(self._progress.pace or 0.0) * self._progress.cost_left,
        )

    def _report(self) -> ProgressReport:
        running = []
        for batch in self._batches.values():
            job = batch.jobs[batch.current].job
            place = self._pool.place(batch.slot)
            running.append((job, RunningJob(job.label or job.run_id, place, batch.since)))
        notice = self._pool.notice
        if not notice and self._awaiting_licence:
            notice = f"{len(self._awaiting_licence)} waiting for a licence"
        return self._progress.report(running, notice)

    async def _halt(self) -> None:
        """End the solvers, and wait until they have gone."""
        if not self._batches:
            return
        self._is_halting = True
        halt(self._context.name)
        with suppress(Exception):
            async with asyncio.timeout(HALT_SECONDS):
                await self._pool.client.run(halt, self._context.name, on_error="ignore")
                await asyncio.wait(self._batches)
        for task in self._batches:
            task.cancel()
        await asyncio.gather(*self._batches, return_exceptions=True)

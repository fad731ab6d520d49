"""Long work, done one job at a time in a second process, so that it can be watched and cancelled."""

import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from importlib import import_module
from typing import Any

from daq.commands.watch.worker import Progress, Worker

# A job that is about to end is left to, since a new process takes longer than this to load.
_GRACE = 1.0  # seconds


class Job:
    future: Future[Any]
    progress = Progress("Waiting for earlier work")


class Work:
    """Runs the functions of `outcome`, which only the worker loads."""

    def __init__(self) -> None:
        self._worker, self._queue = Worker(), ThreadPoolExecutor(1)
        self._changing = threading.Lock()
        self._running: Job | None = None

    def submit(self, function: str, *arguments: object) -> Job:
        job = Job()
        job.future = self._queue.submit(self._run, job, function, *arguments)
        return job

    def warm_up(self) -> None:
        with suppress(RuntimeError):  # the workbench has closed
            self.submit("warm_up")

    def cancel(self, job: Job) -> None:
        if not (job.future.cancel() or job.future.done()):
            timer = threading.Timer(_GRACE, self._interrupt, [job])
            timer.daemon = True
            timer.start()

    def close(self) -> None:
        self._queue.shutdown(wait=False, cancel_futures=True)
        self._worker.close()

    def _run(self, job: Job, *call: object) -> object:
        with self._changing:
            self._running, job.progress = job, Progress("")
        try:
            return self._worker.call(_in_worker, *call, progress=lambda now: setattr(job, "progress", now))
        finally:
            with self._changing:
                self._running = None

    def _interrupt(self, job: Job) -> None:
        with self._changing:
            if self._running is job:
                self._worker.interrupt()
                self.warm_up()


def _in_worker(function: str, *arguments: object) -> object:
    return getattr(import_module("daq.commands.app.outcome"), function)(*arguments)

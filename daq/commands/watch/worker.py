"""A second process for fits and reports, so that they take no time from the recording."""

import contextlib
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

from fitting.notices import InputError

Returned = TypeVar("Returned")


class WorkerError(Exception):
    """A call failed for a reason other than its input."""


@dataclass(frozen=True)
class Progress:
    text: str
    share: float | None = None  # of the work that is done, where that is known


# A call in the worker hands its progress to this.
tell: ContextVar[Callable[[Progress], object]] = ContextVar("tell", default=lambda _: None)


class Worker:
    """Runs one call at a time. Unlike an executor it can be ended mid-call, and outlives a crash."""

    def __init__(self) -> None:
        self._turn, self._changing = threading.Lock(), threading.Lock()
        self._process: BaseProcess | None = None
        self._closed = False

    def call(
        self,
        function: Callable[..., Returned],
        *arguments: object,
        progress: Callable[[Progress], object] = lambda _: None,
    ) -> Returned:
        with self._turn:
            try:
                self._ensure_started()
                self._pipe.send((function, arguments))
                while isinstance(outcome := self._pipe.recv(), Progress):
                    progress(outcome)
            except (EOFError, OSError):
                self.interrupt()
                raise WorkerError("The fitting process ended unexpectedly.") from None
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def interrupt(self) -> None:
        """End any call that is under way. The next one starts a new process."""
        with self._changing:
            if self._process is not None:
                self._process.kill()
                self._process.join()
                self._process = None

    def close(self) -> None:
        self._closed = True
        self.interrupt()

    def _ensure_started(self) -> None:
        with self._changing:
            if self._closed:
                raise EOFError
            if self._process is None:
                # A fork would copy the serial port, and locks that other threads hold.
                context = multiprocessing.get_context("spawn")
                self._pipe, far_end = context.Pipe()
                process = context.Process(target=_serve, args=(far_end,), daemon=True)
                process.start()
                far_end.close()
                self._process = process


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the recorder
    if hasattr(os, "nice"):
        os.nice(5)
    tell.set(pipe.send)
    with contextlib.suppress(EOFError, OSError):
        while True:
            function, arguments = pipe.recv()
            try:
                outcome = function(*arguments)
            except InputError as error:
                outcome = error
            except Exception as error:
                outcome = WorkerError(f"The fit failed unexpectedly ({type(error).__name__}: {error}).")
            pipe.send(outcome)

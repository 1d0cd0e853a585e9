"""Shares a study's checks among processes. Results come back in order, so their number changes no answer."""

import contextlib
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from typing import Any, Self, TypeVar

from ..frame import Cancelled

Result = TypeVar("Result")
# Starting a process costs about a second, so work that is over within this is done without any.
WORTH_SHARING = 1.5
POLL = 0.1


def every_core() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    # Windows cannot wait on more than 61 processes.
    return min(len(affinity(0)) if affinity else os.cpu_count() or 1, 61)


def _start_worker(lifeline: Any) -> None:
    """A worker ends as soon as the other end of its lifeline closes, even if the study's process was killed."""

    def end_with_the_study() -> None:
        with contextlib.suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_the_study, daemon=True).start()


class WorkerPool:
    """Runs a study's tasks. `progress` hears the share done and the step; if `cancelled`, Cancelled is raised.

    With more than one worker, use it in a `with` block, and from a script only under `if __name__ == "__main__"`.
    """

    def __init__(
        self,
        workers: int = 1,
        progress: Callable[[float, str], None] | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> None:
        self._workers = workers
        self._progress = progress
        self.cancelled = cancelled
        self._processes: ProcessPoolExecutor | None = None
        self._lifeline: Any = ()
        self._worked = 0.0
        self._share = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for end in reversed(self._lifeline):
            end.close()
        if self._processes:
            self._processes.shutdown(cancel_futures=True)
        self._processes = None
        self._lifeline = ()

    def tell(self, share: float, step: str) -> None:
        self._poll()
        self._share = min(max(self._share, share), 1.0)
        if self._progress:
            self._progress(self._share, step)

    def run(
        self, task: Callable[..., Result], jobs: Sequence[tuple[Any, ...]], done: Callable[[int], None] | None = None
    ) -> list[Result]:
        """`task(*job, cancelled)` for each job. `done` hears how many have finished.

        An exception in a task is raised here, whichever process it happened in."""
        results: list[Result] = []
        for number, job in enumerate(jobs):
            self._poll()
            if self._workers > 1 and len(jobs) - number > 1 and self._worked >= WORTH_SHARING:
                return results + self._shared(task, jobs[number:], lambda count: done and done(len(results) + count))
            started = time.perf_counter()
            results.append(task(*job, self.cancelled))
            self._worked += time.perf_counter() - started
            if done:
                done(len(results))
        return results

    def _poll(self) -> None:
        if self.cancelled and self.cancelled():
            raise Cancelled

    def _shared(
        self, task: Callable[..., Result], jobs: Sequence[tuple[Any, ...]], done: Callable[[int], object]
    ) -> list[Result]:
        if self._processes is None:
            os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
            context = multiprocessing.get_context("spawn")
            self._lifeline = context.Pipe(duplex=False)
            self._processes = ProcessPoolExecutor(self._workers, context, _start_worker, self._lifeline[:1])
        futures = [self._processes.submit(task, *job, None) for job in jobs]
        waiting = set(futures)
        while waiting:
            self._poll()
            finished, waiting = wait(waiting, POLL, FIRST_COMPLETED)
            if finished:
                done(len(futures) - len(waiting))
        return [future.result() for future in futures]

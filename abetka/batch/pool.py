"""Running page tasks in worker processes, in order and a few at a time."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from itertools import islice

from abetka.batch.interrupts import held_interrupts
from abetka.batch.tasks import Outcome, PageTask, opened

TASKS_PER_WORKER = 3
MAX_WINDOWS_WORKERS = 61


def possible_workers(jobs: int) -> int:
    """Windows cannot wait for more processes at once."""
    return min(jobs, MAX_WINDOWS_WORKERS) if sys.platform == "win32" else jobs


def run_in_pool(
    queue: Iterator[PageTask], workers: int, work: Callable[[PageTask], Outcome]
) -> Iterator[Outcome]:
    _keep_opencv_to_one_thread()
    pool = _Pool(workers, work)
    try:
        running = deque(pool.start(task) for task in islice(queue, TASKS_PER_WORKER * workers))
        while running:
            task, future = running.popleft()
            if isinstance(future.exception(), BrokenProcessPool):
                # Any running page may have killed the worker, so this one gets a pool to itself.
                pool.renew()
                _, future = pool.start(task)
                died = isinstance(future.exception(), BrokenProcessPool)
                yield task.failure("the worker reading it died") if died else future.result()
                if died:
                    pool.renew()
                running = deque(pool.start(t) if f.exception() else (t, f) for t, f in running)
            else:
                yield future.result()
            running.extend(pool.start(task) for task in islice(queue, 1))
    finally:
        pool.stop()


def _keep_opencv_to_one_thread() -> None:
    """The workers fill the cores already. Set before they start, which they then inherit."""
    os.environ["OPENCV_FOR_THREADS_NUM"] = "1"
    if cv2 := sys.modules.get("cv2"):
        cv2.setNumThreads(1)


def _can_fork() -> bool:
    """Forked workers start sooner, but would wait for ever on the locks of any other thread."""
    return sys.platform == "linux" and len(os.listdir("/proc/self/task")) == 1


class _Pool:
    def __init__(self, workers: int, work: Callable[[PageTask], Outcome]) -> None:
        self._workers, self._work = workers, work
        self._executor = self._new_executor()

    def _new_executor(self) -> ProcessPoolExecutor:
        context = multiprocessing.get_context("fork" if _can_fork() else "spawn")
        return ProcessPoolExecutor(self._workers, context, _prepare_worker)

    def start(self, task: PageTask) -> tuple[PageTask, "Future[Outcome]"]:
        try:
            with _uninterrupted():
                return task, self._executor.submit(self._work, task)
        except BrokenProcessPool as error:
            failed: Future[Outcome] = Future()
            failed.set_exception(error)
            return task, failed

    def renew(self) -> None:
        self.stop()
        self._executor = self._new_executor()

    def stop(self) -> None:
        # Without this, Ctrl-C would wait for the pages in hand.
        for process in list((self._executor._processes or {}).values()):
            process.kill()
        self._executor.shutdown(cancel_futures=True)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ctrl-C within `submit` may leave a lock taken, and the pool then never shuts down."""
    held: list[int] = []
    try:
        with held_interrupts() as held:
            yield
    finally:
        for own in held:
            signal.raise_signal(own)


def _prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    # An inherited open file would share its position with the other processes.
    opened.cache_clear()
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)

"""Sharing this machine's cores among page tasks."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

from abetka.batch.tasks import Outcome, PageTask, run_task


def run_locally(
    tasks: Iterable[PageTask], jobs: int, work: Callable[[PageTask], Outcome] = run_task
) -> Iterator[Outcome]:
    tasks = iter(tasks)
    first = list(islice(tasks, jobs + 1))
    if len(first) < 2:
        yield from (work(replace(task, threads=jobs)) for task in first)
        return
    from abetka.batch import pool  # Slow to import, and a lone page needs none.

    workers = min(pool.possible_workers(jobs), len(first))
    queue = (replace(task, threads=jobs // workers) for task in chain(first, tasks))
    yield from pool.run_in_pool(queue, workers, work)

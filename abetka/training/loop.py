"""The training loop: schedule, weight averaging, validation, checkpoints and the log."""

import json
import time
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass, field
from itertools import count
from pathlib import Path

import h5py
import keras
import numpy as np
import tensorflow as tf

from abetka.batch.interrupts import held_interrupts
from abetka.errors import UsageError
from abetka.files.writing import replacing
from abetka.geometry.boxes import Array
from abetka.training import history, weights
from abetka.training.optimizers import make_optimizer
from abetka.training.settings import Settings
from abetka.training.weights import BEST, LAST

Batch = Mapping[str, Array]

WARM_UP_STEPS = 150
AVERAGE_EVERY = 20
AVERAGE_SPAN = 25
CHECKPOINT_SECONDS = 120
# Enough to last while the reader's task makes a whole round of batches.
PREFETCHED_BATCHES = 24


@dataclass(frozen=True)
class Task:
    model: keras.Model
    batch: Callable[[int], Batch]
    """The batch of a step: always the same one, which makes resuming exact."""
    losses: Callable[[Mapping[str, tf.Tensor], bool], dict[str, tf.Tensor]]
    """Named scalars for a batch, in training mode or not. `loss` is minimised."""
    validation: Sequence[Batch] = ()
    criterion: str = "loss"
    """The validation figure that decides which weights are best."""


@dataclass
class Progress:
    step: int = 0
    seconds: float = 0.0
    sums: dict[str, float] = field(default_factory=dict)
    """This epoch's figures so far, with their number under `steps`."""
    log: list[dict[str, float]] = field(default_factory=list)

    def epochs_since_best(self, criterion: str) -> int:
        return (
            int(np.argmin([row[f"val_{criterion}"] for row in reversed(self.log)]))
            if self.log
            else 0
        )


class Trainer:
    def __init__(self, task: Task, settings: Settings) -> None:
        self.task, self.settings, self.progress = task, settings, Progress()
        self.optimizer = make_optimizer(settings, task.model)
        self.average = task.model.get_weights()
        # Two halves of a batch keep two cores busier than one batch whose every operation is split.
        self._shards = 1 if settings.batch % 2 or tf.config.list_physical_devices("GPU") else 2
        signature = {name: _any_batch_of(array) for name, array in task.batch(0).items()}
        traced = tf.function(input_signature=[signature], autograph=False)
        self._learn = traced(self._gradient_step)
        self._judge = traced(lambda batch: task.losses(batch, False))

    def share_done(self) -> float:
        settings, progress = self.settings, self.progress
        by_steps = progress.step / settings.steps_per_epoch / (settings.epochs or np.inf)
        return max(by_steps, progress.seconds / 60 / (settings.minutes or np.inf))

    def steps(self) -> Iterator[None]:
        """Train, pausing after each step, until the time or the epochs are used up."""
        progress = self.progress
        with closing(_prefetched(self.task.batch, progress.step)) as batches:
            while self.share_done() < 1:
                started = time.monotonic()
                warm = min((progress.step + 1) / WARM_UP_STEPS, 1)
                self.optimizer.learning_rate = (
                    self.settings.peak_rate * warm * (1 - self.share_done())
                )
                figures = {name: float(value) for name, value in self._learn(next(batches)).items()}
                if not np.isfinite(figures["loss"]):
                    raise UsageError(f"the loss diverged at step {progress.step}; lower the rate")
                for name, value in {**figures, "steps": 1}.items():
                    progress.sums[name] = progress.sums.get(name, 0) + value
                progress.step += 1
                if progress.step % AVERAGE_EVERY == 0 or progress.step < AVERAGE_EVERY:
                    self._update_average()
                progress.seconds += time.monotonic() - started
                yield

    def run(self, folder: Path, report: Callable[[str], None]) -> None:
        """Train with checkpoints in `folder`, going on from the last one if it is there."""
        if (folder / LAST).exists():
            self._restore(folder / LAST)
            report(f"resuming at step {self.progress.step}")
        saved = time.monotonic()
        with held_interrupts() as interrupted:
            for _ in () if self._out_of_patience() else self.steps():
                epoch_ends = self.progress.step % self.settings.steps_per_epoch == 0
                epoch_ends |= self.share_done() >= 1
                if epoch_ends:
                    report(self._end_epoch(folder))
                if epoch_ends or interrupted or time.monotonic() > saved + CHECKPOINT_SECONDS:
                    self._save(folder / LAST)
                    saved = time.monotonic()
                if interrupted:
                    report(f"saved at step {self.progress.step}; run this again to go on")
                    raise KeyboardInterrupt
                if self._out_of_patience():
                    report("stopping early: validation no longer improves")
                    break

    def _gradient_step(self, batch: Mapping[str, tf.Tensor]) -> dict[str, tf.Tensor]:
        variables, count = self.task.model.trainable_variables, self._shards
        gradients, figures = [], []
        for shard in zip(*(tf.split(tensor, count) for tensor in batch.values()), strict=True):
            with tf.GradientTape() as tape:
                figures.append(self.task.losses(dict(zip(batch, shard, strict=True)), True))
            gradients.append(tape.gradient(figures[-1]["loss"], variables))
        self.optimizer.apply([tf.add_n(g) / count for g in zip(*gradients, strict=True)], variables)
        return {name: tf.add_n([shard[name] for shard in figures]) / count for name in figures[0]}

    def _update_average(self) -> None:
        # Over a tenth of the run at most, so that a short run's average is not held back.
        share = 1 / min(1 + self.progress.step / AVERAGE_EVERY / 10, AVERAGE_SPAN)
        for mean, current in zip(self.average, self.task.model.get_weights(), strict=True):
            mean += share * (current - mean)

    def _out_of_patience(self) -> bool:
        return self.progress.epochs_since_best(self.task.criterion) >= (
            self.settings.patience or np.inf
        )

    @contextmanager
    def _averaged(self) -> Iterator[None]:
        current = self.task.model.get_weights()
        self.task.model.set_weights(self.average)
        yield
        self.task.model.set_weights(current)

    def _end_epoch(self, folder: Path) -> str:
        progress = self.progress
        steps = progress.sums.pop("steps")
        row = {"step": progress.step, "minutes": progress.seconds / 60}
        row |= {name: total / steps for name, total in progress.sums.items()}
        progress.sums = {}
        with self._averaged():
            totals: Counter[str] = Counter()
            for batch in self.task.validation:
                totals.update({name: float(value) for name, value in self._judge(batch).items()})
            row |= {f"val_{name}": n / len(self.task.validation) for name, n in totals.items()}
            progress.log.append(row)
            if progress.epochs_since_best(self.task.criterion) == 0:
                with replacing(folder / BEST) as scratch:
                    weights.write(self.task.model, scratch)
        history.write_log(progress.log, folder)
        history.draw_curves(progress.log, folder / "curves.png")
        return history.summary(row)

    def _state(self) -> list[keras.Variable]:
        """Dropout's random state is among the model's variables."""
        return [*self.task.model.variables, *self.optimizer.variables]

    def _save(self, path: Path) -> None:
        with replacing(path) as scratch:
            with self._averaged():
                weights.write(self.task.model, scratch)
            with h5py.File(scratch, "a") as file:
                group = file.create_group("training")
                group["progress"] = json.dumps(asdict(self.progress))
                for index, variable in enumerate(self._state()):
                    group[str(index)] = variable.numpy()

    def _restore(self, path: Path) -> None:
        with weights.opened(path) as (file, _):
            self.task.model.load_weights(path)
            self.average = self.task.model.get_weights()
            self.progress = Progress(**json.loads(file["training/progress"][()]))
            for index, variable in enumerate(self._state()):
                variable.assign(file[f"training/{index}"][()])


def _any_batch_of(array: Array) -> tf.TensorSpec:
    """Batches differ in their number of labels, and those of lines in their width."""
    shape: list[int | None] = list(array.shape)
    if array.ndim > 1:
        shape[2 if array.ndim == 4 else 1] = None
    return tf.TensorSpec(shape, array.dtype)


def _prefetched(batch: Callable[[int], Batch], first: int) -> Generator[Batch, None, None]:
    pool = ThreadPoolExecutor(1)
    try:
        ahead = deque(pool.submit(batch, first + step) for step in range(PREFETCHED_BATCHES))
        for step in count(first + PREFETCHED_BATCHES):
            yield ahead.popleft().result()
            ahead.append(pool.submit(batch, step))
    finally:
        pool.shutdown(cancel_futures=True)

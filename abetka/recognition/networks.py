"""The networks that the options ask for, each loaded when it is first needed."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TypeVar, cast

from abetka import models
from abetka.detector.runtime import Detector
from abetka.errors import ModelError
from abetka.finder.runtime import Finder
from abetka.models.session import Model
from abetka.options import Options
from abetka.reader.runtime import Reader

M = TypeVar("M", bound=Model)


@dataclass(frozen=True)
class Networks:
    options: Options
    threads: int = 0
    """The number of cores to use, or 0 for all."""

    @cached_property
    def finder(self) -> Finder:
        return self._network(Finder)

    @cached_property
    def detector(self) -> Detector:
        return self._network(Detector)

    @cached_property
    def reader(self) -> Reader:
        return self._network(Reader)

    @contextmanager
    def loading(self) -> Iterator[None]:
        """Those that every picture needs load on another core. A failure recurs on their use."""
        with ThreadPoolExecutor(1) as pool:
            pool.submit(lambda: self.finder)
            pool.submit(lambda: self.reader if self.options.engine == "reader" else self.detector)
            yield

    def _network(self, kind: type[M]) -> M:
        """The user's model takes the place of the shipped one of its kind."""
        own = models.own_model(self.options)
        if own:
            engine = self._load(Model, own).about["engine"]
            if engine != "finder" and self.options.engine not in ("auto", engine):
                raise ModelError(f"{own}: this model needs --engine {engine}")
            if engine == kind.engine:
                return self._load(kind, own)
        return self._load(kind, models.shipped_model(kind.engine, self.options))

    def _load(self, kind: Callable[..., M], path: Path) -> M:
        # A user's model may be exported again while a notebook still has the old one.
        written = path.stat().st_mtime_ns if path.exists() else 0
        return cast(M, _loaded(kind, path, written, self.threads, self.options.gpu))


@lru_cache(maxsize=4)
def _loaded(
    kind: Callable[..., Model], path: Path, _written: int, threads: int, gpu: bool
) -> Model:
    return kind(path, threads, gpu)

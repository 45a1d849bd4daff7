"""Tables of parallel arrays: one row a thing, one field an array."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from abetka.geometry.boxes import Array


@dataclass(frozen=True)
class Rows:
    def __len__(self) -> int:
        return len(getattr(self, next(iter(self.__dataclass_fields__))))

    def __getitem__(self, which: Array | slice) -> Self:
        columns = [getattr(self, name) for name in self.__dataclass_fields__]
        if isinstance(which, slice):
            return type(self)(*[column[which] for column in columns])
        # On rows, `take` is several times as fast as indexing.
        which = np.flatnonzero(which) if which.dtype == bool else which
        return type(self)(*[column.take(which, axis=0) for column in columns])

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        columns = ([getattr(part, field.name) for part in parts] for field in fields(cls))
        return cls(*map(np.concatenate, columns))

"""Going through partitions in order, as objects or as arrays."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Generic, SupportsIndex, TypeVar, overload

from . import _native
from ._arguments import about, whole

if TYPE_CHECKING:
    import numpy as np
    import numpy.typing as npt

T = TypeVar("T")
Partition = tuple[tuple[T, ...], ...]


class Listing(Generic[T]):
    """What a family and a shard of one have in common."""

    def _window(self) -> tuple[_native.Family, int, int | None]:
        """The family, the first rank, and the number of partitions unless it is all the rest."""
        raise NotImplementedError

    def count(self) -> int:
        raise NotImplementedError

    @overload
    def __getitem__(self, rank: SupportsIndex) -> Partition[T]: ...
    @overload
    def __getitem__(self, rank: slice) -> Shard[T]: ...

    def __getitem__(self, rank: SupportsIndex | slice) -> Partition[T] | Shard[T]:
        """Return the partition that has so many before it, or for a slice a shard with those ranks.

        A negative rank counts from the end.

        >>> from dpartition import Family
        >>> Family("abcde")[42]
        (('a',), ('b', 'd'), ('c',), ('e',))
        >>> list(Family("abc")[3:])
        [(('a',), ('b', 'c')), (('a',), ('b',), ('c',))]
        """
        family, start, count = self._window()
        if isinstance(rank, slice):
            if rank.step is not None and operator.index(rank.step) != 1:
                raise ValueError(f"a slice of partitions has a step of 1, not {rank.step}")
            first = 0 if rank.start is None else max(self._from_start(rank.start), 0)
            stop = count if rank.stop is None else self._from_start(rank.stop)
            if stop is not None:
                count = max(min(stop, stop if count is None else count) - first, 0)
            return Shard(self._whole(), start + first, count)
        number = self._from_start(rank)
        if number < 0 or count is not None and number >= count:
            raise IndexError("the rank is out of range")
        return family.unrank(start + number)

    def _from_start(self, rank: SupportsIndex) -> int:
        number = operator.index(rank)
        return number + self.count() if number < 0 else number

    def _whole(self) -> Listing[T]:
        return self

    def pruned(self, test: Callable[[tuple[int, ...]], object]) -> Iterator[Partition[T]]:
        """Yield the partitions whose prefixes all pass a test, in the usual order.

        ``test`` gets the labels of the first few items, from one to all of them, as ``labels``
        would give them. It is only asked about a prefix that can be completed. If it is false,
        nothing that starts so is made.

        >>> from dpartition import Family
        >>> list(Family("abcd", k=2).pruned(lambda labels: labels[-2:] != (labels[-1],) * 2))
        [(('a', 'c'), ('b', 'd'))]
        """
        if not callable(test):
            raise TypeError(f"test: expected a function of a tuple of labels, not {test!r}")
        family, start, count = self._window()
        # The empty set has a partition, but no prefix to ask about.
        return _native.Pruned(family, start, count, test) if family.items else iter(self)

    def __iter__(self) -> Iterator[Partition[T]]:
        """Yield each partition as a tuple of blocks, each a tuple of items.

        >>> from dpartition import Family
        >>> list(Family("abc", k=2))
        [(('a', 'b'), ('c',)), (('a', 'c'), ('b',)), (('a',), ('b', 'c'))]
        """
        return _native.Objects(*self._window(), False)

    def labels(self, rows: int = 65536) -> Iterator[npt.NDArray[np.unsignedinteger[Any]]]:
        """Yield numpy arrays of as many as ``rows`` rows, one for each partition.

        A row has the block of each item, counted from 0, in the smallest unsigned type that holds
        every label. The arrays are yours to keep.

        >>> from dpartition import Family
        >>> next(Family(4, delta=1).labels())
        array([[0, 0, 0, 0],
               [0, 0, 1, 1],
               [0, 1, 0, 1],
               [0, 1, 1, 0]], dtype=uint8)
        """
        return self._arrays(rows, as_masks=False)

    def masks(self, rows: int = 65536) -> Iterator[npt.NDArray[np.uint64]]:
        """Yield arrays as ``labels`` does, in which each cell is a block.

        Bit i of a cell is item i, so there may be 64 items. Zeros fill the row.

        >>> from dpartition import Family
        >>> next(Family(4, delta=1).masks())
        array([[15,  0],
               [ 3, 12],
               [ 5, 10],
               [ 9,  6]], dtype=uint64)
        """
        return self._arrays(rows, as_masks=True)

    def _arrays(self, rows: int, as_masks: bool) -> Iterator[npt.NDArray[Any]]:
        with about("rows"):
            rows = whole(rows, least=1)
        return _native.Arrays(*self._window(), rows, as_masks)


class Shard(Listing[T]):
    """A stretch of a family's listing, from ``Family.shard`` or from a slice.

    It iterates, has ``count``, ``pruned``, ``labels`` and ``masks``, and can be sliced and pickled.
    """

    def __init__(self, family: Listing[T], start: int, count: int | None) -> None:
        self._family, self._start, self._count = family, start, count

    def _window(self) -> tuple[_native.Family, int, int | None]:
        return self._family._window()[0], self._start, self._count

    def _whole(self) -> Listing[T]:
        return self._family

    def count(self) -> int:
        """Return the exact number of its partitions.

        >>> from dpartition import Family
        >>> Family(5)[50:99].count()
        2
        """
        rest = max(self._family.count() - self._start, 0)
        return rest if self._count is None else min(rest, self._count)

    def __bool__(self) -> bool:
        return next(iter(self), None) is not None

    def __repr__(self) -> str:
        return f"<Shard of {self._family!r}>"

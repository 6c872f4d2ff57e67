"""A family of partitions, and what can be asked of one."""

from __future__ import annotations

import itertools
import operator
import os
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar, final, overload

from . import _frames, _native, _partitions
from ._arguments import about, is_collection, whole
from ._checks import Breach, Clash, Restrictions
from ._columns import in_order
from ._keywords import Call, Reader, check_switch
from ._listing import Listing, Partition, Shard
from ._names import Names
from ._native import LimitError

if TYPE_CHECKING:
    from fractions import Fraction

    import typing_extensions

    # A family that is given a number has whole numbers for its items.
    T = typing_extensions.TypeVar("T", default=int)
else:
    T = TypeVar("T")

# The library's limit. It is checked here too, so that a huge range is never spelled out.
MOST_ITEMS = 1_000_000
# The keywords that a clash takes as given, and those that restrict nothing.
ON_SIZES = "delta min_size max_size sizes k shape groups equal weighted effort threads".split()


@dataclass(frozen=True)
class Standing:
    """How a result does by one aim. ``proved`` holds only if it does for all earlier aims too."""

    aim: str
    score: Any
    bound: Any
    proved: bool


@dataclass(frozen=True)
class Found(Generic[T]):
    """The result of ``Family.find``.

    ``labels`` has the block of each item, counted from 0. ``score`` is by the first aim, which may
    be the gap of a balance. Without one it is the number of blocks under ``k="fewest"`` or
    ``"most"``, or else None. No partition has a better score than ``bound``, which is None if none
    is known. ``proved`` says that no partition is better than this one by that aim. ``scores`` has
    the score by each aim in order, and ``standings`` has those with their bounds and proofs.
    """

    partition: Partition[T]
    labels: tuple[int, ...]
    score: Any
    bound: Any
    proved: bool
    standings: tuple[Standing, ...] = field(default=(), repr=False)

    @property
    def scores(self) -> tuple[Any, ...]:
        return tuple(standing.score for standing in self.standings)


@final
class Scored(tuple[tuple[T, ...], ...]):
    """A partition from ``Family.top``. It is a tuple like any other, and has a ``score`` too."""

    score: Any


class Family(Listing[T]):
    """The partitions of some items that meet some restrictions.

    ``items`` is any iterable, or n for ``range(n)``. Each keyword is spelt as a flag of the
    ``dpart`` command, and they all combine. Items are named by themselves. A *column* is a sequence
    in the items' order, or a series whose index holds the items. Several columns are a 2-D array,
    or a frame of pandas, polars or pyarrow.

    delta, min_size, max_size
        Each block has more than ``delta`` items, or at least or at most so many.
    sizes, k
        The sizes of blocks, and their number: a number, a range or a collection. ``sizes`` may be
        "even" or "odd", and ``k`` "fewest" or "most". A collection for ``k`` has no gaps.
    shape, equal
        The blocks have exactly these sizes, or differ in size by one at most.
    groups
        The blocks have names: their number, a list of them, or a dict from each to its sizes.
    multiset
        Equal items are interchangeable copies. They are moved up beside the first of them.
    together, apart
        A list of collections of items that share a block, or of which no two do. Or a graph,
        or ``each(column)``.
    in_, not_in
        A dict from items to groups, or a column of groups.
    avoid, avoid_column
        Whoever has met is kept apart: a list of earlier partitions or blocks, or columns of labels.
    quota
        A list of (items, how many of them each block has).
    spread, within
        Columns whose values are shared evenly among the blocks, or are never mixed in one.
    weights, sum, mean, balance
        A column of numbers, with a range (least, most) for each block's sum or mean, or with the
        least gap between the sums. ``sum`` and ``mean`` may instead be a list of (column, range).
    connected, noncrossing
        Blocks are connected by these pairs, or in a "line", a "ring" or a grid such as "5x8". Or
        no two blocks cross.
    scores, wishes, choices, similar, level
        An aim, which keeps only the best partitions. ``scores`` is a dict from pairs, triples or a
        matrix. ``wishes`` has items for each item, and ``choices`` groups, best first. ``similar``
        and ``level`` take columns of numbers or of categories, and ``sd(column)``.
    values
        The aim of the greatest total of the blocks' values. It is a function, which is called once
        for each block that the other keywords allow, or a dict from blocks, or an array whose entry
        m is for the block of m's bits. None, -inf and a missing key rule a block out. A collection
        of blocks without values is no aim, and only allows those. To lay the blame rightly,
        ``check`` and ``clash`` may call the function on blocks that other keywords rule out.
    priority
        With several aims, or an aim and ``balance``: their keywords in order. Each only breaks the
        ties of those before it.
    weighted
        With ``values`` or ``scores``: no partition is left out, and each has the weight e to the
        power of its total. ``sample`` draws by weight, and ``counts`` gives probabilities.
    factors, size_factors
        A partition's weight is the exact product of a factor for each block. ``factors`` takes what
        ``values`` takes, and a block without one has 0. ``size_factors`` is a sequence from size 1,
        a dict or a function of the size. ``total`` and ``counts("blocks")`` add up the weights, and
        with ``size_factors``, ``sample`` draws by them.
    effort, threads
        A factor for every budget of work, and the most threads to use.

    A bad argument raises ValueError or TypeError, and a limit or a spent budget LimitError. Long
    calls let other threads run, and stop at Ctrl-C. A family can be pickled if its items can.

    >>> Family(12, delta=2).count()
    60105
    >>> Family("abcd", k=2, weights=[1, 2, 4, 8], balance=True)[0]
    (('a', 'b', 'c'), ('d',))
    """

    _function: Callable[[tuple[T, ...]], Any] | None

    def __init__(
        self,
        items: Iterable[T] | int,
        *,
        delta: int | None = None,
        min_size: int | None = None,
        max_size: int | None = None,
        sizes: int | Collection[int] | str | None = None,
        k: int | Collection[int] | str | None = None,
        shape: Iterable[int] | None = None,
        equal: bool = False,
        groups: int | Iterable[Any] | Mapping[Any, Any] | None = None,
        multiset: bool = False,
        together: Iterable[Iterable[T]] | None = None,
        apart: Iterable[Iterable[T]] | None = None,
        in_: Iterable[Any] | None = None,
        not_in: Iterable[Any] | None = None,
        avoid: Iterable[Iterable[Any]] | None = None,
        avoid_column: Iterable[Any] | None = None,
        quota: Iterable[Any] | None = None,
        spread: Iterable[Any] | None = None,
        within: Iterable[Any] | None = None,
        weights: Iterable[Any] | None = None,
        sum: Any = None,
        mean: Any = None,
        balance: bool = False,
        connected: Iterable[Any] | None = None,
        noncrossing: bool = False,
        scores: Iterable[Any] | None = None,
        wishes: Iterable[Any] | None = None,
        choices: Iterable[Any] | None = None,
        similar: Iterable[Any] | None = None,
        level: Iterable[Any] | None = None,
        values: Callable[[tuple[T, ...]], Any] | Iterable[Any] | None = None,
        weighted: bool = False,
        effort: float | None = None,
        threads: int | None = None,
        priority: Iterable[str] | None = None,
        factors: Callable[[tuple[T, ...]], Any] | Iterable[Any] | None = None,
        size_factors: Callable[[int], Any] | Iterable[Any] | None = None,
    ) -> None:
        arguments = locals()
        given = {key: arguments[key] for key in Reader.ORDER if arguments[key] is not None}
        for switch in "equal", "multiset", "noncrossing", "balance", "weighted":
            with about(switch):
                given[switch] = check_switch(arguments[switch])
            if not given[switch]:
                del given[switch]
        with about("items"):
            names = _items(items)
        reader = Reader(names, given)
        outline, calls = reader.outline(), reader.read()
        if multiset:
            runs = names.runs_of_copies()
            calls.append(("multiset", "multiset", ([len(run) for run in runs],)))
            names = Names(tuple(names.things[place] for run in runs for place in run), "items")
        things = tuple(names.things)
        for keyword, function in ("values", values), ("factors", factors):
            if callable(function):
                builder = _builder(things, calls)
                with about(keyword):
                    blocks = builder.candidates()
                # Only the numbers are kept, so the family pickles even if the function does not.
                numbers = [function(one) for one in blocks]
                calls.append((keyword, f"{keyword}_of_candidates", (numbers,)))
        self.__setstate__((names, reader.group_names, calls))
        self._family.check_sizes(outline)
        self._function = values if callable(values) else None

    def __getstate__(self) -> tuple[Names, Names, list[Call]]:
        return self._items, self._groups, self._calls

    def __setstate__(self, state: tuple[Names, Names, list[Call]]) -> None:
        self._items, self._groups, self._calls = state
        self._function = None
        self._family = _builder(tuple(self._items.things), self._calls).build()

    def _window(self) -> tuple[_native.Family, int, int | None]:
        return self._family, 0, None

    def __repr__(self) -> str:
        keywords = ", ".join(dict.fromkeys(keyword for keyword, _, _ in self._calls))
        return f"<Family of {len(self._items.things)} items{keywords and ' with ' + keywords}>"

    def __bool__(self) -> bool:
        """Say whether it has a partition.

        >>> bool(Family(5, sizes=2))
        False
        """
        return self._family.has_partition()

    def count(self) -> int:
        """Return the exact number of partitions, without listing them.

        There is no ``len``, because ``list`` would call it, and a count can be slow or huge.

        >>> Family(26).count()
        49631246523618756274
        """
        return self._family.count()

    def total(self) -> int | Fraction:
        """Return the exact sum of the partitions' weights under ``factors`` or ``size_factors``.

        >>> Family(4, size_factors=[1, 1, 2, 6]).total()
        24
        >>> Family("ab", factors={"a": 2, "b": -0.25, "ab": 3}).total()
        Fraction(5, 2)
        """
        return self._family.total()

    def _refuse_factors(self, mode: str) -> None:
        for keyword, _, _ in self._calls:
            if keyword in ("factors", "size_factors"):
                raise ValueError(f"{mode} cannot be used with {keyword}, as it heeds no weights")

    @overload
    def counts(self, by: Literal["blocks"]) -> dict[int, Any]: ...
    @overload
    def counts(self, by: Literal["shape"]) -> dict[tuple[int, ...], Any]: ...
    @overload
    def counts(self, by: Literal["pairs"]) -> dict[tuple[T, T], Any]: ...

    def counts(self, by: str) -> dict[Any, Any]:
        """Return a count for each number of "blocks", or for each "shape", that occurs.

        By "pairs", every two items have the number of partitions in which they share a block. A
        weighted family gives probabilities in place of counts, and one with factors gives totals.

        >>> Family(6, delta=1).counts("blocks")
        {1: 1, 2: 25, 3: 15}
        >>> Family(4, delta=1).counts("shape")
        {(4,): 1, (2, 2): 3}
        >>> Family("abc", apart=["ab"]).counts("pairs")
        {('a', 'b'): 0, ('a', 'c'): 1, ('b', 'c'): 1}
        """
        if by == "blocks":
            return self._family.by_blocks()
        if by in ("shape", "pairs"):
            self._refuse_factors(f"counts({by!r})")
        if by == "shape":
            return self._family.by_shape()
        if by == "pairs":
            if not self._is_multiset():
                # Equal items would share their keys, so this refuses them.
                self._items.of_all(self._items.things)
            return self._family.by_pairs()
        raise ValueError(f"by: expected 'blocks', 'shape' or 'pairs', not {by!r}")

    def top(self, k: int) -> list[Scored[T]]:
        """Return the k best partitions by the aim, best first, and ties in the usual order.

        >>> top = Family("abc", values=lambda block: min(len(block), 2) ** 2).top(2)
        >>> top, top[0].score
        ([(('a', 'b'), ('c',)), (('a', 'c'), ('b',))], 5)
        """
        with about("k"):
            places = whole(k)
        top: list[Scored[T]] = []
        for partition, score in self._family.top(places):
            top.append(Scored(partition))
            top[-1].score = score
        return top

    def log_weight(self) -> float:
        """Return the natural logarithm of the total weight of a weighted family.

        >>> round(Family(5, values=lambda block: 0, weighted=True).log_weight(), 6)  # ln 52
        3.951244
        """
        return self._family.log_weight()

    def candidates(self) -> Iterator[tuple[T, ...]]:
        """Yield the blocks that need a value: all that any partition has, and none that its size or
        its items rule out.

        >>> list(Family("abc", sizes=range(1, 3), apart=["ab"]).candidates())
        [('a',), ('a', 'c'), ('b',), ('b', 'c'), ('c',)]
        """
        return self._family.candidates()

    def index(self, partition: Iterable[Any]) -> int:
        """Return the rank of a partition, or raise a ValueError that says what it breaks.

        Blocks and items may come in any order, but named groups come in their own. Here and in
        ``check`` and ``in``, a partition may also be a column with a label for each item.

        >>> Family("abcde").index([{"d", "b"}, {"a"}, {"e"}, {"c"}])
        42
        >>> Family("abcde").index([0, 1, 2, 1, 3])
        42
        """
        return self._family.rank(self._places(partition))

    def __contains__(self, partition: object) -> bool:
        """Say whether this is one of the family's partitions.

        >>> [[0, 1], [2]] in Family(3, delta=1)
        False
        """
        try:
            blocks = self._places(partition)
        except _partitions.Ambiguous:
            raise
        except (TypeError, ValueError):
            return False
        return self._family.contains(blocks)

    def check(self, partition: Iterable[Any]) -> list[Breach]:
        """Return every restriction that a partition breaks. Not being the best is no breach.

        >>> [breach.message for breach in Family("abc", apart=["ab"]).check(["ab", "c"])]
        ["'a' and 'b' must be apart, but are together"]
        """
        return self._breaches([partition], are_rounds=False)

    def check_rounds(self, rounds: Iterable[Iterable[Any]]) -> list[Breach]:
        """Return what ``check`` gives for each round, and then each pair that meets again.

        Whoever has no block in a round is absent, and the others are checked as the whole set.

        >>> Family("abc").check_rounds([["ab", "c"], ["abc"]])[0].items
        ('a', 'b')
        """
        table = _frames.read(rounds)
        if isinstance(table, _frames.Table) and table.header is not None:
            # A frame has a column for each round, where an array of labels has a row.
            return self._breaches(in_order(table, self._items).columns, are_rounds=True)
        return self._breaches(rounds, are_rounds=True)

    def _breaches(self, partitions: Iterable[Any], are_rounds: bool) -> list[Breach]:
        items, n = self._items.things, len(self._items.things)
        restrictions = Restrictions(self._calls, items)
        given = [self._places(one, are_rounds) for one in partitions]

        def check(family: _native.Family) -> list[Any]:
            if are_rounds:
                return family.check_attended([_partitions.attended(one, n) for one in given])
            return family.check(given)

        broken = check(self._family)
        sorts = {which[0] for which, *_ in broken}
        if self._has_only_values_of_candidates() and "values" in sorts and len(sorts) > 1:
            blocks = {tuple(sorted(block)) for blocks in given for block in blocks if block}
            broken = check(self._with_values_of(blocks))
        return [
            Breach(restrictions.get(*which), tuple(items[at] for at in places), message, number)
            for which, places, message, number in broken
        ]

    def clash(self) -> Clash | None:
        """Return restrictions that cannot all hold, or None if the family has a partition.

        >>> clash = Family("abcd", together=["ab", "cd", "bc"], apart=["ac"]).clash()
        >>> [(one.keyword, one.index) for one in clash.restrictions]
        [('together', 0), ('together', 2), ('apart', 0)]
        """
        found = self._family.clash()
        if found and self._has_only_values_of_candidates() and ("values", 0) in found[0]:
            on_sizes = [call for call in self._calls if call[0] in ON_SIZES]
            if len(on_sizes) < len(self._calls) - 1:
                # With the items as their own places, it yields blocks of places.
                blocks = _builder(tuple(range(len(self._items.things))), on_sizes).candidates()
                found = self._with_values_of(blocks).clash()
        if found is None:
            return None
        restrictions = Restrictions(self._calls, self._items.things)
        return Clash(tuple(restrictions.get(*which) for which in found[0]), found[1])

    def _has_only_values_of_candidates(self) -> bool:
        """A block that another keyword rules out then lacks a value, whatever its own would be."""
        return bool(self._calls) and self._calls[-1][1] == "values_of_candidates"

    def _with_values_of(self, blocks: Iterable[tuple[int, ...]]) -> _native.Family:
        """Asks the function about these blocks of places, and rules out all others."""
        if self._function is None:
            raise ValueError("this needs the function of values, which a pickle does not keep")
        items, listed = tuple(self._items.things), list(blocks)
        numbers = [self._function(tuple(items[at] for at in block)) for block in listed]
        call: Call = ("values", "values_of_blocks", (listed, numbers))
        return _builder(items, [*self._calls[:-1], call]).build()

    def _is_multiset(self) -> bool:
        return bool(self._calls) and self._calls[-1][0] == "multiset"

    def _places(self, partition: Any, is_round: bool = False) -> list[list[int]]:
        items, groups = self._items, self._groups
        return _partitions.blocks(partition, items, groups, self._is_multiset(), is_round)

    def shard(self, i: int, m: int) -> Shard[T]:
        """Return part i, from 0, of m equal parts of the listing. Joined, they are all of it.

        >>> [len(list(Family(5).shard(i, 3))) for i in range(3)]
        [17, 17, 18]
        """
        i, m = operator.index(i), operator.index(m)
        if not 0 <= i < m:
            raise ValueError(f"expected a part i of m with 0 <= i < m, not {i} of {m}")
        total = self.count()
        return self[i * total // m : (i + 1) * total // m]

    def sample(self, k: int, seed: int | None = None) -> list[Partition[T]]:
        """Return k independent and exactly uniform draws. A seed gives what it gives the command.

        A weighted family, or one with ``size_factors``, draws in proportion to the weights.

        >>> Family("abcdef", k=2, equal=True, apart=[("a", "b")]).sample(1, seed=7)
        [(('a', 'c', 'e'), ('b', 'd', 'f'))]
        """
        with about("k"):
            draws = whole(k)
        return self._family.sample(draws, _seed_or_fresh(seed))

    def rounds(
        self, k: int, seed: int | None = None, *, repeats: bool = False
    ) -> list[Partition[T]]:
        """Return k partitions in which nobody meets twice, from a random search.

        With ``repeats``, pairs may meet again, as seldom as the search can manage. It raises
        ValueError if there are proved to be no such rounds, and LimitError if it finds none.

        >>> len(Family(15, sizes=3).rounds(7, seed=1))
        7
        """
        with about("k"):
            rounds = whole(k, least=1)
        self._refuse_factors("rounds")
        return self._family.rounds(rounds, bool(repeats), _seed_or_fresh(seed))

    def find(self, seed: int | None = None) -> Found[T] | None:
        """Return one partition from a random search, or None if there is proved to be none.

        It takes up to a million items, and is not uniform. Under an aim it gives the best that it
        can reach, and says whether that is proved best.

        >>> found = Family("abc", scores={("a", "b"): 5, ("b", "c"): 4, ("a", "c"): -7}).find()
        >>> found.partition, found.score, found.proved
        ((('a', 'b'), ('c',)), 5, True)
        """
        self._refuse_factors("find")
        found = self._family.find(_seed_or_fresh(seed))
        if found is None:
            return None
        partition, labels, outcomes = found
        standings = [
            Standing(aim, score, score if proved else bound, proved)
            for aim, score, bound, proved in outcomes
        ]
        aims = tuple(standing for standing in standings if standing.aim != "k")
        first = next(iter(aims or standings), Standing("", None, None, True))
        return Found(partition, tuple(labels), first.score, first.bound, first.proved, aims)


def _builder(items: tuple[Any, ...], calls: list[Call]) -> _native.Builder:
    builder = _native.Builder(items)
    for keyword, method, arguments in calls:
        with about(keyword):
            builder.require_room()
            getattr(builder, method)(*arguments)
    return builder


def _items(items: Any) -> Names:
    own = _frames.read(items)
    is_set = isinstance(items, set | frozenset)
    if isinstance(own, _frames.Table) and own.header is not None:
        raise TypeError("expected items, and a frame has rows; pass a column, or its index")
    if isinstance(own, _frames.Column):
        items = own.objects()
    elif not is_collection(items) and not isinstance(items, str | bytes):
        items = range(whole(items))
    spelled = tuple(itertools.islice(items, MOST_ITEMS + 1))
    if len(spelled) > MOST_ITEMS:
        raise LimitError(f"partitioning has a limit of {MOST_ITEMS} items, and there are more")
    return Names(spelled, "items", None if own is None else own.index, has_order=not is_set)


def _seed_or_fresh(seed: Any) -> int:
    if seed is None:
        return int.from_bytes(os.urandom(8), "little")
    with about("seed"):
        whole(seed)
        if seed >= 2**64:
            raise ValueError(f"expected a number below 2**64, not {seed}")
    return operator.index(seed)

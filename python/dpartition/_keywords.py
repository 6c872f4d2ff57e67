"""Turns the keywords of a Family into calls of the library's builder."""

import sys
from collections.abc import Mapping
from typing import Any

from . import _frames, _pairs, _preferences, _values
from ._arguments import (
    Span,
    about,
    counts,
    interval,
    is_collection,
    is_interval,
    is_missing,
    listed,
    whole,
)
from ._columns import Each, categories, columns, for_squares, numbers
from ._frames import Column, Table
from ._names import Names
from ._native import Outline

# The keyword that asked for it, a method of the builder, and its arguments.
Call = tuple[str, str, tuple[Any, ...]]

AIMS = "wishes choices scores values balance similar level".split()


class Reader:
    """It has a method for each keyword. They are read in the order in which the command reads its
    flags, so that a seed gives the same draws."""

    ORDER = (
        "delta min_size max_size sizes k shape groups equal noncrossing together apart quota "
        "spread within in_ not_in sum mean weights balance connected scores wishes choices similar "
        "level values weighted avoid avoid_column effort threads priority factors size_factors"
    ).split()

    def __init__(self, items: Names, given: dict[str, Any]) -> None:
        self.items, self.given, self.n = items, given, len(items.things)
        self.group_names = Names([], "groups")
        self.least, self.most = 1, sys.maxsize
        # Those of sum and mean that are for the weights.
        self.ranges: dict[str, list[tuple[object, object]]] = {}
        self.calls: list[Call] = []
        self.keyword = ""
        self.aims: list[str] = []
        self.table_of_values: tuple[str, tuple[Any, ...]] | None = None

    def outline(self) -> Outline:
        """Has the library check that the keywords go together, before most of them are read."""
        given = self.given
        if "values" in given and not callable(given["values"]):
            with about("values"):
                self.table_of_values = _values.read(given["values"], self.items)
        is_list = self.table_of_values is not None and self.table_of_values[0] == "among"
        ranges = [one for one in ("sum", "mean") if one in given and _is_for_weights(given[one])]
        outline = Outline(list(given), ranges, "values" in given and not is_list)
        self.aims = [aim for aim in AIMS if aim in given and not (aim == "values" and is_list)]
        if len(self.aims) > 1 and "priority" not in given:
            raise ValueError(
                f"several aims need an order, with the one that matters most first, as in "
                f"priority={self.aims}"
            )
        return outline

    def read(self) -> list[Call]:
        for keyword in filter(self.given.__contains__, self.ORDER):
            self.keyword = keyword
            with about(keyword):
                getattr(self, keyword)(self.given[keyword])
        return self.calls

    def call(self, method: str, *arguments: Any) -> None:
        self.calls.append((self.keyword, method, arguments))

    def delta(self, value: Any) -> None:
        self.min_size(whole(value) + 1)

    def min_size(self, value: Any) -> None:
        self.least = max(self.least, whole(value))
        self.call("min_size", self.least)

    def max_size(self, value: Any) -> None:
        self.most = min(self.most, whole(value))
        self.call("max_size", self.most)

    def sizes(self, value: Any) -> None:
        sizes = counts(value, self.n)
        if isinstance(sizes, Span):
            self.min_size(sizes.least)
            self.max_size(sizes.most)
        else:
            self.call("sizes", sizes)

    def k(self, value: Any) -> None:
        if isinstance(value, str):
            if value not in ("fewest", "most"):
                raise ValueError(f"expected a number of blocks, 'fewest' or 'most', not {value!r}")
            return self.call(f"{value}_blocks")
        blocks = counts(value, self.n)
        if not isinstance(blocks, Span):
            raise ValueError(f"{value!r} has gaps; make a family for each run of numbers")
        self.call("blocks", *blocks)

    def shape(self, value: Any) -> None:
        self.call("shape", [whole(size) for size in listed(value, "a size for each block")])

    def groups(self, value: Any) -> None:
        value = _groups_with_sizes(value)
        if is_collection(value):
            self.group_names = Names(listed(value, "the names of the groups"), "groups")
            for name in self.group_names.things:
                if len(self.group_names.places(name)) > 1:
                    raise ValueError(f"{name!r} names two groups")
        else:
            self.group_names = Names(range(whole(value, least=1)), "groups")
        self.call("groups", len(self.group_names.things))
        for group, sizes in enumerate(value.values() if isinstance(value, Mapping) else ()):
            if sizes is not None:
                self.call("group_size", group, counts(sizes, self.n))

    def equal(self, _: bool) -> None:
        self.call(self.keyword)

    balance = weighted = equal

    def noncrossing(self, _: bool) -> None:
        self.items.require_order()
        self.call("noncrossing")

    def together(self, value: Any) -> None:
        if (edges := self._edges(value)) is not None:
            for edge in edges:
                self.call(self.keyword, edge)
            return
        is_table = isinstance(table := _frames.read(value), Table)
        what = "a list of collections of items"
        for rule in [value] if isinstance(value, Each) else listed(table or value, what):
            if isinstance(rule, str) and rule in self.items or not _is_rule(rule):
                raise TypeError(f"expected a list of collections, such as [({rule!r}, ...)]")
            for members in self._each(self.items.without_gaps(rule) if is_table else rule):
                self.call(self.keyword, members)

    apart = together

    def _edges(self, value: Any) -> list[list[int]] | None:
        arcs = _pairs.arcs(value, self.items)
        return arcs if arcs is None else [*map(list, dict.fromkeys(map(_ordered, arcs)))]

    def _each(self, value: Any) -> list[list[int]]:
        if isinstance(value, Each):
            return list(categories(value.column, self.items).values())
        return [self._some(value)]

    def _some(self, collection: Any) -> list[int]:
        members = self.items.members(collection)
        if members and isinstance(members[0], bool) and bool not in map(type, self.items.things):
            raise TypeError("expected some items, not True or False for each")
        return sorted(self.items.of_all(members))

    def quota(self, value: Any) -> None:
        what = "a list of pairs, each of some items and how many of them a block has"
        for entry in listed(value.items() if isinstance(value, Mapping) else value, what):
            if not is_collection(entry) or len(entry) != 2:
                raise TypeError(f"expected {what}, not {entry!r}")
            for members in self._each(entry[0]):
                self.call("quota", members, counts(entry[1], len(members)))

    def spread(self, value: Any) -> None:
        for one in columns(value, self.items):
            self.call(self.keyword, list(categories(one, self.items).values()))

    within = spread

    def in_(self, value: Any) -> None:
        method, names = "in_groups" if self.keyword == "in_" else "not_in_groups", self.group_names
        if not isinstance(value, Mapping) or _frames.is_sparse(value):
            for item, groups in _preferences.named_by_each(value, self.items, names):
                self.call(method, [item], groups)
            return
        for who, groups in value.items():
            elements = self.items.of_one_or_all(who)
            if not is_missing(groups) and (places := names.of_one_or_all(groups)):
                self.call(method, elements, places)

    not_in = in_

    def sum(self, value: Any) -> None:
        """A range alone is for the weights, and is read with those."""
        if _is_for_weights(value):
            self.ranges[self.keyword] = self._ranges(value)
            return
        for entry in listed(value, "a range, or a list of (column, range)"):
            if not is_collection(entry) or len(entry) != 2:
                raise TypeError(f"expected a range, or a list of (column, range), not {entry!r}")
            cells, ranges = numbers(entry[0], self.items), self._ranges(entry[1])
            if self.keyword == "sum":
                self.call("sum_of", cells, ranges)
            else:
                self.call("mean_of", cells, ranges[0], True)

    mean = sum

    def _ranges(self, value: Any) -> list[tuple[object, object]]:
        """One for all blocks, or from a dict one for each group. The others have any sum."""
        if not isinstance(value, Mapping):
            return [interval(value)]
        if self.keyword == "mean" or not self.group_names.things:
            raise TypeError("a dict of ranges is for the sums of named groups")
        ranges: list[tuple[object, object]] = [(None, None)] * len(self.group_names.things)
        for group, own in value.items():
            ranges[self.group_names.place(group)] = interval(own)
        return ranges

    def weights(self, value: Any) -> None:
        weights, ranges = numbers(value, self.items), self.ranges
        if "mean" in ranges:
            self.call("mean_of", weights, ranges["mean"][0], False)
        sums = ranges.get("sum", [])
        if len(sums) > 1:
            self.calls.append(("sum", "sum_of", (weights, sums)))
        if len(sums) == 1 or "balance" in self.given:
            self.call("weights", weights, sums[0] if len(sums) == 1 else None)

    def connected(self, value: Any) -> None:
        if isinstance(value, str):
            self.items.require_order()
            return self.call("lattice", value)
        if (edges := self._edges(value)) is not None:
            return self.call("connected", edges)
        pairs = listed(value, "pairs of items")
        edges = [self.items.of_all(pair) for pair in pairs]
        for pair, edge in zip(pairs, edges, strict=True):
            if len(edge) != 2:
                raise ValueError(f"{pair!r} is no pair of items")
        self.call("connected", [edge for edge in edges if edge[0] != edge[1]])

    def scores(self, value: Any) -> None:
        self.call("scores", _pairs.scores(value, self.items))

    def wishes(self, value: Any) -> None:
        self.call("wishes", _preferences.wishes(value, self.items))

    def choices(self, value: Any) -> None:
        self.call("choices", _preferences.choices(value, self.items, self.group_names))

    def similar(self, value: Any) -> None:
        items = self.items
        self.call(self.keyword, [for_squares(one, items) for one in columns(value, items)])

    level = similar

    def values(self, _: Any) -> None:
        """A function is left for last, as every restriction has a say in what it is asked."""
        if self.table_of_values is not None:
            method, arguments = self.table_of_values
            self.call(method, *arguments)

    def factors(self, value: Any) -> None:
        """A function is left for last, as one of values is."""
        _values.check_items(self.items, _values.MOST_WITH_FACTORS)
        if not callable(value):
            method, arguments = _values.read(value, self.items, "factors")
            if method == "among":
                raise TypeError("each block needs a number; blocks alone are for values")
            self.call(method, *arguments)

    def size_factors(self, value: Any) -> None:
        self.call("size_factors", _values.by_size(value, self.items))

    def avoid(self, value: Any) -> None:
        for entry in listed(value, "a list of earlier partitions, or of blocks"):
            members = self.items.without_gaps(entry)
            is_partition = all(is_collection(one) and one not in self.items for one in members)
            for block in members if is_partition else [members]:
                self.call("avoid", self._some(block))

    def avoid_column(self, value: Any) -> None:
        for one in columns(value, self.items):
            for block in categories(one, self.items).values():
                self.call("avoid", block)

    def priority(self, value: Any) -> None:
        order = listed(value, "a list of the keywords of the aims")
        if isinstance(value, set | frozenset):
            raise TypeError("expected a list, as a set has no order")
        if len(order) != len(self.aims) or not all(aim in order for aim in self.aims):
            raise ValueError(f"expected each of the aims {self.aims} once, not {order}")
        self.call("priority", order)

    def effort(self, value: Any) -> None:
        self.call("effort", value)

    def threads(self, value: Any) -> None:
        self.call("threads", whole(value, least=1))


def _is_for_weights(value: Any) -> bool:
    return isinstance(value, Mapping) or is_interval(value)


def _is_rule(value: Any) -> bool:
    return isinstance(value, str | Each) or is_collection(value)


def _ordered(pair: tuple[int, int]) -> tuple[int, int]:
    return min(pair), max(pair)


def _groups_with_sizes(value: Any) -> Any:
    """A series of sizes becomes a dict from its index. Anything else stays as it is."""
    own = _frames.read(value)
    if isinstance(own, Table) or isinstance(value, set | frozenset):
        kind = type(value).__name__
        raise TypeError(f"expected their names in order, or a dict of their sizes, not a {kind}")
    if not isinstance(own, Column) or own.index is None or own.index.is_default:
        return value
    # A column of a frame has a name, and keeps the numbers of its rows after a filter.
    is_filtered = own.index.could_number_rows and own.name is not None
    cells = own.objects()
    if is_filtered or any(isinstance(one, str) and one not in ("even", "odd") for one in cells):
        return value
    if len(set(own.index.labels)) < len(cells):
        raise ValueError("the index names a group twice")
    return dict(zip(own.index.labels, map(_size, cells), strict=True))


def _size(cell: Any) -> Any:
    """pandas turns a column with gaps into floats."""
    if is_missing(cell):
        return None
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell


def check_switch(value: Any) -> bool:
    if is_collection(value) or value not in (True, False, None):
        raise TypeError(f"expected True or False, not {value!r}")
    return bool(value)

"""Turns the keywords of a Family into calls of the library's builder."""

import re
import sys
from collections.abc import Iterable, Mapping
from typing import Any

from . import _aims, _values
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
from ._columns import categories, column, columns, for_squares, numbers
from ._names import Names

# The keyword that asked for it, a method of the builder, and its arguments.
Call = tuple[str, str, tuple[Any, ...]]

AIMS = ("scores", "wishes", "choices", "similar", "level")
# The keywords that cannot be given together, and why.
CONFLICTS = [
    (["delta"], ["min_size"], "delta=D is min_size=D+1, so give one"),
    (["groups"], ["k", "shape"], "the groups are the blocks, and may have sizes of their own"),
    (AIMS, [*AIMS, "balance"], "one aim at a time can be best"),
    (["multiset"], AIMS, "an aim tells items apart, and copies are alike"),
    (["multiset"], ["values"], "values tell items apart, and copies are alike"),
    (["noncrossing"], AIMS, "it combines only with values, and restrictions on sizes and on k"),
]
NEEDS = [("in_", "groups"), ("not_in", "groups"), ("choices", "groups"), ("balance", "weights")]


class Reader:
    """It has a method for each keyword. They are read in the order in which the command reads its
    flags, so that a seed gives the same draws."""

    ORDER = (
        "delta min_size max_size sizes k shape groups equal noncrossing together apart quota "
        "spread within in_ not_in sum mean weights balance connected scores wishes choices similar "
        "level values weighted avoid avoid_column effort threads"
    ).split()

    def __init__(self, items: Names, given: dict[str, Any]) -> None:
        self.items, self.given, self.n = items, given, len(items.things)
        self.group_names = Names([], "groups")
        self.least, self.most = 1, sys.maxsize
        # Those of sum and mean that are for the weights.
        self.ranges: dict[str, tuple[object, object]] = {}
        self.calls: list[Call] = []
        self.keyword = ""
        self.has_values = False

    def read(self) -> list[Call]:
        _check_together(self.given)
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
        if is_collection(value):
            self.group_names = Names(list(value), "groups")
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

    noncrossing = balance = equal

    def together(self, value: Any) -> None:
        for rule in listed(value, "a list of collections of items"):
            if isinstance(rule, str) and rule in self.items or not isinstance(rule, Iterable):
                raise TypeError(f"expected a list of collections, such as [({rule!r}, ...)]")
            self.call(self.keyword, sorted(self.items.of_all(rule)))

    apart = together

    def quota(self, value: Any) -> None:
        what = "a list of pairs, each of some items and how many of them a block has"
        for entry in listed(value.items() if isinstance(value, Mapping) else value, what):
            if not is_collection(entry) or len(entry) != 2:
                raise TypeError(f"expected {what}, not {entry!r}")
            members = sorted(self.items.of_all(entry[0]))
            self.call("quota", members, counts(entry[1], len(members)))

    def spread(self, value: Any) -> None:
        for one in columns(value, self.n):
            self.call(self.keyword, list(categories(one, self.n).values()))

    within = spread

    def in_(self, value: Any) -> None:
        if isinstance(value, Mapping):
            pins = [(self.items.of_one_or_all(who), groups) for who, groups in value.items()]
        else:
            pins = [([place], cell) for place, cell in enumerate(column(value, self.n))]
        method = "in_groups" if self.keyword == "in_" else "not_in_groups"
        for elements, groups in pins:
            if not is_missing(groups) and (places := self.group_names.of_one_or_all(groups)):
                self.call(method, elements, places)

    not_in = in_

    def sum(self, value: Any) -> None:
        """A range alone is for the weights, and is read with those."""
        if is_interval(value):
            if "weights" not in self.given:
                raise ValueError("a range needs weights, or give a list of (column, range)")
            self.ranges[self.keyword] = interval(value)
            return
        for entry in listed(value, "a range, or a list of (column, range)"):
            if not is_collection(entry) or len(entry) != 2:
                raise TypeError(f"expected a range, or a list of (column, range), not {entry!r}")
            self.call(f"{self.keyword}_of", numbers(entry[0], self.n), interval(entry[1]))

    mean = sum

    def weights(self, value: Any) -> None:
        weights, ranges = numbers(value, self.n), self.ranges
        if not ranges and "balance" not in self.given:
            raise ValueError("they do nothing without sum, mean or balance")
        if "mean" in ranges:
            self.call("mean_of", weights, ranges["mean"])
        if "sum" in ranges or "balance" in self.given:
            self.call("weights", weights)
        if "sum" in ranges:
            self.call("sum", ranges["sum"])

    def connected(self, value: Any) -> None:
        if isinstance(value, str):
            return self.call("connected", _edges_of_shape(value, self.n))
        # A graph of networkx gives its nodes, unless it is asked for its edges.
        pairs = listed(value.edges() if hasattr(value, "edges") else value, "pairs of items")
        edges = [self.items.of_all(pair) for pair in pairs]
        for pair, edge in zip(pairs, edges, strict=True):
            if len(edge) != 2:
                raise ValueError(f"{pair!r} is no pair of items")
        self.call("connected", [edge for edge in edges if edge[0] != edge[1]])

    def scores(self, value: Any) -> None:
        self.call("scores", _aims.scores(value, self.items))

    def wishes(self, value: Any) -> None:
        self.call("wishes", _aims.wishes(value, self.items))

    def choices(self, value: Any) -> None:
        self.call("choices", _aims.choices(value, self.items, self.group_names))

    def similar(self, value: Any) -> None:
        self.call(self.keyword, [for_squares(one, self.n) for one in columns(value, self.n)])

    level = similar

    def values(self, value: Any) -> None:
        """A function is left for last, as every restriction has a say in what it is asked."""
        if not callable(value):
            method, arguments = _values.read(value, self.items)
            self.call(method, *arguments)
            if method == "among":
                return
        self.has_values = True
        for other in filter(self.given.__contains__, [*AIMS, "balance"]):
            raise ValueError(f"they cannot be used with {other}: one aim at a time can be best")

    def weighted(self, _: bool) -> None:
        if not self.has_values and "scores" not in self.given:
            raise ValueError("it does nothing without scores, or values that have numbers")
        self.call("weighted")

    def avoid(self, value: Any) -> None:
        for entry in listed(value, "a list of earlier partitions, or of blocks"):
            members = self.items.members(entry)
            is_partition = all(is_collection(one) and one not in self.items for one in members)
            for block in members if is_partition else [members]:
                self.call("avoid", sorted(self.items.of_all(block)))

    def avoid_column(self, value: Any) -> None:
        for one in columns(value, self.n):
            for block in categories(one, self.n).values():
                self.call("avoid", block)

    def effort(self, value: Any) -> None:
        self.call("effort", value)

    def threads(self, value: Any) -> None:
        self.call("threads", whole(value, least=1))


def _check_together(given: dict[str, Any]) -> None:
    for ones, others, reason in CONFLICTS:
        for one in filter(given.__contains__, ones):
            for other in filter(given.__contains__, others):
                if one != other:
                    raise ValueError(f"{one} cannot be used with {other}: {reason}")
    for keyword, needed in NEEDS:
        if keyword in given and needed not in given:
            raise ValueError(f"{keyword} does nothing without {needed}")


def check_switch(value: Any) -> bool:
    if is_collection(value) or value not in (True, False, None):
        raise TypeError(f"expected True or False, not {value!r}")
    return bool(value)


def _edges_of_shape(shape: str, n: int) -> list[list[int]]:
    if shape in ("line", "ring"):
        edges = [[place - 1, place] for place in range(1, n)]
        return edges + [[n - 1, 0]] if shape == "ring" and n > 2 else edges
    sides = re.fullmatch(r"([0-9]+)x([0-9]+)", shape)
    if not sides:
        raise ValueError(f"expected pairs, 'line', 'ring' or a grid such as '5x8', not {shape!r}")
    width = int(sides[2])
    if int(sides[1]) * width != n:
        raise ValueError(f"{shape} has {int(sides[1]) * width} cells, and there are {n} items")
    across = [[cell - 1, cell] for cell in range(n) if cell % width]
    return across + [[cell - width, cell] for cell in range(width, n)]

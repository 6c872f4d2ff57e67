"""A partition that the caller gives: as its blocks, or as a label for each item."""

from collections import Counter
from collections.abc import Mapping
from collections.abc import Set as AbstractSet
from typing import Any

from . import _frames
from ._arguments import is_collection, is_missing, listed
from ._columns import by_item, categories, column
from ._frames import Column
from ._names import Names


class Ambiguous(ValueError):
    """It has two meanings, and so is neither in a family nor outside it."""


def blocks(
    value: Any, items: Names, groups: Names, is_multiset: bool, allows_absence: bool
) -> list[list[int]]:
    """The places in each block. With named groups, there is a block for each."""
    if not is_collection(value):
        raise TypeError(f"expected a collection of blocks, or of labels, not {value!r}")
    if isinstance(value, Mapping):
        return _of_labels(by_item(value, items), items, groups, allows_absence)
    own = _frames.read(value)
    entries = own.objects() if isinstance(own, Column) else listed(value, "blocks")
    if isinstance(value, AbstractSet) or _are_blocks(entries, items, groups):
        return _of_blocks(entries, items, is_multiset)
    try:
        labels = column(own or entries, items)
    except ValueError as error:
        # An index that does not fit says nothing about the partition.
        raise (Ambiguous(error) if len(entries) == len(items.things) else error) from None
    return _of_labels(labels, items, groups, allows_absence)


def attended(round_: list[list[int]], n: int) -> tuple[list[list[int]], list[int]]:
    """The blocks, by places among those who are in one, and the places of the others."""
    present = {item: at for at, item in enumerate(sorted(set().union(*round_)))}
    absent = [item for item in range(n) if item not in present]
    return [[present[item] for item in block] for block in round_], absent


def _are_blocks(entries: list[Any], items: Names, groups: Names) -> bool:
    if len(entries) != len(items.things):
        return not entries or any(is_collection(one) or isinstance(one, str) for one in entries)
    if any(is_collection(one) and one not in groups for one in entries):
        return True
    # Strings are blocks if their letters are the items.
    if all(isinstance(one, str) for one in entries) and not all(one in groups for one in entries):
        letters = "".join(entries)
        are_letters = len(letters) == len(entries) and all(one in items for one in letters)
        return are_letters and Counter(letters) == Counter(items.things)
    return not entries and not groups.things


def _of_blocks(entries: list[Any], items: Names, is_multiset: bool) -> list[list[int]]:
    taken: dict[int, int] = {}

    def place(item: Any) -> int:
        copies = items.places(item)
        if len(copies) < 2:
            return items.place(item)
        if not is_multiset:
            raise Ambiguous(f"{item!r} could be any of {len(copies)} equal items")
        # One copy too many is the last one again, which the library refuses.
        taken[copies[0]] = taken.get(copies[0], -1) + 1
        return copies[min(taken[copies[0]], len(copies) - 1)]

    return [[place(item) for item in items.members(block)] for block in entries]


def _of_labels(labels: Column, items: Names, groups: Names, allows_gaps: bool) -> list[list[int]]:
    members = categories(labels, items)
    if sum(map(len, members.values())) < len(labels) and not allows_gaps:
        row = next(row for row, cell in enumerate(labels.objects()) if is_missing(cell))
        raise ValueError(f"{labels.title}{items.things[row]!r} has no label")
    if not groups.things:
        return list(members.values())
    found: list[list[int]] = [[] for _ in groups.things]
    for group, own in zip(_groups_of(list(members), labels, groups), members.values(), strict=True):
        found[group] = own
    return found


def _groups_of(used: list[Any], labels: Column, groups: Names) -> list[int]:
    """A column has the names of the groups, and ``labels()`` has their numbers from 0."""
    numbers = Names(range(len(groups.things)), "groups")
    if not all(label in numbers for label in used):
        return groups.of_all(used)
    by_number = numbers.of_all(used)
    is_from_labels = not isinstance(labels.data, list) and labels.data.dtype.kind == "u"
    if not is_from_labels and all(label in groups for label in used):
        if groups.of_all(used) != by_number:
            raise Ambiguous("the labels could be the names of groups, or their numbers from 0")
    return by_number

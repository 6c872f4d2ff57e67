"""Which row of a column or a table is whose: by its label, or by its place."""

from collections.abc import Sequence
from numbers import Integral
from typing import Any

from ._frames import Edge
from ._names import Names

BY_PLACE = "to go by place, give an array, as from to_numpy()"


def rows_of_items(index: Edge | None, height: int, items: Names) -> list[int] | None:
    """The row of each item, or None if that is its place."""
    places = None if index is None else items_on(index, items, "index")
    if places is None:
        items.require_order()
        if height != len(items.things):
            raise ValueError(f"there are {height} values for {len(items.things)} items")
        return None
    return sorted(range(height), key=places.__getitem__)


def items_on(edge: Edge, items: Names, what: str) -> list[int] | None:
    """The item of each label, or None if the labels say nothing about the items."""
    if edge == items.index or edge.is_default and items.are_places:
        return None
    for labels in edge.readings:
        if (places := items.permutation(labels)) is not None:
            if edge.is_default and places != sorted(places):
                raise ValueError(
                    f"the {what} may number the rows, or hold the items, which have another order; "
                    f"to go by item, name it with rename_axis; {BY_PLACE}"
                )
            return places
    if items.index is not None and (places := _as_beside_items(edge, items.index)) is not None:
        return places
    if items.are_places or list(edge.labels) == list(items.things) or _numbers_rows(edge, items):
        return None
    for labels in edge.readings:
        if _are_meant_for(labels, items):
            raise ValueError(f"the {what} {mismatch(labels, items)}; {BY_PLACE}")
    return None


def _as_beside_items(edge: Edge, own: Edge) -> list[int] | None:
    """The items came in a series, whose index may have these labels in another order."""
    if list(edge.labels) == list(own.labels):
        return list(range(len(own.labels)))
    places = Names(own.labels, "labels").permutation(edge.labels)
    if places is not None and edge.could_number_rows:
        raise ValueError(
            "it has the index of the items in another order, as after a sort; to go by that, "
            f"reindex it as the items; {BY_PLACE}"
        )
    return places


def _numbers_rows(edge: Edge, items: Names) -> bool:
    """A filter keeps the order of the numbers, and a sort keeps them all. After both, only numbers
    that are no items are sure to be those of rows."""
    if edge.is_default or not edge.could_number_rows:
        return edge.is_default
    in_order = sorted(edge.labels)
    is_whole = in_order == list(range(len(in_order)))
    return is_whole or in_order == list(edge.labels) or not items.has_any(edge.labels)


def _are_meant_for(labels: Sequence[Any], items: Names) -> bool:
    """Some are items, or all would be but for their type or their spelling."""
    if not labels or not items.things:
        return False
    if items.has_any(labels) or str(labels[0]) in map(str, items.things):
        return True
    first, item = labels[0], items.things[0]
    return any(isinstance(first, kind) and isinstance(item, kind) for kind in (str, Integral))


def mismatch(labels: Sequence[Any], items: Names) -> str:
    """Why some labels are not the items, each once."""
    seen: set[int] = set()
    for label in labels:
        if label not in items:
            return f"has {label!r}, which is not one of the items"
        if (place := items.place(label)) in seen:
            return f"has {label!r} twice"
        seen.add(place)
    return f"lacks {next(item for at, item in enumerate(items.things) if at not in seen)!r}"

"""Columns in the items' order. No loop here goes over the rows of an array or a series."""

from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from typing import Any

from . import _frames
from ._arguments import about, is_collection, is_missing, listed
from ._frames import Cells, Column, Table
from ._names import Names
from ._native import places_of_values
from ._rows import rows_of_items


@dataclass(frozen=True)
class Deviations:
    column: Any


def sd(column: Iterable[Any]) -> Any:
    """Stand for a column's squared distances from its mean, in ``similar`` or ``level``.

    Blocks that are level in both a column and this have the same standard deviation too.

    >>> from dpartition import Family
    >>> ages = [20, 29, 30, 40, 41, 50]
    >>> Family(ages, shape=[4, 2], level=[ages, sd(ages)])[0]
    ((20, 30, 40, 41), (29, 50))
    """
    return Deviations(column)


@dataclass(frozen=True, eq=False)
class Each:
    column: Any


def each(column: Iterable[Any]) -> Any:
    """Stand for the items with each value of a column, in ``together``, ``apart`` or ``quota``.

    An empty cell has no value.

    >>> from dpartition import Family
    >>> Family(6, k=2, together=each("aabbcc")).count()
    3
    >>> Family(6, k=2, quota=[(each("aaaabb"), {0, 2, 3, 4})]).count()
    7
    """
    return Each(column)


def in_order(table: Table, items: Names) -> Table:
    return table.take(rows_of_items(table.index, table.height, items))


def column(value: Any, items: Names) -> Column:
    """One column. The cells of a wider table are its rows."""
    found = _frames.read(value)
    if isinstance(found, Table):
        table = in_order(found, items)
        return table.columns[0] if len(table.columns) == 1 else Column(table.rows()).take(None)
    if found is None:
        if isinstance(value, Mapping | AbstractSet):
            kind = type(value).__name__
            raise TypeError(f"expected a sequence in the items' order, not a {kind}")
        what = "a value for each item"
        found = Column(list(value) if isinstance(value, str) else listed(value, what))
    if found.is_in_order:
        return found
    with about(found.title):
        return found.take(rows_of_items(found.index, len(found), items))


def by_item(cells: Mapping[Any, Any], items: Names) -> Column:
    """The column of a dict. An item that it lacks has an empty cell."""
    data: list[Any] = [None] * len(items.things)
    for item, cell in cells.items():
        data[items.place(item)] = cell
    return Column(data, is_in_order=True)


def numbers(value: Any, items: Names) -> tuple[Cells, str]:
    own = column(value, items)
    return own.numbers(), own.title


def columns(value: Any, items: Names) -> list[Any]:
    """One column, or several: a row for each item, or else a list or a dict of whole columns."""
    found = _frames.read(value)
    if isinstance(found, Table):
        return in_order(found, items).columns
    if found is not None:
        if not isinstance(found.data, list) and found.data.dtype != object:
            return [found]
        found = column(found, items)
        value = found.objects()
        if not value or not is_collection(value[0]):
            return [found]
    if isinstance(value, Mapping):
        return [_named(one, name) for name, one in value.items()]
    if isinstance(value, str | AbstractSet | Deviations):
        return [value]
    rows = listed(value, "a value for each item")
    if any(isinstance(row, Deviations) for row in rows):
        return rows
    if not rows or not all(map(is_collection, rows)):
        return [rows]
    n, first = len(items.things), _frames.read(rows[0])
    is_series = isinstance(first, Column) and first.name is not None and len(first) == n
    if found is None and (len(rows) != n or is_series):
        return rows
    cells = [listed(row, "a row") for row in rows]
    if len(set(map(len, cells))) > 1:
        raise ValueError("its rows differ in length")
    across = enumerate(zip(*cells, strict=True))
    return [Column(list(one), place, is_in_order=found is not None) for place, one in across]


def _named(value: Any, name: Any) -> Any:
    return Column(list(value), name) if isinstance(value, list | tuple) else value


def categories(value: Any, items: Names) -> dict[Any, list[int]]:
    """The places of each value of a column. A missing one is in no category."""
    own = column(value, items)
    with about(own.title):
        places = places_of_values(own.objects())
    return {cell: rows for cell, rows in places.items() if not is_missing(cell)}


def for_squares(value: Any, items: Names) -> tuple[str, Any]:
    """What a column of ``similar`` or ``level`` is, and its cells as the builder takes them."""
    if isinstance(value, Deviations):
        return "deviations", numbers(value.column, items)
    own = column(value, items)
    if own.is_categorical:
        return "categories", list(categories(own, items).values())
    cells, n = own.numbers(), len(own)
    filled = (one for one in cells if not is_missing(one)) if isinstance(cells, list) else ()
    if not isinstance(next(iter(filled), None), str):
        return "numbers", (cells, own.title)
    places = categories(own, items)
    with about(own.title):
        for cell, rows in places.items():
            if not isinstance(cell, str):
                raise TypeError(
                    f"a column has both strings and {cell!r}, for the item "
                    f"{items.things[rows[0]]!r}; give it one or the other"
                )
        if 2 * sum(len(rows) for cell, rows in places.items() if _is_number(cell)) >= n:
            raise TypeError("a column has numbers as strings; convert them, or make it categorical")
        if len(places) == n > 2:
            raise ValueError("a column has strings, and no two items have one category")
    return "categories", list(places.values())


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True

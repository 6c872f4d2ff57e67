"""What each item asks for: wishes, choices, and the groups of a pin."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from . import _frames, _pairs
from ._arguments import about, is_collection, is_missing, listed, whole
from ._columns import by_item, categories, column, in_order
from ._frames import Column, Table
from ._names import Names

# The library keeps a rank in 16 bits.
LAST_RANK = 65_535


def _for_each_item(value: Any, items: Names) -> Column:
    """From a column, or from a dict that need not have every item."""
    if not isinstance(value, Mapping) or _frames.is_sparse(value):
        return column(value, items)
    return by_item(value, items)


def _entries(cell: Any, names: Names) -> list[Any]:
    return listed(cell, "a collection") if is_collection(cell) and cell not in names else [cell]


def _in_cell(own: Column, items: Names, row: int) -> about:
    return about(lambda: f"{own.title}the item {items.things[row]!r}: ")


def named_by_each(value: Any, items: Names, names: Names) -> Iterator[tuple[int, list[int]]]:
    """Each item that names some items or groups, with their places."""
    own = _for_each_item(value, items)
    for row, cell in enumerate(own.objects()):
        with _in_cell(own, items, row):
            places = [names.place(one) for one in _entries(cell, names) if not is_missing(one)]
        if places:
            yield row, places


def wishes(value: Any, items: Names) -> list[tuple[int, list[int]]]:
    """Items, each with some of those who wish for it."""
    if (arcs := _pairs.arcs(value, items)) is not None:
        return [(other, [wisher]) for wisher, other in arcs]
    table = _frames.read(value)
    if not isinstance(table, Table):
        each = named_by_each(table or value, items, items)
        return [(other, [wisher]) for wisher, others in each for other in others]
    found = []
    for own in in_order(table, items).columns:
        for cell, wishers in categories(own, items).items():
            with _in_cell(own, items, wishers[0]):
                found.append((items.place(cell), wishers))
    return found


def choices(value: Any, items: Names, groups: Names) -> list[tuple[int, int, list[int]]]:
    """Groups, each with a rank and some of those who gave it that.

    Each item has its groups, best first, or a dict of their ranks. A frame that is headed by groups
    has ranks too."""
    found: list[tuple[int, int, list[int]]] = []
    table = _frames.read(value)
    if not isinstance(table, Table):
        own = _for_each_item(table or value, items)
        for row, cell in enumerate(own.objects()):
            with _in_cell(own, items, row):
                found += [(*choice, [row]) for choice in _ranked(cell, groups)]
        return found
    if _frames.is_sparse(value):
        raise TypeError("a 0 in a sparse matrix could be a group or no rank; give a frame or lists")
    if len(table.columns) > 1 and items.permutation(table.columns[0].objects()) is not None:
        rest = table.by_first_column()
        table = rest if _headings(rest, groups) else table
    headings = _headings(table, groups)
    for place, own in enumerate(in_order(table, items).columns):
        for cell, choosers in categories(own, items).items():
            group, rank = (headings[place], cell) if headings else (cell, place + 1)
            with _in_cell(own, items, choosers[0]):
                found.append((groups.place(group), _rank(rank), choosers))
    return found


def _headings(table: Table, groups: Names) -> Sequence[Any] | None:
    """The groups that head a table of ranks."""
    if table.header is None or table.header.is_default:
        return None
    readings = [labels for labels in table.header.readings if groups.has_any(labels)]
    for labels in readings:
        if all(label in groups for label in labels):
            return labels
    if readings:
        stranger = next(label for label in readings[0] if label not in groups)
        raise ValueError(f"the header has groups, and {stranger!r}, which is not one of them")
    return None


def _ranked(cell: Any, groups: Names) -> list[tuple[int, int]]:
    if isinstance(cell, Mapping):
        ranks = list(cell.items())
    elif isinstance(cell, set | frozenset):
        ranks = [(group, 1) for group in cell]
    else:
        ranks = [(group, rank) for rank, group in enumerate(_entries(cell, groups), 1)]
    present = [choice for choice in ranks if not any(map(is_missing, choice))]
    return [(groups.place(group), _rank(rank)) for group, rank in present]


def _rank(value: Any) -> int:
    # pandas turns a column with gaps into floats.
    is_whole = hasattr(value, "is_integer") and value.is_integer()
    rank = whole(int(value) if is_whole else value, least=1)
    if rank > LAST_RANK:
        raise ValueError(f"a rank has a limit of {LAST_RANK}, and this is {value}")
    return rank

"""Graphs, matrices and triples: the forms that say something about pairs of items."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

from . import _frames
from ._arguments import about, is_collection, listed
from ._frames import Cells, Column, Edge, Table
from ._names import Names
from ._native import LimitError
from ._rows import BY_PLACE, items_on, mismatch

# The search of a larger set takes time for each pair that has a score.
MOST_IN_A_MATRIX = 2_000

# Some pairs: the first item of each, the second of each or of them all, and the score of each.
Run = tuple[Sequence[int], int | Sequence[int], Cells]


def arcs(value: Any, items: Names) -> list[tuple[int, int]] | None:
    """Each item with each of its neighbours, in a graph of networkx or a matrix of 0 and 1. A
    sparse matrix may have any numbers. It is None for anything else."""
    if _frames.is_sparse(value):
        pairs = list(zip(*_of_sparse(value, items)[:2], strict=True))
    elif _frames.is_graph(value):
        directed = value.to_directed(as_view=True)
        pairs = [(items.place(one), items.place(other)) for one, other in directed.edges()]
    elif isinstance(table := _frames.read(value), Table) and _is_adjacency(table, items):
        table = _without_labels(table, items)
        down, across = _edges(table, items)
        pairs = [
            (one, other)
            for other, column in zip(across, table.columns, strict=True)
            for one in itertools.compress(down, column.objects())
        ]
    else:
        return None
    return [(one, other) for one, other in pairs if one != other]


def _is_adjacency(table: Table, items: Names) -> bool:
    """Rows of three or more zeros and ones cannot be collections of different items."""
    table, n = _without_labels(table, items), len(items.things)
    if not table.height == len(table.columns) == n:
        return False
    is_labelled = table.header is not None and items.has_any(table.header.labels)
    if n < 3 and (not is_labelled or table.header is not None and table.header.is_default):
        return False
    return all(one.objects().count(0) + one.objects().count(1) == n for one in table.columns)


def scores(value: Any, items: Names) -> list[Run]:
    """From a dict or a series of pairs, from triples, or from a matrix."""
    # One of scipy's formats is a dict too, whose keys are places.
    if _frames.is_sparse(value):
        firsts, seconds, numbers = _of_sparse(value, items)
        return [(firsts, seconds, numbers.numbers())]
    if isinstance(value, Mapping):
        return _of_pairs(list(value), list(value.values()), items)
    found = _frames.read(value)
    if isinstance(found, Table):
        return _of_table(_without_labels(found, items), items)
    if found is not None and found.index is not None and not found.index.could_number_rows:
        return _of_pairs(found.index.labels, found.numbers(), items)
    return _of_rows(listed(value, "triples, or a matrix"), items)


def _of_pairs(pairs: Sequence[Any], numbers: Cells, items: Names) -> list[Run]:
    ends = [items.of_all(pair) for pair in pairs]
    for pair, places in zip(pairs, ends, strict=True):
        if len(places) != 2:
            raise ValueError(f"expected two items for each score, not {pair!r}")
    return [([pair[0] for pair in ends], [pair[1] for pair in ends], numbers)]


def _of_rows(given: list[Any], items: Names) -> list[Run]:
    n, rows = len(items.things), [listed(row, "two items and a score") for row in given]
    is_square = len(rows) == n and all(len(row) == n for row in rows)
    are_triples = all(len(row) == 3 and row[0] in items and row[1] in items for row in rows)
    if is_square and are_triples and rows:
        # Three triples of three items look like a matrix, which shows by its mirror image.
        are_triples = rows != [list(cells) for cells in zip(*rows, strict=True)]
        if are_triples and not all(isinstance(row, tuple) for row in given):
            raise ValueError("this could be triples or a matrix; give a dict or a numpy array")
    if is_square and not are_triples:
        _check_dense(n)
        items.require_order()
        return [(range(n), place, row) for place, row in enumerate(rows)]
    for row in rows:
        if len(row) != 3:
            raise ValueError(f"expected two items and a score, or a row for each item, not {row!r}")
    return _of_pairs([row[:2] for row in rows], [row[2] for row in rows], items)


def _of_table(table: Table, items: Names) -> list[Run]:
    n, width = len(items.things), len(table.columns)
    if width == 3 and not (table.height == n == 3 and _is_matrix_of_three(table, items)):
        ends = []
        for column in table.columns[:2]:
            with about(column.title):
                ends.append(items.of_all(column.objects()))
        return [(ends[0], ends[1], table.columns[2].numbers())]
    _check_square(table.height, width, n)
    _check_dense(n)
    down, across = _edges(table, items)
    return [(down, item, one.numbers()) for item, one in zip(across, table.columns, strict=True)]


def _is_matrix_of_three(table: Table, items: Names) -> bool:
    """Three triples have the same shape. They have headings of their own, or cells that are no
    numbers."""
    header, index = table.header, table.index
    if header is None or header.is_default:
        first = table.columns[0].objects()[1]
        return not isinstance(first, str) and not is_collection(first)
    is_mirrored = index is not None and set(index.labels) == set(header.labels)
    return is_mirrored or any(map(items.has_any, header.readings))


def _without_labels(table: Table, items: Names) -> Table:
    """A matrix may have the items in a first column."""
    has_one_more = len(table.columns) == table.height + 1 == len(items.things) + 1
    if not has_one_more or items.permutation(table.columns[0].objects()) is None:
        return table
    rest = table.by_first_column()
    # Two triples have that shape too.
    is_headed = rest.header is not None and any(map(items.has_any, rest.header.readings))
    return rest if is_headed or table.height > 2 else table


def _edges(table: Table, items: Names) -> tuple[Sequence[int], Sequence[int]]:
    """The item of each row of a matrix, and of each column. One edge may label both."""

    def on(edge: Edge | None, what: str) -> list[int] | None:
        if edge is None:
            return None
        places = items_on(edge, items, what)
        if places is None and edge != items.index and not edge.could_number_rows:
            raise ValueError(f"the {what} {mismatch(edge.labels, items)}; {BY_PLACE}")
        return places

    index, header = table.index, table.header
    down, across = on(index, "index"), on(header, "header")
    if down is None and across is None:
        items.require_order()
        if index is not None and header is not None:
            across = Names(index.labels, "labels").permutation(header.labels)
        return range(table.height), across or range(table.height)
    if items.are_places:
        # The labels that a library makes up are then the items.
        places = list(range(table.height))
        down, across = down or (places if index else None), across or (places if header else None)
    return down or across or [], across or down or []


def _of_sparse(matrix: Any, items: Names) -> tuple[list[int], list[int], Column]:
    _check_square(matrix.shape[0], matrix.shape[-1] if matrix.ndim > 1 else 1, len(items.things))
    items.require_order()
    return _frames.entries(matrix)


def _check_square(height: int, width: int, n: int) -> None:
    if not height == width == n:
        raise ValueError(f"this is a matrix of {height} by {width}, for {n} items")


def _check_dense(n: int) -> None:
    if n > MOST_IN_A_MATRIX:
        raise LimitError(
            f"a score for every pair has a limit of {MOST_IN_A_MATRIX} items, and there are {n}; "
            "give triples or a sparse matrix"
        )

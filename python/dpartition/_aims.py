"""The forms that scores, wishes and choices may take."""

from collections.abc import Mapping, Sequence
from typing import Any

from ._arguments import is_collection, is_missing, listed, whole
from ._columns import categories, column, of_table
from ._names import Names
from ._native import LimitError

# The library keeps a rank in 16 bits.
LAST_RANK = 65_535
# The search of a larger set takes time for each pair that has a score.
MOST_IN_A_MATRIX = 2_000

# Some pairs: the first item of them all or of each, the second of each, and the score of each.
ScoreRow = tuple[int | list[int], Sequence[int], Sequence[Any]]


def scores(value: Any, items: Names) -> list[ScoreRow]:
    """From a dict of pairs, from triples, or from a matrix."""
    n = len(items.things)
    if isinstance(value, Mapping):
        return [_of_triple([*items.members(pair), score], items) for pair, score in value.items()]
    shape: tuple[int, ...] = getattr(value, "shape", ())
    if len(shape) == 2 and shape[0] == shape[1] and _is_matrix(value):
        if shape[0] != n:
            raise ValueError(f"this is a matrix of {shape[0]} by {shape[0]}, for {n} items")
        return _of_matrix(value, items)
    if shape[1:] == (3,) and shape[0] != 3 and (table := of_table(value)):
        firsts, seconds, numbers = (column(one, shape[0]) for one in table)
        return [(items.of_all(firsts), items.of_all(seconds), numbers)]
    given = listed(value, "triples, or a matrix")
    rows = [listed(row, "two items and a score") for row in given]
    is_square = len(rows) == n and all(len(row) == n for row in rows)
    are_triples = all(len(row) == 3 and row[0] in items and row[1] in items for row in rows)
    if is_square and are_triples and rows:
        # Three triples of three items look like a matrix, which shows by its mirror image.
        are_triples = rows != [list(cells) for cells in zip(*rows, strict=True)]
        if are_triples and not all(isinstance(row, tuple) for row in given):
            raise ValueError("this could be triples or a matrix; give a dict or a numpy array")
    if is_square and not are_triples:
        _check_dense(n)
        return [(place, range(n), row) for place, row in enumerate(rows)]
    return [_of_triple(row, items) for row in rows]


def _is_matrix(table: Any) -> bool:
    """A DataFrame of three triples has the shape of a matrix of three items."""
    headings = getattr(table, "columns", None)
    return headings is None or len(headings) != 3 or list(headings) == list(table.index)


def _check_dense(n: int) -> None:
    if n > MOST_IN_A_MATRIX:
        raise LimitError(
            f"a score for every pair has a limit of {MOST_IN_A_MATRIX} items, and there are {n}; "
            "give triples or a sparse matrix"
        )


def _of_matrix(matrix: Any, items: Names) -> list[ScoreRow]:
    """The labels of a DataFrame say which item is where, if they are items."""
    if hasattr(type(matrix), "tocsr"):
        # By way of rows, so that entries for one cell are added up first.
        entries = matrix.tocsr().tocoo()
        return [(entries.row.tolist(), entries.col.tolist(), entries.data.tolist())]
    _check_dense(len(items.things))

    def places(labels: Any) -> Sequence[int]:
        if labels is None or not any(label in items for label in labels):
            return range(len(items.things))
        if list(labels) == list(range(len(labels))) and not all(one in items for one in labels):
            return range(len(items.things))
        return items.of_all(labels)

    down, across = places(getattr(matrix, "index", None)), places(getattr(matrix, "columns", None))
    cells = matrix.toarray() if hasattr(matrix, "toarray") else matrix
    rows = listed(cells.tolist() if hasattr(cells, "tolist") else cells, "a matrix")
    return [(item, across, row) for item, row in zip(down, rows, strict=True)]


def _of_triple(row: list[Any], items: Names) -> ScoreRow:
    if len(row) != 3:
        raise ValueError(f"expected two items and a score, or a row for each item, not {row!r}")
    return items.place(row[0]), [items.place(row[1])], [row[2]]


def _for_each_item(value: Any, items: Names) -> list[Any]:
    """From a column, or from a dict that need not have every item."""
    if not isinstance(value, Mapping):
        return column(value, len(items.things))
    cells: list[Any] = [None] * len(items.things)
    for item, cell in value.items():
        cells[items.place(item)] = cell
    return cells


def _entries(cell: Any, names: Names) -> list[Any]:
    return list(cell) if is_collection(cell) and cell not in names else [cell]


def wishes(value: Any, items: Names) -> list[tuple[int, list[int]]]:
    """Items, each with some of those who wish for it."""
    if (table := of_table(value)) is None:
        return [
            (items.place(other), [place])
            for place, cell in enumerate(_for_each_item(value, items))
            for other in _entries(cell, items)
            if not is_missing(other)
        ]
    found: list[tuple[int, list[int]]] = []
    for one in table:
        wishers = categories(one, len(items.things))
        found += zip(items.of_all(list(wishers)), wishers.values(), strict=True)
    return found


def choices(value: Any, items: Names, groups: Names) -> list[tuple[int, int, list[int]]]:
    """Groups, each with a rank and some of those who gave it that.

    Each item has its groups, best first, or a dict of their ranks. A DataFrame that is headed by
    groups has ranks too."""
    if (table := of_table(value)) is None:
        cells = enumerate(_for_each_item(value, items))
        return [(*choice, [place]) for place, cell in cells for choice in _ranked(cell, groups)]
    headings = list(getattr(value, "columns", ()))
    has_ranks = headings != list(range(len(headings))) and all(one in groups for one in headings)
    found = []
    for place, one in enumerate(table):
        for cell, choosers in categories(one, len(items.things)).items():
            group, rank = (headings[place], cell) if has_ranks else (cell, place + 1)
            found.append((groups.place(group), _rank(rank), choosers))
    return found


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
    rank = whole(int(value) if isinstance(value, float) and value.is_integer() else value, least=1)
    if rank > LAST_RANK:
        raise ValueError(f"a rank has a limit of {LAST_RANK}, and this is {value}")
    return rank

"""Columns, from sequences, arrays and DataFrames. No loop here goes over an array's rows."""

from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from typing import Any, NamedTuple

from ._arguments import is_collection, is_missing, listed
from ._native import places_of_values

# By the kind and the bytes of numpy's type: a type that the library reads, and that loses nothing.
WORDS = {("f", 4): "<f4", ("f", 8): "<f8", ("i", 4): "<i8", ("i", 8): "<i8"}


class Packed(NamedTuple):
    """The numbers of an array, and numpy's name for their type."""

    data: bytes
    word: str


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


def _is_array(value: Any, dimensions: int) -> bool:
    """A masked array has no number in some places, and only its entries show that."""
    is_masked = hasattr(value, "mask") and not hasattr(value, "iloc")
    return getattr(value, "ndim", None) == dimensions and hasattr(value, "shape") and not is_masked


def _check_length(length: int, n: int) -> None:
    if length != n:
        raise ValueError(f"there are {length} values for {n} items")


def column(value: Any, n: int) -> list[Any]:
    """The cells of one column."""
    if isinstance(value, Mapping | AbstractSet):
        raise TypeError(f"expected a sequence in the items' order, not a {type(value).__name__}")
    # numpy would turn its times and its narrow floats into other numbers.
    kind = getattr(getattr(value, "dtype", None), "kind", "M")
    if _is_array(value, 1) and (hasattr(value, "iloc") or kind in "biuOU"):
        cells: list[Any] = value.tolist()
    else:
        cells = list(value) if isinstance(value, str) else listed(value, "a value for each item")
    _check_length(len(cells), n)
    return cells


def packed(value: Any) -> Packed | None:
    """None unless it is a plain array or Series of numbers."""
    dtype = getattr(value, "dtype", None)
    word = WORDS.get((getattr(dtype, "kind", ""), getattr(dtype, "itemsize", 0)))
    if not word or not _is_array(value, 1) or not type(dtype).__module__.startswith("numpy"):
        return None
    if hasattr(value, "iloc"):
        # A Series gives its narrow floats as Python's.
        value, word = value.to_numpy(), word.replace("4", "8")
    if not hasattr(value, "tobytes"):
        return None
    return Packed(value.astype(word, copy=False).tobytes(), word)


def numbers(value: Any, n: int) -> Packed | list[Any]:
    whole = packed(value)
    if whole is None:
        return column(value, n)
    _check_length(len(value), n)
    return whole


def of_table(value: Any) -> list[Any] | None:
    """The columns of a DataFrame or of a 2-D array, and None for anything else."""
    if not _is_array(value, 2):
        return None
    by_place = value.iloc if hasattr(value, "iloc") else value
    found = [by_place[:, place] for place in range(value.shape[1])]
    return found if found and all(_is_array(one, 1) for one in found) else None


def columns(value: Any, n: int) -> list[Any]:
    """One column, or several: a row for each item, or else a list or a dict of whole columns."""
    if isinstance(value, Mapping):
        return list(value.values())
    if isinstance(value, str | AbstractSet | Deviations):
        return [value]
    if (whole := of_table(value)) is not None:
        return whole
    if _is_array(value, 1) and not (len(value) and is_collection(next(iter(value[:1])))):
        return [value]
    rows = listed(value, "a value for each item")
    if any(isinstance(row, Deviations) for row in rows):
        return rows
    if not rows or not all(map(is_collection, rows)):
        return [rows]
    rows = [row if _is_array(row, 1) else list(row) for row in rows]
    if len({len(row) for row in rows}) > 1:
        raise ValueError("its rows differ in length")
    if len(rows) != n and len(rows[0]) == n and not hasattr(value, "shape"):
        return rows
    return list(zip(*rows, strict=True))


def categories(value: Any, n: int) -> dict[Any, list[int]]:
    """The places of each value of a column. A missing one is in no category."""
    places = places_of_values(column(value, n))
    return {cell: own for cell, own in places.items() if not is_missing(cell)}


def for_squares(value: Any, n: int) -> tuple[str, Any]:
    """What a column of ``similar`` or ``level`` is, and its cells as the builder takes them."""
    if isinstance(value, Deviations):
        return "deviations", numbers(value.column, n)
    if getattr(getattr(value, "dtype", None), "name", None) == "category":
        return "categories", list(categories(value, n).values())
    cells = numbers(value, n)
    filled = () if isinstance(cells, Packed) else (one for one in cells if not is_missing(one))
    if not isinstance(next(iter(filled), None), str):
        return "numbers", cells
    places = categories(cells, n)
    for cell in places:
        if not isinstance(cell, str):
            raise TypeError(f"a column has both strings and {cell!r}; give it one or the other")
    if 2 * sum(len(own) for cell, own in places.items() if _is_number(cell)) >= n:
        raise TypeError("a column has numbers as strings; convert them, or use dtype='category'")
    if len(places) == n > 2:
        raise ValueError("a column has strings, and no two items have one category")
    return "categories", list(places.values())


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True

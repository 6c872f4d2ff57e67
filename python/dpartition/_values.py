"""The forms of a table of values or factors: a dict, an array by bits, or blocks alone."""

from collections.abc import Iterator, Mapping
from collections.abc import Set as AbstractSet
from itertools import islice
from typing import Any

from . import _frames
from ._arguments import is_collection, listed, whole
from ._frames import Cells, Column, Edge, Table
from ._names import Names
from ._native import LimitError

FORMS = "a function of a block, a dict from blocks, an array by bits or a collection of blocks"
# The library's limits. They are checked here too, before a function is called very often.
MOST_WITH_FACTORS, MOST_WITH_SIZE_FACTORS = 26, 2000


def check_items(items: Names, most: int) -> None:
    if len(items.things) > most:
        raise LimitError(f"there is a limit of {most} items, and these are {len(items.things)}")


def by_size(value: Any, items: Names) -> Cells:
    """A factor for each size from 1."""
    check_items(items, MOST_WITH_SIZE_FACTORS)
    sizes = range(1, len(items.things) + 1)
    if callable(value):
        return [value(size) for size in sizes]
    own = _frames.read(value)
    if isinstance(own, Column) and own.index is not None and not own.index.is_default:
        value = dict(zip(own.index.labels, own.objects(), strict=True))
        if len(value) < len(own):
            raise ValueError("the index names a size twice")
    if isinstance(value, Mapping):
        by_size = {whole(size, least=1): factor for size, factor in value.items()}
        return [by_size.get(size) for size in sizes]
    if isinstance(value, AbstractSet) or isinstance(own, Table):
        kind = type(value).__name__
        raise TypeError(f"expected a factor for each size in order, not a {kind}")
    if isinstance(own, Column):
        return own.numbers()
    if isinstance(value, Iterator):
        return list(islice(value, len(sizes)))
    return listed(value, "a factor for each size from 1, or a function of the size")


def read(value: Any, items: Names, keyword: str = "values") -> tuple[str, tuple[Any, ...]]:
    """A method of the builder, and its arguments."""
    own = _frames.read(value)
    if own is None and isinstance(value, Mapping):
        blocks = [_block(one, items) for one in value]
        return f"{keyword}_of_blocks", (blocks, list(value.values()))
    if isinstance(own, Table) and len(own.columns) == 1 and own.height > len(items.things):
        own = Column(own.columns[0].data, index=own.index)
    if not isinstance(own, Column):
        own = Column(listed(own or value, FORMS))
    numbers = own.numbers()
    if isinstance(numbers, list) and (not numbers or _is_block(numbers[0])):
        return "among", ([_block(block, items) for block in numbers],)
    if own.index is not None and not own.index.is_default:
        if not set(map(type, own.index.labels)) <= {int}:
            blocks = [_block(one, items) for one in own.index.labels]
            return f"{keyword}_of_blocks", (blocks, numbers)
        numbers = own.take(_rows_by_bits(own.index)).numbers()
    if isinstance(value, AbstractSet):
        raise TypeError("numbers must be in the order of their blocks' bits, and a set has none")
    _check_length(len(own), items)
    items.require_order()
    return f"{keyword}_by_bits", (numbers,)


def _is_block(entry: Any) -> bool:
    return is_collection(entry) or isinstance(entry, str)


def _block(block: Any, items: Names) -> list[int]:
    """An item stands for the block that has it alone. A frame or an index pads its shorter rows."""
    if block in items:
        return [items.place(block)]
    return items.of_all(items.without_gaps(block))


def _rows_by_bits(index: Edge) -> list[int] | None:
    """None if the index only numbers the rows."""
    labels = index.labels
    least = min(labels, default=0)
    if least in (0, 1) and sorted(labels) == list(range(least, least + len(labels))):
        return sorted(range(len(labels)), key=labels.__getitem__)
    if index.could_number_rows and sorted(labels) == list(labels):
        return None
    raise ValueError(f"the index should have the bits of each block once, from 1 to {len(labels)}")


def _check_length(length: int, items: Names) -> None:
    n, fitting = len(items.things), (length + 1).bit_length() - 1
    if length > 2**fitting:
        raise ValueError(f"{n} items need 2**{n} values, or one fewer, and there are {length}")
    if fitting != n and (n, length) != (0, 1):
        raise ValueError(f"{length} values would fit {fitting} items, but {n} items need 2**{n}")

"""The forms that a table of values may take: a dict, an array by bits, or blocks alone."""

from collections.abc import Mapping
from collections.abc import Set as AbstractSet
from typing import Any

from ._arguments import is_collection, listed
from ._columns import packed
from ._names import Names

FORMS = "a function of a block, a dict from blocks, an array by bits or a collection of blocks"


def read(value: Any, items: Names) -> tuple[str, tuple[Any, ...]]:
    """A method of the builder, and its arguments."""
    if isinstance(value, Mapping) or _is_series_by_blocks(value):
        entries = list(value.items())
        blocks = [_block(block, items) for block, _ in entries]
        return "values_of_blocks", (blocks, [number for _, number in entries])
    if (whole := packed(value)) is not None:
        _check_length(len(value), items)
        return "values_in_bytes", whole
    entries = listed(value, FORMS)
    if not entries or is_collection(entries[0]) or isinstance(entries[0], str):
        return "among", ([_block(block, items) for block in entries],)
    if isinstance(value, AbstractSet):
        raise TypeError("numbers must be in the order of their blocks' bits, and a set has none")
    _check_length(len(entries), items)
    return "values_by_bits", (entries,)


def _block(block: Any, items: Names) -> list[int]:
    """An item stands for the block that has it alone."""
    return [items.place(block)] if block in items else items.of_all(block)


def _is_series_by_blocks(value: Any) -> bool:
    labels = getattr(getattr(value, "index", None), "dtype", None)
    return labels is not None and labels.kind not in "iu" and value.ndim == 1


def _check_length(length: int, items: Names) -> None:
    n, fitting = len(items.things), (length + 1).bit_length() - 1
    if length > 2**fitting:
        raise ValueError(f"{n} items need 2**{n} values, or one fewer, and there are {length}")
    if fitting != n and (n, length) != (0, 1):
        raise ValueError(f"{length} values would fit {fitting} items, but {n} items need 2**{n}")

"""What several keywords have in common: whole numbers, ranges and collections."""

import math
import operator
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from . import _frames
from ._native import LimitError


class Span(NamedTuple):
    """The whole numbers from one to another, both included."""

    least: int
    most: int


# Sizes or counts. A list is sorted, and has gaps.
Counts = Span | list[int]


class NoRoomError(LimitError, MemoryError):
    """A budget has been spent that was cut down to the memory that the system allows."""


class about:
    """Puts a keyword, a column or an item before the message of an error in its value."""

    def __init__(self, subject: str | Callable[[], str]) -> None:
        self._subject = subject

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: type[BaseException] | None, error: object, _: object) -> None:
        if kind is not None and kind in (TypeError, ValueError, LimitError):
            subject = self._subject if isinstance(self._subject, str) else self._subject()
            if subject:
                raise kind(f"{subject.removesuffix(': ')}: {error}") from None


def whole(value: Any, least: int = 0) -> int:
    """No set is as large as the largest word, so that stands for any larger number."""
    if not hasattr(value, "__index__"):
        raise TypeError(f"expected a whole number, not {value!r}")
    number = operator.index(value)
    if number < least:
        raise ValueError(f"expected {least} or more, not {number}")
    return min(number, sys.maxsize)


def is_collection(value: object) -> bool:
    """A string is one thing, and not a collection of letters."""
    is_scalar = isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0
    return not is_scalar and (isinstance(value, Iterable) or _frames.read(value) is not None)


def is_missing(value: Any) -> bool:
    """None, an empty string, or what numpy and pandas have for a missing value."""
    if value is None or isinstance(value, str):
        return not value
    return not is_collection(value) and not _is_true(value == value)


def _is_true(value: Any) -> bool:
    try:
        return bool(value)
    except TypeError:
        # The NA of pandas is neither true nor false.
        return False


def listed(value: Any, what: str) -> list[Any]:
    """The entries of a collection. A frame gives its rows."""
    if (found := _frames.read(value)) is not None:
        return found.rows() if isinstance(found, _frames.Table) else found.objects()
    if not is_collection(value) or _frames.is_graph(value):
        raise TypeError(f"expected {what}, not {value!r}")
    return list(value)


def counts(value: Any, n: int) -> Counts:
    """From a number, a range or a collection. Nothing past n can occur."""
    if isinstance(value, str) and value in ("even", "odd"):
        return list(range(value == "odd", n + 1, 2))
    if not is_collection(value):
        return Span(whole(value), whole(value))
    if isinstance(value, range) and value:
        first, last = sorted((value[0], value[-1]))
        if abs(value.step) == 1 or first == last:
            return Span(whole(first), whole(last))
        # If all its numbers are past n, the first stands for them.
        value = range(whole(first), min(last, n) + 1, abs(value.step)) or [first]
    numbers = sorted({whole(number) for number in listed(value, "numbers")})
    if not numbers:
        raise ValueError(f"{value!r} is empty")
    has_gaps = numbers[-1] - numbers[0] >= len(numbers)
    if has_gaps and isinstance(value, tuple) and len(value) == 2:
        least, most = numbers
        raise TypeError(
            f"{value!r} could be two numbers or a range; give range({least}, {most + 1}) or "
            f"{{{least}, {most}}}"
        )
    return numbers if has_gaps else Span(numbers[0], numbers[-1])


def is_interval(value: Any) -> bool:
    if isinstance(value, range) or not is_collection(value):
        return True
    return isinstance(value, Sequence) and not any(map(is_collection, value))


def interval(value: Any) -> tuple[object, object]:
    """From a number, a range, or a least and a most, of which an open one is None."""
    if isinstance(value, range):
        if value.step != 1 or not value:
            raise ValueError(f"expected a range with a step of 1 that is not empty, not {value!r}")
        return value[0], value[-1]
    ends = list(value) if is_collection(value) else [value, value]
    if len(ends) != 2:
        raise ValueError(f"expected a number, or the least and the most, not {value!r}")
    least, most = ends
    return None if least == -math.inf else least, None if most == math.inf else most

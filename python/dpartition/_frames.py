"""Arrays, series and frames, whichever library made them, as one sort of column and table.

Only this file knows those libraries. It imports none that the caller has not imported already.
"""

import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

# These are never frames, and are asked about very often.
PLAIN = (str, bytes, int, float, list, tuple, dict, set, frozenset, range, Iterator, type(None))
# By the kind and the bytes of numpy's type: a type that the library reads, and that loses nothing.
WORDS = {
    "f4": "<f4",
    "f8": "<f8",
    **dict.fromkeys(["b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4"], "<i8"),
}

# Python's numbers, or the bytes of an array with numpy's name for their type.
Cells = list[Any] | tuple[bytes, str]


@dataclass(frozen=True)
class Edge:
    """An index or a header.

    ``readings`` starts with the labels as they stand. Then come the levels of a MultiIndex, or the
    numbers that the headings spell."""

    readings: tuple[Sequence[Any], ...]
    is_named: bool = False
    # It is what a library makes up if it is given no labels: 0, 1, 2 and so on.
    is_default: bool = False

    @property
    def labels(self) -> Sequence[Any]:
        return self.readings[0]

    @property
    def could_number_rows(self) -> bool:
        """As what is left of a default index does, after a filter or a sort."""
        return self.is_default or not self.is_named and set(map(type, self.labels)) <= {int}


@dataclass(frozen=True)
class Column:
    # A list, in which a null is None, or an array of numpy.
    data: Any
    name: Any = None
    index: Edge | None = None
    is_categorical: bool = False
    # Its rows have been put in the order of the items.
    is_in_order: bool = False

    def __len__(self) -> int:
        return len(self.data)

    @property
    def title(self) -> str:
        """What goes before an error in one of its cells."""
        return "" if self.name in (None, "") else f"the column {self.name!r}: "

    def objects(self) -> list[Any]:
        if isinstance(self.data, list):
            return self.data
        # tolist would turn times and narrow floats into other numbers.
        is_kept = self.data.dtype.kind in "biuOUTV" or self.data.dtype == float
        return list(self.data.tolist() if is_kept else self.data)

    def numbers(self) -> Cells:
        if isinstance(self.data, list) or not (word := WORDS.get(self.data.dtype.str[1:])):
            return self.objects()
        return self.data.astype(word, copy=False).tobytes(), word

    def take(self, rows: list[int] | None) -> "Column":
        """With these rows, or with all as they stand, and no index."""
        data = self.data
        if rows is not None:
            data = list(map(data.__getitem__, rows)) if isinstance(data, list) else data[rows]
        return replace(self, data=data, index=None, is_in_order=True)


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    height: int
    header: Edge | None = None
    index: Edge | None = None

    def rows(self) -> list[tuple[Any, ...]]:
        return list(zip(*(column.objects() for column in self.columns), strict=True))

    def take(self, rows: list[int] | None) -> "Table":
        return replace(self, columns=[column.take(rows) for column in self.columns], index=None)

    def by_first_column(self) -> "Table":
        """polars and Arrow have no index, and keep the labels of the rows in a column."""
        header = self.header and _header(self.header.labels[1:], is_named=True)
        index = Edge((self.columns[0].objects(),), is_named=True)
        return Table(self.columns[1:], self.height, header, index)


def is_sparse(value: Any) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def is_graph(value: Any) -> bool:
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(value, networkx.Graph)


def entries(sparse: Any) -> tuple[list[int], list[int], Column]:
    """The row, the column and the number of each cell of a sparse matrix that is not 0."""
    # By way of rows, so that entries for one cell are added up first.
    cells = sparse.tocsr().tocoo()
    kept = cells.data != 0
    return cells.row[kept].tolist(), cells.col[kept].tolist(), Column(cells.data[kept])


def read(value: Any) -> Column | Table | None:
    """None unless it is an array of one or two dimensions, a series or a frame."""
    if isinstance(value, Column | Table):
        return value
    if is_sparse(value):
        return _of_array(value.toarray())
    if isinstance(value, PLAIN):
        return None
    numpy = sys.modules.get("numpy")
    if numpy is not None and isinstance(value, numpy.ndarray | numpy.generic):
        return _of_array(value)
    if (found := _of_frame_library(value)) is not None:
        return found
    # Such as a tensor of torch.
    return _of_array(numpy.asarray(value)) if numpy and hasattr(value, "__array__") else None


def _of_array(array: Any) -> Column | Table | None:
    numpy = sys.modules["numpy"]
    if array.ndim == 2:
        # A column of numpy's matrix would be a matrix again.
        array = numpy.asarray(array) if isinstance(array, numpy.matrix) else array
        return Table([_of_vector(one, at) for at, one in enumerate(array.T)], len(array))
    return _of_vector(array, None) if array.ndim == 1 else None


def _of_vector(array: Any, name: int | None) -> Column:
    numpy = sys.modules["numpy"]
    column = Column(numpy.asarray(array), name)
    if type(array) is numpy.ndarray or not numpy.ma.is_masked(array):
        return column
    cells = numpy.fromiter(column.objects(), object, len(array))
    cells[array.mask] = None
    return Column(cells.tolist(), name)


def _of_frame_library(value: Any) -> Column | Table | None:
    import narwhals as nw

    # narwhals takes frames and series, so the lesser containers become those.
    pandas, arrow = nw.dependencies.get_pandas(), nw.dependencies.get_pyarrow()
    if pandas and isinstance(value, pandas.Index | pandas.api.extensions.ExtensionArray):
        return _of_series(nw.from_native(pandas.Series(value), series_only=True))
    if arrow and isinstance(value, arrow.Array):
        value = arrow.chunked_array([value])
    elif arrow and isinstance(value, arrow.RecordBatch):
        value = arrow.table(value)
    header = None
    if nw.dependencies.is_pandas_like_dataframe(value):
        # Its headings may be any objects, and may repeat.
        header = _index(value.columns, is_header=True)
        value = value.set_axis(range(len(header.labels)), axis=1)

    own = nw.from_native(value, pass_through=True, allow_series=True)
    if isinstance(own, nw.LazyFrame):
        raise TypeError("this frame is lazy; collect or compute it first")
    if not isinstance(own, nw.Series | nw.DataFrame):
        return None
    native_index = nw.maybe_get_index(own)
    index = None if native_index is None else _index(native_index)
    if isinstance(own, nw.Series):
        return replace(_of_series(own), index=index)
    header = header or _header(own.columns)
    columns = zip(own.iter_columns(), header.labels, strict=True)
    named = [replace(_of_series(series), name=heading) for series, heading in columns]
    return Table(named, len(own), header, index)


def _of_series(series: Any) -> Column:
    import narwhals as nw

    numpy, dtype = sys.modules.get("numpy"), series.dtype
    is_pandas = series.implementation.is_pandas_like()
    is_number = dtype.is_float() or dtype.is_integer() and dtype not in (nw.Int128, nw.UInt128)
    # In a plain array, NaN is a number that has gone wrong, and no null.
    is_plain = is_pandas and numpy and isinstance(series.to_native().dtype, numpy.dtype)
    if numpy and is_number and (is_plain or series.null_count() == 0):
        return Column(series.to_numpy(), series.name)
    if dtype == nw.Float32:
        # By way of its text, so that 0.1 stays 0.1.
        series = series.cast(nw.String).cast(nw.Float64)
    if is_pandas:
        cells = series.to_native().astype(object).to_numpy(na_value=None).tolist()
    else:
        cells = series.to_list()
    return Column(cells, series.name, is_categorical=dtype in (nw.Categorical, nw.Enum))


def _index(index: Any, is_header: bool = False) -> Edge:
    """That of pandas."""
    is_named = any(name is not None for name in index.names)
    if index.nlevels > 1:
        levels = (index.get_level_values(level).tolist() for level in range(index.nlevels))
        return Edge((index.tolist(), *levels), is_named)
    if index.dtype.kind in "iu" and index.equals(sys.modules["pandas"].RangeIndex(len(index))):
        return Edge((range(len(index)),), is_named, is_default=not is_named)
    return _header(index.tolist(), is_named) if is_header else Edge((index.tolist(),), is_named)


def _header(headings: Sequence[Any], is_named: bool = False) -> Edge:
    """A file, polars and Arrow have only strings for headings, even where the items are numbers."""
    places = range(len(headings))
    if list(headings) == [f"column_{place}" for place in places]:
        return Edge((headings,), is_default=True)
    if all(isinstance(one, str) and re.fullmatch(r"-?\d{1,30}", one) for one in headings):
        numbers = [int(heading) for heading in headings]
        return Edge((headings, numbers), is_named, not is_named and numbers == list(places))
    return Edge((headings,), is_named)

"""Each keyword gives one answer, whichever way its data comes."""

import pickle
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse

from dpartition import Family, sd

NAMES = ["Cy", "Ann", "Flo", "Bob", "Ed", "Di"]
SHUFFLED = [3, 0, 5, 1, 4, 2]
GROUPS = ["X", "Y", "Z"]
MARKS = [0.1, 0.7, 0.2, 0.6, 0.3, 0.4]
AGES = [31, 44, 52, 67, 29, 70]
TOWNS = ["a", None, "b", "a", None, "b"]
FIRST = ["X", "X", "X", "Y", None, "Z"]
SECOND = ["Y", "Z", None, "X", None, "X"]
FRIENDS = ["Di", "Cy", None, "Ed", "Flo", "Ann"]
OTHERS = ["Bob", None, None, "Di", None, "Flo"]
SPARSE = [
    getattr(scipy.sparse, f"{form}_{kind}")
    for form in ("bsr", "coo", "csc", "csr", "dia", "dok", "lil")
    for kind in ("array", "matrix")
]


def shuffled(labelled):
    return labelled.iloc[SHUFFLED]


def narrow(cells, kind):
    return kind if isinstance(cells[0], float) else None


def masked(cells):
    return np.ma.array([cell or cells[0] for cell in cells], mask=[cell is None for cell in cells])


COLUMNS = {
    "tuple": tuple,
    "numpy": np.array,
    "numpy, narrow": lambda cells: np.array(cells, narrow(cells, "f4")),
    "masked": masked,
    "pandas": pd.Series,
    "pandas, narrow": lambda cells: pd.Series(cells, dtype=narrow(cells, "f4")),
    "pandas, by name": lambda cells: shuffled(pd.Series(cells, NAMES)),
    "pandas, by a level": lambda cells: shuffled(pd.Series(cells, [[7] * 6, NAMES])),
    "pandas, filtered": lambda cells: pd.Series(cells, [0, 2, 3, 7, 8, 11]),
    "pandas, sorted": lambda cells: pd.Series(cells, SHUFFLED),
    "pandas, nullable": lambda cells: shuffled(pd.Series(cells, NAMES).convert_dtypes()),
    "pandas, nullable and narrow": lambda cells: pd.array(cells, narrow(cells, "Float32")),
    "pandas, on Arrow": lambda cells: pd.Series(cells).convert_dtypes(dtype_backend="pyarrow"),
    "pandas, objects": lambda cells: pd.Series(cells, dtype=object),
    "pandas, sparse": lambda cells: pd.Series(pd.arrays.SparseArray(cells)),
    "an Index": pd.Index,
    "a frame of one": lambda cells: shuffled(pd.DataFrame({"x": cells}, NAMES)),
    "polars": pl.Series,
    "polars, narrow": lambda cells: pl.Series(cells, dtype=narrow(cells, pl.Float32)),
    "Arrow": pa.array,
    "Arrow, narrow": lambda cells: pa.array(cells, narrow(cells, pa.float32())),
    "Arrow, in chunks": lambda cells: pa.chunked_array([cells[:3], cells[3:]]),
}
CATEGORICAL = {
    "pandas": lambda cells: shuffled(pd.Series(cells, NAMES, "category")),
    "a Categorical": pd.Categorical,
    "polars": lambda cells: pl.Series(cells, dtype=pl.Categorical),
    "Arrow": lambda cells: pa.array(cells).dictionary_encode(),
}
FRAMES = {
    "pandas": pd.DataFrame,
    "pandas, nullable": lambda table: pd.DataFrame(table).convert_dtypes(),
    "pandas, without a header": lambda table: pd.DataFrame(zip(*table.values(), strict=True)),
    "numpy": lambda table: np.array([*table.values()], object).T,
    "polars": pl.DataFrame,
    "Arrow": pa.table,
    "Arrow, a batch": pa.record_batch,
}
BY_NAME = {"pandas, by name": lambda table: shuffled(pd.DataFrame(table, NAMES))}

OF_WORDS = {
    "spread": lambda form: {"k": 2, "spread": form(TOWNS)},
    "within": lambda form: {"within": form(TOWNS)},
    "avoid_column": lambda form: {"avoid_column": form(TOWNS)},
    "similar, by categories": lambda form: {"sizes": 2, "similar": form(TOWNS)},
    "in_": lambda form: {"groups": GROUPS, "in_": form(FIRST)},
    "not_in": lambda form: {"groups": GROUPS, "not_in": form(FIRST)},
    "choices": lambda form: {"groups": GROUPS, "sizes": 2, "choices": form(FIRST)},
    "wishes": lambda form: {"sizes": 2, "wishes": form(FRIENDS)},
}
OF_NUMBERS = {
    "sum": lambda form: {"weights": form(MARKS), "sum": (0.7, 0.8)},
    "sum of": lambda form: {"sum": [(form(MARKS), (0.7, 0.8))]},
    "mean": lambda form: {"mean": [(form(AGES), (45, 52))]},
    "balance": lambda form: {"k": 3, "weights": form(AGES), "balance": True},
    "similar": lambda form: {"k": 3, "similar": form(MARKS)},
    "level": lambda form: {"sizes": 3, "level": [form(AGES), sd(form(MARKS))]},
}
OF_A_ROW_FOR_EACH = {
    "spread": ({"k": 2}, {"town": TOWNS, "first": FIRST}),
    "similar": ({"sizes": 2}, {"mark": MARKS, "age": AGES, "town": TOWNS}),
    "level": ({"sizes": 2}, {"mark": MARKS, "age": AGES}),
    "choices": ({"groups": GROUPS, "sizes": 2}, {"first": FIRST, "second": SECOND}),
    "not_in": ({"groups": GROUPS}, {"first": FIRST, "second": SECOND}),
    "wishes": ({"sizes": 2}, {"one": FRIENDS, "other": OTHERS}),
}
PAIRS = {"x": ["Cy", "Ann", "Flo", "Ed"], "y": ["Ann", "Flo", "Di", "Bob"]}
OF_ROWS = {
    "apart": PAIRS,
    "together": PAIRS,
    "connected": PAIRS,
    "avoid": PAIRS,
    "values": {"x": ["Cy", "Flo", "Ed", "Cy", "Ann"], "y": ["Ann", "Bob", "Di", "Flo", "Bob"]},
    "scores": {**PAIRS, "score": [0.1, -0.5, 0.3, -0.2]},
}


def assert_same(given, plain, items=NAMES):
    expected = list(Family(items, **plain))
    free = {key: plain[key] for key in ("k", "sizes", "groups") if key in plain}
    assert 0 < len(expected) < Family(items, **free).count()
    assert list(pickle.loads(pickle.dumps(Family(items, **given)))) == expected


@pytest.mark.parametrize("form", COLUMNS)
@pytest.mark.parametrize("case", OF_WORDS | OF_NUMBERS)
def test_a_column(case, form):
    keywords = (OF_WORDS | OF_NUMBERS)[case]
    assert_same(keywords(COLUMNS[form]), keywords(list))


@pytest.mark.parametrize("form", CATEGORICAL)
@pytest.mark.parametrize("case", OF_WORDS)
def test_a_categorical_column(case, form):
    assert_same(OF_WORDS[case](CATEGORICAL[form]), OF_WORDS[case](list))


@pytest.mark.parametrize("form", FRAMES | BY_NAME)
@pytest.mark.parametrize("keyword", OF_A_ROW_FOR_EACH)
def test_a_frame_with_a_row_for_each_item(keyword, form):
    others, table = OF_A_ROW_FOR_EACH[keyword]
    rows = list(zip(*table.values(), strict=True))
    assert_same({**others, keyword: (FRAMES | BY_NAME)[form](table)}, {**others, keyword: rows})


@pytest.mark.parametrize("form", FRAMES)
@pytest.mark.parametrize("keyword", OF_ROWS)
def test_a_frame_of_pairs(keyword, form):
    rows = list(zip(*OF_ROWS[keyword].values(), strict=True))
    assert_same({keyword: FRAMES[form](OF_ROWS[keyword])}, {keyword: rows})


@pytest.mark.parametrize("form", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_frame_of_numbered_rules_with_gaps(form):
    table = {"x": [0, 2, 4], "y": [1, 3, 5]}
    assert Family(8, k=2, apart=form(table)).count() == 16
    rules = form({**table, "z": [6, None, None]})
    assert_same({"together": rules}, {"together": [(0, 1, 6), (2, 3), (4, 5)]}, 7)


def matrices(cells):
    """Every form of a symmetric matrix whose rows are in the order of the names."""
    labelled, order = pd.DataFrame(cells, NAMES, NAMES), [NAMES[at] for at in SHUFFLED]
    mixed = labelled.loc[order, order]
    yield from (cells, np.matrix(cells), cells.astype("f4"), pd.DataFrame(cells))
    yield from (labelled, mixed, labelled[order], labelled.loc[order])
    yield from (mixed.reset_index(drop=True), mixed.set_axis(range(6), axis=1))
    yield from (pl.DataFrame(cells), pl.from_pandas(mixed), pa.table(mixed.to_dict("list")))
    yield pl.from_pandas(labelled[order].reset_index())
    yield from (form(cells) for form in SPARSE)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning", "ignore::DeprecationWarning")
def test_a_matrix_of_scores():
    cells = np.triu(np.random.default_rng(3).integers(-9, 10, (6, 6)), 1) / 10
    triples = [(NAMES[a], NAMES[b], cells[a, b]) for a in range(6) for b in range(a + 1, 6)]
    best = Family(NAMES, scores=triples).top(9)
    stacked = pd.DataFrame(cells, NAMES, NAMES).stack()
    for scores in [*matrices(cells + cells.T), stacked]:
        top = Family(NAMES, scores=scores).top(9)
        assert (top, [one.score for one in top]) == (best, [one.score for one in best])


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning", "ignore::DeprecationWarning")
@pytest.mark.parametrize("keyword", ["apart", "together", "connected"])
def test_a_graph(keyword):
    pairs = list(zip(*PAIRS.values(), strict=True))
    graphs = [kind([*pairs, ("Di", "Di")]) for kind in (nx.Graph, nx.DiGraph, nx.MultiGraph)]
    for graph in [*graphs, *matrices(nx.to_numpy_array(graphs[0], NAMES))]:
        assert_same({keyword: graph}, {keyword: pairs})


def test_wishes_go_from_the_rows_to_the_columns():
    graph = nx.DiGraph((one, other) for one, other in zip(NAMES, FRIENDS, strict=True) if other)
    graph.add_edges_from([("Cy", "Bob"), ("Cy", "Ed")])
    expected = Family(NAMES, sizes=3, wishes={one: [*graph[one]] for one in graph}).top(10)
    for wishes in graph, nx.to_pandas_adjacency(graph), nx.to_scipy_sparse_array(graph, NAMES):
        top = Family(NAMES, sizes=3, wishes=wishes).top(10)
        assert [one.score for one in top] == [one.score for one in expected]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("form", SPARSE)
def test_sparse_columns_and_places_that_are_no_items(form):
    cells = np.array([[0, 1], [0, 2], [5, 0], [0, 0], [6, 0], [1, 1]])
    assert_same({"sizes": 2, "similar": form(cells)}, {"sizes": 2, "similar": cells})
    scores = np.array([[0, 5, -9], [0, 0, -9], [0, 0, 0]])
    assert Family([2, 0, 1], scores=form(scores))[0] == ((2, 0), (1,))


def test_three_items_and_three_triples():
    triples = {"from": ["a", "b", "a"], "to": ["b", "c", "c"], "score": [5, 4, -7]}
    matrix = pd.DataFrame([[0, 5, -7], [5, 0, 4], [-7, 4, 0]], list("abc"), list("abc"))
    for scores in [*(form(triples) for form in FRAMES.values()), matrix[list("cab")]]:
        assert list(Family("abc", scores=scores)) == [(("a", "b"), ("c",))]
    numbered = matrix.set_axis([30, 10, 20]).set_axis(["30", "10", "20"], axis=1)
    for scores in numbered, pl.from_pandas(numbered):
        assert list(Family([10, 20, 30], scores=scores)) == [((10, 30), (20,))]


def test_a_pivot_of_ranks():
    chosen = [(who, group, 1) for who, group in zip(NAMES, "XXXYYZ", strict=True)]
    chosen += [("Cy", "Y", 3), ("Flo", "Z", 2)]
    ranks = {who: {group: rank for one, group, rank in chosen if one == who} for who in NAMES}
    long = pd.DataFrame(chosen, columns=["Name", "Group", "Rank"])
    for choices in (
        long.pivot(index="Name", columns="Group", values="Rank"),
        long.pivot(index="Name", columns="Group"),
        long.pivot(index="Name", columns="Group", values="Rank").reset_index(),
        pl.from_pandas(long).sort("Name").pivot("Group", index="Name", values="Rank"),
    ):
        others = {"groups": GROUPS, "sizes": 2}
        assert_same({**others, "choices": choices}, {**others, "choices": ranks})


def test_items_come_as_plain_objects():
    for form in pd.Series, pd.Index, pd.Categorical, pl.Series, pa.array, np.array:
        assert Family(form(["b", "a"]), apart=[form(["a", "b"])])[0] == (("b",), ("a",))


def test_numbered_items_and_numbered_rows():
    def alone(items, weights):
        return Family(items, k=2, weights=weights, sum=(2, 9)).find().partition

    rows = pd.DataFrame({"Id": [2, 0, 1], "Weight": [9, 1, 1]})
    assert alone(rows.Id, rows.Weight) == ((2,), (0, 1))
    assert alone([2, 0, 1], rows.set_index("Id").Weight.sort_index()) == ((2,), (0, 1))
    assert alone(3, pd.Series([9, 1, 1], [2, 0, 1])) == ((0, 1), (2,))
    assert alone(3, pd.Series([9, 1, 1], [0, 2, 7])) == ((0,), (1, 2))
    assert alone(3, pd.Series([9, 1, 1], list("cab"))) == ((0,), (1, 2))
    assert alone([1, 2, 3], rows.Weight) == ((1,), (2, 3))
    by_mail = rows.set_axis(["c@x", "a@x", "b@x"])
    assert alone(by_mail.Id, by_mail.Weight.sort_index()) == ((2,), (0, 1))
    assert alone({"a", "b", "c"}, pd.Series({"a": 1, "b": 1, "c": 9})).count(("c",)) == 1


def test_a_series_of_groups_or_of_values():
    assert Family(6, groups=pd.Series({"Bus": 4, "Car": 2})).count() == 15
    assert Family(6, groups=pd.Series({101: 4, 102: None})).count() == 15
    for names in pd.Series(["Bus", "Car"], [4, 9]), pd.Series([101, 102], [4, 9], name="Room"):
        assert Family(6, groups=names).count() == 62
    by_bits = pd.Series({3: 9, 1: 1, 2: 1})
    for values in by_bits, pd.Series({3: 9, 0: 0, 1: 1, 2: 1}), by_bits.sort_index():
        assert Family(2, values=values).find().score == 9
    by_blocks = pd.Series({(0, 1): 9, (0,): 1, (1,): 1, (2,): 1, (0, 1, 2): 3})
    assert Family(3, values=by_blocks)[0] == ((0, 1), (2,))
    for form in pl.Series, pa.array, lambda cells: pd.array(cells, "Float32"), masked:
        assert Family(2, values=form([0.1, 0.2, None])).find().score == 0.3


FRAME = pd.DataFrame({"Age": [1, np.nan, 3], "Pal": ["b", "z", None]}, list("abc"))


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"similar": FRAME[["Age"]]}, ValueError, "similar: the column 'Age': the item 'b': nan"),
        ({"sum": [(FRAME.Age[::-1], 3)]}, ValueError, "sum: the column 'Age': the item 'b'"),
        ({"similar": pl.DataFrame({"Age": [1, 2, None]})}, ValueError, "'Age': the item 'c'"),
        ({"mean": [(FRAME.Pal, 3)]}, TypeError, "mean: the column 'Pal': the item 'a'"),
        ({"wishes": FRAME.Pal}, ValueError, "wishes: the column 'Pal': the item 'b': 'z' is not"),
        ({"wishes": FRAME[["Pal"]]}, ValueError, "the column 'Pal': the item 'b': 'z' is not"),
        ({"groups": ["b"], "in_": FRAME.Pal}, ValueError, "in_: the column 'Pal': the item 'b'"),
        ({"spread": FRAME.Pal[:2]}, ValueError, "spread: the column 'Pal': the index lacks 'c'"),
        ({"spread": FRAME.rename({"c": "d"})}, ValueError, "has 'd', which is not one of"),
        ({"spread": FRAME.rename({"c": "a"})}, ValueError, "the index has 'a' twice"),
        ({"spread": FRAME.rename(str.upper)}, ValueError, "has 'A', which is not one of"),
        ({"scores": pd.DataFrame(np.eye(3), [*"xyz"], [*"xyz"])}, ValueError, "has 'x'"),
        ({"scores": np.full((3, 3), np.inf)}, ValueError, "the pair of 'b' and 'a': inf"),
        ({"spread": pl.LazyFrame({"x": [1, 2, 3]})}, TypeError, "lazy"),
        ({"scores": nx.path_graph("abc")}, TypeError, "scores: expected triples"),
        ({"groups": {"X": (1, 3)}}, TypeError, "give range(1, 4) or {1, 3}"),
        ({"groups": {"X", "Y"}}, TypeError, "not a set"),
        ({"quota": [(FRAME.Age > 1, 1)]}, TypeError, "not True or False for each"),
    ],
)
def test_an_error_names_the_keyword_the_column_and_the_item(keywords, error, words):
    with pytest.raises(error) as raised:
        Family("abc", min_size=1, **keywords)
    assert words in str(raised.value)


def test_two_readings_of_an_index_are_refused():
    with pytest.raises(ValueError, match="may number the rows, or hold the items"):
        Family([2, 0, 1], within=pd.Series(["x", "x", "y"]))
    rows = pd.DataFrame({"Name": list("abc"), "Town": list("yxx")})
    with pytest.raises(ValueError, match="in another order"):
        Family(rows.Name, within=rows.Town.sort_values())


@pytest.mark.parametrize(
    "keywords",
    [
        {"within": [1, 1, 2]},
        {"weights": np.ones(3), "sum": 1},
        {"scores": np.ones((3, 3))},
        {"scores": scipy.sparse.eye_array(3)},
        {"values": [1] * 8},
        {"connected": "line"},
        {"noncrossing": True},
    ],
)
def test_a_set_has_no_places(keywords):
    with pytest.raises(TypeError, match="a set has none"):
        Family({"a", "b", "c"}, **keywords)


def test_no_library_is_loaded_that_the_caller_has_not():
    program = """
import sys, dpartition
libraries = {"narwhals", "networkx", "numpy", "pandas", "polars", "pyarrow", "scipy"}
assert dpartition.Family("abc", k=2, level=[1, 2, 4], equal=True, apart=["ab"]).count()
assert not libraries & set(sys.modules)
import polars
assert dpartition.Family("ab", weights=polars.Series([0.1, 0.2], dtype=polars.Float32), sum=0.3)
assert libraries & set(sys.modules) == {"narwhals", "polars"}
"""
    subprocess.run([sys.executable, "-c", program], check=True)

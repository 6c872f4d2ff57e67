"""Tables of more than 2,000 rows, and the forms of columns."""

import pickle
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse

from dpartition import Family, LimitError, sd


def table(n):
    random = np.random.default_rng(1)
    return pd.DataFrame(
        {
            "Id": [f"p{row}" for row in range(n)],
            "Age": random.integers(18, 80, n),
            "Pay": random.lognormal(3, 0.5, n).round(2),
            "Town": random.choice(["Ayr", "Rye", "Wells"], n),
            "First": random.integers(0, 3, n),
            "Second": random.integers(0, 5, n),
        }
    )


def keywords(rows):
    n, numbers = len(rows), rows[["Age", "Pay"]]
    triples = pd.DataFrame({"a": rows.Id, "b": np.roll(rows.Id, 1), "score": rows.Age})
    return [
        {"k": 2, "spread": rows[["Town", "First"]], "level": [rows.Age, sd(rows.Pay), rows.Town]},
        {"delta": 2, "similar": numbers.to_numpy(), "within": rows.Town},
        {"k": 9, "similar": rows[["Pay", "Town"]], "mean": [(rows.Age, (40, 60))]},
        {"groups": 5, "max_size": n // 4, "choices": rows[["First", "Second"]]},
        {"sizes": 4, "wishes": triples[["b"]], "weights": rows.Pay.to_numpy(), "sum": (0, 400)},
        {"max_size": 3, "scores": triples},
    ]


def lines_run(task):
    """How many lines of the package's Python the task goes through."""
    count = 0

    def trace(frame, event, _):
        nonlocal count
        count += event == "line"
        return trace if "dpartition" in frame.f_code.co_filename else None

    sys.settrace(trace)
    try:
        task()
    finally:
        sys.settrace(None)
    return count


@pytest.mark.parametrize("case", [0, 1, 2, 3, 5])
def test_no_python_runs_for_each_row(case):
    def lines(n):
        rows = table(n)
        given = keywords(rows)[case]
        return lines_run(lambda: Family(rows.Id, **given))

    assert 0 < lines(2400) == lines(4800)


@pytest.mark.parametrize("form", [lambda rows: rows.set_index("Id")[::-1], pl.from_pandas])
def test_no_python_runs_for_each_row_of_any_frame(form):
    def lines(n):
        rows = table(n)
        numbers = form(rows)[["Age", "Pay"]]
        return lines_run(lambda: Family(rows.Id, k=2, similar=numbers))

    assert 0 < lines(2400) == lines(4800)


@pytest.mark.parametrize("case", range(6))
def test_a_large_family_is_searched_and_checked(case):
    rows = table(2400)
    family = pickle.loads(pickle.dumps(Family(rows.Id, effort=0.01, **keywords(rows)[case])))
    found = family.find(seed=1)
    assert len(found.labels) == 2400 and found.score is not None
    assert family.check(found.partition) == []
    with pytest.raises(LimitError, match="2000"):
        family.count()


def test_a_large_search_is_that_of_the_command(dpart, tmp_path):
    rows = table(2400)
    rows.to_csv(tmp_path / "table.csv", index=False)
    flags = "--column Id -k 2 --spread Town --spread First --level Age,sd(Pay),Town --effort 0.01"
    words = ["--items", str(tmp_path / "table.csv"), *flags.split(), "--find", "--seed", "1"]
    family = Family(rows.Id, effort=0.01, **keywords(rows)[0])
    assert [family.find(seed=1).partition] == dpart.partitions(words)


def test_every_form_of_a_column_gives_one_family():
    numbers, towns = [0.1, 0.2, 0.3, 0.4, 0.0, 0.5], ["x", "y", None, "x", "z", "y"]
    expected = list(Family(6, sizes=3, level=numbers))
    for form in np.array(numbers, "f4"), np.array(numbers, ">f8"), pd.array(numbers, "Float64"):
        assert list(Family(6, sizes=3, level=form)) == expected
    expected = list(Family(6, k=2, similar=towns))
    assert expected != list(Family(6, k=2, similar=[1, 2, 0, 1, 3, 2]))
    for form in pd.Series(towns), np.array(towns), pd.Categorical([1, 2, None, 1, 3, 2]):
        assert list(Family(6, k=2, similar=form)) == expected


@pytest.mark.parametrize(
    ("cells", "error", "words"),
    [
        (["1", "2", "2.5", "n/a"], TypeError, "numbers as strings"),
        (["a", "b", 1, "a"], TypeError, "both strings and 1"),
        (["a", "b", "c", "d"], ValueError, "no two items have one category"),
        (np.array([1, np.nan, 2, 3]), ValueError, "nan is no finite number"),
        (pd.Series([1, None, 2, 3], dtype="Int64"), ValueError, "1: the number is missing"),
        (np.arange(5), ValueError, "5 values for 4 items"),
        (sd(["a", "b", "a", "b"]), TypeError, "similar"),
    ],
)
def test_a_column_is_never_misread(cells, error, words):
    with pytest.raises(error, match=words):
        Family(4, sizes=2, similar=cells)


def test_scores_may_be_sparse_but_not_dense():
    scores = scipy.sparse.coo_array(([2.5, 1], ([0, 7], [2999, 8])), shape=(3000, 3000))
    found = Family(3000, scores=scores).find(seed=1)
    assert (found.score, found.proved) == (3.5, True)
    with pytest.raises(LimitError, match="a score for every pair has a limit of 2000"):
        Family(2001, scores=np.zeros((2001, 2001)))

"""Arguments in their several forms, errors, and arrays."""

import itertools
import math
from decimal import Decimal
from fractions import Fraction

import more_itertools
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dpartition import Family, LimitError


@given(st.integers(1, 7), st.data())
def test_restrictions_keep_what_a_filter_keeps(n, data):
    sizes = data.draw(st.sets(st.integers(1, 8), min_size=1))
    apart = data.draw(st.lists(st.sets(st.integers(0, n - 1), max_size=3), max_size=3))
    weights = data.draw(st.lists(st.integers(0, 9), min_size=n, max_size=n))

    def is_kept(block):
        is_apart = all(len(rule.intersection(block)) < 2 for rule in apart)
        return len(block) in sizes and is_apart and sum(weights[item] for item in block) <= 12

    tenths = [weight / 10 for weight in weights]
    family = Family(n, sizes=sizes, apart=apart, weights=tenths, sum=(None, 1.2))
    everything = [tuple(sorted(map(tuple, one))) for one in more_itertools.set_partitions(range(n))]
    expected = [partition for partition in everything if all(map(is_kept, partition))]
    assert sorted(family) == sorted(expected)
    assert [partition for partition in everything if partition in family] == expected


@pytest.mark.parametrize("form", [list, iter])
def test_rows_that_could_be_triples_or_a_matrix_are_refused(form):
    with pytest.raises(ValueError, match="triples or a matrix"):
        Family(3, scores=form([[0, 1, 2], [1, 2, 0], [0, 2, 1]]))


def test_every_form_of_scores_means_the_same():
    matrix = np.array([[np.nan, 5, -7], [5, np.nan, 4], [-7, 4, np.nan]])
    triples = [("a", "b", 5), ("b", "c", 4), ("a", "c", -7)]
    labelled = pd.DataFrame(matrix, index=list("abc"), columns=list("abc"))
    for scores in [
        matrix,
        np.triu(matrix),
        matrix.tolist(),
        pd.DataFrame(matrix),
        labelled.loc[list("cab"), list("cab")],
        triples,
        iter(triples),
        pd.DataFrame(triples, columns=["from", "to", "score"]),
        {(a, b): Decimal(score) for a, b, score in triples},
    ]:
        found = Family("abc", scores=scores).find()
        assert (found.partition, found.score, found.bound) == ((("a", "b"), ("c",)), 5, 5)
    assert Family(3, scores=[(0, 1, 5), (1, 2, 4), (0, 2, -7)]).find().labels == (0, 0, 1)
    assert Family(3, scores=[[0, 1, -2], [1, 0, -1], [-2, -1, 0]]).find().score == 1


def test_every_form_of_choices_and_numbers_means_the_same():
    ranks = pd.DataFrame({"A": [1, 1], "B": [2, None]})
    for choices in [["A", "B"], ["A"]], {1: "A", 0: {"B": 2, "A": 1}}, ranks:
        found = Family(2, groups=["A", "B"], choices=choices).find()
        assert (found.partition, found.score) == (((1,), (0,)), (0, 3))
    for kind in float, Decimal, Fraction, np.float32:
        weights = [kind(text) for text in ("0.1", "0.2", "0.3")]
        assert list(Family(3, weights=weights, sum=0.3)) == [((0, 1), (2,))]
    rows = [[1, 9], [2, 9], [8, 1], [9, 1]]
    for columns in rows, np.array(rows), list(zip(*rows, strict=True)), pd.DataFrame(rows):
        assert list(Family(4, delta=1, similar=columns)) == [((0, 1), (2, 3))]


def test_a_search_gives_a_score_a_bound_and_whether_it_is_proved():
    scores = np.triu(np.random.default_rng(1).integers(-9, 10, (80, 80)), 1)
    found = Family(80, scores=scores, effort=0.01).find(seed=1)
    labels = np.array(found.labels)
    assert found.score == scores[labels[:, None] == labels].sum()
    assert not found.proved and found.score < found.bound <= scores[scores > 0].sum()
    gap = Family(4, k=2, weights=[0.1, 0.2, 0.4, 0.8], balance=True).find()
    assert (gap.score, gap.bound, gap.proved) == (0.1, 0.1, True)
    assert Family(5, k="fewest", max_size=2).find().score == 3
    assert Family(3).find().score is None
    assert Family(3, k=2, apart=[(0, 1, 2)]).find() is None


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"size": 2}, TypeError, "size"),
        ({"delta": -1}, ValueError, "delta: expected 0 or more"),
        ({"sizes": 2.5}, TypeError, "sizes: expected a whole number"),
        ({"sizes": range(3, 3)}, ValueError, "is empty"),
        ({"k": {1, 3}}, ValueError, "k: {1, 3} has gaps"),
        ({"delta": 1, "min_size": 2}, ValueError, "delta cannot be used with min_size"),
        ({"shape": [2, 2]}, ValueError, "sums to 4"),
        ({"equal": "yes"}, TypeError, "equal: expected True or False"),
        ({"apart": ("Ann", "Bob")}, TypeError, "apart: expected a list of collections"),
        ({"apart": [("Ann", "Bo")]}, ValueError, "apart: 'Bo' is not one of the items"),
        ({"apart": [("Ann", "Ann")]}, ValueError, "'Ann'"),
        ({"groups": ["A", "A"]}, ValueError, "'A' names two groups"),
        ({"groups": 2, "in_": {"Ann": 2}}, ValueError, "in_: 2 is not one of the groups"),
        ({"in_": {"Ann": 0}}, ValueError, "does nothing without groups"),
        ({"k": 2, "spread": [1, 2]}, ValueError, "spread: there are 2 values for 3 items"),
        ({"weights": [1, 2, 3]}, ValueError, "does nothing without"),
        ({"weights": [1, math.nan, 3], "sum": 3}, ValueError, "the item 'Bob': nan is no"),
        ({"weights": [1, "2", 3], "sum": 3}, TypeError, "weights"),
        ({"weights": [1, -2, 3], "sum": 3}, ValueError, "no negative numbers"),
        ({"weights": [1, 2, 3], "sum": (3, 2)}, ValueError, "runs backwards"),
        ({"weights": [1, 2, 10**30], "sum": 3}, LimitError, "weights: the numbers pass the limit"),
        ({"connected": [("Ann", "Bob", "Cy")]}, ValueError, "is no pair"),
        ({"weights": [1, 2, 3], "sum": [3]}, ValueError, "sum: expected a number, or the least"),
        ({"scores": np.zeros((2, 2))}, ValueError, "scores: this is a matrix of 2 by 2, for 3"),
        ({"connected": "2x2"}, ValueError, "has 4 cells"),
        ({"level": [1, 2, 3], "similar": [1, 2, 3]}, ValueError, "several aims need an order"),
        ({"k": 2, "level": [1, 2, 3]}, ValueError, "level would put nearly all in one block"),
        ({"similar": [1, 2, 3]}, ValueError, "similar would put each element alone"),
        ({"weights": [1e17, 1e17, 0.01], "sum": 1}, LimitError, "round the numbers"),
        ({"effort": 0}, ValueError, "effort"),
        ({"multiset": True, "apart": [("Ann", "Bob")]}, ValueError, "multiset"),
    ],
)
def test_a_bad_argument_is_named(keywords, error, words):
    with pytest.raises(error) as raised:
        Family(["Ann", "Bob", "Cy"], **keywords)
    assert words in str(raised.value)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: Family(10**12), LimitError, "limit of 1000000"),
        (lambda: Family(itertools.count()), LimitError, "limit of 1000000"),
        (lambda: Family(pd.DataFrame({"a": [1, 2]})), TypeError, "pass a column"),
        (lambda: Family(501)[0], LimitError, "limit of 500"),
        (lambda: Family(65).masks(), LimitError, "limit of 64"),
        (lambda: Family(25_000, delta=2, effort=0.01).count(), LimitError, "effort=X"),
        (lambda: Family(3)[5], IndexError, "below 5"),
        (lambda: Family(3)[-6], IndexError, "out of range"),
        (lambda: Family(3)[::2], ValueError, "a step of 1"),
        (lambda: len(Family(3)), TypeError, "len"),
        (lambda: Family("abc", delta=1).index(["ab", "c"]), ValueError, "the block of 'c'"),
        (lambda: Family("abc").index(["ab"]), ValueError, "'c' is in no block"),
        (lambda: ["aa"] in Family("aa"), ValueError, "any of 2 equal items"),
        (lambda: Family(3, k=4).sample(1), ValueError, "nothing to sample"),
        (lambda: Family(3).sample(1, seed=2**64), ValueError, "seed"),
        (lambda: Family(4, sizes=2).rounds(4), ValueError, "impossible"),
        (lambda: Family(3).shard(3, 3), ValueError, "0 <= i < m"),
        (lambda: Family(3).labels(rows=0), ValueError, "rows"),
        (lambda: Family(3).counts("size"), ValueError, "'blocks', 'shape' or 'pairs'"),
    ],
)
def test_a_bad_call_is_named(call, error, words):
    with pytest.raises(error) as raised:
        call()
    assert words in str(raised.value)


def test_only_the_numbers_up_to_n_count_in_a_range():
    assert Family(4, k=range(3, 10**30, 2)).count() == 6
    assert Family(4, sizes=range(0, 10**30, 2)).count() == 4
    assert Family(4, sizes=range(5, 10**30, 2)).count() == 0


def test_a_large_set_has_fewer_rows_to_an_array():
    assert [array.shape for array in Family(10**6, k=1).labels()] == [(1, 10**6)]


def test_anything_else_is_not_in_a_family():
    family = Family(3)
    for other in 5, None, [[0, 1]], [[0, 1], [1, 2]], [[0, 1, 2], []], [0, 1], [[0, 1, "x"]]:
        assert other not in family
    assert [range(1000)] in Family(1000)


def test_empty_sets_and_empty_families():
    assert list(Family(0)) == [()] and list(Family(3, k=4)) == []
    assert [array.shape for array in Family(0).labels()] == [(1, 0)]
    assert [array.shape for array in Family(0).masks()] == [(1, 0)]
    assert list(Family(3, k=4).labels()) == list(Family(3, k=4).masks()) == []
    assert list(Family(0, groups={"A": [0], "B": [0]})) == [((), ())]
    assert list(Family(2).shard(0, 3)) == list(Family(2).shard(0, 3).labels()) == []


@pytest.mark.parametrize(("n", "kind"), [(256, np.uint8), (257, np.uint16), (65_537, np.uint32)])
def test_labels_have_the_smallest_type(n, kind):
    family = Family(n, max_size=1)
    assert [(one.dtype, one.tolist()) for one in family.labels(2)] == [(kind, [list(range(n))])]
    assert list(family) == [tuple((item,) for item in range(n))]


@pytest.mark.parametrize(("n", "delta"), [(11, 0), (20, 3), (64, 1), (65, 1), (300, 0)])
def test_tuples_say_what_labels_say(n, delta):
    family, count = Family(n, delta=delta), 60_000 if n < 65 else 3000
    labels = next(family.labels(count))
    for row, partition in zip(labels.tolist(), itertools.islice(family, count), strict=True):
        assert sum(map(len, partition)) == n
        assert all(row[item] == label for label, block in enumerate(partition) for item in block)


def test_arrays_are_the_callers_to_keep():
    for method in Family(7).labels, Family(7).masks:
        arrays = list(method(rows=400))
        assert [len(array) for array in arrays] == [400, 400, 77]
        arrays[0][:] = 0
        assert np.array_equal(np.concatenate(arrays)[400:], next(method(rows=10**15))[400:])


def test_a_range_of_sums_may_reach_below_zero():
    pairs = {"sizes": 2, "weights": [1, 2, 3, 4]}
    assert Family(4, **pairs, sum=(-1, 100)).count() == 3
    assert Family(4, **pairs, sum=(None, -1)).count() == 0

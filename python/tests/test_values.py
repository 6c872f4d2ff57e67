"""A value for each block, in each of its forms, against a search through all partitions."""

import itertools
import math
import pickle
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dpartition import Family, LimitError

THREE = {"a": 1, "b": 1, "c": 1, "ab": 4, "ac": 3, "bc": 3, "abc": 4}


def bits(block):
    return sum(1 << item for item in block)


@st.composite
def columns(draw):
    n = draw(st.integers(1, 6))
    value = st.one_of(st.integers(-9, 9).map(lambda tenths: tenths / 10), st.just(-math.inf))
    return n, [0, *draw(st.lists(value, min_size=2**n - 1, max_size=2**n - 1))]


@settings(derandomize=True, deadline=None, database=None)
@given(columns(), st.integers(1, 6))
def test_every_form_gives_what_a_search_gives(table, max_size):
    n, column = table
    totals = {
        partition: sum(Decimal(str(column[bits(block)])) for block in partition)
        for partition in Family(n, max_size=max_size)
    }
    totals = {partition: total for partition, total in totals.items() if total.is_finite()}
    in_order = sorted(totals, key=lambda partition: -totals[partition])
    blocks = list(Family(n).candidates())
    for values in (
        column,
        column[1:],
        np.array(column),
        np.array(column[1:], dtype=np.float32),
        pd.Series(column),
        lambda block: column[bits(block)],
        {frozenset(block): column[bits(block)] for block in blocks},
        pd.Series([column[bits(block)] for block in blocks], index=map(frozenset, blocks)),
    ):
        family = Family(n, max_size=max_size, values=values)
        assert list(family) == [one for one in in_order if totals[one] == totals[in_order[0]]]
        top = family.top(7)
        assert top == in_order[:7]
        assert [one.score for one in top] == [float(totals[one]) for one in top]

    family = Family(n, max_size=max_size, values=column, weighted=True)
    assert list(family) == list(totals) and family.count() == len(totals)
    weights = {partition: math.exp(total) for partition, total in totals.items()}
    whole, pairs = sum(weights.values()), Counter()
    assert math.exp(family.log_weight()) == pytest.approx(whole, rel=1e-9)
    for partition, weight in weights.items():
        for block in partition:
            pairs.update(dict.fromkeys(itertools.combinations(block, 2), weight / whole))
    assert {pair: p for pair, p in family.counts("pairs").items() if p} == pytest.approx(pairs)


@pytest.mark.parametrize(("n", "sizes"), [(12, range(2, 9)), (12, 2), (40, range(1, 3))])
def test_a_function_is_called_once_for_each_candidate(n, sizes):
    calls = []

    def value(block):
        calls.append(block)
        return -max(block) + min(block) + len(block) * (len(block) == 2)

    family = Family(n, sizes=sizes, apart=[(0, 2)], values=value)
    found, copy = family.find(seed=1), pickle.loads(pickle.dumps(family))
    assert calls == list(Family(n, sizes=sizes, apart=[(0, 2)]).candidates())
    assert len(set(calls)) == len(calls)
    assert found.partition == tuple((at, at + 1) for at in range(0, n, 2)) == copy[0]
    assert (found.score, found.proved) == (n // 2, True)


@pytest.mark.parametrize("kind", [ValueError, TypeError, StopIteration, KeyboardInterrupt])
def test_an_exception_of_the_function_comes_out_unchanged(kind):
    error = kind("mine")

    def value(block):
        if len(block) == 3:
            raise error
        return 1

    with pytest.raises(kind) as raised:
        Family(5, values=value)
    assert raised.value is error and raised.value.args == ("mine",)


def test_numbers_of_any_type_are_added_up_exactly():
    for tenth, fifth in (0.1, 0.2), (Decimal("0.1"), Fraction(1, 5)), (np.float32(0.1), 0.2):
        assert Family("ab", values={"a": tenth, "b": fifth, "ab": 0.3}).count() == 2
    assert Family(2, values=np.array([0, 2**53, 1, 2**53]))[0] == ((0,), (1,))
    assert Family(2, values=np.array([np.nan, 1, 1, 3]))[0] == ((0, 1),)
    assert Family(2, values=lambda block: 1 if len(block) == 1 else None).count() == 1


def test_the_top_is_a_list_of_partitions_with_scores():
    top = pickle.loads(pickle.dumps(Family("abc", values=THREE).top(3)))
    assert top == [(("a", "b"), ("c",)), (("a", "b", "c"),), (("a", "c"), ("b",))]
    assert [partition.score for partition in top] == [5, 4, 4]
    assert len(Family(4, k=2, min_size=1, level=[1, 2, 4, 8]).top(99)) == 7


def test_blocks_without_values_give_exact_covers_and_rounds():
    blocks = [{1, 2}, {3, 4}, {1, 3}, {2, 4}, {1}, {2, 3, 4}, {2}]
    covers = Family(range(1, 5), values=blocks)
    assert covers.count() == 4 and len(covers.rounds(2, seed=1)) == 2


def test_weighted_draws_are_seeded_and_follow_the_weights():
    family = Family("ab", values={"a": 1e4, "b": 1e4, "ab": 2e4 + math.log(3)}, weighted=True)
    draws = family.sample(4000, seed=1)
    assert draws == family.sample(4000, seed=1)
    assert 2880 < draws.count((("a", "b"),)) < 3120
    assert family.counts("blocks") == pytest.approx({1: 0.75, 2: 0.25})


@pytest.mark.parametrize(
    ("keywords", "kind", "words"),
    [
        ({"values": [1] * 6}, ValueError, "3 items need 2**3 values"),
        ({"values": np.zeros(16)}, ValueError, "16 values would fit 4 items"),
        ({"values": np.array([0, 1, 1, np.nan, 1, 1, 1, 1])}, ValueError, "('a', 'b'): NaN"),
        ({"values": lambda block: math.inf}, ValueError, "('a',): inf is no finite number"),
        ({"values": lambda block: "high"}, TypeError, "the block ('a',)"),
        ({"values": {"ab": 1, "ba": 2}}, ValueError, "given twice"),
        ({"values": {("a", "z"): 1}}, ValueError, "'z' is not one of the items"),
        ({"values": {(): 0}}, ValueError, "a block is empty"),
        ({"values": {"a": 1e30}}, LimitError, "passes the limit"),
        ({"values": 7}, TypeError, "expected a function"),
        ({"values": {1, 2, 3, 4, 5, 6, 7}}, TypeError, "a set has none"),
        ({"values": THREE, "level": [1, 2, 3]}, ValueError, "several aims need an order"),
        ({"values": THREE, "multiset": True}, ValueError, "copies are alike"),
        ({"values": list(THREE), "weighted": True}, ValueError, "weighted does nothing"),
    ],
)
def test_a_bad_table_is_refused(keywords, kind, words):
    with pytest.raises(kind) as raised:
        Family("abc", **keywords)
    assert words in str(raised.value)


def test_what_cannot_be_done_is_refused_before_any_call():
    with pytest.raises(LimitError, match="limit of 10000000 blocks"):
        Family(40, values=pytest.fail)
    with pytest.raises(ValueError, match="top needs an aim"):
        Family(3).top(2)
    with pytest.raises(ValueError, match="weighted=True"):
        Family("abc", values=THREE).log_weight()
    with pytest.raises(ValueError, match="2 equal items"):
        Family("aab").counts("pairs")


def test_too_many_candidates_are_refused_before_any_call():
    with pytest.raises(LimitError, match="narrow the sizes"):
        Family(1000, values=pytest.fail, weighted=True)

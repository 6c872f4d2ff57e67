"""A Fraction or a Decimal is exact, or else refused."""

import math
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dpartition import Family, LimitError

THIRD = Fraction(1, 3)
FRACTIONS = st.builds(Fraction, st.integers(0, 6), st.sampled_from([1, 2, 3, 7, 9]))


@given(st.lists(FRACTIONS, min_size=1, max_size=5), FRACTIONS, FRACTIONS)
def test_sums_means_and_gaps(weights, least, width):
    n, ends = len(weights), (least, least + width)

    def total(block):
        return sum(weights[item] for item in block)

    for keyword, measure in ("sum", total), ("mean", lambda block: total(block) / len(block)):
        kept = [one for one in Family(n) if all(least <= measure(own) <= ends[1] for own in one)]
        assert list(Family(n, weights=weights, **{keyword: ends})) == kept
        assert list(Family(n, **{keyword: [(weights, ends)]})) == kept
    gaps = [max(map(total, one)) - min(map(total, one)) for one in Family(n, k=min(n, 2))]
    assert Family(n, k=min(n, 2), weights=weights, balance=True).find().score == min(gaps)


@given(st.lists(FRACTIONS, min_size=16, max_size=16))
def test_values_and_scores(numbers):
    def value(block):
        return numbers[sum(1 << item for item in block)]

    scores = {(a, b): numbers[4 * a + b] - 1 for a in range(4) for b in range(a)}

    def of_pairs(block):
        return sum(scores[a, b] for a in block for b in block if b < a)

    for aim, score in ({"values": numbers}, value), ({"values": value}, value), (
        {"scores": scores},
        of_pairs,
    ):
        totals = sorted((sum(map(score, one)) for one in Family(4)), reverse=True)
        assert [one.score for one in Family(4, **aim).top(15)] == totals
        weight = math.exp(Family(4, **aim, weighted=True).log_weight())
        assert weight == pytest.approx(sum(map(math.exp, totals)), rel=1e-9)


def test_thirds_add_up_to_one():
    assert Family(3, weights=[THIRD] * 3, sum=1).count() == 1
    assert Family(3, weights=[0, 0, 1], mean=THIRD).count() == 1
    assert Family(2, weights=[THIRD, 0.5], sum=(Fraction(5, 6), 10**50)).count() == 1
    (breach,) = Family(2, weights=[THIRD, 2 * THIRD], sum=(0, 0.9)).check([[0, 1]])
    assert "a sum of 1," in breach.message


def test_a_score_has_the_type_of_its_numbers():
    for number in 1, 0.5, Decimal("0.1"), THIRD:
        score = Family(2, scores={(0, 1): number}).find().score
        assert (score, type(score)) == (number, type(number))


@pytest.mark.parametrize(
    "number",
    [Decimal(1) / 3, Decimal("1e-99999"), Fraction(1, 3**41), Fraction(3**90, 2)],
)
def test_what_would_be_rounded_is_refused(number):
    for keywords in (
        {"weights": [number, 1], "sum": 1},
        {"weights": [number, 1], "mean": 1},
        {"scores": {(0, 1): number}},
        {"values": [0, 1, 1, number]},
    ):
        with pytest.raises(LimitError):
            Family(2, **keywords)

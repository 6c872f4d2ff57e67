"""Exact sums of products, against SymPy and against a sum over every partition."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy
from sympy.functions.combinatorial.numbers import stirling

from dpartition import Family, LimitError


def test_bell_polynomials_agree_with_sympy():
    factors = [sympy.Rational((-3) ** size + size, size + 1) for size in range(1, 15)]
    for n in 1, 6, 14:
        expected = {k: sympy.bell(n, k, factors) for k in range(1, n + 1)}
        assert Family(n, size_factors=factors).counts("blocks") == expected
        by_block = Family(n, factors=lambda block: factors[len(block) - 1])
        assert by_block.counts("blocks") == expected
        assert by_block.total() == sum(expected.values())


def test_stirling_numbers_agree_with_sympy(dpart):
    cycles = Family(90, size_factors=lambda size: (-1) ** (size - 1) * math.factorial(size - 1))
    expected = {k: stirling(90, k, kind=1, signed=True) for k in range(1, 91)}
    assert cycles.counts("blocks") == expected
    assert cycles.total() == 0 and type(cycles.total()) is int
    rows = [row.split() for row in dpart.text("-n 1-40 --by blocks".split()).splitlines()]
    assert [list(map(int, row)) for row in rows] == [
        [n, k, stirling(n, k)] for n in range(1, 41) for k in range(1, n + 1)
    ]


def test_each_form_of_factors_gives_the_same_total():
    column = [Fraction(bits * bits % 11 - 4, 4) for bits in range(32)]

    def factor(block):
        return column[sum(1 << item for item in block)]

    rules = {"apart": [(0, 4)], "max_size": 3}
    plain = Family(5, **rules)
    expected = sum(math.prod(map(factor, partition)) for partition in plain)
    floats = np.array(column, dtype=float)
    by_block = {block: factor(block) or None for block in Family(5).candidates()}
    forms = [factor, column, column[1:], by_block, floats, floats.astype("f4"), pd.Series(floats)]
    for form in [*forms, [Decimal(one) for one in floats]]:
        family = pickle.loads(pickle.dumps(Family(5, factors=form, **rules)))
        assert family.total() == expected and type(family.total()) is Fraction
        assert family.count() == plain.count()


def test_no_digit_is_lost():
    long = Decimal("0." + "123456789" * 9)
    assert Family(2, size_factors=[long, -(10**5000)]).total() == Fraction(long) ** 2 - 10**5000
    assert Family(1, size_factors=[0.1]).total() == Fraction(1, 10)


def test_an_index_or_a_key_is_the_size():
    for form in {2: 1}, pd.Series([1], index=[2]), np.array([False, True]), iter([0, 1]):
        assert Family(6, size_factors=form).total() == 15


def test_draws_are_those_of_the_command(dpart):
    words = "-n 30 --size-factors - --sample 20 --seed 4".split()
    family = Family(range(1, 31), size_factors=[1, Fraction(2, 3), 0, 50])
    assert family.sample(20, seed=4) == dpart.partitions(words, "1\n2/3\n0\n50\n")
    (drawn,) = Family(30_000, sizes="even").sample(1)
    assert {len(block) % 2 for block in drawn} == {0}


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: Family("ab", factors={"ab": math.nan}), ValueError, r"factors: the block \('a'"),
        (lambda: Family(2, size_factors=[1, "2"]), TypeError, "size_factors: size 2"),
        (lambda: Family(2, size_factors=[1j]), TypeError, "size 1"),
        (lambda: Family(2, size_factors={1, 2}), TypeError, "in order"),
        (lambda: Family(2, size_factors={0: 1}), ValueError, "size_factors"),
        (lambda: Family(3, factors=[1] * 6), ValueError, "there are 6"),
        (lambda: Family("ab", factors=["ab"]), TypeError, "needs a number"),
        (lambda: Family(40, factors=len), LimitError, "26 items"),
        (lambda: Family(2001, size_factors=abs), LimitError, "2000 items"),
        (lambda: Family(2, factors=len, values=len), ValueError, "cannot be used with values"),
        (lambda: Family(2, size_factors=abs, apart=[(0, 1)]), ValueError, "only with sizes"),
        (lambda: Family(2, factors=len).sample(1), ValueError, "each size"),
        (lambda: Family(2, factors=len).counts("shape"), ValueError, "cannot be used"),
        (lambda: Family(2, factors=len).find(), ValueError, "cannot be used"),
        (lambda: Family(2).total(), ValueError, "needs a family with factors"),
    ],
)
def test_errors_name_their_cause(call, error, words):
    with pytest.raises(error, match=words):
        call()

"""Aims in order, every value of a column, empty cells, and a range for each group."""

from datetime import date

import numpy as np
import pandas as pd
import polars as pl
import pytest

from dpartition import Family, each

SIDES = {
    "groups": ["Red", "Blue"],
    "equal": True,
    "weights": [95, 82, 71, 60, 54, 43, 37, 18],
    "balance": True,
    "choices": ["Red"] * 4 + ["Blue"] * 4,
}


def test_the_first_aim_matters_most():
    family = Family(8, **SIDES, priority=["balance", "choices"])
    found = family.find(seed=1)
    assert list(family) == [found.partition] == [((1, 2, 3, 7), (0, 4, 5, 6))]
    assert (found.score, found.scores, found.proved) == (2, (2, (2, 6)), True)
    assert [(one.aim, one.proved) for one in found.standings] == [
        ("balance", True),
        ("choices", True),
    ]
    assert Family(8, **SIDES, priority=["choices", "balance"]).find().scores == ((0, 8), 156)
    with pytest.raises(ValueError, match="takes only one"):
        family.top(2)


@pytest.mark.parametrize("priority", [None, ["balance"], ["balance", "level"], ["choices"] * 2])
def test_several_aims_need_their_order(priority):
    with pytest.raises(ValueError, match="priority"):
        Family(8, **SIDES, priority=priority)


def test_each_value_of_a_column():
    homes = pd.Series(["a", "a", "b", "b", "c", "c", None])
    assert Family(6, k=2, together=each(homes[:6])).count() == 3
    assert Family(6, k=2, apart=[each(homes[:6]), (0, 2)]).count() == 2
    assert Family(7, k=2, apart=each(homes)).count() == 8
    assert list(Family(7, quota=[(each(homes), {0, 2})])) == list(Family(7, together=each(homes)))


@pytest.mark.parametrize("form", [list, pl.Series, pd.array, lambda cells: np.array(cells, float)])
def test_an_empty_cell(form):
    marks = form([10, 20, 30, None])
    for keywords in {"mean": [(marks, 20)]}, {"level": marks}:
        assert list(Family(4, sizes=2, **keywords)) == [((0, 2), (1, 3))]
    for keywords in {"sum": [(marks, 20)]}, {"similar": marks}, {"weights": marks, "mean": 20}:
        with pytest.raises(ValueError, match="the item 3"):
            Family(4, sizes=2, **keywords)


def test_a_date_is_a_number_of_days():
    born = [date(2015, 1, day) for day in (1, 2, 30, 29)]
    for column in born, pd.to_datetime(pd.Series(born)), pl.Series(born):
        family = Family(4, sizes=2, mean=[(column, (date(2015, 1, 15), date(2015, 1, 16)))])
        assert family.count() == 2
    assert list(Family(1, weights=born[:1], sum=42005)) == [((0,),)]


def test_a_range_for_each_group():
    people, ranges = [4, 1, 1, 4], {"A": 4, "B": (6, None)}
    for keywords in {"weights": people, "sum": ranges}, {"sum": [(people, ranges)]}:
        family = Family(4, groups=["A", "B"], connected="line", **keywords)
        assert list(family) == [((0,), (1, 2, 3)), ((3,), (0, 1, 2))]
        assert [one.restriction.keyword for one in family.check([[0, 1], [2, 3]])] == ["sum"]
    with pytest.raises(TypeError, match="named groups"):
        Family(4, weights=people, sum=ranges)


def test_rounds_with_absentees():
    family = Family("abcde", k=2, equal=True, apart=["bc"])
    breaches = family.check_rounds([["ab", "cde"], [None, 1, 1, 2, 2]])
    assert [(one.round, one.items) for one in breaches] == [(1, ("b", "c")), (1, ("d", "e"))]
    assert "'b' and 'c' must be apart" in breaches[0].message

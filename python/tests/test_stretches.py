"""Slices, labels that go back in, and a caller's own test of a prefix."""

import itertools
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dpartition import Family

FAMILIES = [
    Family(5),
    Family(0),
    Family(3, k=4),
    Family(6, delta=1, apart=[(0, 5)]),
    Family(4, groups={"A": range(3), "B": None, "C": range(2)}),
    Family("aabbc", multiset=True),
    Family(5, noncrossing=True),
    Family(6, sizes=2, level=[1, 1, 2, 2, 3, 3]),
]
ENDS = st.none() | st.integers(-60, 60)


def labels_of(listing):
    return [tuple(row) for array in listing.labels() for row in array.tolist()]


@given(st.sampled_from(FAMILIES), st.lists(st.tuples(ENDS, ENDS), min_size=1, max_size=2))
def test_a_slice_is_that_of_a_list(family, slices):
    shard, partitions, labels = family, list(family), labels_of(family)
    assert bool(family) == bool(partitions)
    for ends in itertools.starmap(slice, slices):
        shard, partitions, labels = shard[ends], partitions[ends], labels[ends]
    shard = pickle.loads(pickle.dumps(shard))
    assert (list(shard), labels_of(shard)) == (partitions, labels)
    assert (shard.count(), bool(shard)) == (len(partitions), bool(partitions))
    assert [shard[at] for at in range(-len(partitions), len(partitions))] == 2 * partitions
    with pytest.raises(IndexError):
        shard[len(partitions)]


def test_a_slice_and_a_truth_value_need_no_count():
    assert len(list(Family(100_000, delta=2)[3:5])) == 2
    assert Family(5000, noncrossing=True) and not Family(5001, noncrossing=True, sizes=2)
    assert Family(5000, sizes=2, level=range(5000), apart=[(0, 1)])
    assert not Family(5000, sizes=2, together=[(0, 1, 2)])


@pytest.mark.parametrize("family", FAMILIES)
def test_labels_go_back_in(family):
    rows = [row for array in family.labels() for row in array]
    for form in np.array, tuple, pd.Series, pl.Series:
        assert [family.index(form(row)) for row in rows] == list(range(len(rows)))
    assert all(row in family and family.check(row) == [] for row in rows)


def test_a_column_of_labels_may_have_any_words_or_the_names_of_groups():
    family = Family(["Cy", "Ann", "Bob"], k=2)
    teams = pd.Series({"Ann": "x", "Bob": "y", "Cy": "y"})
    for labels in teams, teams.to_dict(), ["y", "x", "y"]:
        assert family[family.index(labels)] == (("Cy", "Bob"), ("Ann",))
    rides = Family(["Cy", "Ann", "Bob"], groups=["x", "y"])
    assert rides[rides.index(teams)] == (("Ann",), ("Cy", "Bob"))
    assert ["x", "y", "z"] not in rides and ["x", None, "y"] not in family
    assert family.check_rounds(pd.DataFrame({"1": teams, "2": teams}))[0].items == ("Cy", "Bob")
    with pytest.raises(ValueError, match="'Ann' has no label"):
        family.check(["x", None, "y"])
    with pytest.raises(ValueError, match="names of groups, or their numbers"):
        assert [1, 0, 0] in Family(3, groups=[1, 0])


@given(st.sampled_from(FAMILIES), ENDS, ENDS, st.integers(2, 9))
def test_a_pruned_listing_is_a_filtered_one(family, start, stop, salt):
    def passes(labels):
        return sum(label * 3**at for at, label in enumerate(labels)) % salt != 1

    for listing in family, family[start:stop]:
        asked, prefixes, kept = [], set(), []
        for labels, partition in zip(labels_of(listing), listing, strict=True):
            for length in range(1, len(labels) + 1):
                prefixes.add(labels[:length])
                if not passes(labels[:length]):
                    break
            else:
                kept.append(partition)
        pruned = listing.pruned(lambda labels, asked=asked: asked.append(labels) or passes(labels))
        assert (list(pruned), asked) == (kept, sorted(prefixes))


def test_square_free_strings():
    def is_square_free(labels):
        halves = range(1, len(labels) // 2 + 1)
        return not any(labels[-half:] == labels[-2 * half : -half] for half in halves)

    assert len(list(Family(18, k=3).pruned(is_square_free))) == 232
    long = next(Family(300, k=3).pruned(is_square_free))
    labels = tuple(next(at for at in range(3) if item in long[at]) for item in range(300))
    assert all(is_square_free(labels[:length]) for length in range(1, 301))


@pytest.mark.parametrize("kind", [ValueError, KeyboardInterrupt, StopIteration])
def test_an_exception_of_the_test_comes_out_and_loses_nothing(kind):
    errors, error = [(0, 1, 1)], kind("mine")

    def test(labels):
        if labels in errors:
            errors.clear()
            raise error
        return True

    seen, pruned = [], Family(4).pruned(test)
    with pytest.raises(RuntimeError if kind is StopIteration else kind) as raised:
        seen.extend(pruned)
    assert error in (raised.value, raised.value.__cause__) and error.args == ("mine",)
    assert seen + list(pruned) == list(Family(4))

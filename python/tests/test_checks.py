"""What a partition breaks, and which restrictions clash."""

import pytest

from dpartition import Clash, Family, Restriction

PEOPLE = ["Ann", "Bob", "Cy", "Di", "Ed", "Flo"]
SPLIT = [PEOPLE[:3], PEOPLE[3:]]
SCORES = [0.9, 0.8, 0.7, 0.3, 0.2, 0.1]
XY = {"groups": ["X", "Y"]}


@pytest.mark.parametrize(
    ("keywords", "restriction", "words"),
    [
        ({"delta": 3}, Restriction("delta"), "has 3 members, and the least is 4"),
        ({"k": 3}, Restriction("k"), "it has 2 blocks, not 3"),
        ({"shape": [4, 2]}, Restriction("shape"), "its sizes are 3 and 3"),
        ({"groups": {"X": None, "Y": 2}}, Restriction("groups", 1), "the most is 2"),
        (
            {"apart": [("Ann", "Di"), ("Ann", "Bob")]},
            Restriction("apart", 1, ("Ann", "Bob")),
            "'Ann' and 'Bob' must be apart",
        ),
        ({"together": [("Cy", "Di")]}, Restriction("together", 0, ("Cy", "Di")), "are apart"),
        (
            {**XY, "in_": {"Ann": "X"}, "not_in": {"Ed": "Y"}},
            Restriction("not_in", 0, ("Ed",)),
            "'Ed' may not be",
        ),
        ({"avoid": [("Ed", "Flo")]}, Restriction("avoid", 0, ("Ed", "Flo")), "have met before"),
        ({"quota": [(["Ann"], 1)]}, Restriction("quota", 0, ("Ann",)), "has 0 of them"),
        ({"k": 2, "spread": "aabbbb"}, Restriction("spread"), "its share is 1"),
        ({"within": "aabbbb"}, Restriction("within"), "mixes 2"),
        ({"weights": SCORES, "sum": (0, 2)}, Restriction("sum"), "a sum of 2.4"),
        ({"sum": [(SCORES, (0, 2))]}, Restriction("sum"), "a sum of 2.4"),
        ({"weights": SCORES, "mean": (0.4, 0.6)}, Restriction("mean"), "a mean of 0.8"),
        ({"connected": [("Ann", "Bob")]}, Restriction("connected"), "not connected"),
        ({"values": [SPLIT[0]]}, Restriction("values"), "is not one of the blocks"),
    ],
)
def test_each_keyword_is_named_with_its_figures(keywords, restriction, words):
    (breach,) = Family(PEOPLE, **keywords).check(SPLIT)
    assert breach.restriction == restriction and words in breach.message


def test_a_check_is_empty_exactly_for_the_partitions_of_the_family():
    keywords = {"delta": 1, "apart": [(0, 1)], "weights": range(6), "sum": (3, 11)}
    family = Family(6, **keywords)
    assert [one for one in Family(6) if not family.check(one)] == list(family)
    assert Family(6, k="fewest", equal=True, level=range(6)).check([[0, 1], [2, 3], [4, 5]]) == []
    with pytest.raises(ValueError, match="5 is in no block"):
        family.check([[0, 1, 2, 3, 4]])


def test_a_schedule_names_the_pairs_that_meet_again():
    golf = Family(9, sizes=3)
    rounds = golf.rounds(4, seed=1)
    assert golf.check_rounds(rounds) == []
    again = golf.check_rounds([*rounds, rounds[0]])
    assert len(again) == 9 and {breach.round for breach in again} == {4}
    assert again[0].restriction == Restriction("rounds") and again[0].items == rounds[0][0][:2]


def test_a_clash_has_just_the_rules_that_it_takes():
    rules = [("Ann", "Bob"), ("Di", "Ed"), ("Bob", "Cy"), ("Ann", "Cy")]
    parts = tuple(Restriction("apart", index, rules[index]) for index in (0, 2, 3))
    assert Family(PEOPLE, k=2, apart=rules).clash() == Clash(parts, is_least=True)
    assert Family(PEOPLE, k=3, apart=rules).clash() is None
    assert Family(PEOPLE, sizes=4, apart=rules).clash() == Clash((), is_least=True)


def test_a_function_of_values_is_blamed_as_a_dict_is():
    for values in {"ab": 1}, lambda block: 1 if len(block) == 2 else None:
        family = Family("ab", apart=["ab"], values=values)
        assert [one.keyword for one in family.clash().restrictions] == ["apart", "values"]
        assert [one.restriction.keyword for one in family.check(["ab"])] == ["apart"]

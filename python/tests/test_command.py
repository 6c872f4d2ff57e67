"""Each keyword gives what its flag gives: the order, the ranks and the seeded draws."""

import inspect
import re

import numpy as np
import pandas as pd
import pytest

import dpartition
from dpartition import Family, sd

TABLE = pd.DataFrame(
    {
        "Name": list("abcdefgh"),
        "Side": list("xyxyxyxy"),
        "Club": ["p", "p", None, None, None, "q", "q", None],
        "Score": [0.1, 0.2, 0.3, 0.7, 0.3, 0.4, 0.9, 0.6],
        "Past": [1, 2, 3, 4, 5, 3, 6, 1],
        "Pal": ["c", None, "h", "f", None, "a", None, "b"],
        "First": ["A", "A", "B", "C", "A", None, "A", "B"],
        "Second": ["B", "C", "C", "A", None, None, "C", "A"],
    }
)
COLUMN = [bits * bits % 7 / 4 for bits in range(256)]
CREWS = ["ab", "cd", "ef", "gh", "abc", "def", "ach", "bdg", "eh", "fg"]
FILES = {
    "pairs": "a,b,2.5\nb,c,-1\nd,f,2\ng,h,0.25\n",
    "met": "{a,b,c} {d,e} {f,g,h}\n",
    "column": "".join(f"{value}\n" for value in COLUMN),
    "crews": "".join(f"{{{','.join(crew)}}}\n" for crew in CREWS),
}
ABC = {"groups": list("ABC")}
SCORES = {("a", "b"): 2.5, ("b", "c"): -1, ("d", "f"): 2, ("g", "h"): 0.25}

CASES = {
    "": {},
    "-d 1": {"delta": 1},
    "--min-size 2 --max-size 4": {"min_size": 2, "max_size": 4},
    "--sizes 2-3": {"sizes": range(2, 4)},
    "--sizes 1,2,4 --max-size 3": {"sizes": {1, 2, 4}, "max_size": 3},
    "--sizes even": {"sizes": "even"},
    "-k 2-3 --effort 2 --threads 1": {"k": [3, 2], "effort": 2, "threads": 1},
    "-k fewest --apart a,b,c --equal": {"k": "fewest", "apart": ["abc"], "equal": True},
    "-k most -d 1": {"k": "most", "delta": 1},
    "--shape 4,2,2": {"shape": [2, 4, 2]},
    "--groups 2": {"groups": 2},
    "--groups A:0/3-4,B,C:0-2": {"groups": {"A": [0, 3, 4], "B": None, "C": range(3)}},
    "--groups A,B,C --in a,b:C --not-in c:A,B": {
        **ABC,
        "in_": {("a", "b"): "C"},
        "not_in": {"c": ["A", "B"]},
    },
    "--groups A,B,C --in Second": {**ABC, "in_": TABLE.Second},
    "--together b,g --apart a,e": {"together": [("b", "g")], "apart": [{"a", "e"}]},
    "--avoid met": {"avoid": [[("a", "b", "c"), ("d", "e"), ("f", "g", "h")]]},
    "--avoid pairs": {"avoid": list(SCORES)},
    "--avoid-column Past": {"avoid_column": TABLE.Past},
    "--quota a,b,c:0,2- --quota d,e:0-1": {"quota": [("abc", [0, 2, 3]), ("de", range(2))]},
    "-k 2 --spread Side --spread Club": {"k": 2, "spread": TABLE[["Side", "Club"]]},
    "--within Club": {"within": TABLE.Club},
    "--weights Score --sum 0.3-1.2": {"weights": TABLE.Score, "sum": (0.3, 1.2)},
    "--weights Score --mean 0.41..": {"weights": TABLE.Score, "mean": (0.41, None)},
    "--sum Past:0-9 --mean Score:0.3-0.5": {
        "sum": [(TABLE.Past, range(10))],
        "mean": [(TABLE.Score, (0.3, 0.5))],
    },
    "-k 3 --weights Score --balance": {"k": 3, "weights": TABLE.Score, "balance": True},
    "--connected 2x4": {"connected": "2x4"},
    "--connected ring": {"connected": "ring"},
    "--connected pairs": {"connected": SCORES},
    "--noncrossing": {"noncrossing": True},
    "--scores pairs": {"scores": SCORES},
    "--sizes 2 --wishes Pal": {"sizes": 2, "wishes": TABLE.Pal},
    "--groups A,B,C --equal --choices First,Second": {
        **ABC,
        "equal": True,
        "choices": TABLE[["First", "Second"]],
    },
    "-d 1 --similar Score,Past": {"delta": 1, "similar": TABLE[["Score", "Past"]].to_numpy()},
    "-k 3 --sizes 1- --level Score": {"k": 3, "sizes": range(1, 9), "level": TABLE.Score},
    "-k 2 --sizes 1- --level Past,sd(Past),Club": {
        "k": 2,
        "sizes": range(1, 9),
        "level": [TABLE.Past, sd(TABLE.Past), TABLE.Club],
    },
    "-k 3 --similar Side..Score": {"k": 3, "similar": TABLE.loc[:, "Side":"Score"]},
    "-d 1 --values column": {"delta": 1, "values": np.array(COLUMN)},
    "-d 1 --values column --weighted": {"delta": 1, "values": COLUMN, "weighted": True},
    "-k 2 --equal --wishes Pal --level Score": {
        "k": 2,
        "equal": True,
        "level": TABLE.Score,
        "wishes": TABLE.Pal,
        "priority": ["wishes", "level"],
    },
    "--values crews": {"values": CREWS},
    "--values crews --scores pairs": {"values": CREWS, "scores": SCORES},
}


@pytest.fixture
def table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    TABLE.to_csv("table.csv", index=False)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return ["--items", "table.csv", "--column", "Name"]


@pytest.mark.parametrize("flags", CASES)
def test_every_mode(flags, dpart, table):
    words, family = table + flags.split(), Family(TABLE.Name, **CASES[flags])
    listed = dpart.partitions(words)
    assert listed and list(family) == listed and family.count() == len(listed)
    for rank in range(0, len(listed), 1 + len(listed) // 20):
        assert family[rank] == listed[rank] and family.index(listed[rank]) == rank
        assert listed[rank] in family
    assert list(family.shard(1, 3)) == dpart.partitions([*words, "--shard", "1/3"])
    assert family.sample(9, seed=5) == dpart.partitions([*words, "--sample", "9", "--seed", "5"])
    assert [family.find(seed=5).partition] == dpart.partitions([*words, "--find", "--seed", "5"])

    rows = dpart.text([*words, "--zero-based"]).splitlines()
    labels = np.concatenate(list(family.labels(rows=100)))
    assert labels.tolist() == [[int(label) for label in row.split()] for row in rows]
    masks = np.concatenate(list(family.masks(rows=100))).tolist()
    for row, partition in zip(masks, listed, strict=True):
        blocks = [sum(1 << "abcdefgh".index(item) for item in block) for block in partition]
        assert row == blocks + [0] * (len(row) - len(blocks))
    for by in ["pairs"] if "groups" in CASES[flags] else ["pairs", "blocks", "shape"]:
        counts, between = family.counts(by), "\t" if by == "pairs" else ","
        cells = [row.rsplit("\t", 1) for row in dpart.text([*words, "--by", by]).splitlines()]
        assert [between.join(map(str, np.atleast_1d(key))) for key in counts] == [
            key for key, _ in cells
        ]
        assert list(counts.values()) == pytest.approx([float(one) for _, one in cells], rel=1e-10)


def test_rounds_and_multisets(dpart):
    golf = Family(range(1, 13), sizes=3)
    words = "-n 12 --sizes 3 --seed 3 --rounds".split()
    assert golf.rounds(4, seed=3) == dpart.partitions([*words, "4"])
    assert golf.rounds(5, seed=3, repeats=True) == dpart.partitions([*words, "5", "--repeats"])
    banana = Family("banana", multiset=True)
    listed = dpart.partitions([*"banana", "--multiset"])
    assert list(banana) == listed
    assert [banana.index(partition[::-1]) for partition in listed] == list(range(len(listed)))


def test_large_ranks_and_seeds(dpart):
    family, rank = Family(range(1, 101), delta=2), 10**90
    assert str(family.count()) == dpart.text("-n 100 -d 2 -c".split()).strip()
    assert [family[rank]] == dpart.partitions("-n 100 -d 2 --unrank".split(), str(rank))
    assert family.index(family[rank]) == rank and family.index(family[-1]) == family.count() - 1
    words = f"-n 100 -d 2 --sample 300 --seed {2**64 - 1}".split()
    assert family.sample(300, seed=2**64 - 1) == dpart.partitions(words)


def test_every_restriction_and_aim_has_a_keyword_and_a_case(dpart):
    sections = r"(?s)\nSizes and.*\nFormats:|\nWhat each block holds.*\nChecks and"
    restrictions = "".join(re.findall(sections, dpart.text(["--help"])))
    flags = set(re.findall(r"(?m)^ {2,6}(?:-\w, )?--([a-z-]+)", restrictions))
    spelt = {"blocks": "k", "in": "in_"}
    expected = {spelt.get(flag, flag.replace("-", "_")) for flag in flags}
    # Two flags among the aims are modes, and so methods.
    expected = expected - {"top", "candidates"} | {"effort", "priority", "threads"}
    sums = {"factors", "size_factors"}
    assert set(inspect.signature(Family).parameters) == expected | {"items", "multiset"} | sums
    assert {keyword for case in CASES.values() for keyword in case} == expected


def test_the_versions_agree(dpart):
    assert dpart.text(["--version"]).split()[1] == dpartition.__version__

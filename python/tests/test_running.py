"""Interrupts, threads, processes and memory."""

import gc
import multiprocessing
import pickle
import signal
import subprocess
import sys
import weakref
from collections import deque
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from dpartition import Family, set_partitions

PAIRS = [(a, b) for a in range(120) for b in range(a) if (a * a * 31 + b * 17 + a * b * b) % 7 < 3]
SCORES = np.triu(np.random.default_rng(1).integers(-99, 100, (400, 400)), 1)
UNLIKE_GROUPS = {"A": range(1, 20_000, 2), "B": range(1, 9000), "C": range(5, 15_000)}
PATIENT = {"effort": 1000}

# Each would take many minutes, or never end.
LONG_CALLS = {
    "set_partitions": lambda: deque(set_partitions(range(30)), maxlen=0),
    "iter": lambda: deque(Family(30), maxlen=0),
    "iter of a large set": lambda: deque(Family(5000), maxlen=0),
    "the first partition": lambda: next(iter(Family(120, k=16, apart=PAIRS))),
    "labels": lambda: deque(Family(30).labels(), maxlen=0),
    "masks": lambda: deque(Family(30).masks(), maxlen=0),
    "pruned": lambda: deque(Family(30).pruned(len), maxlen=0),
    "pruned to nothing": lambda: next(Family(30).pruned(lambda labels: len(labels) < 30)),
    "the first prefix": lambda: next(Family(120, k=16, apart=PAIRS).pruned(len)),
    "count": lambda: Family(100_000, delta=2, **PATIENT).count(),
    "count under rules": lambda: Family(120, apart=PAIRS, **PATIENT).count(),
    "count of groups": lambda: Family(20_000, groups=UNLIKE_GROUPS, **PATIENT).count(),
    "counts by blocks": lambda: Family(6000, delta=2, **PATIENT).counts("blocks"),
    "counts by shape": lambda: Family(300).counts("shape"),
    "unrank": lambda: Family(120, apart=PAIRS, **PATIENT)[5],
    "index": lambda: Family(120, apart=PAIRS, **PATIENT).index([[item] for item in range(120)]),
    "shard": lambda: Family(120, apart=PAIRS, **PATIENT).shard(1, 2),
    "a sampler with tables": lambda: Family(120_001, sizes=[2, 4, 1001], **PATIENT).sample(1),
    "a sampler of groups": lambda: Family(20_000, groups=UNLIKE_GROUPS, **PATIENT).sample(1),
    "draws of a large set": lambda: Family(8000, delta=2, k=range(900, 1000)).sample(10**12),
    "draws": lambda: Family(1000, delta=2).sample(10**12),
    "fewest": lambda: Family(120, apart=PAIRS, k="fewest", **PATIENT).count(),
    "best": lambda: [range(60)] in Family(60, scores=SCORES[:60, :60], **PATIENT),
    "find": lambda: Family(400, scores=SCORES, **PATIENT).find(),
    "rounds": lambda: Family(36, sizes=6, **PATIENT).rounds(7),
}


def interrupted(call, after=0.3):
    """The handler of Ctrl-C is set off by a timer.

    Python drops an exception that is raised in a callback of the garbage collector, and Hypothesis
    has one. So those are taken away, and the timer repeats in case a finalizer drops one too.
    """
    previous, callbacks = signal.signal(signal.SIGALRM, signal.default_int_handler), gc.callbacks[:]
    gc.callbacks.clear()
    signal.setitimer(signal.ITIMER_REAL, after, 5)
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
        gc.callbacks.extend(callbacks)


@pytest.mark.parametrize("name", LONG_CALLS)
def test_a_long_call_stops_at_ctrl_c(name, capfd):
    interrupted(LONG_CALLS[name])
    assert capfd.readouterr().err == ""


def test_an_iterator_goes_on_after_ctrl_c():
    family, seen = Family(range(30), k=2), []
    partitions = iter(family)
    interrupted(lambda: seen.extend(partitions), after=0.05)
    assert seen[-1] == family[len(seen) - 1] and next(partitions) == family[len(seen)]


def test_a_long_call_lets_other_threads_run():
    with ThreadPoolExecutor(1) as pool:
        count, turns = pool.submit(Family(8000, delta=2, threads=1).count), 0
        while not count.running() and not count.done():
            pass
        while not count.done():
            turns += Family(3).count() == 5
    assert turns > 1000


def test_threads_share_one_family():
    def work(family, part):
        ranks = range(part, 4000, 8)
        return list(family.shard(part, 8)), [family.index(family[rank]) for rank in ranks]

    keywords = {"apart": [(0, 1)], "k": range(2, 6), "scores": {(2, 3): 1}}
    shared, alone = Family(10, **keywords), Family(10, **keywords)
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(work, [shared] * 8, range(8)))
    assert found == [work(alone, part) for part in range(8)]


def test_shards_go_to_other_processes():
    family = Family("abcdefgh", apart=["ab"], k=3, weights=np.arange(8) / 10, sum=(0.2, None))
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        parts = pool.map(list, [family.shard(part, 5) for part in range(5)])
    assert sum(parts, []) == list(family)
    banana = Family("banana", multiset=True)
    assert pickle.loads(pickle.dumps(banana)).index(banana[7]) == 7
    assert pickle.loads(pickle.dumps(family.find())).partition in family


def test_ten_million_partitions_leak_nothing():
    program = """
import itertools, resource, sys
from collections import deque
from dpartition import Family, set_partitions

items = [object() for _ in range(40)]
def peak_after(count):
    deque(itertools.islice(Family(items), count), maxlen=0)
    deque(itertools.islice(set_partitions(items, min_size=3), count), maxlen=0)
    for _ in range(count // 5000):
        family = Family(items[:6], apart=[items[:2]])
        list(family), family.index(family[3]), family.sample(9), family.find()
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
references = sys.getrefcount(items[0])
early, late = peak_after(500_000), peak_after(10_000_000)
assert late < early * 1.5, (early, late)
assert sys.getrefcount(items[0]) == references
assert "numpy" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_items_that_refer_to_their_family_are_collected():
    class Item:
        pass

    item = Item()
    item.partitions = iter(Family([item, 1, 2]))
    next(item.partitions)
    reference = weakref.ref(item)
    del item
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize(
    "make", [set_partitions, lambda items: Family(items).pruned(lambda _: items)]
)
def test_an_iterator_that_its_item_holds_is_collected(make):
    class Item:
        pass

    item = Item()
    item.partitions = make([item])
    next(item.partitions)
    reference = weakref.ref(item)
    del item
    gc.collect()
    assert reference() is None


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize("room", [30, 120, 400])
@pytest.mark.parametrize(
    "call",
    [
        "Family(24, values=cells[: 2**24]).find()",
        "Family(26, scores=cells[: 26 * 26].reshape(26, 26), weighted=True).log_weight()",
        "Family(10**6, sizes=5, similar=cells[: 4 * 10**6].reshape(-1, 4), effort=0.01).find()",
    ],
)
def test_too_little_memory_is_an_exception(call, room):
    program = f"""
import resource, numpy
from dpartition import Family
cells = numpy.random.default_rng(1).random(2**24)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + {room} * 2**20,) * 2)
try:
    {call}
except MemoryError:
    print(Family(5, apart=[(0, 1)]).count())
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "37\n"), done.stderr

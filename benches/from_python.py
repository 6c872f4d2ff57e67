"""Times dpartition beside more-itertools, on one core, and prints the table of docs/performance.md.

It checks each answer, takes the things that it compares in turn, and gives the best of five rounds.
"""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator

import more_itertools

from dpartition import Family, set_partitions

Job = Callable[[], Iterable[object]]


def race(*jobs: Job, rounds: int = 5) -> list[float]:
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for place, job in enumerate(jobs):
            started = time.perf_counter()
            for _ in job():
                pass
            best[place] = min(best[place], time.perf_counter() - started)
    return best


def compare(name: str, ours: Job, theirs: Job) -> None:
    [(count, _)] = deque(enumerate(ours(), 1), maxlen=1)
    assert count == more_itertools.ilen(theirs())
    own, other = race(ours, theirs)
    cells = f"{own / count * 1e9:.0f} | {other / count * 1e9:,.0f} | {other / own:.1f}×"
    print(f"| `{name}` | {cells} |")


Labels = tuple[int, ...]


def is_square_free(labels: Labels) -> bool:
    """No stretch at the end follows itself."""
    for half in range(1, len(labels) // 2 + 1):
        if labels[-half:] == labels[-2 * half : -half]:
            return False
    return True


def by_recursion(n: int, k: int, prefix: Labels = (), blocks: int = 0) -> Iterator[Labels]:
    """What people write for themselves, with the same test."""
    if len(prefix) == n:
        if blocks == k:
            yield prefix
        return
    for label in range(min(blocks + 1, k)):
        if is_square_free(longer := (*prefix, label)):
            yield from by_recursion(n, k, longer, max(blocks, label + 1))


def compare_pruned(n: int) -> None:
    jobs: list[Job] = [lambda: Family(n, k=3).pruned(is_square_free), lambda: by_recursion(n, 3)]
    count = more_itertools.ilen(jobs[0]())
    assert count == more_itertools.ilen(jobs[1]())
    own, other = race(*jobs, rounds=25)
    print(f"| {n} | {count:,} | {own * 1e3:.1f} | {other * 1e3:.1f} | {other / own:.2f}× |")


def main() -> None:
    print("| Python | ns a partition | more-itertools | Ratio |\n|---|---|---|---|")
    compare(
        "set_partitions(range(11))",
        lambda: set_partitions(range(11)),
        lambda: more_itertools.set_partitions(range(11)),
    )
    compare(
        "set_partitions(range(12), min_size=3)",
        lambda: set_partitions(range(12), min_size=3),
        lambda: more_itertools.set_partitions(range(12), min_size=3),
    )
    compare("Family(11)", lambda: Family(11), lambda: more_itertools.set_partitions(range(11)))
    family = Family(14)
    for name, job in ("labels", family.labels), ("masks", family.masks):
        assert sum(map(len, job())) == family.count()
        print(f"| `Family(14).{name}()` | {race(job)[0] / family.count() * 1e9:.1f} | | |")
    print("\n| Items | Square-free | `pruned`, ms | A recursion | Ratio |\n|---|---|---|---|---|")
    compare_pruned(18)
    compare_pruned(26)


if __name__ == "__main__":
    main()

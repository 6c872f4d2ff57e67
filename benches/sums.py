"""Times the command's tables, sums and draws beside plain Python, for docs/performance.md.

It needs `dpart` on the PATH, and numpy. It checks each answer, and gives the best of three rounds.
"""

import math
import random
import subprocess
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import TypeVar

import numpy as np

T = TypeVar("T")


def timed(job: Callable[[], T]) -> tuple[float, T]:
    best = math.inf
    for _ in range(3):
        started = time.perf_counter()
        result = job()
        best = min(best, time.perf_counter() - started)
    return best, result


def dpart(flags: str, given: str = "") -> str:
    words = ["dpart", "-q", *flags.split()]
    return subprocess.run(words, input=given, capture_output=True, text=True, check=True).stdout


def show(job: str, own: float, other: float) -> None:
    print(f"| {job} | {own:.3f} | {other:.3f} | {other / own:,.1f}× |")


def table_by_recurrence(last: int, delta: int) -> str:
    """By the size of the last element's block."""
    counts, binomials = [1], [1]
    for n in range(1, last + 1):
        sizes = range(delta + 1, n + 1)
        counts.append(sum(binomials[size - 1] * counts[n - size] for size in sizes))
        binomials = [1, *(a + b for a, b in zip(binomials, binomials[1:], strict=False)), 1]
    return "".join(f"{n}\t{count}\n" for n, count in enumerate(counts))


def totals_by_recursion(factors: list[Fraction]) -> dict[int, Fraction]:
    """By the block of the lowest element. A factor's place is the bits of its block."""

    @cache
    def totals(rest: int) -> dict[int, Fraction]:
        sums = {} if rest else {0: Fraction(1)}
        lowest, block = rest & -rest, rest
        while block:
            if block & lowest:
                for k, total in totals(rest ^ block).items():
                    sums[k + 1] = sums.get(k + 1, 0) + factors[block] * total
            block = (block - 1) & rest
        return sums

    return totals(len(factors) - 1)


def draw_by_urns(n: int) -> str:
    """Stam's method: u urns have a chance in proportion to uⁿ/u!. It is as exact as floats are."""
    rng, urns = np.random.default_rng(1), np.arange(1, n + 1)
    logs = n * np.log(urns) - np.cumsum(np.log(urns))
    chances = np.exp(logs - logs.max())
    places = rng.integers(rng.choice(urns, p=chances / chances.sum()), size=n)
    _, firsts, blocks = np.unique(places, return_index=True, return_inverse=True)
    return " ".join(map(str, (np.argsort(np.argsort(firsts))[blocks] + 1).tolist()))


def main() -> None:
    sys.set_int_max_str_digits(0)
    print("| Job | dpart, seconds | Python | Ratio |\n|---|---|---|---|")
    own, rows = timed(lambda: dpart("-n 0-2000 -d 2 --count"))
    other, expected = timed(lambda: table_by_recurrence(2000, 2))
    assert rows == expected
    show("`-n 0-2000 -d 2 --count`, beside the recurrence", own, other)

    rng = random.Random(1)
    texts = [f"{rng.randrange(-(10**17), 10**17)}e-17" for _ in range(2**12)]
    own, rows = timed(lambda: dpart("--factors - --by blocks", "\n".join(texts)))
    other, totals = timed(lambda: totals_by_recursion([Fraction(text) for text in texts]))
    assert {int(k): Fraction(total) for k, total in map(str.split, rows.splitlines())} == totals
    show("`--factors --by blocks` for 12, with 17 digits, beside a recursion", own, other)

    own, line = timed(lambda: dpart("-n 1000000 --sample 1 --seed 1"))
    other, by_urns = timed(lambda: draw_by_urns(10**6))
    for labels in line.split(), by_urns.split():
        assert len(labels) == 10**6 and 87_300 < len(set(labels)) < 88_300
    show("`-n 1000000 --sample 1`, beside numpy's urns", own, other)


if __name__ == "__main__":
    main()

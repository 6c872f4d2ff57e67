"""Groups 14 points, three or more together, so that the widest group is as narrow as can be."""
import subprocess
from concurrent.futures import ProcessPoolExecutor

import numpy as np

POINTS = np.array([
    (1, 1), (8, 9), (2, 7), (9, 2), (2, 2), (7, 8), (1, 8),
    (8, 1), (0, 2), (9, 9), (3, 8), (9, 3), (5, 5), (2, 0),
])
N = len(POINTS)
SHARDS = 4
CHUNK_ROWS = 50_000

FIRST, SECOND = np.triu_indices(N, 1)
DISTANCES = np.abs(POINTS[FIRST] - POINTS[SECOND]).sum(axis=1).astype(np.uint8)


def best_in_shard(shard: int) -> tuple[float, list[int]]:
    command = f"dpart -n {N} -d 2 -f bytes --zero-based -j 1 --shard {shard}/{SHARDS}"
    best: tuple[float, list[int]] = (np.inf, [])
    with subprocess.Popen(command.split(), stdout=subprocess.PIPE) as dpart:
        assert dpart.stdout
        while chunk := dpart.stdout.read(CHUNK_ROWS * N):
            labels = np.frombuffer(chunk, np.uint8).reshape(-1, N)
            scores = ((labels[:, FIRST] == labels[:, SECOND]) * DISTANCES).max(axis=1)
            row = scores.argmin()
            best = min(best, (int(scores[row]), labels[row].tolist()))
    if dpart.returncode != 0:
        raise RuntimeError(f"shard {shard} is incomplete")
    return best


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        score, labels = min(pool.map(best_in_shard, range(SHARDS)))
    print(score, labels)

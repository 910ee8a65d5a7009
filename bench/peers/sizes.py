"""One run of k-means-constrained for bench/sizes.ts, unless the cache has it.

Arguments: the cache, a CSV file, k, the least and the most size, and the seeds.
"""

import json
import os
import sys
from pathlib import Path
from time import process_time

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from k_means_constrained import KMeansConstrained


def main(cache: Path, path: Path, k: int, least: int, most: int, *seeds: int) -> None:
    rows = np.loadtxt(path, delimiter=",", skiprows=1)
    cache.touch()
    known = [json.loads(line)["key"] for line in cache.read_text().splitlines()]
    for seed in seeds:
        key = f"{path.stem} {k} {least} {most} {seed}"
        if key in known:
            continue
        started = process_time()
        peer = KMeansConstrained(k, least, most, n_init=1, random_state=seed).fit(rows)
        seconds = process_time() - started
        # Around the means of its labels, which is the least that they can cost.
        parts = (rows[peer.labels_ == cluster] for cluster in range(k))
        cost = sum(float(np.sum((it - it.mean(axis=0)) ** 2)) for it in parts)
        with cache.open("a") as file:
            print(json.dumps({"key": key, "cost": cost, "seconds": seconds}), file=file)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), *map(int, sys.argv[3:]))

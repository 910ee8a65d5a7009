"""Prints the cost and the seconds of runs of k-means-constrained, on one thread.

python sizes.py ROWS.csv ALLOWANCE K LEAST MOST SEED...

No further seed starts once the runs have taken ALLOWANCE seconds.
"""

import json
import os
import sys
from time import perf_counter

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from k_means_constrained import KMeansConstrained


def main(path: str, allowance: float, k: int, least: int, most: int, *seeds: int) -> None:
    rows, runs = np.loadtxt(path, delimiter=",", skiprows=1), []
    for seed in seeds:
        started = perf_counter()
        peer = KMeansConstrained(k, least, most, n_init=1, random_state=seed).fit(rows)
        seconds = perf_counter() - started
        # Around the means of its labels, which is the least that they can cost.
        parts = (rows[peer.labels_ == cluster] for cluster in range(k))
        cost = sum(float(np.sum((it - it.mean(axis=0)) ** 2)) for it in parts)
        runs.append({"cost": cost, "seconds": seconds})
        if sum(run["seconds"] for run in runs) > allowance:
            break
    print(json.dumps(runs))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), *map(int, sys.argv[3:]))

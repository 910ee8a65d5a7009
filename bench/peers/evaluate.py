"""Prints the float64 cost over all rows of each file of centers.

python evaluate.py ROWS.arrows CENTERS...
"""

import json
import sys

import numpy as np
from rows import read_batches
from sklearn.metrics import pairwise_distances_argmin

PIECE_ROWS = 65_536


def cost(rows: np.ndarray, centers: np.ndarray) -> float:
    # The search expands the square, so it is centered, and the cost is not taken from it.
    origin = rows.mean(axis=0)
    nearest = pairwise_distances_argmin(rows - origin, centers - origin)
    return float(((rows - centers[nearest]) ** 2).sum())


def main() -> None:
    answers = [np.fromfile(path) for path in sys.argv[2:]]
    costs = [0.0] * len(answers)
    for batch in read_batches(sys.argv[1]):
        for start in range(0, len(batch), PIECE_ROWS):
            rows = batch[start : start + PIECE_ROWS].astype(np.float64)
            for i, values in enumerate(answers):
                centers = values.reshape(-1, rows.shape[1])
                costs[i] += cost(rows, centers[np.isfinite(centers).all(axis=1)])
    print(json.dumps(costs))


main()

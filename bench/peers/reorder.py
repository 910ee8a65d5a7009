"""Writes the rows in three orders, each as an Arrow stream of small batches.

python reorder.py ROWS.arrows K FOLDER
"""

import sys

import numpy as np
from rows import read_rows, save_batches
from superkmeans import SuperKMeans

BATCH_ROWS = 4096


def main() -> None:
    rows, k, folder = read_rows(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
    # A peer's clusters, so that every checkout is given the same order.
    model = SuperKMeans(k, rows.shape[1], hierarchical=False, seed=0)
    widest = rows[::16].var(axis=0).argmax()
    keys = {
        "shuffled": np.random.default_rng(0).random(len(rows)),
        "by cluster": model.assign(rows, model.train(rows)),
        "by coordinate": rows[:, widest],
    }
    for name, key in keys.items():
        order = key.argsort(kind="stable")
        pieces = np.split(order, range(BATCH_ROWS, len(rows), BATCH_ROWS))
        batches = (rows[piece] for piece in pieces)
        save_batches(f"{folder}/{name}.arrows", rows.shape[1], batches)


main()

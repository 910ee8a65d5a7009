"""The peers of suites/categories.ts. Only their fits are timed."""

import json
import sys
from time import perf_counter

import numpy as np
from kmodes.kprototypes import KPrototypes
from pyarrow import csv
from sklearn.cluster import KMeans
from sklearn.metrics import pairwise_distances_argmin_min


def cost_of(points: np.ndarray, centers: np.ndarray) -> float:
    return float(np.sum(pairwise_distances_argmin_min(points, centers)[1] ** 2))


def main(name: str, path: str, model_path: str) -> dict[str, float]:
    with open(model_path, encoding="utf-8") as file:
        model = json.load(file)
    table, features, k = csv.read_csv(path), model["features"], len(model["centers"])
    # Each column with its categories, if it has any.
    columns = [(table[it["name"]].to_numpy(), it.get("categories")) for it in features]
    if name == "one-hot":
        points = np.column_stack(
            [x[:, None] == np.array(known) if known else x for x, known in columns]
        )
        started = perf_counter()
        centers = KMeans(k, n_init=10, random_state=0).fit(points).cluster_centers_
        return {
            "seconds": perf_counter() - started,
            "cost": cost_of(points, centers),
            "ourCost": cost_of(points, np.array(model["centers"])),
        }
    # Codes are quicker for it than text.
    rows = np.column_stack(
        [np.searchsorted(known, x) if known else x for x, known in columns]
    )
    categorical = [i for i, (_, known) in enumerate(columns) if known]
    started = perf_counter()
    if name == "prototypes":
        peer = KPrototypes(k, gamma=2, n_jobs=-1, random_state=0)
        peer.fit(rows, categorical=categorical)
    return {"seconds": perf_counter() - started}


if __name__ == "__main__":
    print(json.dumps(main(*sys.argv[1:])))

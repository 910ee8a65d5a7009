"""Fits with one native peer, at its defaults. It takes and answers as job.ts says."""

import json
import sys
import time
from collections.abc import Callable

import numpy as np
from rows import read_batches

Fit = Callable[[np.ndarray, int, int], np.ndarray]


def load(peer: str) -> Fit:
    """Imports only the peer that runs, since the whole process is timed too."""
    if peer == "faiss":
        import faiss

        def fit_faiss(rows: np.ndarray, k: int, seed: int) -> np.ndarray:
            model = faiss.Kmeans(rows.shape[1], k, seed=seed)
            model.train(rows.astype(np.float32, copy=False))
            return model.centroids

        return fit_faiss
    if peer == "superkmeans":
        from superkmeans import SuperKMeans

        return lambda rows, k, seed: SuperKMeans(k, rows.shape[1], seed=seed).train(
            rows.astype(np.float32, copy=False)
        )
    if peer == "bkmeans":
        from bkmeans import BKMeans

        return lambda rows, k, seed: (
            BKMeans(n_clusters=k, random_state=seed).fit(rows).cluster_centers_
        )
    from sklearn.cluster import KMeans, MiniBatchKMeans

    model, options = {
        "scikit-learn": (KMeans, {"n_init": 1}),
        "scikit-learn ×10": (KMeans, {"n_init": 10}),
        "MiniBatchKMeans": (MiniBatchKMeans, {}),
    }[peer]
    return lambda rows, k, seed: (
        model(k, random_state=seed, **options).fit(rows).cluster_centers_
    )


def fit_in_one_pass(path: str, k: int, seed: int) -> np.ndarray:
    from sklearn.cluster import MiniBatchKMeans

    model = MiniBatchKMeans(k, random_state=seed, compute_labels=False)
    for rows in read_batches(path):
        model.partial_fit(rows)
    return model.cluster_centers_


def main() -> None:
    job = json.loads(sys.argv[1])
    if job["name"] == "partial_fit":
        source, fit = job["input"], fit_in_one_pass
    else:
        source, fit = next(read_batches(job["input"])), load(job["name"])
    seconds = []
    for seed in job["seeds"]:
        start = time.perf_counter()
        centers = fit(source, job["k"], seed)
        seconds.append(time.perf_counter() - start)
    np.asarray(centers, dtype=np.float64).tofile(job["output"])
    print(json.dumps(seconds))


main()

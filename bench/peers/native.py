"""Fits with one native peer. It takes and answers as job.ts says."""

import json
import sys
import time
from collections.abc import Callable

import numpy as np
from rows import read_batches, read_rows, to_unit

Fit = Callable[[np.ndarray, int, int], np.ndarray]

# A peer runs at its defaults, unless its name stands for other settings.
SUPERKMEANS = {
    "superkmeans": {},
    "superkmeans refined": {
        "hierarchical": True,
        "sampling_fraction": 1.0,
        "iters_refinement": 2,
    },
}


def load(peer: str, is_cosine: bool) -> Fit:
    """Imports only the peer that runs, since the whole process is timed too."""
    if peer in ("faiss", "faiss SuperKmeans"):
        from tuned_faiss import faiss

        trainer = faiss.Kmeans if peer == "faiss" else faiss.SuperKmeans

        def fit_faiss(rows: np.ndarray, k: int, seed: int) -> np.ndarray:
            model = trainer(rows.shape[1], k, seed=seed, spherical=is_cosine)
            model.train(rows.astype(np.float32, copy=False))
            return model.centroids

        return fit_faiss
    if peer in SUPERKMEANS:
        from superkmeans import SuperKMeans

        return lambda rows, k, seed: SuperKMeans(
            k, rows.shape[1], seed=seed, angular=is_cosine, **SUPERKMEANS[peer]
        ).train(rows.astype(np.float32, copy=False))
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


def load_one_pass() -> Callable[[str, int, int], np.ndarray]:
    from sklearn.cluster import MiniBatchKMeans

    def fit_in_one_pass(path: str, k: int, seed: int) -> np.ndarray:
        model = MiniBatchKMeans(k, random_state=seed, compute_labels=False)
        for rows in read_batches(path):
            model.partial_fit(rows)
        return model.cluster_centers_

    return fit_in_one_pass


def main() -> None:
    job = json.loads(sys.argv[1])
    if job["name"] == "partial_fit":
        source, fit = job["input"], load_one_pass()
    else:
        is_cosine = job.get("metric") == "cosine"
        source, fit = read_rows(job["input"]), load(job["name"], is_cosine)
        if is_cosine:
            source = to_unit(source)
    seconds = []
    for seed in job["seeds"]:
        start = time.perf_counter()
        centers = fit(source, job["k"], seed)
        seconds.append(time.perf_counter() - start)
    np.asarray(centers, dtype=np.float64).tofile(job["output"])
    print(json.dumps(seconds))


main()

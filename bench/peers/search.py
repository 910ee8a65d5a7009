"""Exact search for each row's nearest center, in float32, by the peers' own means.

superkmeans's assign_training_points is not among them: it prunes by a
statistical test, which can miss the nearest center.
"""

import os
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from superkmeans import SuperKMeans
from threadpoolctl import threadpool_limits
from tuned_faiss import faiss

Search = Callable[[np.ndarray, np.ndarray], np.ndarray]

BLOCK_ROWS = 512
TRIAL_PRODUCTS = 5e9


def by_faiss(rows: np.ndarray, centers: np.ndarray) -> np.ndarray:
    return faiss.knn(rows, centers, 1)[1].ravel()


def by_superkmeans(rows: np.ndarray, centers: np.ndarray) -> np.ndarray:
    return SuperKMeans(*centers.shape).assign(rows, centers)


def by_numpy(rows: np.ndarray, centers: np.ndarray) -> np.ndarray:
    halves = (centers**2).sum(axis=1) / 2

    def search_block(start: int) -> np.ndarray:
        scores = rows[start : start + BLOCK_ROWS] @ centers.T
        scores -= halves
        return scores.argmax(axis=1)

    # A thread for each block keeps all cores busy during the argmax too.
    with threadpool_limits(1, "blas"), ThreadPoolExecutor(os.cpu_count()) as threads:
        blocks = threads.map(search_block, range(0, len(rows), BLOCK_ROWS))
        return np.concatenate(list(blocks))


def timed(search: Search, rows: np.ndarray, centers: np.ndarray) -> tuple[np.ndarray, float]:
    start = time.perf_counter()
    labels = search(rows, centers)
    return labels, time.perf_counter() - start


def fastest(rows: np.ndarray, centers: np.ndarray) -> Search:
    """The winner of two trials on the first rows."""
    trial = rows[: max(4096, int(TRIAL_PRODUCTS / centers.size))]
    return min(
        (by_faiss, by_superkmeans, by_numpy),
        key=lambda search: min(timed(search, trial, centers)[1] for _ in range(2)),
    )

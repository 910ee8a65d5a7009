"""Scores files of centers on wide rows. It takes and answers as ../scores.ts says."""

import json
import sys
import time
from pathlib import Path

import numpy as np
from rows import read_rows, to_unit
from scipy.sparse import csr_array
from search import Search, fastest, timed
from tuned_faiss import faiss

QUERIES = 2_000
NEIGHBORS = 10
PIECE_ROWS = 256


def cost(rows: np.ndarray, centers: np.ndarray, labels: np.ndarray) -> float:
    total = 0.0
    for start in range(0, len(rows), PIECE_ROWS):
        piece = slice(start, start + PIECE_ROWS)
        gaps = centers[labels[piece]] - rows[piece]
        total += np.einsum("ij,ij->", gaps, gaps)
    return float(total)


def lloyd_pass(rows: np.ndarray, centers: np.ndarray, search: Search) -> np.ndarray:
    labels = search(rows, centers.astype(np.float32))
    places = (labels, np.arange(len(rows)))
    shape = (len(centers), len(rows))
    members = csr_array((np.ones(len(rows), np.float32), places), shape)
    counts = members.sum(axis=1)[:, None]
    return np.divide(members @ rows, counts, out=centers.copy(), where=counts > 0)


def true_neighbors(rows: np.ndarray, cache: Path) -> np.ndarray:
    """A line for each query: its own row, then the nearest of the other rows."""
    if not cache.exists():
        queries = np.random.default_rng(0).choice(len(rows), QUERIES, replace=False)
        found = faiss.knn(rows[queries], rows, NEIGHBORS + 1)[1]
        lines = [
            [query, *near[near != query][:NEIGHBORS]]
            for query, near in zip(queries, found, strict=True)
        ]
        np.save(cache, lines)
    return np.load(cache)


def recalls(
    rows: np.ndarray,
    centers: np.ndarray,
    labels: np.ndarray,
    truth: np.ndarray,
    shares: list[float],
) -> list[float]:
    """Recall of an inverted index, interpolated between whole numbers of probes.

    Equal numbers of probes would favor uneven clusters, which scan more rows.
    """
    k = len(centers)
    distances = (centers**2).sum(axis=1) - 2 * rows[truth[:, 0]] @ centers.T
    probes = distances.argsort(axis=1)
    scanned = np.bincount(labels, minlength=k)[probes].mean(axis=0).cumsum() / len(rows)
    turns = np.empty_like(probes)
    np.put_along_axis(turns, probes, np.arange(k), axis=1)
    found_at = np.take_along_axis(turns, labels[truth[:, 1:]], axis=1)
    found = np.bincount(found_at.ravel(), minlength=k).cumsum() / found_at.size
    return np.interp(shares, [0, *scanned], [0, *found]).tolist()


def main() -> None:
    request = json.loads(sys.argv[1])
    place = to_unit if request["metric"] == "cosine" else np.asarray
    rows = place(read_rows(request["input"]).astype(np.float32, copy=False))
    index, search, scores = request.get("index"), None, []
    for answer in request["answers"]:
        centers = np.fromfile(answer["output"]).reshape(-1, rows.shape[1])
        centers = place(centers[np.isfinite(centers).all(axis=1)])
        search = search or fastest(rows, centers.astype(np.float32))
        start = time.perf_counter()
        for _ in range(answer.get("lloydPasses", 0)):
            centers = place(lloyd_pass(rows, centers, search))
        lloyd_seconds = time.perf_counter() - start
        narrow = centers.astype(np.float32)
        labels, label_seconds = timed(search, rows, narrow)
        score = {
            "cost": cost(rows, centers, labels),
            "labelSeconds": label_seconds,
            "lloydSeconds": lloyd_seconds,
            "recalls": [],
        }
        if index:
            truth = true_neighbors(rows, Path(index["neighbors"]))
            score["recalls"] = recalls(rows, narrow, labels, truth, index["shares"])
        scores.append(score)
    print(json.dumps(scores))


if __name__ == "__main__":
    main()

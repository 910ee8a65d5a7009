"""Fits each group of an Arrow file with scikit-learn's best of ten, on all cores."""

import json
import sys
import time

import numpy as np
import pyarrow as pa
from joblib import Parallel, delayed
from sklearn.cluster import KMeans

WARM_UP_FITS = 200


def cost_of(rows: np.ndarray, k: int) -> float:
    return KMeans(min(k, len(rows)), n_init=10, random_state=0).fit(rows).inertia_


table = pa.ipc.open_stream(sys.argv[1]).read_all()
# Starting the processes and importing scikit-learn in them is not timed.
Parallel(n_jobs=-1)(delayed(cost_of)(np.eye(2), 1) for _ in range(WARM_UP_FITS))
start = time.perf_counter()
keys = table["group"].to_numpy()
rows = np.column_stack([column.to_numpy() for column in table.drop(["group"]).columns])
order = np.argsort(keys, kind="stable")
groups = np.split(rows[order], np.flatnonzero(np.diff(keys[order])) + 1)
# A process per core, each with one thread, is its fastest way on small groups.
costs = Parallel(n_jobs=-1)(delayed(cost_of)(it, int(sys.argv[2])) for it in groups)
print(json.dumps({"seconds": time.perf_counter() - start, "costs": costs}))

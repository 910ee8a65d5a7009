"""Clusters a file of float64 values with Ckmeans, by its faster method."""

import json
import sys
import time

import ckwrap
import numpy as np

values, k, runs = np.fromfile(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
seconds = []
for method in ["linear", "loglinear"] * runs:
    start = time.perf_counter()
    result = ckwrap.ckmeans(values, k, method=method)
    seconds.append(time.perf_counter() - start)
cost = float(np.square(values - result.centers[result.labels]).sum())
print(json.dumps({"seconds": min(seconds), "cost": cost}))

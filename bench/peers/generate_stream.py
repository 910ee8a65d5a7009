"""Writes an Arrow stream of float32 vectors from 100 overlapping, uneven Gaussians.

python generate_stream.py OUTPUT ROWS DIMS
"""

import sys

import numpy as np
from rows import write_batches

GROUPS = 100
BATCH_ROWS = 50_000


def main() -> None:
    rows, dims = int(sys.argv[2]), int(sys.argv[3])
    random = np.random.default_rng(1)
    means = 3 * random.standard_normal((GROUPS, dims), dtype=np.float32)

    def draw_batch() -> np.ndarray:
        groups = (GROUPS * random.random(BATCH_ROWS) ** 1.5).astype(int)
        return means[groups] + random.standard_normal((BATCH_ROWS, dims), dtype=np.float32)

    write_batches(sys.argv[1], dims, (draw_batch() for _ in range(rows // BATCH_ROWS)))


main()

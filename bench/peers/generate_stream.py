"""Writes an Arrow stream of float32 vectors from 100 overlapping, uneven Gaussians.

python generate_stream.py OUTPUT ROWS DIMS
"""

import sys

import numpy as np
import pyarrow as pa

GROUPS = 100
BATCH_ROWS = 50_000


def main() -> None:
    rows, dims = int(sys.argv[2]), int(sys.argv[3])
    random = np.random.default_rng(1)
    means = 3 * random.standard_normal((GROUPS, dims), dtype=np.float32)
    schema = pa.schema([("features", pa.list_(pa.float32(), dims))])
    with pa.ipc.new_stream(sys.argv[1], schema) as writer:
        for _ in range(rows // BATCH_ROWS):
            groups = (GROUPS * random.random(BATCH_ROWS) ** 1.5).astype(int)
            noise = random.standard_normal((BATCH_ROWS, dims), dtype=np.float32)
            values = (means[groups] + noise).ravel()
            column = pa.FixedSizeListArray.from_arrays(values, dims)
            writer.write_batch(pa.record_batch([column], schema=schema))


main()

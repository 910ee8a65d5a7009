"""Reads the benchmarks' Arrow streams, whose one column holds vectors."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa


def read_batches(path: str) -> Iterator[np.ndarray]:
    with pa.OSFile(path) as file:
        for batch in pa.ipc.open_stream(file):
            yield batch.column(0).flatten().to_numpy().reshape(batch.num_rows, -1)

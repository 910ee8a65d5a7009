"""Writes an Arrow stream of real vectors, drawn at random, plus Gaussian noise.

python generate_wide.py VECTORS.arrows ROWS SEED [OUTPUT]

Without OUTPUT it writes to standard output.
"""

import sys
from collections.abc import Iterator

import numpy as np
from rows import read_rows, write_batches

BATCH_ROWS = 2048
# The noise's spread, as a share of that of the vectors.
NOISE = 0.5
NOISE_VALUES = 1 << 23


def generate(vectors: np.ndarray, rows: int, seed: int) -> Iterator[np.ndarray]:
    random = np.random.default_rng(seed)
    # Fresh noise would take a core from the fit, so each batch adds a window of one draw.
    noise = random.standard_normal(NOISE_VALUES, np.float32)
    noise *= NOISE * np.sqrt(vectors[::16].var(axis=0).mean())
    for done in range(0, rows, BATCH_ROWS):
        batch = vectors[random.integers(len(vectors), size=min(BATCH_ROWS, rows - done))]
        start = random.integers(NOISE_VALUES - batch.size)
        batch += noise[start : start + batch.size].reshape(batch.shape)
        yield batch


def main() -> None:
    vectors, rows, seed = read_rows(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
    sink = sys.argv[4] if len(sys.argv) > 4 else sys.stdout.buffer
    write_batches(sink, vectors.shape[1], generate(vectors, rows, seed))


main()

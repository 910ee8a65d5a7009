"""Writes made-up embeddings as Parquet: eight directions, at any length."""

import random
import sys

import pyarrow as pa
import pyarrow.parquet as pq

ROWS, DIMS, TOPICS = 2000, 128, 8

random.seed(1)
directions = [[random.gauss(0, 1) for _ in range(DIMS)] for _ in range(TOPICS)]


def embed(row):
    length = random.uniform(0.1, 10)
    return [length * random.gauss(x, 0.5) for x in directions[row % TOPICS]]


table = pa.table({
    "title": [f"Note {row} on topic {row % TOPICS}" for row in range(ROWS)],
    "embedding": pa.array(map(embed, range(ROWS)), pa.list_(pa.float32(), DIMS)),
})
pq.write_table(table, sys.argv[1], row_group_size=500)

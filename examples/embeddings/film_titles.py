"""Embeds the titles of vega-datasets' movies.json with all-MiniLM-L6-v2.

    python film_titles.py movies.json titles.parquet

Needs pyarrow, numpy, onnxruntime, tokenizers and huggingface_hub, which fetches
the model on first use.
"""

import json
import sys

import numpy as np
import onnxruntime
import pyarrow as pa
import pyarrow.parquet as pq
from huggingface_hub import hf_hub_download
from tokenizers import Tokenizer

MODEL = "Xenova/all-MiniLM-L6-v2"

tokenizer = Tokenizer.from_file(hf_hub_download(MODEL, "tokenizer.json")).compile()
session = onnxruntime.InferenceSession(hf_hub_download(MODEL, "onnx/model_quantized.onnx"))


def embed(text):
    """The mean over the tokens."""
    ids = np.array([tokenizer.encode(text, padding=None).ids], np.int64)
    inputs = {"input_ids": ids, "attention_mask": 0 * ids + 1, "token_type_ids": 0 * ids}
    return session.run(None, inputs)[0][0].mean(axis=0)


with open(sys.argv[1], encoding="utf-8") as file:
    films = [film for film in json.load(file) if film["Title"] is not None]
titles = [str(film["Title"]) for film in films]
table = pa.table({
    "title": titles,
    "genre": [film["Major Genre"] for film in films],
    "embedding": pa.array(map(embed, titles), pa.list_(pa.float32(), 384)),
})
pq.write_table(table, sys.argv[2])

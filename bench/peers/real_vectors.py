"""Saves a set of real vectors as an Arrow stream of one batch.

python real_vectors.py NAME OUTPUT

- minilm-tokens: the token table of paraphrase-multilingual-MiniLM-L12-v2, by
  Sentence Transformers (Reimers and Gurevych; Apache 2.0).
- bert-tokens: the token table of bert-base-uncased, by Google (Devlin and
  others; Apache 2.0).
- glosses: definitions from WordNet 3.0 (Princeton University; WordNet licence),
  embedded by Xenova's quantized export of all-MiniLM-L6-v2 (Apache 2.0).
- fashion-mnist: the training images, by Zalando Research (MIT).
"""

import gzip
import sys
from pathlib import Path

import numpy as np
from huggingface_hub import hf_hub_download
from rows import save_batches, to_unit
from safetensors import safe_open

FASHION_MNIST = "/usr/share/datasets/fashion-mnist/train-images-idx3-ubyte.gz"
WORDNET = Path("/usr/share/wordnet")
ENCODER = "Xenova/all-MiniLM-L6-v2"
GLOSSES = 60_000
BATCH_TOKENS = 512


def token_table(model: str, tensor: str) -> np.ndarray:
    with safe_open(hf_hub_download(model, "model.safetensors"), "np") as weights:
        return weights.get_tensor(tensor)


def read_definitions() -> list[str]:
    """A uniform sample, in the dictionary's order and without the examples of use."""
    definitions = [
        line.partition(" | ")[2].partition('; "')[0].strip()
        for part in ("noun", "verb", "adj", "adv")
        for line in (WORDNET / f"data.{part}").read_text().splitlines()
        if " | " in line
    ]
    picked = np.random.default_rng(0).choice(len(definitions), GLOSSES, replace=False)
    return [definitions[i] for i in np.sort(picked)]


def embed(texts: list[str]) -> np.ndarray:
    """Unit vectors of the mean over tokens, as the model's card prescribes."""
    import onnxruntime
    from tokenizers import Tokenizer

    tokenizer = Tokenizer.from_file(hf_hub_download(ENCODER, "tokenizer.json")).compile()
    tokens = [tokenizer.encode(text, padding=None).ids for text in texts]
    lengths = np.array([len(ids) for ids in tokens])
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    path = hf_hub_download(ENCODER, "onnx/model_quantized.onnx")
    session = onnxruntime.InferenceSession(path, options)
    vectors = np.empty((len(texts), session.get_outputs()[0].shape[-1]), np.float32)
    # A batch holds texts of one length, so nothing is spent on padding.
    for length in np.unique(lengths):
        alike = np.flatnonzero(lengths == length)
        for batch in np.array_split(alike, 1 + len(alike) * length // BATCH_TOKENS):
            ids = np.array([tokens[i] for i in batch], np.int64)
            inputs = {
                "input_ids": ids,
                "attention_mask": np.ones_like(ids),
                "token_type_ids": np.zeros_like(ids),
            }
            vectors[batch] = session.run(None, inputs)[0].mean(axis=1)
    return to_unit(vectors)


def read_images() -> np.ndarray:
    with gzip.open(FASHION_MNIST) as file:
        return np.frombuffer(file.read(), np.uint8, offset=16).reshape(-1, 784)


SETS = {
    "minilm-tokens": lambda: token_table(
        "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2",
        "embeddings.word_embeddings.weight",
    ),
    "bert-tokens": lambda: token_table(
        "google-bert/bert-base-uncased", "bert.embeddings.word_embeddings.weight"
    ),
    "glosses": lambda: embed(read_definitions()),
    "fashion-mnist": read_images,
}


def main() -> None:
    rows = SETS[sys.argv[1]]().astype(np.float32, copy=False)
    save_batches(sys.argv[2], rows.shape[1], [rows])


main()

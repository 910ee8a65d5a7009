"""Imports faiss with the best BLAS kernels that this processor runs.

The OpenBLAS in its wheel goes by the processor's model, and takes one newer than
itself for a Barcelona of 2007.
"""

import os

from numpy._core._multiarray_umath import __cpu_features__ as features

if features.get("AVX512_SKX") or features.get("AVX2"):
    os.environ["OPENBLAS_CORETYPE"] = "SkylakeX" if features["AVX512_SKX"] else "Haswell"

import faiss  # noqa: E402

# The other peers' copies are recent, and choose well by themselves.
os.environ.pop("OPENBLAS_CORETYPE", None)

__all__ = ["faiss"]

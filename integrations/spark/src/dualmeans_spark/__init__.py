"""k-means for PySpark DataFrames, by mergeable summaries.

model = dualmeans_spark.fit(df, 100)
model.transform(df)  # adds `cluster` and `distance`
"""

from ._errors import DualmeansError
from ._fit import KMeans, fit
from ._model import KMeansModel, load

__all__ = ["DualmeansError", "KMeans", "KMeansModel", "fit", "load"]

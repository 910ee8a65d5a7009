"""A real Spark cluster on this machine, for the tests and the benchmark."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path

import pyspark
from pyspark.sql import SparkSession

EXECUTORS = 2


def start_cluster(executor_mib: int, settings: Mapping[str, str]) -> SparkSession:
    """Starts executors of one core, each in its own JVM, all bound to loopback."""
    os.environ.update(
        PYSPARK_PYTHON=sys.executable,
        SPARK_HOME=str(Path(pyspark.__file__).parent),
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_LOCAL_HOSTNAME="127.0.0.1",
    )
    spark = (
        SparkSession.builder.master(f"local-cluster[{EXECUTORS},1,{executor_mib}]")
        .config(
            map={
                "spark.executor.memory": f"{executor_mib}m",
                "spark.scheduler.minRegisteredResourcesRatio": "1",
                "spark.cores.max": str(EXECUTORS),
                "spark.ui.enabled": "false",
                "spark.ui.showConsoleProgress": "false",
                **settings,
            }
        )
        .getOrCreate()
    )
    spark.sparkContext.setLogLevel("ERROR")
    return spark

#!/usr/bin/env bash
# Installs the package and PySpark under .cache/, lints all Python, and tests on
# a local Spark cluster. Needs Python 3.10+ and Java 17+. Arguments go to pytest.
set -euo pipefail

package=$(cd "$(dirname "$0")" && pwd)
root=$(cd "$package/../.." && pwd)
cache=$root/.cache/spark
bin=$cache/venv/bin

if ! "${JAVA_HOME:+$JAVA_HOME/bin/}java" -version 2>/dev/null; then
  echo "Spark needs Java, and none was found. Install Java 17 or later." >&2
  exit 1
fi
[ -x "$bin/pip" ] || "${PYTHON:-python3}" -m venv "$cache/venv"
# pip builds a local folder anew each time, so the bundle is never stale.
"$bin/pip" install --quiet --disable-pip-version-check "$package[test]"

cd "$root"
"$bin/ruff" check --no-cache --config "$package/ruff.toml" .
"$bin/ruff" format --no-cache --config "$package/ruff.toml" --check "$package"
cd "$package"
"$bin/mypy" --cache-dir "$cache/mypy"
"$bin/pytest" -o cache_dir="$cache/pytest" "$@"

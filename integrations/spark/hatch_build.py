"""Bundles the TypeScript program into the wheel, so that it runs offline."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from deno import find_deno_bin
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = tempfile.TemporaryDirectory()
        bundle = Path(self._folder.name, "program.js")
        if version == "editable":
            bundle = Path(self.root, "src", "dualmeans_spark", "program.js")
        else:
            build_data["force_include"][str(bundle)] = "dualmeans_spark/program.js"
        # find_deno_bin cannot see into pip's build environment, which leads PATH.
        deno = shutil.which("deno") or find_deno_bin()
        subprocess.run(
            [deno, "bundle", "--output", str(bundle), "program/main.ts"],
            cwd=self.root,
            check=True,
        )

    def finalize(
        self, version: str, build_data: dict[str, Any], artifact_path: str
    ) -> None:
        self._folder.cleanup()

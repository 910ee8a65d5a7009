"""Plots cost against time for each workload.

python plot.py RESULTS.json OUTPUT.png
"""

import json
import math
import sys
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.ticker import FormatStrFormatter, NullFormatter

COLUMNS = 3
PEER_MARKERS = "sD^vPX<>ph"


def style(name: str, names: list[str]) -> dict[str, object]:
    is_ours = name.startswith("dualmeans")
    kin = [other for other in names if other.startswith("dualmeans") == is_ours]
    place = kin.index(name)
    if is_ours:
        color = ["#f4a582", "#d6332b", "#67001f"][place]
        return {"marker": "o", "color": color, "s": 70, "zorder": 3}
    return {"marker": PEER_MARKERS[place], "color": plt.cm.winter(place / len(kin)), "s": 40}


def main() -> None:
    workloads = json.loads(Path(sys.argv[1]).read_text())
    names = list(dict.fromkeys(r["name"] for w in workloads for r in w["results"]))
    lines = math.ceil(len(workloads) / COLUMNS)
    figure, grid = plt.subplots(lines, COLUMNS, figsize=(11, 3 * lines), layout="constrained")
    legend = {}
    for axes, workload in zip(grid.flat, workloads, strict=False):
        least = min(result["cost"] for result in workload["results"])
        for result in workload["results"]:
            name, excess = result["name"], 100 * (result["cost"] / least - 1)
            legend[name] = axes.scatter(result["fitSeconds"], excess, **style(name, names))
        axes.set_title(workload["title"], fontsize=10)
        axes.set_xscale("log")
        axes.set_yscale("symlog", linthresh=1)
        axes.set_ylim(-0.1, 2 * max(1, axes.dataLim.y1))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(FormatStrFormatter("%g"))
            axis.set_minor_formatter(NullFormatter())
        axes.grid(alpha=0.25)
    for axes in grid.flat[len(workloads) :]:
        axes.set_visible(False)
    figure.supxlabel("Seconds to fit, first call")
    figure.supylabel("Cost above the lowest found, %")
    figure.legend(legend.values(), legend.keys(), loc="outside upper center", ncols=6)
    figure.savefig(sys.argv[2], dpi=90)


main()

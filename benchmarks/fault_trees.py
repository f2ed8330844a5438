"""The exact top probability of Open-PSA trees, from reading the file, beside the `scram` program.

python -m benchmarks.fault_trees FOLDER
"""

import math
import shutil
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

from benchmarks.measure import best_times
from core.systems import read_model, solve
from core.systems.limits import end_children
from core.systems.logic import forget_diagrams


def fiabo(path: Path) -> float:
    forget_diagrams()
    return solve(read_model(path.read_bytes(), path.name)[0]).failure_probability


def scram(path: Path) -> float:
    """It always lists cut sets. Keeping to those of one event spares it that work; the result stays exact."""
    command = ["scram", "--bdd", "--probability", "true", "--limit-order", "1", str(path)]
    report = ElementTree.fromstring(subprocess.run(command, capture_output=True, check=True).stdout)
    return float(next(report.iter("sum-of-products")).attrib["probability"])


def all_of(solver: Callable[[Path], float], paths: list[Path]) -> None:
    end_children()  # so that Fiabo's total includes starting its solver
    for path in paths:
        solver(path)


def main(folder: str | Path | None = None) -> None:
    paths = sorted(Path(folder).glob("*.xml")) if folder else []
    if not paths or not shutil.which("scram"):
        print("Not run: give a folder of Open-PSA trees, and put scram on the PATH.")
        return
    print(f"{'tree':12}{'probability':>14}{'Fiabo (s)':>11}{'scram (s)':>11}")
    for path in paths:
        if not math.isclose(fiabo(path), scram(path), rel_tol=1e-5):
            sys.exit(f"{path.name}: Fiabo gives {fiabo(path)} and scram {scram(path)}.")
        ours, theirs = best_times(partial(fiabo, path), partial(scram, path))
        print(f"{path.stem:12}{fiabo(path):14.6g}{ours:11.3f}{theirs:11.3f}")
    ours, theirs = best_times(partial(all_of, fiabo, paths), partial(all_of, scram, paths))
    print(
        f"{'all, with start-up':26}{ours:11.3f}{theirs:11.3f}   ratio {ours / theirs:.2f} (target: at most 1)"
    )


if __name__ == "__main__":
    main(*sys.argv[1:2])

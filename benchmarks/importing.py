"""Imports beside plain pandas on the same files: `python -m benchmarks.importing`."""

import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from itertools import count
from pathlib import Path

import pandas as pd

from benchmarks.measure import best_times
from benchmarks.serving import export
from core.reading import open_source, read_log
from db import Store


def import_with_fiabo(file: Path, database: Path) -> None:
    with closing(Store(database)) as store:
        store.import_logs([read_log(open_source(file.read_bytes(), file.name))])


def import_with_pandas(file: Path, database: Path) -> None:
    with closing(sqlite3.connect(database)) as connection:
        pd.read_csv(file).to_sql("log", connection, index=False)


def peak_megabytes(file: Path, database: Path) -> str:
    """Of `fiabo import` in a process of its own."""
    if sys.platform != "linux":
        return "not measured here"
    script = (
        "import atexit, dashboard.cli;"
        "atexit.register(lambda: print(*[line for line in open('/proc/self/status') if 'VmHWM' in line]));"
        "dashboard.cli.main()"
    )
    output = subprocess.check_output(
        [sys.executable, "-c", script, "import", file, "--db", database], text=True
    )
    return f"{int(output.split()[-2]) / 1024:,.0f} MB"


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        fresh = (folder / f"{number}.sqlite" for number in count())
        csv, xlsx = folder / "log.csv", folder / "log.xlsx"
        export(1_000_000).to_csv(csv, index=False)
        export(100_000).to_excel(xlsx, index=False, engine="xlsxwriter")

        baseline, ours = best_times(
            lambda: import_with_pandas(csv, next(fresh)),
            lambda: import_with_fiabo(csv, next(fresh)),
            repeats=5,
        )
        print(
            f"1,000,000-row CSV: {ours / baseline:.2f} times read_csv and to_sql ({baseline:.1f} s); target 1"
        )
        baseline, ours = best_times(
            lambda: pd.read_excel(xlsx, engine="openpyxl"),
            lambda: import_with_fiabo(xlsx, next(fresh)),
            repeats=3,
        )
        print(f"100,000-row xlsx: {ours / baseline:.2f} times read_excel ({baseline:.1f} s); target 0.5")
        database = next(fresh)
        print(f"Peak memory of the CSV import: {peak_megabytes(csv, database)}; target 2,048 MB")


if __name__ == "__main__":
    main()

"""A large simulated store, and servers on loopback to measure."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import ASSETS, random_log
from core.history import Change
from core.reading import open_source, read_log
from db import Store


def export(rows: int, first_order: int = 1_000_000, seed: int = 1) -> pd.DataFrame:
    """Nine columns, as a CMMS might name them."""
    log, random = random_log(rows, seed=seed), np.random.default_rng(2)
    return pd.DataFrame(
        {
            "Work order": "WO" + (log.index + first_order).astype(str),
            "Equipment": log["asset"],
            "Type": log["kind"],
            "Start": log["down_start"],
            "End": log["down_end"],
            "Downtime (h)": log["downtime"].round(2),
            "Cause": random.choice(["Wear", "Dirt", "Overload", "Wrong setting"], rows),
            "Description": "Replaced part " + pd.Series(random.integers(0, 50_000, rows)).astype(str),
            "Cost": random.lognormal(5, 1, rows).round(2),
        }
    )


def fill_store(home: Path, rows: int) -> None:
    """With components, on 50 lines and in 20 families."""
    table = export(rows).assign(Component=np.resize(["Bearing", "Seal", "Motor", "Belt", "Sensor"], rows))
    lines = {f"Line {number}": {"level": "line"} for number in range(50)}
    machines = {
        f"M{number:04}": {"parent": f"Line {number % 50}", "family": f"Family {number % 20}"}
        for number in range(ASSETS)
    }
    with closing(Store(home / "fiabo.sqlite")) as store:
        store.import_logs([read_log(open_source(table.to_csv(index=False).encode(), "log.csv"))])
        store.apply(Change(equipment=lines | machines))


@dataclass(frozen=True)
class Server:
    process: subprocess.Popen[bytes]
    port: int

    @property
    def peak_megabytes(self) -> float:
        """On Linux only."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) / 1024


@contextmanager
def serving(home: Path, *module_and_arguments: str) -> Iterator[Server]:
    """The free port is added as the last argument. Returns as soon as it listens."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", *module_and_arguments, str(port)]
    environment = {**os.environ, "FIABO_HOME": str(home), "FIABO_DB": ""}
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.DEVNULL, stderr=(home / "log").open("a")
    ) as process:
        try:
            while process.poll() is None and socket.socket().connect_ex(("127.0.0.1", port)):
                time.sleep(0.05)
            yield Server(process, port)
        finally:
            process.kill()


FIABO = ("dashboard", "serve", "--no-browser", "--port")

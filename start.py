"""Sets Fiabo up in its own environment, then runs it. It needs only Python 3.11 or later.

python start.py            opens the dashboard
python start.py test       runs the tests; further arguments go to pytest
python start.py kpis ...   or any other `fiabo` command
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
ON_ALL_CORES = ["--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal", "--durations=10"]


def set_up(extra: str) -> None:
    """Install on the first run, and again when the dependencies change or the folder has moved."""
    stamp = ENVIRONMENT / f"fiabo{extra}.installed"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Setting Fiabo up. This takes a few minutes and needs the internet, once.", file=sys.stderr)
    try:
        if (
            not PYTHON.exists()
            or subprocess.run([PYTHON, "-c", "import pip"], capture_output=True).returncode
        ):
            venv.create(ENVIRONMENT, clear=True, with_pip=True)
        install = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        subprocess.run([*install, "--editable", f".{extra}"], cwd=ROOT, stdout=sys.stderr, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Fiabo could not be set up: {error}\nCheck the internet connection, and run this again.")
    stamp.write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is what an older Python runs
        sys.exit("Fiabo needs Python 3.11 or later, from https://www.python.org/downloads/")
    testing = arguments[:1] == ["test"]
    set_up("[test]" if testing else "")
    command = ["pytest", *(arguments[1:] or ON_ALL_CORES)] if testing else ["dashboard", *arguments]
    try:
        return subprocess.run([str(PYTHON), "-m", *command], cwd=ROOT if testing else None).returncode
    except KeyboardInterrupt:
        return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

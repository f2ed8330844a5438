"""For each number read, starts an import and kills it after that many seconds. Prints how long it ran.

For the word `midway`, it is killed between its rows and its commit, however slow the machine.
It forks, which spares a start-up of Python and pandas each time.
"""

import multiprocessing
import os
import signal
import sys
import time

from db import Store
from tests.db.contents import large_log


def import_log(log, started, midway):
    store = Store()
    started.set()
    store.import_logs([log], progress=lambda _: midway and os.kill(os.getpid(), signal.SIGKILL))


if __name__ == "__main__":
    log, context = large_log("M"), multiprocessing.get_context("fork")
    for line in sys.stdin:
        started, midway = context.Event(), line.strip() == "midway"
        importer = context.Process(target=import_log, args=(log, started, midway))
        importer.start()
        assert started.wait(600)
        start = time.monotonic()
        importer.join(None if midway else float(line))
        importer.kill()
        importer.join()
        print(time.monotonic() - start, flush=True)

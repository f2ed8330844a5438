"""For each number read, starts an import and kills it after that many seconds. Prints how long it ran.

It forks, which spares a start-up of Python and pandas each time.
"""

import multiprocessing
import sys
import time

from db import Store
from tests.db.contents import large_log


def import_log(log, started):
    store = Store()
    started.set()
    store.import_logs([log])


if __name__ == "__main__":
    log, context = large_log("M"), multiprocessing.get_context("fork")
    for line in sys.stdin:
        started = context.Event()
        importer = context.Process(target=import_log, args=(log, started))
        importer.start()
        assert started.wait(60)
        start = time.monotonic()
        importer.join(float(line))
        importer.kill()
        importer.join()
        print(time.monotonic() - start, flush=True)

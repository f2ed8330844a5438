"""Work that a later page will need, done while the user reads this one."""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Job = Callable[[], object]
_MOST_WAITING = 32
_BROWSER_S = 0.2  # left to the browser, which is often on the same machine, to draw the page


class Ahead:
    """One job at a time, and none starts while a page is being drawn. It takes none until it is started."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._jobs: deque[Job] = deque(maxlen=_MOST_WAITING)
        self._pages, self._quiet_from = 0, 0.0
        self._working = self._busy = False

    def add(self, *jobs: Job) -> None:
        """They leave their results in a memo, and must not call Streamlit: they belong to no tab."""
        with self._changed:
            if self._working:
                self._jobs.extend(jobs)
                self._changed.notify_all()

    def drop(self) -> None:
        """Returns once no job holds on to what it was given."""
        with self._changed:
            self._jobs.clear()
            self._changed.wait_for(lambda: not self._busy)

    @contextmanager
    def giving_way(self) -> Iterator[None]:
        with self._changed:
            self._pages += 1
        try:
            yield
        finally:
            with self._changed:
                self._pages -= 1
                self._quiet_from = time.monotonic() + _BROWSER_S
                self._changed.notify_all()

    def start(self) -> None:
        self._working = True
        threading.Thread(target=self._work, name="ahead", daemon=True).start()

    def _work(self) -> None:
        while True:
            try:
                self._next_job()()
            except Exception:  # the page that needs it will meet the same error, and say so
                logging.getLogger("fiabo").debug("Work ahead failed", exc_info=True)

    def _next_job(self) -> Job:
        with self._changed:
            self._busy = False
            self._changed.notify_all()
            while not self._jobs or self._pages or time.monotonic() < self._quiet_from:
                self._changed.wait(_BROWSER_S if self._jobs else None)
            self._busy = True
            return self._jobs.popleft()


AHEAD = Ahead()

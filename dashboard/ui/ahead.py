"""Work that a later page will need, done while the user reads this one."""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

Job = Callable[[], object]
_MOST_WAITING = 64
# Seconds after the last page. The browser, often on the same machine, has that page to draw;
# and work that may be of no use would slow the next page of someone who is only leafing through.
_JOB_WAIT, _SPARE_WAIT, _GUESS_WAIT = 0.3, 1.0, 2.0


class Ahead:
    """One job at a time, and none starts while a page is being drawn. It takes none until it is started."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._jobs: deque[Job] = deque(maxlen=_MOST_WAITING)
        self._spare: deque[Job] = deque(maxlen=_MOST_WAITING)
        self._guess: deque[Job] = deque(maxlen=1)
        self._queues = (self._jobs, _JOB_WAIT), (self._spare, _SPARE_WAIT), (self._guess, _GUESS_WAIT)
        self._pages, self._last_page = 0, 0.0
        self._working = self._busy = False

    def add(self, *jobs: Job) -> None:
        """They leave their results in a memo, and must not call Streamlit: they belong to no tab."""
        self._put(self._jobs, jobs)

    def add_spare(self, *jobs: Job) -> None:
        """Jobs that no page needs at first: they wait for a longer lull."""
        self._put(self._spare, jobs)

    def guess(self, job: Job) -> None:
        """A job that may be of no use: it waits longer, and the next guess replaces it."""
        self._put(self._guess, [job])

    def _put(self, queue: deque[Job], jobs: Iterable[Job]) -> None:
        with self._changed:
            if self._working:
                queue.extend(jobs)
                self._changed.notify_all()

    def drop(self) -> None:
        """Returns once no job holds on to what it was given."""
        with self._changed:
            for queue, _wait in self._queues:
                queue.clear()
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
                self._last_page = time.monotonic()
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
            while True:
                self._changed.wait_for(
                    lambda: any(queue for queue, _wait in self._queues) and not self._pages
                )
                queue, wait = next(each for each in self._queues if each[0])
                if (left := self._last_page + wait - time.monotonic()) <= 0:
                    self._busy = True
                    return queue.popleft()
                self._changed.wait(left)


AHEAD = Ahead()

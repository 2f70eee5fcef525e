"""A long job's progress and its cancel flag."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass

from solver.model.errors import Cancelled
from solver.model.progress import Report
from solver.model.words import tr

_POLL_SECONDS = 0.1


@dataclass
class JobControl:
    """The link between a long job and whoever started it."""

    report: Report | None = None
    cancel: threading.Event | None = None
    share: float = 0.0

    @property
    def stopped(self) -> bool:
        return self.cancel is not None and self.cancel.is_set()

    def check(self) -> None:
        if self.stopped:
            raise Cancelled(tr("stopped before the roads were ready"))

    def step(self, share: float, words: str) -> None:
        self.check()
        self.share = float(share)
        if self.report:
            self.report(self.share, words)

    def pause(self, seconds: float, words: str = "") -> None:
        if words:
            self.step(self.share, words)
        (self.cancel or threading.Event()).wait(seconds)
        self.check()

    def wait_for[T](self, work: Callable[[], T], grace: float = 0.0) -> T:
        """Do blocking work. A stop waits only `grace` seconds, but the work runs on to its end."""
        self.check()
        if self.cancel is None:
            return work()
        future = Future[T]()

        def run() -> None:
            try:
                future.set_result(work())
            except Exception as error:
                future.set_exception(error)

        threading.Thread(target=run, daemon=True).start()
        while not wait([future], _POLL_SECONDS).done:
            if self.stopped and not wait([future], grace).done:
                self.check()
        return future.result()

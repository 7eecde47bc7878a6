"""One log format for every process, with the id of the run being worked on."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_run_id: ContextVar[int | None] = ContextVar("run_id", default=None)


class _Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        when = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(record.created))
        run = "" if _run_id.get() is None else f" run={_run_id.get()}"
        source = f"{record.name}[{record.process}]"
        return f"{when} {record.levelname} {source}{run} {super().format(record)}"


def configure_logging(level: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    for name in ("quayline", "quayline_worker"):
        logging.getLogger(name).setLevel(level)


@contextmanager
def logging_run(run_id: int) -> Iterator[None]:
    """Mark every line that this thread logs meanwhile with the run's id."""
    token = _run_id.set(run_id)
    try:
        yield
    finally:
        _run_id.reset(token)

"""`quayline worker`."""

from typing import Annotated

import typer

from quayline.cli.options import DataDir, load_settings


def worker(
    data_dir: DataDir = None,
    with_parent: Annotated[bool, typer.Option(hidden=True)] = False,
) -> None:
    """Solve queued runs, one at a time: through Celery if a broker is set, or else by polling."""
    from quayline.logs import configure_logging

    settings = load_settings(data_dir)
    configure_logging(settings.log_level)
    if settings.broker_url:
        from quayline_worker.jobs.celery_worker import run_celery_worker

        run_celery_worker(settings, settings.broker_url)
    else:
        from quayline_worker.jobs.local_worker import run_local_worker

        run_local_worker(settings, with_parent)

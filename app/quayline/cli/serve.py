"""`quayline serve`."""

from typing import Annotated

import typer

from quayline.cli.options import DataDir, load_settings


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    data_dir: DataDir = None,
) -> None:
    """Serve the pages and the API. Without a broker, also start a worker."""
    from quayline.server.serving import run_server

    run_server(load_settings(data_dir), host, port)

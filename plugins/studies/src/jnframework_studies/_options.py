"""Command-line options that studies share."""

from typing import Annotated

import typer

Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Work on the dask.distributed cluster at this address."),
]
Through = Annotated[
    str | None,
    typer.Option(help="run, for the case's own flight, or certify, for the three points."),
]
Workers = Annotated[
    int | None,
    typer.Option(metavar="N", help="Local workers; one for each core if left out."),
]

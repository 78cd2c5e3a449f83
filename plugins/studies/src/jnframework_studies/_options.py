"""Command-line options that every study takes."""

from typing import Annotated

import typer

Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Work on the dask.distributed cluster at this address."),
]
Workers = Annotated[
    int | None,
    typer.Option(metavar="N", help="Local workers; one for each core if left out."),
]

"""``jn listen``."""

from pathlib import Path
from typing import Annotated

import typer

from jnframework import check_output, cli, load_case
from jnframework_listen._audio import check_wav_name
from jnframework_listen._listen import listen
from jnframework_listen._observer import observers_of

_MOST_NAMES = 4


def listen_to_case(
    case: cli.CaseArgument,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE.wav", help="The sound.")],
    observer: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="An observer or certification point; else the first."),
    ] = None,
    full_scale: Annotated[
        float | None,
        typer.Option(metavar="PA", help="Pascals of a sample of 1.0; share it to compare files."),
    ] = None,
    within: Annotated[
        float | None,
        typer.Option(metavar="DB", help="Keep only the stretch this near the highest level."),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Of the random noise.")] = 0,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Write a flyover as a calibrated sound file."""
    loaded = load_case(case, allow_local_plugins=allow_local_plugins)
    check_output(output)
    check_wav_name(output)
    audio = listen(loaded, observer, full_scale=full_scale, within=within, seed=seed)
    audio.save(output)
    if as_json:
        cli.print_json({"file": str(output)} | audio.to_dict())
    else:
        shown = audio.overview()
        if shown.title:
            cli.print_text(shown.title)
        cli.print_table(shown.headings, shown.rows, text_columns=shown.text_columns)
        cli.print_text("\n".join(["", f"Wrote {output}.", *shown.notes]))
        if full_scale is None:
            cli.print_text("To compare two files, give both the same --full-scale.")
        others = observers_of(loaded)[1:]
        if others and observer is None:
            more = f" and {len(others) - _MOST_NAMES} more" * (len(others) > _MOST_NAMES)
            cli.print_text(f"--observer also takes {', '.join(others[:_MOST_NAMES])}{more}.")
    cli.print_warnings(audio.warnings)

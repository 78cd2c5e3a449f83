"""``jn convert-esdu``: an ESDU common data file as a table of spectra."""

import json
from pathlib import Path
from typing import Annotated

import typer

from jnframework import InputError, check_output, cli, warning_keys, write_table
from jnframework_combustor._common_file import read_common_data
from jnframework_combustor._exchange import source_keys, table_columns, table_notes


def convert_esdu(
    file: Annotated[Path, typer.Argument(help="An ESDU common data file.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="A CSV file.")],
    force: Annotated[bool, typer.Option("--force", help="Replace an existing file.")] = False,
    as_json: cli.JsonFlag = False,
) -> None:
    """Turn an ESDU common data file into a table."""
    data = read_common_data(file)
    check_output(output)
    if output.is_file() and not force:
        raise InputError(f"{output} exists already. Choose another name, or add --force.")
    _, columns = table_columns(data)
    write_table(output, list(columns), zip(*columns.values(), strict=True), silence="-inf")
    keys, warnings = source_keys(data, output.as_posix()), table_notes(data)
    if as_json:
        ambient = {"pressure": data.pressure, "temperature": data.temperature, "mach": data.mach}
        cli.print_json({"rows": len(data.angles), **ambient, "keys": keys} | warning_keys(warnings))
    else:
        cli.print_text(
            f"Wrote {len(data.angles)} rows to {output}, for {data.temperature:g} K, "
            f"{data.pressure:g} Pa and Mach {data.mach:g}. If they are free-field and lossless, "
            "use them as a source with:\n\n[sources.esdu]"
        )
        for key, value in keys.items():
            cli.print_text(f"{key} = {json.dumps(value, ensure_ascii=False)}")
    cli.print_warnings(warnings)

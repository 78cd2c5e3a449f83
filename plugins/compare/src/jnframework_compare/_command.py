"""``jn compare``."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from jnframework import (
    Caution,
    InputError,
    Table,
    check_output,
    check_picture_name,
    cli,
    load_case,
    read_table,
)
from jnframework_compare._comparing import compare
from jnframework_compare._comparison import Comparison, by_method, main_metric, verdicts
from jnframework_compare._measured import FOR_A_LOG, clock_column


def compare_case(
    case: cli.CaseArgument,
    source: Annotated[
        str | None, typer.Option(metavar="LABEL", help="The source, if the case has several.")
    ] = None,
    method: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Only these, the reference first; repeat or use commas."),
    ] = None,
    measured: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Spectra: angle, or observer and time, then the bands."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="The sheet of a measured workbook.")] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="[METHOD.]KEY=VALUE", help="Add a key, for all methods that have it."
        ),
    ] = None,
    metric: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Give this, not OASPL or EPNL; repeatable."),
    ] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Plot the spectra.")] = None,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Run one source through every method that takes it."""
    loaded = load_case(case, allow_local_plugins=allow_local_plugins)
    if sheet and not measured:
        raise InputError("it names a sheet of --measured, so give that too.", "--sheet")
    table = _measured_table(measured, sheet, in_flight=bool(loaded.flight)) if measured else None
    named = [name.strip() for names in method or [] for name in names.split(",")]
    if plot:
        check_picture_name(plot, "--plot")
        check_output(plot)
    comparison = compare(
        loaded,
        source=source,
        methods=named,
        measured=table,
        options=_options(settings or []),
    )
    metrics = _metrics(comparison, metric or [])
    if plot:
        comparison.plot(plot)
    warnings = list(comparison.warnings)
    if as_json:
        cli.print_json(_with_only(metric or [], comparison.to_dict()))
    else:
        if loaded.title:
            cli.print_text(loaded.title)
        _print_levels(comparison, metrics)
        _print_errors(comparison)
        if cli.all_warnings():
            _print_methods(comparison)
        else:
            _print_verdicts(comparison)
            warnings += _pressing(comparison, named or loaded.section("compare").methods)
        if len(comparison.predictions) + len(comparison.failures) == 1:
            cli.print_text("There is no other method to compare it with.")
    cli.print_warnings(warnings)


def _measured_table(path: Path, sheet: str | None, *, in_flight: bool) -> Table:
    try:
        table = read_table(path, sheet=sheet)
        if in_flight:
            table.numbers(clock_column(table), "s")
    except InputError as error:
        if in_flight and path.is_file():
            raise InputError(f"{error} {FOR_A_LOG}") from None
        raise
    return table


def _with_only(metrics: list[str], found: dict[str, Any]) -> dict[str, Any]:
    for method in found["methods"].values() if metrics else ():
        for observer in method["observers"]:
            for key in ("metrics", "differences"):
                observer[key] = {name: observer[key][name] for name in metrics}
    return found


def _options(settings: list[str]) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for setting in settings:
        path, _, text = setting.partition("=")
        *parents, key = path.strip().split(".")
        holder = options
        for parent in parents:
            holder = holder.setdefault(parent, {}) if isinstance(holder, dict) else holder
        if not text or not isinstance(holder, dict):
            raise InputError(f"write KEY=VALUE, once for each key, not {setting!r}.", "--set")
        try:
            holder[key] = tomllib.loads(f"value = {text}")["value"]
        except tomllib.TOMLDecodeError:  # a word or path whose quotes the shell has eaten
            holder[key] = text.strip()
    return options


def _metrics(comparison: Comparison, wanted: list[str]) -> list[str]:
    rated = list(next(iter(comparison.levels(comparison.reference).values())))
    if unknown := [name for name in wanted if name not in rated]:
        raise InputError(f"the case has no {unknown[0]!r}. Use: {', '.join(rated)}.", "--metric")
    return wanted or [main_metric(comparison)]


def _print_levels(comparison: Comparison, metrics: list[str]) -> None:
    methods, reference = list(comparison.predictions), comparison.reference
    for metric in metrics:
        heading = cli.metric_heading(metric, comparison.predictions[reference].result)
        levels = {method: comparison.levels(method) for method in methods}
        _print_grid(f"{heading} of {comparison.source}", levels, metric, ".1f")
        if differences := {method: comparison.differences(method) for method in methods[1:]}:
            _print_grid(f"{heading} minus that of {reference}", differences, metric, "+z.1f")


def _print_errors(comparison: Comparison) -> None:
    errors = {
        method: [*comparison.errors(method).items(), ("all", overall)]
        for method in comparison.predictions
        if (overall := comparison.overall_error(method))
    }
    if errors:
        rows = {method: dict(cells) for method, cells in errors.items()}
        _print_grid("Mean error [dB]: predicted minus measured band level", rows, "mean", "+z.2f")
        _print_grid("RMS error [dB]", rows, "rms", ".2f")


def _print_grid(
    title: str, values: Mapping[str, Mapping[str, Mapping[str, Any]]], key: str, form: str
) -> None:
    headings, *rows = by_method(values, key, form)
    cli.print_text(title)
    cli.print_table(headings, rows)
    cli.print_text()


def _print_verdicts(comparison: Comparison) -> None:
    for line in verdicts(comparison):
        cli.print_text(line)
    cli.print_text("--all-warnings gives each method's status, warnings and reasons.")


def _pressing(comparison: Comparison, asked_for: Sequence[str]) -> Iterator[Caution]:
    """Yield what the verdicts leave unsaid and the user must see, under each method's name."""
    for method, reason in comparison.failures.items():
        if method in asked_for:
            # Manual: A method that you asked for refused the source, for the reason given. Give
            # what it lacks with --set.
            yield Caution(reason, code="could-not-run", where=method, importance="input")
    for method, prediction in comparison.predictions.items():
        for warning in map(Caution.of, prediction.warnings):
            if warning.importance == "input" or warning.code != "range":
                yield warning.replaced(where=method)


def _print_methods(comparison: Comparison) -> None:
    for method, prediction in comparison.predictions.items():
        verdict = "outside its range" if prediction.outside_range else "within its range"
        cli.print_text(f"{method} ({prediction.status}): {verdict}")
        if prediction.ignored:
            cli.print_text(f"  - it takes no {', '.join(prediction.ignored)}, so ran without.")
        for warning in prediction.warnings:
            cli.print_text(f"  - {warning}")
    for method, reason in comparison.failures.items():
        cli.print_text(f"{method}: could not run\n  - {reason}")

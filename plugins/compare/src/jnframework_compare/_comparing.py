"""Running one source of a case through other methods."""

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import attrs

from jnframework import (
    Case,
    Caution,
    InputError,
    Parameters,
    PluginError,
    Source,
    Table,
    find_source,
    installed,
    located,
    read_table,
    run,
)
from jnframework_compare._comparison import Comparison, Prediction
from jnframework_compare._matching import fields_of, match
from jnframework_compare._measured import FOR_A_LOG, Record, read_measured


def compare(
    case: Case,
    *,
    source: str | None = None,
    methods: Sequence[str] = (),
    measured: Table | str | os.PathLike[str] | None = None,
    options: Mapping[str, Any] | None = None,
) -> Comparison:
    """Run one source, alone, through ``methods``, or every installed one that accepts it.

    The arguments are the keys of the case's ``[compare]`` section, and override them. A method
    that refuses is listed in `Comparison.failures`; only if all do is `InputError` raised.
    """
    if not isinstance(case, Case):
        raise InputError("compare() takes a Case. For a file, use compare(load_case(path)).")
    section = case.section("compare")
    with located(file=case.file):
        label = _label(case, source or section.source)
        named = [methods] if isinstance(methods, str) else methods or section.methods
        names = list(dict.fromkeys(named or _accepting(case.sources[label])))
        with located("methods"):
            classes = {name: find_source(name) for name in names}
        extra = _options_by_method(classes, section.options, options or {})
        # The section may hold keys for methods that this call leaves out; the call's own may not.
        for name in (options or {}).keys() & set(installed().names("sources")) - set(classes):
            if not any(name in fields_of(method) for method in classes.values()):
                raise InputError(
                    "this method is not compared. Add it with --method, or remove this.",
                    f"options.{name}",
                )

    predictions, failures = {}, {}
    shared: dict[str, None] = {}
    # A detached copy keeps its flight, and an [aircraft] does not put its other sources back.
    alone = attrs.evolve(case, sources={label: case.sources[label]})
    for name, method in classes.items():
        matched = match(case.sources[label], method)
        if not matched.accepted and not extra[name]:
            lacking = ", ".join(matched.ignored) or "any of this source's keys"
            failures[name] = f"it does not take {lacking}. See jn describe {name}."
            continue
        keys = {"method": name, **_merged(matched.keys, extra[name])}
        try:
            result = run(alone.updated({"sources": {label: keys}}))
        except (InputError, PluginError) as error:
            failures[name] = _without_place(error, case, label)
            continue
        warnings = list(map(Caution.of, result.warnings))
        shared |= {w: None for w in warnings if w.where != f"sources.{label}"}
        own = tuple(w.replaced(where="") for w in warnings if w.where == f"sources.{label}")
        predictions[name] = Prediction(
            result=result, status=method.status, ignored=matched.ignored, warnings=own
        )
    if not predictions:
        reasons = "".join(f"\n  {name}: {reason}" for name, reason in failures.items())
        with located(file=case.file):
            raise InputError(f"no method could run.{reasons}", f"sources.{label}")

    table = section.measured if measured is None else measured
    records: Mapping[str, Record] = {}
    left_out: list[Caution] = []
    if table is not None:
        table = table if isinstance(table, Table) else read_table(table)
        records, left_out = read_measured(table, next(iter(predictions.values())).result)
    return Comparison(
        source=label,
        predictions=predictions,
        failures=failures,
        warnings=(*shared, *left_out),
        measured=records,
        files=(*case.files, *([table.path] if table is not None and table.path else [])),
    )


def _label(case: Case, chosen: str | None) -> str:
    if chosen is not None and chosen in case.sources:
        return chosen
    if chosen is None and len(case.sources) == 1:
        return next(iter(case.sources))
    fault = "the case has several sources" if chosen is None else f"there is no source {chosen!r}"
    raise InputError(
        f"{fault}. Choose with --source one of: {', '.join(case.sources)}."
        + (f" {FOR_A_LOG}" if chosen is None and case.flight else "")
    )


def _accepting(source: Source) -> Iterator[str]:
    """Yield the source's own method, and then each other that accepts its parameters."""
    registry = installed()
    if (own := registry.origin(type(source))[0]) in registry.names("sources"):
        yield own
    for name in registry.names("sources"):
        try:
            method = find_source(name)
        except InputError:  # two plugins claim the name, which `jn plugins` reports
            continue
        if match(source, method).accepted:
            yield name


def _options_by_method(
    classes: Mapping[str, type[Source]], *layers: Mapping[str, Any]
) -> dict[str, dict[str, Any]]:
    """Share out the options. A later layer wins, and within one a method's own table."""
    extra: dict[str, dict[str, Any]] = {name: {} for name in classes}
    methods = installed().names("sources")
    for layer in layers:
        for key, value in sorted(layer.items(), key=lambda item: item[0] in methods):
            if key in methods and not isinstance(value, Mapping):
                raise InputError("give a table of this method's keys.", f"options.{key}")
            takers = [n for n, method in classes.items() if key == n or key in fields_of(method)]
            if not takers and key not in methods:
                raise InputError(
                    f"this is neither a method nor a key of {', '.join(classes)}. "
                    "Correct or remove it.",
                    f"options.{key}",
                )
            for name in takers:
                extra[name] = _merged(extra[name], value if key == name else {key: value})
    return extra


def _merged(keys: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(keys)
    for key, value in changes.items():
        before: Any = merged.get(key)
        if isinstance(before, Parameters) and not isinstance(before, Source):
            before = {name: getattr(before, name) for name in fields_of(type(before))}
        if isinstance(before, Mapping) and isinstance(value, Mapping):
            value = _merged(before, value)
        merged[key] = value
    return merged


def _without_place(error: Exception, case: Case, label: str) -> str:
    text = str(error).removeprefix(f"{case.file}: ").replace(f" in {case.file}:", ":")
    return text.replace(f"sources.{label}.", "").replace(f"sources.{label}: ", "")

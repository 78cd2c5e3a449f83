"""``jn turbofan``: the design point of a case's engine, and its deck as a file."""

from pathlib import Path
from typing import Annotated

import attrs
import typer

from jnframework import InputError, cli, load_case, warning_keys
from jnframework_turbofan._model import Turbofan

_ROWS = {
    "fan_diameter": ("Fan diameter [m]", ".3f"),
    "fan_area": ("Fan annulus [m^2]", ".3f"),
    "airflow": ("Airflow [kg/s]", ".1f"),
    "fan_pressure_ratio": ("Fan pressure ratio", ".3f"),
    "fan_temperature_rise": ("Fan temperature rise [K]", ".1f"),
    "fan_speed": ("Fan speed [rev/s]", ".1f"),
    "design_tip_mach": ("Relative tip Mach number", ".2f"),
    "combustor_exit_temperature": ("Combustor exit temperature [K]", ".0f"),
    "turbine_temperature_drop": ("Turbine temperature drop [K]", ".0f"),
    "core_nozzle_area": ("Core nozzle [m^2]", ".3f"),
    "bypass_nozzle_area": ("Bypass nozzle [m^2]", ".3f"),
    "fuel_flow": ("Fuel flow [kg/s]", ".3f"),
}


def turbofan(
    case: cli.CaseArgument,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write the deck as CSV.")
    ] = None,
    as_json: cli.JsonFlag = False,
    allow_local_plugins: cli.AllowLocalPlugins = False,
) -> None:
    """Show a turbofan's design point; write its deck."""
    loaded = load_case(case, allow_local_plugins=allow_local_plugins)
    model, air = loaded.engine.model if loaded.engine else None, loaded.atmosphere
    if not isinstance(model, Turbofan):
        raise InputError(
            f'{case} has no turbofan model. Under [engine], write model = {{ method = "turbofan", '
            "thrust = 120e3, bypass_ratio = 5.5, pressure_ratio = 28 } in place of any deck."
        )
    if output:
        model.write_deck(output, air)
    design = attrs.asdict(model.design)
    warnings = [note.replaced(where="engine.model") for note in model.notes()]
    if as_json:
        day = {"temperature": air.temperature, "pressure": air.pressure}
        cli.print_json({"design": design, "deck": day, **warning_keys(warnings)})
    else:
        cli.print_table(
            ["At rated thrust, static, ISA", "Value"],
            [(label, format(design[name], digits)) for name, (label, digits) in _ROWS.items()],
        )
        if output:
            cli.print_text(
                f"\nWrote the deck to {output}. To use it in place of the model, give it as "
                f"engine.deck, with temperature = {air.temperature:g} and "
                f"pressure = {air.pressure:g} beside it."
            )
    cli.print_warnings(warnings)

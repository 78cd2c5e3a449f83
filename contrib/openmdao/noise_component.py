"""An OpenMDAO component: chosen keys of a case in, levels and margins out."""

import re
from contextlib import suppress
from typing import Any

import openmdao.api as om
from openmdao.utils.units import valid_units

import jnframework as jn

# OpenMDAO has no decibel, and no temperature difference apart from the temperature.
_SPELLINGS = {"": "unitless", "%": "percent", "delta_K": "K", "dB": None}


def _units(case: jn.Case, key: str) -> str | None:
    """Return a key's unit as OpenMDAO writes it; None if it has none that OpenMDAO knows."""
    unit = case.unit_of(key)
    if unit == "SI":
        kind = _thrust_unit(case) if key.endswith("thrust") else None
        if kind is None:
            return None
        unit = kind
    if unit in _SPELLINGS:
        return _SPELLINGS[unit]
    spelt = unit.replace("^", "**").replace(" ", "*")
    return spelt if valid_units(spelt) else None


def _thrust_unit(case: jn.Case) -> str | None:
    """A thrust setting is of the kind that the deck's column states, if it states one."""
    engine = case.engine
    if stated := engine and (engine.thrust.unit or engine.deck.unit(engine.thrust.column)):
        for unit in ("", "N", "rev/s", "deg", "W", "K", "kg/s", "Pa"):
            with suppress(jn.InputError):
                jn.convert_units(1.0, stated, unit)
                return unit
    return None


class NoiseComponent(om.ExplicitComponent):  # type: ignore[misc]
    """Noise of a case. ``keys`` maps each input's name to a dotted key.

    Each input declares its key's unit, so OpenMDAO converts what is connected to it.

    A case with ``[certification]`` gives ``POINT_epnl``, ``POINT_margin`` and
    ``cumulative_margin``. Any other gives ``OBSERVER_METRIC``, such as ``flyover_epnl`` or
    ``at_90_deg_oaspl``.
    """

    def initialize(self) -> None:
        self.options.declare("case", types=jn.Case, recordable=False)
        self.options.declare("keys", types=dict)
        self.options.declare("smooth", True, types=bool, desc="Use the smooth metrics.")
        self.options.declare("step", 1e-4, types=float, desc="Relative finite-difference step.")

    def setup(self) -> None:
        self._case: jn.Case = self.options["case"].updated(
            {"metrics.smooth": self.options["smooth"]}
        )
        self.warnings: tuple[str, ...] = ()
        for name, key in self.options["keys"].items():
            start = self._case.value(key)
            if isinstance(start, bool) or not isinstance(start, int | float):
                raise jn.InputError("an input must be one number in the case. Set it there.", key)
            self.add_input(name, val=float(start), units=_units(self._case, key), desc=key)
        for name, level in self._levels(self._case).items():
            self.add_output(name, val=level)

    def setup_partials(self) -> None:
        step = self.options["step"]
        self.declare_partials(
            "*", "*", method="fd", step=step, step_calc="rel_avg", minimum_step=step
        )

    def compute(self, inputs: Any, outputs: Any) -> None:
        changes = {key: inputs[name].item() for name, key in self.options["keys"].items()}
        try:
            levels = self._levels(self._case.updated(changes))
            if silent := [name for name in outputs if name not in levels]:
                raise jn.InputError(f"{', '.join(silent)} fell silent, and has no level.")
        except jn.InputError as error:
            raise om.AnalysisError(str(error)) from error  # drivers that can, step back
        for name in outputs:
            outputs[name] = levels[name]

    def _levels(self, case: jn.Case) -> dict[str, float]:
        if "certification" not in case.sections:
            result = jn.run(case)
            self.warnings = result.warnings
            return {
                re.sub(r"^(?=\d)", "at_", re.sub(r"\W", "_", f"{observer.name}_{metric}")): level
                for observer in result.observers
                for metric, level in observer.metrics.items()
                if level is not None
            }
        from jnframework_certification import certify

        assessment = certify(case)
        self.warnings = assessment.warnings
        levels = {"cumulative_margin": assessment.cumulative_margin}
        for name, point in assessment.points.items():
            levels |= {f"{name}_epnl": point.epnl, f"{name}_margin": point.margin}
        return levels

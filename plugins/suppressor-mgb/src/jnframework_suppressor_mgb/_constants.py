"""The numbers that close the theory. GE's own are lost."""

import attrs

from jnframework import Parameters, parameter


@attrs.frozen(kw_only=True)
class Constants(Parameters):
    """Four constants recalled from the literature, and three fitted to round jets.

    The plugin's ``calibrate.py`` repeats the fit. Run it again after changing any of the four.
    """

    spreading: float = parameter(
        "", "Cm: width of the momentum kernel over distance. Recalled.", 0.075, ge=0.02, le=0.2
    )
    # From the square root of 2 up, the temperature grows without limit at the edge of the jet.
    heat_spreading_ratio: float = parameter(
        "", "Ch/Cm: how much faster heat spreads. Recalled.", 1.15, ge=1, le=1.4
    )
    eddy_decay: float = parameter(
        "", "Alpha: weight of turbulence in the Doppler factor. Recalled.", 0.5, ge=0.05, le=5
    )
    local_convection: float = parameter(
        "", "a1: share of the local velocity in the eddy speed. Recalled.", 0.5, ge=0, le=1
    )
    exit_convection: float = parameter(
        "", "a2: share of the exit velocity in the eddy speed. Fitted.", 0.2, ge=0, le=1
    )
    eddy_frequency: float = parameter(
        "", "C omega: eddy frequency over mean shear. Fitted.", 0.55, ge=0.05, le=10
    )
    strength: float = parameter("", "K: factor on mixing noise. Fitted.", 0.042, ge=1e-6, le=1e3)

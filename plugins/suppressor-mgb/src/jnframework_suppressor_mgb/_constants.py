"""The numbers that close the theory. GE's own are lost."""

import attrs

from jnframework import Parameters, parameter


@attrs.frozen(kw_only=True)
class RevisedConstants(Parameters):
    """The seven constants that the revised model fits to round jets. None is GE's."""

    strength: float = parameter("", "K: factor on mixing noise.", 0.0068, ge=1e-6, le=1e3)
    eddy_frequency: float = parameter(
        "", "C omega: eddy frequency over mean shear.", 0.96, ge=0.05, le=10
    )
    peak_convection: float = parameter(
        "", "a3: share of the station's greatest velocity in the eddy speed.", 0.22, ge=0, le=1
    )
    dipole: float = parameter("", "Kd: weight of the density dipole.", 420.0, ge=0, le=1e6)
    shear: float = parameter("", "Ks: weight of shear noise.", 4900.0, ge=0, le=1e6)
    shear_width: float = parameter(
        "", "ws: frequency of shear noise over that of self noise.", 0.17, ge=0.02, le=2
    )
    shielding: float = parameter(
        "", "s: factor on the shielding exponent. The theory has 1.", 3.2, ge=0, le=10
    )


@attrs.frozen(kw_only=True)
class Constants(Parameters):
    """Four constants recalled from the literature, and those that each model fits to round jets.

    The plugin's ``calibrate.py`` repeats the fits. Run it again after changing any of the four.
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
        "", "a2: share of the exit velocity in the eddy speed. Plain model only.", 0.2, ge=0, le=1
    )
    eddy_frequency: float = parameter(
        "", "C omega: eddy frequency over mean shear. Plain model only.", 0.55, ge=0.05, le=10
    )
    strength: float = parameter(
        "", "K: factor on mixing noise. Plain model only.", 0.042, ge=1e-6, le=1e3
    )
    revised: RevisedConstants = parameter(
        "", "The fitted constants of the revised and anchored models.", RevisedConstants()
    )

"""Mode matching in a straight lined duct, at one frequency and Mach number."""

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from jnframework import Array, decibels
from jnframework_duct_liner._hard_wall import radial_modes
from jnframework_duct_liner._lined_wall import Complex, LinedWall, axial_wavenumbers

# With many radial modes the loss varies smoothly with the order, so fewer orders will do.
_ORDERS, _FEWER_ORDERS, _MANY_MODES = 40, 24, 28
_EXTRA_MODES = 13
_FLOOR = 1e-30


@attrs.frozen(eq=False)
class DuctLoss:
    """Losses [dB]: of sound power, and of what is radiated at each transverse wavenumber."""

    power: float
    radiated: Array


def duct_loss(
    *,
    wavenumber: float,
    impedance: complex,
    outer_radius: float,
    length: float,
    inner_radius: float = 0.0,
    mach: float = 0.0,
    transverse: ArrayLike = (),
) -> DuctLoss:
    """Return a lined duct's losses, with equal and uncorrelated power in every cut-on mode.

    Units are SI. ``impedance`` is over that of air, for a time factor exp(+iwt). ``mach`` is
    negative in an inlet. ``transverse`` wavenumbers are shares of ``wavenumber``.
    """
    k, hub, beta = wavenumber * outer_radius, inner_radius / outer_radius, np.sqrt(1 - mach**2)
    count = int(k * (1 - hub) / (np.pi * beta)) + _EXTRA_MODES
    most = _ORDERS if count < _MANY_MODES else _FEWER_ORDERS
    orders, weights = _spinning_orders(int(k / beta), most)
    modes = np.stack([radial_modes(hub, int(order), count) for order in orders])
    lined = LinedWall(k, mach, impedance, modes[:, 0], modes[:, 1:].transpose(0, 2, 1))

    cut_on = beta**2 * lined.squares < k**2
    heard = cut_on.sum(axis=1).max()
    cut_on, squares = cut_on[:, :heard], lined.squares[:, :heard]
    onward = axial_wavenumbers(k, mach, squares)[0].real
    power = np.where(cut_on, (beta**2 * onward + mach * k) / (k - mach * onward) ** 2, 0.0)
    incident = cut_on / np.sqrt(np.where(cut_on, power, 1.0))
    passed = _transmission(lined, length / outer_radius, heard) * incident[:, None, :]
    share = weights @ (power[:, :, None] * np.abs(passed) ** 2).sum(axis=(1, 2))
    share /= weights @ cut_on.sum(axis=1)

    across = k * np.maximum(np.asarray(transverse, dtype=float).ravel(), 1e-4)
    radiation = power[:, None, :] * _radiation(hub, orders, squares, lined.walls[:, :heard], across)
    with_liner = weights @ (np.abs(radiation @ passed) ** 2).sum(axis=2)
    without = weights @ ((radiation * incident[:, None, :]) ** 2).sum(axis=2)
    return DuctLoss(
        -float(decibels(max(share, _FLOOR))), -decibels(np.maximum(with_liner / without, _FLOOR))
    )


def _spinning_orders(top: int, most: int) -> tuple[NDArray[np.intp], Array]:
    """Return the orders to solve, and how many of those from -top to top each stands for."""
    orders = np.arange(top + 1)
    if top >= most:
        orders = np.unique(np.rint(top * np.linspace(0, 1, most) ** 1.5).astype(np.intp))
    return orders, 2 * np.diff([0, *(orders[1:] + orders[:-1]) / 2, top + 0.5])


def _transmission(lined: LinedWall, length: float, heard: int) -> Complex:
    """Return the amplitudes that leave (rows) for each that arrives, of the first ``heard`` modes.

    Pressure and axial velocity are continuous at both ends, and nothing returns from beyond.
    """

    def admittance(axial: Complex) -> Complex:
        return axial / (lined.k - lined.mach * axial)

    roots, shapes = lined.modes()
    count = lined.squares.shape[1]
    onward, back = map(admittance, axial_wavenumbers(lined.k, lined.mach, lined.squares))
    # Each wave is referred to the end at which it starts, so that nothing overflows.
    forward = np.arange(2 * count) < count
    decay = np.exp(np.where(forward, -1j, 1j) * roots * length)
    at_start = shapes * np.where(forward, 1, decay)[:, None, :]
    at_end = shapes * np.where(forward, decay, 1)[:, None, :]
    own = admittance(roots)[:, None, :]
    system = np.hstack([(own - back[:, :, None]) * at_start, (own - onward[:, :, None]) * at_end])
    drive = np.eye(2 * count, heard) * (onward - back)[:, None, :heard]
    return np.asarray(at_end[:, :heard] @ np.linalg.solve(system, drive))


def _radiation(
    hub: float, orders: NDArray[np.intp], squares: Array, walls: Array, across: Array
) -> Array:
    """Return ∫ψ J(across r) r dr by order, direction and mode, in Lommel's closed form."""
    # One Fourier transform gives the slope of J for every order.
    size = 64 * int((across.max(initial=0) + orders[-1]) / 64 + 2)
    sine = np.sin(2 * np.pi * np.arange(size // 2 + 1) / size - np.pi / 2)
    radii = np.array([1.0, hub] if hub else [1.0])
    wave = 1j * sine * np.exp(1j * np.multiply.outer(np.outer(across, radii), sine))
    whole_turn = np.concatenate([wave, wave[..., -2:0:-1]], axis=-1)
    slopes = (np.fft.fft(whole_turn)[..., orders] * 1j ** (orders % 4)).real / size
    slopes = np.moveaxis(slopes, -1, 0) * np.sqrt(radii) * [1, -1][: len(radii)]
    on_walls = slopes @ walls[..., : len(radii)].transpose(0, 2, 1)
    return np.asarray(on_walls * across[:, None] / (squares[:, None, :] - across[:, None] ** 2))

"""The water's memory of a hull's motion, as a bank of damped oscillators.

The impedance B + i w (A - A_inf) is fitted by a sum of R s / (s^2 + 2 a s + w^2), with fixed poles
and positive semidefinite R. Each term only absorbs energy, so the fit is stable and passive
whatever the coefficients are.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from aerolast.basics.checks import Array
from aerolast.basics.splines import monotone_cubics
from aerolast.model.floating.potential import Radiation

# Narrow poles, since each one's tail damps the slow motions, which radiate next to nothing.
_SPACING, _WIDENING, _HIGHEST = 0.02, 0.025, 8.0  # rad/s, a share of the frequency, rad/s
_OVERLAP = 0.8  # a pole's decay rate, over the spacing
_ITERATIONS = 250
_NEGLIGIBLE = 2e-4  # of the largest added mass in a motion


@dataclass(frozen=True, eq=False)
class Oscillators:
    """Each is x'' + 2 decay x' + frequency^2 x = shape . velocity, and loads with -shape x'."""

    frequency: Array  # (n,) rad/s
    decay: Array  # (n,) 1/s
    shape: Array  # (n, 6)

    def impedance(self, frequency: Array) -> Array:
        """Complex, (frequencies, 6, 6)."""
        terms = _terms(frequency, self.frequency, self.decay)
        return np.asarray(np.einsum("fn,ni,nj->fij", terms, self.shape, self.shape))


def _terms(frequency: Array, poles: Array, decay: Array) -> Array:
    s = 1j * frequency[:, None]
    return np.asarray(s / (s**2 + 2 * decay * s + poles**2))


@lru_cache(maxsize=8)
def fit_radiation(radiation: Radiation, infinite: tuple[float, ...]) -> Oscillators:
    """`infinite` is the added mass at infinite frequency, flattened."""
    given = radiation.frequency
    grid = [max(given[0], 4 * _SPACING)]
    while grid[-1] < min(1.3 * given[-1], _HIGHEST) or len(grid) < 3:
        grid.append(grid[-1] + max(_SPACING, _WIDENING * grid[-1] ** 1.5))
    poles = np.array(grid)
    decay = _OVERLAP * np.gradient(poles)
    at = np.r_[given[given < poles[0]], np.interp(np.arange(3 * len(grid)) / 3, *_numbered(poles))]
    at = at[at <= given[-1]]
    # As a complex added mass, so that each frequency counts by its share of the inertial force.
    mass = radiation.added_mass - np.reshape(infinite, (6, 6))
    both = np.stack([mass, -radiation.damping / given[:, None, None]])
    wanted = np.concatenate([monotone_cubics(given, each)(at) for each in (both + both.mT) / 2])
    sizes = abs(np.diagonal(wanted, axis1=1, axis2=2)).max(axis=0)
    floor = 1e-9 * np.repeat([sizes[:3].max(), sizes[3:].max()], 3) + 1e-300
    scale = np.sqrt(np.maximum(sizes, floor))
    unit = 2 * decay * poles  # the residue whose peak is a unit of added mass
    terms = _terms(at, poles, decay) * unit / (1j * at[:, None])
    residues = _semidefinite_fit(
        np.vstack([terms.real, terms.imag]), wanted / np.outer(scale, scale)
    )
    strengths, shapes = np.linalg.eigh(residues)
    pole, rank = np.nonzero(strengths > _NEGLIGIBLE)
    shape = shapes[pole, :, rank] * np.sqrt(strengths[pole, rank] * unit[pole])[:, None] * scale
    return Oscillators(poles[pole], decay[pole], shape)


def _numbered(values: Array) -> tuple[Array, Array]:
    return np.arange(len(values), dtype=float), values


def _semidefinite_fit(basis: Array, wanted: Array) -> Array:
    """Least squares, by alternating directions (Boyd et al. 2011, section 5)."""
    gram = basis.T @ basis
    penalty = 0.3 * np.median(np.diag(gram))
    inverse = np.linalg.inv(gram + penalty * np.eye(len(gram)))
    plain = inverse @ basis.T @ wanted.reshape(len(wanted), 36)
    allowed, dual = np.zeros((2, len(gram), 36))
    for _ in range(_ITERATIONS):
        free = plain + penalty * inverse @ (allowed - dual)
        sizes, shapes = np.linalg.eigh((free + dual).reshape(-1, 6, 6))
        before, allowed = allowed, ((shapes * sizes.clip(0)[:, None]) @ shapes.mT).reshape(-1, 36)
        dual = dual + free - allowed
        if abs(allowed - before).max() < 1e-3 * _NEGLIGIBLE:
            break
    return allowed.reshape(-1, 6, 6)

"""One image of a planar monostatic scan by range migration, in single precision on SciPy's FFT."""
import numpy as np
from scipy import fft

import allocator  # noqa: F401
from model import Array


def image(echo: Array, spacing: float, k: Array) -> tuple[Array, Array]:
    """The magnitudes at each x, y and z for an echo at each x, y and even wavenumber, and the values of z."""
    spectrum = fft.fft2(echo.astype(np.complex64), axes=(0, 1), overwrite_x=True)
    kx, ky = (2 * np.pi * fft.fftfreq(count, spacing).astype(np.float32) for count in echo.shape[:2])
    step = float(k[1] - k[0])
    depths = np.pi / step * np.arange(len(k)) / len(k)
    # Stolt's resampling interpolates best what lies at the reference depth, so that is the middle one.
    middle, kz = float(depths[len(k) // 2]), (2 * k).astype(np.float32)
    for plane, along_x in zip(spectrum, kx):
        across = (along_x**2 + ky**2)[:, None]
        angle = middle * np.sqrt(np.maximum(kz**2 - across, 0))
        plane *= np.cos(angle) + 1j * np.sin(angle)
        place = (np.sqrt(kz**2 + across) - kz[0]) / (2 * step)
        below = np.minimum(place.astype(np.intp), len(k) - 2)
        low, high = (np.take_along_axis(plane, index, 1) for index in (below, below + 1))
        plane[:] = (low + (high - low) * (place % 1)) * (place < len(k) - 1)
    return fft.fftshift(abs(fft.ifftn(spectrum, overwrite_x=True)), 2), depths

"""Writes the sample arrays in this folder with NumPy and SciPy."""
import pickle

import numpy as np
from scipy.io import savemat

s, i, j = np.indices((2, 3, 4))
echo = 100 * s + 10 * i + j + 0.5 - 1j * (j + 1)

np.save("c16.npy", echo)
np.save("c8-big-fortran.npy", np.asfortranarray(echo.astype(">c8")))
np.savez("plain.npz", echo)
np.savez_compressed("compressed.npz", x=np.arange(3.0), y=echo, notes=np.array([{}], dtype=object))
savemat("plain.mat", {"Y": echo})
savemat("compressed.mat", {"notes": {"a": 1}, "gain": 2j, "E": echo.astype("c8")}, do_compression=True)
savemat("two.mat", {"other": 2 * echo, "mine": echo})
savemat("level4.mat", {"echo": echo[0]}, format="4")
np.save("real.npy", echo.real)
np.save("objects.npy", echo.astype(object))
np.save("nan.npy", np.where(i + j == 5, np.nan, echo))
np.save("flat.npy", echo.ravel())
np.save("snapshots-last.npy", np.ones((9, 9, 2), dtype="c8"))
with open("pickle.npy", "wb") as file:
    pickle.dump([1j], file)

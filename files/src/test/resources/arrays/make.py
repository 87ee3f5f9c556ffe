"""Writes the sample arrays in this folder with NumPy, SciPy and h5py."""
import pickle
import zlib

import h5py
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

# The same echo, stored in other ways. Its cells cover x from 0 to 3 m and y from 0 to 4 m.
x, y = np.arange(3) + 0.5, np.arange(4) + 0.5
pairs = np.stack([echo.real, echo.imag], -1)
np.save("iq-last.npy", pairs.astype(">f2"))
np.save("iq-first.npy", np.moveaxis(pairs, -1, 0))
np.save("fields.npy", np.rec.fromarrays([np.ones_like(s), echo.imag, echo.real], formats="i1,<i2,<f4",
                                        names="n,Q,I"))
np.save("moved.npy", echo.transpose(2, 1, 0))
np.savez("polar.npz", S21_dB=20 * np.log10(abs(echo)), S21_deg=np.angle(echo, deg=True), x=x)
np.savez("unnamed-parts.npz", a=echo.real, b=echo.imag)
np.savez("axes.npz", echo=echo[:, [2, 0, 1], ::-1].transpose(2, 1, 0), x_mm=1e3 * x[[2, 0, 1]], y=y[::-1])
np.savez("edges.npz", echo=echo, x=np.arange(4), y=np.arange(5))
mesh_x, mesh_y = np.meshgrid(x, y)
serpentine = echo.transpose(0, 2, 1).copy()
serpentine[:, 1::2], mesh_x[1::2] = serpentine[:, 1::2, ::-1], mesh_x[1::2, ::-1]
savemat("mesh.mat", {"E": serpentine, "X": mesh_x, "Y": mesh_y})
runs = np.array([[("first", 2 * echo), ("second", echo)]], dtype=[("note", object), ("y", object)])
savemat("nested.mat", {"cal": 3 * echo, "lab": {"frames": np.array(["a", {"echo": echo}], dtype=object)}},
        do_compression=True)
savemat("runs.mat", {"runs": runs})

with h5py.File("groups.h5", "w") as file:
    file["scan/samples"] = echo[:, ::-1].astype(">c8")
    file["scan/x"] = 100 * x[::-1]
    file["scan/x"].attrs["units"] = "cm"
    file["cal"] = 3 * echo
    file["scan/echo"] = h5py.SoftLink("samples")
    file["scan/loop"] = file["scan"]
with h5py.File("chunks.h5", "w") as file:
    file.create_dataset("echo", data=echo, chunks=(1, 2, 3), compression="gzip", shuffle=True, fletcher32=True)
with h5py.File("indexes.h5", "w", libver=("v110", "v110")) as file:
    limits = dict(fixed=(2, 9, 9), growing=(2, 3, None), gapped=(2, 5, None), tree=(None, None, 4))
    for name, largest in limits.items():
        file.create_dataset(name, data=echo, chunks=(1, 2, 3), maxshape=largest, compression="lzf")
    file.create_dataset("single", data=echo, chunks=echo.shape, compression="gzip")
    file.create_dataset("stopped", echo.shape, complex, chunks=(1, 3, 4), fillvalue=1j * np.nan)[0] = echo[0]
    for n in range(8):
        file[f"note{n}"] = "so many links need an index"
with h5py.File("link.h5", "w") as file:
    file["echo"] = h5py.ExternalLink("chunks.h5", "echo")
    file["other"] = h5py.SoftLink("/echo")
with h5py.File("storage.h5", "w") as file:
    file.create_dataset("echo", echo.shape, complex, external=[("c16.npy", 128, echo.nbytes)])
with h5py.File("virtual.h5", "w") as file:
    layout = h5py.VirtualLayout(echo.shape, complex)
    layout[...] = h5py.VirtualSource("chunks.h5", "echo", echo.shape)
    file.create_virtual_dataset("echo", layout)
with h5py.File("huge.h5", "w") as file:
    file.create_dataset("echo", (10**5, 10**5), complex, chunks=(2, 2))[0, 0] = 1
    file.create_dataset("hollow", (2000, 2000), complex, chunks=(2, 2))[0, 0] = 1
    bomb = file.create_dataset("bomb", (2, 2), complex, chunks=(2, 2), compression="gzip")
    bomb.id.write_direct_chunk((0, 0), zlib.compress(bytes(10**6)))

# As MATLAB's -v7.3 stores a struct array that holds cells: by references, with the axes reversed.
with h5py.File("v73.mat", "w", userblock_size=512) as file:
    def stored(name, data, kind, **options):
        dataset = file.create_dataset(name, data=data, **options)
        if kind:
            dataset.attrs["MATLAB_class"] = np.bytes_(kind)
        return dataset.ref

    def references(*entries):
        return np.array([[entry] for entry in entries], dtype=h5py.ref_dtype)

    parts = np.rec.fromarrays([echo.real.T, echo.imag.T], names="real,imag")
    inner = stored("#refs#/a", parts, "double", compression="gzip"), stored("#refs#/b", [[104, 105]], "char")
    stored("runs/frames", references(stored("#refs#/c", [[1.0]], "double"),
                                     stored("#refs#/d", references(*inner), "cell")), None)
with open("v73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")

# A recording of every pair of 2 transmitters and 3 receivers, at 4 frequencies.
tx, rx = np.arange(6.0).reshape(2, 3), np.arange(9.0).reshape(3, 3) / 4
frequencies, background, reference = 1e9 + 5e8 * np.arange(4), 7j * s - i, np.array([1, 2j, -4, 0.5])
raw = echo * reference + background
np.savez("recording.npz", echo=raw, tx=tx, rx=rx, frequencies=frequencies, speed=2e8, background=background,
         reference=reference)
savemat("recording.mat", {"scan": {"S21": echo.reshape(6, 4).T, "tx": tx.repeat(3, 0).T, "rx": np.tile(rx, (2, 1)).T},
                          "frequencies_GHz": frequencies / 1e9, "speed": 2e8})
with h5py.File("recording.h5", "w") as file:
    file["echo/re"], file["echo/im"], file["reference"] = raw.real.T, raw.imag.T, reference
    file["background"], file["tx"], file["rx"], file["frequencies"] = background.T, tx, 1e3 * rx, frequencies
    file["rx"].attrs["units"] = "mm"
    file.attrs["speed"] = 200_000_000

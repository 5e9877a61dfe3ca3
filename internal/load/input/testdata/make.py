"""Writes the binary test files with NumPy, SciPy and pandas, which share no code with
the readers. Each holds the graph or the readings of binary_test.go."""

import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

edges = np.array([[0, 1], [1, 2], [2, 3], [3, 0], [0, 2], [4, 4]])
dense = np.zeros((5, 5))
dense[edges[:5, 0], edges[:5, 1]] = 1
dense += dense.T
sparse = scipy.sparse.csc_matrix(dense)
xy = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [3, 0.5]])
readings = np.array([[1.5, 4], [-2, np.nan], [0.25, 6]])


def mat(name, variables, compressed=True):
    scipy.io.savemat(name, variables, do_compression=compressed)


mat("graph-dense.mat", {"A": dense}, compressed=False)
mat("graph-bytes.mat", {"A": dense.astype("uint8"), "title": "house"})
mat("graph-logical.mat", {"A": sparse.astype(bool)})
mat("graph-cell.mat", {"c": np.array([sparse, "text"], dtype=object)}, compressed=False)
mat("graph-gspbox.mat", {"G": {"W": sparse / 2, "A": sparse.astype(bool), "N": 5, "coords": xy}})
mat("graph-suitesparse.mat", {"Problem": {"name": "house", "A": sparse, "aux": {"coord": xy}}})
np.save("graph-big-endian.npy", np.asfortranarray(dense).astype(">f4"))
np.save("graph-bool.npy", dense > 0)
np.save("graph-rows.npy", edges)
np.save("graph-columns.npy", edges.T.astype("int16").copy())
np.savez_compressed("graph-named.npz", adj=dense, pos=xy, names=np.array(["a"]))
for form in "csr", "csc", "coo":
    scipy.sparse.save_npz(f"graph-{form}.npz", sparse.asformat(form))
pd.DataFrame(dense, index=list("abcde"), columns=list("abcde")).to_excel("graph-matrix.xlsx")

mat("two-graphs.mat", {"A": dense, "B": 1 - np.eye(3)})
mat("complex.mat", {"A": dense * 1j})
mat("readings.mat", {"f": readings, "count": 2})
np.save("readings.npy", readings.T)
with pd.ExcelWriter("survey.xlsx") as book:
    pd.DataFrame(edges + 1, columns=["from", "to"]).to_excel(book, sheet_name="Edges")
    hours = pd.date_range("2024-05-01", periods=2, freq="60min")
    pd.DataFrame(readings.T, index=hours, columns=[1, 2, 3]).to_excel(book, sheet_name="Readings")

#!/usr/bin/python3
"""A complementarity problem through PETSc, with the command line of complementarity.hpp.

METHOD is a type of SNES, a comma, and the package of its LU.
"""

import glob
import json
import sys
import time
from typing import Any

import numpy as np
import scipy.sparse

sys.path += glob.glob("/usr/lib/petscdir/*/*-real/lib/python3/dist-packages")


def main(file: str, tolerance: str, _seconds: str, out: str, method: str) -> None:
    from petsc4py import PETSc

    numbers = np.fromfile(file)
    size = int(numbers[0])
    q, lower, upper = (PETSc.Vec().createWithArray(v) for v in np.split(numbers[2:2 + 3 * size], 3))
    rows, columns, values = np.split(numbers[2 + 3 * size:], 3)
    # PETSc wants the whole diagonal stored.
    every = np.arange(size)
    entries = np.append(values, 0 * every), (np.append(rows, every), np.append(columns, every))
    m = scipy.sparse.csr_matrix(entries, shape=(size, size))

    start = time.perf_counter()
    matrix = PETSc.Mat().createAIJ(m.shape, csr=(m.indptr, m.indices, m.data))
    jacobian = matrix.copy()

    def find_jacobian(*_: Any) -> None:
        # The semismooth method overwrites it.
        matrix.copy(jacobian, PETSc.Mat.Structure.SAME_NONZERO_PATTERN)

    snes = PETSc.SNES().create()
    kind, package = method.split(",")
    snes.setType(kind)
    snes.setFunction(lambda _, x, f: matrix.multAdd(x, q, f), q.duplicate())
    snes.setJacobian(find_jacobian, jacobian)
    snes.setVariableBounds(lower, upper)
    snes.setTolerances(rtol=0, atol=float(tolerance), stol=0, max_it=10**6)
    snes.setMaxFunctionEvaluations(10**9)
    snes.getKSP().setType("preonly")
    snes.getKSP().getPC().setType("lu")
    snes.getKSP().getPC().setFactorSolverType(package)
    x = PETSc.Vec().createWithArray(np.clip(0, lower.array, upper.array))
    snes.solve(None, x)
    status = "converged" if snes.getConvergedReason() > 0 else "failed"
    print(json.dumps({"status": status, "seconds": time.perf_counter() - start}))
    x.array.tofile(out)


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Mixed linear complementarity problems: their files, equilibration, and a check of their conditions."""

import gzip
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

Vector = NDArray[np.float64]


@dataclass
class Complementarity:
    """Find lower <= x <= upper where each entry of Mx + q is zero, or pushes against a bound."""

    m: scipy.sparse.coo_matrix
    q: Vector
    lower: Vector
    upper: Vector

    @staticmethod
    def read(file: Path) -> "Complementarity":
        """Gzipped text: the size and count of entries; "q lower upper" lines; "row column value" lines."""
        numbers = np.array(gzip.decompress(file.read_bytes()).split(), dtype=float)
        size = int(numbers[0])
        q, lower, upper = numbers[2:2 + 3 * size].reshape(-1, 3).T
        rows, columns, values = numbers[2 + 3 * size:].reshape(-1, 3).T
        m = scipy.sparse.coo_matrix((values, (rows.astype(int), columns.astype(int))), shape=(size, size))
        return Complementarity(m, q, lower, upper)

    def write_raw(self, file: Path) -> None:
        m = self.m
        parts = [[len(self.q), m.nnz], self.q, self.lower, self.upper, m.row, m.col, m.data]
        np.concatenate(parts, dtype=float).tofile(file)

    def equilibrated(self) -> tuple["Complementarity", Vector]:
        """By Ruiz's passes, with one factor for a row and its column. x is those times the new one."""
        factors = np.ones(len(self.q))
        m = self.m.copy()
        for _ in range(10):
            sizes = np.zeros(len(self.q))
            for index in m.row, m.col:
                np.maximum.at(sizes, index, abs(m.data))
            change = 1 / np.sqrt(np.where(sizes > 0, sizes, 1))
            m.data *= change[m.row] * change[m.col]
            factors *= change
        return Complementarity(m, factors * self.q, self.lower / factors, self.upper / factors), factors

    def error(self, x: Vector) -> float:
        """The natural residual, with each entry of Mx + q over 1 + its terms, and each move over 1 + |x|."""
        if not np.isfinite(x).all():
            return np.inf
        force = (self.m @ x + self.q) / (1 + abs(self.m) @ abs(x) + abs(self.q))
        size = 1 + abs(x)
        return float(abs(np.clip(force, (x - self.upper) / size, (x - self.lower) / size)).max())


def obstacle_in_a_flow(side: int) -> Complementarity:
    """A loaded membrane on a square grid, with upwind convection, above a wavy obstacle."""
    step = 1 / (side + 1)
    line = scipy.sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(side, side)) / step**2
    upwind = scipy.sparse.diags([-1.0, 1.0], [-1, 0], shape=(side, side)) / step
    m = scipy.sparse.kronsum(line + 20 * upwind, line + 10 * upwind).tocoo()
    wave = np.sin(3 * np.pi * step * np.arange(1, side + 1))
    lower = 0.2 * np.outer(wave, wave).ravel() - 0.15
    return Complementarity(m, np.full(side**2, 10.0), lower, np.full(side**2, np.inf))

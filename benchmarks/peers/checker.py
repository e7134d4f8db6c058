"""Judges a point of a linear or quadratic program. It shares no code with any solver."""

import subprocess
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix

Vector = NDArray[np.float64]


def support(dual: Vector, lower: Vector, upper: Vector) -> float:
    return float(dual[dual > 0] @ upper[dual > 0] + dual[dual < 0] @ lower[dual < 0])


def admissible(dual: Vector, lower: Vector, upper: Vector) -> Vector:
    """A multiplier of a bound that is not there counts as zero."""
    return np.where(np.isfinite(np.where(dual > 0, upper, lower)), dual, 0)


def largest(*vectors: Vector) -> float:
    return max(float(np.abs(vector).max(initial=0)) for vector in vectors)


def take_matrix(data: Vector, rows: int, columns: int) -> tuple[csr_matrix, Vector]:
    """The matrix at the front of the exported data, and what follows it."""
    entries, rest = np.split(data[1:], [3 * int(data[0])])
    i, j, values = entries.reshape(-1, 3).T
    return csr_matrix((values, (i.astype(int), j.astype(int))), (rows, columns)), rest


class Program:
    def __init__(self, exporter: Path, file: Path) -> None:
        data = np.frombuffer(subprocess.run([exporter, file], capture_output=True, check=True).stdout)
        self.rows, self.columns = int(data[0]), int(data[1])
        self.constant, self.sense = data[2:4]
        ends = np.cumsum([self.columns] * 3 + [self.rows] * 2)
        self.cost, self.lower, self.upper, self.row_lower, self.row_upper, rest = np.split(data[4:], ends)
        self.a, rest = take_matrix(rest, self.rows, self.columns)
        self.p, self.unread = take_matrix(rest, self.columns, self.columns)

    def objective(self, x: Vector) -> float:
        return float(x @ (self.p @ x) / 2 + self.cost @ x + self.constant)

    def error(self, x: Vector, row_dual: Vector, bound_dual: Vector) -> float:
        """The least tolerance at which the point passes PDLP's test, or OSQP's if there is a P."""
        y = admissible(self.sense * row_dual, self.row_lower, self.row_upper)
        if self.p.nnz == 0:
            return self.linear_error(np.clip(x, self.lower, self.upper), y)
        return self.quadratic_error(x, y, admissible(self.sense * bound_dual, self.lower, self.upper))

    def entrywise_error(self, x: Vector, row_dual: Vector, bound_dual: Vector) -> float:
        """The worst row or column over 1 plus its own terms. It is infinite if x is out of its bounds, or a
        multiplier has a sign that they do not allow. minty's floors are at most that 1."""
        y, w = self.sense * row_dual, self.sense * bound_dual
        allowed = np.r_[admissible(y, self.row_lower, self.row_upper), admissible(w, self.lower, self.upper)]
        if (allowed != np.r_[y, w]).any() or (x != np.clip(x, self.lower, self.upper)).any():
            return np.inf
        activity = self.a @ x
        violation = activity - np.clip(activity, self.row_lower, self.row_upper)
        imbalance = self.p @ x + self.cost + self.a.T @ row_dual + bound_dual
        forces = np.abs(self.cost) + abs(self.p) @ np.abs(x) + abs(self.a).T @ np.abs(y)
        return largest(violation / (1 + abs(self.a) @ np.abs(x)), imbalance / (1 + forces))

    def linear_error(self, x: Vector, y: Vector) -> float:
        activity = self.a @ x
        reduced = self.sense * self.cost + self.a.T @ y
        w = admissible(-reduced, self.lower, self.upper)
        sides = np.nan_to_num(np.abs([self.row_lower, self.row_upper]), posinf=0).max(axis=0)
        primal = self.sense * self.objective(x)
        dual = self.sense * self.constant - self.bound_terms(y, w)
        violation = activity - np.clip(activity, self.row_lower, self.row_upper)
        return float(np.max([
            np.linalg.norm(violation) / (1 + np.linalg.norm(sides)),
            np.linalg.norm(reduced + w) / (1 + np.linalg.norm(self.cost)),
            abs(primal - dual) / (1 + abs(primal) + abs(dual)),
        ]))

    def quadratic_error(self, x: Vector, y: Vector, w: Vector) -> float:
        point = np.concatenate([self.a @ x, x])
        nearest = np.clip(point, np.r_[self.row_lower, self.lower], np.r_[self.row_upper, self.upper])
        forces = [self.sense * (self.p @ x), self.sense * self.cost, self.a.T @ y + w]
        terms = np.array([x @ forces[0], x @ forces[1], self.bound_terms(y, w)])
        return float(np.max([
            largest(point - nearest) / (1 + largest(point, nearest)),
            largest(np.sum(forces, axis=0)) / (1 + largest(*forces)),
            abs(terms.sum()) / (1 + largest(terms)),
        ]))

    def bound_terms(self, y: Vector, w: Vector) -> float:
        return support(y, self.row_lower, self.row_upper) + support(w, self.lower, self.upper)

    def excluded_radius(self, certificate: Vector) -> float:
        """No feasible point is within this distance of the origin, by Farkas's lemma."""
        y = admissible(certificate, self.row_lower, self.row_upper)
        pull = -(self.a.T @ y)
        w = admissible(pull, self.lower, self.upper)
        return -self.bound_terms(y, w) / max(float(np.linalg.norm(pull - w)), 1e-300)

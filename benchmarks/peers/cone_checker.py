"""Judges a point or a certificate of a cone program, cone by cone. It shares no code with any solver."""

from pathlib import Path

import numpy as np
from scipy.sparse import csr_matrix

from .checker import Program, Vector, admissible, largest, take_matrix
from .cone_geometry import Cone, Kind

TINY = 1e-300


class ConeProgram(Program):
    """Adds b − Gx in the cones. A vector over the rows has the linear ones first."""

    def __init__(self, exporter: Path, file: Path) -> None:
        super().__init__(exporter, file)
        self.cones: list[Cone] = []
        self.b, self.g = np.zeros(0), csr_matrix((0, self.columns))
        if len(self.unread):
            table, rest = np.split(self.unread[1:], [3 * int(self.unread[0])])
            self.cones = [Cone(Kind(kind), int(size), alpha) for kind, size, alpha in table.reshape(-1, 3)]
            self.b, rest = np.split(rest, [sum(cone.rows for cone in self.cones)])
            self.g, _ = take_matrix(rest, len(self.b), self.columns)
        starts: dict[Cone, list[int]] = {}
        for cone, start in zip(self.cones, np.cumsum([0] + [cone.rows for cone in self.cones])):
            if cone.kind in (Kind.ZERO, Kind.NONNEGATIVE):
                starts.setdefault(Cone(cone.kind, 1), []).extend(range(start, start + cone.rows))
            else:
                starts.setdefault(cone, []).append(start)
        # For each type of cone, a line of row numbers for each cone of that type.
        self.places = {cone: np.add.outer(firsts, np.arange(cone.rows)) for cone, firsts in starts.items()}

    def nearest(self, vector: Vector, dual: bool) -> Vector:
        result = np.empty_like(vector)
        for cone, places in self.places.items():
            result[places] = cone.nearest(vector[places], dual)
        return result

    def norms(self, vector: Vector) -> Vector:
        """One for each cone."""
        each = [np.linalg.norm(vector[places], axis=1) for places in self.places.values()]
        return np.concatenate([np.zeros(0), *each])

    def errors(self, x: Vector, row_dual: Vector, bound_dual: Vector) -> dict[str, float]:
        """The worst row, cone or column over 1 plus its own terms, and the gap over 1 plus the objectives.

        A multiplier of a bound that is not there counts as zero, and so shows in the balance.
        """
        y, z = np.split(self.sense * row_dual, [self.rows])
        y = admissible(y, self.row_lower, self.row_upper)
        w = admissible(self.sense * bound_dual, self.lower, self.upper)
        activity, slack = self.a @ x, self.b - self.g @ x
        violation = activity - np.clip(activity, self.row_lower, self.row_upper)
        imbalance = self.sense * self.cost + self.a.T @ y + self.g.T @ z + w
        forces = np.abs(self.cost) + abs(self.a).T @ np.abs(y) + abs(self.g).T @ np.abs(z)
        primal = self.sense * self.objective(x)
        dual = self.sense * self.constant - self.bound_terms(y, w) - self.b @ z
        return {
            "primal_error": largest(
                (x - np.clip(x, self.lower, self.upper)) / (1 + np.abs(x)),
                violation / (1 + abs(self.a) @ np.abs(x)),
                self.norms(slack - self.nearest(slack, dual=False))
                / (1 + self.norms(np.abs(self.b) + abs(self.g) @ np.abs(x))),
            ),
            "dual_cone_error": largest(self.norms(z - self.nearest(z, dual=True)) / (1 + self.norms(z))),
            "balance_error": largest(imbalance / (1 + forces)),
            "gap_error": float(abs(primal - dual) / (1 + abs(primal) + abs(dual))),
        }

    def excluded_radius(self, certificate: Vector) -> float:
        """No feasible point is within this distance of the origin, by Farkas's lemma."""
        y = admissible(certificate[: self.rows], self.row_lower, self.row_upper)
        z = self.nearest(certificate[self.rows:], dual=True)
        pull = -(self.a.T @ y + self.g.T @ z)
        w = admissible(pull, self.lower, self.upper)
        return float(-(self.bound_terms(y, w) + self.b @ z) / max(float(np.linalg.norm(pull - w)), TINY))

    def excluded_dual_radius(self, ray: Vector) -> float:
        """No multipliers within this distance of the origin bound the objective."""
        def departure(direction: Vector, lower: Vector, upper: Vector) -> Vector:
            return np.where(np.isfinite(np.where(direction > 0, upper, lower)), direction, 0)

        change = -(self.g @ ray)
        violation = np.concatenate([
            departure(ray, self.lower, self.upper),
            departure(self.a @ ray, self.row_lower, self.row_upper),
            change - self.nearest(change, dual=False),
        ])
        return float(-self.sense * (self.cost @ ray) / max(float(np.linalg.norm(violation)), TINY))

    def faults(self, status: str, table: Vector, tolerance: float) -> dict[str, float]:
        """The measures by which solve_cone's values, multipliers and certificates belie its status."""
        if status not in ("converged", "infeasible", "unbounded"):
            return {}
        (x, bound_dual, ray), (_, row_dual, certificate) = table[: self.columns].T, table[self.columns:].T
        if status == "converged":
            errors = self.errors(x, row_dual, bound_dual)
            return {name: error for name, error in errors.items() if not error <= 1.001 * tolerance}
        infeasible = status == "infeasible"
        radius = self.excluded_radius(certificate) if infeasible else self.excluded_dual_radius(ray)
        return {} if radius > 1e6 else {"radius": radius}

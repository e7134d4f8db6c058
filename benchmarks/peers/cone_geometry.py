"""The nearest points of cones and of their duals. It shares no code with any solver."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Kind(IntEnum):
    ZERO = 0
    NONNEGATIVE = 1
    SECOND_ORDER = 2
    ROTATED = 3
    SEMIDEFINITE = 4
    EXPONENTIAL = 5
    POWER = 6


@dataclass(frozen=True)
class Cone:
    kind: Kind
    size: int
    alpha: float = 0.5

    @property
    def rows(self) -> int:
        return self.size * (self.size + 1) // 2 if self.kind == Kind.SEMIDEFINITE else self.size

    def nearest(self, points: Array, dual: bool) -> Array:
        """For each row of `points`, the nearest member of the cone, or of its dual."""
        if self.kind == Kind.ZERO:
            return points if dual else np.zeros_like(points)
        if self.kind == Kind.NONNEGATIVE:
            return np.maximum(points, 0)
        if self.kind == Kind.SECOND_ORDER:
            return nearest_second_order(points)
        if self.kind == Kind.ROTATED:
            return turned(nearest_second_order(turned(points)))
        if self.kind == Kind.SEMIDEFINITE:
            return nearest_semidefinite(points, self.size)
        if self.kind == Kind.EXPONENTIAL:
            return nearest_dual_exponential(points) if dual else nearest_exponential(points)
        mean_of_weights = self.alpha**self.alpha * (1 - self.alpha) ** (1 - self.alpha)
        return nearest_power(points, self.alpha, 1 / mean_of_weights if dual else 1)


def nearest_second_order(points: Array) -> Array:
    bound, rest = points[:, :1], points[:, 1:]
    norm = np.linalg.norm(rest, axis=1, keepdims=True)
    height = np.maximum(bound + norm, 0) / 2
    return np.where(norm <= bound, points, np.hstack([height, height * rest / np.where(norm > 0, norm, 1)]))


def turned(points: Array) -> Array:
    """The reflection that exchanges the rotated cone and the second-order one."""
    return np.hstack([points[:, :2] @ np.array([[1, 1], [1, -1]]) / np.sqrt(2), points[:, 2:]])


def nearest_semidefinite(points: Array, order: int) -> Array:
    column, row = np.triu_indices(order)
    weights = np.where(row == column, 1, np.sqrt(2))
    lower = np.zeros((len(points), order, order))
    lower[:, row, column] = points / weights
    values, vectors = np.linalg.eigh(lower, UPLO="L")
    negative = vectors * np.minimum(values, 0)[:, None, :] @ vectors.transpose(0, 2, 1)
    return np.asarray(points - negative[:, row, column] * weights)


def closest_of(points: Array, candidates: Array) -> tuple[Array, NDArray[np.intp]]:
    """candidates[i, k] is the k-th for points[i]. One that is not a number is passed over."""
    distances = np.nan_to_num(np.linalg.norm(candidates - points[:, None], axis=2), nan=np.inf)
    best = distances.argmin(axis=1)
    return candidates[np.arange(len(points)), best], best


def nearest_on_rays(points: Array, ray: Callable[[Array], list[Array]]) -> Array:
    """Searches the rays ray(p), for all real p, on a grid that closes in on the best."""
    centre = np.zeros(len(points))
    steps = np.linspace(-16, 16, 257)
    for _ in range(20):
        grid = centre[:, None] + steps
        rays = np.stack(ray(np.sinh(grid)), axis=2)
        rays /= np.linalg.norm(rays, axis=2, keepdims=True)
        lengths = np.maximum(np.einsum("ikj,ij->ik", rays, points), 0)
        nearest, best = closest_of(points, lengths[:, :, None] * rays)
        centre = grid[np.arange(len(points)), best]
        steps = np.linspace(-1, 1, 9) * (steps[1] - steps[0])
    return nearest


def nearest_exponential(points: Array) -> Array:
    """Each candidate is a member, so a distance is never understated. A member is its own first one."""
    def ray(p: Array) -> list[Array]:
        scale = np.exp(-np.maximum(p, 0))
        return [p * scale, scale, np.exp(np.minimum(p, 0))]

    r, s, t = points.T
    with np.errstate(all="ignore"):
        raised = [r, s, np.where(s > 0, np.maximum(t, s * np.exp(r / s)), np.nan)]
        lowered = [np.where((s > 0) & (t > 0), np.minimum(r, s * np.log(t / s)), np.nan), s, t]
        face = [np.minimum(r, 0), 0 * s, np.maximum(t, 0)]
        candidates = [np.column_stack(entries) for entries in (raised, lowered, face)]
        return closest_of(points, np.stack([*candidates, nearest_on_rays(points, ray)], axis=1))[0]


def nearest_dual_exponential(points: Array) -> Array:
    """The dual is u < 0 with −u·exp(v/u − 1) ≤ w, and the limits of those."""
    def ray(p: Array) -> list[Array]:
        scale = np.exp(-np.maximum(p, 0))
        return [-scale, -(p + 1) * scale, np.exp(np.minimum(p, 0))]

    u, v, w = points.T
    with np.errstate(all="ignore"):
        raised = [u, v, np.where(u < 0, np.maximum(w, -u * np.exp(v / u - 1)), np.nan)]
        shifted = [u, np.where((u < 0) & (w > 0), np.maximum(v, u * (1 + np.log(-w / u))), np.nan), w]
        face = [0 * u, np.maximum(v, 0), np.maximum(w, 0)]
        candidates = [np.column_stack(entries) for entries in (raised, shifted, face)]
        return closest_of(points, np.stack([*candidates, nearest_on_rays(points, ray)], axis=1))[0]


def nearest_power(points: Array, alpha: float, height: float) -> Array:
    """Of |z| ≤ height·x^α·y^(1−α)."""
    def ray(p: Array) -> list[Array]:
        log_x, log_y = np.minimum(p, 0), np.minimum(-p, 0)
        return [np.exp(log_x), np.exp(log_y), height * np.exp(alpha * log_x + (1 - alpha) * log_y)]

    signs = np.column_stack([np.ones((len(points), 2)), np.where(points[:, 2] < 0, -1, 1)])
    above = points * signs
    x, y, z = np.maximum(above, 0).T
    lowered = np.column_stack([x, y, np.minimum(z, height * x**alpha * y ** (1 - alpha))])
    nearest, _ = closest_of(above, np.stack([lowered, nearest_on_rays(above, ray)], axis=1))
    return np.asarray(nearest * signs)

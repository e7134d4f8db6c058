"""The deblur example, from file to file. SciPy blurs a scene, of which the picture shows only the middle."""

import unittest
from typing import Any

import numpy as np
from example_case import ExampleCase
from PIL import Image
from scipy import ndimage

BORDER = 12
SHOWN = np.s_[BORDER:-BORDER, BORDER:-BORDER]
# A hook, which no flip or transposition leaves as it is, with an even height.
HOOK = np.zeros((6, 9), dtype=np.uint8)
HOOK[1, 1:8], HOOK[1:5, 7] = np.linspace(80, 255, 7), 255


def scene(seed: int) -> np.ndarray:
    """Rectangles on a slope, so that opposite edges differ."""
    random = np.random.default_rng(seed)
    values = np.add.outer(np.linspace(0.1, 0.5, 85), np.linspace(0, 0.4, 103))
    for _ in range(40):
        top, left, height, width = random.integers([0, 0, 4, 4], [80, 98, 16, 16])
        values[top:top + height, left:left + width] = random.uniform(0.1, 0.9)
    return values


def psnr(errors: np.ndarray) -> float:
    return float(-10 * np.log10(np.mean(errors**2)))


class DeblurCase(ExampleCase):
    def setUp(self) -> None:
        super().setUp()
        self.input, self.output, self.kernel = (self.folder / f"{name}.png" for name in ("in", "out", "k"))
        self.save(ndimage.gaussian_filter(scene(0), 1.5)[SHOWN])
        Image.fromarray(HOOK).save(self.kernel)

    def save(self, values: np.ndarray) -> None:
        Image.fromarray(np.round(255 * values).astype(np.uint8)).save(self.input)

    def deblur(self, *flags: object, code: int = 0) -> Any:
        return self.report("deblur", self.input, self.output, *flags, code=code)

    def restored(self) -> np.ndarray:
        with Image.open(self.output) as image:
            return np.array(image) / 255

    def assert_sharper(self, sharp: np.ndarray) -> None:
        """The error is at least halved, and it falls along the edges too, where ringing would raise it."""
        with Image.open(self.input) as image:
            before, after = np.array(image) / 255 - sharp, self.restored() - sharp
        self.assertGreater(psnr(after), psnr(before) + 6)
        edges = np.ones(sharp.shape[:2], dtype=bool)
        edges[4:-4, 4:-4] = False
        self.assertGreater(psnr(after[edges]), psnr(before[edges]))


class Solving(DeblurCase):
    def test_a_gaussian_blur_is_undone(self) -> None:
        report = self.deblur("--sigma", 1.5, "--weight", 2e-4)
        self.assertEqual(list(report), ["status", "objective", "residual", "iterations", "seconds"])
        self.assert_sharper(scene(0)[SHOWN])

    def test_a_picture_of_the_kernel_undoes_the_blur_of_each_colour_of_a_jpeg(self) -> None:
        sharp = np.dstack([scene(seed) for seed in (1, 2, 3)])
        self.save(ndimage.convolve(sharp, HOOK[..., None] / HOOK.sum())[SHOWN])
        with Image.open(self.input) as image:
            self.input = self.folder / "in.jpg"
            image.save(self.input, quality=100, subsampling=0)
        self.deblur("--kernel", self.kernel)
        self.assert_sharper(sharp[SHOWN])

    def test_a_point_as_the_kernel_and_no_weight_change_nothing(self) -> None:
        samples = np.random.default_rng(0).integers(0, 256, (5, 7, 4), dtype=np.uint8)
        Image.fromarray(samples).save(self.input)
        Image.fromarray(np.pad(np.full((1, 1), 9, dtype=np.uint8), 1)).save(self.kernel)
        self.deblur("--kernel", self.kernel, "--weight", 0)
        np.testing.assert_array_equal(self.restored(), samples / 255)

    def test_a_flat_picture_stays_flat(self) -> None:
        for level, shape in (0, (9, 4)), (0.2, (1, 1)), (1, (1, 30)):
            self.save(np.full(shape, level))
            self.deblur("--sigma", 0.25)
            np.testing.assert_array_equal(self.restored(), np.full(shape, level))

    def test_policies_and_threads_agree_on_the_objective(self) -> None:
        least = self.deblur("--sigma", 1.5, "--tolerance", 1e-5)["objective"]
        self.assertEqual(self.deblur("--sigma", 1.5, "--tolerance", 1e-5, "--threads", 2)["objective"], least)
        for policy in "default", "restarted-kim", "restarted-symplectic":
            with self.subTest(policy):
                objective = self.deblur("--sigma", 1.5, "--policy", policy)["objective"]
                self.assertAlmostEqual(objective / least, 1, delta=1e-2)

    def test_a_limit_still_writes_the_picture_and_a_long_solve_shows_progress(self) -> None:
        flags = ("--sigma", 1.5, "--tolerance", 0, "--max-iterations", 10**9, "--time-limit", 1.2)
        run = self.run_example("deblur", self.input, self.output, *flags, code=2)
        self.assertIn("time_limit", run.stdout)
        self.assertRegex(run.stderr, r"\Aiteration \d+  residual .*  objective \d")
        self.assertEqual(self.restored().shape, scene(0)[SHOWN].shape)


class Refusing(DeblurCase):
    def refuses(self, cause: str, *flags: object) -> None:
        self.assert_refused(cause, "deblur", self.input, self.output, *flags)

    def test_bad_flags(self) -> None:
        self.refuses("either --sigma")
        self.refuses("either --sigma", "--sigma", 1, "--kernel", self.kernel)
        for sigma in "-1", "nan", "inf", "1e+06":
            self.refuses(f"--sigma is {sigma}", f"--sigma={sigma}")
        self.refuses("weight is -1", "--sigma", 1, "--weight=-1")
        self.refuses("tolerance is -1,", "--sigma", 1, "--tolerance=-1")
        self.refuses("--policy is best", "--sigma", 1, "--policy", "best")

    def test_bad_kernels(self) -> None:
        self.refuses("absent.png", "--kernel", "absent.png")
        self.assert_refused("same file", "deblur", self.input, self.kernel, "--kernel", self.kernel)
        Image.new("L", (3, 3)).save(self.kernel)
        self.refuses("is black", "--kernel", self.kernel)
        Image.new("L", (3, 300), 255).save(self.kernel)
        self.refuses("larger than the picture", "--kernel", self.kernel)
        self.kernel.write_text("1 2 1")
        self.refuses("neither a PNG nor a JPEG", "--kernel", self.kernel)


if __name__ == "__main__":
    unittest.main()

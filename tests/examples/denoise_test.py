"""The denoise example, from file to file. PyPNG and Pillow write its input and read its output."""

import resource
import signal
import struct
import unittest
import zlib
from pathlib import Path
from typing import Any

import numpy as np
import png
from example_case import ExampleCase
from PIL import Image, ImageCms, ImageOps

NOISE = np.random.default_rng(0).integers(0, 256, (24, 40, 4), dtype=np.uint8)
GREY = NOISE[..., :1]
BASES = ["proximal-point", "kim", "halpern", "two-step-inertial", "symplectic"]
POLICIES = ["default", *BASES, *(f"restarted-{base}" for base in BASES)]


def read_png(path: Path) -> tuple[np.ndarray, int]:
    """The samples by row, column and channel, and their depth."""
    width, height, rows, info = png.Reader(bytes=path.read_bytes()).read()
    return np.array(list(rows)).reshape(height, width, -1), info["bitdepth"]


def objective(u: np.ndarray, f: np.ndarray, weight: float) -> float:
    down, across = np.diff(u, axis=0, append=u[-1:]), np.diff(u, axis=1, append=u[:, -1:])
    return float(((u - f) ** 2).sum() / 2 + weight * np.hypot(down, across).sum())


class DenoiseCase(ExampleCase):
    def setUp(self) -> None:
        super().setUp()
        self.input, self.output = self.folder / "in put.png", self.folder / "out.png"
        self.save(GREY)

    def save(self, samples: np.ndarray, **options: Any) -> None:
        height, width, channels = samples.shape
        if "palette" not in options:
            options.update(greyscale=channels < 3, alpha=channels % 2 == 0)
        with self.input.open("wb") as file:
            png.Writer(width, height, **options).write(file, samples.reshape(height, -1).tolist())

    def denoise(self, *flags: object, code: int = 0) -> Any:
        return self.report("denoise", self.input, self.output, *flags, code=code)


class Solving(DenoiseCase):
    def test_the_photograph_reaches_its_optimum(self) -> None:
        self.input = self.data_file("images/camera_noisy.png")
        report = self.denoise("--weight", 0.1, "--tolerance", 1e-6)
        self.assertEqual(report["status"], "converged")
        self.assertAlmostEqual(report["objective"] / 1547.45444, 1, delta=1e-6)
        self.assertGreater(report["seconds"], 0)

    def test_every_policy_shrinks_an_edge_by_the_weight_over_the_width(self) -> None:
        self.save(np.tile([0] * 4 + [255] * 6, (7, 1))[..., None])
        expected = np.tile([20] * 4 + [242] * 6, (7, 1))[..., None]  # 80/4 and 255 - 80/6
        for policy in POLICIES:
            with self.subTest(policy):
                self.denoise("--weight", 80 / 255, "--tolerance", 1e-5, "--max-iterations", 10**7,
                             "--policy", policy)
                np.testing.assert_array_equal(read_png(self.output)[0], expected)

    def test_each_name_runs_a_policy_of_its_own(self) -> None:
        flags = ("--tolerance", 0, "--max-iterations", 150)
        objectives = {self.denoise(*flags, "--policy", policy, code=2)["objective"] for policy in POLICIES}
        self.assertEqual(len(objectives), len(POLICIES))

    def test_the_objective_is_that_of_the_written_colours(self) -> None:
        self.save(NOISE.astype(int) * 257, bitdepth=16)
        report = self.denoise("--weight", 0.2)
        written = read_png(self.output)[0]
        value = objective(written[..., :3] / 65535, NOISE[..., :3] / 255, 0.2)
        self.assertAlmostEqual(value / report["objective"], 1, delta=1e-4)
        np.testing.assert_array_equal(written[..., 3], NOISE[..., 3].astype(int) * 257)

    def test_threads_do_not_change_the_result(self) -> None:
        self.save(np.tile(GREY, (8, 5, 1)))
        first, second = (self.denoise("--threads", threads) for threads in (1, 3))
        self.assertEqual(first["objective"], second["objective"])

    def test_a_limit_gives_its_status_and_the_picture_so_far(self) -> None:
        limits = {"iteration_limit": ("--max-iterations", 3), "time_limit": ("--time-limit", 0)}
        for status, flags in limits.items():
            self.assertEqual(self.denoise(*flags, code=2)["status"], status)
            self.assertEqual(read_png(self.output)[0].shape, GREY.shape)
            self.output.unlink()


class Formats(DenoiseCase):
    """At weight 0, the output is the input as it was decoded."""

    def assert_decoded(self, expected: np.ndarray, bits: int = 8) -> None:
        self.denoise("--weight", 0)
        samples, depth = read_png(self.output)
        self.assertEqual(depth, bits)
        np.testing.assert_array_equal(samples, expected)

    def test_channels_and_depth_are_kept(self) -> None:
        deep = np.random.default_rng(1).integers(0, 65536, NOISE.shape)
        cases: list[tuple[np.ndarray, int]] = [(NOISE, 8), (deep, 16), (NOISE[:1, :1], 8), (deep[:, :1], 16)]
        for samples, bits in cases:
            for channels in (1, 2, 3, 4):
                with self.subTest(shape=samples.shape, bits=bits, channels=channels):
                    self.save(samples[..., :channels], bitdepth=bits, interlace=channels > 2)
                    self.assert_decoded(samples[..., :channels], bits)

    def test_few_bits_are_scaled_up(self) -> None:
        self.save(GREY % 4, bitdepth=2)
        self.assert_decoded(GREY % 4 * 85)

    def test_palettes(self) -> None:
        colours = np.array([(255, 0, 9, 0), (3, 200, 70, 128), (1, 2, 3, 255)])
        self.save(GREY % 3, palette=colours.tolist())
        self.assert_decoded(colours[GREY[..., 0] % 3])
        self.save(255 - GREY, palette=[(255 - i,) * 3 for i in range(256)], gamma=0.45455)
        self.assert_decoded(GREY)

    def test_jpeg_in_every_orientation(self) -> None:
        for orientation in range(1, 9):
            with self.subTest(orientation):
                exif = Image.Exif()
                exif[0x0112] = orientation
                picture = Image.fromarray(NOISE[..., :3] if orientation % 2 else NOISE[..., 0])
                picture.save(self.input, "JPEG", exif=exif, progressive=orientation > 4)
                with Image.open(self.input) as saved:
                    self.assert_decoded(np.atleast_3d(np.asarray(ImageOps.exif_transpose(saved))))

    def test_png_in_every_orientation_wherever_its_exif_data_stand(self) -> None:
        turns = [NOISE, NOISE[:, ::-1], NOISE[::-1, ::-1], NOISE[::-1]]
        turns += [turns[i].swapaxes(0, 1) for i in (0, 3, 2, 1)]
        self.save(NOISE.astype(int) * 257, bitdepth=16, interlace=True)
        plain = self.input.read_bytes()
        for orientation, upright in [*enumerate(turns, 1), (9, NOISE)]:
            exif = Image.Exif()
            exif[0x0112] = orientation
            little_endian = b"II*\0" + struct.pack("<IHHHIII", 8, 1, 0x0112, 3, 1, orientation, 0)
            for place, data in (33, little_endian), (-12, little_endian), (33, exif.tobytes()):
                with self.subTest(orientation=orientation, place=place, data=data):
                    chunk = struct.pack(">I", len(data)) + b"eXIf" + data
                    chunk += struct.pack(">I", zlib.crc32(chunk[4:]))
                    self.input.write_bytes(plain[:place] + chunk + plain[place:])
                    self.assert_decoded(upright.astype(int) * 257, 16)

    def test_a_png_needs_nothing_after_its_pixels(self) -> None:
        self.input.write_bytes(self.input.read_bytes()[:-12])
        self.assert_decoded(GREY)

    def test_a_jpeg_with_long_markers(self) -> None:
        Image.fromarray(NOISE[..., :3]).save(self.input, "JPEG")
        with Image.open(self.input) as saved:
            expected = np.asarray(saved)
        plain = self.input.read_bytes()
        self.input.write_bytes(plain[:2] + (b"\xff\xfe\xff\xff" + b"\xff" * 65533) * 3 + plain[2:])
        self.assert_decoded(expected)

    def test_a_colour_profile_is_kept(self) -> None:
        profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
        for kind in ("PNG", "JPEG"):
            Image.fromarray(NOISE[..., :3]).save(self.input, kind, icc_profile=profile)
            self.denoise()
            with Image.open(self.output) as written:
                self.assertEqual(written.info["icc_profile"], profile)


class Failures(DenoiseCase):
    def setUp(self) -> None:
        super().setUp()
        self.output.write_text("an earlier result")

    def refused(self, cause: str, *flags: object, **options: Any) -> None:
        with self.subTest(cause):
            self.assert_refused(cause, "denoise", self.input, self.output, "--json", *flags, **options)

    def test_bad_flags(self) -> None:
        self.refused("--weight is -1", "--weight", -1)
        self.refused("--weight is nan", "--weight", "nan")
        self.refused("--weight", "--weight", "0,1")
        self.refused("empty", "--weight", "")
        self.refused("tolerance is -1", "--tolerance", -1)
        self.refused("time_limit is -1", "--time-limit", -1)
        self.refused("max_iterations is 0", "--max-iterations", 0)
        self.refused("--threads", "--threads", 0)
        self.refused("restarted-kim", "--policy", "restarted-")
        self.refused("--wieght", "--wieght")

    def test_bad_input(self) -> None:
        good = self.input.read_bytes()
        header = b"IHDR" + struct.pack(">II", 900_000, 900_000) + good[24:29]
        Image.fromarray(NOISE[..., :3]).save(self.input, "JPEG")
        files = {
            "it is empty": b"",
            "neither a PNG nor a JPEG": b"GIF89a",
            "cut short": good[:500],
            "bad PNG data": good[:500] + bytes([good[500] ^ 1]) + good[501:],
            "900000 x 900000 pixels": good[:12] + header + struct.pack(">I", zlib.crc32(header)) + good[33:],
            "Premature end": self.input.read_bytes()[:-200],
        }
        for cause, content in files.items():
            self.input.write_bytes(content)
            self.refused(cause)
        Image.new("CMYK", (8, 8)).save(self.input, "JPEG")
        self.refused("CMYK")
        self.input.unlink()
        self.refused("in put.png: No such file")
        self.input.mkdir()
        self.refused("Is a directory")

    def test_bad_output(self) -> None:
        outputs = {"No such file": "absent/out.png", "Is a directory": ".", "must end in .png": "out.jpg",
                   "same file": self.input.name}
        for cause, output in outputs.items():
            self.assert_refused(cause, "denoise", self.input, output)

    def test_a_write_that_fails_midway(self) -> None:
        def limit_file_size() -> None:
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (2048, 2048))

        # clang's OpenMP writes a file of 1 KB as it starts, so the picture must be larger than that.
        pixels = np.random.default_rng(1).integers(0, 256, (64, 64, 3), np.uint8)
        Image.fromarray(pixels).save(self.input, "PNG")
        self.refused("File too large", preexec_fn=limit_file_size)

    def test_a_link_and_permissions_survive(self) -> None:
        target, self.output = self.output, self.folder / "link.png"
        target.chmod(0o600)
        self.output.symlink_to(target)
        self.denoise()
        self.assertEqual(read_png(target)[0].shape, GREY.shape)
        self.assertEqual(target.stat().st_mode & 0o777, 0o600)


if __name__ == "__main__":
    unittest.main()

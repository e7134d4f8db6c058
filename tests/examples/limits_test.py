"""Input past a limit is refused at once: here within 20 seconds and 768 MiB of address space."""

import gzip
import io
import resource
import struct
import subprocess
import unittest
import zlib

from example_case import ExampleCase
from PIL import Image

MIB = 2**20
SOLVERS = "solve_mps", "solve_cone"


def cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (768 * MIB, 768 * MIB))


def saved(kind: str) -> bytes:
    file = io.BytesIO()
    Image.new("RGB", (64, 64)).save(file, kind)
    return file.getvalue()


def png_claiming(width: int, height: int) -> bytes:
    good = saved("PNG")
    header = b"IHDR" + struct.pack(">II", width, height) + good[24:29]
    return good[:12] + header + struct.pack(">I", zlib.crc32(header)) + good[33:]


def jpeg_claiming(width: int, height: int) -> bytes:
    good = saved("JPEG")
    size = good.index(b"\xff\xc0") + 5
    return good[:size] + struct.pack(">HH", height, width) + good[size + 4:]


class Limits(ExampleCase):
    def setUp(self) -> None:
        super().setUp()
        self.input = self.folder / "input"

    def refused(self, cause: str, name: str, path: str = "input", stdin: object = None) -> None:
        arguments = [path] if name in SOLVERS else [path, "out.png"]
        with self.subTest(cause, program=name):
            run = self.run_example(name, *arguments, code=1, preexec_fn=cap_memory, timeout=20, stdin=stdin)
            self.assertRegex(run.stderr, rf"\A{name}: .*{cause}.*\n\Z")

    def write_sparse(self, front: bytes, size: int) -> None:
        with self.input.open("wb") as file:
            file.write(front)
            file.truncate(size)

    def test_rubbish_is_refused_from_its_first_bytes(self) -> None:
        self.refused("neither a PNG nor a JPEG", "denoise", "/dev/zero")
        self.input.write_bytes(gzip.compress(bytes(MIB)) * 3000)
        for name in SOLVERS:
            self.refused("binary data", name, "/dev/zero")
            self.refused("binary data", name)

    def test_a_huge_model_is_refused_by_its_size(self) -> None:
        self.write_sparse(b"\n" * MIB, 5000 * MIB)
        for name in SOLVERS:
            self.refused("more than 4 GiB", name)

    def test_a_gzip_bomb_is_refused_by_its_rate(self) -> None:
        self.input.write_bytes(gzip.compress(b"* comment\n" * MIB) * 500)
        self.refused("input: it inflates .* more than 4 GiB", "solve_cone")
        with subprocess.Popen(["cat", self.input], stdout=subprocess.PIPE) as pipe:
            self.refused("it inflates .* more than 4 GiB", "solve_mps", "/dev/stdin", pipe.stdout)

    def test_an_endless_pipe_of_text_fills_the_memory_with_a_clear_error(self) -> None:
        with subprocess.Popen(["yes", "* comment"], stdout=subprocess.PIPE) as pipe:
            self.refused("out of memory", "solve_mps", "/dev/stdin", pipe.stdout)

    def test_a_picture_that_never_ends(self) -> None:
        self.write_sparse(saved("PNG")[:33], 5000 * MIB)
        self.refused("bad PNG data", "denoise")
        self.write_sparse(saved("JPEG")[:20], 5000 * MIB)
        self.refused("128 MiB that are not its pixels", "denoise")

    def test_what_follows_a_picture_is_not_read(self) -> None:
        for kind in "PNG", "JPEG":
            self.write_sparse(saved(kind), 5000 * MIB)
            self.run_example("denoise", "input", "out.png", preexec_fn=cap_memory, timeout=20)

    def test_a_header_that_claims_too_much(self) -> None:
        for cause, content in [("65000 x 65000 pixels", jpeg_claiming(65000, 65000)),
                               ("65536 x 65536 pixels", png_claiming(65536, 65536)),
                               ("2000000000 x 1 pixels", png_claiming(2_000_000_000, 1)),
                               ("bad JPEG data", jpeg_claiming(16000, 16000)),
                               ("bad PNG data", png_claiming(16000, 16000))]:
            self.input.write_bytes(content)
            self.refused(cause, "denoise")

    def test_a_picture_too_large_for_the_memory(self) -> None:
        Image.new("L", (6000, 6000)).save(self.input, "JPEG")
        self.refused("out of memory", "denoise")


if __name__ == "__main__":
    unittest.main()

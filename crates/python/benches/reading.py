"""Time the reading of a .bz2 file by `bz2`, `bitpress.bz2` and, if installed, `indexed_bzip2`.

Usage: python reading.py FILE.bz2 THREADS [ROUNDS] [blocks|lines|text ...]
"""

import bz2
import io
import sys
import time
from collections.abc import Callable
from typing import BinaryIO

import bitpress.bz2


def by_blocks(file: BinaryIO) -> int:
    return sum(map(len, iter(lambda: file.read(1 << 20), b"")))


def by_lines(file: BinaryIO) -> int:
    return sum(map(len, file))


def as_text(file: BinaryIO) -> int:
    return sum(map(len, io.TextIOWrapper(file, "latin-1", newline="\n")))


def main(path: str, threads: str, rounds: str = "3", *ways: str) -> None:
    readers = {"blocks": by_blocks, "lines": by_lines, "text": as_text}
    openers: dict[str, Callable[[], BinaryIO]] = {
        "bz2": lambda: bz2.open(path),
        "bitpress.bz2": lambda: bitpress.bz2.open(path, threads=int(threads)),
    }
    try:
        import indexed_bzip2

        openers["indexed_bzip2"] = lambda: indexed_bzip2.open(path, parallelization=int(threads))
    except ImportError:
        pass

    for way in ways or readers:
        best = dict.fromkeys(openers, float("inf"))
        sizes = set()
        for _ in range(int(rounds)):
            for name, opener in openers.items():
                start = time.perf_counter()
                with opener() as file:
                    sizes.add(readers[way](file))
                best[name] = min(best[name], time.perf_counter() - start)
        (size,) = sizes
        for name, seconds in best.items():
            print(f"{way:7}{name:15}{size / seconds / 1e6:7.1f} MB/s{best['bz2'] / seconds:6.2f}x")


if __name__ == "__main__":
    main(*sys.argv[1:])

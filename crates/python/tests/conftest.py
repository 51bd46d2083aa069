"""Sample data. The standard library is the oracle throughout, and writes the files that we read."""

import bz2
import random

import pytest


@pytest.fixture(scope="session")
def text():
    """1.3 MB of numbered lines. One of them is longer than two blocks."""
    rng = random.Random(1)
    words = [rng.randbytes(rng.randint(1, 5)).hex() for _ in range(2000)] + ["é", "\r", "\u2028"]
    lengths = [40_000 if number == 5000 else rng.randint(0, 14) for number in range(18_000)]
    lines = (f"{n} {' '.join(rng.choices(words, k=length))}" for n, length in enumerate(lengths))
    return "\n".join(lines).encode()


@pytest.fixture(scope="session")
def packed(text):
    """`text` in many blocks and three streams, one of them empty."""
    return bz2.compress(text[:900_000], 1) + bz2.compress(b"") + bz2.compress(text[900_000:], 2)


@pytest.fixture
def path(tmp_path, packed):
    path = tmp_path / "text.bz2"
    path.write_bytes(packed)
    return path

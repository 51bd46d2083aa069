"""A drop-in for the standard `bz2` module that uses all cores and seeks quickly.

Everything here also takes the keyword `threads`. The default, 0, means `BITPRESS_THREADS`, or else
one for each core.
"""

from __future__ import annotations

import io
import warnings
from typing import TYPE_CHECKING

from . import _coding, _file, _junk, _native, _raw
from ._incremental import BZ2Compressor, BZ2Decompressor
from ._opener import typed_by_mode

if TYPE_CHECKING:
    from typing_extensions import Buffer

    from ._file import File, Path

__all__ = ["BZ2Compressor", "BZ2Decompressor", "BZ2File", "compress", "decompress", "open"]


class BZ2File(_file.CompressedFile):
    """A bzip2 file, read or written as bytes.

    `filename` is a path or a file object, and `mode` is "r", "w", "x" or "a", with or without
    "b". Reading gives all of the file's streams.

    A seek to a place that has been passed costs one block. So does any other seek if there is
    an index: the file `index`, or by default the path with ".bpi" added.
    """

    def __init__(
        self,
        filename: File,
        mode: str = "r",
        *,
        compresslevel: int = 9,
        threads: int = 0,
        index: Path | None = None,
    ) -> None:
        if not 1 <= compresslevel <= 9:
            raise ValueError("compresslevel must be between 1 and 9")
        mode = _file.binary_mode(mode)
        encoder = None if mode == "rb" else _native.Coder.bz2_encoder(compresslevel, threads)
        self._attach(filename, mode, index)
        if encoder is not None:
            self._start_writing(encoder)
        else:
            supply = self._supply()
            reader = _native.Reader.bz2(supply.feed, threads)
            self._start_reading(_raw.Plain(reader, supply, self._index_path, allows_junk=True))


@typed_by_mode
def open(
    filename: File,
    mode: str = "rb",
    compresslevel: int = 9,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    *,
    threads: int = 0,
    index: Path | None = None,
) -> BZ2File | io.TextIOWrapper:
    """Open a bzip2 file as a `BZ2File` or, if `mode` has a "t", as text."""
    text = _file.TextMode(mode, encoding, errors, newline)
    return text.wrap(
        BZ2File(filename, text.rest, compresslevel=compresslevel, threads=threads, index=index)
    )


def compress(data: Buffer, compresslevel: int = 9, *, threads: int = 0) -> bytes:
    """`data` as one bzip2 stream, in blocks of `compresslevel` times 100 kB."""
    encoder = _native.Coder.bz2_encoder(compresslevel, threads)
    return _coding.output_of(encoder, _coding.flat(data), _native.LAST)


def decompress(data: Buffer, *, threads: int = 0) -> bytes:
    """The contents of all the bzip2 streams in `data`."""
    packed, decoder = _coding.flat(data), _native.Coder.bz2_decoder(threads, one_stream=False)
    try:
        plain = _coding.output_of(decoder, packed, _native.LAST) if packed else b""
    except EOFError as error:
        raise ValueError(str(error).replace("Compressed file", "Compressed data")) from None
    if warning := decoder.warning():
        message, offset = warning
        if _junk.has_block(lambda start, size: bytes(packed[start : start + size]), offset):
            warnings.warn(message, RuntimeWarning, stacklevel=2)
    return plain

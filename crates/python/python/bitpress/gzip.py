"""A drop-in for the standard `gzip` module that is faster, uses threads and seeks quickly.

Everything here also takes the keyword `threads`. The default, 0, means `BITPRESS_THREADS`, or else
one for each core.

`GzipFile` is a subclass of the standard one, which still deals with names, modes and the headers
that are written. Only its compressor and its reader are ours.
"""

from __future__ import annotations

import gzip as _standard
import io
import os
import struct
import sys
import time
from typing import TYPE_CHECKING, Any

from . import _coding, _file, _gzip_parts, _native
from ._opener import typed_by_mode

if TYPE_CHECKING:
    from typing_extensions import Buffer

    from ._file import File, Path

__all__ = ["BadGzipFile", "GzipFile", "compress", "decompress", "open"]

BadGzipFile = _standard.BadGzipFile
READ, WRITE = _standard.READ, _standard.WRITE

_DEFAULT_MTIME = 0 if sys.version_info >= (3, 14) else None


class GzipFile(_standard.GzipFile):
    """A gzip file, read or written as bytes.

    With an index, which is the file `index` or by default the path with ".bpi" added, any seek is
    quick and reading uses all threads. BGZF needs none.
    """

    fileobj: Any
    # A subclass may put a reader of its own here, as those of isal and zlib-ng do.
    _buffer: Any = None

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        _file.iterate_by_readline_if_overridden(cls, GzipFile)

    def __init__(
        self,
        filename: Path | None = None,
        mode: str | None = None,
        compresslevel: int = 9,
        fileobj: Any = None,  # noqa: ANN401
        mtime: float | None = None,
        *,
        threads: int = 0,
        index: Path | None = None,
    ) -> None:
        # The finaliser looks at this if the threads are refused.
        self.fileobj = None
        settings = _gzip_parts.decode_options(threads)
        super().__init__(filename, mode, compresslevel, fileobj, mtime)
        if self.mode == READ:
            path = filename if fileobj is None else None
            self._buffer = _gzip_parts.Members(self.fileobj, path, settings, index)
        else:
            self.compress = _gzip_parts.Compressor(compresslevel, threads)  # type: ignore[assignment]

    @property
    def mtime(self) -> int | None:
        """The time in the first header, once something has been read."""
        return (
            self._buffer.mtime if isinstance(self._buffer, _gzip_parts.Members) else super().mtime
        )

    @property
    def compressed_position(self) -> int:
        """How far the compressed bytes have been read, for a progress bar."""
        return self._members().compressed_position

    def save_index(self, path: Path | None = None) -> None:
        """Write the index to `path`, or to where it is looked for. This reads the whole file."""
        self._members().save_index(path)

    def __next__(self) -> bytes:
        # The inherited method would make several more Python calls for each line.
        line: bytes = next(self._buffer) if self.mode == READ else super().__next__()
        return line

    def _members(self) -> _gzip_parts.Members:
        if not isinstance(self._buffer, _gzip_parts.Members):
            raise io.UnsupportedOperation("File not open for reading")
        return self._buffer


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
) -> GzipFile | io.TextIOWrapper:
    """Open a gzip file as a `GzipFile` or, if `mode` has a "t", as text."""
    text = _file.TextMode(mode, encoding, errors, newline)
    path, fileobj = None, None
    if isinstance(filename, (str, bytes, os.PathLike)):
        path = filename
    else:
        fileobj = _file.file_object(filename)
    return text.wrap(
        GzipFile(path, text.rest, compresslevel, fileobj, threads=threads, index=index)
    )


def compress(
    data: Buffer, compresslevel: int = 9, *, mtime: float | None = _DEFAULT_MTIME, threads: int = 0
) -> bytes:
    """`data` as one gzip member, with the time `mtime`, or for None the present."""
    encoder = _gzip_parts.encoder("gzip", compresslevel, threads)
    stamp = struct.pack("<I", int(time.time() if mtime is None else mtime))
    whole = io.BytesIO()
    _coding.run(encoder, _coding.flat(data), _native.LAST, whole.write)
    whole.seek(_gzip_parts.MTIME_OFFSET)
    # After the time come a hint of the level, and the system: unknown.
    whole.write(stamp + bytes([{1: 4, 9: 2}.get(compresslevel, 0), 255]))
    return whole.getvalue()


def decompress(data: Buffer, *, threads: int = 0) -> bytes:
    """The contents of all the gzip members in `data`."""
    packed = _coding.flat(data)
    decoder = _native.Coder.decoder("gzip", _gzip_parts.decode_options(threads), is_file=True)
    try:
        plain = _coding.output_of(decoder, packed, _native.LAST) if packed else b""
    except OSError as error:
        raise _gzip_parts.Damaged(*error.args) from None
    _gzip_parts.refuse_junk(decoder.warning())
    return plain

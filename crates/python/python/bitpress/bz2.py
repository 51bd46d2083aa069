"""A drop-in for the standard `bz2` module that uses all cores and seeks quickly.

Everything here also takes the keyword `threads`, where 0, the default, means one for each core.
"""

from __future__ import annotations

import builtins
import io
import operator
import os
from typing import IO, TYPE_CHECKING, Any, Literal, overload

from . import _native, _raw, _sources
from ._native import BZ2Compressor, BZ2Decompressor

if TYPE_CHECKING:
    from typing import TypeAlias

    from typing_extensions import Buffer

    _Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
    _File: TypeAlias = _Path | IO[bytes] | io.IOBase

__all__ = ["BZ2Compressor", "BZ2Decompressor", "BZ2File", "compress", "decompress", "open"]

# A long write is compressed in pieces, so that it is not copied whole and Ctrl-C is heard.
_WRITE_SIZE = 4 << 20


class BZ2File(io.BufferedIOBase):
    """A bzip2 file, read or written as bytes.

    `filename` is a path or a file object, and `mode` is "r", "w", "x" or "a", with or without
    "b". Reading gives all of the file's streams.

    A seek to a place that has been passed costs one block. So does any other seek if there is
    an index: the file `index`, or by default the path with ".bpi" added.
    """

    # The finaliser calls `close` even if `__init__` has failed.
    _own_file: IO[bytes] | None = None
    _reader: io.BufferedReader[_raw.SeekablePlain] | None = None
    _compressor: BZ2Compressor | None = None

    def __init__(
        self,
        filename: _File,
        mode: str = "r",
        *,
        compresslevel: int = 9,
        threads: int = 0,
        index: _Path | None = None,
    ) -> None:
        if not 1 <= compresslevel <= 9:
            raise ValueError("compresslevel must be between 1 and 9")
        if mode not in ("", "r", "rb", "w", "wb", "x", "xb", "a", "ab"):
            raise ValueError(f"Invalid mode: {mode!r}")
        mode = (mode[:1] or "r") + "b"
        self._mode = "rb" if mode == "rb" else "wb"
        self._written = 0
        self._index_path = None if index is None else _absolute(index)
        compressor = None if mode == "rb" else BZ2Compressor(compresslevel, threads=threads)

        self._file: Any
        if isinstance(filename, (str, bytes, os.PathLike)):
            self._file = self._own_file = builtins.open(filename, mode)
            self._index_path = self._index_path or _absolute(filename) + ".bpi"
        elif hasattr(filename, "read") or hasattr(filename, "write"):
            self._file = filename
        else:
            raise TypeError("filename must be a str, bytes, file or PathLike object")

        self._compressor = compressor
        if mode == "rb":
            wrap = _sources.Borrowed if self._own_file is None else _sources.of_own_file
            raw = _raw.SeekablePlain(wrap(self._file), threads, self._index_path)
            self._reader = io.BufferedReader(raw, _raw.BUFFER_SIZE)

    def close(self) -> None:
        """Finish the stream, if writing, and close the file, if it was opened from a path."""
        reader, compressor, own_file = self._reader, self._compressor, self._own_file
        self._reader = self._compressor = self._own_file = None
        try:
            if reader is not None:
                reader.close()
            if compressor is not None:
                self._file.write(compressor.flush())
        finally:
            self._file = None
            super().close()
            if own_file is not None:
                own_file.close()

    @property
    def name(self) -> Any:  # noqa: ANN401
        """The name of the underlying file."""
        self._check_open()
        return self._file.name

    @property
    def mode(self) -> str:
        """Either "rb" or "wb"."""
        return self._mode

    def fileno(self) -> int:
        """The descriptor of the underlying, compressed file."""
        self._check_open()
        return int(self._file.fileno())

    def readable(self) -> bool:
        self._check_open()
        return self._reader is not None

    def writable(self) -> bool:
        self._check_open()
        return self._compressor is not None

    def seekable(self) -> bool:
        return self.readable() and bool(self._file.seekable())

    def peek(self, n: int = 0) -> bytes:
        """Some of the next bytes, at least one unless at the end, without moving on."""
        return self._readable().peek(n)

    def read(self, size: int | None = -1) -> bytes:
        """The next `size` bytes, or all that are left if there are fewer or `size` is negative."""
        return self._readable().read(size)

    def read1(self, size: int = -1) -> bytes:
        """Up to `size` bytes, with as little decompressing as gives any."""
        return self._readable().read1(size)

    def readinto(self, b: Buffer) -> int:
        """Fill `b`, and return how many bytes there were for it."""
        return self._readable().readinto(b)

    def readline(self, size: int = -1) -> bytes:  # type: ignore[override]
        """The next line with its newline, or its first `size` bytes."""
        return self._readable().readline(operator.index(size))

    def readlines(self, size: int = -1) -> list[bytes]:
        """All lines that are left, or as many as make `size` bytes."""
        return self._readable().readlines(operator.index(size))

    def __next__(self) -> bytes:
        # One Python call for each line, where the inherited method would make two.
        return next(self._reader or self._readable())

    def write(self, data: Buffer) -> int:
        """Compress `data`, and return its length. The file is whole only after `close`."""
        compressor = self._compressor
        if compressor is None:
            self._check_open()
            raise io.UnsupportedOperation("File not open for writing")
        length = len(data) if isinstance(data, bytes) else memoryview(data).nbytes
        pieces = [data]
        if length > _WRITE_SIZE:
            view = memoryview(data).cast("B")
            pieces = [view[start : start + _WRITE_SIZE] for start in range(0, length, _WRITE_SIZE)]
        for piece in pieces:
            if packed := compressor.compress(piece):
                self._file.write(packed)
        self._written += length
        return length

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        """Move in the decompressed bytes, not beyond either end, and return the new position."""
        if not self.readable():
            raise io.UnsupportedOperation("Seeking is only supported on files open for reading")
        if not self.seekable():
            raise io.UnsupportedOperation("The underlying file object does not support seeking")
        return self._readable().seek(operator.index(offset), whence)

    def tell(self) -> int:
        """The position in the decompressed bytes."""
        return self._readable().tell() if self.readable() else self._written

    def save_index(self, path: _Path | None = None) -> None:
        """Write the index to `path`, or to where it is looked for, replacing any that is there.

        This decompresses whatever has not been read yet, and keeps the position.
        """
        raw = self._readable().raw
        path = self._index_path if path is None else path
        if path is None:
            raise ValueError("a file object has no path for its index: pass one")
        contents = raw.index()
        with builtins.open(path, "wb") as file:
            file.write(contents)

    def _check_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file")

    def _readable(self) -> io.BufferedReader[_raw.SeekablePlain]:
        if self._reader is None:
            self._check_open()
            raise io.UnsupportedOperation("File not open for reading")
        return self._reader


def _absolute(path: _Path) -> str:
    """The index is opened later, when the working directory may be another."""
    return os.path.abspath(os.fsdecode(path))


@overload
def open(
    filename: _File,
    mode: Literal["", "r", "rb", "w", "wb", "x", "xb", "a", "ab"] = "rb",
    compresslevel: int = 9,
    encoding: None = None,
    errors: None = None,
    newline: None = None,
    *,
    threads: int = 0,
    index: _Path | None = None,
) -> BZ2File: ...
@overload
def open(
    filename: _File,
    mode: Literal["rt", "wt", "xt", "at"],
    compresslevel: int = 9,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    *,
    threads: int = 0,
    index: _Path | None = None,
) -> io.TextIOWrapper: ...
@overload
def open(
    filename: _File,
    mode: str,
    compresslevel: int = 9,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    *,
    threads: int = 0,
    index: _Path | None = None,
) -> BZ2File | io.TextIOWrapper: ...
def open(
    filename: _File,
    mode: str = "rb",
    compresslevel: int = 9,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    *,
    threads: int = 0,
    index: _Path | None = None,
) -> BZ2File | io.TextIOWrapper:
    """Open a bzip2 file as a `BZ2File` or, if `mode` has a "t", as text."""
    is_text = "t" in mode
    if is_text and "b" in mode:
        raise ValueError(f"Invalid mode: {mode!r}")
    for name, value in (("encoding", encoding), ("errors", errors), ("newline", newline)):
        if value is not None and not is_text:
            raise ValueError(f"Argument {name!r} not supported in binary mode")
    file = BZ2File(
        filename, mode.replace("t", ""), compresslevel=compresslevel, threads=threads, index=index
    )
    return io.TextIOWrapper(file, io.text_encoding(encoding), errors, newline) if is_text else file


def compress(data: Buffer, compresslevel: int = 9, *, threads: int = 0) -> bytes:
    """`data` as one bzip2 stream, in blocks of `compresslevel` times 100 kB."""
    return _native.bz2_compress(data, compresslevel, threads)


def decompress(data: Buffer, *, threads: int = 0) -> bytes:
    """The contents of all the bzip2 streams in `data`."""
    return _native.bz2_decompress(data, threads)

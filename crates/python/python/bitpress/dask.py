"""The lines of .bz2 files as a Dask bag, with many partitions for each file."""

from __future__ import annotations

import codecs
import io
import os
from collections.abc import Mapping, Sequence
from typing import Any

from . import _native, _raw, _sources

try:
    import dask.bag
    import dask.base
    import dask.utils
    import fsspec
except ImportError as error:
    raise ImportError("bitpress.dask needs Dask: pip install 'bitpress[dask]'") from error

__all__ = ["read_text"]

# A request to a remote store is slow to start, so a split's own bytes come in large pieces.
_FETCH_SIZE = 8 << 20
# How far the last block or line goes past the split is not known, so that comes in small ones.
_OVERRUN_FETCH_SIZE = 128 << 10


def read_text(
    path: str | os.PathLike[str] | Sequence[str | os.PathLike[str]],
    blocksize: int | str | None = "16MiB",
    *,
    encoding: str = "utf-8",
    errors: str = "strict",
    storage_options: Mapping[str, Any] | None = None,
) -> dask.bag.Bag:
    """A bag of the lines of a .bz2 file, in order, each with its "\\n".

    `path` is a path or URL that fsspec knows, a glob, or a list of those. There is a partition
    for each `blocksize` bytes of *compressed* data, or for each file if that is None. Only the
    files' sizes and dates are looked at until the bag is computed.
    """
    step = dask.utils.parse_bytes(blocksize) if isinstance(blocksize, str) else blocksize
    if step is not None and step < 1:
        raise ValueError(f"blocksize must be at least one byte, not {blocksize!r}")
    if b"\n".decode(encoding, "ignore") != "\n":
        raise ValueError(f"lines are cut at the byte 0x0A, which is no newline in {encoding}")
    fs, _, names = fsspec.get_fs_token_paths(path, storage_options=dict(storage_options or {}))
    if not names:
        raise FileNotFoundError(f"no file matches {path!r}")

    partitions = []
    for name in names:
        size = fs.size(name)
        if size is None:
            raise OSError(f"{name}: the size is not known, so it cannot be split")
        token = dask.base.tokenize(fs, name, fs.ukey(name), step, encoding, errors)
        # An empty file is no bzip2 file, and gets a partition to say so.
        span = max(size, 1)
        for start in range(0, span, step or span):
            split = range(start, min(start + (step or span), span))
            key = f"read-bz2-{token}-{start}"
            read = dask.delayed(_read_split, pure=True)
            partitions.append(read(fs, name, size, split, encoding, errors, dask_key_name=key))
    return dask.bag.from_delayed(partitions)


def _read_split(
    fs: fsspec.AbstractFileSystem, name: str, size: int, split: range, encoding: str, errors: str
) -> list[str]:
    source = _sources.Ranged(_Fetcher(fs, name, size, split).fetch, lambda: size)
    raw = _raw.Plain(_native.SplitReader(source, split.start, split.stop))
    # Only the start of the file can have a byte order mark, and a later line may start like one.
    if split.start > 0 and codecs.lookup(encoding).name == "utf-8-sig":
        encoding = "utf-8"
    with io.TextIOWrapper(io.BufferedReader(raw, _raw.BUFFER_SIZE), encoding, errors, "\n") as text:
        try:
            return text.readlines()
        except (EOFError, OSError) as error:
            if hasattr(error, "add_note"):
                error.add_note(f"in bytes {split.start}:{split.stop} of {name}")
            raise


class _Fetcher:
    """Serves the decoder's small reads from the last piece that was fetched."""

    def __init__(self, fs: fsspec.AbstractFileSystem, name: str, size: int, split: range) -> None:
        self._fs, self._name, self._size, self._split = fs, name, size, split
        self._piece, self._start = b"", 0

    def fetch(self, size: int, offset: int) -> bytes:
        if offset >= self._size:
            return b""
        if not 0 <= offset - self._start < len(self._piece):
            own_size = min(self._split.stop - offset, _FETCH_SIZE) if offset in self._split else 0
            end = min(offset + max(own_size, _OVERRUN_FETCH_SIZE), self._size)
            piece = self._fs.cat_file(self._name, start=offset, end=end)
            # Other bytes would pass for a split without blocks, and lines would go missing.
            if len(piece) != end - offset:
                raise OSError(f"{self._name}: asked for {end - offset} bytes, got {len(piece)}")
            self._piece, self._start = piece, offset
        return self._piece[offset - self._start : offset - self._start + size]

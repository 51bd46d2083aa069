"""Compressed bytes as the native readers want them: from offset 0, with `read` and `seek`."""

from __future__ import annotations

import io
import os
import stat
from collections.abc import Callable
from typing import IO


class Ranged:
    """Bytes that are fetched by offset, so that no position is shared with anyone."""

    def __init__(self, fetch: Callable[[int, int], bytes], size: Callable[[], int]) -> None:
        self._fetch = fetch
        self._size = size
        self._position = 0

    def read(self, size: int, /) -> bytes:
        data = self._fetch(size, self._position)
        self._position += len(data)
        return data

    def seek(self, offset: int, whence: int, /) -> int:
        if whence != io.SEEK_SET:
            offset += self._position if whence == io.SEEK_CUR else self._size()
        self._position = offset
        return offset


class Borrowed:
    """A file object from where it stood. It needs only `read` until a real seek is made."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._position = 0

    def read(self, size: int, /) -> bytes:
        data = self._file.read(size)
        self._position += len(data)
        return data

    def seek(self, offset: int, whence: int, /) -> int:
        if (offset, whence) != (self._position, io.SEEK_SET):
            start = self._file.tell() - self._position
            self._file.seek(offset + start if whence == io.SEEK_SET else offset, whence)
            self._position = self._file.tell() - start
        return self._position


def of_own_file(file: IO[bytes]) -> Ranged | Borrowed:
    """A file that we opened. A forked child shares its offset, so that is not used."""
    descriptor = file.fileno()
    if not (hasattr(os, "pread") and stat.S_ISREG(os.fstat(descriptor).st_mode)):
        return Borrowed(file)
    return Ranged(
        lambda size, offset: os.pread(file.fileno(), size, offset),
        lambda: os.fstat(file.fileno()).st_size,
    )

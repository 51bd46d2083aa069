"""Where compressed bytes come from, and whether asking for more of them might mean a long wait."""

from __future__ import annotations

import abc
import errno
import io
import os
import select
import stat
import time
from collections.abc import Callable
from typing import IO

from ._native import HEAD_SIZE

# What a file object raises when it is asked something that it cannot do.
_REFUSALS = (AttributeError, NotImplementedError, OSError, ValueError)


class Source(abc.ABC):
    """Bytes by offset."""

    can_seek = True

    @abc.abstractmethod
    def fetch(self, offset: int, size: int) -> bytes:
        """Some bytes from `offset` on, about `size` of them, and none only at the end."""

    @abc.abstractmethod
    def size(self) -> int:
        """How many bytes there are."""

    def head(self) -> bytes:
        """Enough of the first bytes to tell any format, from a source that can seek."""
        head = b""
        while len(head) < HEAD_SIZE and (data := self.fetch(len(head), HEAD_SIZE)):
            head += data
        return head

    def descriptor(self) -> int | None:
        """That of a file with just these bytes, which native threads may read by themselves."""
        return None

    def is_ready(self) -> bool:
        """Whether the next `fetch` is sure to return without waiting for a producer."""
        return True


class Regular(Source):
    """A regular file that we opened. A forked child shares its position, so that is not used."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def fetch(self, offset: int, size: int) -> bytes:
        data = os.pread(self._file.fileno(), size, offset)
        # Tools that show progress look at the position.
        self._file.seek(offset + len(data))
        return data

    def size(self) -> int:
        return os.fstat(self._file.fileno()).st_size

    def descriptor(self) -> int:
        return self._file.fileno()


class Borrowed(Source):
    """A file object from where it stood. It needs only `read` until a real seek is made."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._read: Callable[[int], bytes | None] = file.read
        self._position = 0

    def fetch(self, offset: int, size: int) -> bytes:
        if offset != self._position:
            self._file.seek(self._file.tell() - self._position + offset)
            self._position = offset
        data = self._read(size)
        if data is None:
            raise BlockingIOError(errno.EAGAIN, "the source has no data yet")
        if not isinstance(data, bytes):
            data = memoryview(data).tobytes()
        self._position += len(data)
        return data

    def size(self) -> int:
        start = self._file.tell() - self._position
        self._file.seek(0, io.SEEK_END)
        self._position = self._file.tell() - start
        return self._position


class Live(Borrowed):
    """A pipe, a socket or the like, whose producer may pause for any time.

    Before a read that may wait, the decoder's threads finish all that they can, and then stand
    idle. Two things keep that rare while data flows: the descriptor is polled, if there is one,
    and reads grow for as long as they come back full and soon.
    """

    can_seek = False

    # The least is what the standard module reads.
    _MIN_SIZE, _MAX_SIZE = 8 << 10, 4 << 20
    _SOON_SECONDS = 0.1
    # Each byte earns the producer time to send the next, so a short message gets no delay.
    _SECONDS_PER_BYTE, _MAX_PATIENCE_SECONDS = 1e-7, 0.02

    def __init__(self, file: IO[bytes]) -> None:
        super().__init__(file)
        self._size = self._MIN_SIZE
        self._patience = 0.0
        self._poll = None
        if short_read := _short_read_of(file):
            self._read = short_read
            # Windows has no `poll`, so there every read counts as one that may wait.
            try:
                poll = select.poll()
                poll.register(file.fileno(), select.POLLIN)
                self._poll = poll
            except (*_REFUSALS, TypeError):
                pass

    def fetch(self, offset: int, size: int) -> bytes:
        start = time.monotonic()
        data = super().fetch(offset, self._size)
        if time.monotonic() - start > self._SOON_SECONDS:
            self._size = max(self._size // 2, self._MIN_SIZE)
        elif len(data) >= self._size:
            self._size = min(self._size * 2, self._MAX_SIZE)
        earned = len(data) * self._SECONDS_PER_BYTE
        self._patience = min(self._patience + earned, self._MAX_PATIENCE_SECONDS)
        return data

    def is_ready(self) -> bool:
        if self._poll is None:
            return False
        start = time.monotonic()
        events = self._poll.poll(int(self._patience * 1000))
        self._patience = max(self._patience - (time.monotonic() - start), 0)
        return bool(events)


def _short_read_of(file: IO[bytes]) -> Callable[[int], bytes | None] | None:
    """The method of `file` that returns as soon as there are any bytes, if it has one."""
    if isinstance(file, io.RawIOBase):
        return file.read
    # A wrapper or subclass that counts or hashes in `read` must not be passed by.
    for names in (getattr(file, "__dict__", {}), *map(vars, type(file).__mro__)):
        if "read" in names or "read1" in names:
            return getattr(file, "read1") if "read1" in names else None  # noqa: B009
    return None


def can_seek(file: IO[bytes]) -> bool:
    """On Windows a pipe claims that it can, and then stays where it is."""
    raw = getattr(file, "raw", file)
    is_pipe = isinstance(raw, io.FileIO) and stat.S_ISFIFO(os.fstat(raw.fileno()).st_mode)
    return not is_pipe and bool(file.seekable())


def of_file(file: IO[bytes], is_own: bool) -> Source:
    """The source for `file`, which we opened ourselves if `is_own`."""
    if is_own and hasattr(os, "pread") and stat.S_ISREG(os.fstat(file.fileno()).st_mode):
        return Regular(file)
    try:
        is_stored = can_seek(file)
    except _REFUSALS:
        is_stored = False
    return Borrowed(file) if is_stored else Live(file)

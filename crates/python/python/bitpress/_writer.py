"""An encoder, and the file that takes its output."""

from __future__ import annotations

import errno
import io
import os
import sys
from typing import IO, TYPE_CHECKING

from . import _coding, _native

if TYPE_CHECKING:
    from typing_extensions import Buffer


class Writer:
    """Compresses into `file`.

    After a write to the file has failed, the stream has a gap. It is then never finished, so that
    a later success cannot make it look whole.
    """

    def __init__(self, encoder: _native.Coder, file: IO[bytes]) -> None:
        self.plain_size = self.packed_size = 0
        self._encoder, self._file = encoder, file
        self._flushed_size = 0
        self._failure: tuple[int | None, str] | None = None
        # To keep the exception itself would keep its frames, and with them the file.
        self._failure_id: int | None = None

    def write(self, data: Buffer) -> int:
        data = _coding.flat(data)
        if not self.plain_size:
            # As with the standard modules, a file that cannot be written to says so at once.
            self._file.write(b"")
        self._run(data, _native.MORE)
        self.plain_size += len(data)
        return len(data)

    def flush(self) -> None:
        self._run(b"", _native.PAUSE)
        if self._flushed_size < self.packed_size and hasattr(self._file, "flush"):
            self._file.flush()
            self._flushed_size = self.packed_size

    def finish(self) -> None:
        # A `with` block that is left because of the failure must not raise another in its place.
        if id(sys.exc_info()[1]) != self._failure_id:
            self._run(b"", _native.LAST)

    def _run(self, data: bytes | memoryview, ending: int) -> None:
        if self._failure is not None:
            number, cause = self._failure
            raise OSError(number or errno.EIO, f"an earlier write failed: {cause}")
        _coding.run(self._encoder, data, ending, self._put)

    def _put(self, packed: bytes) -> None:
        try:
            _write_all(self._file, packed)
        except BaseException as error:
            # The clients of object stores have exceptions of their own, and so do timeouts.
            if isinstance(error, OSError):
                self._failure = error.errno, error.strerror or str(error)
            else:
                self._failure, self._failure_id = (None, repr(error)), id(error)
            raise
        self.packed_size += len(packed)


def _write_all(file: IO[bytes], data: bytes) -> None:
    """An unbuffered file or socket may take only a part."""
    while (count := file.write(data)) != len(data) and isinstance(file, io.RawIOBase):
        # None should mean "not now", but careless classes return it for "all".
        if count is None and _is_blocking(file):
            return
        if not count:
            raise BlockingIOError(errno.EAGAIN, "a compressed file needs a sink that blocks")
        data = data[count:]


def _is_blocking(file: IO[bytes]) -> bool:
    try:
        return os.get_blocking(file.fileno())
    except (AttributeError, OSError):
        return True

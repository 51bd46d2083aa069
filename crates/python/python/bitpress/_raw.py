"""The native readers as raw streams, on which `io` builds buffering, lines and text."""

from __future__ import annotations

import io
import warnings
from typing import TYPE_CHECKING

from . import _native

if TYPE_CHECKING:
    from typing_extensions import Buffer

BUFFER_SIZE = 128 << 10
_MAX_POSITION = 2**63 - 1


class Plain(io.RawIOBase):
    """Decompressed bytes, from start to end."""

    def __init__(self, reader: _native.SeekReader | _native.SplitReader) -> None:
        self._reader = reader
        self._position = 0

    def readable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def readinto(self, buffer: Buffer, /) -> int:
        with memoryview(buffer) as view, view.cast("B") as target:
            data = self._read(len(target))
            target[: len(data)] = data
        return len(data)

    def readall(self) -> bytes:
        # BytesIO grows in place and gives its bytes away, where a join would need them twice.
        whole = io.BytesIO()
        while whole.write(self._read(BUFFER_SIZE)):
            pass
        return whole.getvalue()

    def close(self) -> None:
        # This ends the threads and frees their memory now, whoever still refers to the file.
        self.__dict__.pop("_reader", None)
        super().close()

    def _read(self, size: int) -> bytes:
        data = self._reader.read(size)
        self._position += len(data)
        return data


class SeekablePlain(Plain):
    """Decompressed bytes, in any order. The index is read at the first seek, if there is one."""

    _reader: _native.SeekReader

    def __init__(self, source: _native.Source, threads: int, index_path: str | None) -> None:
        super().__init__(_native.SeekReader(source, threads))
        self._index_path = index_path

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        if whence not in (io.SEEK_SET, io.SEEK_CUR, io.SEEK_END):
            raise ValueError(f"Invalid value for whence: {whence}")
        self._load_index()
        if whence != io.SEEK_SET:
            offset += self._position if whence == io.SEEK_CUR else self._reader.plain_len()
        self._position = self._reader.seek(min(max(offset, 0), _MAX_POSITION))
        return self._position

    def index(self) -> bytes:
        """The contents of a .bpi file."""
        return self._reader.index()

    def _load_index(self) -> None:
        path, self._index_path = self._index_path, None
        if path is None:
            return
        try:
            with open(path, "rb") as file:
                contents = file.read()
        except FileNotFoundError:
            return
        except OSError as error:
            refusal = error.strerror
        else:
            refusal = self._reader.offer_index(contents)
        if refusal is not None:
            warnings.warn(f"{path}: {refusal}; seeking without it", RuntimeWarning, stacklevel=4)

"""A native reader as a raw stream, on which `io` builds buffering, lines and text."""

from __future__ import annotations

import contextlib
import io
import os
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, NoReturn, TypeVar

from . import _junk, _native
from ._options import options_of
from ._supply import Supply

if TYPE_CHECKING:
    from typing_extensions import Buffer

BUFFER_SIZE = 128 << 10
_MAX_POSITION = 2**63 - 1
# With an index, gzip is read on all threads. Checking it is not worth while for a short read.
_LONG_READ_SIZE = 8 << 20
# One native call hops over so much of BGZF: some 16,000 members, or 10 ms of a cached file.
_STRIDE = 1 << 30

_T = TypeVar("_T")


class Plain(io.RawIOBase):
    """Decompressed bytes. The index is read at the first seek, if there is one.

    `io.BufferedReader` drops what it has gathered for a call if its raw stream raises. So a read
    that fails only sets `failure`, and looks like the end; the file then calls `raise_failure`.
    """

    __slots__ = ("failure",)

    def __init__(
        self,
        reader: _native.Reader,
        supply: Supply,
        index_path: str | None = None,
        *,
        allows_junk: bool = False,
    ) -> None:
        self.supply = supply
        self.failure: BaseException | None = None
        self._reader = reader
        self._index_path = index_path
        self._allows_junk = allows_junk
        self._has_met_junk = False
        self._position = 0
        # How far the way through BGZF is known.
        self._known_size = 0
        self._returned: io.BytesIO | None = None

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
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

    def give_back(self, data: bytes) -> None:
        """Take back the last bytes that were read, to be read again."""
        self._returned = io.BytesIO(data)
        self._position -= len(data)

    def raise_failure(self) -> NoReturn:
        """Raise what the last read met. The next read tries again."""
        assert self.failure is not None
        try:
            raise self.failure
        finally:
            self.failure = None

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        if whence not in (io.SEEK_SET, io.SEEK_CUR, io.SEEK_END):
            raise ValueError(f"Invalid value for whence: {whence}")
        if whence == io.SEEK_CUR:
            offset += self._position
        # This is how `GzipFile` tells its position.
        if whence != io.SEEK_END and offset == self._position:
            return offset
        reader = self._reader
        self._load_index()
        # Going on costs no more without a memory of the way, unless whole members can be hopped.
        is_jump = whence == io.SEEK_END or offset < self._position
        if self.supply.source.can_seek and not reader.is_bzip2:
            if self._starts_as_bgzf():
                self._hop_towards(_MAX_POSITION if whence == io.SEEK_END else offset)
            elif is_jump:
                reader.start_seeking()
        if whence == io.SEEK_END:
            offset += self._ask(reader.plain_len)
        position = min(max(offset, 0), _MAX_POSITION)
        if position > 0 and not self._ask(reader.read, position - 1, 1):
            position = self._ask(reader.plain_len)
        self._position, self._returned = position, None
        return position

    def index(self) -> bytes:
        """The contents of a .bpi file."""
        if self._reader.is_bzip2:
            return self._ask(self._reader.own_index)
        if not self._reader.has_indexes:
            raise io.UnsupportedOperation("only bzip2 and gzip have indexes")
        supply = Supply(self.supply.source)
        indexer = self._reader.indexer(supply.feed, options_of(0, {}, None))
        return b"".join(iter(lambda: supply.call(indexer.read, 0, BUFFER_SIZE), b""))

    def close(self) -> None:
        # This frees the blocks now, whoever still refers to the file.
        for name in ("_reader", "_returned", "supply"):
            self.__dict__.pop(name, None)
        super().close()

    def _starts_as_bgzf(self) -> bool:
        return _native.is_bgzf(self.supply.feed.head() or self.supply.source.head())

    def _hop_towards(self, position: int) -> None:
        """Have threads read BGZF's headers, in strides between which Ctrl-C is heard."""
        self._reader.start_seeking()
        if (descriptor := self.supply.source.descriptor()) is None:
            return
        self._reader.share_file(descriptor)
        # Damage counts only if the seek itself meets it.
        with contextlib.suppress(OSError, EOFError):
            for step in range(self._known_size + _STRIDE, min(position, _MAX_POSITION), _STRIDE):
                if not self._ask(self._reader.read, step, 1):
                    break
                self._known_size = step

    def _ask(self, method: Callable[..., _T | None], *arguments: object) -> _T:
        return self.supply.call(method, *arguments)

    def _read(self, size: int) -> bytes:
        data = self._returned.read(size) if self._returned else b""
        if not data and size and self.failure is None:
            self._returned = None
            try:
                if self._position >= _LONG_READ_SIZE and not self._reader.is_bzip2:
                    self._load_index()
                data = self._ask(self._reader.read, self._position, size)
                if not data:
                    self._judge_the_end()
            except BaseException as error:
                self.failure = error
        self._position += len(data)
        return data

    def _judge_the_end(self) -> None:
        source, warning = self.supply.source, self._reader.warning()
        if warning is None or self._has_met_junk:
            return
        (message, offset), self._has_met_junk = warning, True
        if self._allows_junk and source.can_seek:
            # Some files say that they can seek, and then refuse.
            with contextlib.suppress(OSError, ValueError):
                if not _junk.has_block(source.fetch, offset):
                    return
        warnings.warn(message, RuntimeWarning, stacklevel=5)

    def _load_index(self) -> None:
        path, self._index_path = self._index_path, None
        if path is None or not (self._reader.has_indexes and self.supply.source.can_seek):
            return
        if not os.path.exists(path):
            return
        if refusal := self.supply.offer_index(self._reader, path):
            warnings.warn(f"{path}: {refusal}; seeking without it", RuntimeWarning, stacklevel=4)
        else:
            self._known_size = _MAX_POSITION

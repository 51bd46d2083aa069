"""Every format, in memory and in files. The table of formats and their options is in Rust."""

from __future__ import annotations

import builtins
import io
import os
import time
import warnings
from typing import TYPE_CHECKING, Literal, overload

from . import _coding, _file, _native, _raw
from ._file import CompressedFile
from ._native import HEAD_SIZE
from ._options import options_of

if TYPE_CHECKING:
    from typing_extensions import Buffer

    from ._file import File, Path


def compress(
    data: Buffer,
    pipeline: str | None = None,
    *,
    format: str | None = None,
    level: int | None = None,
    threads: int = 0,
    **options: object,
) -> bytes:
    """Compress `data` into a .bp file by `pipeline`, or else into `format`, by default bzip2.

    The `options` are the flags of `bitpress compress`, with "_" for "-", such as `extreme=True`.
    """
    settings = options_of(threads, {"pipeline": pipeline, "level": level, **options}, None)
    encoder = _native.Coder.encoder(_native.format_to_write(format, None, settings), settings)
    return _coding.output_of(encoder, _coding.flat(data), _native.LAST)


def decompress(
    data: Buffer,
    *,
    format: str | None = None,
    max_output: int | str | None = None,
    threads: int = 0,
    **options: object,
) -> bytes:
    """Decompress `data`, whose format is recognised if it has a magic number.

    The `options` are the flags of `bitpress decompress`, with "_" for "-", such as `size="4K"`.
    """
    packed, settings = _coding.flat(data), options_of(threads, options, max_output)
    if format is None:
        format = _native.format_to_read(bytes(packed[:HEAD_SIZE]), None, is_file=False)
    decoder = _native.Coder.decoder(format, settings, is_file=False)
    plain = _coding.output_of(decoder, packed, _native.LAST)
    if warning := decoder.warning():
        warnings.warn(warning[0], RuntimeWarning, stacklevel=2)
    return plain


@overload
def open(
    file: File,
    mode: Literal["r", "rb", "w", "wb", "x", "xb", "a", "ab"] = "rb",
    *,
    format: str | None = None,
    max_output: int | str | None = None,
    threads: int = 0,
    index: Path | None = None,
    **options: object,
) -> CompressedFile: ...
@overload
def open(
    file: File,
    mode: Literal["rt", "wt", "xt", "at"],
    *,
    format: str | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    max_output: int | str | None = None,
    threads: int = 0,
    index: Path | None = None,
    **options: object,
) -> io.TextIOWrapper: ...
@overload
def open(file: File, mode: str, **options: object) -> CompressedFile | io.TextIOWrapper: ...
def open(  # type: ignore[misc]
    file: File,
    mode: str = "rb",
    *,
    format: str | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    max_output: int | str | None = None,
    threads: int = 0,
    index: Path | None = None,
    **options: object,
) -> CompressedFile | io.TextIOWrapper:
    """Open a path or a file object of any format, as bytes or, if `mode` has a "t", as text.

    Without `format`, a file is read by its content and written by its suffix, or else as bzip2.
    The `options` are those of `compress` or `decompress`.
    """
    text = _file.TextMode(mode, encoding, errors, newline)
    mode, settings = _file.binary_mode(text.rest), options_of(threads, options, max_output)
    name = file if isinstance(file, (str, bytes, os.PathLike)) else getattr(file, "name", None)
    path = os.fsdecode(name) if isinstance(name, (str, bytes, os.PathLike)) else None

    if mode != "rb":
        if max_output is not None:
            raise ValueError("max_output applies only to reading")
        format = _native.format_to_write(format, path, settings)
        if mode == "ab":
            _check_appending(path if name is file else None, format)
        settings = options_of(threads, {**_entry_of(path, format), **options}, None)
        return text.wrap(_Writing(file, mode, _native.Coder.encoder(format, settings)))
    return text.wrap(_Reading(file, path, format, settings, index))


def _entry_of(path: str | None, format: str) -> dict[str, object]:
    """An archive's one file is named after it, and made now."""
    if not _native.takes_option(format, "entry_name"):
        return {}
    name = os.path.splitext(os.path.basename(path or ""))[0]
    return {"entry_name": name if name.strip(".") else None, "entry_time": int(time.time())}


def _check_appending(path: str | None, format: str) -> None:
    """A reader would ignore what is appended in another format, or to one that has no streams."""
    if not _native.concatenates(format):
        raise ValueError(f"a file of the format {format} cannot be appended to")
    if path is not None and os.path.isfile(path):
        with builtins.open(path, "rb") as file:
            head = file.read(HEAD_SIZE)
        # Some formats, such as gzip and bgzf, are taken for one.
        own = _native.format_to_read(compress(b"", format=format), None, is_file=True)
        if head and (found := _native.format_to_read(head, path, is_file=True)) != own:
            raise ValueError(f"{path} is of the format {found}, not {format}")


class _Writing(CompressedFile):
    def __init__(self, file: File, mode: str, encoder: _native.Coder) -> None:
        self._attach(file, mode)
        self._start_writing(encoder)


class _Reading(CompressedFile):
    def __init__(
        self,
        file: File,
        path: str | None,
        format: str | None,
        settings: _native.Options,
        index: Path | None,
    ) -> None:
        self._attach(file, "rb", index)
        try:
            supply = self._supply()
            if format is None:
                head = supply.head(_native.is_decisive)
                format = _native.format_to_read(head, path, is_file=True)
            reader = _native.Reader.of_format(supply.feed, format, settings)
        except BaseException:
            self.close()
            raise
        self._start_reading(_raw.Plain(reader, supply, self._index_path))

"""The type of `bz2.open` and `gzip.open`, whose result depends on the mode."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, Protocol, TypeVar, cast, overload

if TYPE_CHECKING:
    from ._file import File, Path

_F = TypeVar("_F")
_F_co = TypeVar("_F_co", covariant=True)


class Opener(Protocol[_F_co]):
    """Opens a compressed file as bytes or, if `mode` has a "t", as text."""

    @overload
    def __call__(
        self,
        filename: File,
        mode: Literal["", "r", "rb", "w", "wb", "x", "xb", "a", "ab"] = "rb",
        compresslevel: int = 9,
        encoding: None = None,
        errors: None = None,
        newline: None = None,
        *,
        threads: int = 0,
        index: Path | None = None,
    ) -> _F_co: ...
    @overload
    def __call__(
        self,
        filename: File,
        mode: Literal["rt", "wt", "xt", "at"],
        compresslevel: int = 9,
        encoding: str | None = None,
        errors: str | None = None,
        newline: str | None = None,
        *,
        threads: int = 0,
        index: Path | None = None,
    ) -> io.TextIOWrapper: ...
    @overload
    def __call__(
        self,
        filename: File,
        mode: str,
        compresslevel: int = 9,
        encoding: str | None = None,
        errors: str | None = None,
        newline: str | None = None,
        *,
        threads: int = 0,
        index: Path | None = None,
    ) -> _F_co | io.TextIOWrapper: ...


def typed_by_mode(open: Callable[..., _F | io.TextIOWrapper]) -> Opener[_F]:
    """`open` as it is, with the overloads of `Opener`."""
    return cast("Opener[_F]", open)

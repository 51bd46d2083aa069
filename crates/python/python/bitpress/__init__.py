"""The classic lossless compressors, and a fast, seekable bzip2.

`compress` and `decompress` reach every format. `bitpress.bz2` is a drop-in for the standard
`bz2`, and `bitpress.dask` reads one .bz2 file on many workers.
"""

import os as _os

from . import _native, bz2
from ._native import DataError, compress, decompress

__all__ = ["DataError", "bz2", "compress", "decompress"]
__version__: str = _native.VERSION

if hasattr(_os, "register_at_fork"):
    _os.register_at_fork(before=_native.stop_threads)

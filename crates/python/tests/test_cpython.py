"""CPython's own tests of `bz2`, pointed at `bitpress.bz2`."""

import sys
import unittest
from unittest import mock

import pytest

import bitpress.bz2

with mock.patch.dict(sys.modules, bz2=bitpress.bz2):
    suite = pytest.importorskip("test.test_bz2", reason="this Python has no test package")

assert suite.bz2 is bitpress.bz2 and suite.BZ2File is bitpress.bz2.BZ2File

globals().update(
    (name, case)
    for name, case in vars(suite).items()
    if isinstance(case, type) and issubclass(case, unittest.TestCase)
)

suite.BZ2FileTest.testDecompressLimited = unittest.skip("reads the private BZ2File._buffer")(
    suite.BZ2FileTest.testDecompressLimited
)

"""`bitpress.compress` and `bitpress.decompress`."""

import bz2
import gzip
import zlib

import pytest

import bitpress

PLAIN = b"so much wood would a woodchuck chuck " * 1000


@pytest.mark.parametrize(
    ("format", "compress", "decompress"),
    [
        ("bzip2", bz2.compress, bz2.decompress),
        ("gzip", gzip.compress, gzip.decompress),
        ("zlib", zlib.compress, zlib.decompress),
        ("deflate", lambda data: zlib.compress(data)[2:-4], lambda raw: zlib.decompress(raw, -15)),
    ],
)
def test_the_standard_library_agrees(format, compress, decompress):
    assert decompress(bitpress.compress(PLAIN, format=format, level=1)) == PLAIN
    assert bitpress.decompress(compress(PLAIN), format=format) == PLAIN


@pytest.mark.parametrize(
    "options",
    [{}, {"format": "gzip"}, {"format": "z"}, {"pipeline": "bwt,mtf,zero-rle,huffman"}],
)
def test_a_format_is_recognised_and_keeps_the_limit(options):
    packed = bitpress.compress(memoryview(PLAIN), **options)
    assert len(packed) < len(PLAIN) / 5
    assert bitpress.decompress(bytearray(packed), max_output=len(PLAIN)) == PLAIN
    with pytest.raises(bitpress.DataError, match="limit"):
        bitpress.decompress(packed, max_output=len(PLAIN) - 1)


@pytest.mark.parametrize("format", ["gif-lzw", "tiff-lzw", "pdf-lzw"])
def test_bare_lzw_goes_both_ways(format):
    assert bitpress.decompress(bitpress.compress(PLAIN, format=format), format=format) == PLAIN


def test_the_example_of_the_pdf_specification_is_read():
    packed = bytes.fromhex("800b6050220c0c8501")
    assert bitpress.decompress(packed, format="pdf-lzw") == b"-----A---B"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pipeline": "hufman"}, "hufman"),
        ({"format": "zip"}, "the formats are"),
        ({"format": "gzip", "pipeline": "huffman"}, "pipeline"),
        ({"format": "z", "level": 3}, "no levels"),
        ({"level": 0}, "1 to 9"),
    ],
)
def test_a_wrong_option_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        bitpress.compress(PLAIN, **options)


def test_bad_data_is_an_error_and_trailing_bytes_are_a_warning():
    for data in (b"", b"plain", gzip.compress(PLAIN)[:-1]):
        with pytest.raises(bitpress.DataError):
            bitpress.decompress(data)
    with pytest.warns(RuntimeWarning, match="4 trailing bytes"):
        assert bitpress.decompress(gzip.compress(PLAIN) + b"junk") == PLAIN

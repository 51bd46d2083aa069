"""`bitpress.open` and `bitpress.open_split`."""

import bz2
import errno
import gzip
import io
import itertools
import multiprocessing
import os
import random
import zipfile
import zlib

import pytest

import bitpress

SUFFIXES = [".bz2", ".gz", ".zlib", ".deflate", ".Z", ".bp", ".bgz", ".zip", ".tiff-lzw"]


@pytest.mark.parametrize(
    ("name", "decompress"),
    [
        ("a.gz", gzip.decompress),
        ("a.TGZ", gzip.decompress),
        ("a.zz", zlib.decompress),
        ("a", bz2.decompress),
    ],
)
def test_a_file_is_written_by_its_suffix_and_read_by_its_content(tmp_path, name, decompress):
    with bitpress.open(tmp_path / name, "wt", encoding="utf-8", level=1) as file:
        file.write("é\n")
    assert decompress((tmp_path / name).read_bytes()) == "é\n".encode()
    (tmp_path / name).rename(tmp_path / "other.bz2")
    with bitpress.open(tmp_path / "other.bz2", "rt", encoding="utf-8") as file:
        assert list(file) == ["é\n"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_every_format_seeks_and_shows_its_progress(tmp_path, text, suffix):
    path, rng = tmp_path / f"a{suffix}", random.Random(4)
    with bitpress.open(path, "wb") as file:
        file.write(text)
        file.flush()
        assert (file.tell(), file.compressed_position) == (len(text), path.stat().st_size)
    with bitpress.open(path) as file:
        positions = [file.compressed_position for _ in iter(lambda: file.read(9999), b"")]
        assert positions == sorted(positions) and file.compressed_position == path.stat().st_size
        for position in (*(rng.randrange(len(text)) for _ in range(5)), 0, len(text) + 1):
            assert file.seek(position) == min(position, len(text))
            assert file.read(1000) == text[position : position + 1000]


def test_the_file_in_a_zip_archive_is_named_after_it(tmp_path):
    with bitpress.open(tmp_path / "a.csv.zip", "wb") as file:
        file.write(b"text")
    assert zipfile.ZipFile(tmp_path / "a.csv.zip").read("a.csv") == b"text"


def test_the_compressed_position_keeps_near_the_reading(packed, text):
    with bitpress.bz2.open(io.BytesIO(packed * 10), threads=2) as file:
        assert file.compressed_position == 0
        file.read(5 * len(text))
        assert 4.9 < file.compressed_position / len(packed) < 6


def test_a_bzip2_file_has_an_index_whoever_opens_it(path, text):
    with bitpress.open(path) as file:
        file.save_index()
    with bitpress.open(path) as file:
        file.seek(-5, io.SEEK_END)
        assert file.read() == text[-5:]


@pytest.mark.parametrize("suffix", [".bz2", ".gz", ".bgz", ".bp"])
def test_a_file_is_appended_to_and_keeps_its_limit(tmp_path, suffix):
    for _ in range(2):
        with bitpress.open(tmp_path / f"a{suffix}", "ab") as file:
            file.write(bytes(600))
    with bitpress.open(tmp_path / f"a{suffix}", max_output="1K") as file:
        assert len(file.read(600)) == 600
        with pytest.raises(OSError, match="limit"):
            file.read()


@pytest.mark.parametrize(
    ("name", "mode", "options", "message"),
    [
        ("a.xz", "wb", {}, "xz"),
        ("a.gz", "wb", {"pipeline": "huffman"}, "gzip"),
        ("a.gz", "wb", {"level": 10}, "0 to 9"),
        ("a.gz", "wb", {"encoding": "utf-8"}, "binary"),
        ("a.gz", "wt", {"newline": "x"}, "newline"),
        ("a.gz", "w+", {}, "mode"),
        ("a.zz", "ab", {}, "cannot be appended"),
        ("a.bz2", "ab", {}, "is of the format gzip"),
        ("a.gz", "rb", {"level": 1}, "does not apply"),
    ],
)
def test_a_wrong_option_leaves_the_file_alone(tmp_path, name, mode, options, message):
    (tmp_path / name).write_bytes(before := gzip.compress(b"kept"))
    with pytest.raises(ValueError, match=message):
        bitpress.open(tmp_path / name, mode, **options)
    assert (tmp_path / name).read_bytes() == before


def test_bad_data_raises_what_the_standard_files_raise():
    packed = gzip.compress(b"text")
    for data, exception in ((b"plain", OSError), (b"", EOFError), (packed[:-1], EOFError)):
        with pytest.raises(exception):
            bitpress.open(io.BytesIO(data)).read()


@pytest.mark.parametrize("compress", [bz2.compress, gzip.compress, zlib.compress])
def test_bytes_that_are_left_unread_give_a_warning(compress):
    with pytest.warns(RuntimeWarning, match="4 trailing bytes") as caught:
        assert bitpress.open(io.BytesIO(compress(b"text") + b"junk")).read() == b"text"
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no full device")
@pytest.mark.parametrize("mode", ["wb", "wt"])
def test_an_error_at_the_close_is_raised(mode):
    for open_file in (bitpress.open, bitpress.bz2.open):
        file = open_file("/dev/full", mode)
        with pytest.raises(OSError) as caught:
            file.close()
        assert caught.value.errno == errno.ENOSPC and file.closed


def test_a_sink_that_takes_a_part_gets_all(text):
    class Sink(io.RawIOBase):
        def write(self, data):
            return whole.write(data[:999])

    whole = io.BytesIO()
    with bitpress.open(Sink(), "wb", level=1) as file:
        file.write(text)
    assert bz2.decompress(whole.getvalue()) == text


@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "full"), KeyError(), KeyboardInterrupt()])
def test_a_stream_that_has_lost_bytes_is_never_finished(text, fault):
    class Sink(io.BytesIO):
        def write(self, data):
            if is_full and data:
                raise fault
            return super().write(data)

    is_full = True
    with pytest.raises(type(fault)), bitpress.open(Sink(), "wb", level=1, threads=1) as file:
        file.write(text)
    file = bitpress.open(Sink(), "wb", level=1, threads=1)
    with pytest.raises(type(fault)):
        file.write(text)
    is_full = False
    for go_on in (lambda: file.write(b"more"), file.close):
        with pytest.raises(OSError, match="earlier write"):
            go_on()
    assert file.closed


@pytest.mark.parametrize("delimiter", [b"\n", "é", b"0 1", None])
def test_any_set_of_splits_gives_each_record_whole_and_once(path, packed, text, delimiter):
    rng = random.Random(5)
    cuts = [0, *sorted(rng.sample(range(len(packed)), 25)), None]
    shares = []
    for start, end in itertools.pairwise(cuts):
        with bitpress.open_split(path, start, end, delimiter=delimiter) as file:
            shares.append(file.read())
    assert b"".join(shares) == text
    *inner, _ = filter(None, shares)
    ending = delimiter.encode() if isinstance(delimiter, str) else delimiter or b""
    assert len(inner) > 3 and all(share.endswith(ending) for share in inner)


def count_lines(path, start, end):
    with bitpress.open_split(path, start, end, "rt", encoding="utf-8", newline="\n") as file:
        return sum(1 for _ in file)


def test_processes_share_a_file(path):
    jobs = [(path, 0, "100K"), (path, "100K", 300_000), (path, 300_000, None)]
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        counts = pool.starmap(count_lines, jobs)
    assert all(counts) and sum(counts) == 18_000


def test_what_cannot_be_split_is_refused(path):
    for start, end, options in [
        (-1, 5, {}),
        (9, 5, {}),
        (0, 5, {"mode": "wb"}),
        (0, 5, {"delimiter": b""}),
        (0, 5, {"mode": "rt", "encoding": "utf-16"}),
    ]:
        with pytest.raises(ValueError):
            bitpress.open_split(path, start, end, **options)
    with bitpress.open_split(path, 0, 5) as file, pytest.raises(io.UnsupportedOperation):
        file.seek(0)

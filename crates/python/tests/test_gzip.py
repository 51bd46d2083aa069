"""What `bitpress.gzip` promises beyond the standard module's own tests, and gzip's splits."""

import gzip as standard
import io
import itertools
import os
import random
import zlib

import fsspec
import pytest

import bitpress
from bitpress import _raw, _sources, gzip
from bitpress.dask import read_text


@pytest.fixture(scope="module")
def long_text(text):
    """Long enough for an index to have several entries."""
    return text * 9


@pytest.fixture(scope="module")
def members(long_text):
    """Two members that the standard module wrote, with padding after each."""
    parts = long_text[:7_000_000], long_text[7_000_000:]
    return b"".join(standard.compress(part, 1) + bytes(9) for part in parts)


@pytest.fixture(params=["plain", "indexed", "bgzf"])
def kind(request):
    return request.param


@pytest.fixture
def path(tmp_path, kind, members, long_text):
    path = tmp_path / "a.gz"
    is_bgzf = kind == "bgzf"
    path.write_bytes(bitpress.compress(long_text, format="bgzf", level=1) if is_bgzf else members)
    if kind == "indexed":
        with gzip.open(path) as file:
            file.read(5)
            file.save_index()
            assert file.read(5) == long_text[5:10]
    return path


class Counted(io.BytesIO):
    read_len = 0

    def read(self, size=-1):
        data = super().read(size)
        self.read_len += len(data)
        return data


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("threads", [1, 3])
def test_reads_and_seeks_give_the_right_bytes(path, long_text, threads):
    rng = random.Random(6)
    with gzip.open(path, threads=threads) as file:
        assert file.read() == long_text
        for _ in range(20):
            whence, size = rng.randrange(3), rng.choice([0, 1, 500, 300_000])
            position = rng.randrange(len(long_text))
            offset = position - (0, file.tell(), len(long_text))[whence]
            assert file.seek(offset, whence) == position
            assert file.read(size) == long_text[position : position + size]
        assert file.seek(2 * len(long_text)) == len(long_text)


def test_a_seek_reads_little_once_the_way_is_known(path, kind, long_text):
    source = Counted(path.read_bytes())
    with gzip.open(source, threads=1, index=f"{path}.bpi") as file:
        if kind == "plain":
            file.seek(0, io.SEEK_END)
            file.seek(0)
            source.read_len = 0
        file.seek(10_000_000)
        assert file.read(9) == long_text[10_000_000:10_000_009]
    assert source.read_len < path.stat().st_size / 2


@pytest.mark.skipif(not hasattr(os, "pread"), reason="only Unix shares the file")
def test_a_far_seek_in_bgzf_leaves_the_headers_to_the_threads(tmp_path, text, monkeypatch):
    path, fetch, fetches = tmp_path / "a.gz", _sources.Regular.fetch, []
    path.write_bytes(bitpress.compress(text, format="bgzf", level=0) * 60)
    monkeypatch.setattr(_sources.Regular, "fetch", lambda *a: fetches.append(a) or fetch(*a))
    with gzip.open(path, threads=2) as file:
        file.seek(59 * len(text))
        # It has passed some 1,200 members.
        assert len(fetches) < 600 and file.read() == text
    monkeypatch.setattr(_raw, "_STRIDE", 20 << 20)
    with gzip.open(path, threads=2) as file:
        assert file.seek(-len(text), io.SEEK_END) == 59 * len(text) and file.read() == text
        assert file.seek(2**62) == 60 * len(text)


def test_a_pipe_can_be_skipped_in():
    read_end, write_end = os.pipe()
    os.write(write_end, standard.compress(bytes(500_000) + b"end"))
    os.close(write_end)
    with open(read_end, "rb") as pipe, gzip.open(pipe) as file:
        file.seek(500_000)
        assert file.read() == b"end"
        assert file.tell() == 500_003


def outcome(read, data):
    try:
        return read(data)
    except (EOFError, OSError, zlib.error) as error:
        return error


def test_bad_data_raises_what_the_standard_module_raises(text):
    sound, bgzf = standard.compress(text[:999]), bitpress.compress(b"text", format="bgzf")
    cases = [b"", b"plain", sound + b"junk", sound + bytes(9), sound + sound[:5], bgzf[:-28]]
    cases += [sound[:at] + b"\xff" + sound[at + 1 :] for at in (2, 10, -6, -2)]
    for data in cases:
        for read in (lambda it: it.decompress, lambda it: lambda x: it.open(io.BytesIO(x)).read()):
            ours, theirs = outcome(read(gzip), data), outcome(read(standard), data)
            assert ours == theirs if isinstance(theirs, bytes) else isinstance(ours, type(theirs))
    with pytest.raises(EOFError):
        bitpress.open(io.BytesIO(bgzf[:-28])).read()


def test_a_flush_makes_all_decodable_and_a_full_one_lets_a_reader_start_there(text):
    sink = io.BytesIO()
    with gzip.open(sink, "wb", threads=3) as file:
        file.write(text)
        file.flush()
        assert zlib.decompressobj(31).decompress(sink.getvalue()) == text
        file.flush(zlib.Z_FULL_FLUSH)
        start = sink.tell()
        file.write(text[-999:])
    assert zlib.decompressobj(-15).decompress(sink.getvalue()[start:]) == text[-999:]
    assert standard.decompress(sink.getvalue()) == text + text[-999:]


def test_the_header_is_that_of_the_standard_module():
    for level in (-1, 1, 6, 9):
        ours, theirs = (it.compress(b"text", level, mtime=7) for it in (gzip, standard))
        assert ours[:9] == theirs[:9] and standard.decompress(ours) == b"text"


def test_splits_give_each_line_whole_and_once(path, kind, long_text):
    if kind == "plain":
        with pytest.raises(OSError, match="bitpress index"):
            bitpress.open_split(path, 0, None)
        return
    cuts = [0, *sorted(random.Random(7).sample(range(path.stat().st_size), 9)), None]
    shares = [bitpress.open_split(path, *span).read() for span in itertools.pairwise(cuts)]
    *inner, _ = filter(None, shares)
    assert b"".join(shares) == long_text
    assert len(inner) > 1 and all(share.endswith(b"\n") for share in inner)


@pytest.mark.parametrize("kind", ["indexed"])
def test_a_stale_index_is_a_warning_for_a_seek_and_an_error_for_a_split(path, text):
    path.write_bytes(standard.compress(text, 1))
    with gzip.open(path) as file:
        with pytest.warns(RuntimeWarning, match="stale"):
            file.seek(1_000_000)
        assert file.read() == text[1_000_000:]
    with pytest.raises(OSError, match="stale"):
        bitpress.open_split(path, 0, None)


def test_dask_splits_what_can_be_split(path, kind, long_text):
    for file in path.parent.iterdir():
        fsspec.filesystem("memory").pipe_file(f"/{kind}/{file.name}", file.read_bytes())
    for name in (path, f"memory://{kind}/a.gz"):
        bag = read_text(name, "1MB", linedelimiter="\n")
        assert (bag.npartitions == 1) == (kind == "plain")
        assert "".join(bag.compute(scheduler="sync")) == long_text.decode()


def test_bgzf_is_recognised_in_a_source_that_gives_short_reads():
    class Slow(io.BytesIO):
        def read(self, size):
            return super().read(1)

    packed = bitpress.compress(b"text", format="bgzf")
    assert bitpress.open_split(Slow(packed), 0, None).read() == b"text"


def test_bgzf_is_recognised_behind_other_subfields():
    packed, other = bitpress.compress(b"text", format="bgzf"), b"XY" + bytes([40, 0]) + bytes(40)
    extra_size, member_size = bytes([6 + len(other), 0]), bytes([packed[16] + len(other), 0])
    packed = packed[:10] + extra_size + other + packed[12:16] + member_size + packed[18:]
    assert standard.decompress(packed) == b"text"
    assert bitpress.open_split(io.BytesIO(packed), 0, None).read() == b"text"

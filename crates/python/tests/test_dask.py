"""`bitpress.dask`, in this process and on a cluster of worker processes on loopback."""

import bz2
import os

import dask
import distributed
import fsspec
import pytest
from fsspec.implementations.memory import MemoryFileSystem

from bitpress.dask import read_text

# A machine may stall for any time, and that must not pass for a death.
PATIENT = {
    "distributed.scheduler.worker-ttl": None,
    "distributed.comm.timeouts.connect": "2 minutes",
    "distributed.comm.timeouts.tcp": "10 minutes",
    "distributed.deploy.lost-worker-timeout": "10 minutes",
    "distributed.admin.tick.limit": "1 hour",
    "distributed.worker.profile.enabled": False,
}


def serial_lines(path):
    with bz2.open(path, "rt", encoding="utf-8", newline="\n") as file:
        return file.readlines()


def lines_of(*arguments, **options):
    return read_text(*arguments, **options).compute(scheduler="sync")


@pytest.fixture
def client(tmp_path):
    with dask.config.set(PATIENT):
        cluster = distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            protocol="tcp",
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            worker_dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            memory_limit=0,
            local_directory=str(tmp_path),
        )
        client = distributed.Client(cluster, timeout=600)
        try:
            client.wait_for_workers(2)
            yield client
        finally:
            client.close(timeout=600)
            # A worker that is slow to leave is killed, and only the wait for it has failed.
            try:
                cluster.close(timeout=600)
            except TimeoutError:
                pass


@pytest.mark.parametrize("blocksize", [None, "64KiB", 5000])
def test_the_lines_are_those_of_a_serial_read(path, blocksize):
    assert lines_of(path, blocksize=blocksize) == serial_lines(path)


def test_there_is_a_partition_for_each_split_of_each_file(tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.bz2").write_bytes(bz2.compress(f"{name}1\n{name}2".encode()))
    size = (tmp_path / "a.bz2").stat().st_size
    assert read_text(tmp_path / "a.bz2", blocksize=10).npartitions == -(-size // 10)
    assert lines_of(f"{tmp_path}/*.bz2", blocksize=10) == ["a1\n", "a2", "b1\n", "b2"]


def test_a_partition_fetches_only_what_it_needs(packed, monkeypatch):
    fetched, cat_file = [], MemoryFileSystem.cat_file

    def counting(fs, name, start, end):
        fetched.append((start, end))
        return cat_file(fs, name, start, end)

    fsspec.filesystem("memory").pipe_file("/many.bz2", packed * 10)
    monkeypatch.setattr(MemoryFileSystem, "cat_file", counting)
    partitions = read_text("memory://many.bz2", blocksize=len(packed)).to_delayed()
    assert fetched == []
    assert len(partitions[5].compute(scheduler="sync")) == 17_999
    assert min(fetched)[0] == 5 * len(packed)
    assert sum(end - start for start, end in fetched) <= len(packed) + (128 << 10)


def test_bad_files_and_options_are_errors(path, packed):
    path.write_bytes(packed[:100_000] + b"damage" + packed[100_006:])
    with pytest.raises(OSError, match="damaged block"):
        lines_of(path, blocksize=30_000)
    for cut in (packed[:-1], b""):
        path.write_bytes(cut)
        with pytest.raises(EOFError):
            lines_of(path, blocksize=100_000)
    for missing in ("missing.bz2", "missing*.bz2"):
        with pytest.raises(FileNotFoundError):
            read_text(f"{path.parent}/{missing}")
    for options in ({"blocksize": 0}, {"encoding": "utf-16"}):
        with pytest.raises(ValueError):
            read_text(path, **options)


def test_a_cluster_gives_the_same_lines_also_when_a_worker_dies(client, path, tmp_path):
    bag, expected = read_text(path, blocksize=40_000), serial_lines(path)
    assert client.compute(bag).result() == expected

    note = tmp_path / "victim"

    def die_once(lines):
        if any(line.startswith("9000 ") for line in lines) and not note.exists():
            note.write_text(str(os.getpid()))
            os._exit(1)
        return lines

    workers = client.run(os.getpid).values()
    assert len(set(workers) - {os.getpid()}) == 2
    assert client.compute(bag.map_partitions(die_once)).result() == expected
    assert int(note.read_text()) in workers
    # The dead worker's successor must have started before the cluster can close.
    client.wait_for_workers(2)

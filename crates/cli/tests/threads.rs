//! Readers and writers that fail, stall or are dropped midway leave no thread behind.
//!
//! This counts the threads of the process, so it is a program of its own with one test. It is in
//! the one package that depends on every format.
#![cfg(target_os = "linux")]

use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};
use std::sync::LazyLock;
use std::time::Duration;
use std::{fs, thread};

use bitpress_bzip2::archive::{Recovery, SeekDecoder, Split};
use bitpress_bzip2::{self as bz2, Level};
use bitpress_deflate::gzip;
use bitpress_pipeline::{self as bp, Pipeline};
use bitpress_stream::read::Reader;
use bitpress_stream::write::Writer;
use bitpress_stream::{Codec, WithOptions, process_all};

const THREADS: usize = 2;

/// Behind `dyn`, the checks and the adapters are compiled once for all formats.
type MakeCodec<'a> = &'a dyn Fn() -> Box<dyn Codec>;
type Open<'a> = &'a dyn Fn(Faulty) -> Box<dyn Read>;

/// A file that fails at an offset. `WouldBlock` makes that a stall, after which it goes on.
struct Faulty {
    file: Cursor<Vec<u8>>,
    fault: Option<(u64, ErrorKind)>,
}

impl Faulty {
    fn new(bytes: &[u8], fault_offset: usize, kind: ErrorKind) -> Self {
        Self { file: Cursor::new(bytes.to_vec()), fault: Some((fault_offset as u64, kind)) }
    }

    /// How many of `len` bytes come before the fault.
    fn allow(&mut self, len: usize) -> io::Result<usize> {
        let Some((offset, kind)) = self.fault else { return Ok(len) };
        if self.file.position() < offset {
            return Ok(len.min((offset - self.file.position()) as usize));
        }
        self.fault.take_if(|_| kind == ErrorKind::WouldBlock);
        Err(kind.into())
    }
}

impl Read for Faulty {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let len = self.allow(bytes.len())?;
        self.file.read(&mut bytes[..len])
    }
}

impl Write for Faulty {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.allow(bytes.len())?;
        self.file.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Faulty {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.file.seek(target)
    }
}

/// The test harness has a main thread, and perhaps one for this test.
static AT_REST: LazyLock<usize> = LazyLock::new(thread_count);

fn thread_count() -> usize {
    fs::read_dir("/proc/self/task").unwrap().count()
}

/// Gets a reader or writer into some state with its threads running, and then drops it.
#[track_caller]
fn assert_leaves_no_thread<T>(name: &str, start: impl FnOnce() -> T) {
    assert_threads_end(name);
    let adapter = start();
    assert!(thread_count() > *AT_REST, "{name} has no threads to leave");
    drop(adapter);
    assert_threads_end(name);
}

/// A thread stays listed for a moment after it has been joined.
#[track_caller]
fn assert_threads_end(name: &str) {
    let has_fallen = |_| {
        thread::sleep(Duration::from_millis(1));
        thread_count() == *AT_REST
    };
    assert!((0..10_000).any(has_fallen), "{name} left a thread");
}

fn check_reader(name: &str, open: Open<'_>, input: &[u8], expected: &[u8]) {
    let open = |kind| open(Faulty::new(input, input.len() * 7 / 8, kind));
    assert_leaves_no_thread(name, || {
        let mut reader = open(ErrorKind::WouldBlock);
        while let Err(error) = reader.read_exact(&mut vec![0; expected.len() / 8]) {
            assert_eq!(error.kind(), ErrorKind::WouldBlock);
        }
        reader
    });
    for kind in [ErrorKind::BrokenPipe, ErrorKind::WouldBlock] {
        assert_leaves_no_thread(name, || {
            let (mut reader, mut output) = (open(kind), Vec::new());
            assert_eq!(reader.read_to_end(&mut output).unwrap_err().kind(), kind, "{name}");
            if kind == ErrorKind::WouldBlock {
                reader.read_to_end(&mut output).unwrap();
                assert!(output == expected, "{name} lost its place in a stall");
            }
            reader
        });
    }
}

/// Returns the codec's output.
fn check_codec(name: &str, codec: MakeCodec<'_>, input: &[u8]) -> Vec<u8> {
    let expected = process_all(&mut codec(), input).unwrap();
    check_reader(name, &|file| Box::new(Reader::with_codec(file, codec())), input, &expected);

    let open = |kind| Writer::with_codec(Faulty::new(&[], expected.len() / 8, kind), codec());
    assert_leaves_no_thread(name, || {
        let mut writer = Writer::with_codec(io::sink(), codec());
        writer.write_all(&input[..input.len() * 7 / 8]).unwrap();
        writer
    });
    assert_leaves_no_thread(name, || {
        let mut writer = open(ErrorKind::StorageFull);
        let error = writer.write_all(input).and_then(|()| writer.try_finish()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::StorageFull, "{name}");
        writer
    });
    assert_leaves_no_thread(name, || {
        let (mut writer, mut rest) = (open(ErrorKind::WouldBlock), input);
        while !rest.is_empty() {
            rest = &rest[writer.write(rest).or_else(|_| writer.write(rest)).unwrap()..];
        }
        writer.try_finish().or_else(|_| writer.try_finish()).unwrap();
        assert!(*writer.get_ref().file.get_ref() == expected, "{name} lost its place in a stall");
        writer
    });
    expected
}

fn check_decoder(name: &str, decoder: MakeCodec<'_>, packed: &[u8], plain: &[u8]) {
    assert!(check_codec(name, decoder, packed) == plain);
    let mut damaged = packed.to_vec();
    damaged[packed.len() / 2] ^= 1;
    let error = io::copy(&mut Reader::with_codec(&damaged[..], decoder()), &mut io::sink());
    assert_eq!(error.unwrap_err().kind(), ErrorKind::InvalidData);
    assert_threads_end(name);
}

#[test]
fn no_thread_outlives_its_reader_or_writer() {
    LazyLock::force(&AT_REST);
    let plain = bitpress_samples::mix(1_300_000, 1);

    let options = bz2::Options::from(Level::FAST).threads(THREADS);
    let packed = check_codec("bzip2's encoder", &|| Box::new(bz2::Encoder::new(options)), &plain);
    let options = bz2::DecodeOptions::default().threads(THREADS);
    let decoder: MakeCodec<'_> = &|| Box::new(bz2::Decoder::with_options(options));
    check_decoder("bzip2's decoder", decoder, &packed, &plain);
    let readers: [(_, Open<'_>); 3] = [
        ("SeekDecoder", &|file| Box::new(SeekDecoder::with_options(file, options))),
        ("Split", &|file| Box::new(Split::with_options(file, 0..u64::MAX, options))),
        ("Recovery", &|file| Box::new(Recovery::with_options(file, options))),
    ];
    for (name, open) in readers {
        check_reader(name, open, &packed, &plain);
    }

    let options = gzip::Options::from(bitpress_deflate::Level::FAST).threads(THREADS);
    check_codec("gzip's encoder", &|| Box::new(gzip::Encoder::new(options.clone())), &plain);

    let pipeline: Pipeline = "huffman,block=100k".parse().unwrap();
    let options = bp::Options::from(pipeline).threads(THREADS);
    let encoder: MakeCodec<'_> = &|| Box::new(bp::Encoder::with_options(options.clone()));
    let packed = check_codec("bp's encoder", encoder, &plain);
    let options = || bp::DecodeOptions::default().threads(THREADS);
    let decoder: MakeCodec<'_> = &|| Box::new(bp::Decoder::with_options(options()));
    check_decoder("bp's decoder", decoder, &packed, &plain);
}

//! Finishing a file on file systems that refuse some system calls, which seccomp stands in for.
#![cfg(all(target_os = "linux", target_arch = "x86_64"))]
#![allow(unsafe_code)]

use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;

use libc::{EDQUOT, EINVAL, EIO, ENOSYS, ENOTTY, EPERM, c_int, c_long};
use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

use crate::sandbox::{Sandbox, bz2, text, unbz2};

/// An error, and the calls that give it.
type Fault = (c_int, &'static [c_long]);

const NONE: Fault = (0, &[]);
const OVER_QUOTA: Fault = (EDQUOT, &[libc::SYS_close]);
const SYNCS: &[c_long] = &[libc::SYS_fsync, libc::SYS_fdatasync, libc::SYS_syncfs];
const NFS: Fault = (EINVAL, &[libc::SYS_renameat2]);
const FAT: Fault = (EPERM, &[libc::SYS_renameat2, libc::SYS_link, libc::SYS_linkat]);
const BUCKET: Fault = (
    ENOSYS,
    &[libc::SYS_rename, libc::SYS_renameat, libc::SYS_renameat2, libc::SYS_link, libc::SYS_linkat],
);

/// The exit status and the messages of `line` under `fault`.
fn run(sandbox: &Sandbox, line: &str, (error, calls): Fault) -> (Option<i32>, String) {
    const LOAD: u32 = libc::BPF_LD | libc::BPF_W | libc::BPF_ABS;
    const IF_EQUAL: u32 = libc::BPF_JMP | libc::BPF_JEQ;
    let step = |code, k, jt, jf| libc::sock_filter { code: code as u16, jt, jf, k };
    let mut filter = Vec::new();
    for &call in calls {
        // The loader must be able to close each library, whose descriptor is 3.
        let spared = if call == libc::SYS_close { 3 } else { u32::MAX };
        filter.extend([step(LOAD, 0, 0, 0), step(IF_EQUAL, call as u32, 0, 3)]);
        filter.extend([step(LOAD, 16, 0, 0), step(IF_EQUAL, spared, 1, 0)]);
        filter.push(step(libc::BPF_RET, libc::SECCOMP_RET_ERRNO | error as u32, 0, 0));
    }
    filter.push(step(libc::BPF_RET, libc::SECCOMP_RET_ALLOW, 0, 0));

    let mut command = sandbox.command(line);
    // SAFETY: these are plain system calls, and the pointers are to live values.
    unsafe {
        command.pre_exec(move || {
            // Whatever started the tests, `make` or `flock`, may have left a file open there.
            libc::fcntl(3, libc::F_SETFD, libc::FD_CLOEXEC);
            let program =
                libc::sock_fprog { len: filter.len() as u16, filter: filter.as_mut_ptr() };
            let mode = libc::SECCOMP_MODE_FILTER as c_long;
            let failed = libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1_i64, 0_i64, 0_i64, 0_i64) != 0
                || libc::prctl(libc::PR_SET_SECCOMP, mode, &program) != 0;
            if failed { Err(io::Error::last_os_error()) } else { Ok(()) }
        })
    };
    let output = command.output().unwrap();
    (output.status.code(), text(&output.stderr))
}

fn furnished() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a", "one").write("b.bz2", bz2(b"two"));
    sandbox
}

#[test]
fn an_error_at_close_fails_every_command_and_leaves_no_file() {
    let to_files = ["compress --rm a", "compress -F gz a", "decompress --rm b.bz2", "index b.bz2"];
    let to_stdout = ["compress -c a", "test b.bz2", "info b.bz2", "cat b.bz2", "--help"];
    let others = ["recover b.bz2", "cat b.bz2 --range 0:1", "compare a -F z", "explain mtf abc"];
    let lines = to_files.iter().chain(&to_stdout).chain(&others).map(|it| format!("bitpress {it}"));
    for line in lines.chain(["bzpress a", "bzpress -k a", "bzcat b.bz2"].map(String::from)) {
        let sandbox = furnished();
        let (status, message) = run(&sandbox, &line, OVER_QUOTA);
        assert!(
            status == Some(1) && message.contains("cannot write: Disk quota"),
            "{line}: {message}"
        );
        assert_eq!(sandbox.names(), ["a", "b.bz2"], "{line}");
    }
}

#[test]
fn a_sync_that_fails_keeps_the_input() {
    for line in ["bzpress a", "bitpress compress --rm a"] {
        let sandbox = furnished();
        assert_eq!(run(&sandbox, line, (EIO, SYNCS)).0, Some(1));
        assert_eq!(sandbox.names(), ["a", "b.bz2"]);
    }
}

#[test]
fn an_input_that_cannot_be_removed_ends_the_run_as_in_bzip2() {
    let sandbox = furnished();
    let fault = (EPERM, &[libc::SYS_unlink, libc::SYS_unlinkat][..]);
    let expected =
        "bzpress: a: cannot remove: Operation not permitted\nbzpress: c: not processed\n";
    assert_eq!(run(sandbox.write("c", "3"), "bzpress a c", fault), (Some(1), expected.into()));
    assert_eq!(sandbox.names(), ["a", "a.bz2", "b.bz2", "c"]);
}

#[test]
fn no_sync_waives_the_wait() {
    for line in ["bzpress --no-sync a", "bitpress compress --rm --no-sync a"] {
        let sandbox = furnished();
        assert_eq!(run(&sandbox, line, (EIO, SYNCS)), (Some(0), String::new()));
        assert_eq!(sandbox.names(), ["a.bz2", "b.bz2"]);
    }
}

#[test]
fn a_file_is_finished_whatever_is_refused_and_watchers_hear_its_name() {
    for fault in [NONE, (ENOTTY, SYNCS), (EINVAL, SYNCS), NFS, FAT, BUCKET] {
        for line in ["bzpress a", "bzpress -f a", "bitpress compress --rm a"] {
            let sandbox = furnished();
            fs::set_permissions(sandbox.path("a"), PermissionsExt::from_mode(0o640)).unwrap();
            if line.contains("-f") {
                sandbox.write("a.bz2", "old");
            }
            let watcher = inotify::init(CreateFlags::NONBLOCK | CreateFlags::CLOEXEC).unwrap();
            let events = WatchFlags::CLOSE_WRITE | WatchFlags::MOVED_TO;
            inotify::add_watch(&watcher, sandbox.path("."), events).unwrap();

            assert_eq!(run(&sandbox, line, fault), (Some(0), String::new()), "{line} {fault:?}");
            assert_eq!(sandbox.names(), ["a.bz2", "b.bz2"]);
            assert_eq!(unbz2(&sandbox.read("a.bz2")).unwrap(), b"one");
            assert_eq!(
                sandbox.path("a.bz2").metadata().unwrap().permissions().mode() & 0o777,
                0o640
            );
            let mut heard = [0; 4096];
            let len = File::from(watcher).read(&mut heard).unwrap();
            assert!(text(&heard[..len]).contains("a.bz2\0"), "{line} {fault:?}");
        }
    }
}

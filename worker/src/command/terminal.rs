//! A pseudo-terminal for a program's output. C and Python hold output to a pipe back until a
//! buffer is full, and a kill loses it; to a terminal they write each line at once.
#![allow(unsafe_code)]

use std::{
    fs::File,
    io, mem,
    os::{
        fd::{AsRawFd, FromRawFd, OwnedFd},
        unix::fs::OpenOptionsExt,
    },
};

/// Our end, which does not block, and the program's.
pub fn open() -> io::Result<(OwnedFd, OwnedFd)> {
    let mut options = File::options();
    options
        .read(true)
        .write(true)
        .custom_flags(libc::O_NOCTTY | libc::O_NONBLOCK);
    let ours = options.open("/dev/ptmx")?;
    let flags = libc::O_RDWR | libc::O_NOCTTY | libc::O_CLOEXEC;
    // SAFETY: the descriptors are open, `theirs` is new and ours alone, and `termios` is plain integers.
    unsafe {
        check(libc::unlockpt(ours.as_raw_fd()))?;
        let theirs = OwnedFd::from_raw_fd(check(libc::ioctl(
            ours.as_raw_fd(),
            libc::TIOCGPTPEER,
            flags,
        ))?);
        // Raw, so that line ends reach the log as they were written.
        let mut modes = mem::zeroed::<libc::termios>();
        check(libc::tcgetattr(theirs.as_raw_fd(), &mut modes))?;
        libc::cfmakeraw(&mut modes);
        check(libc::tcsetattr(theirs.as_raw_fd(), libc::TCSANOW, &modes))?;
        Ok((ours.into(), theirs))
    }
}

fn check(code: libc::c_int) -> io::Result<libc::c_int> {
    match code {
        ..0 => Err(io::Error::last_os_error()),
        code => Ok(code),
    }
}

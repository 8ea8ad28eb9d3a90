//! A pseudo-terminal for a program's output. C and Python hold output to a pipe back until a
//! buffer is full, and a kill loses it; to a terminal they write each line at once.

use std::{io, os::fd::OwnedFd};

use rustix::{
    io::ioctl_fionbio,
    pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt},
    termios::{OptionalActions, tcgetattr, tcsetattr},
};

/// Our end, which does not block, and the program's.
pub fn open() -> io::Result<(OwnedFd, OwnedFd)> {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let ours = openpt(flags)?;
    ioctl_fionbio(&ours, true)?;
    unlockpt(&ours)?;
    let theirs = ioctl_tiocgptpeer(&ours, flags)?;
    // Raw, so that line ends reach the log as they were written.
    let mut modes = tcgetattr(&theirs)?;
    modes.make_raw();
    tcsetattr(&theirs, OptionalActions::Now, &modes)?;
    Ok((ours, theirs))
}

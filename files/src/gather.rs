//! Collects an input's bytes, and stops as soon as they pass a limit.

use std::{
    fs::File,
    io::{self, Read, Seek, Write},
};

use flate2::read::MultiGzDecoder;

use crate::Cause;

const GZIP: &[u8] = b"\x1f\x8b";
/// Zip, xz, zstd, bzip2, and gzip inside gzip.
const ARCHIVES: [&[u8]; 5] = [
    b"PK\x03\x04",
    b"\xfd7zXZ\0",
    b"\x28\xb5\x2f\xfd",
    b"BZh91AY&SY",
    GZIP,
];
const LONGEST_MAGIC: u64 = 10;

/// The limit where only reading tells the size. More would take too long to refuse.
const MOST_STREAMED_BYTES: u64 = 1 << 30;
/// Past this, input of unknown size waits on disk, so that an endless one cannot use up the memory.
const MOST_HELD_BYTES: usize = 128 << 20;

/// An input with any gzip undone.
pub(crate) struct Unpacked<'a> {
    pub bytes: Box<dyn Read + 'a>,
    pub size: Option<u64>,
    /// The regular file that packed bytes come from. It can be read again, so nothing need be spilled.
    pub packed_file: Option<File>,
}

impl<'a> Unpacked<'a> {
    pub fn new(input: impl Read + 'a, size: Option<u64>) -> Result<Self, Cause> {
        let (magic, input) = peek(input)?;
        let (bytes, size): (Box<dyn Read>, _) = match magic.starts_with(GZIP) {
            true => (Box::new(Gunzip(MultiGzDecoder::new(input))), None),
            false => (Box::new(input), size),
        };
        let (magic, bytes) = peek(bytes)?;
        if ARCHIVES.iter().any(|it| magic.starts_with(it)) {
            return Err(Cause::Archive);
        }
        let bytes = Box::new(bytes);
        Ok(Self {
            bytes,
            size,
            packed_file: None,
        })
    }

    /// All bytes, or else enough of them to hold a line that is longer than `most_in_line`.
    pub fn gather(self, most: u64, most_in_line: usize) -> Result<Vec<u8>, Cause> {
        let most = match self.size {
            Some(size) if size > most => return Err(Cause::TooLarge(most)),
            Some(_) => most,
            None => most.min(MOST_STREAMED_BYTES),
        };
        // A whole piece without a line's end is past the limit even in UTF-16, with its mark.
        let piece = 2 * most_in_line as u64 + 8;
        let mut input = self.bytes.take(most + 1);
        let (mut held, mut spilled) = (Vec::new(), None);
        loop {
            let start = held.len();
            let count = input.by_ref().take(piece).read_to_end(&mut held)?;
            if input.limit() == 0 {
                return Err(Cause::TooLarge(most));
            }
            let new = &held[start..];
            if (count as u64) < piece || !new.contains(&b'\n') && !new.contains(&b'\r') {
                break;
            }
            if self.size.is_none() && held.len() >= MOST_HELD_BYTES {
                if let Some(file) = self.packed_file {
                    drop(held);
                    io::copy(&mut input, &mut io::sink())?;
                    return Self::again(file, most + 1 - input.limit())?.gather(most, most_in_line);
                }
                spill(&mut held, &mut spilled)?;
            }
        }
        if spilled.is_some() {
            let file = spill(&mut held, &mut spilled)?;
            file.rewind()?;
            file.read_to_end(&mut held)?;
        }
        Ok(held)
    }

    /// A packed file from its start, now that its unpacked size is known.
    fn again(mut file: File, size: u64) -> Result<Self, Cause> {
        file.rewind()?;
        let size = Some(size);
        Ok(Self {
            size,
            ..Self::new(file, None)?
        })
    }
}

fn peek<R: Read>(mut input: R) -> io::Result<(Vec<u8>, impl Read + use<R>)> {
    let mut magic = Vec::new();
    input.by_ref().take(LONGEST_MAGIC).read_to_end(&mut magic)?;
    // A terminal would wait for its end to be typed again.
    let has_ended = (magic.len() as u64) < LONGEST_MAGIC;
    let rest = input.take(if has_ended { 0 } else { u64::MAX });
    Ok((magic.clone(), io::Cursor::new(magic).chain(rest)))
}

fn spill<'a>(held: &mut Vec<u8>, spilled: &'a mut Option<File>) -> io::Result<&'a mut File> {
    let explain = |cause| io::Error::other(format!("cannot keep it in TMPDIR meanwhile: {cause}"));
    let file = match spilled {
        Some(file) => file,
        none => none.insert(tempfile::tempfile().map_err(explain)?),
    };
    file.write_all(held).map_err(explain)?;
    held.clear();
    Ok(file)
}

/// flate2's own messages, such as "unexpected end of file", do not always mention gzip.
struct Gunzip<R>(MultiGzDecoder<R>);

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|it| match it.raw_os_error() {
            Some(_) => it,
            None => io::Error::new(it.kind(), format!("its gzip data is damaged: {it}")),
        })
    }
}

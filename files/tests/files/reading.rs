use std::{
    fs::{self, File},
    io::{self, Read, Write},
};

use flate2::{Compression, write::GzEncoder};
use minclue_files::{BadBytes, TextReader, unpacked_name};

const SMALL: TextReader = TextReader::new(1 << 20, 1 << 10, BadBytes::Refuse);

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut out = GzEncoder::new(Vec::new(), Compression::fast());
    out.write_all(bytes).unwrap();
    out.finish().unwrap()
}

fn refusal(input: impl Read) -> String {
    SMALL.read("in", input).unwrap_err().to_string()
}

#[test]
fn every_encoding_line_end_and_packing_gives_the_same_text() {
    let clean = "a café\n\nb\n";
    for end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", clean.replace('\n', end));
            let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [little, big, text.into_bytes()] {
                let joined = [gzip(&bytes[..3]), gzip(&bytes[3..])].concat();
                for input in [gzip(&bytes), joined, bytes] {
                    // A pipe may deliver the magic bytes one by one.
                    let input = input[..1].chain(&input[1..]);
                    assert_eq!(SMALL.read("in", input).unwrap(), clean);
                }
            }
        }
    }
    assert_eq!(SMALL.read("in", io::empty()).unwrap(), "");
}

#[test]
fn bad_bytes_are_refused_marked_or_read_as_a_code_page() {
    let latin = &b"a\rcaf\xe9"[..];
    assert!(refusal(latin).starts_with("in, line 2: the text is not UTF-8"));
    let read = |bad_bytes| TextReader::new(99, 99, bad_bytes).read("in", latin);
    assert_eq!(read(BadBytes::Mark).unwrap(), "a\ncaf\u{fffd}");
    assert_eq!(read(BadBytes::LegacyCodePage).unwrap(), "a\ncafé");
    assert!(refusal(&b"\xff\xfe\0\0a\0\0\0"[..]).contains("not UTF-8"));
}

#[test]
fn the_limits_are_exact() {
    let full = format!("{}\n", "x".repeat(1023)).repeat(1024);
    assert_eq!(SMALL.read("in", full.as_bytes()).unwrap(), full);
    let past = format!("{full}x").into_bytes();
    for input in [gzip(&past), past] {
        assert_eq!(
            refusal(&input[..]),
            "in: it is larger than the limit of 1 MiB"
        );
    }
    let lines = format!("{0}\r\n{0}x", "x".repeat(1024));
    let long = "in, line 2: the line is longer than the limit of 1 KiB";
    let wide = Vec::from_iter(lines.encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(refusal(lines.as_bytes()), long);
    assert_eq!(refusal(&wide[..]), long);
}

#[test]
fn endless_input_is_refused() {
    assert!(refusal(io::repeat(b'\n')).contains("limit of 1 MiB"));
    for byte in [0, b'x', 0xff] {
        assert!(refusal(io::repeat(byte)).contains("line 1: the line is longer"));
    }
}

#[test]
fn a_stream_too_large_to_hold_while_it_is_read_comes_back_whole() {
    let block = |byte| io::repeat(byte).take(70 << 20).chain(&b"\n"[..]);
    let input = block(b'a').chain(block(b'b')).chain(block(b'c'));
    let reader = TextReader::new(1 << 30, 70 << 20, BadBytes::Refuse);
    let text = reader.read("in", input).unwrap();
    let lines = Vec::from_iter(text.lines().map(|it| (&it[..1], it.len() >> 20)));
    assert_eq!(lines, [("a", 70), ("b", 70), ("c", 70)]);
}

#[test]
fn so_does_a_packed_file_unless_it_is_past_the_limit() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let member = gzip(format!("{}\n", "a".repeat((1 << 20) - 1)).as_bytes());
    fs::write(&file, [member.repeat(135), gzip(b"end")].concat()).unwrap();
    let read = |most| TextReader::new(most, 1 << 20, BadBytes::Refuse).file(file.path());
    let text = read(136 << 20).unwrap();
    assert!(text.len() == (135 << 20) + 3 && text.ends_with("a\nend"));
    assert!(
        read(135 << 20)
            .unwrap_err()
            .to_string()
            .contains("limit of 135 MiB")
    );
}

#[test]
fn damaged_gzip_and_other_archives_are_named() {
    let packed = gzip(b"some lines\nof text\n");
    assert!(refusal(&packed[..packed.len() - 3]).contains("gzip data is damaged"));
    assert!(refusal(&gzip(&packed)[..]).contains("an archive"));
    assert!(refusal(&b"PK\x03\x04"[..]).contains("an archive"));
}

#[test]
fn a_file_is_known_by_its_bytes_and_named_in_errors() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("grids.txt");
    let refusal = || SMALL.file(&path).unwrap_err().to_string();
    assert!(refusal().contains("grids.txt: No such file"));
    File::create(&path).unwrap().set_len(1 << 32).unwrap();
    assert!(refusal().contains("grids.txt: it is larger"));
    fs::write(&path, gzip(b"one\r\ntwo")).unwrap();
    assert_eq!(SMALL.file(&path).unwrap(), "one\ntwo");
    assert_eq!(TextReader::start_of(&path, 6), "one\nt");
}

#[test]
fn packing_does_not_change_a_name() {
    for path in ["model.lp", "dir/model.lp.gz", "model.lp.GZ"] {
        assert_eq!(unpacked_name(path.as_ref()).as_os_str(), "model.lp");
    }
}

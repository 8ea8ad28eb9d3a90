#!/usr/bin/env python3
"""wheel.py MINCLUE DIR: packs what the tarball holds as a wheel, and prints the wheel's path."""

from __future__ import annotations

import base64
import hashlib
import re
import stat
import struct
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parent
PT_INTERP = 3
# A manylinux tag also promises a libstdc++: N of GLIBCXX_3.4.N, by M of manylinux_2_M.
LIBSTDCXX_PROMISED = {17: 19, 24: 22, 27: 24, 31: 28, 34: 29, 35: 30, 39: 33}


def tarball_files(minclue: str) -> tuple[str, dict[str, bytes]]:
    """The name of the tarball's folder, and the files below it."""
    with tempfile.TemporaryDirectory() as work:
        made = subprocess.run(
            [SCRIPTS / "dist", minclue, work], check=False, stdout=subprocess.DEVNULL
        )
        if made.returncode:
            sys.exit(f"error: cannot pack {minclue}")
        (path,) = Path(work).iterdir()
        with tarfile.open(path) as tar:
            members = ((member.name, tar.extractfile(member)) for member in tar)
            files = {
                name.split("/", 1)[1]: file.read() for name, file in members if file
            }
    return path.name[: -len(".tar.gz")], files


def is_static(binary: bytes) -> bool:
    """Whether no program header of this 64-bit ELF file names a loader."""
    start, size, count = struct.unpack_from("<32xQ14xHH", binary)
    kinds = (struct.unpack_from("<I", binary, start + size * at) for at in range(count))
    return (PT_INTERP,) not in kinds


def platform_tags(binary: bytes, machine: str) -> list[str]:
    """The oldest manylinux that has every symbol version that the binary asks for."""
    if is_static(binary):
        # The pip of RHEL 8 knows only the second name.
        names = ["manylinux_2_17", "manylinux2014", "musllinux_1_1"]
        return [f"{name}_{machine}" for name in names]

    def newest(prefix: bytes) -> int:
        found = re.findall(rb"(?<=\0)" + re.escape(prefix) + rb"(\d+)[.\d]*\0", binary)
        return max(map(int, found), default=0)

    libstdcxx = newest(b"GLIBCXX_3.4.")
    enough = [
        glibc for glibc, promised in LIBSTDCXX_PROMISED.items() if promised >= libstdcxx
    ]
    if not enough:
        return [f"linux_{machine}"]
    return [f"manylinux_2_{max(newest(b'GLIBC_2.'), min(enough))}_{machine}"]


def metadata(version: str, readme: bytes) -> bytes:
    head = (
        f"Metadata-Version: 2.1\nName: minclue\nVersion: {version}\n"
        "Summary: Runs studies of any solver, and checks and compares their answers\n"
        "License: MIT OR Apache-2.0\nDescription-Content-Type: text/markdown\n\n"
    )
    return head.encode() + readme


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
    return f"{name},sha256={digest.decode()},{len(content)}\n"


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    folder, files = tarball_files(sys.argv[1])
    _, version, machine, _ = folder.split("-")
    binary = files.pop("bin/minclue")
    platforms = platform_tags(binary, machine)
    tag = f"py3-none-{'.'.join(platforms)}"
    data, info = f"minclue-{version}.data", f"minclue-{version}.dist-info"
    program = f"{data}/scripts/minclue"

    entries = {
        program: binary,
        **{f"{data}/data/{name}": files[name] for name in sorted(files)},
    }
    entries[f"{info}/METADATA"] = metadata(
        version, files["share/doc/minclue/README.md"]
    )
    wheel = "Wheel-Version: 1.0\nGenerator: minclue\nRoot-Is-Purelib: false\n"
    wheel += "".join(f"Tag: py3-none-{platform}\n" for platform in platforms)
    entries[f"{info}/WHEEL"] = wheel.encode()
    record = (
        "".join(record_line(*entry) for entry in entries.items()) + f"{info}/RECORD,,\n"
    )
    entries[f"{info}/RECORD"] = record.encode()

    path = Path(sys.argv[2]) / f"minclue-{version}-{tag}.whl"
    path.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in entries.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (
                stat.S_IFREG | (0o755 if name == program else 0o644)
            ) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    print(path)


if __name__ == "__main__":
    main()

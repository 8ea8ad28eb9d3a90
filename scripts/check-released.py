#!/usr/bin/env python3
"""check-released.py COMMIT...: type-checks each release's own callers against today's crates.

The callers are its command line and its integration tests. Items that they never use go unseen.
"""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

CHECKOUT = Path(__file__).resolve().parent.parent


def workspace(root: Path) -> Any:
    command = ["cargo", "metadata", "--no-deps", "--format-version=1"]
    return json.loads(subprocess.check_output(command, cwd=root))


def table(header: str, **keys: object) -> str:
    lines = (f"{key.replace('_', '-')} = {json.dumps(keys[key])}\n" for key in keys)
    return header + "\n" + "".join(lines)


def callers_manifest(release: Any, today: Any) -> str:
    """One package of all the callers, with every dependency that any crate had."""
    ours = {it["name"]: Path(it["manifest_path"]).parent for it in today["packages"]}
    text = table("[package]", name="minclue", version="0.0.0", edition="2024")
    needs = {}
    for package in release["packages"]:
        needs.update({it["name"]: it for it in package["dependencies"]})
        for target in package["targets"]:
            name, path = target["name"], target["src_path"]
            if target["kind"] == ["test"]:
                text += table("[[test]]", name=f"{package['name']}-{name}", path=path)
            elif target["kind"] == ["bin"] and name == "minclue":
                text += table("[[bin]]", name=name, path=path)
    for name, need in needs.items():
        header = f"[dependencies.{name}]"
        if name in ours:
            text += table(header, path=str(ours[name]))
        elif need["kind"] != "build":
            text += table(
                header,
                version=need["req"],
                features=need["features"],
                default_features=need["uses_default_features"],
            )
    # With the same profile, cargo reuses what `make check` has built, HiGHS above all.
    manifest = (CHECKOUT / "Cargo.toml").read_text()
    return text + "[workspace]\n" + manifest[manifest.index("[profile.release]") :]


def still_compiles(commit: str, today: Any) -> bool:
    with tempfile.TemporaryDirectory() as work:
        source, callers = Path(work, "source"), Path(work, "callers")
        archive = f"{work}/source.tar"
        subprocess.check_call(["git", "archive", "-o", archive, commit], cwd=CHECKOUT)
        shutil.unpack_archive(archive, source)
        callers.mkdir()
        (callers / "Cargo.toml").write_text(callers_manifest(workspace(source), today))
        shutil.copy(CHECKOUT / "Cargo.lock", callers)
        # A release's files are older than the last check's output, which cargo would keep.
        for file in source.rglob("*.rs"):
            os.utime(file)
        command = ["cargo", "check", "--quiet", "--all-targets", "--release"]
        command += ["--config=.cargo/tests.toml", f"--target-dir={work}/target"]
        command += [f"--manifest-path={callers}/Cargo.toml"]
        shared = {**os.environ, "CARGO_BUILD_BUILD_DIR": today["target_directory"]}
        return subprocess.call(command, cwd=CHECKOUT, env=shared) == 0


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    today = workspace(CHECKOUT)
    for commit in sys.argv[1:]:
        if not still_compiles(commit, today):
            sys.exit(f"error: callers of release {commit} no longer compile")
        print(f"Callers of release {commit} still compile.")


if __name__ == "__main__":
    main()

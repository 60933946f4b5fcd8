"""Debian 13's systemd, udev and Plymouth, as a userland for the service tests.

The packages come from the Debian mirror in this machine's apt sources. They are unpacked into the
cache and not installed, so this needs no root.
"""
from __future__ import annotations

import fcntl
import re
import shutil
import tempfile
from pathlib import Path

from kmsvm import CACHE, Unavailable, host

PACKAGES = ("base-files bash coreutils dash findutils fontconfig fonts-dejavu-core grep kbd kmod "
            "libc-bin mount plymouth plymouth-themes procps sed systemd udev util-linux v4l-utils "
            "xkb-data").split()
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


def unpack(root: Path) -> None:
    mirrors = host("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian").split()
    if not mirrors:
        raise Unavailable("apt's sources name no Debian mirror, or apt-get update has not been run")
    with tempfile.TemporaryDirectory(dir=CACHE) as name:
        scratch = Path(name)
        for folder in ("lists/partial", "archives/partial", "empty"):
            (scratch / folder).mkdir(parents=True)
        (scratch / "status").touch()
        (scratch / "sources.list").write_text(
            f"deb [signed-by={KEYRING}] {mirrors[0]} trixie main\n")
        places = {"State": "", "State::status": "status", "Cache": "",
                  "Etc::SourceList": "sources.list", "Etc::SourceParts": "empty"}
        apt = ["apt-get", *(f"-oDir::{key}={scratch}/{place}" for key, place in places.items())]
        host(*apt, "update", "--error-on=any")
        host(*apt, "install", "--download-only", "--no-install-recommends", "-y", *PACKAGES)
        for deb in scratch.glob("archives/*.deb"):
            host("dpkg-deb", "-x", deb, scratch / "tree")
        (scratch / "tree/usr/local").mkdir(exist_ok=True)  # an install script would make it
        (scratch / "tree").rename(root)


def userland() -> Path:
    """The folder that holds the unpacked packages. Delete it to get newer ones."""
    root = CACHE / "debian13"
    CACHE.mkdir(parents=True, exist_ok=True)
    with open(CACHE / "debian13.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not root.exists():
            unpack(root)
    return root


def add_missing_libraries(program: Path, folder: Path) -> None:
    """Copy to the folder those libraries of a host's program that the userland lacks."""
    root = userland()
    for name, path in re.findall(r"(\S+) => (/\S+)", host("ldd", program)):
        if not any(root.glob(f"usr/lib/*/{name}")) and not (folder / name).exists():
            shutil.copy(path, folder / name)

"""rasterd as others get it: from a clone, outside the checkout, with no build tree to lean on."""
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
BUILD = (ROOT / os.environ.get("RASTERD_BUILD", "build")).resolve()

C_PROGRAM = """#include <rasterd.h>
#include <stdio.h>

int main(void)
{
    rd_screen *screen = rd_connect_virtual(40, 30, NULL, NULL);
    rd_color(screen, rd_rgb(0xff0000));
    rd_fill_rect(screen, 5, 6, 10, 4);
    size_t stride;
    const char *pixels =
        rd_commit(screen) < 0 ? NULL : rd_picture_pixels(rd_screenshot(screen), &stride);
    for (int y = 0; pixels && y < 30; y++)
        fwrite(pixels + y * stride, 4, 40, stdout);
    fputs(rd_error(screen), stderr);
    rd_close(screen);
    return !pixels;
}
"""
PYTHON_PROGRAM = """import sys
import rasterd
assert rasterd.__file__.startswith({place!r}), rasterd.__file__
with rasterd.virtual_display(40, 30) as screen:
    screen.color("red")
    screen.fill_rect(5, 6, 10, 4)
    screen.commit()
    shot = screen.screenshot()
sys.stdout.buffer.write(bytes(byte for y in range(30) for x in range(40)
                              for byte in (*shot[x, y][::-1], 0)))
"""


def run(command, cwd, **env):
    clean = {name: value for name, value in os.environ.items() if not name.startswith("RASTERD_")}
    result = subprocess.run(command, shell=True, cwd=cwd, env={**clean, **env}, text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert result.returncode == 0, result.stdout[-5000:]
    return result.stdout


def assert_draws(command, folder, **env):
    """The command ends by printing the screen's pixels."""
    run(f"{command} >screen", folder, **env)
    picture = Image.frombytes("RGB", (40, 30), (folder / "screen").read_bytes(), "raw", "BGRX")
    assert picture.getbbox() == (5, 6, 15, 10)
    assert picture.getpixel((5, 6)) == (255, 0, 0)


def environment_for(root, prefix):
    libraries = next((root / prefix).glob("lib*/**/librasterd.so")).parent
    return dict(PATH=f"{root / prefix}/bin:/usr/bin:/bin", LD_LIBRARY_PATH=str(libraries),
                PKG_CONFIG_PATH=f"{libraries}/pkgconfig")


def assert_c_draws(folder, root, prefix):
    (folder / "main.c").write_text(C_PROGRAM)
    env = environment_for(root, prefix)
    find = f"pkg-config --define-variable=prefix={root / prefix} --cflags --libs"
    assert_draws(f"cc main.c $({find} rasterd) && ./a.out", folder, **env)
    static = f"$({find} --static rasterd | sed s/-lrasterd/-l:librasterd.a/)"
    assert_draws(f"cc main.c {static} && LD_LIBRARY_PATH= ./a.out", folder, **env)


@pytest.fixture(scope="module")
def origin(tmp_path_factory):
    """A repository of the files as they are now, committed or not."""
    folder = tmp_path_factory.mktemp("origin")
    shutil.copytree(ROOT, folder, symlinks=True, dirs_exist_ok=True,
                    ignore=shutil.ignore_patterns(".git", "build", "build-*", "__pycache__"))
    run("git init -q -b main && git add -A && "
        "git -c user.name=test -c user.email=test@localhost commit -qm test", folder)
    return f"file://{folder}"


def test_meson_install_and_pip(tmp_path, origin):
    root = tmp_path / "root"
    run(f"meson install -C {BUILD} --no-rebuild --destdir {root}", tmp_path)
    for name in ["share/man/man1/rasterd.1", "share/man/man1/rasterctl.1",
                 "share/man/man1/rasterlab.1", "share/man/man3/librasterd.3",
                 "share/bash-completion/completions/rasterctl"]:
        assert (root / "usr/local" / name).stat().st_size > 0
    assert_c_draws(tmp_path, root, "usr/local")
    linked = run("objdump -p a.out $LD_LIBRARY_PATH/librasterd.so", tmp_path,
                 **environment_for(root, "usr/local"))
    assert "librasterd.so.1" in linked and "RASTERD_1.0" in linked

    run("/usr/bin/python3 -m pip install --no-build-isolation --no-index --target site "
        f"'git+{origin}#subdirectory=clients/python'", tmp_path)
    (tmp_path / "main.py").write_text(PYTHON_PROGRAM.format(place=str(tmp_path / "site")))
    assert_draws("python3 main.py", tmp_path, PYTHONPATH=str(tmp_path / "site"),
                 **environment_for(root, "usr/local"))

    config = root / "usr/local/etc/rasterd/rasterd.conf"
    config.write_text("rotate = 90\n")
    run(f"meson install -C {BUILD} --no-rebuild --destdir {root}", tmp_path)
    assert config.read_text() == "rotate = 90\n"


@pytest.mark.skipif(not shutil.which("dh"), reason="this system has no debhelper")
def test_debian_packages(tmp_path, origin):
    root = tmp_path / "root"
    run(f"git clone -q {origin} rasterd && cd rasterd && dpkg-buildpackage -b -uc -us", tmp_path)
    run(f"for deb in *.deb; do dpkg-deb -x $deb {root}; done", tmp_path)
    assert_c_draws(tmp_path, root, "usr")
    site = root / "usr/lib/python3/dist-packages"
    (tmp_path / "main.py").write_text(PYTHON_PROGRAM.format(place=str(site)))
    assert_draws("python3 main.py", tmp_path, PYTHONPATH=str(site), **environment_for(root, "usr"))

    for field, listed in (("Depends", False), ("Recommends", True)):
        names = run(f"dpkg-deb --field librasterd1_*.deb {field}", tmp_path)
        assert ("librsvg2-2" in names, "libheif1" in names) == (listed, listed)

    assert "libgstrasterd.so" in run("dpkg-deb --contents gstreamer1.0-rasterd_*.deb", tmp_path)
    assert "gstreamer" not in run("dpkg-deb --field rasterd_*.deb Depends; "
                                  "dpkg-deb --field librasterd1_*.deb Depends", tmp_path)
    # The plugin must be where this system's GStreamer looks.
    plugins = root / run("pkg-config --variable=pluginsdir gstreamer-1.0", tmp_path).strip("/\n")
    found = run("gst-inspect-1.0 rasterdsink", tmp_path, GST_PLUGIN_SYSTEM_PATH=str(plugins),
                GST_REGISTRY=str(tmp_path / "registry"), **environment_for(root, "usr"))
    assert str(plugins / "libgstrasterd.so") in found

    assert sorted(line.split("/")[-1] for line in run(
        "for deb in *.deb; do dpkg-deb --contents $deb; done", tmp_path).splitlines()
        if line.startswith("-") and "rasterview" in line.split("/")[-1]) == [
            "rasterview", "rasterview.1.gz", "rasterview.service"]
    assert "rasterview.service" in run("dpkg-deb --contents rasterview_*.deb", tmp_path)
    assert "websockets" not in run("dpkg-deb --field rasterd_*.deb Depends", tmp_path)

    setup = run("dpkg-deb --info rasterd-service_*.deb conffiles postinst", tmp_path)
    for needed in ["/etc/rasterd/rasterd.conf", "systemd-sysusers", "enable 'rasterd.service'"]:
        assert needed in setup
    assert setup.index("systemd-sysusers") < setup.index("deb-systemd-invoke")


def test_a_subproject_with_every_feature_off(tmp_path, origin):
    (tmp_path / "subprojects").mkdir()
    (tmp_path / "subprojects/rasterd.wrap").write_text(
        f"[wrap-git]\nurl = {origin}\nrevision = main\n")
    (tmp_path / "main.c").write_text(C_PROGRAM)
    (tmp_path / "meson.build").write_text(
        "project('kiosk', 'c')\n"
        "executable('kiosk', 'main.c', dependencies: dependency('rasterd'))\n")
    run("meson setup build --force-fallback-for=rasterd -Dauto_features=disabled "
        "-Drasterd:werror=true && ninja -C build", tmp_path)
    daemon = tmp_path / "build/subprojects/rasterd/src/server/rasterd"
    needed = [line.split()[1] for line in run(f"objdump -p {daemon}", tmp_path).splitlines()
              if "NEEDED" in line]
    assert "libc.so.6" in needed
    assert [name for name in needed if not name.startswith(("libc.", "libm.", "ld-"))] == []
    assert_draws("build/kiosk", tmp_path, RASTERD_PROGRAM=str(daemon))

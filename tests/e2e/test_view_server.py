"""Watching the screen, and rasterview's guards and costs, with plain sockets."""
import http.client
import random
import re
import socket
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

import numpy
import pytest
import websocket
from PIL import Image

from browser import RASTERVIEW, Socket, viewer
from harness import RASTERCTL
from test_motion_daemon import assert_falls_asleep
from users import needs_root, peer_of
from wire import ACTION, RED, Peer


def read_pass(peer, picture):
    """Reads one pass into the picture, and returns the pixels in each of its slices."""
    slices, more = [], True
    while more:
        answers = peer.ask("changes")
        more = any(answer.type == "more" for answer in answers)
        patches = [answer for answer in answers if answer.type == "patch"]
        for patch in patches:
            picture.paste(Image.frombytes("RGB", (patch.width, patch.height), patch.pixels, "raw",
                                          "BGRX"), (patch.x, patch.y))
        slices.append(sum(patch.width * patch.height for patch in patches))
    return slices


def test_a_slow_watcher_is_told_once_and_gets_its_changes_merged(start_daemon):
    daemon = start_daemon("--unpaced", size="2500x300")
    watcher, painter, picture = Peer(daemon, version=2), Peer(daemon), Image.new("RGB", (2500, 300))
    assert "not watching" in watcher.refusal("changes").reason
    painter.fill((51, 102, 153), 0, 0, 2500, 300)
    painter.commit()
    watcher.ask("watch", on=True)
    assert len(watcher.take("changed")) == 1
    slices = read_pass(watcher, picture)
    assert sum(slices) == 2500 * 300 and max(slices) <= 2500 * 16
    assert watcher.take("changed") == [] and read_pass(watcher, picture) == [0]
    for level in range(200):
        painter.fill((level, 0, 0), 2040, 33, 20, 10)
        painter.commit()
    assert len(watcher.take("changed")) == 1 and read_pass(watcher, picture) == [200]
    assert picture == painter.screenshot()

    memory = painter.stats()["memory"]
    watcher.ask("watch", on=False)
    painter.commit()
    assert watcher.take("changed") == [] and painter.stats()["memory"] < memory


def test_a_change_behind_a_pass_comes_in_the_next(daemon):
    watcher, picture = Peer(daemon, version=2), Image.new("RGB", (320, 240))
    watcher.ask("watch", on=True)
    assert watcher.ask("changes")[-1].type == "more" and len(watcher.take("changed")) == 1
    daemon.ctl("clear red")
    read_pass(watcher, picture)
    assert picture.getpixel((0, 0)) != RED and len(watcher.take("changed")) == 1
    read_pass(watcher, picture)
    assert picture == daemon.screenshot()


@needs_root
def test_watching_needs_control(start_daemon):
    peer = peer_of(start_daemon("--socket-mode", "0666"), 1234)
    assert "watching the screen is for root" in peer.refusal("watch", on=True).reason
    assert "not watching" in peer.refusal("changes").reason


def get(url, path=None, **headers):
    parts = urlsplit(url)
    connection = http.client.HTTPConnection(parts.netloc, timeout=30)
    connection.request("GET", path or f"/?{parts.query}", headers=headers)
    with connection.getresponse() as response:
        return response.status, response.read().decode(), response.headers


def test_it_listens_only_on_loopback_with_a_new_secret_each_time(daemon):
    with viewer(daemon) as one, viewer(daemon) as other:
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?secret=[0-9a-f]{32}", one.url)
        assert urlsplit(one.url).query != urlsplit(other.url).query
        port = urlsplit(one.url).port
        tables = "".join(file.read_text() for file in Path("/proc/net").glob("tcp*"))
        assert re.findall(rf" (\w+):{port:04X} \S+ 0A ", tables) == ["0100007F"]
        taken = subprocess.run([RASTERVIEW, "--port", str(port)], env=daemon.env, text=True,
                               capture_output=True, timeout=30)
        assert taken.returncode == 1 and f"cannot listen on 127.0.0.1:{port}" in taken.stderr


def test_the_page_needs_the_secret_and_a_loopback_name(daemon):
    with viewer(daemon) as server:
        status, page, headers = get(server.url)
        assert status == 200 and "default-src 'none'" in headers["Content-Security-Policy"]
        assert "<canvas" in page and "//" not in page
        assert get(server.url, Host="localhost:1")[0] == 200
        query = urlsplit(server.url).query
        for path in ("/", "/?secret=", f"/?{query[:-1]}", f"/?{query}0", f"/?{query[:-1]}x"):
            assert get(server.url, path)[:2] == (
                403, "The secret is wrong or missing. Open the address that rasterview printed.")
        for host in ("example.test", "localhost.example.test", "127.0.0.1:1.example.test",
                     "x" * 300):
            assert get(server.url, Host=host)[0] == get(server.url, "/main.js", Host=host)[0] == 403
        assert get(server.url, "/main.js")[0] == 200 and get(server.url, "/../etc/passwd")[0] == 404


@pytest.mark.parametrize("change", [
    {"secret": "0" * 32}, {"secret": ""}, {"origin": "http://example.test"}, {"origin": "null"},
    {"origin": "http://127.0.0.1:1"}, {"origin": "http://" + "x" * 300},
    {"host": "example.test", "origin": "http://example.test"}], ids=str)
def test_a_socket_with_a_wrong_secret_origin_or_host_is_refused(daemon, change):
    with viewer(daemon, "--control") as server:
        options = dict(change)
        url = server.url[:-32] + options.pop("secret", server.url[-32:])
        with pytest.raises(websocket.WebSocketBadStatusException, match="403"):
            Socket(url, **options)
        assert Socket(server.url).read()["size"] == [320, 240]


@pytest.mark.parametrize("flags, message, refusal", [
    ((), "down 0 5 5", (1008, "input needs rasterview --control")),
    ((), "key-down a", (1008, "input needs rasterview --control")),
    (("--control",), "down 10 5 5", (1008, "no such command")),
    (("--control",), "down 0 5 99999999999999999999", (1008, "no such command")),
    (("--control",), "", (1008, "no such command")),
    (("--control",), "key-down " + "a" * 5000, (1009, "the message is too long"))],
    ids=lambda value: str(value)[:20])
def test_input_that_is_not_allowed_ends_the_connection(daemon, flags, message, refusal):
    peer = Peer(daemon)
    peer.ask("subscribe", interest=3, layer="")
    with viewer(daemon, *flags) as server:
        page = Socket(server.url)
        page.read()
        page.send(message)
        assert page.refusal() == refusal
    assert peer.take("pointer", "key") == []


def test_pages_have_fingers_of_their_own_which_end_with_rasterview(daemon):
    peer = Peer(daemon)
    peer.ask("subscribe", interest=1, layer="")
    with viewer(daemon, "--control") as server:
        pages = [Socket(server.url) for _ in range(2)]
        for page in pages:
            page.read()
            for message in ("up 0 1 1", "down 0 5 5", "move 0 9999 5", "key-down none", "tag 5 5"):
                page.send(message)
            assert page.next()["hit"] == {"layer": "base", "tag": ""}
        downs = peer.take("pointer")
        assert [event.action for event in downs] == [ACTION.down] * 2 and downs[0].id != downs[1].id
    assert [event.action for event in peer.take("pointer")] == [ACTION.cancel] * 2


def test_connections_are_bounded(daemon):
    with viewer(daemon) as server:
        pages = [Socket(server.url) for _ in range(9)]
        assert pages.pop().refusal() == (1008, "too many pages are open")
        idle = [socket.create_connection(("127.0.0.1", urlsplit(server.url).port))
                for _ in range(100)]
        assert all(page.read()["size"] == [320, 240] for page in pages)
        assert len(list(Path(f"/proc/{server.pid}/fd").iterdir())) <= 80
        for each in idle:
            each.close()
        assert get(server.url)[0] == 200


def resident(process):
    return int(re.search(r"RssAnon:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])


def test_a_stalled_page_costs_no_memory_holds_up_no_other_and_catches_up(start_daemon):
    daemon = start_daemon("--unpaced", size="400x300")
    painter, rng = Peer(daemon), random.Random(1)

    def draw(frames):
        for _ in range(frames):
            painter.send("image_create", 1, 400, 300, 1)
            painter.send("image_write", 1, 0, rng.randbytes(4 * 400 * 300))
            painter.send("image", 1, 0, 0, 400, 300, 0, 0, 400, 300, 255, False)
            painter.commit()
            live.next()

    with viewer(daemon) as server:
        stalled, live = Socket(server.url), Socket(server.url)
        live.read()
        draw(5)
        before = resident(server), resident(daemon.process)
        draw(60)  # 22 MB of noise
        assert resident(server) <= before[0] + 1500 and resident(daemon.process) <= before[1] + 1500
        stalled.read()
        stalled.next()
        assert (stalled.picture == numpy.asarray(painter.screenshot())).all()


def test_a_tick_sends_little_and_a_still_screen_nothing(start_daemon):
    daemon = start_daemon(size="1920x1080")
    clock = ("gradient linear 0 0 1920 1080 navy teal; fill-rect 0 0 1920 1080; color white; "
             "font DejaVuSans 120; text 600 500 12:00:0{}")
    daemon.ctl(clock.format(7))
    with viewer(daemon) as server:
        page = Socket(server.url)
        page.read()
        daemon.ctl(clock.format(8))
        assert 300 < page.next()["length"] < 10_000
        assert (page.picture == numpy.asarray(daemon.screenshot())).all()
        page.send("ready")
        assert_falls_asleep(server)
        assert_falls_asleep(daemon.process)
        page.link.settimeout(0.01)
        with pytest.raises(websocket.WebSocketTimeoutException):
            page.read()

        page.link.close()
        daemon.ctl("layer a 0 0 99 9; clear red; layer-marquee a 30 0")
        assert_falls_asleep(server)


@pytest.mark.parametrize("command, status, words", [
    ([RASTERVIEW, "--port", "65536"], 2, "from 0 to 65535"),
    ([RASTERVIEW, "x"], 2, "not an option"),
    ([RASTERVIEW, "--socket", "/no/such"], 1, "/no/such"),
    ([RASTERCTL, "preview", "/no/such.draw"], 1, "cannot open /no/such.draw"),
    ([RASTERCTL, "preview", "/dev/null", "--size", "0x0"], 2, "--size")], ids=str)
def test_bad_usage_says_why(command, status, words):
    result = subprocess.run(command, text=True, capture_output=True, timeout=30)
    assert result.returncode == status and words in result.stderr

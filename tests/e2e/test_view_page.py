"""rasterview's page, in headless Chromium."""
import os
import random
import re
from contextlib import ExitStack

import numpy
import pytest
from PIL import Image

from browser import Chromium, Page, serving, viewer
from harness import BUILD, RASTERCTL, ROOT, eventually
from test_kiosk import CROISSANT, LATTE, ORDER, PROGRAMS, running, tag_at
from wire import ACTION, Peer


@pytest.fixture(scope="module")
def chromium():
    browser = Chromium()
    yield browser
    browser.close()


@pytest.fixture
def open_page(chromium):
    """Opens a daemon's page, or an address. No page may throw, or break its own policy."""
    with ExitStack() as cleanup:
        def open_one(daemon, *flags, **options):
            url = daemon if isinstance(daemon, str) else cleanup.enter_context(
                viewer(daemon, *flags)).url
            page = Page(chromium, url, **options)
            cleanup.callback(page.close)
            return page

        chromium.errors.clear()
        yield open_one
        assert [error for error in chromium.errors if "WebSocket" not in str(error)] == []


def listener(daemon):
    peer = Peer(daemon)
    peer.ask("subscribe", interest=3, layer="")
    return peer


def take(peer, kind, count):
    events = []
    eventually(lambda: events.extend(peer.take(kind)) or len(events) >= count)
    return events


def touches(peer, count):
    names = {value: name for name, value in vars(ACTION).items()}
    return [(names[event.action], event.x, event.y) for event in take(peer, "pointer", count)]


def test_after_random_frames_the_canvas_equals_a_screenshot(start_daemon, open_page, tmp_path):
    daemon = start_daemon("--output", "a size=203x157", "--output", "b size=150x99 rotate=90")
    page, rng = open_page(daemon), random.Random(17)
    Image.fromarray(numpy.random.default_rng(1).integers(0, 256, (60, 70, 4), numpy.uint8)).save(
        tmp_path / "noise.png")
    for _ in range(4):
        script = "antialias on; layer top 0 0 80 50; clear #8f08; layer base\n"
        for _ in range(25):
            x, y, size = rng.randrange(302), rng.randrange(157), rng.randrange(1, 60)
            script += f"color #{rng.getrandbits(32):08x}; " + rng.choice([
                f"fill-circle {x} {y} {size}", f"line {x} {y} {size} 0", f"pixel {x} {y}",
                f"image {x} {y} noise.png", f"layer-move top {x} {y}",
                f"layer-slide top {x} {y} 0.05; settle"]) + "; commit\n"
        daemon.ctl("run", "-", input=script, cwd=tmp_path)
        expected = daemon.screenshot()
        eventually(lambda: page.canvas() == expected)
    assert page.text("outputs").split() == "a 203×157 at 0, 0 b 99×150 at 203, 0".split()

    page.zoom(2)
    corner = page.place_of(0, 0)
    left, top = round(corner["x"] - 1), round(corner["y"] - 1)
    assert page.screenshot().crop((left, top, left + 604, top + 314)) == expected.resize(
        (604, 314), Image.Resampling.NEAREST)


@pytest.mark.parametrize("flags, size, zoom", [((), "800x480", 0),
                                               (("--rotate", "90"), "480x800", 4)])
def test_clicks_order_from_the_example_kiosk(start_daemon, open_page, flags, size, zoom):
    daemon = start_daemon("--unpaced", *flags, size=size)
    with running(daemon, PROGRAMS / "kiosk") as printed:
        page = open_page(daemon, "--control", size=(900, 500))
        page.zoom(zoom)
        for place in (LATTE, CROISSANT, ORDER):
            eventually(lambda: tag_at(daemon, *place))
            page.click(*place)
        assert eventually(printed) == ["order 1: 1 latte, 1 croissant, total 6.40"]


def test_the_demos_last_words_show_the_kiosk(open_page):
    [command] = re.findall(r"^    (\S+)$", (ROOT / "scripts/demo").read_text(), re.M)
    with serving(ROOT / command, env={**os.environ, "RASTERD_BUILD": str(BUILD)}) as live:
        page = open_page(live.url)
        eventually(lambda: page.mouse("Moved", *LATTE) or page.text("tag"))
        assert page.text("status") == "Live"


def test_the_mouse_the_wheel_and_keys_arrive_and_end_when_the_page_goes(daemon, open_page):
    peer, page = listener(daemon), open_page(daemon, "--control")
    page.zoom(8)
    page.mouse("Wheel", 30, 40, deltaX=0, deltaY=-200)
    [wheel] = take(peer, "pointer", 1)
    assert (wheel.x, wheel.y, wheel.wheel_y) == (30, 40, -2)
    page.mouse("Pressed", 319, 239, button="left")
    page.mouse("Moved", 300, 201, button="left")
    assert touches(peer, 2) == [("down", 319, 239), ("move", 300, 201)]
    for kind, key, code, modifiers in [("Down", "É", "KeyE", 8), ("Up", "é", "KeyE", 0),
                                       ("Down", "Enter", "Enter", 0), ("Down", "c", "KeyC", 2)]:
        page.call("Input.dispatchKeyEvent", type=f"key{kind}", key=key, code=code,
                  modifiers=modifiers)
    keys = take(peer, "key", 4)
    assert [(key.action, key.name, key.text, key.modifiers & 2) for key in keys] == [
        (0, "Eacute", "É", 0), (2, "Eacute", "", 0), (0, "Return", "", 0), (0, "c", "", 2)]
    page.close()
    ended = []
    eventually(lambda: ended.extend(peer.take("key", "pointer")) or len(ended) == 3)
    assert sorted((event.type, event.action) for event in ended) == [
        ("key", 2), ("key", 2), ("pointer", ACTION.cancel)]


def test_two_fingers_on_a_phone(daemon, open_page):
    peer = listener(daemon)
    page = open_page(daemon, "--control", size=(390, 760), scale=3, touch=True)
    points = [{**page.place_of(*place), "id": i} for i, place in enumerate([(10, 20), (300, 200)])]
    page.call("Input.dispatchTouchEvent", type="touchStart", touchPoints=points)
    page.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
    assert sorted(touches(peer, 4)) == [("down", 10, 20), ("down", 300, 200),
                                        ("up", 10, 20), ("up", 300, 200)]
    assert page.run("document.documentElement.scrollWidth") == 390


def test_the_inspector_shows_names_as_text_and_sends_no_input(daemon, open_page):
    layer, tag = "<img src=x onerror=alert(1)>", '"\\</dd><b>\n'
    daemon.ctl("layer", layer, 40, 30, 100, 60, ";", "tag", tag,
               "; color #12ab34; fill-rect 0 0 9 9")
    peer, page = listener(daemon), open_page(daemon)
    page.click(45, 33)
    eventually(lambda: page.text("layer") == layer)
    assert page.run("document.getElementById('tag').textContent") == tag
    assert (page.text("place"), page.text("colour")) == ("45, 33", "#12ab34")
    assert page.text("layers").splitlines()[:2] == [layer, "100×60 at 40, 30; z 1"]
    assert page.text("status") == "Live, view only" and peer.take("pointer") == []

    page.run("for (const id of ['show-boxes', 'show-damage']) document.getElementById(id).click();"
             "window.flashes = []; new MutationObserver(([{addedNodes: [node]}]) => node && "
             "flashes.push(node.style.cssText)).observe(damage, {childList: true})")
    assert page.text("boxes") == layer and page.run("document.querySelector('img, b')") is None
    daemon.ctl("fill-rect 160 0 80 120")
    assert eventually(lambda: page.run("flashes")) == [
        "left: 50%; top: 0%; width: 25%; height: 50%;"]
    daemon.ctl("layer-marquee", layer, 30, 0)
    eventually(lambda: int(page.text("rate")) >= 3)
    assert page.text("draw-last").endswith(" ms")
    daemon.ctl("layer-remove", layer)
    eventually(lambda: page.text("rate") == "0")


def test_the_button_saves_a_png(daemon, open_page, chromium, tmp_path):
    daemon.ctl("clear teal; color gold; fill-circle 99 99 50")
    page = open_page(daemon)
    chromium.call("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(tmp_path))
    page.run("document.getElementById('save').click()")
    [saved] = eventually(lambda: list(tmp_path.glob("screen-*.png")))
    assert Image.open(saved).convert("RGB") == daemon.screenshot()


def test_it_follows_a_restart_at_another_size_and_says_when_it_is_cut_off(daemon, open_page):
    with viewer(daemon) as server:
        page = open_page(server.url)
        daemon.kill()
        eventually(lambda: "Cut off from rasterd" in page.text("status"))
        daemon.command += ["--size", "100x333"]
        daemon.start()
        daemon.ctl("clear red")
        eventually(lambda: page.canvas().getcolors() == [(100 * 333, (255, 0, 0))])
        assert page.text("status").startswith("Live")
    eventually(lambda: "Cut off from rasterview" in page.text("status"))


def test_preview_redraws_at_each_save_and_shows_errors_with_their_lines(open_page, tmp_path):
    def shows(*colors):
        eventually(lambda: {color for _, color in page.canvas().getcolors()} == set(colors))

    script = tmp_path / "sign.draw"
    script.write_text("clear navy\nlayer a 0 0 9 9; clear red; commit; sleep 1000\n")
    with serving(RASTERCTL, "preview", "sign.draw", "--size", "64x48", cwd=tmp_path) as preview:
        page = open_page(preview.url)
        shows((0, 0, 128), (255, 0, 0))
        assert page.canvas().size == (64, 48)
        script.write_text("clear white\n\nfill-circel <b>1 2 3\n")
        notice = eventually(lambda: "<b>" in (text := page.text("notice")) and text)
        assert notice.startswith("sign.draw:3:1: ") and notice.endswith("\nfill-circel <b>1 2 3")
        shows((0, 0, 128), (255, 0, 0))
        (tmp_path / "new").write_text("layer a; color lime; fill-rect 20 20 5 5\n")
        (tmp_path / "new").rename(script)
        shows((0, 0, 0), (0, 255, 0))
        assert page.run("notice.hidden")

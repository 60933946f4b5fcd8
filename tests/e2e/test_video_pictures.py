"""Pictures in YUV, and the two buffers that keep frames of video from tearing."""
import mmap
import signal
import threading
from contextlib import nullcontext
from pathlib import Path

import numpy
import pytest

from binding import rasterd, screen_fixture, shown  # noqa: F401
from test_lib_connection import relay
from video_support import COLORSPACES, enlarge, packed, planes_of, stopped, to_rgb

SIZE = (256, 192)  # large enough to be shared


def grey(level):
    """A frame of NV12 that is that level all over, in full range."""
    return bytes([level]) * (256 * 192) + bytes([128]) * (256 * 96)


def grey_picture(screen):
    return screen.picture(grey(0), SIZE, "nv12", "bt601-full")


def draw_stripe(screen, picture, place):
    """Writes a grey that depends on the place, and draws it there."""
    picture.update(grey(10 * (place + 1)))
    screen.image(10 * place, 0, picture, 10, 240)


def send_stripes(screen, picture, count):
    """Commits each as a frame, and waits for none."""
    for place in range(count):
        draw_stripe(screen, picture, place)
        screen.commit_nowait()


def assert_stripes(screen, count):
    assert (shown(screen)[:, :10 * count, 0] == 10 * (numpy.arange(10 * count) // 10 + 1)).all()


def shared_buffers(daemon):
    return Path(f"/proc/{daemon.process.pid}/maps").read_text().count("rasterd-picture")


@pytest.mark.parametrize("format", ["nv12", "i420", "yuyv"])
def test_colours_follow_the_standards_at_an_odd_size_with_any_strides(screen, format):
    random = numpy.random.default_rng(1)
    yuv = enlarge(random.integers(0, 256, (100, 150, 3), numpy.uint8), 2)[:199, :299]
    yuv[:, :, 0] = random.integers(0, 256, (199, 299))
    planes = planes_of(yuv, format)
    padded = [(numpy.pad(plane, [(0, 0), (0, 3 + i)]).tobytes(), plane.shape[1] + 3 + i)
              for i, plane in enumerate(planes)]
    for colorspace in COLORSPACES:
        for source in packed(yuv, format), planes, padded:
            screen.clear()
            screen.image(0, 0, screen.picture(source, (299, 199), format, colorspace))
            assert abs(shown(screen)[:199, :299] - to_rgb(yuv, colorspace)).max() < 0.6


def test_any_buffer_serves_and_is_given_back(screen):
    picture = grey_picture(screen)
    with mmap.mmap(-1, len(grey(0))) as mapping:  # it cannot close while it is lent
        mapping[:] = grey(30)
        for level, source in [(10, bytearray(grey(10))), (20, memoryview(grey(20))), (30, mapping),
                              (40, numpy.frombuffer(grey(40), numpy.uint8).reshape(288, 256))]:
            picture.update(source)
            screen.image(0, 0, picture)
            assert (shown(screen)[:192, :256] == level).all()


@pytest.mark.parametrize("error, message, arguments", [
    (rasterd.InvalidError, "4x2 pixels of I420 take 12 bytes, not 11",
     (bytes(11), (4, 2), "i420", "bt709-full")),
    (rasterd.InvalidError, "needs a size", (bytes(12), None, "nv12", "bt709-full")),
    (rasterd.InvalidError, "needs a colorspace", (bytes(12), (4, 2), "nv12")),
    (rasterd.InvalidError, "colorspace: expected 'bt601-l", (bytes(12), (4, 2), "nv12", "bt709")),
    (rasterd.InvalidError, "format: expected .* or 'yuyv'", (bytes(12), (4, 2), "NV12")),
    (rasterd.InvalidError, "only for the formats", (bytes(24), (4, 2), "rgb", "bt709-full")),
    (rasterd.InvalidError, "has 2 planes, not 1", ([bytes(12)], (4, 2), "nv12", "bt709-full")),
    (rasterd.InvalidError, "cannot be negative", ([(bytes(16), -8)], (4, 2), "yuyv", "bt709-full")),
    (TypeError, "another buffer, not str", ("frame.yuv", (4, 2), "nv12", "bt709-full")),
])
def test_a_bad_frame_is_explained(screen, error, message, arguments):
    with pytest.raises(error, match=message):
        screen.picture(*arguments)


@pytest.mark.parametrize("relayed", [False, True])
def test_what_was_drawn_keeps_its_pixels(daemon, relayed):
    with relay(daemon) if relayed else nullcontext(daemon.socket) as path:
        with rasterd.connect(path) as screen:
            picture = grey_picture(screen)
            for place in range(20):
                draw_stripe(screen, picture, place)
                if place > 4:  # the first frame draws the picture many times
                    screen.commit_nowait()
            assert_stripes(screen, 20)
            assert shared_buffers(daemon) == (0 if relayed else 2)
            picture.close()
            screen.commit()
            assert shared_buffers(daemon) == 0


def test_a_third_frame_waits_for_a_daemon_that_is_behind(daemon):
    with rasterd.connect(daemon.socket) as screen:
        picture = grey_picture(screen)
        with stopped(daemon):
            send_stripes(screen, picture, 2)
            third = threading.Thread(target=draw_stripe, args=(screen, picture, 2))
            third.start()
            third.join(0.1)
            assert third.is_alive()
        third.join()
        assert_stripes(screen, 3)


def test_a_signal_ends_that_wait(daemon):
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with rasterd.connect(daemon.socket) as screen, stopped(daemon):
            picture = grey_picture(screen)
            send_stripes(screen, picture, 2)
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, 0.1)
                picture.update(grey(0))
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def test_refused_and_discarded_frames_give_their_buffers_back(daemon):
    with rasterd.connect(daemon.socket) as screen:
        picture = grey_picture(screen)
        for end in [screen.commit_nowait] * 3 + [screen.discard] * 3:
            draw_stripe(screen, picture, 0)
            screen.circle(0, 0, 40000)
            end()
        send_stripes(screen, picture, 3)
        assert_stripes(screen, 3)


def test_both_buffers_come_back_after_a_restart(daemon):
    with rasterd.connect(daemon.socket) as screen:
        picture = grey_picture(screen)
        with stopped(daemon):
            send_stripes(screen, picture, 2)
            daemon.kill()
        picture.update(grey(10))  # the frames that held both buffers will never be shown
        daemon.start()
        next(event for event in screen.events(20) if event.type == "reconnected")
        screen.image(0, 0, picture, 10, 240)
        draw_stripe(screen, picture, 1)
        assert_stripes(screen, 2)
        assert shared_buffers(daemon) == 2


def test_a_width_in_place_of_the_size_is_named(screen):
    with pytest.raises(TypeError, match=r"picture\(\): size: expected \(width, height\), not 4"):
        screen.picture(bytes(24), 4, 4, "nv12")

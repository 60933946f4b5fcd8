"""rasterdsink in real pipelines, on a screen of 320x240."""
import socket
import subprocess
import time
from contextlib import ExitStack

import numpy
import pytest

from binding import ink_box, rasterd
from harness import BUILD, eventually
from test_lib_connection import relay
from video_support import COLORSPACES, enlarge, packed, stopped, to_rgb, to_yuv

PLUGIN = BUILD / "clients/gstreamer/libgstrasterd.so"
RED, GREEN, BLUE, WHITE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255,) * 3, (0,) * 3
Gst = None


@pytest.fixture(scope="module", autouse=True)
def gstreamer():
    """Loads GStreamer only in a process that runs these tests."""
    global Gst
    import gi
    gi.require_version("Gst", "1.0")
    from gi.repository import Gst
    Gst.init(None)
    Gst.Plugin.load_file(str(PLUGIN))


class Pipeline:
    def __init__(self, description):
        self.bin = Gst.parse_launch(description)

    def __getitem__(self, name):
        return self.bin.get_by_name(name)

    def go(self, state):
        self.bin.set_state(getattr(Gst.State, state))
        return self

    def wait(self, kind="EOS"):
        message = self.bin.get_bus().timed_pop_filtered(
            20 * Gst.SECOND, getattr(Gst.MessageType, kind) | Gst.MessageType.ERROR)
        assert message, f"no {kind} came"
        assert message.type == getattr(Gst.MessageType, kind), message.parse_error()
        return message

    def push(self, data, caps):
        """Gives a frame to the appsrc that is named source."""
        caps = Gst.Caps.from_string(f"video/x-raw,framerate=0/1,{caps}")
        self["source"].emit("push-sample", Gst.Sample.new(Gst.Buffer.new_wrapped(data), caps))
        return self

    def finish(self):
        self["source"].emit("end-of-stream")
        self.wait()
        self.go("NULL")


@pytest.fixture
def launch(daemon):
    """Makes pipelines. SINK in a description is a rasterdsink on the daemon, named sink."""
    with ExitStack() as cleanup:
        def make(description, state="PLAYING"):
            sink = f"rasterdsink name=sink socket={daemon.socket}"
            pipeline = Pipeline(description.replace("SINK", sink))
            cleanup.callback(pipeline.go, "NULL")
            return pipeline.go(state)

        yield make


def plain(color, size="width=160,height=90", options=""):
    return (f"videotestsrc pattern={color} {options} ! "
            f"video/x-raw,format=I420,framerate=60/1,{size}")


def look(daemon):
    with rasterd.connect(daemon.socket) as screen:
        return numpy.asarray(screen.screenshot()).astype(int)


def is_color(pixels, color, tolerance=2):
    return abs(pixels - color).max() <= tolerance


def shows(daemon, color, box):
    """Whether the screen has that colour in the box, and is black around it."""
    pixels = look(daemon)
    left, top, right, bottom = box
    inside = pixels[top:bottom, left:right]
    return pixels.any() and ink_box(pixels) == box and is_color(inside, color)


@pytest.mark.parametrize("format", ["I420", "NV12", "YUY2"])
def test_colours_against_the_standards_and_videoconvert(daemon, launch, format):
    rgb = numpy.random.default_rng(1).integers(0, 256, (30, 40, 3))
    rgb[:3] = rgb[:3] // 128 * 255  # the most saturated colours
    centres = numpy.s_[4::8, 4::8]  # videoconvert may blend U and V at the edges of a block

    def videoconvert(frame, caps, to):
        pipeline = launch(f"appsrc name=source ! videoconvert ! video/x-raw,format={to} ! "
                          "appsink name=end").push(frame, caps)
        buffer = pipeline["end"].emit("try-pull-preroll", 20 * Gst.SECOND).get_buffer()
        return buffer.extract_dup(0, buffer.get_size())

    for colorspace, colorimetry in zip(COLORSPACES, ["bt601", "1:4:5:4", "bt709", "1:3:5:1"]):
        yuv = enlarge(to_yuv(rgb, colorspace), 8)
        frame = packed(yuv, format.lower().replace("yuy2", "yuyv"))
        caps = f"format={format},width=320,height=240,colorimetry={colorimetry}"
        launch("appsrc name=source format=time ! SINK").push(frame, caps).finish()
        ours = look(daemon)
        assert abs(ours - to_rgb(yuv, colorspace)).max() < 0.6
        deep = numpy.frombuffer(videoconvert(frame, caps, "ARGB64"), numpy.uint16)
        assert abs(ours - deep.reshape(240, 320, 4)[:, :, 1:] / 257)[centres].max() <= 3
        # With 8 bits of output, videoconvert makes limited range darker than the standards do.
        shallow = numpy.frombuffer(videoconvert(frame, caps, "RGB"), numpy.uint8)
        brighter = (ours - shallow.reshape(240, 320, 3))[centres]
        assert -3 <= brighter.min() and brighter.max() <= (3 if "full" in colorspace else 6)


@pytest.mark.parametrize("format", ["I420", "YV12", "NV12", "YUY2", "BGRx"])
def test_each_format_at_an_odd_size_with_padded_rows(daemon, launch, format):
    width = 78 if format == "YUY2" else 77  # videotestsrc gives an odd last pixel of YUY2 no V
    launch("videotestsrc num-buffers=1 pattern=solid-color foreground-color=0xffc08020 ! "
           f"video/x-raw,format={format},width={width},height=33 ! "
           f"SINK box=10,20,{width},33").wait()
    assert shows(daemon, (0xc0, 0x80, 0x20), (10, 20, 10 + width, 53))


@pytest.mark.parametrize("size, properties, box", [
    ("width=160,height=90", "", (0, 30, 320, 210)),
    ("width=90,height=180", "", (100, 0, 220, 240)),
    ("width=80,height=80,pixel-aspect-ratio=2/1", "", (0, 40, 320, 200)),
    ("width=160,height=90", "fit=stretch", (0, 0, 320, 240)),
    ("width=64,height=32", 'box="20 30 100 100"', (20, 55, 120, 105)),
    ("width=64,height=32", "box=-50,0,100,100 fit=cover", (0, 0, 50, 100)),
])
def test_the_place_of_the_picture(daemon, launch, size, properties, box):
    launch(f"{plain('red', size, 'num-buffers=1')} ! SINK {properties}").wait()
    assert shows(daemon, RED, box)


def test_cover_cuts_both_sides_alike(daemon, launch):
    frame = numpy.zeros((240, 640, 4), numpy.uint8)
    frame[:, 160:480, 1] = 255
    launch("appsrc name=source format=time ! SINK fit=cover").push(
        frame.tobytes(), "format=BGRx,width=640,height=240").finish()
    assert shows(daemon, GREEN, (0, 0, 320, 240))


def test_it_lies_under_overlays_and_follows_its_properties_while_paused(daemon, launch):
    daemon.ctl("run", "-", input="layer top 0 0 320 120\nclear #0000ff80\n")
    sink = launch(f"{plain('red')} ! SINK fit=stretch layer=film", "PAUSED")["sink"]
    eventually(lambda: is_color(look(daemon)[120:], RED))
    assert is_color(look(daemon)[:120], (127, 0, 128))
    assert [layer["name"] for layer in daemon.info()["layers"]] == ["base", "film", "top"]
    sink.set_property("z", 2)
    eventually(lambda: is_color(look(daemon), RED))
    daemon.ctl("layer-remove", "top")
    sink.set_property("box", "10,10,160,160")
    Gst.util_set_object_arg(sink, "fit", "contain")
    eventually(lambda: shows(daemon, RED, (10, 45, 170, 135)))


def test_new_caps_leave_nothing_of_the_old_picture(daemon, launch):
    pipeline = launch("appsrc name=source format=time ! SINK")
    pipeline.push(bytes([0, 0, 255, 0]) * 32, "format=BGRx,width=8,height=4")
    eventually(lambda: shows(daemon, RED, (0, 40, 320, 200)))
    pipeline.push(bytes([235] * 32 + [128] * 16), "format=NV12,width=4,height=8").finish()
    assert shows(daemon, WHITE, (100, 0, 220, 240))


def test_other_programs_can_move_the_layer_and_it_returns_if_removed(daemon, launch):
    launch(f"{plain('red')} ! SINK box=0,0,160,90")
    eventually(lambda: shows(daemon, RED, (0, 0, 160, 90)))
    daemon.ctl("layer-move", "video", 100, 100)
    frames = daemon.stats()["frames"]
    eventually(lambda: daemon.stats()["frames"] > frames + 2)
    assert shows(daemon, RED, (100, 100, 260, 190))
    daemon.ctl("layer-remove", "video")
    eventually(lambda: shows(daemon, RED, (0, 0, 160, 90)))


@pytest.mark.parametrize("relayed", [False, True])
def test_no_frame_tears(daemon, launch, relayed):
    """`blink` is black and white in turn, here as fast as the daemon takes it."""
    with ExitStack() as cleanup, rasterd.connect(daemon.socket) as screen:
        path = cleanup.enter_context(relay(daemon)) if relayed else daemon.socket
        pipeline = launch(f"{plain('blink', 'width=1280,height=960')} ! queue ! "
                          f"rasterdsink socket={path} sync=false")
        cleanup.callback(pipeline.go, "NULL")
        levels = [0]

        def changed_often():
            pixels = numpy.asarray(screen.screenshot())
            assert pixels.min() == pixels.max()
            levels.extend({pixels.min()} - {levels[-1]})
            return len(levels) > 20

        eventually(changed_often)


@pytest.mark.parametrize("state", ["PLAYING", "PAUSED"])
def test_it_outlives_a_restart_on_a_screen_of_another_size(daemon, launch, state):
    pipeline = launch(f"{plain('red', 'width=320,height=180')} ! SINK", state)
    eventually(lambda: shows(daemon, RED, (0, 30, 320, 210)))
    daemon.kill()
    if state == "PLAYING":
        def rendered():
            return pipeline["sink"].get_property("stats").get_value("rendered")

        before = rendered()
        eventually(lambda: rendered() > before + 2)
    daemon.command[daemon.command.index("320x240")] = "160x200"
    daemon.start()
    eventually(lambda: shows(daemon, RED, (0, 55, 160, 145)))
    pipeline.go("PLAYING")
    eventually(lambda: daemon.stats()["frames"] > 5)
    assert not pipeline.bin.get_bus().pop_filtered(Gst.MessageType.ERROR)


def test_a_stuck_daemon_costs_frames_but_holds_up_no_seek_or_state_change(daemon, launch):
    pipeline = launch(f"{plain('red')} ! SINK")
    eventually(lambda: shows(daemon, RED, (0, 30, 320, 210)))
    pipeline.bin.get_bus().set_flushing(True)
    pipeline.bin.get_bus().set_flushing(False)
    with stopped(daemon):
        pipeline.wait("QOS")
        assert pipeline["sink"].get_property("stats").get_value("dropped") > 0
        assert pipeline.bin.seek_simple(Gst.Format.TIME, Gst.SeekFlags.FLUSH, 100 * Gst.SECOND)
        for state in "PAUSED", "PLAYING", "NULL":
            assert pipeline.go(state).bin.get_state(20 * Gst.SECOND)[1] == getattr(Gst.State, state)
    eventually(lambda: daemon.info()["layers"][-1]["kept"])


def test_a_daemon_that_never_answers_holds_up_no_state_change(daemon, launch):
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(daemon.folder / "silent"))
        listener.listen()
        pipeline = launch(f"{plain('red')} ! rasterdsink socket={daemon.folder}/silent", "PAUSED")
        pipeline.wait("ASYNC_DONE")
        assert pipeline.go("NULL").bin.get_state(0)[1] == Gst.State.NULL


def test_the_last_frame_stays_until_the_next_stream_unless_keep_is_off(daemon, launch):
    first = launch(f"{plain('red', options='num-buffers=2')} ! SINK")
    first.wait()
    first.go("NULL")
    second = launch("appsrc name=source format=time ! SINK keep=false")
    assert shows(daemon, RED, (0, 30, 320, 210))
    second.push(bytes([0, 255, 0, 0]), "format=BGRx,width=1,height=1")
    eventually(lambda: shows(daemon, GREEN, (40, 0, 280, 240)))
    second.finish()
    eventually(lambda: len(daemon.info()["layers"]) == 1)


def test_playbin_plays_files_with_sound_and_no_flash_between_them(daemon, launch, tmp_path):
    for color in "red", "blue":
        launch(f"{plain(color, options='num-buffers=15')} ! vp8enc deadline=1 ! webmmux name=mux ! "
               f"filesink location={tmp_path}/{color}.webm "
               "audiotestsrc num-buffers=10 ! vorbisenc ! mux.").wait()
    player = launch('playbin video-sink="SINK"', "NULL")
    speaker, heard, seen = Gst.parse_launch("fakesink sync=true signal-handoffs=true"), [], []
    speaker.connect("handoff", lambda sink, buffer, pad: heard.append(buffer.duration))
    player.bin.set_property("audio-sink", speaker)

    def watch():
        pixel = look(daemon)[120, 160]
        color = next(color for color in (BLACK, RED, BLUE) if is_color(pixel, color, 8))
        seen.extend({color} - set(seen[-1:]))
        return player.bin.get_bus().pop_filtered(Gst.MessageType.EOS | Gst.MessageType.ERROR)

    watch()
    for color, state_after in ("red", "READY"), ("blue", "NULL"), ("red", "NULL"):
        player.bin.set_property("uri", f"file://{tmp_path}/{color}.webm")
        player.go("PLAYING")
        assert eventually(watch).type == Gst.MessageType.EOS
        player.go(state_after)
        time.sleep(0.02)
        watch()
    assert seen == [BLACK, RED, BLUE, RED]
    assert sum(heard) > 0.6 * Gst.SECOND


@pytest.mark.parametrize("properties, message", [
    ("box=1,2,3", 'The box is "1,2,3", but it must be four whole numbers'),
    ("box=1,2,3,4px", "four whole numbers"),
    ("box=1-2,3,4", "four whole numbers"),
    ("box=0,0,0,10", "W and H must be from 1 to 16384"),
    ("box=99999999999999999999,0,1,1", "X and Y must be from"),
    ("box=0,0,16384,16384", "memory limit"),
    ("layer=base", 'Cannot show video on the layer "base": the base layer cannot'),
    ("layer=" + "x" * 64, "63"),
    ("socket=/nonexistent/socket", "cannot connect to rasterd at /nonexistent/socket"),
])
def test_an_error_names_its_cause(launch, properties, message):
    pipeline = launch(f"{plain('red', options='num-buffers=1')} ! SINK {properties}")
    assert message in pipeline.wait("ERROR").parse_error()[0].message


def test_a_bad_box_in_mid_play_is_a_warning(daemon, launch):
    pipeline = launch(f"{plain('red')} ! SINK box=0,0,160,90", "PAUSED")
    pipeline["sink"].set_property("box", "wide")
    assert 'The box is "wide"' in pipeline.wait("WARNING").parse_warning()[0].message
    eventually(lambda: shows(daemon, RED, (0, 0, 160, 90)))


def test_a_short_buffer_is_an_error(launch):
    pipeline = launch("appsrc name=source format=time ! SINK")
    pipeline.push(bytes(100), "format=I420,width=64,height=64")
    assert "too small for its caps" in pipeline.wait("ERROR").parse_error()[0].message


def test_gst_launch_finds_the_daemon_as_other_clients_do(daemon):
    subprocess.run(["gst-launch-1.0", f"--gst-plugin-load={PLUGIN}",
                    *f"{plain('green', options='num-buffers=1')} ! rasterdsink".split()],
                   env=daemon.env, check=True, capture_output=True, timeout=60)
    assert shows(daemon, GREEN, (0, 30, 320, 210))

"""Clips by path and by rounded box. Their shapes are compared with Cairo's."""
import math

import cairo
import numpy
import pytest

from binding import drawn, rasterd, screen_fixture, shown  # noqa: F401
from effects_support import (HEIGHT, WIDTH, assert_near, assert_same_on_every_tier_and_thread_count,
                             mixed, tiles)

STAR = [(160 + 110 * math.sin(i * 0.8 * math.pi), 125 - 110 * math.cos(i * 0.8 * math.pi))
        for i in range(5)]
FINE = 8  # Cairo draws this many times larger, since its own anti-aliasing is coarse


class Cairo:
    """The few of a screen's methods that make clips, on Cairo."""

    def __init__(self):
        self.surface = cairo.ImageSurface(cairo.FORMAT_A8, WIDTH * FINE, HEIGHT * FINE)
        self.context = cairo.Context(self.surface)
        self.context.scale(FINE, FINE)
        self.fill_rule("even-odd")
        self.translate, self.scale = self.context.translate, self.context.scale
        self.save, self.restore = self.context.save, self.context.restore

    def rotate(self, degrees):
        self.context.rotate(math.radians(degrees))

    def fill_rule(self, rule):
        self.context.set_fill_rule(cairo.FILL_RULE_EVEN_ODD if rule == "even-odd"
                                   else cairo.FILL_RULE_WINDING)

    def clip_rect(self, x, y, width, height, radius=0):
        """A radius runs to the centre of the outermost pixel."""
        r = min(radius, (min(width, height) - 1) // 2) + 0.5 if radius else 0
        for i, centre in enumerate([(x + width - r, y + height - r), (x + r, y + height - r),
                                    (x + r, y + r), (x + width - r, y + r)]):
            self.context.arc(*centre, r, i * math.pi / 2, (i + 1) * math.pi / 2)
        self.context.clip()

    def clip_path(self, data):
        """Takes what `polygon` makes."""
        for point in data[1:-1].split():
            self.context.line_to(*map(float, point.split(",")))
        self.context.clip()


def polygon(points):
    return "M" + " ".join(f"{x:.3f},{y:.3f}" for x, y in points) + "Z"


def cairo_coverage(clip):
    peer = Cairo()
    clip(peer)
    peer.context.paint()
    fine = numpy.frombuffer(peer.surface.get_data(), numpy.uint8)
    return fine.reshape(HEIGHT, FINE, WIDTH, FINE).mean(axis=(1, 3)) / 255


def coverage(screen, clip):
    return drawn(screen, lambda: (clip(screen), screen.clear("white")))[..., 0] / 255


def rounded(s):
    s.clip_rect(40, 30, 200, 150, 45)


def star(s):
    s.clip_path(polygon(STAR))


def solid_star(s):
    s.fill_rule("non-zero")
    star(s)
    s.fill_rule("even-odd")


def turned(s):
    s.translate(160, 120)
    s.rotate(25)
    s.scale(1.5, 0.8)
    s.clip_rect(-80, -90, 160, 180, 30)


def nested(s):
    s.clip_rect(-20, 60, 260, 300, 60)
    solid_star(s)
    s.clip_rect(100, -50, 500, 240)


def restored(s):
    rounded(s)
    s.save()
    s.clip_rect(0, 0, 60, 60, 9)
    s.restore()
    s.translate(20.5, 0.25)
    star(s)


CLIPS = [rounded, star, solid_star, turned, nested, restored,
         lambda s: s.clip_rect(60, 20, 201, 201, 999),
         lambda s: (s.translate(0.5, 0.25), s.clip_rect(10, 10, 99, 99))]


@pytest.mark.parametrize("clip", CLIPS)
def test_the_shape_is_cairos(screen, clip):
    """Where two edges cross inside a pixel, its coverage is an estimate."""
    error = abs(coverage(screen, clip) - cairo_coverage(clip)) * 255
    assert (error > 5).sum() <= 12 and error.max() <= 128


def test_a_kept_path_clips_as_its_data_does(screen):
    path = rasterd.Path().lines_to(*[(round(x, 3), round(y, 3)) for x, y in STAR]).close()
    expected = coverage(screen, star)
    for _ in range(3):
        assert (coverage(screen, lambda s: s.clip_path(path)) == expected).all()

    screen.clear()
    screen.clip_path(path)
    path.clear()
    screen.clear("white")
    assert (shown(screen)[..., 0] / 255 == expected).all()


DRAWINGS = {
    "clear": lambda s: s.clear("teal"),
    "fill": lambda s: s.fill_rect(0, 0, 320, 100),
    "translucent": lambda s: (s.color("#ff000080"), s.fill_circle(160, 120, 100)),
    "pixels": lambda s: s.pixel([(i, 30 + i % 150) for i in range(320)]),
    "lines": lambda s: (s.line(0, 0, 319, 239), s.line(0, 239, 319, 0, "red", "blue")),
    "shaded": lambda s: s.fill_triangle(0, 0, 319, 40, 90, 239, "red", "lime", "blue"),
    "stroke": lambda s: (s.antialias(), s.width(30), s.arc(160, 120, 90, 0, 300)),
    "path": lambda s: (s.antialias(), s.fill_path("M0 0C400 0 300 300 20 200Z")),
    "gradient": lambda s: (s.gradient_radial(160, 120, 150, "red", "#0000ff80"),
                           s.fill_rect(0, 0, 320, 240)),
    "text": lambda s: (s.font("DejaVu Sans", 110), s.text(0, 130, "Clips")),
    "image": lambda s: s.image(13, 9, "tiles.png"),
    "turned image": lambda s: (s.rotate(10), s.image(40, 0, "tiles.png", 250, 170)),
    "copy": lambda s: s.copy(0, 0, 300, 200, 11, 21),
}


@pytest.mark.parametrize("name", DRAWINGS)
@pytest.mark.parametrize("clip", [rounded, nested])
def test_all_drawing_is_mixed_in_by_the_coverage(screen, tmp_path, monkeypatch, clip, name):
    monkeypatch.chdir(tmp_path)
    under = tiles("tiles.png", WIDTH, HEIGHT)

    def picture(clip):
        return drawn(screen, lambda: (screen.image(0, 0, "tiles.png"), clip(screen),
                                      DRAWINGS[name](screen)))

    whole, inside = picture(lambda s: None), coverage(screen, clip)
    seen = picture(clip)
    assert (seen != under).any() and (seen != whole).any()
    assert_near(seen, mixed(under, whole, inside), 2)
    assert (seen == under)[inside == 0].all() and (seen == whole)[inside == 1].all()


def test_a_flood_stays_in_its_part_of_the_clip(screen):
    screen.clip_path("M10 10h20v20h-20z M40 10h20v20h-20z")
    screen.flood(15, 15)
    screen.flood(35, 15)
    expected = numpy.zeros((HEIGHT, WIDTH))
    expected[10:30, 10:30] = 255
    assert (shown(screen)[..., 0] == expected).all()


@pytest.mark.parametrize("clip", [rounded, star, nested])
def test_tags_obey_the_clip(screen, clip):
    screen.tag("under")
    screen.fill_rect(0, 0, WIDTH, HEIGHT)
    clip(screen)
    screen.tag("over")
    screen.fill_rect(0, 0, WIDTH, HEIGHT)
    screen.commit()
    inside = cairo_coverage(clip)
    rim = numpy.argwhere((inside > 0) & (inside < 1) & (abs(inside - 0.5) > 0.15))[::9]
    grid = [(y, x) for y in range(3, HEIGHT, 17) for x in range(5, WIDTH, 17)
            if inside[y, x] in (0, 1)]
    for y, x in [*rim, *grid]:
        assert screen.tag_at(x, y) == ("over" if inside[y, x] > 0.5 else "under"), (x, y)


@pytest.mark.parametrize("cover", ["clear", "fill"])
def test_covering_the_clip_leaves_the_tags_outside_it(screen, cover):
    screen.tag("corner")
    screen.fill_rect(40, 30, 5, 5)
    screen.tag("middle")
    screen.fill_rect(140, 60, 5, 5)
    screen.tag(None)
    rounded(screen)
    DRAWINGS[cover](screen)
    screen.commit()
    assert (screen.tag_at(42, 32), screen.tag_at(142, 62)) == ("corner", "")


def test_clip_replaces_only_the_box_and_clip_off_lifts_all(screen):
    def both(s):
        s.clip(0, 0, 9, 9)
        rounded(s)
        s.clip(0, 0, 100, 240)

    expected = coverage(screen, rounded)
    expected[:, 100:] = 0
    assert (coverage(screen, both) == expected).all()
    assert (coverage(screen, lambda s: (both(s), s.clip(None))) == 1).all()

    def off_and_back(s):
        both(s)
        with s.save():
            s.clip(None)
            star(s)
            s.copy(0, 0, 9, 9, 0, 0)

    assert (coverage(screen, off_and_back) == expected).all()


def test_a_clip_outlasts_a_commit_a_discard_and_a_refusal(screen):
    def interrupted(s):
        rounded(s)
        s.pixel(0, 0)
        s.commit()
        star(s)
        s.pixel(0, 0)
        s.discard()
        s.layer_move("nowhere", 0, 0)
        with pytest.raises(rasterd.Error, match="nowhere"):
            s.commit()

    expected = coverage(screen, lambda s: (rounded(s), star(s)))
    assert (coverage(screen, interrupted) == expected).all()


def test_a_clip_outlasts_a_restart_of_the_daemon(daemon):
    with rasterd.connect(daemon.socket) as screen:
        expected = coverage(screen, nested)
        nested(screen)
        screen.clear("red")
        screen.commit()
        daemon.stop()
        daemon.start()
        with pytest.raises(rasterd.DisconnectedError):
            screen.commit()
        screen.clear("white")
        assert (shown(screen)[..., 0] / 255 == expected).all()


@pytest.mark.parametrize("clip", [
    lambda s: s.clip_rect(5, 5, 0, 50), lambda s: s.clip_rect(5, 5, 50, 0, 4),
    lambda s: s.clip_rect(900, 5, 50, 50, 4), lambda s: s.clip_path(""),
    lambda s: s.clip_path(rasterd.Path()), lambda s: s.clip_path("M0 0L99 99"),
    lambda s: (s.scale(0), rounded(s)),
    lambda s: (s.clip_rect(0, 0, 50, 50, 9), s.clip_rect(60, 0, 50, 50, 9)),
])
def test_an_empty_clip_hides_everything(screen, clip):
    assert not coverage(screen, clip).any()


def test_the_pixels_are_the_same_everywhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tiles("tiles.png", WIDTH, HEIGHT)

    def draw(screen):
        screen.scale(4)
        for i, drawing in enumerate(DRAWINGS.values()):
            with screen.save():
                CLIPS[i % len(CLIPS)](screen)
                drawing(screen)

    assert_same_on_every_tier_and_thread_count(monkeypatch, draw)


def test_a_script_clips_as_python_does(screen, daemon):
    daemon.ctl(f'clip-rect 40 30 200 150 45; clip-rect 9 50 300 99; clip-path "{polygon(STAR)}";'
               "clear white")
    expected = coverage(screen, lambda s: (rounded(s), s.clip_rect(9, 50, 300, 99), star(s)))
    assert (numpy.asarray(daemon.screenshot())[..., 0] / 255 == expected).all()


@pytest.mark.parametrize("bad, cause", [
    ('clip-path "M1 1 X"', "X"), ("clip-rect 1 2 3", "X Y W H"), ("clip-rect 1 2 3 4 -5", "radius"),
    ("clip-rect 1 2 -3 4", "width -3"),
    ("clip-rect 1000000000 2 3 4", "1000000000"), ('clip-path "M0 0H1e30V9Z"', "clip-path"),
])
def test_a_bad_clip_is_located_and_named(daemon, bad, cause):
    message = daemon.ctl("run", "-", input=f"clear red\n{bad}\nclear blue\n", status=1).stderr
    assert ":2:" in message and cause in message
    assert daemon.screenshot().getbbox() is None


def test_a_bad_clip_leaves_the_clip_as_it_was(screen):
    def mistaken(s):
        rounded(s)
        with pytest.raises(rasterd.InvalidError, match="X"):
            s.clip_path("M1 1 X")
        with pytest.raises(TypeError, match="clip_path.*data"):
            s.clip_path(STAR)

    assert (coverage(screen, mistaken) == coverage(screen, rounded)).all()


def test_clips_nest_64_deep(screen):
    def deep(s):
        for i in range(64):
            s.clip_path(f"M{i} 0H99V9H{i}Z")
        with pytest.raises(rasterd.LimitError, match="64"):
            s.clip_rect(0, 0, 70, 5)

    expected = numpy.zeros((HEIGHT, WIDTH))
    expected[:9, 63:99] = 1
    assert (coverage(screen, deep) == expected).all()

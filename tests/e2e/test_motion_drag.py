"""Touches on layers that scroll, on a manual clock."""
import pytest

from motion_support import ends, heard, layer_of, screen_fixture  # noqa: F401

PRESS = ("down", "move", "up", "cancel")


@pytest.fixture(autouse=True)
def rows(screen):
    """A window of 100x200 at (20, 30) on 50 rows, each 40 high with a gap of 10 in that."""
    screen.subscribe()
    screen.layer("list", 20, 30, 300, 2000)
    for row in range(50):
        screen.tag(f"row{row}")
        screen.fill_rect(0, 40 * row, 300, 30)
    screen.layer_window("list", 100, 200)
    screen.layer_drag("list", "y")
    screen.layer_scroll("list", 0, 500)
    screen.commit()
    heard(screen)


def scroll(screen):
    layer = layer_of(screen, "list")
    return layer.scroll_x, layer.scroll_y


def swipe(screen, *points, pause=0.02, end="up", finger=0):
    screen.inject_touch("down", *points[0], finger)
    for point in points[1:]:
        screen.sleep(pause)
        screen.inject_touch("move", *point, finger)
    if end:
        screen.inject_touch(end, *points[-1], finger)


def test_tags_and_layer_coordinates_follow_the_scroll(screen):
    swipe(screen, (25, 55), (28, 61))
    assert [(event.type, event.tag, event.layer_x, event.layer_y, event.tapped)
            for event in heard(screen, *PRESS)] == [
        ("down", "row13", 5, 525, False), ("move", "row13", 8, 531, False),
        ("up", "row13", 8, 531, True)]
    assert scroll(screen) == (0, 500)
    assert [screen.layer_at(x, y) for x, y in [(119, 229), (120, 229), (119, 230), (50, 45)]] == [
        "list", "base", "base", "list"]
    screen.inject_wheel(25, 55, 0, 1)
    assert heard(screen, "wheel")[0].layer_y == 525


def test_they_wrap_with_a_marquee(screen):
    screen.layer_marquee("list", 0, 100)
    screen.commit()
    screen.sleep(14.6)
    screen.inject_tap(25, 35)
    screen.inject_tap(25, 75)
    assert [(event.tag, event.layer_y) for event in heard(screen, "up")] == [
        ("row49", 1965), ("row0", 5)]


def test_a_drag_cancels_the_press_and_keeps_the_point_under_the_finger(screen):
    swipe(screen, (50, 200), (50, 192), (53, 191), (300, 100), (50, 120), pause=0.2, end=None)
    assert [event.type for event in heard(screen, *PRESS)] == ["down", "move", "cancel"]
    assert scroll(screen) == (0, 580)
    screen.sleep(0.2)
    screen.inject_touch("up", 50, 120)
    screen.sleep(3)
    assert [(event.type, event.motion, event.completed, event.scroll_y)
            for event in heard(screen, *PRESS, "motion-end")] == [("motion-end", "drag", True, 580)]


@pytest.mark.parametrize("axes, moved, last", [
    ("x", (30, 500), "cancel"), ("both", (30, 540), "cancel"), ("y", (0, 540), "cancel"),
    ("off", (0, 500), "up")])
def test_only_the_chosen_axes_move(screen, axes, moved, last):
    screen.layer_drag("list", axes)
    screen.commit()
    swipe(screen, (80, 100), (50, 60), pause=1)
    screen.sleep(2)
    assert (scroll(screen), heard(screen, *PRESS)[-1].type) == (moved, last)


def test_a_press_is_left_alone_across_the_axis_and_where_all_fits(screen):
    swipe(screen, (25, 55), (110, 55))
    screen.layer_window("list", None)
    screen.commit()
    swipe(screen, (25, 55), (25, 200))
    assert [event.type for event in heard(screen, *PRESS)] == ["down", "move", "up"] * 2


def test_a_fling_starts_at_the_fingers_speed_and_slows_to_a_halt(screen):
    swipe(screen, *[(50, 220 - 20 * i) for i in range(8)])
    places = [scroll(screen)[1]]
    for _ in range(65):
        screen.sleep(0.02)
        places.append(scroll(screen)[1])
    steps = [b - a for a, b in zip(places, places[1:])]
    assert places[0] == 640 and steps[0] in (19, 20) and places[-1] == 640 + 400
    assert all(0 <= b <= a + 1 for a, b in zip(steps, steps[1:])) and steps[-5:] == [0] * 5
    assert ends(screen) == [("list", "drag", True)]


@pytest.mark.parametrize("start, step, end", [(100, 30, 0), (1700, -30, 1800)])
def test_a_drag_and_a_fling_stop_at_the_ends(screen, start, step, end):
    screen.layer_scroll("list", 0, start)
    screen.commit()
    swipe(screen, (50, 130), (50, 130 + step), (50, 130 + 2 * step))
    screen.sleep(0.2)
    assert scroll(screen) == (0, end)
    swipe(screen, (50, 130), (50, 130 + 3 * step), (50, 130 + 2 * step), pause=1)
    assert scroll(screen) == (0, end + step)  # it turns back with the finger


def test_a_touch_that_catches_a_fling_is_no_tap(screen):
    swipe(screen, (50, 220), (50, 180), (50, 140))
    screen.sleep(0.1)
    heard(screen)
    caught = scroll(screen)
    screen.inject_tap(50, 100)
    screen.sleep(2)
    assert scroll(screen) == caught
    assert [(event.type, event.completed) for event in heard(screen, *PRESS, "motion-end")] == [
        ("motion-end", False), ("motion-end", True)]
    screen.inject_tap(50, 100)
    assert heard(screen, "up")[0].tapped


def test_a_cancelled_touch_flings_nothing(screen):
    swipe(screen, (50, 220), (50, 180), end="cancel")
    screen.sleep(2)
    assert scroll(screen) == (0, 540)


def test_a_second_finger_neither_scrolls_nor_taps(screen):
    swipe(screen, (50, 220), (50, 180), end=None)
    heard(screen)
    swipe(screen, (80, 100), (80, 50), finger=1)
    assert scroll(screen) == (0, 540) and heard(screen, *PRESS) == []


def test_the_touch_that_wakes_the_screen_does_not_drag(screen):
    screen.power_sleep()
    swipe(screen, (50, 220), (50, 100))
    screen.sleep(2)
    assert scroll(screen) == (0, 500)


def test_a_layer_may_change_or_go_under_the_finger(screen):
    swipe(screen, (50, 220), (50, 180), end=None)
    screen.layer("list", 20, 30, 300, 250)
    screen.commit()
    screen.inject_touch("move", 50, 190)
    assert scroll(screen) == (0, 40)
    screen.layer_remove("list")
    screen.commit()
    heard(screen)
    screen.inject_touch("move", 50, 100)
    screen.inject_touch("up", 50, 100)
    assert heard(screen, *PRESS, "scroll", "motion-end") == []

"""Who gets touches and keys, and who may do what."""
import grp

import pytest

from harness import eventually
from users import needs_root, peer_of
from wire import ACTION, BLUE, CAUSE, INTEREST, RED, Peer, encode


def subscriber(daemon, interest, layer=""):
    peer = Peer(daemon)
    peer.ask("subscribe", interest=interest, layer=layer)
    return peer


def touches(peer):
    names = {number: name for name, number in vars(ACTION).items()}
    return [(names[event.action], event.x, event.y) for event in peer.take("pointer")]


def typed(peer):
    return "".join(event.text for event in peer.take("key"))


def test_a_touch_stays_with_the_layer_where_it_began(daemon):
    below = subscriber(daemon, INTEREST.pointer, "base")
    above = subscriber(daemon, INTEREST.pointer, "panel")
    above.layer("panel", RED, 100, 100, 50, 50)
    below.touch("down", 110, 120)
    below.touch("down", 10, 10, finger=1)
    below.touch("move", 5, 5)
    below.touch("move", 120, 120, finger=1)
    below.touch("up", 5, 6)
    below.touch("cancel", 0, 0, finger=1)
    assert [(e.action, e.layer, e.layer_x, e.layer_y) for e in above.take("pointer")] == [
        (ACTION.down, "panel", 10, 20), (ACTION.move, "panel", -95, -95),
        (ACTION.up, "panel", -95, -94)]
    assert touches(below) == [("down", 10, 10), ("move", 120, 120), ("cancel", 120, 120)]


def test_a_release_is_delivered_after_its_layer_has_gone(daemon):
    peer = subscriber(daemon, INTEREST.pointer, "dialog")
    peer.layer("dialog", RED, 0, 0, 50, 50)
    peer.touch("down", 5, 5)
    peer.send("layer_remove", "dialog")
    peer.commit()
    late = subscriber(daemon, INTEREST.pointer)
    peer.touch("up", 5, 5)
    assert touches(peer) == [("down", 5, 5), ("up", 5, 5)]
    assert touches(late) == []


def test_events_name_the_tag_now_and_where_the_press_began(daemon):
    peer = subscriber(daemon, INTEREST.pointer)
    peer.send("tag", "round")
    peer.send("fill_circle", 50, 50, 40)
    peer.commit()
    peer.touch("down", 50, 50)
    peer.touch("up", 12, 12)
    assert [(e.tag, e.down_tag) for e in peer.take("pointer")] == [
        ("round", "round"), ("", "round")]
    assert [peer.ask("tag_at", x=x, y=50)[0].tag for x in (9, 10, -5)] == ["", "round", ""]


def draw_row(peer, x, y, width=320, height=60):
    peer.send("clear")
    peer.send("tag", "row")
    peer.fill(RED, x, y, width, height)
    peer.commit()


def scroll_row(peer, moved):
    draw_row(peer, 0, 170 - moved)


def scroll_tall_card(peer, moved):
    """It reaches past the bottom of the screen, and still covers the point that was pressed."""
    draw_row(peer, 0, 120 - moved, height=900)


def slide_layer(peer, moved):
    peer.layer("sheet", BLUE, 0, 100 - moved, 320, 240)


def slide_tagged_layer(peer, moved):
    peer.send("layer_create", 0, 170 - moved, 320, 60, "sheet")
    peer.send("layer", "sheet")
    draw_row(peer, 0, 0)


def still_button(peer, moved):
    draw_row(peer, 0, 20, height=220)


def swelling_button(peer, moved):
    margin = 20 if moved else 0
    draw_row(peer, 50 - margin, 40 - margin, 100 + 2 * margin, 170 + 2 * margin)


def sinking_button(peer, moved):
    draw_row(peer, 0, 24 if moved else 20, height=200)


@pytest.mark.parametrize("draw, path, dragged", [
    (scroll_row, [50, 100, 150], True), (scroll_row, [20], True), (scroll_row, [60, 0], True),
    (scroll_row, [12], False), (scroll_tall_card, [40], True), (slide_layer, [40], True),
    (slide_tagged_layer, [40], True), (still_button, [50, 150, 100], False),
    (swelling_button, [100], False), (sinking_button, [100], False)])
def test_a_press_is_a_drag_when_what_it_pressed_follows_it(daemon, draw, path, dragged):
    peer, old = Peer(daemon, version=2), subscriber(daemon, INTEREST.pointer)
    peer.ask("subscribe", interest=INTEREST.pointer)
    draw(peer, 0)
    peer.touch("down", 100, 200)
    for moved in path:
        peer.touch("move", 100, 200 - moved)
        draw(peer, moved)
    peer.touch("up", 100, 200 - path[-1])
    down, *_, travel, up = peer.take("pointer", "travel")
    assert (down.type, up.tag, travel.distance) == ("pointer", up.down_tag, max(path))
    assert travel.dragged == dragged
    assert {event.type for event in old.take("pointer", "travel")} == {"pointer"}


def test_distance_is_a_straight_line_and_starts_anew_with_each_press(daemon):
    peer = Peer(daemon, version=2)
    peer.ask("subscribe", interest=INTEREST.pointer)
    peer.touch("down", 10, 10)
    peer.touch("up", 40, 50)
    peer.tap(40, 50)
    assert [event.distance for event in peer.take("travel")] == [50]


def test_injection_cannot_make_impossible_touches(daemon):
    peer = Peer(daemon)
    assert "not down" in peer.refusal("inject_touch", action=ACTION.up).reason
    assert "off the screen" in peer.refusal("inject_touch", x=320).reason
    peer.touch("down", 1, 1)
    assert "down already" in peer.refusal("inject_touch").reason


def test_keys_go_to_one_client(daemon):
    first, second = subscriber(daemon, INTEREST.keys), subscriber(daemon, INTEREST.keys)
    watcher = subscriber(daemon, INTEREST.all)
    watcher.ask("inject_text", text="one")
    second.ask("focus")
    watcher.ask("inject_text", text="two")
    assert (typed(first), typed(second)) == ("one", "two")
    second.close()
    eventually(lambda: any(event.focused for event in first.take("focus_change")))
    watcher.ask("inject_text", text="three")
    assert (typed(first), typed(watcher)) == ("three", "onetwothree")


def test_a_key_is_released_where_it_was_pressed(daemon):
    first, second = subscriber(daemon, INTEREST.keys), Peer(daemon)
    first.ask("inject_key", name="a", down=1)
    second.ask("focus")
    first.ask("inject_key", name="a", down=0)
    assert [event.action for event in first.take("key")] == [0, 2]
    assert second.take("key") == []


def inject_many(peer, touches):
    for start in range(0, len(touches), 100):
        peer.write(b"".join(encode("inject_touch", 0, 0, action, 0, x, y)
                            for action, x, y in touches[start:start + 100]))
        assert {event.type for event in peer.take("done", "error")} == {"done"}


def test_a_slow_client_gets_merged_motion(daemon):
    slow, finger = subscriber(daemon, INTEREST.pointer), Peer(daemon)
    moves = [(ACTION.move, step % 300, step // 300) for step in range(20_000)]
    inject_many(finger, [(ACTION.down, 0, 0), *moves, (ACTION.up, 7, 7)])
    seen = touches(slow)
    assert len(seen) < 10_000
    assert (seen[0], *seen[-2:]) == (("down", 0, 0), ("move", 199, 66), ("up", 7, 7))


def test_a_client_too_slow_for_presses_is_told_how_many_it_lost(daemon):
    slow, finger = subscriber(daemon, INTEREST.pointer), Peer(daemon)
    inject_many(finger, [(ACTION.down, 1, 1), (ACTION.up, 1, 1)] * 10_000)
    *presses, lost = slow.take("pointer", "lost") + slow.take("pointer", "lost")
    assert lost.type == "lost"
    assert len(presses) + lost.count == 20_000
    finger.tap(3, 4)
    assert touches(slow) == [("down", 3, 4), ("up", 3, 4)]


def test_a_slow_client_hears_only_the_latest_focus(daemon):
    slow, rival = subscriber(daemon, INTEREST.keys), Peer(daemon)
    tug = (encode("subscribe", 0, INTEREST.keys) + encode("focus") + encode("subscribe")) * 100
    for _ in range(400):
        rival.write(tug)
        rival.take()
    changes = slow.take("focus_change") + slow.take("focus_change")
    assert len(changes) < 40_000 and changes[-1].focused


def wait_for_power(peer, powered):
    eventually(lambda: any(event.powered == powered for event in peer.take("output")))


def test_the_touch_that_wakes_the_screen_is_swallowed(start_daemon):
    peer = subscriber(start_daemon("--blank-after", "1"), INTEREST.pointer | INTEREST.keys)
    wait_for_power(peer, False)
    peer.touch("down", 1, 1)
    peer.touch("move", 2, 2)
    peer.touch("down", 3, 4, finger=1)
    peer.touch("up", 2, 2)
    peer.touch("up", 3, 4, finger=1)
    assert touches(peer) == [("down", 3, 4), ("up", 3, 4)]
    wait_for_power(peer, False)
    peer.ask("inject_text", text="4006")
    assert typed(peer) == "4006"


def is_powered(peer):
    peer.ask("info")
    return peer.take("output")[-1].powered


@pytest.mark.parametrize("was_on", [True, False])
def test_sleep_is_dark_at_once_and_swallows_the_touch_that_wakes_it(daemon, was_on):
    peer = subscriber(daemon, INTEREST.pointer)
    peer.ask("power", on=was_on)
    peer.ask("power_sleep")
    assert not is_powered(peer)
    peer.tap(1, 1)
    assert touches(peer) == [] and is_powered(peer)
    peer.tap(2, 2)
    assert touches(peer) == [("down", 2, 2), ("up", 2, 2)]


def test_the_press_or_key_that_asked_for_sleep_does_not_wake_the_screen(daemon):
    peer = subscriber(daemon, INTEREST.pointer | INTEREST.keys)
    peer.touch("down", 1, 1)
    peer.ask("inject_key", name="Return", down=1)
    peer.ask("power_sleep")
    peer.touch("move", 2, 2)
    peer.touch("up", 2, 2)
    peer.ask("inject_key", name="Return", down=0)
    assert len(touches(peer)) == 3 and not is_powered(peer)
    peer.ask("inject_text", text="a")
    assert typed(peer) == "a" and is_powered(peer)


def test_power_off_stays_off_and_delivers_touches(daemon):
    peer = subscriber(daemon, INTEREST.pointer)
    peer.ask("power_sleep")
    peer.ask("power", on=False)
    peer.tap(1, 1)
    assert len(touches(peer)) == 2 and not is_powered(peer)


@pytest.fixture
def open_daemon(start_daemon):
    return start_daemon("--unpaced", "--socket-mode", "666", "--control-group", "video")


@needs_root
@pytest.mark.parametrize("query, fields", [
    ("screenshot", {}), ("inject_touch", {}), ("inject_wheel", {}),
    ("inject_key", dict(name="a", down=1)), ("inject_text", dict(text="a")),
    ("subscribe", dict(interest=INTEREST.all))])
def test_control_goes_by_peer_credentials(open_daemon, query, fields):
    error = peer_of(open_daemon, 1001, [4321]).refusal(query, **fields)
    assert error.cause == CAUSE.denied and "group video" in error.reason
    peer_of(open_daemon, 1001, [7, grp.getgrnam("video").gr_gid]).ask(query, **fields)


@needs_root
def test_another_users_layer_is_out_of_reach(open_daemon):
    owner, other, root = peer_of(open_daemon, 1001), peer_of(open_daemon, 1002), Peer(open_daemon)
    owner.send("tag", "secret")
    owner.layer("pin", RED, 0, 0, 50, 50)
    owner.send("fill_rect", 0, 0, 10, 10)
    owner.commit()
    for attempt in [encode("layer", "pin") + encode("clear"), encode("layer_move", 9, 9, "pin"),
                    encode("layer_remove", "pin"), encode("layer_create", 0, 0, 5, 5, "pin")]:
        other.write(attempt)
        assert other.refusal().cause == CAUSE.denied
    assert [peer.ask("tag_at", x=1, y=1)[0].tag for peer in (owner, other)] == ["secret", ""]

    for peer in (owner, other):
        peer.ask("subscribe", interest=INTEREST.pointer | INTEREST.keys, layer="pin")
    assert other.refusal("focus").cause == CAUSE.denied
    root.tap(1, 1)
    assert (len(touches(owner)), len(touches(other))) == (2, 0)
    peer_of(open_daemon, 1001).layer("pin", BLUE, 0, 0, 50, 50)
    assert root.colors()[BLUE] == 2500

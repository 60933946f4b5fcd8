"""`with screen.layer(...)` returns to the layer that was drawn on before."""
import pytest

from binding import rasterd, screen_fixture, shown  # noqa: F401

PLACES = {"base": 0, "a": 10, "b": 20, "c": 30}


def layer(screen, name):
    return screen.layer(name, PLACES[name], 0, 10, 10)


def drawn_on(screen):
    """The layer that drawing goes to, found by where a pixel shows."""
    screen.pixel(0, 0)
    row = shown(screen)[0]
    [name] = [name for name, x in PLACES.items() if row[x].any()]
    screen.clear()
    return name


def test_blocks_nest_and_outlast_a_commit(screen):
    with layer(screen, "a"):
        with layer(screen, "b") as inside:
            assert drawn_on(inside) == "b"
            with screen.layer_use("base"):
                assert drawn_on(screen) == "base"
            assert drawn_on(screen) == "b"
        assert drawn_on(screen) == "a"
    assert drawn_on(screen) == "base"


def test_a_plain_call_lasts_and_a_block_returns_to_it(screen):
    layer(screen, "a")
    assert drawn_on(screen) == "a"
    with layer(screen, "b"):
        layer(screen, "c")
        assert drawn_on(screen) == "c"
    assert drawn_on(screen) == "a"


def test_a_block_returns_after_an_exception_or_a_refused_frame(screen):
    layer(screen, "a")
    screen.commit()
    with pytest.raises(ZeroDivisionError), layer(screen, "b"):
        raise ZeroDivisionError
    assert drawn_on(screen) == "a"
    with pytest.raises(rasterd.Error, match="nowhere"), screen.layer_use("nowhere"):
        screen.pixel(0, 0)
        screen.commit()
    assert drawn_on(screen) == "a"


@pytest.mark.parametrize("arguments", [("",), ("b", 0, 0, -1, 5), ("b", "left")])
def test_a_call_that_fails_leaves_the_layer_alone(screen, arguments):
    layer(screen, "a")
    with pytest.raises((rasterd.InvalidError, TypeError)), screen.layer(*arguments):
        pass
    assert drawn_on(screen) == "a"
    with layer(screen, "c"):
        pass
    assert drawn_on(screen) == "a"


def test_a_block_changes_no_other_state(screen):
    with layer(screen, "a"):
        screen.color("red")
    screen.pixel(0, 0)
    assert list(shown(screen)[0, 0]) == [255, 0, 0]


def test_blocks_mix_with_save_and_restore(screen):
    layer(screen, "a")
    with screen.save():
        layer(screen, "b")
    with layer(screen, "c"):
        screen.save()
    assert drawn_on(screen) == "a"
    screen.restore()
    assert drawn_on(screen) == "c"

    screen.save()
    layer(screen, "a")
    with layer(screen, "b"):
        screen.restore()
        assert drawn_on(screen) == "c"
    assert drawn_on(screen) == "a"


def test_a_removed_layer_gives_way_to_base_unless_it_is_made_again(screen):
    layer(screen, "a")
    with layer(screen, "b"):
        screen.layer_remove("a")
        layer(screen, "a")
        layer(screen, "c")
    assert drawn_on(screen) == "a"
    with layer(screen, "b"):
        screen.layer_remove("a")
    assert drawn_on(screen) == "base"

    screen.layer_use("b")
    screen.layer_remove("b")
    with layer(screen, "c"):
        pass
    assert drawn_on(screen) == "base"


def test_the_screen_may_be_closed_in_a_block(screen):
    with pytest.raises(SystemExit), layer(screen, "a"):
        screen.close()
        raise SystemExit

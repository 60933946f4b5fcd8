/* The calls that act at once and not with the frame: power, brightness and injected input. */
#include "query/request.h"
#include "screen.h"

int rd_power(rd_screen *screen, bool on)
{
    return QUERY(screen, power, 0, on);
}

int rd_power_sleep(rd_screen *screen)
{
    struct wire_power_sleep query = {query_begin(screen), 0};
    if (!query.serial)
        return screen_status(screen);
    const struct link_peer *daemon = &screen->link.peer;
    if (daemon->version < 2)
        return screen_fail(screen, RD_ERROR_UNSUPPORTED, LINK_TOO_OLD, "power sleep",
                           daemon->release);
    return query_finish(screen, wire_put_power_sleep(&screen->link.out, &query));
}

int rd_brightness(rd_screen *screen, int percent)
{
    return QUERY(screen, brightness, 0, percent);
}

int rd_inject_touch(rd_screen *screen, enum rd_event_type type, int x, int y, int finger)
{
    if (screen && (type < RD_EVENT_DOWN || type > RD_EVENT_CANCEL))
        return screen_fail(screen, RD_ERROR_INVALID,
                           "inject-touch: the type must be down, move, up or cancel");
    return QUERY(screen, inject_touch, 0, type - RD_EVENT_DOWN, finger, x, y);
}

int rd_inject_tap(rd_screen *screen, int x, int y)
{
    int status = rd_inject_touch(screen, RD_EVENT_DOWN, x, y, 0);
    return status < 0 ? status : rd_inject_touch(screen, RD_EVENT_UP, x, y, 0);
}

int rd_inject_wheel(rd_screen *screen, int x, int y, int wheel_x, int wheel_y)
{
    return QUERY(screen, inject_wheel, 0, x, y, wheel_x, wheel_y);
}

int rd_inject_key_state(rd_screen *screen, const char *name, bool down)
{
    return QUERY(screen, inject_key, down, name ? name : "");
}

int rd_inject_key(rd_screen *screen, const char *name)
{
    int status = rd_inject_key_state(screen, name, true);
    return status < 0 ? status : rd_inject_key_state(screen, name, false);
}

int rd_inject_text(rd_screen *screen, const char *text)
{
    return QUERY(screen, inject_text, text ? text : "");
}

#include "draw/frame.h"

#include "checks.h"
#include "link/connect.h"
#include "link/transport.h"

bool frame_fail(rd_screen *screen, int status, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    failure_set_list(&screen->failure, status, format, args);
    va_end(args);
    screen->failure.mark = screen->mark;
    if (screen->frame_failure.status == RD_OK)
        screen->frame_failure = screen->failure;
    return false;
}

bool frame_fail_with(rd_screen *screen, const char *command, const struct failure *failure)
{
    return frame_fail(screen, failure->status, "%s: %s", command, failure->text);
}

static bool frame_fail_check(rd_screen *screen, const char *command,
                             const struct wire_problem *problem)
{
    return frame_fail(screen, problem->over_limit ? RD_ERROR_LIMIT : RD_ERROR_INVALID, "%s: %s",
                      command, problem->text);
}

bool frame_check_range(rd_screen *screen, const char *command, const char *what, double value,
                       double low, double high)
{
    struct wire_problem problem;
    return screen && (wire_check_real(value, low, high, what, &problem) ||
                      frame_fail_check(screen, command, &problem));
}

bool frame_check_array(rd_screen *screen, const char *command, const char *what, const void *array,
                       size_t count, size_t most)
{
    if (!screen)
        return false;
    if (count > most)
        frame_fail(screen, RD_ERROR_LIMIT, "%s: %zu %s are over the limit of %zu", command, count,
                   what, most);
    else if (count > 0 && !array)
        frame_fail(screen, RD_ERROR_INVALID, "%s: the %s are NULL", command, what);
    else
        return true;
    return false;
}

bool frame_check_name_text(rd_screen *screen, const char *command, const char *name)
{
    struct wire_problem problem;
    if (!name[0])
        return frame_fail(screen, RD_ERROR_INVALID, "%s: the name is empty", command);
    return wire_check_text(name, wire_text_length(name), WIRE_NAME_MAX, "name", &problem) ||
           frame_fail_check(screen, command, &problem);
}

bool frame_daemon_can(rd_screen *screen, const char *command)
{
    return screen->link.peer.version >= 2 ||
           (command && frame_fail(screen, RD_ERROR_UNSUPPORTED, LINK_TOO_OLD, command,
                                  screen->link.peer.release));
}

bool frame_prepare(rd_screen *screen)
{
    if (screen->pending & FRAME_EMPTY) {
        if (!link_is_up(&screen->link) && !link_connect(&screen->link))
            screen->pending |= FRAME_INCOMPLETE;
        screen->pending &= ~FRAME_EMPTY;
    }
    if (screen->pending & FRAME_INCOMPLETE)
        return false;
    return state_queue_changes(screen) || frame_overflow(screen, WIRE_PUT_NO_MEMORY);
}

bool frame_overflow(rd_screen *screen, enum wire_put put)
{
    if (put == WIRE_PUT_NO_MEMORY)
        return frame_fail(screen, RD_ERROR_MEMORY, "out of memory");
    if (put == WIRE_PUT_TOO_LONG)
        return frame_fail(screen, RD_ERROR_LIMIT, "a command is over the limit of %d bytes",
                          WIRE_MESSAGE_MAX);
    return transport_send(&screen->link, -1);
}

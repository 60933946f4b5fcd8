/* Refusing a frame, and the checks that may do so. */
#include "draw/frame.h"

#include "checks.h"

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

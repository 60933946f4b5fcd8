#include "draw/frame.h"

#include "checks.h"
#include "image/picture.h"
#include "text/text.h"

enum {
    OFFLINE_FRAME_MS = 20
};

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

static bool frame_complain(rd_screen *screen, const char *command,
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
                      frame_complain(screen, command, &problem));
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

bool frame_check_text_of_name(rd_screen *screen, const char *command, const char *name)
{
    struct wire_problem problem;
    if (!name[0])
        return frame_fail(screen, RD_ERROR_INVALID, "%s: the name is empty", command);
    return wire_check_text(name, wire_text_length(name), WIRE_NAME_MAX, "name", &problem) ||
           frame_complain(screen, command, &problem);
}

bool frame_prepare(rd_screen *screen)
{
    if (screen->pending & FRAME_EMPTY) {
        if (screen->link != LINK_UP &&
            !connection_open(screen, deadline_after(CONNECTION_PATIENCE_MS)))
            screen->pending |= FRAME_TORN;
        screen->pending &= ~FRAME_EMPTY;
    }
    if (screen->pending & FRAME_TORN)
        return false;
    return state_send(screen) || frame_overflow(screen, WIRE_PUT_NO_MEMORY);
}

bool frame_overflow(rd_screen *screen, enum wire_put put)
{
    if (put == WIRE_PUT_NO_MEMORY)
        return frame_fail(screen, RD_ERROR_MEMORY, "out of memory");
    if (put == WIRE_PUT_TOO_LONG)
        return frame_fail(screen, RD_ERROR_LIMIT, "a command is over the limit of %d bytes",
                          WIRE_MESSAGE_MAX);
    return transport_send(screen, -1);
}

void frame_doubt(rd_screen *screen, uint32_t frame)
{
    screen->pending |= STATE_ALL;
    pictures_doubt(screen, frame);
    typesetter_doubt(screen->typesetter, frame);
}

static void frame_next(rd_screen *screen)
{
    screen->pending = (screen->pending & STATE_ALL) | FRAME_EMPTY;
    screen->frame_failure.status = RD_OK;
}

void rd_discard(rd_screen *screen)
{
    if (!screen)
        return;
    bool was_sent = !(screen->pending & (FRAME_EMPTY | FRAME_TORN));
    frame_next(screen);
    if (!was_sent)
        return;
    frame_doubt(screen, screen->frame);
    /* The daemon only holds the next frame's commands apart from this one's by this message. */
    if (wire_put_discard(&screen->out) == WIRE_PUT_OK) {
        transport_send(screen, -1);
    } else {
        failure_no_memory(&screen->link_failure);
        connection_drop(screen);
    }
}

int rd_take_error(rd_screen *screen)
{
    if (!screen)
        return RD_ERROR_MEMORY;
    if (screen->frame_failure.status == RD_OK)
        return screen_succeed(screen);
    int status = screen_report(screen, &screen->frame_failure);
    screen->frame_failure.status = RD_OK;
    return status;
}

/* Notes that a commit's result has told the program of a lost connection. */
static int frame_result(rd_screen *screen, int status)
{
    if (status == RD_ERROR_CONNECTION)
        screen->loss_untold = false;
    if (status < 0 && screen->link != LINK_UP)
        screen->announce = true;
    return status;
}

static int frame_refuse(rd_screen *screen)
{
    int status;
    if (screen->link != LINK_UP)
        status = screen_report(screen, &screen->link_failure);
    else if (screen->loss_untold || screen->pending & FRAME_TORN)
        status =
            screen_fail(screen, RD_ERROR_CONNECTION,
                        "the connection to rasterd was lost and is back: draw everything again");
    else
        status = screen_report(screen, &screen->frame_failure);
    rd_discard(screen);
    return frame_result(screen, status);
}

/* Queues the commit, and gives the frame's number; 0 if the frame was refused here. */
static uint32_t frame_close(rd_screen *screen)
{
    uint32_t frame = screen->frame;
    if (!frame_ready(screen) || screen->loss_untold || screen->frame_failure.status != RD_OK)
        return 0;
    if (wire_put_commit(&screen->out, &(struct wire_commit){frame}) != WIRE_PUT_OK)
        return frame_overflow(screen, WIRE_PUT_NO_MEMORY);
    screen->frame = frame + 1 == SERIAL_QUERY ? 1 : frame + 1;
    frame_next(screen);
    return frame;
}

int rd_commit(rd_screen *screen)
{
    if (!screen)
        return RD_ERROR_MEMORY;
    uint32_t frame = frame_close(screen);
    /* An animation that relies on commits for its pace must not spin while the daemon is away. */
    if (!frame && screen->link == LINK_DOWN && screen->announce)
        poll(NULL, 0, OFFLINE_FRAME_MS);
    if (!frame)
        return frame_refuse(screen);
    screen->awaited = (struct awaited){.serial = frame};
    return frame_result(screen, transport_await(screen));
}

int rd_commit_nowait(rd_screen *screen, uint32_t *frame)
{
    if (frame)
        *frame = 0;
    if (!screen)
        return RD_ERROR_MEMORY;
    uint32_t closed = frame_close(screen);
    if (!closed)
        return frame_refuse(screen);
    screen->last_async = closed;
    /* Reading here lets a program that takes no events learn of refusals, and so recover. */
    if (!transport_send(screen, -1) || transport_receive(screen, DEADLINE_PAST) == WAITED_LOST)
        return frame_result(screen, screen_report(screen, &screen->link_failure));
    if (frame)
        *frame = closed;
    return screen_succeed(screen);
}

#include "commit.h"

#include "draw/frame.h"
#include "image/picture.h"
#include "link/transport.h"
#include "text/text.h"

enum {
    OFFLINE_FRAME_MS = 20
};

void commit_invalidate(rd_screen *screen, uint32_t frame)
{
    screen->pending |= STATE_ALL;
    screen->clips.sent = (struct clip_range){0};
    kept_paths_invalidate(&screen->paths, frame);
    pictures_invalidate(screen, frame);
    typesetter_invalidate(screen->typesetter, frame);
}

static void commit_start_next_frame(rd_screen *screen)
{
    screen->pending = (screen->pending & STATE_ALL) | FRAME_EMPTY;
    /* The daemon may have had no memory for a shape clip, and said so too late for the next frame.
     * Asking it to keep them all has that frame refused too, and not drawn without the clip. */
    if (screen->state.clips.end > screen->state.clips.first)
        screen->pending |= STATE_SHAPE_CLIPS;
    screen->frame_failure.status = RD_OK;
}

void rd_discard(rd_screen *screen)
{
    if (!screen)
        return;
    bool was_sent = !(screen->pending & (FRAME_EMPTY | FRAME_INCOMPLETE));
    commit_start_next_frame(screen);
    if (!was_sent)
        return;
    commit_invalidate(screen, screen->frame);
    /* Without this message the daemon would join these commands to the next frame, so the
     * connection must end if it cannot be sent. */
    if (wire_put_discard(&screen->link.out) == WIRE_PUT_OK) {
        transport_send(&screen->link, -1);
    } else {
        failure_no_memory(&screen->link.failure);
        link_drop(&screen->link);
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

/* Records what the program learns about the connection from a commit's status, and returns that
 * status. */
static int commit_note_result(rd_screen *screen, int status)
{
    if (status == RD_ERROR_CONNECTION)
        screen->loss_unreported = false;
    if (status < 0 && !link_is_up(&screen->link))
        screen->report_reconnection = true;
    return status;
}

/* Drops a frame that commit_queue refused, and reports why. */
static int commit_refuse(rd_screen *screen)
{
    int status;
    if (!link_is_up(&screen->link))
        status = screen_report(screen, &screen->link.failure);
    else if (screen->loss_unreported || screen->pending & FRAME_INCOMPLETE)
        status =
            screen_fail(screen, RD_ERROR_CONNECTION,
                        "the connection to rasterd was lost and is back: draw everything again");
    else
        status = screen_report(screen, &screen->frame_failure);
    rd_discard(screen);
    return commit_note_result(screen, status);
}

/* Queues the `commit` message and returns the frame's number, or 0 if the library refuses the
 * frame. */
static uint32_t commit_queue(rd_screen *screen)
{
    uint32_t frame = screen->frame;
    if (!frame_ready(screen) || screen->loss_unreported || screen->frame_failure.status != RD_OK)
        return 0;
    if (wire_put_commit(&screen->link.out, &(struct wire_commit){frame}) != WIRE_PUT_OK)
        return frame_overflow(screen, WIRE_PUT_NO_MEMORY);
    screen->frame = frame + 1 == SERIAL_QUERY ? 1 : frame + 1;
    commit_start_next_frame(screen);
    return frame;
}

int rd_commit(rd_screen *screen)
{
    if (!screen)
        return RD_ERROR_MEMORY;
    uint32_t frame = commit_queue(screen);
    /* An animation that relies on commits for its pace must not spin while the daemon is away. */
    if (!frame && screen->link.state == LINK_DOWN && screen->report_reconnection)
        poll(NULL, 0, OFFLINE_FRAME_MS);
    if (!frame)
        return commit_refuse(screen);
    screen->request = (struct request){.serial = frame};
    return commit_note_result(screen, request_wait(screen));
}

int rd_commit_nowait(rd_screen *screen, uint32_t *frame)
{
    if (frame)
        *frame = 0;
    if (!screen)
        return RD_ERROR_MEMORY;
    uint32_t number = commit_queue(screen);
    if (!number)
        return commit_refuse(screen);
    screen->last_nowait_frame = number;
    /* Read now, in case the program never asks for events: after a refusal the library must send
     * the state and the resources of that frame again. */
    if (!transport_send(&screen->link, -1) ||
        transport_receive(&screen->link, DEADLINE_PAST) == LINK_LOST)
        return commit_note_result(screen, screen_report(screen, &screen->link.failure));
    if (frame)
        *frame = number;
    return screen_succeed(screen);
}

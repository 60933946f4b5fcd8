#include "server/inbox.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#include "server/foreign.h"

/* Messages up to this size need no room of their own. */
enum {
    ORDINARY_BYTES = 128 * 1024
};

/* The most descriptors that one message can carry. The kernel would close those that found no
 * room on our thread, which can block. */
enum {
    KERNEL_FDS = 253
};

/* Only a memfd is held. Any other could be the client's own end of this connection, which would
 * then never close. */
static void take_fd(struct inbox *inbox, int fd)
{
    bool room = inbox->fd_count < INBOX_FDS, held = room && foreign_is_memory(fd);
    if (room)
        inbox->fds[inbox->fd_count++] = held ? fd : -1;
    if (!held)
        foreign_close(fd);
}

static bool take_fds(struct inbox *inbox, struct msghdr *message)
{
    bool fitted = !(message->msg_flags & MSG_CTRUNC);
    for (struct cmsghdr *part = CMSG_FIRSTHDR(message); part; part = CMSG_NXTHDR(message, part)) {
        if (part->cmsg_level != SOL_SOCKET || part->cmsg_type != SCM_RIGHTS)
            continue;
        for (size_t at = 0; at < part->cmsg_len - CMSG_LEN(0); at += sizeof(int)) {
            int fd;
            memcpy(&fd, CMSG_DATA(part) + at, sizeof fd);
            fitted &= inbox->fd_count < INBOX_FDS;
            take_fd(inbox, fd);
        }
    }
    return fitted;
}

/* A large message is read up to its end and no further, so its buffer can be freed afterwards. */
static size_t room_wanted(const struct inbox *inbox)
{
    if (inbox->skipping > 0)
        return inbox->skipping < ORDINARY_BYTES ? inbox->skipping : ORDINARY_BYTES;
    size_t whole = inbox->charged > 0 ? inbox->charged : ORDINARY_BYTES;
    return whole - wire_buffer_size(&inbox->bytes);
}

bool inbox_fill(struct inbox *inbox, int socket, struct fault *fault)
{
    size_t room = room_wanted(inbox);
    if (!wire_buffer_reserve(&inbox->bytes, room))
        return fault_set(fault, FAULT_MEMORY, "out of memory for reading");
    union {
        struct cmsghdr aligned;
        char bytes[CMSG_SPACE(KERNEL_FDS * sizeof(int))];
    } control;
    struct msghdr message = {
        .msg_iov = &(struct iovec){inbox->bytes.data + inbox->bytes.end, room},
        .msg_iovlen = 1,
        .msg_control = &control,
        .msg_controllen = sizeof control,
    };
    ssize_t size = recvmsg(socket, &message, MSG_CMSG_CLOEXEC);
    if (size <= 0) {
        inbox->at_end = size == 0 || (errno != EAGAIN && errno != EINTR);
        return true;
    }
    if (inbox->skipping > 0)
        inbox->skipping -= (size_t)size;
    else
        inbox->bytes.end += (size_t)size;
    return take_fds(inbox, &message) ||
           fault_set(fault, FAULT_LIMIT, "no room for more file descriptors (%d may wait at once)",
                     INBOX_FDS);
}

static bool make_room(struct inbox *inbox, size_t size, struct fault *fault)
{
    if (!budget_take(inbox->budget, size, fault))
        return false;
    if (!wire_buffer_reserve(&inbox->bytes, size - wire_buffer_size(&inbox->bytes))) {
        budget_give(inbox->budget, size);
        return fault_set(fault, FAULT_MEMORY, "out of memory for a message of %zu bytes", size);
    }
    inbox->charged = size;
    return true;
}

enum inbox_state inbox_examine(struct inbox *inbox, struct wire_header *header, struct fault *fault)
{
    if (wire_buffer_size(&inbox->bytes) < sizeof *header)
        return INBOX_WAITING;
    *header = wire_header_at(inbox_front(inbox));
    struct wire_problem problem;
    if (!wire_header_check(*header, &problem)) {
        fault_set(fault, FAULT_INVALID, "%s", problem.text);
        return INBOX_BROKEN;
    }
    if (header->size <= wire_buffer_size(&inbox->bytes))
        return INBOX_MESSAGE;
    if (header->size <= ORDINARY_BYTES || inbox->charged > 0 ||
        make_room(inbox, header->size, fault))
        return INBOX_WAITING;
    inbox->skipping = header->size - wire_buffer_size(&inbox->bytes);
    wire_buffer_consume(&inbox->bytes, wire_buffer_size(&inbox->bytes));
    return INBOX_SKIPPED;
}

void inbox_shrink(struct inbox *inbox)
{
    wire_buffer_finish(&inbox->bytes);
    budget_give(inbox->budget, inbox->charged);
    inbox->charged = 0;
}

int inbox_first_fd(const struct inbox *inbox)
{
    return inbox->fd_count > 0 ? inbox->fds[0] : -1;
}

void inbox_drop_fd(struct inbox *inbox)
{
    if (inbox->fd_count == 0)
        return;
    if (inbox->fds[0] >= 0)
        close(inbox->fds[0]);
    memmove(inbox->fds, inbox->fds + 1, (size_t)--inbox->fd_count * sizeof *inbox->fds);
}

void inbox_finish(struct inbox *inbox)
{
    inbox_shrink(inbox);
    while (inbox->fd_count > 0)
        inbox_drop_fd(inbox);
}

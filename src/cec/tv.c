#include "cec/tv.h"

#include <errno.h>
#include <linux/cec-funcs.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "cec/adapter.h"

#define RETRY_DELAY SECOND

enum {
    TRIES = 3
};

static bool has_address(const struct tv *tv)
{
    return tv->logical_address != CEC_LOG_ADDR_UNREGISTERED;
}

static struct cec_msg message_to(const struct tv *tv, uint8_t destination)
{
    struct cec_msg message;
    cec_msg_init(&message, tv->logical_address, destination);
    return message;
}

/* Queues a message. Returns its sequence number, or 0 if the kernel has refused it. */
static uint32_t transmit(struct tv *tv, struct cec_msg *message)
{
    if (ioctl(tv->watch.fd, CEC_TRANSMIT, message) == 0)
        return message->sequence;
    if (errno == EPERM) /* another program has cleared our claim */
        (void)adapter_claim(tv->watch.fd);
    return 0;
}

static uint32_t announce_source(struct tv *tv)
{
    struct cec_msg message = message_to(tv, CEC_LOG_ADDR_BROADCAST);
    cec_msg_active_source(&message, tv->physical_address);
    return transmit(tv, &message);
}

/* After the last try a wake-up stays pending, with no timer, until the TV shows a sign of life. A
 * standby is dropped, or it would hit whoever next turns the TV on. */
static void try_again_later(struct tv *tv)
{
    tv->pending = true;
    if (++tv->failures < TRIES) {
        loop_arm(tv->loop, &tv->retry, clock_now() + RETRY_DELAY);
        return;
    }
    tv->pending = tv->power == CEC_POWER_ON;
    if (!tv->warned)
        log_warning("cec: no TV answers on %s; check that CEC is turned on in its menu", tv->path);
    tv->warned = true;
}

static bool may_send_standby(const struct tv *tv)
{
    return tv->physical_address != CEC_PHYS_ADDR_INVALID &&
           (tv->power == CEC_POWER_OFF || !tv->other_source);
}

/* Only one request is under way at a time, so a burst of changes cannot fill the kernel's queue. */
static void send_pending(void *data)
{
    struct tv *tv = data;
    if (!tv->pending || tv->awaited)
        return;
    loop_disarm(tv->loop, &tv->retry);
    tv->pending = false;
    struct cec_msg message = message_to(tv, CEC_LOG_ADDR_TV);
    /* Image View On may be sent with no address, for a TV whose hotplug line is low in standby. */
    if (tv->power == CEC_POWER_ON)
        cec_msg_image_view_on(&message);
    else if (may_send_standby(tv))
        cec_msg_standby(&message);
    else
        return;
    tv->awaited = transmit(tv, &message);
    if (!tv->awaited)
        try_again_later(tv);
}

static void start_request(struct tv *tv)
{
    tv->pending = true;
    tv->failures = 0;
    send_pending(tv);
}

/* `sent` is the awaited message if it was acknowledged, or else NULL. */
static void end_request(struct tv *tv, const struct cec_msg *sent)
{
    tv->awaited = 0;
    if (tv->pending) {
        send_pending(tv);
    } else if (!sent) {
        try_again_later(tv);
    } else if (cec_msg_opcode(sent) == CEC_MSG_IMAGE_VIEW_ON && has_address(tv)) {
        tv->awaited = announce_source(tv);
        if (!tv->awaited)
            try_again_later(tv);
    } else {
        tv->warned = false;
    }
}

/* The TV has switched to the source at this physical address. */
static void follow_route(struct tv *tv, uint16_t address)
{
    tv->turned_off = false;
    tv->other_source = address != tv->physical_address;
    if (tv->other_source)
        return;
    if (tv->power == CEC_POWER_ON)
        announce_source(tv);
    tv->listener->selected(tv->listener->data);
}

static void answer(struct tv *tv, const struct cec_msg *request)
{
    bool on = tv->power == CEC_POWER_ON;
    struct cec_msg reply = message_to(tv, cec_msg_initiator(request));
    switch (cec_msg_opcode(request)) {
    case CEC_MSG_GIVE_DEVICE_POWER_STATUS:
        cec_msg_report_power_status(&reply,
                                    on ? CEC_OP_POWER_STATUS_ON : CEC_OP_POWER_STATUS_STANDBY);
        break;
    case CEC_MSG_MENU_REQUEST: /* some TVs send keys only to a source whose menu is active */
        cec_msg_menu_status(&reply, CEC_OP_MENU_STATE_ACTIVATED);
        break;
    case CEC_MSG_USER_CONTROL_PRESSED:
    case CEC_MSG_USER_CONTROL_RELEASED:
    case CEC_MSG_FEATURE_ABORT:
        return;
    default:
        cec_msg_feature_abort(&reply, cec_msg_opcode(request), CEC_OP_ABORT_UNRECOGNIZED_OP);
        break;
    }
    transmit(tv, &reply);
}

/* The kernel has checked the length of each of these, and itself answers who and where we are. */
static void on_message(struct tv *tv, const struct cec_msg *message)
{
    uint16_t from, to;
    switch (cec_msg_opcode(message)) {
    case CEC_MSG_SET_STREAM_PATH:
        cec_ops_set_stream_path(message, &to);
        follow_route(tv, to);
        break;
    case CEC_MSG_ROUTING_CHANGE:
        cec_ops_routing_change(message, &from, &to);
        follow_route(tv, to);
        break;
    case CEC_MSG_ROUTING_INFORMATION:
        cec_ops_routing_information(message, &to);
        follow_route(tv, to);
        break;
    case CEC_MSG_ACTIVE_SOURCE:
        tv->other_source = true;
        break;
    case CEC_MSG_REQUEST_ACTIVE_SOURCE:
        tv->turned_off = false;
        if (tv->power == CEC_POWER_ON && !tv->other_source)
            announce_source(tv);
        break;
    case CEC_MSG_STANDBY:
        tv->turned_off = true;
        tv->pending = false;
        break;
    default:
        if (!cec_msg_is_broadcast(message) &&
            cec_msg_initiator(message) != CEC_LOG_ADDR_UNREGISTERED)
            answer(tv, message);
        break;
    }
    if (cec_msg_initiator(message) == CEC_LOG_ADDR_TV)
        send_pending(tv);
}

/* A new address means that the TV was plugged in, has got its mains power back, or is leaving deep
 * standby. It is told to show us, unless its user has chosen otherwise. */
static void on_addresses(struct tv *tv, const struct cec_event_state_change *state)
{
    tv->physical_address = state->phys_addr;
    tv->logical_address =
        state->log_addr_mask ? __builtin_ctz(state->log_addr_mask) : CEC_LOG_ADDR_UNREGISTERED;
    if (has_address(tv) && tv->power == CEC_POWER_ON && !tv->other_source && !tv->turned_off)
        start_request(tv);
    else
        send_pending(tv);
}

static void on_ready(void *data, uint32_t events)
{
    struct tv *tv = data;
    if (events & (EPOLLERR | EPOLLHUP)) {
        tv->adapter_gone(tv->data);
        return;
    }
    struct cec_event event;
    if ((events & EPOLLPRI) && ioctl(tv->watch.fd, CEC_DQEVENT, &event) == 0) {
        if (event.event == CEC_EVENT_STATE_CHANGE)
            on_addresses(tv, &event.state_change);
        else if (event.event == CEC_EVENT_LOST_MSGS && tv->awaited)
            end_request(tv, NULL);
    }
    struct cec_msg message = {0};
    if (!(events & EPOLLIN) || ioctl(tv->watch.fd, CEC_RECEIVE, &message) != 0)
        return;
    if (!message.tx_status)
        on_message(tv, &message);
    else if (message.sequence == tv->awaited)
        end_request(tv, message.tx_status & CEC_TX_STATUS_OK ? &message : NULL);
}

bool tv_init(struct tv *tv, int fd)
{
    tv->watch = (struct watch){fd, on_ready, tv};
    tv->retry = (struct timer){.fire = send_pending, .data = tv};
    tv->physical_address = CEC_PHYS_ADDR_INVALID;
    tv->logical_address = CEC_LOG_ADDR_UNREGISTERED;
    /* It is sent at the first event, which the kernel has queued with the present addresses. */
    tv->pending = true;
    return adapter_claim(fd) && loop_watch(tv->loop, &tv->watch, EPOLLIN | EPOLLPRI);
}

void tv_finish(struct tv *tv)
{
    loop_disarm(tv->loop, &tv->retry);
    loop_unwatch(tv->loop, &tv->watch);
    adapter_release(tv->watch.fd);
    close(tv->watch.fd);
}

void tv_set_power(struct tv *tv, enum cec_power power)
{
    tv->power = power;
    if (power == CEC_POWER_ON)
        tv->other_source = tv->turned_off = false;
    start_request(tv);
}

/* Which adapters "auto" takes on a board with two HDMI ports, such as a Raspberry Pi 4. No driver
 * in the emulator names its connector, so these adapters are FIFOs behind a fake glob and ioctl. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/cec.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cec/cec.h"
#include "unit.h"

/* A card's number is the minor number of its node, and that of /dev/null is 3. */
#define CARD_3 "/dev/null"
#define CARD_5 "/dev/zero"

enum {
    PORTS = 2,
    HDMI_0 = 32,
    HDMI_1 = 42,
    DSI = 50
};

static struct port {
    char path[64];
    ino_t inode;
    struct cec_connector_info connector;
    struct cec_log_addrs claim;
    uint8_t last_opcode;
    int transmits;
} ports[PORTS];

static char folder[] = "/tmp/rasterd-cec-XXXXXX";
static struct loop loop;
static struct cec *cec;

/* The parameters are named as in the C library's headers. */
int glob(const char *pattern, int flags, int (*errfunc)(const char *, int), glob_t *pglob)
{
    (void)pattern, (void)flags, (void)errfunc;
    static char *paths[] = {ports[0].path, ports[1].path, NULL};
    *pglob = (glob_t){.gl_pathc = PORTS, .gl_pathv = paths};
    return 0;
}

void globfree(glob_t *pglob)
{
    (void)pglob;
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *data = va_arg(arguments, void *);
    va_end(arguments);
    struct stat status;
    assert_int_equal(fstat(fd, &status), 0);
    /* Without this flag the kernel would wait for the bus in a claim and in a transmit. */
    assert_true(fcntl(fd, F_GETFL) & O_NONBLOCK);
    struct port *port = &ports[status.st_ino == ports[1].inode];
    switch (request) {
    case CEC_ADAP_G_CAPS:
        *(struct cec_caps *)data =
            (struct cec_caps){.capabilities = CEC_CAP_LOG_ADDRS | CEC_CAP_TRANSMIT};
        return 0;
    case CEC_ADAP_G_CONNECTOR_INFO:
        *(struct cec_connector_info *)data = port->connector;
        return 0;
    case CEC_ADAP_G_PHYS_ADDR:
        *(uint16_t *)data = CEC_PHYS_ADDR_INVALID;
        return 0;
    case CEC_ADAP_G_LOG_ADDRS:
        *(struct cec_log_addrs *)data = port->claim;
        return 0;
    case CEC_ADAP_S_LOG_ADDRS:
        port->claim = *(struct cec_log_addrs *)data;
        return 0;
    case CEC_S_MODE:
        return 0;
    case CEC_TRANSMIT:
        port->last_opcode = ((struct cec_msg *)data)->msg[1];
        ((struct cec_msg *)data)->sequence = ++port->transmits;
        return 0;
    default:
        errno = ENOTTY;
        return -1;
    }
}

static int make_ports(void **state)
{
    (void)state;
    assert_non_null(mkdtemp(folder));
    for (int i = 0; i < PORTS; i++) {
        struct port *port = &ports[i];
        struct stat status;
        (void)snprintf(port->path, sizeof port->path, "%s/cec%d", folder, i);
        assert_int_equal(mkfifo(port->path, 0600), 0);
        assert_int_equal(stat(port->path, &status), 0);
        port->inode = status.st_ino;
        port->connector = (struct cec_connector_info){.type = CEC_CONNECTOR_TYPE_DRM,
                                                      .drm = {3, i ? HDMI_1 : HDMI_0}};
    }
    return loop_init(&loop) ? 0 : -1;
}

static int remove_ports(void **state)
{
    (void)state;
    loop_finish(&loop);
    return unlink(ports[0].path) | unlink(ports[1].path) | rmdir(folder);
}

static void start(const char *adapter)
{
    struct fault fault;
    cec = cec_create(&loop, adapter, &(struct cec_listener){0}, &fault);
    assert_non_null(cec);
}

static int stop(void **state)
{
    (void)state;
    cec_destroy(cec);
    return ports[0].claim.num_log_addrs + ports[1].claim.num_log_addrs;
}

/* Returns a bit for each port that is claimed once the picture is on that connector. */
static int claims_with(const char *card, uint32_t connector_id)
{
    cec_set_connector(cec, card, connector_id);
    assert_true(loop_dispatch(&loop, 0));
    return ports[0].claim.num_log_addrs | ports[1].claim.num_log_addrs << 1;
}

static void the_adapter_follows_the_picture(void **state)
{
    (void)state;
    start("auto");
    assert_int_equal(claims_with(CARD_3, HDMI_1), 2);
    assert_int_equal(claims_with(CARD_3, HDMI_0), 1);
    assert_int_equal(claims_with(CARD_3, DSI), 0);
    assert_int_equal(claims_with(CARD_5, HDMI_0), 0);
}

/* A TV in deep standby hides which port it is on. */
static void with_no_monitor_every_port_is_woken(void **state)
{
    (void)state;
    start("auto");
    assert_int_equal(claims_with("", 0), 3);
    cec_set_power(cec, CEC_POWER_ON);
    assert_int_equal(ports[0].last_opcode, CEC_MSG_IMAGE_VIEW_ON);
    assert_int_equal(ports[1].last_opcode, CEC_MSG_IMAGE_VIEW_ON);
    assert_int_equal(claims_with(CARD_3, HDMI_1), 2);
}

static void a_named_adapter_is_used_wherever_the_picture_is(void **state)
{
    (void)state;
    start(ports[1].path);
    assert_int_equal(claims_with(CARD_3, HDMI_0), 2);
}

/* The fake never reports the result of a message, as if the bus were stuck. */
static void a_burst_of_changes_waits_for_one_message(void **state)
{
    (void)state;
    start(ports[0].path);
    assert_int_equal(claims_with("", 0), 1);
    int before = ports[0].transmits;
    for (int i = 0; i < 100; i++)
        cec_set_power(cec, i % 2 ? CEC_POWER_OFF : CEC_POWER_ON);
    assert_int_equal(ports[0].transmits, before + 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(the_adapter_follows_the_picture, stop),
        cmocka_unit_test_teardown(with_no_monitor_every_port_is_woken, stop),
        cmocka_unit_test_teardown(a_named_adapter_is_used_wherever_the_picture_is, stop),
        cmocka_unit_test_teardown(a_burst_of_changes_waits_for_one_message, stop),
    };
    return cmocka_run_group_tests(tests, make_ports, remove_ports);
}

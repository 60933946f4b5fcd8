#include "cec/adapter.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/log.h"

/* What the TV calls us in its list of sources. */
#define OSD_NAME "rasterd"

int adapter_open(const char *path, struct fault *fault)
{
    int fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
    if (fd < 0) {
        fault_set(fault, FAULT_SYSTEM, "cannot open %s: %s%s", path, strerror(errno),
                  errno == EACCES ? "; add rasterd's user to the group video" : "");
        return -1;
    }
    struct cec_caps caps;
    const uint32_t needed = CEC_CAP_LOG_ADDRS | CEC_CAP_TRANSMIT;
    if (ioctl(fd, CEC_ADAP_G_CAPS, &caps) != 0)
        fault_set(fault, FAULT_INVALID, "%s is not a CEC adapter", path);
    else if ((caps.capabilities & needed) != needed)
        fault_set(fault, FAULT_UNSUPPORTED, "%s cannot send CEC messages for a program", path);
    else
        return fd;
    close(fd);
    return -1;
}

static uint16_t read_physical_address(int fd)
{
    uint16_t address;
    return ioctl(fd, CEC_ADAP_G_PHYS_ADDR, &address) == 0 ? address : CEC_PHYS_ADDR_INVALID;
}

/* USB adapters and some drivers do not know their connector. */
static struct adapter_connector read_connector(int fd)
{
    struct cec_connector_info info;
    if (ioctl(fd, CEC_ADAP_G_CONNECTOR_INFO, &info) != 0 || info.type != CEC_CONNECTOR_TYPE_DRM)
        return (struct adapter_connector){0};
    return (struct adapter_connector){info.drm.card_no, info.drm.connector_id};
}

bool adapter_may_serve(int fd, struct adapter_connector connector)
{
    struct adapter_connector own = read_connector(fd);
    if (own.id && connector.id)
        return own.card == connector.card && own.id == connector.id;
    return read_physical_address(fd) != 0;
}

bool adapter_claim(int fd)
{
    uint32_t mode = CEC_MODE_INITIATOR | CEC_MODE_FOLLOWER;
    struct cec_log_addrs present, none = {0};
    if (ioctl(fd, CEC_S_MODE, &mode) != 0 || ioctl(fd, CEC_ADAP_G_LOG_ADDRS, &present) != 0)
        return false;
    /* A claim outlasts its program. One that suits us is kept, with its name: it was made by a
     * daemon that crashed, or by the user with cec-ctl. */
    if (present.num_log_addrs == 1 && present.log_addr_type[0] == CEC_LOG_ADDR_TYPE_PLAYBACK &&
        (present.flags & CEC_LOG_ADDRS_FL_ALLOW_RC_PASSTHRU))
        return true;
    struct cec_log_addrs playback = {
        .cec_version = CEC_OP_CEC_VERSION_1_4,
        .num_log_addrs = 1,
        .vendor_id = CEC_VENDOR_ID_NONE,
        .flags = CEC_LOG_ADDRS_FL_ALLOW_RC_PASSTHRU,
        .osd_name = OSD_NAME,
        .primary_device_type = {CEC_OP_PRIM_DEVTYPE_PLAYBACK},
        .log_addr_type = {CEC_LOG_ADDR_TYPE_PLAYBACK},
        .all_device_types = {CEC_OP_ALL_DEVTYPE_PLAYBACK},
    };
    return ioctl(fd, CEC_ADAP_S_LOG_ADDRS, &none) == 0 &&
           ioctl(fd, CEC_ADAP_S_LOG_ADDRS, &playback) == 0;
}

void adapter_release(int fd)
{
    struct cec_log_addrs present, none = {0};
    if (ioctl(fd, CEC_ADAP_G_LOG_ADDRS, &present) == 0 && strcmp(present.osd_name, OSD_NAME) == 0)
        (void)ioctl(fd, CEC_ADAP_S_LOG_ADDRS, &none);
}

static void describe_addresses(FILE *out, int fd, const struct cec_caps *caps)
{
    unsigned physical = read_physical_address(fd);
    struct cec_log_addrs logical;
    if (physical == CEC_PHYS_ADDR_INVALID)
        (void)fprintf(out, "  no physical address: %s",
                      caps->capabilities & CEC_CAP_PHYS_ADDR ? "set one with cec-ctl"
                                                             : "no TV, or one in deep standby");
    else
        (void)fprintf(out, "  physical address %x.%x.%x.%x%s", physical >> 12, physical >> 8 & 0xf,
                      physical >> 4 & 0xf, physical & 0xf, physical ? "" : " (an HDMI input)");
    if (ioctl(fd, CEC_ADAP_G_LOG_ADDRS, &logical) == 0 && logical.log_addr_mask)
        (void)fprintf(out, ", logical address %u", logical.log_addr[0]);
    (void)fputc('\n', out);
}

void adapter_describe(FILE *out, const char *path)
{
    struct fault fault;
    int fd = adapter_open(path, &fault);
    if (fd < 0) {
        (void)fprintf(out, "%s\n", fault.text);
        return;
    }
    struct cec_caps caps = {0};
    (void)ioctl(fd, CEC_ADAP_G_CAPS, &caps); /* it has just worked in adapter_open */
    char names[sizeof caps.driver + sizeof caps.name + 3];
    (void)snprintf(names, sizeof names, "%.32s, %.32s", caps.driver, caps.name);
    (void)fprintf(out, "%s: CEC adapter, ", path);
    log_print_escaped(out, names);
    struct adapter_connector connector = read_connector(fd);
    if (connector.id)
        (void)fprintf(out, ", on connector %u of card%u", connector.id, connector.card);
    (void)fprintf(out, "%s%s\n", caps.capabilities & CEC_CAP_RC ? "" : ", no remote keys",
                  caps.capabilities & CEC_CAP_NEEDS_HPD ? ", needs the hotplug line" : "");
    describe_addresses(out, fd, &caps);
    close(fd);
}

/* The input part of `rasterd --list`. It opens devices only to ask what they are, and grabs none.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "input/calibration.h"
#include "input/devices.h"
#include "input/role.h"

static void print_line(FILE *out, const char *label, const char *text)
{
    (void)fprintf(out, "  %s: ", label);
    log_print_escaped(out, text);
    (void)fputc('\n', out);
}

static void print_code(FILE *out, const char *name, unsigned code)
{
    if (name)
        (void)fprintf(out, " %s", name);
    else
        (void)fprintf(out, " 0x%x", code);
}

/* A keyboard's hundreds of keys are counted, and not named. */
static void print_codes(FILE *out, const struct libevdev *evdev, const char *label, unsigned type)
{
    enum {
        NAMED_MAX = 16
    };
    unsigned last = (unsigned)libevdev_event_type_get_max(type);
    int count = 0;
    for (unsigned code = 0; code <= last; code++)
        count += libevdev_has_event_code(evdev, type, code);
    if (count == 0)
        return;
    (void)fprintf(out, "  %s:", label);
    int named = 0;
    for (unsigned code = 0; code <= last; code++) {
        if (!libevdev_has_event_code(evdev, type, code) ||
            (type == EV_KEY && count > NAMED_MAX && role_is_client_key(code)))
            continue;
        print_code(out, libevdev_event_code_get_name(type, code), code);
        if (type == EV_ABS)
            (void)fprintf(out, "=%d..%d", libevdev_get_abs_minimum(evdev, code),
                          libevdev_get_abs_maximum(evdev, code));
        named++;
    }
    if (named < count)
        (void)fprintf(out, named ? " and %d more" : " %d", count - named);
    (void)fputc('\n', out);
}

static void print_abilities(FILE *out, const struct libevdev *evdev)
{
    (void)fprintf(out, "  id: bus %04x, vendor %04x, product %04x, version %04x",
                  libevdev_get_id_bustype(evdev), libevdev_get_id_vendor(evdev),
                  libevdev_get_id_product(evdev), libevdev_get_id_version(evdev));
    for (unsigned code = 0; code <= INPUT_PROP_MAX; code++) {
        if (libevdev_has_property(evdev, code)) {
            (void)fputc(',', out);
            print_code(out, libevdev_property_get_name(code), code);
        }
    }
    (void)fputc('\n', out);
    print_codes(out, evdev, "absolute axes", EV_ABS);
    print_codes(out, evdev, "relative axes", EV_REL);
    print_codes(out, evdev, "keys", EV_KEY);
    print_codes(out, evdev, "switches", EV_SW);
    print_codes(out, evdev, "lights", EV_LED);
}

static void print_use(FILE *out, const struct node *node, const struct libevdev *evdev,
                      const struct input_config *config)
{
    struct role role = role_of(evdev);
    char remark[ROLE_REMARK_SIZE];
    role_remark(evdev, remark);
    if (!role_name(role)) {
        print_line(out, "passed over", remark);
        return;
    }
    print_line(out, "role", role_name(role));
    if (*remark)
        print_line(out, "note", remark);
    const struct input_filter *filter = role_filter(role, &config->filter);
    if (filter)
        (void)fprintf(out, "  filter: debounce %d ms, max jump %d%%, min pressure %d\n",
                      filter->debounce_ms, filter->max_jump, filter->min_pressure);
    else if (role_is_touch(role))
        print_line(out, "filter", "off");
    if (role_is_absolute(role)) {
        struct calibration calibration;
        calibration_choose(&calibration, node, config);
        print_line(out, "calibration", *calibration.description ? calibration.description : "none");
    }
}

static void print_device(FILE *out, const struct node *node, const struct input_config *config)
{
    (void)fprintf(out, "%s: \"", node->path);
    log_print_escaped(out, node->name);
    (void)fputs("\"\n", out);
    char link[PATH_MAX];
    if (node_find_link(node, "by-id", link, sizeof link))
        print_line(out, "link", link);
    if (node_find_link(node, "by-path", link, sizeof link))
        print_line(out, "link", link);

    const char *exclusion = node_exclusion(node, config);
    if (!config->devices)
        exclusion = "--no-input, or the virtual display, leaves all devices alone";
    if (exclusion)
        print_line(out, "passed over", exclusion);

    struct libevdev *evdev = NULL;
    int fd = open(node->path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    int error = fd < 0 ? errno : -libevdev_new_from_fd(fd, &evdev);
    if (error) {
        struct fault fault;
        node_explain(node, error, &fault);
        print_line(out, "error", fault.text);
    } else {
        if (!exclusion)
            print_use(out, node, evdev, config);
        print_abilities(out, evdev);
    }
    libevdev_free(evdev);
    if (fd >= 0)
        close(fd);
}

static int compare_paths(const void *a, const void *b)
{
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

void devices_list(FILE *out, const char *directory, const struct input_config *config)
{
    char pattern[PATH_MAX];
    (void)snprintf(pattern, sizeof pattern, "%s/event*", directory);
    glob_t found = {0};
    if (glob(pattern, GLOB_NOSORT, NULL, &found) == 0)
        qsort(found.gl_pathv, found.gl_pathc, sizeof *found.gl_pathv, compare_paths);
    else
        (void)fprintf(out, "No input device in %s.\n", directory);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        struct node node;
        if (node_init(&node, directory, strrchr(found.gl_pathv[i], '/') + 1)) {
            node_read_name(&node);
            print_device(out, &node, config);
        }
    }
    globfree(&found);
}

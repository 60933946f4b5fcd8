/* Finds the adapters to use. Hotplug is by inotify on /dev, which also sees udev set a node's group
 * and make links to it. */
#include "cec/cec.h"

#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "cec/adapter.h"
#include "cec/tv.h"

#define ALL_ADAPTERS "/dev/cec[0-9]*"

/* How long udev may take over a new node. A problem is logged only if it lasts this long. */
#define SETTLE_DELAY (2 * SECOND)

/* An adapter in use. */
struct entry {
    struct cec *cec;
    struct entry *next;
    struct tv tv;
    char path[];
};

struct cec {
    struct loop *loop;
    const char *path; /* NULL for auto */
    struct cec_listener listener;
    struct adapter_connector connector;
    enum cec_power power;
    struct entry *entries;
    struct watch notify;
    struct timer scan, settled;
    struct fault logged;
};

static void remove_entry(struct entry *entry)
{
    struct entry **link = &entry->cec->entries;
    while (*link != entry)
        link = &(*link)->next;
    *link = entry->next;
    tv_finish(&entry->tv);
    free(entry);
}

static void schedule_scans(struct cec *cec)
{
    loop_arm(cec->loop, &cec->scan, 0);
    loop_arm(cec->loop, &cec->settled, clock_now() + SETTLE_DELAY);
}

static void on_adapter_gone(void *data)
{
    struct entry *entry = data;
    log_info("cec: %s is gone", entry->path);
    schedule_scans(entry->cec); /* another may have its path already */
    remove_entry(entry);
}

static bool add_entry(struct cec *cec, const char *path, int fd, struct fault *problem)
{
    size_t path_size = strlen(path) + 1;
    struct entry *entry = malloc(sizeof *entry + path_size);
    if (!entry)
        return fault_set(problem, FAULT_MEMORY, "no memory for %s", path);
    entry->cec = cec;
    memcpy(entry->path, path, path_size);
    entry->tv = (struct tv){.loop = cec->loop,
                            .path = entry->path,
                            .power = cec->power,
                            .listener = &cec->listener,
                            .adapter_gone = on_adapter_gone,
                            .data = entry};
    if (!tv_init(&entry->tv, fd)) {
        fault_set(problem, FAULT_SYSTEM, "cannot use %s: %s", path, strerror(errno));
        free(entry);
        return false;
    }
    entry->next = cec->entries;
    cec->entries = entry;
    log_info("cec: using %s", path);
    return true;
}

static void update_adapter(struct cec *cec, const char *path, struct fault *problem)
{
    struct entry *entry = cec->entries;
    while (entry && strcmp(entry->path, path) != 0)
        entry = entry->next;
    int fd = entry ? entry->tv.watch.fd : adapter_open(path, problem);
    if (fd < 0)
        return;
    bool wanted = cec->path || adapter_may_serve(fd, cec->connector);
    if (entry && !wanted) {
        log_info("cec: leaving %s, which is not on the display's connector", path);
        remove_entry(entry);
    } else if (!entry && !(wanted && add_entry(cec, path, fd, problem))) {
        close(fd);
    }
}

static void scan(void *data)
{
    struct cec *cec = data;
    struct fault problem;
    fault_set(&problem, FAULT_NOT_FOUND,
              "found no adapter for the display; waiting for one (rasterd --list shows them all)");
    glob_t found = {0};
    if (cec->path)
        update_adapter(cec, cec->path, &problem);
    else if (glob(ALL_ADAPTERS, 0, NULL, &found) == 0)
        for (size_t i = 0; i < found.gl_pathc; i++)
            update_adapter(cec, found.gl_pathv[i], &problem);
    globfree(&found);

    if (cec->entries) {
        cec->logged = (struct fault){0};
    } else if (!cec->settled.armed && strcmp(problem.text, cec->logged.text) != 0) {
        log_warning("cec: %s", problem.text);
        cec->logged = problem;
    }
}

static void on_notify(void *data, uint32_t events)
{
    (void)events;
    struct cec *cec = data;
    char changes[4096]; /* the contents are ignored, since a scan follows */
    if (read(cec->notify.fd, changes, sizeof changes) > 0)
        schedule_scans(cec);
}

struct cec *cec_create(struct loop *loop, const char *adapter, const struct cec_listener *listener,
                       struct fault *fault)
{
    struct cec *cec = malloc(sizeof *cec);
    if (!cec) {
        fault_set(fault, FAULT_MEMORY, "no memory for CEC");
        return NULL;
    }
    *cec = (struct cec){
        .loop = loop,
        .path = strcmp(adapter, "auto") == 0 ? NULL : adapter,
        .listener = *listener,
        .power = CEC_POWER_ON,
        .notify = {inotify_init1(IN_NONBLOCK | IN_CLOEXEC), on_notify, cec},
        .scan = {.fire = scan, .data = cec},
        .settled = {.fire = scan, .data = cec},
    };
    if (cec->notify.fd < 0 ||
        inotify_add_watch(cec->notify.fd, "/dev", IN_CREATE | IN_MOVED_TO | IN_ATTRIB) < 0 ||
        !loop_watch(loop, &cec->notify, EPOLLIN))
        log_warning("cec: an adapter that appears later will not be noticed: inotify: %s",
                    strerror(errno));
    schedule_scans(cec);
    return cec;
}

void cec_destroy(struct cec *cec)
{
    if (!cec)
        return;
    for (struct entry *entry; (entry = cec->entries); free(entry)) {
        cec->entries = entry->next;
        tv_finish(&entry->tv);
    }
    loop_disarm(cec->loop, &cec->scan);
    loop_disarm(cec->loop, &cec->settled);
    if (cec->notify.fd >= 0) {
        loop_unwatch(cec->loop, &cec->notify);
        close(cec->notify.fd);
    }
    free(cec);
}

void cec_set_connector(struct cec *cec, const char *card, uint32_t connector_id)
{
    struct stat status;
    struct adapter_connector connector = {0};
    if (!cec || (connector_id && stat(card, &status) != 0))
        return;
    if (connector_id)
        connector = (struct adapter_connector){minor(status.st_rdev), connector_id};
    if (connector.card != cec->connector.card || connector.id != cec->connector.id)
        schedule_scans(cec);
    cec->connector = connector;
}

void cec_set_power(struct cec *cec, enum cec_power power)
{
    if (!cec)
        return;
    cec->power = power;
    for (struct entry *entry = cec->entries; entry; entry = entry->next)
        tv_set_power(&entry->tv, power);
}

void cec_list(FILE *out)
{
    glob_t found = {0};
    if (glob(ALL_ADAPTERS, 0, NULL, &found) != 0)
        (void)fputs("No CEC adapter.\n", out);
    for (size_t i = 0; i < found.gl_pathc; i++)
        adapter_describe(out, found.gl_pathv[i]);
    globfree(&found);
}

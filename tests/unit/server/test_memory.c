/* The default memory limits, and the files that the machine's size is read from. */
#include "unit.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>

#include "server/machine.h"
#include "server/settings.h"

#define MIB ((uint64_t)1 << 20)

static void limits_follow_the_machine_unless_they_are_set(void **state)
{
    (void)state;
    /* In MiB, with 0 for a limit that is not set. */
    static const struct {
        uint64_t machine, set_client, set_total, client, total;
    } rows[] = {
        {8192, 0, 0, 256, 1024},    {2048, 0, 0, 256, 1024},   {1024, 0, 0, 256, 512},
        {512, 0, 0, 128, 256},      {32, 0, 0, 32, 64},        {512, 200, 0, 200, 400},
        {512, 900, 0, 900, 1024},   {512, 0, 1024, 256, 1024}, {8192, 0, 100, 256, 100},
        {64, 300, 2048, 300, 2048},
    };
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        struct settings settings;
        settings_init(&settings);
        settings.client_memory = rows[i].set_client * MIB;
        settings.total_memory = rows[i].set_total * MIB;
        settings_fit_memory(&settings, rows[i].machine * MIB);
        assert_int_equal(settings.client_memory, rows[i].client * MIB);
        assert_int_equal(settings.total_memory, rows[i].total * MIB);
    }
}

static char root[] = "/tmp/rasterd-machine-XXXXXX";

static void put(const char *name, const char *text)
{
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, 0700); /* most are there already */
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

static void the_tightest_cgroup_limit_counts(void **state)
{
    (void)state;
    struct sysinfo system = {0};
    assert_true(mkdtemp(root) && sysinfo(&system) == 0);
    uint64_t ram = (uint64_t)system.totalram * system.mem_unit;
    assert_in_range(machine_memory(root), ram - MIB, ram);

    put("proc/self/cgroup", "0::/system.slice/rasterd.service\n");
    put("sys/fs/cgroup/system.slice/rasterd.service/memory.max", "max\n");
    put("sys/fs/cgroup/user.slice/memory.max", "1000\n");
    assert_in_range(machine_memory(root), ram - MIB, ram);
    put("sys/fs/cgroup/memory.max", "9000\n"); /* as in a container */
    assert_int_equal(machine_memory(root), 9000);
    put("sys/fs/cgroup/system.slice/memory.max", "8000\n");
    assert_int_equal(machine_memory(root), 8000);
    put("sys/fs/cgroup/system.slice/rasterd.service/memory.high", "7000\n");
    assert_int_equal(machine_memory(root), 7000);

    put("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/kiosk\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
    put("sys/fs/cgroup/memory/kiosk/memory.limit_in_bytes", "20000\n");
    assert_int_equal(machine_memory(root), 20000);
    assert_int_equal(nftw(root, remove_entry, 8, FTW_DEPTH), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(limits_follow_the_machine_unless_they_are_set),
        cmocka_unit_test(the_tightest_cgroup_limit_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

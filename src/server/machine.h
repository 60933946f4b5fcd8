/* How much memory the daemon can count on. */
#pragma once

#include <stdint.h>

/* The least of the machine's RAM and the limits of this process's cgroup and those above it. `root`
 * is put before /proc and /sys, and is "" except in tests. */
uint64_t machine_memory(const char *root);

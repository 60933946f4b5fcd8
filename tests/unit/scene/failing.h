/* Stands between the scene and the C library's ways of getting memory, files and threads. */
#pragma once

#include <stdatomic.h>

/* Counts down at each such call, and the call that finds it at 1 fails. */
extern atomic_int failing_countdown;

/* Calls so far, and bytes that are mapped now. */
extern atomic_long failing_calls, failing_mapped;

/* The config file. */
#include "fuzz.h"

#include <string.h>

#include "server/config.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    FILE *file = fmemopen((void *)data, size, "r");
    REQUIRE(file);
    struct settings settings;
    struct fault fault;
    settings_init(&settings);
    if (config_read(&settings, file, "name", &fault))
        REQUIRE(settings.max_clients > 0 && settings.threads >= 0 && settings.display.width >= 0);
    else
        REQUIRE(strncmp(fault.text, "name:", 5) == 0 && strtol(fault.text + 5, NULL, 10) > 0);
    settings_finish(&settings);
    (void)fclose(file);
    return 0;
}

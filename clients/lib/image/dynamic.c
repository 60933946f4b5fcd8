#include "image/dynamic.h"

#include <dlfcn.h>
#include <string.h>

bool dynamic_load(const struct dynamic_library *library, void *functions, const char *title,
                  struct failure *failure)
{
    void *handle = dlopen(library->soname, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    void *found = handle;
    for (size_t i = 0; found && library->symbols[i]; i++) {
        found = dlsym(handle, library->symbols[i]);
        memcpy((char *)functions + i * sizeof found, &found, sizeof found);
    }
    if (!found) {
        const char *why = dlerror();
        failure_set(failure, RD_ERROR_UNSUPPORTED, "%s files need the package %s (%s)", title,
                    library->package, why ? why : library->soname);
    }
    if (handle)
        dlclose(handle);
    return found != NULL;
}

#include "field/fem/loader.h"

#include "base/numeric.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const char module_name[] = "icsweep-fem.so";

bool ics_fem_find_file(const char *name, char *path, size_t size, ics_error *why)
{
    static const char *const folders[] = {".", "icsweep", ICSWEEP_MODULE_FOLDER_FROM_PROGRAM};
    Dl_info holder;
    const char *origins[] = {dladdr(module_name, &holder) && strchr(holder.dli_fname, '/') ? holder.dli_fname
                                                                                           : "",
                             "/proc/self/exe"};
    for (int i = 0; i < ICS_COUNT(origins); i++) {
        char origin[PATH_MAX];
        char *slash = realpath(origins[i], origin) ? strrchr(origin, '/') : NULL;
        for (int k = 0; slash && k < ICS_COUNT(folders); k++)
            if (snprintf(path, size, "%.*s/%s/%s", (int)(slash - origin), origin, folders[k], name) <
                    (int)size &&
                !access(path, R_OK))
                return true;
    }
    ics_error_set(why, "%s is not installed: build icsweep where Gmsh and CHOLMOD are (docs/install.md)",
                  name);
    return false;
}

/* The module is never unloaded, so after the first time this only looks it up. */
static const ics_fem_module *load_module(ics_error *why)
{
    char found[PATH_MAX];
    const char *path = getenv("ICSWEEP_FEM_MODULE");
    if (!path && !ics_fem_find_file(module_name, found, sizeof found, why))
        return NULL;
    path = path ? path : found;
    void *handle = dlopen(path, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    const ics_fem_module *module = handle ? dlsym(handle, ICS_FEM_SYMBOL) : NULL;
    if (!module)
        ics_error_set(why, "%s", dlerror());
    else if (strcmp(module->version, ICSWEEP_VERSION) != 0)
        ics_error_set(why, "%s is of version %s", path, module->version);
    else
        return module;
    return NULL;
}

bool ics_fem_is_available(ics_error *why)
{
    const ics_fem_module *module = load_module(why);
    return module && module->is_ready(why);
}

ics_code ics_fem_create(const ics_setting *setting, ics_field **created)
{
    const ics_fem_module *module = load_module(NULL);
    return module ? module->create(setting, created) : ICS_FEM_UNAVAILABLE;
}

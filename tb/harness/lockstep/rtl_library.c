#include "tb/harness/lockstep/rtl_library.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define TEXT_OF(words) #words
#define TEXT(macro) TEXT_OF(macro)

static const char *allowed_names;

void rtl_library_allow_only(const char *names) {
    allowed_names = names;
}

static bool is_allowed(const char *name) {
    if (!allowed_names) {
        return true;
    }
    char list[NAME_MAX], word[NAME_MAX];
    snprintf(list, sizeof list, " %s ", allowed_names);
    snprintf(word, sizeof word, " %s ", name);
    return strstr(list, word) != NULL;
}

/* ISO C has no cast from dlsym's result to a function's pointer. */
static bool find(void *shared, const char *name, const char *ending, void *function) {
    char symbol[NAME_MAX];
    snprintf(symbol, sizeof symbol, "%s%s", name, ending);
    void *address = dlsym(shared, symbol);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

const char *rtl_library_load(const rtl_library *library, rtl_functions *functions) {
    const char *name = library->name;
    if (!is_allowed(name)) {
        static char trouble[2 * NAME_MAX];
        snprintf(trouble, sizeof trouble,
                 "this test loads %s: add that to its suite's libraries in tb/sim/suites.c", name);
        return trouble;
    }
    char file[NAME_MAX];
    snprintf(file, sizeof file, "lib%s.so", name);
    void *shared = dlopen(file, RTLD_NOW);
    const bool is_whole = shared && find(shared, name, TEXT(RTL_CREATE), &functions->create) &&
                          find(shared, name, TEXT(RTL_SET_INPUTS), &functions->set_inputs) &&
                          find(shared, name, TEXT(RTL_SET_CLOCK), &functions->set_clock) &&
                          find(shared, name, TEXT(RTL_DESTROY), &functions->destroy);
    return is_whole ? NULL : dlerror();
}

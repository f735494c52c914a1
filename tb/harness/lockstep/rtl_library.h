/* A Verilated probe is a shared library, libNAME.so, and is loaded when a test first opens a chip
 * of it. mk/verilator.mk builds it.
 */
#ifndef IZKEY_RTL_LIBRARY_H
#define IZKEY_RTL_LIBRARY_H

#include "tb/harness/lockstep/rtl_abi.h"

typedef struct {
    const char *name;
} rtl_library;

/* Defines `const rtl_library rtl_NAME`. */
#define RTL_LIBRARY(name) const rtl_library rtl_##name = {#name}

typedef struct {
    rtl_create *create;
    rtl_set_inputs *set_inputs;
    rtl_set_clock *set_clock;
    rtl_destroy *destroy;
} rtl_functions;

/* From now on, only these libraries can be loaded. `names` has a space between each two. This keeps
 * a test from loading one that make was not asked to bring up to date. */
void rtl_library_allow_only(const char *names);

/* Returns NULL, or why the library could not be loaded. */
const char *rtl_library_load(const rtl_library *library, rtl_functions *functions);

#endif

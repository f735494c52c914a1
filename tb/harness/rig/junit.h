/* Results as JUnit XML, which CI servers show. Check's own XML keeps only a process's last test. */
#ifndef IZKEY_JUNIT_H
#define IZKEY_JUNIT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *suite, *name;
    enum { JUNIT_PASSED, JUNIT_FAILED, JUNIT_SKIPPED } outcome;
    uint64_t microseconds;
    char text[2048]; /* why it failed or was skipped */
} junit_case;

/* The cases of each suite must be adjacent. On failure it prints the reason and returns false. */
bool junit_write(const char *path, const junit_case *cases, size_t count);

#endif

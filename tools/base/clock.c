#include "tools/base/clock.h"

#include <errno.h>
#include <time.h>

uint64_t clock_now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

void clock_wait_ms(unsigned duration) {
    struct timespec left = {(time_t)(duration / 1000), (long)(duration % 1000) * 1000000};
    while (nanosleep(&left, &left) != 0 && errno == EINTR) {
    }
}

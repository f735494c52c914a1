/* Listens to a bus and says in one line what each transaction did. Passwords and data never
 * appear, nor does the scratchpad, through which passwords pass. */
#ifndef IZKEY_BUS_LOG_H
#define IZKEY_BUS_LOG_H

#include "tools/tasks/transaction.h"

typedef struct {
    FILE *out;
    uint64_t fall_ns, reset_end_ns; /* the second is 0 until there has been a reset */
    bool unsaid;                    /* something has happened since the last line */
    transaction heard;
} bus_log;

/* Takes the bus's edge hook. */
void bus_log_start(bus_log *log, virtual_keys *keys, FILE *out);

/* Only the next reset ends a transaction. This prints the one under way, for when the host has
 * fallen quiet; if the host then goes on with it, it is printed again. */
void bus_log_flush(bus_log *log);

/* Prints a transaction's line, with no newline. In a recording, an unknown command byte is not
 * shown: it could be another chip's data, or a part of a password that follows a false reset. */
void bus_log_say(FILE *out, const transaction *heard, bool is_recording);

#endif

/* The messages of OWFS's network protocol. Each opens with six big-endian 32-bit numbers. */
#ifndef IZKEY_OWSERVER_MESSAGES_H
#define IZKEY_OWSERVER_MESSAGES_H

#include "tools/onewire/rom_commands.h"

enum { OWSERVER_HEADER_SIZE = 24, OWSERVER_REQUEST_LIMIT = 128, OWSERVER_PAYLOAD_LIMIT = 65536 };

/* There is none that writes. */
typedef enum { OWSERVER_READ = 2, OWSERVER_LIST = 7 } owserver_verb;

typedef struct {
    owserver_verb verb;
    char path[OWSERVER_REQUEST_LIMIT - OWSERVER_HEADER_SIZE];
    size_t size; /* of a read */
} owserver_request;

/* Returns the message's size. */
size_t owserver_encode(const owserver_request *request, uint8_t message[OWSERVER_REQUEST_LIMIT]);

/* A reply, as it arrives. Start one as {0}. */
typedef struct {
    bool refused;
    size_t size;                              /* of the payload */
    char payload[OWSERVER_PAYLOAD_LIMIT + 1]; /* a NUL follows it */
    uint8_t header[OWSERVER_HEADER_SIZE];
    size_t received;
} owserver_reply;

typedef enum { REPLY_UNFINISHED, REPLY_WHOLE, REPLY_MALFORMED } reply_progress;

/* Takes the next bytes, in pieces of any size, for as long as it returns REPLY_UNFINISHED. It
 * passes over the "still working" messages that may come first. */
reply_progress owserver_take(owserver_reply *reply, const uint8_t *bytes, size_t count);

/* Finds the chips in a listing: "/uncached/02.2BC5FB000000,/uncached/bus.0". */
void owserver_parse_listing(const char *listing, chip_list *chips);

#endif

#include "tools/onewire/owserver/messages.h"

#include "tools/base/bytes.h"

#include <string.h>

enum { VERSION, PAYLOAD_SIZE, VERB_OR_RESULT, FLAGS, SIZE, OFFSET, FIELD_COUNT };
enum {
    FIELD_SIZE = 4,
    FROM_A_CLIENT = 0x100, /* with no other flag, ROM names are as 02.2BC5FB000000 */
    NAME_LENGTH = 3 + 2 * SERIAL_SIZE
};

static const uint64_t still_working = UINT32_MAX; /* as the payload's size */

size_t owserver_encode(const owserver_request *request, uint8_t message[OWSERVER_REQUEST_LIMIT]) {
    const size_t path_size = strlen(request->path) + 1;
    const uint64_t fields[FIELD_COUNT] = {[PAYLOAD_SIZE] = path_size,
                                          [VERB_OR_RESULT] = request->verb,
                                          [FLAGS] = FROM_A_CLIENT,
                                          [SIZE] = request->size};
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        bytes_put_be(message + FIELD_SIZE * i, FIELD_SIZE, fields[i]);
    }
    memcpy(message + OWSERVER_HEADER_SIZE, request->path, path_size);
    return OWSERVER_HEADER_SIZE + path_size;
}

static uint64_t field(const owserver_reply *reply, size_t index) {
    return bytes_get_be(reply->header + FIELD_SIZE * index, FIELD_SIZE);
}

static bool take_header(owserver_reply *reply) {
    if (field(reply, VERSION) != 0) {
        return false;
    }
    if (field(reply, PAYLOAD_SIZE) == still_working) {
        reply->received = 0;
        return true;
    }
    reply->refused = field(reply, VERB_OR_RESULT) > INT32_MAX;
    reply->size = (size_t)field(reply, PAYLOAD_SIZE);
    return reply->size <= OWSERVER_PAYLOAD_LIMIT;
}

reply_progress owserver_take(owserver_reply *reply, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const size_t place = reply->received++;
        if (place < OWSERVER_HEADER_SIZE) {
            reply->header[place] = bytes[i];
        } else {
            reply->payload[place - OWSERVER_HEADER_SIZE] = (char)bytes[i];
        }
        if (reply->received == OWSERVER_HEADER_SIZE && !take_header(reply)) {
            return REPLY_MALFORMED;
        }
        if (reply->received == OWSERVER_HEADER_SIZE + reply->size) {
            reply->payload[reply->size] = '\0';
            return REPLY_WHOLE;
        }
    }
    return REPLY_UNFINISHED;
}

/* `name` is followed by a comma or the end. */
static void add_chip(const char *name, chip_list *chips) {
    if (strspn(name, HEX_DIGITS) != 2 || name[2] != '.' ||
        strspn(name + 3, HEX_DIGITS) != NAME_LENGTH - 3) {
        return;
    }
    uint8_t wire[1 + SERIAL_SIZE] = {(uint8_t)hex_value(name, 2)};
    bytes_put_be(wire + 1, SERIAL_SIZE, hex_value(name + 3, NAME_LENGTH - 3));
    if (chips->count == CHIP_LIMIT) {
        chips->has_more = true;
    } else {
        chips->codes[chips->count++] = rom_with_crc(bytes_get_le(wire, sizeof wire));
    }
}

void owserver_parse_listing(const char *listing, chip_list *chips) {
    *chips = (chip_list){0};
    while (*listing) {
        const size_t length = strcspn(listing, ",");
        if (length > NAME_LENGTH && listing[length - NAME_LENGTH - 1] == '/') {
            add_chip(listing + length - NAME_LENGTH, chips);
        }
        listing += length + (listing[length] == ',');
    }
}

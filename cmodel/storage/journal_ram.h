/* Twin of rtl/storage/journal_ram.v. It is the key's RAM with other first contents. */
#ifndef IZKEY_JOURNAL_RAM_H
#define IZKEY_JOURNAL_RAM_H

#include "cmodel/iz1991_ram.h"
#include "cmodel/storage/journal_record.h"

#include <string.h>

enum { TRAILER_SIZE = RECORD_SIZE - RECORD_MARK };

static inline void journal_ram_init(iz1991_ram *ram, const uint8_t *stamp) {
    uint8_t trailer[TRAILER_SIZE] = {0xA9, 0x01};
    memcpy(&trailer[RECORD_STAMP - RECORD_MARK], stamp, JOURNAL_STAMP_SIZE);
    ram->read_data = 0;
    for (size_t at = 0; at < sizeof ram->bytes; at += TRAILER_SIZE) {
        memcpy(&ram->bytes[at], trailer, TRAILER_SIZE);
    }
}

#endif

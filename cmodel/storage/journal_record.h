/* Twin of rtl/storage/journal_record.v. */
#ifndef IZKEY_JOURNAL_RECORD_H
#define IZKEY_JOURNAL_RECORD_H

#include "cmodel/storage/journal_crc32.h"

/* Where each part of a record starts. */
enum {
    RECORD_MARK = 256,
    RECORD_NUMBER = 258,
    RECORD_STAMP = 262,
    RECORD_FINGERPRINT_END = 270,
    RECORD_SEAL = 283,
    RECORD_CRC = 284,
    RECORD_SIZE = 288,
    JOURNAL_STAMP_SIZE = RECORD_CRC - RECORD_STAMP
};

typedef struct {
    struct {
        uint32_t crc;
    } crc32;
    uint8_t last_remainder;
    bool good, newer, same, ours, torn, unsealed, exact;
} journal_record;

/* What a transfer is for. */
typedef struct {
    bool programs, at_trailer, seals;
} record_transfer;

static inline uint8_t journal_record_crc_byte(const journal_record *record) {
    return (uint8_t)(record->crc32.crc >> 24);
}

static inline uint8_t journal_record_send(const journal_record *record, record_transfer transfer,
                                          unsigned index, uint8_t staged) {
    const bool withheld = index == RECORD_SEAL && transfer.programs && !transfer.seals;
    return index >= RECORD_CRC ? journal_record_crc_byte(record) : withheld ? 0xFF : staged;
}

static inline bool journal_record_last(const journal_record *record, record_transfer transfer,
                                       unsigned index) {
    if (transfer.at_trailer && !transfer.programs) {
        return index == RECORD_STAMP - 1 || !record->good || !(record->same || record->newer);
    }
    return index == (transfer.seals                              ? RECORD_SEAL
                     : transfer.programs && !transfer.at_trailer ? RECORD_MARK - 1
                                                                 : RECORD_SIZE - 1);
}

static inline bool journal_record_in_number(unsigned index) {
    return index >= RECORD_NUMBER && index < RECORD_STAMP;
}

static inline bool journal_record_steady(const journal_record *record) {
    return journal_record_crc_byte(record) == record->last_remainder;
}

/* The clock edge with `starting`. */
static inline void journal_record_start(journal_record *record, record_transfer transfer,
                                        bool found) {
    if (!transfer.at_trailer) {
        record->last_remainder = journal_record_crc_byte(record);
        record->crc32.crc = JOURNAL_CRC32_START;
    }
    record->good = record->ours = record->unsealed = record->exact = true;
    record->torn = false;
    record->same = found;
    record->newer = !found;
}

/* The clock edge with `bit_done`. */
static inline void journal_record_take_bit(journal_record *record, record_transfer transfer,
                                           unsigned index, bool sent_bit, bool read_bit) {
    const bool line_bit = transfer.programs ? sent_bit : read_bit;
    record->crc32.crc = journal_crc32_shift(record->crc32.crc, line_bit && index != RECORD_SEAL);
    record->unsealed = record->unsealed && (read_bit || index != RECORD_SEAL);
    if (read_bit == sent_bit) {
        return;
    }
    record->exact = false;
    if (index < RECORD_MARK) {
        return;
    }
    if (index < RECORD_NUMBER || index >= RECORD_CRC) {
        record->good = false;
    } else if (index < RECORD_STAMP) {
        record->newer = record->same ? read_bit : record->newer;
        record->same = false;
    } else if (index < RECORD_FINGERPRINT_END) {
        record->ours = false;
    } else if (index == RECORD_SEAL) {
        record->torn = true;
    }
}

#endif

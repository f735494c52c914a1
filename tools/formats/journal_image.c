#include "tools/formats/journal_image.h"

#include "tools/base/bytes.h"
#include "tools/formats/identity/rom_code.h"
#include "tools/formats/identity/tag_id.h"

#include <inttypes.h>

enum { JOURNAL_ADDRESS = 0x100000, SLOT_SIZE = 512, SLOT_COUNT = 2048, SECTOR_SLOTS = 8 };

/* Fields that the hardware does not tell apart: the mark's second byte, and the stamp's identity.
 */
enum {
    VERSION_AT = RECORD_MARK + 1,
    ROM_AT = RECORD_FINGERPRINT_END,
    TAG_AT = ROM_AT + ROM_SIZE - 1,
    RATE_AT = TAG_AT + TAG_SIZE
};
enum { MAGIC = 0xA9, FORMAT_VERSION = 1, ERASED = 0xFF };

typedef enum { BLANK, GOOD, NEWER_VERSION, DAMAGED, SLOT_KINDS } slot_kind;

typedef struct {
    const uint8_t *bytes;
    slot_kind kinds[SLOT_COUNT];
    unsigned counts[SLOT_KINDS];
    size_t newest[SLOT_KINDS]; /* the slot with each kind's highest sequence number */
} journal;

static const uint8_t *record_in(const journal *ring, size_t slot) {
    return ring->bytes + slot * SLOT_SIZE;
}

static uint32_t sequence_in(const journal *ring, size_t slot) {
    return (uint32_t)bytes_get_be(record_in(ring, slot) + RECORD_NUMBER, 4);
}

/* The seal is programmed last, and the CRC takes it as 00h. */
static bool has_good_crc(const uint8_t *record) {
    uint8_t sealed[RECORD_SIZE];
    memcpy(sealed, record, RECORD_SIZE);
    sealed[RECORD_SEAL] = 0x00;
    return journal_crc32_of(sealed, RECORD_SIZE) == 0;
}

static slot_kind classify(const uint8_t *record) {
    if (all_are(ERASED, record, RECORD_SIZE)) {
        return BLANK;
    }
    if (record[RECORD_MARK] != MAGIC || record[VERSION_AT] < FORMAT_VERSION ||
        !has_good_crc(record)) {
        return DAMAGED;
    }
    return record[VERSION_AT] == FORMAT_VERSION ? GOOD : NEWER_VERSION;
}

static void survey(journal *ring) {
    for (size_t slot = 0; slot < SLOT_COUNT; slot++) {
        slot_kind kind = ring->kinds[slot] = classify(record_in(ring, slot));
        if (ring->counts[kind]++ == 0 ||
            sequence_in(ring, slot) >= sequence_in(ring, ring->newest[kind])) {
            ring->newest[kind] = slot;
        }
    }
}

/* Returns the later format version that wrote the journal last, or 0. Such a format may keep its
 * CRC elsewhere, so with no good record it is enough that most used slots name the same one. */
static unsigned later_version(const journal *ring) {
    size_t newest = ring->newest[NEWER_VERSION];
    if (ring->counts[NEWER_VERSION] &&
        (!ring->counts[GOOD] ||
         sequence_in(ring, newest) >= sequence_in(ring, ring->newest[GOOD]))) {
        return record_in(ring, newest)[VERSION_AT];
    }
    unsigned votes[UINT8_MAX + 1] = {0};
    for (size_t slot = 0; slot < SLOT_COUNT && !ring->counts[GOOD]; slot++) {
        const uint8_t *record = record_in(ring, slot);
        unsigned version = record[VERSION_AT];
        if (record[RECORD_MARK] == MAGIC && version > FORMAT_VERSION && version != ERASED &&
            2 * ++votes[version] > ring->counts[DAMAGED]) {
            return version;
        }
    }
    return 0;
}

/* Whether the sector that starts here was erased and then got nothing but damaged records. */
static bool is_barely_begun(const journal *ring, size_t first) {
    for (size_t slot = first; slot < first + SECTOR_SLOTS; slot++) {
        if (ring->kinds[slot] == GOOD) {
            return false;
        }
    }
    return ring->kinds[first + SECTOR_SLOTS - 1] == BLANK;
}

/* A damaged record is newer if its header says so. A power cut can come before the header, so it
 * is also newer if it lies where the next records would go. */
static unsigned count_newer_damaged(const journal *ring, size_t newest) {
    size_t rest_of_sector = SECTOR_SLOTS - 1 - newest % SECTOR_SLOTS;
    size_t next_sector = (newest + rest_of_sector + 1) % SLOT_COUNT;
    size_t reach = rest_of_sector + (is_barely_begun(ring, next_sector) ? SECTOR_SLOTS : 0);
    unsigned count = 0;
    for (size_t distance = 1; distance < SLOT_COUNT; distance++) {
        size_t slot = (newest + distance) % SLOT_COUNT;
        uint32_t lead = sequence_in(ring, slot) - sequence_in(ring, newest);
        bool says_so = record_in(ring, slot)[RECORD_MARK] == MAGIC && lead > 0 && lead < SLOT_COUNT;
        count += ring->kinds[slot] == DAMAGED && (says_so || distance <= reach);
    }
    return count;
}

static bool check_usable(const journal *ring, const report *to) {
    if (ring->counts[BLANK] == SLOT_COUNT) {
        return report_error(to, "the journal is blank, so the board has saved no change; it still "
                                "holds the key file that was flashed");
    }
    unsigned version = later_version(ring);
    if (version) {
        return report_error(to,
                            "the journal's records have format version %u, which is newer than "
                            "this izkey; upgrade izkey",
                            version);
    }
    if (!ring->counts[GOOD]) {
        return report_error(
            to,
            "the journal has no good record, only damaged or foreign data in %u "
            "of %d slots; read the flash again, or use the key file that was flashed",
            ring->counts[DAMAGED], SLOT_COUNT);
    }
    unsigned rate = record_in(ring, ring->newest[GOOD])[RATE_AT];
    return tag_rate_is_valid(rate) ||
           report_error(to,
                        "the newest record gives the tag %u clocks a bit, which no izkey board "
                        "writes; is this the right file?",
                        rate);
}

bool journal_image_read(const uint8_t *image, size_t size, key_data *key, const report *to) {
    journal ring = {.bytes = size == JOURNAL_IMAGE_SIZE ? image : image + JOURNAL_ADDRESS};
    survey(&ring);
    if (!check_usable(&ring, to)) {
        return false;
    }
    size_t newest = ring.newest[GOOD];
    unsigned passed_over = count_newer_damaged(&ring, newest);
    if (passed_over) {
        report_note(to,
                    "skipped %u newer damaged record%s (a power cut can cause that); took record "
                    "%" PRIu32 ", the newest good one",
                    passed_over, passed_over == 1 ? "" : "s", sequence_in(&ring, newest));
    }
    const uint8_t *record = record_in(&ring, newest);
    memcpy(key->memory, record, IZKEY_MEMORY_SIZE);
    key->rom = bytes_get_le(record + ROM_AT, TAG_AT - ROM_AT);
    key->tag = bytes_get_be(record + TAG_AT, TAG_SIZE);
    key->clocks_per_bit = record[RATE_AT];
    return true;
}

static uint64_t fnv1a(uint64_t hash, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        hash = (hash ^ bytes[i]) * 0x100000001B3U;
    }
    return hash;
}

/* Boards find their data by the fingerprint, so it can never change. */
void journal_image_stamp(const key_data *key, uint8_t stamp[JOURNAL_STAMP_SIZE]) {
    uint8_t record[RECORD_SIZE] = {[RATE_AT] = (uint8_t)key->clocks_per_bit};
    bytes_put_le(record + ROM_AT, TAG_AT - ROM_AT, key->rom);
    bytes_put_be(record + TAG_AT, TAG_SIZE, key->tag);
    uint64_t rom_hash = fnv1a(0xCBF29CE484222325U, record + ROM_AT, TAG_AT - ROM_AT);
    bytes_put_be(record + RECORD_STAMP, ROM_AT - RECORD_STAMP,
                 fnv1a(rom_hash, key->memory, IZKEY_MEMORY_SIZE));
    memcpy(stamp, record + RECORD_STAMP, JOURNAL_STAMP_SIZE);
}

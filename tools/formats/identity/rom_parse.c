/* The readings of a ROM code's text, for readings_decide to choose from.
 *
 * 1. The text gives bytes: as hex bytes, or as a number that has lost its leading zeros.
 * 2. Its punctuation, or "form", says which orders those bytes may be in.
 * 3. Each such order is a reading, unless its CRC fails. The form names the customary one.
 *    Bytes with no family code get 02h, and those with no CRC get the right one.
 *
 * One typing mistake in 256 passes the CRC in another order, and then gives a strange family. So a
 * reading that is not a DS1991's is doubtful in two cases: it came from a number, or its CRC is 02h
 * (so it may be a DS1991's code backward) and its order is not the form's customary one. */
#include "tools/formats/identity/rom_code.h"

#include "tools/base/bytes.h"
#include "tools/base/text.h"

#include <strings.h>

enum {
    WIRE = 1,
    REVERSED = 2,
    WHOLE_CAN = 4,
    OWFS = 8,
    W1 = 16,
    FAMILY_LAST = 32,
    CAN = 64,
    ID = 128
};

/* F is the family, 0 to 5 the serial number from its low byte up, and C the CRC. */
static const struct {
    unsigned flag;
    const char *bytes, *how;
} orders[] = {
    {WIRE, "F012345C", "family first"},
    {REVERSED, "C543210F", "CRC first"},
    {WHOLE_CAN, "CF543210", "CRC, family, serial, as on the can"},
    {OWFS, "F012345", "serial low byte first, as in OWFS"},
    {W1, "F543210", "serial high byte first, as in Linux"},
    {FAMILY_LAST, "543210F", "family last"},
    {ID, "012345", "low byte first, as in OWFS's id file"},
    {CAN, "543210", "high byte first, as on the can"},
};

/* Two orders are so rare that they count only if they give a DS1991's family. */
enum { RARE = WHOLE_CAN | FAMILY_LAST, COMMON = 0xFF & ~RARE };

typedef struct {
    const char *shape;                                /* h is a hex digit */
    unsigned customary, for_any_family, for_a_ds1991; /* sets of orders */
} form;

#define SERIAL "hhhhhhhhhhhh"
static const form forms[] = {
    {"hh." SERIAL, OWFS, OWFS, 0},
    {"hh-" SERIAL, W1, W1 | OWFS, 0},
    {SERIAL, CAN, CAN | ID, 0},
    {"hh." SERIAL ".hh", WIRE, COMMON, RARE},
    {"hh." SERIAL "hh", WIRE, COMMON, RARE},
    {"hh" SERIAL "hh", WIRE | REVERSED, COMMON, RARE},
    {"0xhh" SERIAL "hh", REVERSED, COMMON, RARE},
    {"hh hh " SERIAL, WIRE, COMMON | WHOLE_CAN, 0},
};
static const form linux_path = {"hh-" SERIAL, W1, W1, 0};
static const form number_form = {NULL, 0, WIRE | REVERSED, 0};

static bool has_shape(const char *text, const char *shape) {
    for (; *shape && *text; shape++, text++) {
        if (*shape == 'h' ? !strchr(HEX_DIGITS, *text) : strncasecmp(shape, text, 1) != 0) {
            return false;
        }
    }
    return *shape == *text;
}

static form form_of(const char *text, const char *path) {
    if (strstr(path, "w1") && has_shape(text, linux_path.shape)) {
        return linux_path;
    }
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (has_shape(text, forms[i].shape)) {
            return forms[i];
        }
    }
    return (form){NULL, strchr(text, '.') ? 0 : WIRE, COMMON, RARE};
}

/* Returns all 64 bits. An order with no family gets the DS1991's, and with no CRC the right one. */
static uint64_t arrange(const uint8_t *bytes, const char *order) {
    uint8_t wire[ROM_SIZE] = {ROM_FAMILY_DS1991};
    for (size_t i = 0; order[i]; i++) {
        wire[strchr(orders[0].bytes, order[i]) - orders[0].bytes] = bytes[i];
    }
    uint64_t code = bytes_get_le(wire, ROM_SIZE);
    return strchr(order, 'C') ? code : rom_with_crc(code);
}

typedef struct {
    readings found;
    char misfits[2][256]; /* the CRCs that failed: of other families, and of DS1991s */
} gathering;

static void try_orders(gathering *all, const uint8_t *bytes, size_t count, const form *marks) {
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        uint64_t code = arrange(bytes, orders[i].bytes);
        bool is_ds1991 = (uint8_t)code == ROM_FAMILY_DS1991;
        unsigned allowed = marks->for_any_family | (is_ds1991 ? marks->for_a_ds1991 : 0);
        if (strlen(orders[i].bytes) != count || !(allowed & orders[i].flag)) {
            continue;
        }
        if (!rom_crc_holds(code)) {
            char *said = all->misfits[is_ds1991];
            snprintf(said + strlen(said), sizeof *all->misfits - strlen(said),
                     "%sis %02X, but %02X was expected (%s)", *said ? ", or " : "",
                     (unsigned)(code >> 56), rom_crc(code), orders[i].how);
            continue;
        }
        bool may_be_turned = code >> 56 == ROM_FAMILY_DS1991 && marks->customary != orders[i].flag;
        reading next = {code & ROM_MASK, orders[i].how,
                        .is_customary = marks->customary & orders[i].flag,
                        .is_doubtful = !is_ds1991 && (marks == &number_form || may_be_turned),
                        /* Serial numbers were given out from zero up. */
                        .is_implausible = (uint16_t)(code >> 8) == 0 && (uint8_t)(code >> 48) != 0};
        if (!strchr(orders[i].bytes, 'F')) {
            next.caveat = "a serial number has no family code, so izkey assumed 02h (some "
                          "equipment takes only 82h). The ROM code is";
        }
        readings_add(&all->found, next);
    }
}

/* A short number that fails the CRC was hardly meant as a code, so its CRC is not remarked on. */
static void try_number(gathering *all, uint64_t number, bool is_long) {
    uint8_t bytes[ROM_SIZE];
    bytes_put_be(bytes, ROM_SIZE, number);
    gathering before = *all;
    try_orders(all, bytes, ROM_SIZE, &number_form);
    if (!is_long) {
        memcpy(all->misfits, before.misfits, sizeof all->misfits);
    }
}

static void gather(gathering *all, const char *text, form marks) {
    enum { CODE_DIGITS = 2 * ROM_SIZE };
    uint8_t bytes[ROM_SIZE] = {0};
    size_t count = 0;
    if (bytes_parse_code(text, bytes, ROM_SIZE, &count)) {
        try_orders(all, bytes, count, &marks);
    }
    const char *digits = skip_hex_prefix(text);
    size_t length = strspn(digits, HEX_DIGITS);
    if (length > 0 && length < CODE_DIGITS && !digits[length]) {
        try_number(all, hex_value(digits, length), length == CODE_DIGITS - 1);
    }
    uint64_t number = 0;
    if (decimal_parse(skip_decimal_prefix(text), UINT64_MAX, &number)) {
        try_number(all, number, strlen(text) > CODE_DIGITS);
    }
}

/* OWFS and Linux list keys as folders. Changes `path`. */
static const char *last_part(char *path) {
    for (size_t length = strlen(path); length > 1 && path[length - 1] == '/';) {
        path[--length] = '\0';
    }
    const char *slash = strrchr(path, '/');
    return slash && slash[1] ? slash + 1 : path;
}

static bool parse(const char *text, bool is_stored, uint64_t *rom, const report *to) {
    text_lines value;
    if (!text_clean_value(&value, text, to)) {
        return false;
    }
    gathering all = {.found = {.text = last_part(value.code), .name = rom_to_name}};
    gather(&all, all.found.text, form_of(all.found.text, value.code));
    if (all.found.count > 0) {
        return readings_decide(&all.found, is_stored, rom, to);
    }
    /* Suggest no corrected code: if a digit is wrong, it would be another key's. */
    const char *misfits = all.misfits[*all.misfits[true] != '\0'];
    return *misfits ? report_error(to, "the ROM code's CRC %s; check every digit", misfits)
                    : report_error(to,
                                   "'%.60s' is not a ROM code; write it like 02.2BC5FB000000, "
                                   "02-000000fbc52b or 02 2B C5 FB 00 00 00 21",
                                   value.code);
}

bool rom_parse(const char *text, uint64_t *rom, const report *to) {
    return parse(text, false, rom, to);
}

bool rom_parse_stored(const char *text, uint64_t *rom, const report *to) {
    return parse(text, true, rom, to);
}

#include "tools/formats/identity/tag_id.h"

#include "tools/base/bytes.h"
#include "tools/base/text.h"

#include <inttypes.h>
#include <stdlib.h>

#define TAG_MASK ((UINT64_C(1) << 40) - 1)

/* The widths to which readers pad the decimal of the low 24 bits, the low 32, and all 40. */
enum { TAG_DIGITS = 2 * TAG_SIZE, DEZ_8 = 8, DEZ_10 = 10, DEZ_14 = 14 };

/* The RDM6300 reader's check byte. */
static uint8_t xor_of_bytes(uint64_t id) {
    return (uint8_t)(id ^ id >> 8 ^ id >> 16 ^ id >> 24 ^ id >> 32);
}

identity_name tag_to_name(uint64_t id) {
    identity_name name;
    snprintf(name.text, sizeof name.text, "0x%010" PRIX64, id & TAG_MASK);
    return name;
}

#define RISK                                                                                       \
    "They are seldom zero, so a reader may refuse this copy. To get all 40, read the tag with a "  \
    "Flipper, a Proxmark or an RDM6300. With zeros the ID is"
#define PRINTED(number, bits, which)                                                               \
    ((reading){number, "a card's number, with zeros for the top " #bits " bits",                   \
               .caveat = which "a printed number lacks the top " #bits " bits. " RISK})
#define AS_3_5C "took the pair as cards print it (Proxmark's DEZ 3.5C, not 3.5A or 3.5B); "

static reading decimal_reading(uint64_t number, size_t digits) {
    if (digits > DEZ_10 || number > UINT32_MAX) {
        return (reading){
            .value = number, .how = "decimal", .caveat = "as a decimal number, the ID is"};
    }
    return digits == DEZ_8 && number >> 24 == 0 ? PRINTED(number, 16, "") : PRINTED(number, 8, "");
}

/* Reads a pair, "146,42711", which may follow a card's long number, "0009610967 146,42711". Or
 * reads the top byte and the low 32 bits, "51 - 9610967". Returns a reason to refuse, or NULL. */
static const char *gather_numbers(readings *found, const char *text) {
    enum { HALF_DIGITS = 5, ROOM = 41 };
    char card[ROOM], high[ROOM], mark[4], low[ROOM], more;
    int skipped = 0;
    const bool has_card = sscanf(text, "%40[0-9] %n%*[0-9]%c", card, &skipped, &more) == 2;
    text += has_card ? skipped : 0;
    if (sscanf(text, "%40[0-9]%3[ ,./-]%40[0-9]%c", high, mark, low, &more) != 3) {
        return NULL;
    }
    const uint64_t first = strtoull(high, NULL, 10), second = strtoull(low, NULL, 10);
    if (!has_card && strpbrk(mark, "/-") && first <= UINT8_MAX && second <= UINT32_MAX) {
        readings_add(found, (reading){first << 32 | second, "the top byte, then the low 32 bits",
                                      .caveat = "the top byte and the low 32 bits make the ID"});
    }
    const bool has_comma = strpbrk(mark, ",.");
    const bool is_halves = strlen(high) == HALF_DIGITS; /* Proxmark's DEZ 5.5 */
    if (first > (is_halves ? UINT16_MAX : UINT8_MAX) || second > UINT16_MAX ||
        (!has_comma && strlen(low) > HALF_DIGITS)) {
        return !has_comma ? NULL
                          : "a card's pair is 0 to 255 and 0 to 65535, like 146,42711, or has five "
                            "digits in each half, like 00658,42711";
    }
    uint64_t id = first << 16 | second;
    if (has_card && (!decimal_parse(card, UINT32_MAX, &id) || (uint16_t)id != second ||
                     (first > UINT8_MAX ? id >> 16 : id >> 16 & 0xFF) != first)) {
        return "the card's long number does not match the pair after it; check the digits";
    }
    readings_add(found, has_card || is_halves ? PRINTED(id, 8, "") : PRINTED(id, 16, AS_3_5C));
    return NULL;
}

/* A short run of decimal digits could be mistyped hex, so only a long one is taken alone. */
static void gather_bare_decimal(readings *found, const char *text) {
    enum { CARD_MODULUS = 100000 };
    uint64_t number = 0;
    if (!decimal_parse(text, TAG_MASK, &number)) {
        return;
    }
    size_t length = strlen(text);
    reading plain = decimal_reading(number, length);
    plain.is_doubtful = length != DEZ_14 && (length < TAG_DIGITS + 2 || text[0] == '0');
    plain.is_customary = length == DEZ_10 && number <= UINT32_MAX;
    readings_add(found, plain);
    uint64_t facility = number / CARD_MODULUS;
    uint64_t card = number % CARD_MODULUS;
    if (length == DEZ_8 && facility <= UINT8_MAX && card <= UINT16_MAX) {
        readings_add(found, (reading){.value = facility << 16 | card,
                                      .how = "a card's pair of numbers with no comma",
                                      .is_doubtful = true});
    }
}

static bool gather_unmarked(readings *found, const char *text, const report *to) {
    const char *comma = strchr(text, ','); /* hex has none or several */
    uint8_t bytes[TAG_SIZE + 1] = {0};
    size_t count = 0;
    bool is_hex =
        (!comma || strchr(comma + 1, ',')) && bytes_parse(text, bytes, sizeof bytes, &count);
    uint64_t id = bytes_get_be(bytes, TAG_SIZE);
    bool has_check = is_hex && count == sizeof bytes;
    if (has_check ? bytes[TAG_SIZE] == xor_of_bytes(id) : is_hex && count == TAG_SIZE) {
        readings_add(found, (reading){id, has_check ? "hex with an RDM6300's check byte" : "hex",
                                      .is_customary = true});
    }
    const char *digits = skip_hex_prefix(text);
    if (strlen(digits) == TAG_DIGITS - 1 && strspn(digits, HEX_DIGITS) == TAG_DIGITS - 1) {
        readings_add(found, (reading){hex_value(digits, TAG_DIGITS - 1),
                                      "hex that has lost a leading zero", .is_doubtful = true});
    }
    gather_bare_decimal(found, text);
    const char *misfit = gather_numbers(found, text);
    if (found->count == 0 && misfit) {
        return report_error(to, "%s", misfit);
    }
    if (found->count == 0 && has_check) {
        return report_error(
            to, "the RDM6300 check byte is %02X, but %02X was expected; check the digits",
            bytes[TAG_SIZE], xor_of_bytes(id));
    }
    return found->count > 0 ||
           report_error(to,
                        "'%.60s' is not a tag ID; write it like 0x330092A6D7, or give a card's "
                        "printed number like dec:0009610967 or 146,42711",
                        text);
}

/* Nine 1s, ten rows of four bits with even parity, the columns' parities and a 0. */
static uint64_t frame_of(uint64_t id) {
    uint64_t frame = 0x1FF;
    uint64_t columns = 0;
    for (int shift = 36; shift >= 0; shift -= 4) {
        uint64_t row = id >> shift & 0xF;
        frame = frame << 5 | row << 1 | ((row ^ row >> 1 ^ row >> 2 ^ row >> 3) & 1);
        columns ^= row;
    }
    return frame << 5 | columns << 1;
}

static bool gather_frame(readings *found, uint64_t frame, const report *to) {
    uint64_t id = 0;
    for (int shift = 51; shift >= 6; shift -= 5) {
        id = id << 4 | (frame >> shift & 0xF);
    }
    readings_add(found, (reading){.value = id, .how = "a frame"});
    return frame_of(id) == frame ||
           report_error(
               to, "this is not an EM4100 frame: its header or parity is wrong. Check the digits. "
                   "A frame starts with FF; on a T5577 it is block 1 and then block 2");
}

bool tag_parse(const char *text, uint64_t *id, const report *to) {
    text_lines value;
    if (!text_clean_value(&value, text, to)) {
        return false;
    }
    readings found = {.text = value.code, .name = tag_to_name};
    const char *after_prefix = skip_decimal_prefix(value.code);
    uint8_t frame[sizeof(uint64_t)];
    size_t count = 0;
    uint64_t number = 0;
    bool gathered = false;
    if (strpbrk(value.code, "Ff") && bytes_parse(value.code, frame, sizeof frame, &count) &&
        count == sizeof frame) {
        gathered = gather_frame(&found, bytes_get_be(frame, sizeof frame), to);
    } else if (after_prefix != value.code) {
        gathered =
            decimal_parse(after_prefix, TAG_MASK, &number) ||
            report_error(to, "dec: takes a number from 0 to %" PRIu64 ", like dec:0009610967",
                         TAG_MASK);
        readings_add(&found, decimal_reading(number, strlen(after_prefix)));
    } else {
        gathered = gather_unmarked(&found, value.code, to);
    }
    /* A tag's readings are never marked implausible, so is_stored would make no difference. */
    return gathered && readings_decide(&found, false, id, to);
}

bool tag_rate_parse(const char *text, unsigned *clocks_per_bit, const report *to) {
    uint64_t number = 0;
    if (!decimal_parse(text, UINT8_MAX, &number) || !tag_rate_is_valid(number)) {
        return report_error(to, "'%.20s' is not a tag's clocks per bit; write 64, 32 or 16", text);
    }
    *clocks_per_bit = (unsigned)number;
    return true;
}

void tag_print_spellings(FILE *out, uint64_t id) {
    uint8_t bytes[TAG_SIZE];
    bytes_put_be(bytes, TAG_SIZE, id);
    fprintf(out, "  Proxmark        %010" PRIX64 "\n  Flipper         ", id);
    bytes_print(out, bytes, TAG_SIZE);
    fprintf(out, "\n  RDM6300         %010" PRIX64 "%02X\n", id, xor_of_bytes(id));
    fprintf(out, "  On the card     %010" PRIu32 " %03u,%05u\n", (uint32_t)id, (uint8_t)(id >> 16),
            (uint16_t)id);
    fprintf(out, "  Frame           %016" PRIX64 "\n", frame_of(id));
}

/* Raw images of a chip: three subkeys, then perhaps the scratchpad, then perhaps the ROM code. */
#include "tools/formats/formats.h"

#include "tools/base/bytes.h"
#include "tools/formats/identity/rom_code.h"

static size_t memory_size(unsigned parts) {
    return parts & PART_SCRATCHPAD ? IZKEY_MEMORY_SIZE : SUBKEYS_SIZE;
}

static size_t dump_size(unsigned parts) {
    return memory_size(parts) + (parts & PART_ROM ? ROM_SIZE : 0);
}

/* Lines, words where the passwords would be, the brackets of JSON or XML, or spaced hex bytes. */
static bool is_laid_out(const uint8_t *bytes, const char *text) {
    unsigned spaced_passwords = 0;
    for (size_t bank = 0; bank < SUBKEYS_SIZE; bank += BANK_SIZE) {
        spaced_passwords += memchr(bytes + bank + PASSWORD_ADDRESS, ' ', PASSWORD_SIZE) != NULL;
    }
    size_t length = strlen(text);
    return strchr(text, '\n') || spaced_passwords > 1 ||
           (strspn(text, "{[<") > 0 && strchr("}]>", text[length - 1])) ||
           (strspn(text, HEX_DIGITS "x ,:-") == length && strpbrk(text, " ,:-"));
}

/* Eight bytes as on a new key, or as read from no key. */
static bool has_unwritten_field(const uint8_t *bytes, size_t size) {
    for (const uint8_t *field = bytes; field < bytes + size; field += ID_SIZE) {
        if (all_are(FACTORY_BYTE, field, ID_SIZE) || all_are(0xFF, field, ID_SIZE)) {
            return true;
        }
    }
    return false;
}

/* A key's memory can be all printable, so a printable file of a dump's size counts as text only if
 * two of these hold: it is laid out as text, no field looks unwritten, and its ROM code's CRC
 * fails. */
bool chip_dump_detect(const uint8_t *bytes, size_t size, const char *text, unsigned parts) {
    if (size != dump_size(parts) || !text) {
        return size == dump_size(parts);
    }
    const uint8_t *rom = bytes + memory_size(parts);
    bool has_bad_crc = parts & PART_ROM && !rom_crc_holds(bytes_get_be(rom, ROM_SIZE)) &&
                       !rom_crc_holds(bytes_get_le(rom, ROM_SIZE));
    bool is_all_written = !has_unwritten_field(bytes, memory_size(parts));
    return is_laid_out(bytes, text) + is_all_written + has_bad_crc <= 1;
}

/* The formats put the CRC first, but some dumps are in wire order. The CRC tells which, or failing
 * that the DS1991's family code. */
static uint64_t read_rom(const uint8_t *bytes, const report *to) {
    uint64_t crc_first = bytes_get_be(bytes, ROM_SIZE);
    uint64_t wire = bytes_get_le(bytes, ROM_SIZE);
    if (rom_crc_holds(crc_first) != rom_crc_holds(wire)) {
        return (rom_crc_holds(wire) ? wire : crc_first) & ROM_MASK;
    }
    bool in_wire_order = bytes[0] == ROM_FAMILY_DS1991 && bytes[ROM_SIZE - 1] != ROM_FAMILY_DS1991;
    uint64_t rom = rom_from_dump(in_wire_order ? wire : crc_first, to);
    if (wire != crc_first) {
        report_note(to,
                    "the ROM code's CRC does not show which byte order is right; took %s (for the "
                    "other order, add --rom %s)",
                    rom_to_name(rom).text, rom_to_name(in_wire_order ? crc_first : wire).text);
    }
    return rom;
}

bool chip_dump_read(const uint8_t *bytes, size_t size, unsigned parts, key_data *key,
                    const report *to) {
    if (size != dump_size(parts)) {
        return report_error(to, "has %zu bytes, but such a dump has %zu", size, dump_size(parts));
    }
    memcpy(key->memory, bytes, memory_size(parts));
    if (parts & PART_ROM) {
        key->rom = read_rom(bytes + memory_size(parts), to);
    }
    return true;
}

void chip_dump_write(FILE *out, unsigned parts, const key_data *key) {
    uint8_t bytes[IZKEY_MEMORY_SIZE + ROM_SIZE];
    memcpy(bytes, key->memory, memory_size(parts));
    bytes_put_be(bytes + memory_size(parts), ROM_SIZE, rom_with_crc(key->rom));
    fwrite(bytes, 1, dump_size(parts), out);
}

#include "tools/tasks/new_key.h"

#include "tools/formats/identity/rom_code.h"
#include "tools/formats/identity/tag_id.h"

#include <stdlib.h>
#include <sys/random.h> /* getentropy, on macOS */
#include <unistd.h>     /* the same, on musl */

bool new_key_make(key_data *key, const report *to) {
    uint64_t random[2];
    if (getentropy(random, sizeof random) != 0) {
        return report_errno(to, "get random numbers");
    }
    *key = (key_data){.rom = random[0] >> 16 << 8 | ROM_FAMILY_DS1991,
                      .tag = random[1] >> 24,
                      .clocks_per_bit = 64};
    memset(key->memory, FACTORY_BYTE, sizeof key->memory);
    return true;
}

bool new_key_set_identity(const char *rom, const char *tag, key_data *key, const report *to) {
    report rom_option = report_about(to, "--rom");
    report tag_option = report_about(to, "--tag");
    return (!rom || rom_parse(rom, &key->rom, &rom_option)) &&
           (!tag || tag_parse(tag, &key->tag, &tag_option));
}

bool new_key_save(const file_format *format, const key_data *key, const char *path, bool force,
                  const report *to) {
    buffer contents;
    bool saved =
        format_encode(format, key, &contents, to) && file_write(path, &contents, force, to);
    free(contents.bytes);
    if (!saved) {
        return false;
    }
    printf("Wrote %s", path);
    if (format->parts & PART_ROM) {
        printf(", ROM %s", rom_to_name(key->rom).text);
    }
    if (format->parts & PART_TAG) {
        printf(", tag %s", tag_to_name(key->tag).text);
    }
    putchar('\n');
    return true;
}

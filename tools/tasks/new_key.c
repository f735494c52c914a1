#include "tools/tasks/new_key.h"

#include "tools/formats/identity/rom_code.h"
#include "tools/formats/identity/tag_id.h"
#include "tools/formats/key_file.h"

#include <stdlib.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h> /* musl has getentropy here, and macOS in sys/random.h */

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

bool new_key_set_identity(const char *rom, const char *tag, const char *rate, key_data *key,
                          const report *to) {
    return (!rom || rom_parse(rom, &key->rom, &(report){to->stream, "--rom", 0})) &&
           (!tag || tag_parse(tag, &key->tag, &(report){to->stream, "--tag", 0})) &&
           (!rate ||
            tag_rate_parse(rate, &key->clocks_per_bit, &(report){to->stream, "--rate", 0}));
}

bool new_key_spares(const char *path, unsigned given, const char *advice, const report *to) {
    struct stat status; /* only a regular file is opened, since a pipe could block */
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        !key_file_load(path, &(key_data){0}, &(report){0})) {
        return true;
    }
    return report_error(
        &((report){to->stream, path, 0}),
        "already exists; %sadd --force to replace it and lose its %s%s%s%s%scomments", advice,
        given & PART_ROM ? "" : "ROM code, ", given & PART_TAG ? "" : "tag ID, ",
        given & PART_RATE ? "" : "tag rate, ", given & PART_SUBKEYS ? "" : "subkeys, ",
        given & PART_SCRATCHPAD ? "" : "scratchpad, ");
}

void new_key_announce(const key_data *key, unsigned parts, const char *path) {
    printf("Wrote %s", path);
    if (parts & PART_ROM) {
        printf(", ROM %s", rom_to_name(key->rom).text);
    }
    if (parts & PART_TAG) {
        printf(key->clocks_per_bit == 64 ? ", tag %s" : ", tag %s at %u clocks a bit",
               tag_to_name(key->tag).text, key->clocks_per_bit);
    }
    putchar('\n');
}

bool new_key_save(const file_format *format, const key_data *key, const char *path, bool force,
                  const report *to) {
    buffer contents;
    bool saved =
        format_encode(format, key, &contents, to) && file_write(path, &contents, force, to);
    free(contents.bytes);
    if (saved) {
        new_key_announce(key, format->parts, path);
    }
    return saved;
}

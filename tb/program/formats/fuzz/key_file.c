/* A key file that is accepted can be given new values in place, and then holds just those. */
#include "tools/formats/key_file.h"
#include "tb/program/formats/fuzz/fuzz.h"
#include "tools/base/text.h"

#include <stdlib.h>
#include <string.h>

static void try_update(const char *text, key_data *key, size_t stride) {
    for (size_t i = 0; i < IZKEY_MEMORY_SIZE; i += stride) {
        key->memory[i]++;
    }
    key->rom ^= stride & 1;
    key->tag ^= stride & 2;
    key->clocks_per_bit = stride & 4 ? 16 : key->clocks_per_bit;
    buffer updated;
    REQUIRE(verdict(key_file_update(text, key, &updated, listen_to_parser())));
    key_data again;
    REQUIRE(verdict(key_file_parse(updated.bytes, &again, listen_to_parser())));
    REQUIRE(again.rom == key->rom && again.tag == key->tag);
    REQUIRE(again.clocks_per_bit == key->clocks_per_bit);
    REQUIRE(memcmp(again.memory, key->memory, IZKEY_MEMORY_SIZE) == 0);
    free(updated.bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const report *to = listen_to_parser();
    char *text = text_decode(data, size, to);
    key_data key = {0};
    if (verdict(text && key_file_parse(text, &key, to))) {
        REQUIRE(key_file_detect(text));
        try_update(text, &key, 1 + size % 32);
    }
    free(text);
    return 0;
}

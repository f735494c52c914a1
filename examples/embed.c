#include <izkey.h>
#include <stdio.h>

/* The master pulls the line low, or lets it go, for some microseconds. Returns the line's level. */
static bool drive(izkey_key *key, bool pull, uint64_t microseconds) {
    for (uint64_t cycles = 12 * microseconds; cycles > 0;) {
        cycles -= izkey_advance(key, !pull && !izkey_pulls(key), cycles);
    }
    return !pull && !izkey_pulls(key);
}

int main(void) {
    izkey_key key;
    izkey_init(&key, 12000000, 0x000000FBC52B02, NULL);
    drive(&key, true, 480); /* a reset */
    drive(&key, false, 480);
    unsigned long long rom = 0;
    for (int slot = 0; slot < 8 + 64; slot++) { /* Read ROM (33h), then 64 read slots */
        drive(&key, true, slot >= 8 || 0x33 >> slot & 1 ? 6 : 60);
        rom = rom >> 1 | (unsigned long long)drive(&key, false, 9) << 63;
        drive(&key, false, 55);
    }
    printf("%016llX\n", rom);
}

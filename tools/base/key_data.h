/* All that a key file holds: both chips' identities and the IZ1991's memory. */
#ifndef IZKEY_KEY_DATA_H
#define IZKEY_KEY_DATA_H

#include "cmodel/izkey.h"

/* The memory is four banks: three subkeys, then the scratchpad. */
enum {
    BANK_SIZE = 64,
    SUBKEY_COUNT = 3,
    SCRATCHPAD_BANK = 3,
    SUBKEYS_SIZE = SUBKEY_COUNT * BANK_SIZE,
    ID_SIZE = 8,
    PASSWORD_SIZE = 8,
    PASSWORD_ADDRESS = 0x08,
    DATA_ADDRESS = 0x10,
    DATA_SIZE = BANK_SIZE - DATA_ADDRESS
};

enum { FACTORY_BYTE = 0x55 }; /* all memory, as a key leaves the factory */

typedef struct {
    uint64_t rom;            /* serial << 8 | family, as izkey_init and the RTL's rom_id take it */
    uint64_t tag;            /* 40 bits */
    unsigned clocks_per_bit; /* the tag's: 16, 32 or 64 */
    uint8_t memory[IZKEY_MEMORY_SIZE];
} key_data;

/* Other formats hold only some of a key. A set of parts is these flags together. */
enum {
    PART_ROM = 1,
    PART_TAG = 2,
    PART_RATE = 4,
    PART_SUBKEYS = 8,
    PART_SCRATCHPAD = 16,
    PART_MEMORY = PART_SUBKEYS | PART_SCRATCHPAD,
    ALL_PARTS = PART_ROM | PART_TAG | PART_RATE | PART_MEMORY
};

#endif

/* The layout of the DS1991's commands, for the code that sends them and that decodes them. */
#ifndef IZKEY_PROTOCOL_H
#define IZKEY_PROTOCOL_H

#include "tools/base/key_data.h"

enum { READ_ROM = 0x33, MATCH_ROM = 0x55, SKIP_ROM = 0xCC, SEARCH_ROM = 0xF0 };
enum { SEARCH_SIZE = 25 }; /* in bytes: the command, and three slots for each bit */

enum {
    WRITE_SCRATCHPAD = 0x96,
    READ_SCRATCHPAD = 0x69,
    COPY_SCRATCHPAD = 0x3C,
    READ_SUBKEY = 0x66,
    WRITE_SUBKEY = 0x99,
    WRITE_PASSWORD = 0x5A
};

/* Copy Scratchpad's block selectors, in wire order: blocks 0 to 7, then the whole scratchpad. */
enum { SELECTOR_SIZE = 8, BLOCK_SIZE = 8, ALL_BLOCKS = 8 };
extern const uint8_t (*const block_selectors)[SELECTOR_SIZE];

/* A memory command opens with its code, an address byte (bank * BANK_SIZE + address) and that
 * byte's complement. Its fields follow. */
enum { OPENING_SIZE = 3, MOST_FIELDS = 4 };

typedef enum {
    FIELD_ID,
    FIELD_SELECTOR,
    FIELD_PASSWORD,
    FIELD_SAME_ID,
    FIELD_NEW_ID,
    FIELD_NEW_PASSWORD,
    FIELD_DATA,
    FIELD_KINDS
} command_field_kind;

typedef struct {
    command_field_kind kind;
    const char *name;
    bool from_key;
    unsigned size; /* 0 for data, which runs to the end of the bank unless the master stops */
} command_field;

typedef struct {
    const char *name;
    uint8_t code;
    bool for_scratchpad;                          /* or else for a subkey */
    unsigned first_address, last_address;         /* the key ignores the command with any other */
    const command_field *fields[MOST_FIELDS + 1]; /* in wire order, up to a NULL */
} command_layout;

/* Returns NULL if the code is none of the six. */
const command_layout *command_layout_of(uint8_t code);

#endif

/* Twin of rtl/iz1991_command.v. */
#ifndef IZKEY_IZ1991_COMMAND_H
#define IZKEY_IZ1991_COMMAND_H

#include <stdbool.h>
#include <stdint.h>

enum {
    WRITE_SCRATCHPAD = 0x96,
    READ_SCRATCHPAD = 0x69,
    COPY_SCRATCHPAD = 0x3C,
    WRITE_SUBKEY = 0x99,
    READ_SUBKEY = 0x66,
    WRITE_PASSWORD = 0x5A
};

typedef struct {
    bool in_address, in_complement;
    bool on_scratchpad, writes, copies, sets_password;
} iz1991_command;

typedef struct {
    bool restart, bit_done, bit_value, field_done, in_function;
    uint8_t data;
} iz1991_command_inputs;

static inline bool iz1991_is_function(uint8_t code) {
    return code == WRITE_SCRATCHPAD || code == READ_SCRATCHPAD || code == COPY_SCRATCHPAD ||
           code == WRITE_SUBKEY || code == READ_SUBKEY || code == WRITE_PASSWORD;
}

static inline bool iz1991_command_allows(const iz1991_command *command, uint8_t address) {
    const unsigned start = address & 0x3F;
    if (command->on_scratchpad != (address >> 6 == 3)) {
        return false;
    }
    if (command->copies || command->sets_password) {
        return start == 0;
    }
    return command->on_scratchpad || start >= 0x10;
}

static inline void iz1991_command_tick(iz1991_command *command, iz1991_command_inputs in) {
    if (in.restart) {
        command->in_address = command->in_complement = false;
    } else if (in.field_done) {
        command->in_complement = command->in_address && iz1991_command_allows(command, in.data);
        command->in_address = in.in_function && iz1991_is_function(in.data);
    } else if (in.bit_done && command->in_complement && in.bit_value == (in.data & 1)) {
        command->in_complement = false;
    }

    if (in.in_function) {
        command->on_scratchpad = (in.data & 0x1C) == 0x14 || (in.data & 0x1C) == 0x08;
        command->writes = (in.data & 0x10) == 0x10;
        command->copies = (in.data & 0x30) == 0x30;
        command->sets_password = (in.data & 0x50) == 0x50;
    }
}

#endif

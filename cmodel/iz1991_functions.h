/* Twin of rtl/iz1991_functions.v, which lists each function's sequence of fields. */
#ifndef IZKEY_IZ1991_FUNCTIONS_H
#define IZKEY_IZ1991_FUNCTIONS_H

#include "cmodel/iz1991_command.h"
#include "cmodel/iz1991_password.h"
#include "cmodel/iz1991_selector.h"
#include "cmodel/onewire_byte.h"

typedef struct {
    bool in_send_id, in_selector, in_offer, in_sweep, in_transfer;
    bool fetch, load, retry;
    iz1991_password password;
    iz1991_selector selector;
} iz1991_functions;

static inline uint16_t iz1991_ram_address(const iz1991_functions *functions,
                                          const iz1991_command *command, const onewire_byte *byte) {
    unsigned bank = functions->selector.bank;
    unsigned block = functions->selector.block;
    if (functions->in_selector) {
        bank = functions->selector.whole ? 2 : 3;
    } else if (functions->in_sweep && command->copies && !byte->byte_done) {
        bank = 3;
    } else if (functions->in_send_id || functions->in_offer) {
        block = functions->in_offer && !command->sets_password;
    }
    const unsigned in_memory = !functions->in_selector && !functions->password.wrong;
    return (uint16_t)(in_memory << 8 | bank << 6 | block << 3 | byte->byte_index);
}

static inline bool iz1991_ram_write(const iz1991_functions *functions,
                                    const iz1991_command *command, const onewire_byte *byte) {
    const bool stores =
        byte->byte_done && command->writes && (functions->in_sweep || functions->in_transfer);
    const bool erases = byte->advance && functions->in_sweep && command->copies;
    return (stores || erases) && !functions->password.wrong;
}

/* Fills in the byte register's inputs that this module drives. */
static inline void iz1991_functions_drive(const iz1991_functions *functions,
                                          const iz1991_command *command, const onewire_byte *byte,
                                          uint8_t ram_data, onewire_byte_inputs *out) {
    out->load = functions->load;
    out->load_data = ram_data;
    out->clear = functions->in_sweep && !functions->load;
    out->again = functions->retry ||
                 (functions->in_sweep && (command->copies ? functions->load : functions->fetch));
    out->hold = byte->byte_done && functions->in_selector && byte->data != ram_data &&
                iz1991_next_code_fits(&functions->selector, byte->byte_index);
    out->seek = byte->field_done &&
                (functions->in_offer || (command->in_complement && command->on_scratchpad));
    out->seek_index = functions->selector.start_index;
}

static inline void iz1991_functions_next_field(iz1991_functions *functions,
                                               const iz1991_command *command) {
    const bool last_block = functions->selector.block == 7;
    if (command->in_complement) {
        functions->in_transfer = command->on_scratchpad;
        functions->in_selector = command->copies;
        functions->in_send_id = !command->on_scratchpad && !command->copies;
    } else if (functions->in_send_id || functions->in_selector) {
        functions->in_send_id = functions->in_selector = false;
        functions->in_offer = true;
    } else if (functions->in_offer) {
        functions->in_offer = false;
        functions->in_sweep = command->copies || command->sets_password;
        functions->in_transfer = !functions->in_sweep;
    } else if (functions->in_sweep) {
        functions->in_sweep = !last_block && (functions->selector.whole || command->sets_password);
        functions->in_transfer = last_block && command->sets_password;
    } else if (command->sets_password ? functions->selector.block & 1 : last_block) {
        functions->in_transfer = false;
    }
}

/* `hold` is this cycle's output of iz1991_functions_drive. */
static inline void iz1991_functions_tick(iz1991_functions *functions, const iz1991_command *command,
                                         const onewire_byte *byte, bool restart, uint8_t ram_data,
                                         bool hold) {
    const bool moves = functions->in_sweep || functions->in_transfer;
    const bool judge = byte->byte_done && (functions->in_offer || functions->in_selector) && !hold;

    functions->retry = hold;
    functions->load = functions->fetch && (functions->in_send_id || moves);
    functions->fetch = byte->advance;
    if (restart) {
        functions->in_send_id = functions->in_selector = functions->in_offer = false;
        functions->in_sweep = functions->in_transfer = false;
    } else if (byte->field_done) {
        iz1991_functions_next_field(functions, command);
    }
    iz1991_password_tick(&functions->password, restart, judge, byte->data != ram_data);
    iz1991_selector_tick(&functions->selector, command->in_address, byte->data,
                         hold || (byte->field_done && moves));
}

#endif

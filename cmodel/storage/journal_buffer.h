/* Twin of rtl/storage/journal_buffer.v. The key's own RAM is in the iz1991 twin. The other two
 * have a struct of their own, so that the lockstep can compare the registers as one block. */
#ifndef IZKEY_JOURNAL_BUFFER_H
#define IZKEY_JOURNAL_BUFFER_H

#include "cmodel/storage/journal_stage.h"

typedef struct {
    uint16_t step;
    journal_stage stage;
} journal_buffer;

typedef struct {
    iz1991_ram mirror, stage;
} journal_rams;

static inline uint16_t journal_buffer_copy_address(const journal_buffer *buffer) {
    return (uint16_t)(IZ1991_MEMORY_BASE + buffer->step / 2);
}

/* What the key's RAM takes in a restore. */
static inline iz1991_ram_port journal_buffer_restoring(const journal_buffer *buffer,
                                                       const journal_rams *rams) {
    return (iz1991_ram_port){journal_buffer_copy_address(buffer), buffer->step & 1,
                             rams->stage.read_data};
}

static inline bool journal_buffer_steps(journal_sweep sweep, bool key_write) {
    return sweep == SWEEP_COUNTS || (sweep != SWEEP_NONE && !key_write);
}

static inline bool journal_buffer_swept(const journal_buffer *buffer, journal_sweep sweep,
                                        bool key_write) {
    return journal_buffer_steps(sweep, key_write) &&
           buffer->step == (sweep == SWEEP_COUNTS ? 7 : 511);
}

static inline bool journal_buffer_differs(const journal_buffer *buffer, const journal_rams *rams,
                                          journal_sweep sweep) {
    return sweep == SWEEP_CAPTURES && (buffer->step & 1) &&
           rams->mirror.read_data != rams->stage.read_data;
}

/* `key_port` is what the key's RAM takes. */
static inline void journal_buffer_tick(journal_buffer *buffer, journal_rams *rams,
                                       const journal_stage_inputs *in, iz1991_ram_port key_port,
                                       bool key_write) {
    const iz1991_ram_port read = {.address = journal_buffer_copy_address(buffer)};
    journal_stage_tick(&buffer->stage, &rams->stage, in, buffer->step, rams->mirror.read_data);
    iz1991_ram_tick(&rams->mirror, key_port.write ? key_port : read);
    buffer->step = journal_buffer_steps(in->sweep, key_write) ? (buffer->step + 1) & 511 : 0;
}

#endif

/* Twin of rtl/storage/journal_stage.v. Its RAM is passed in. */
#ifndef IZKEY_JOURNAL_STAGE_H
#define IZKEY_JOURNAL_STAGE_H

#include "cmodel/storage/journal_ram.h"

/* The RTL's request wires as one value. */
typedef enum { SWEEP_NONE, SWEEP_CAPTURES, SWEEP_RESTORES, SWEEP_COUNTS } journal_sweep;

typedef struct {
    bool number_copy, carry;
} journal_stage;

typedef struct {
    journal_sweep sweep;
    bool stores, adopts, repairs;
    uint8_t data;
    uint16_t index;
} journal_stage_inputs;

/* Where the record's byte `index` is in the RAM. */
static inline uint16_t journal_stage_address(const journal_stage *stage,
                                             const journal_stage_inputs *in) {
    const bool copy = journal_record_in_number(in->index) ? stage->number_copy != in->stores
                                                          : in->stores || in->repairs;
    return in->index >= RECORD_MARK && copy ? in->index | TRAILER_SIZE : in->index;
}

static inline void journal_stage_tick(journal_stage *stage, iz1991_ram *ram,
                                      const journal_stage_inputs *in, unsigned step,
                                      uint8_t mirrored) {
    const bool writes = step & 1;
    const unsigned sum = ram->read_data + (unsigned)stage->carry;
    iz1991_ram_port port = {(uint16_t)(step / 2), writes && in->sweep == SWEEP_CAPTURES, mirrored};
    if (in->sweep == SWEEP_NONE) {
        port = (iz1991_ram_port){journal_stage_address(stage, in), in->stores, in->data};
    } else if (in->sweep == SWEEP_COUNTS) {
        const unsigned place = RECORD_STAMP - 1 - step / 2 % 4;
        port = (iz1991_ram_port){(uint16_t)(place + stage->number_copy * TRAILER_SIZE), writes,
                                 (uint8_t)sum};
    }
    iz1991_ram_tick(ram, port);
    stage->number_copy ^= in->adopts;
    stage->carry = in->sweep != SWEEP_COUNTS || (writes ? sum > 0xFF : stage->carry);
}

#endif

/* Twin of rtl/storage/iz1991_stored.v. Only the tests use it: it is not in libizkey. */
#ifndef IZKEY_IZ1991_STORED_H
#define IZKEY_IZ1991_STORED_H

#include "cmodel/iz1991.h"
#include "cmodel/library/registers.h"
#include "cmodel/storage/journal_buffer.h"
#include "cmodel/storage/journal_control.h"
#include "cmodel/storage/journal_trigger.h"
#include "cmodel/storage/journal_watchdog.h"

typedef struct {
    journal_record record;
    journal_trigger trigger;
    journal_watchdog watchdog;
    journal_control control;
    journal_flash flash;
    journal_buffer buffer;

    journal_rams rams;
    izkey_key key; /* `core`, and the buffer's `ram` */
    uint16_t last_slot;
    uint32_t cycles_per_tick;
} iz1991_stored;

/* The registers before `rams`. */
extern const twin_register iz1991_stored_registers[];
extern const size_t iz1991_stored_register_count;

/* `key` is fresh from izkey_init. */
void iz1991_stored_init(iz1991_stored *stored, const izkey_key *key, const uint8_t *stamp,
                        unsigned slot_bits);

void iz1991_stored_tick(iz1991_stored *stored, bool rst, bool dq_in, bool flash_miso);

/* What the key's RAM will take at the next edge. */
iz1991_ram_port iz1991_stored_ram_port(const iz1991_stored *stored);

static inline bool iz1991_stored_unsaved(const iz1991_stored *stored) {
    return stored->trigger.written || stored->control.changed;
}

static inline bool iz1991_stored_fault(const iz1991_stored *stored) {
    return stored->watchdog.fault;
}

#endif

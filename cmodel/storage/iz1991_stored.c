#include "cmodel/storage/iz1991_stored.h"

#include <string.h>

const twin_register iz1991_stored_registers[] = {
    TWIN_REGISTER(iz1991_stored, record.crc32.crc, 32),
    TWIN_REGISTER(iz1991_stored, record.last_remainder, 8),
    TWIN_REGISTER(iz1991_stored, record.good, 1),
    TWIN_REGISTER(iz1991_stored, record.newer, 1),
    TWIN_REGISTER(iz1991_stored, record.same, 1),
    TWIN_REGISTER(iz1991_stored, record.ours, 1),
    TWIN_REGISTER(iz1991_stored, record.torn, 1),
    TWIN_REGISTER(iz1991_stored, record.unsealed, 1),
    TWIN_REGISTER(iz1991_stored, record.exact, 1),
    TWIN_REGISTER(iz1991_stored, trigger.cycles, 13),
    TWIN_REGISTER(iz1991_stored, trigger.quiet, 4),
    TWIN_REGISTER(iz1991_stored, trigger.tick, 1),
    TWIN_REGISTER(iz1991_stored, trigger.second_half, 1),
    TWIN_REGISTER(iz1991_stored, trigger.written, 1),
    TWIN_REGISTER(iz1991_stored, trigger.due, 1),
    TWIN_REGISTER(iz1991_stored, watchdog.busy_ms, 10),
    TWIN_REGISTER(iz1991_stored, watchdog.fault, 1),
    TWIN_REGISTER(iz1991_stored, control.slot, 11),
    TWIN_REGISTER(iz1991_stored, control.newest_slot, 11),
    TWIN_REGISTER(iz1991_stored, control.state, 5),
    TWIN_REGISTER(iz1991_stored, control.ready, 1),
    TWIN_REGISTER(iz1991_stored, control.changed, 1),
    TWIN_REGISTER(iz1991_stored, control.found, 1),
    TWIN_REGISTER(iz1991_stored, control.second_scan, 1),
    TWIN_REGISTER(iz1991_stored, control.erased, 1),
    TWIN_REGISTER(iz1991_stored, control.begun, 1),
    TWIN_REGISTER(iz1991_stored, control.proven, 1),
    TWIN_REGISTER(iz1991_stored, control.odd_code, 1),
    TWIN_REGISTER(iz1991_stored, flash.spi.index, 9),
    TWIN_REGISTER(iz1991_stored, flash.spi.state, 3),
    TWIN_REGISTER(iz1991_stored, flash.spi.part, 3),
    TWIN_REGISTER(iz1991_stored, flash.spi.bit_index, 3),
    TWIN_REGISTER(iz1991_stored, flash.spi.data, 8),
    TWIN_REGISTER(iz1991_stored, flash.spi.selected, 1),
    TWIN_REGISTER(iz1991_stored, flash.spi.flash_sck, 1),
    TWIN_REGISTER(iz1991_stored, flash.spi.done, 1),
    TWIN_REGISTER(iz1991_stored, flash.spi.bit_done, 1),
    TWIN_REGISTER(iz1991_stored, flash.spi.sent_bit, 1),
    TWIN_REGISTER(iz1991_stored, flash.enabled, 1),
    TWIN_REGISTER(iz1991_stored, flash.polling, 1),
    TWIN_REGISTER(iz1991_stored, flash.was_busy, 1),
    TWIN_REGISTER(iz1991_stored, flash.has_one, 1),
    TWIN_REGISTER(iz1991_stored, flash.has_zero, 1),
    TWIN_REGISTER(iz1991_stored, flash.odd, 1),
    TWIN_REGISTER(iz1991_stored, buffer.step, 9),
    TWIN_REGISTER(iz1991_stored, buffer.stage.number_copy, 1),
    TWIN_REGISTER(iz1991_stored, buffer.stage.carry, 1),
};
const size_t iz1991_stored_register_count = sizeof iz1991_stored_registers / sizeof(twin_register);

void iz1991_stored_init(iz1991_stored *stored, const izkey_key *key, const uint8_t *stamp,
                        unsigned slot_bits) {
    memset(stored, 0, sizeof *stored);
    stored->key = *key;
    stored->rams.mirror = iz1991_of_const(key)->ram;
    journal_ram_init(&stored->rams.stage, stamp);
    stored->last_slot = (uint16_t)((1U << slot_bits) - 1);
    stored->cycles_per_tick = iz1991_of_const(key)->clock_hz / 2000;
}

iz1991_ram_port iz1991_stored_ram_port(const iz1991_stored *stored) {
    return stored->control.state == JOURNAL_RESTORE
               ? journal_buffer_restoring(&stored->buffer, &stored->rams)
               : iz1991_logic_ram_port(&iz1991_of_const(&stored->key)->core);
}

static void tick_key(iz1991_stored *stored, bool rst, bool dq_in, iz1991_ram_port port) {
    iz1991 *key = iz1991_of(&stored->key);
    if (!rst && stored->control.ready) {
        izkey_tick(&stored->key, dq_in);
    } else if (stored->control.state != JOURNAL_RESTORE) {
        iz1991_tick_in_rst(key, dq_in);
    } else {
        /* The buffer has the RAM's port; the key, at rest, takes it back on its next tick. */
        iz1991_tick_link(key, true, dq_in, false);
        iz1991_ram_tick(&key->ram, port);
        key->settling = IZ1991_SETTLING_TICKS;
    }
}

static inline void take_bit(iz1991_stored *stored, const journal_requests *requests) {
    const journal_spi *spi = &stored->flash.spi;
    if (spi->bit_done && journal_flash_on_record(&stored->flash, requests->operation)) {
        journal_record_take_bit(&stored->record, requests->transfer, spi->index, spi->sent_bit,
                                spi->data & 1);
    }
}

/* The record and the flash, which share the byte stream. `control` is from before the edge. */
static void tick_transfer(iz1991_stored *stored, const journal_control *control, bool rst,
                          uint8_t staged, bool miso) {
    const journal_requests *requests = journal_control_requests(control);
    const journal_spi *spi = &stored->flash.spi;
    journal_record *record = &stored->record;
    const bool on_record = journal_flash_on_record(&stored->flash, requests->operation);
    const journal_record judged = *record;
    take_bit(stored, requests);
    const flash_request request = {
        .operation = requests->operation,
        .slot = control->slot,
        .by_status = journal_control_by_status(control),
        .at_trailer = requests->transfer.at_trailer,
        .last = journal_record_last(&judged, requests->transfer, spi->index),
        .send = journal_record_send(&judged, requests->transfer, spi->index, staged),
    };
    if (on_record && spi->part == SPI_OPCODE && spi->state == SPI_LOAD) {
        journal_record_start(record, requests->transfer, control->found);
    }
    journal_flash_tick(&stored->flash, rst, request, miso);
}

static void tick_all(iz1991_stored *stored, bool rst, bool dq_in, bool flash_miso) {
    const iz1991_logic *core = &iz1991_of(&stored->key)->core;
    const journal_spi *spi = &stored->flash.spi;
    const journal_control before = stored->control;
    const journal_requests *requests = journal_control_requests(&before);
    const bool key_write = iz1991_ram_write(&core->functions, &core->command, &core->shifter);
    const bool key_restart = core->link.restart;
    const bool millisecond = journal_trigger_millisecond(&stored->trigger);
    const bool finished = journal_flash_finished(&stored->flash, requests->operation);
    const uint8_t staged = stored->rams.stage.read_data;
    const iz1991_ram_port key_port = key_write || requests->sweep == SWEEP_RESTORES
                                         ? iz1991_stored_ram_port(stored)
                                         : (iz1991_ram_port){0};

    const journal_stage_inputs stage = {
        .sweep = requests->sweep,
        .stores = spi->state == SPI_NEXT && spi->part == SPI_DATA && !before.ready &&
                  requests->operation == FLASH_READS && spi->index != RECORD_SEAL,
        .adopts = journal_control_adopts(&before, &stored->record, finished),
        .repairs = journal_control_repairs(&before),
        .data = spi->data,
        .index = spi->index,
    };
    const journal_control_inputs control = {
        .rst = rst,
        .millisecond = millisecond,
        .due = stored->trigger.due,
        .may_retry = journal_watchdog_may_retry(&stored->watchdog, millisecond, before.ready),
        .finished = finished,
        .answered =
            finished && journal_flash_answered(&stored->flash, journal_control_by_status(&before),
                                               before.odd_code),
        .swept = journal_buffer_swept(&stored->buffer, requests->sweep, key_write),
        .differs = journal_buffer_differs(&stored->buffer, &stored->rams, requests->sweep),
    };

    tick_key(stored, rst, dq_in, key_port);
    journal_buffer_tick(&stored->buffer, &stored->rams, &stage, key_port, key_write);
    journal_control_tick(&stored->control, stored->last_slot, &stored->record, &control);
    tick_transfer(stored, &before, rst, staged, flash_miso);
    journal_watchdog_tick(&stored->watchdog, rst || before.state == JOURNAL_IDLE, millisecond);
    journal_trigger_tick(&stored->trigger, stored->cycles_per_tick, rst, key_write, key_restart,
                         requests->sweep == SWEEP_CAPTURES && control.swept);
}

/* Whether the journal only waits, for a change or for its next attempt to save. */
static bool waits(const iz1991_stored *stored) {
    const journal_control *control = &stored->control;
    return control->ready && (control->state == JOURNAL_WAKING ||
                              (control->state == JOURNAL_IDLE && !stored->trigger.due));
}

/* Most edges come while the journal waits, or within a byte on the flash's wires. They move few
 * registers, so they take a shortcut that leaves every register exact. */
void iz1991_stored_tick(iz1991_stored *stored, bool rst, bool dq_in, bool flash_miso) {
    const iz1991_logic *core = &iz1991_of(&stored->key)->core;
    journal_spi *spi = &stored->flash.spi;
    const bool shifts = spi->state == SPI_SHIFT;
    if (rst || stored->trigger.tick || !(shifts || waits(stored)) ||
        iz1991_ram_write(&core->functions, &core->command, &core->shifter)) {
        tick_all(stored, rst, dq_in, flash_miso);
        return;
    }
    journal_trigger_tick(&stored->trigger, stored->cycles_per_tick, false, false,
                         core->link.restart, false);
    tick_key(stored, false, dq_in, (iz1991_ram_port){0});
    const journal_stage_inputs stage = {.repairs = journal_control_repairs(&stored->control),
                                        .index = spi->index};
    journal_buffer_tick(&stored->buffer, &stored->rams, &stage, (iz1991_ram_port){0}, false);
    journal_watchdog_tick(&stored->watchdog, stored->control.state == JOURNAL_IDLE, false);
    if (shifts) {
        take_bit(stored, journal_control_requests(&stored->control));
        journal_flash_note_bit(&stored->flash);
        journal_spi_shift(spi, flash_miso);
    } else {
        journal_spi_note_bit(spi);
    }
}

#include "cmodel/storage/iz1991_stored.h"

#include <string.h>

const twin_register iz1991_stored_registers[] = {
    TWIN_REGISTER(iz1991_stored, record.crc32.crc, 32),
    TWIN_REGISTER(iz1991_stored, record.number, 32),
    TWIN_REGISTER(iz1991_stored, record.blank, 1),
    TWIN_REGISTER(iz1991_stored, record.good, 1),
    TWIN_REGISTER(iz1991_stored, record.ours, 1),
    TWIN_REGISTER(iz1991_stored, record.same, 1),
    TWIN_REGISTER(iz1991_stored, record.newer, 1),
    TWIN_REGISTER(iz1991_stored, trigger.cycles, 14),
    TWIN_REGISTER(iz1991_stored, trigger.quiet, 3),
    TWIN_REGISTER(iz1991_stored, trigger.millisecond, 1),
    TWIN_REGISTER(iz1991_stored, trigger.written, 1),
    TWIN_REGISTER(iz1991_stored, trigger.due, 1),
    TWIN_REGISTER(iz1991_stored, control.slot, 11),
    TWIN_REGISTER(iz1991_stored, control.newest_slot, 11),
    TWIN_REGISTER(iz1991_stored, control.state, 5),
    TWIN_REGISTER(iz1991_stored, control.failures, 5),
    TWIN_REGISTER(iz1991_stored, control.found, 1),
    TWIN_REGISTER(iz1991_stored, control.erased, 1),
    TWIN_REGISTER(iz1991_stored, control.ready, 1),
    TWIN_REGISTER(iz1991_stored, control.changed, 1),
    TWIN_REGISTER(iz1991_stored, flash.spi.index, 9),
    TWIN_REGISTER(iz1991_stored, flash.spi.state, 3),
    TWIN_REGISTER(iz1991_stored, flash.spi.part, 3),
    TWIN_REGISTER(iz1991_stored, flash.spi.bit_index, 3),
    TWIN_REGISTER(iz1991_stored, flash.spi.data, 8),
    TWIN_REGISTER(iz1991_stored, flash.spi.selected, 1),
    TWIN_REGISTER(iz1991_stored, flash.spi.flash_sck, 1),
    TWIN_REGISTER(iz1991_stored, flash.spi.done, 1),
    TWIN_REGISTER(iz1991_stored, flash.busy_ms, 11),
    TWIN_REGISTER(iz1991_stored, flash.enabled, 1),
    TWIN_REGISTER(iz1991_stored, flash.polling, 1),
    TWIN_REGISTER(iz1991_stored, buffer.count, 9),
};
const size_t iz1991_stored_register_count = sizeof iz1991_stored_registers / sizeof(twin_register);

void iz1991_stored_init(iz1991_stored *stored, const izkey_key *key, const uint8_t *stamp,
                        unsigned slot_bits) {
    memset(stored, 0, sizeof *stored);
    stored->key = *key;
    stored->buffer.mirror = iz1991_of_const(key)->ram;
    iz1991_ram_init(&stored->buffer.stage, NULL);
    memcpy(stored->stamp, stamp, JOURNAL_STAMP_SIZE);
    stored->last_slot = (uint16_t)((1U << slot_bits) - 1);
    stored->cycles_per_ms = iz1991_of_const(key)->clock_hz / 1000;
}

iz1991_ram_port iz1991_stored_ram_port(const iz1991_stored *stored) {
    return journal_buffer_key_port(&stored->buffer, stored->control.state == JOURNAL_RESTORE,
                                   iz1991_logic_ram_port(&iz1991_of_const(&stored->key)->core));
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

void iz1991_stored_tick(iz1991_stored *stored, bool rst, bool dq_in, bool flash_miso) {
    const iz1991_logic *core = &iz1991_of(&stored->key)->core;
    const journal_spi *spi = &stored->flash.spi;
    const journal_state state = (journal_state)stored->control.state;
    const flash_request request = journal_control_request(&stored->control);
    const journal_flash_outputs flash = journal_flash_drive(&stored->flash, request.operation);
    const bool key_write = iz1991_ram_write(&core->functions, &core->command, &core->shifter);
    const bool key_restart = core->link.restart;
    const uint8_t send = spi->state != SPI_LOAD
                             ? 0
                             : journal_record_send(&stored->record, stored->stamp, spi->index,
                                                   stored->buffer.stage.read_data);

    const journal_buffer_inputs buffer = {
        .captures = state == JOURNAL_CAPTURE,
        .restores = state == JOURNAL_RESTORE,
        .key_write = key_write,
        .key_port = iz1991_stored_ram_port(stored),
        .stage_port = {(uint16_t)(IZ1991_MEMORY_BASE | spi->index),
                       state == JOURNAL_LOAD && flash.byte_done && spi->index < RECORD_MARK,
                       spi->data},
    };
    const journal_control_inputs control = {
        .rst = rst,
        .millisecond = stored->trigger.millisecond,
        .due = stored->trigger.due,
        .finished = flash.finished,
        .timed_out = flash.timed_out,
        .copied = journal_buffer_copied(&stored->buffer, buffer),
        .differs = journal_buffer_differs(&stored->buffer, buffer.captures),
        .data = spi->data,
    };
    const journal_record_inputs record = {
        .starting = flash.starting,
        .bit_done = flash.bit_done,
        .line_bit = request.operation == FLASH_PROGRAMS ? journal_spi_mosi(spi) : flash_miso,
        .byte_done = flash.byte_done,
        .forget = state == JOURNAL_START_SCAN,
        .adopt = state == JOURNAL_ADOPT || state == JOURNAL_LOAD,
        .count = state == JOURNAL_DECIDE && stored->control.changed,
        .data = spi->data,
        .index = spi->index,
    };

    tick_key(stored, rst, dq_in, buffer.key_port);
    journal_buffer_tick(&stored->buffer, buffer);
    journal_control_tick(&stored->control, stored->last_slot, &stored->record, control);
    journal_record_tick(&stored->record, stored->stamp, record);
    journal_flash_tick(&stored->flash, rst, control.millisecond, request, send, flash_miso);
    journal_trigger_tick(&stored->trigger, stored->cycles_per_ms, rst, key_write, key_restart,
                         buffer.captures && control.copied);
}

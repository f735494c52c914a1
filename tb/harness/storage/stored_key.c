#include "tb/harness/storage/stored_key.h"

#include <setjmp.h>

enum { PIN_FLASH_MISO = 8, CLOCK_HZ = 1000 * CYCLES_PER_MS };
enum { MIRROR_WORD = KEY_STATE_WORDS, STAGE_WORD, OUTPUTS_WORD, JOURNAL_WORD };

RTL_LIBRARY(stored_small);
RTL_LIBRARY(stored_full);

/* As in stored_probe.sv. */
const uint8_t stored_key_stamp[JOURNAL_STAMP_SIZE] =
    "FINGERPR\x02\x2B\xC5\xFB\0\0\0\x33\0\x92\xA6\xD7\x20";

static stored_key the_key;
static jmp_buf plug;

stored_key *stored_key_new(void) {
    stored_key *key = &the_key;
    memset(key, 0, sizeof *key);
    flash_model_init(&key->flash);
    key->patience_ms = 150;
    key->rom_id = EXAMPLE_ROM_ID;
    for (unsigned at = 0; at < IZKEY_MEMORY_SIZE; at++) {
        key->first_contents[at] = (uint8_t)(at ^ 0xA5); /* as in stored_probe.sv */
    }
    return key;
}

typedef struct {
    const char *read_data, *written_byte;
} ram_names;

/* `before` and `after` are the probe's word for this RAM, on either side of a clock edge. */
static void compare_ram(const rtl_chip *chip, ram_names names, uint32_t before, uint32_t after,
                        const iz1991_ram *ram) {
    rtl_chip_compare(chip, names.read_data, after & 0xFF, ram->read_data);
    if (before >> 8 != 0) {
        rtl_chip_compare(chip, names.written_byte, before >> 8 & 0xFF,
                         ram->bytes[before >> 16 & 0x1FF]);
    }
}

static void tick_and_compare(stored_key *key, uint64_t pins, bool pulled) {
    const iz1991_stored *twin = &key->twin;
    const journal_spi *spi = &twin->flash.spi;
    rtl_chip *chip = &key->lockstep.chip;
    const uint32_t mirror = chip->state[MIRROR_WORD];
    const uint32_t stage = chip->state[STAGE_WORD];
    rtl_chip_drive(chip, pins, pulled);
    rtl_chip_flip(chip);

    const twin_layout layout = {iz1991_stored_registers, iz1991_stored_register_count,
                                offsetof(iz1991_stored, rams), JOURNAL_WORD};
    rtl_chip_compare_twin(chip, layout, twin);
    key_lockstep_compare(&key->lockstep, iz1991_stored_ram_port(twin));
    compare_ram(chip, (ram_names){"buffer.mirror.read_data", "last byte written to buffer.mirror"},
                mirror, chip->state[MIRROR_WORD], &twin->rams.mirror);
    compare_ram(chip,
                (ram_names){"buffer.stage.ram.read_data", "last byte written to buffer.stage"},
                stage, chip->state[STAGE_WORD], &twin->rams.stage);
    const uint32_t outputs = chip->state[OUTPUTS_WORD];
    rtl_chip_compare(chip, "active", outputs >> 5 & 1,
                     iz1991_of_const(&twin->key)->core.link.restart);
    rtl_chip_compare(chip, "unsaved", outputs >> 4 & 1, iz1991_stored_unsaved(twin));
    rtl_chip_compare(chip, "fault", outputs >> 3 & 1, iz1991_stored_fault(twin));
    rtl_chip_compare(chip, "flash_cs_n", outputs >> 2 & 1, !spi->selected);
    rtl_chip_compare(chip, "flash_sck", outputs >> 1 & 1, spi->flash_sck);
    rtl_chip_compare(chip, "flash_mosi", outputs & 1, journal_spi_mosi(spi));
}

static uint64_t run(key_lockstep *lockstep, uint64_t pins, uint64_t cycles) {
    stored_key *key = (stored_key *)lockstep;
    const journal_spi *spi = &key->twin.flash.spi;
    const bool *pulls = &iz1991_of(&key->twin.key)->core.link.dq_pull;
    const bool pulled = *pulls;
    uint64_t done = 0;
    for (; done < cycles && *pulls == pulled; done++) {
        iz1991_stored_tick(&key->twin, pins & PIN_RST, pins & PIN_DQ_IN, key->miso);
        if (key->model_only) {
            lockstep->chip.cycle++;
        } else {
            tick_and_compare(key, pins | (key->miso ? PIN_FLASH_MISO : 0), pulled);
        }
        key->miso =
            flash_model_tick(&key->flash, !spi->selected, spi->flash_sck, journal_spi_mosi(spi));
        if (key->flash.misuse) {
            rtl_chip_fail(&lockstep->chip, "%s", key->flash.misuse);
        }
        if (lockstep->chip.cycle > (uint64_t)key->patience_ms * CYCLES_PER_MS) {
            rtl_chip_fail(&lockstep->chip, "the journal is stuck in state %d",
                          key->twin.control.state);
        }
        if (key->watch) {
            key->watch(key);
        }
    }
    return done;
}

static void configure(stored_key *key) {
    izkey_key fresh;
    ck_assert_int_eq(izkey_init(&fresh, CLOCK_HZ, key->rom_id, key->first_contents), IZKEY_OK);
    iz1991_stored_init(&key->twin, &fresh, stored_key_stamp, key->full_size ? 11 : 5);

    const rtl_library *library = key->full_size ? &rtl_stored_full : &rtl_stored_small;
    key->lockstep = (key_lockstep){.model = &key->twin.key, .run = run};
    rtl_chip_open(&key->lockstep.chip, key->model_only ? NULL : library, key->rom_id);
    pulse_monitor_init(&key->lockstep.monitor, CLOCK_HZ);
    key->miso = true;
}

rig *stored_key_restart(stored_key *key) {
    key_lockstep *lockstep = &key->lockstep;
    key_lockstep_advance(lockstep, PIN_RST | PIN_DQ_IN, 15 * CYCLES_PER_MS / 1000);
    while (!key->twin.control.ready) {
        run(lockstep, PIN_DQ_IN, 1);
    }
    key->restore_cycles = lockstep->chip.cycle;
    izkey_read_memory(&key->twin.key, key->restored);

    rig *bench = rig_open_on(lockstep, key->restored, MASTER_TIGHTEST);
    rig_high(bench, 200 * (uint64_t)US);
    rig_was_reset(bench);
    return bench;
}

rig *stored_key_power_up(stored_key *key) {
    configure(key);
    return stored_key_restart(key);
}

void stored_key_cut_power(stored_key *key) {
    flash_model_cut_power(&key->flash);
    key_lockstep_close(&key->lockstep);
}

void stored_key_live(stored_key *key, void (*life)(stored_key *key)) {
    if (setjmp(plug) == 0) {
        life(key);
    }
    stored_key_cut_power(key);
}

void stored_key_pull_plug(void) {
    longjmp(plug, 1);
}

rig *stored_key_expect_at_power_up(stored_key *key, const uint8_t *memory) {
    rig *bench = stored_key_power_up(key);
    ck_assert_mem_eq(key->restored, memory, IZKEY_MEMORY_SIZE);
    return bench;
}

uint64_t stored_key_await_save(stored_key *key, rig *bench) {
    const uint64_t start = key->lockstep.chip.cycle;
    do {
        rig_high(bench, 10 * (uint64_t)US);
    } while (iz1991_stored_unsaved(&key->twin));
    return key->lockstep.chip.cycle - start;
}

void stored_key_await_rest(stored_key *key, rig *bench) {
    do {
        stored_key_await_save(key, bench);
    } while (key->twin.control.state != JOURNAL_IDLE);
}

unsigned stored_key_await_fault(stored_key *key, rig *bench) {
    unsigned milliseconds = 0;
    for (; !iz1991_stored_fault(&key->twin); milliseconds++) {
        rig_high(bench, 1000 * (uint64_t)US);
    }
    return milliseconds;
}

void rig_write_last_byte(rig *bench, uint8_t byte) {
    transaction write = transaction_for(rig_memory(bench), DO_WRITE_SCRATCHPAD, 0xFF);
    write.data[0] = byte;
    rig_run(bench, &write);
}

void rig_change_one_byte(rig *bench) {
    rig_write_last_byte(bench, (uint8_t)(rig_memory(bench)[0xFF] + 1));
}

/* Twin of rtl/iz1991_hosted.v. It evaluates every module in every enabled cycle. Only the tests use
 * it: an emulator can already load, save and pause an izkey_key.
 *
 * Like the other twins, it matches the RTL only in states that can be reached from a reset.
 */
#ifndef IZKEY_IZ1991_HOSTED_H
#define IZKEY_IZ1991_HOSTED_H

#include "cmodel/iz1991.h"
#include "cmodel/iz1991_constants.h"
#include "cmodel/iz1991_hosted_ram.h"
#include "cmodel/library/registers.h"

typedef struct {
    bool from_memory;
    iz1991_constants constants;
    iz1991_hosted_ram ram;

    /* From izkey_init. It holds `core`, the clock, the ROM ID, the constants and the memory. */
    izkey_key key;
} iz1991_hosted;

static const twin_register iz1991_hosted_registers[] = {
    TWIN_REGISTER(iz1991_hosted, from_memory, 1),
    TWIN_REGISTER(iz1991_hosted, constants.data, 8),
    TWIN_REGISTER(iz1991_hosted, ram.read_data, 8),
    TWIN_REGISTER(iz1991_hosted, ram.last_host_address, 8),
};

typedef struct {
    bool ce, rst, dq_in, host_write;
    uint8_t host_address, host_write_data;
} iz1991_hosted_inputs;

static inline uint8_t iz1991_hosted_read_data(const iz1991_hosted *hosted) {
    const iz1991_ram *ram = &iz1991_of_const(&hosted->key)->ram;
    return ram->bytes[IZ1991_MEMORY_BASE + hosted->ram.last_host_address];
}

/* The `changed` output in a cycle with these inputs. Call it before that cycle's tick. */
static inline bool iz1991_hosted_changed(const iz1991_hosted *hosted, iz1991_hosted_inputs in) {
    const iz1991_logic *core = &iz1991_of_const(&hosted->key)->core;
    return in.ce && !in.rst && iz1991_ram_write(&core->functions, &core->command, &core->shifter);
}

static inline void iz1991_hosted_tick_core(iz1991 *key, bool rst, bool dq_in, uint8_t ram_data) {
    const bool send_zero = iz1991_sends_zero(key);
    if (rst) {
        key->core = (iz1991_logic){.link = key->core.link};
    } else {
        iz1991_logic_tick_layers(&key->core, key->rom_id, ram_data);
    }
    iz1991_tick_link(key, rst, dq_in, send_zero);
}

static inline void iz1991_hosted_tick(iz1991_hosted *hosted, iz1991_hosted_inputs in) {
    iz1991 *key = iz1991_of(&hosted->key);
    const iz1991_ram_port port = iz1991_logic_ram_port(&key->core);
    const uint8_t address = (uint8_t)port.address;
    const bool read = in.ce && !port.write;
    const iz1991_hosted_ram_inputs ram = {
        .write = in.rst ? in.host_write : iz1991_hosted_changed(hosted, in),
        .read = read,
        .address = in.rst ? in.host_address : address,
        .write_data = in.rst ? in.host_write_data : port.write_data,
        .host_address = in.host_address,
    };

    if (in.ce) {
        const uint8_t data = hosted->from_memory ? hosted->ram.read_data : hosted->constants.data;
        iz1991_hosted_tick_core(key, in.rst, in.dq_in, data);
    }
    iz1991_hosted_ram_tick(&hosted->ram, &key->ram.bytes[IZ1991_MEMORY_BASE], ram);
    iz1991_constants_tick(&hosted->constants, &key->ram, read, address);
    if (read) {
        hosted->from_memory = port.address >= IZ1991_MEMORY_BASE;
    }
}

#endif

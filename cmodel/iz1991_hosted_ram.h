/* Twin of rtl/iz1991_hosted_ram.v. The caller holds the 256 bytes, and passes them to each tick. */
#ifndef IZKEY_IZ1991_HOSTED_RAM_H
#define IZKEY_IZ1991_HOSTED_RAM_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint8_t read_data, last_host_address;
} iz1991_hosted_ram;

typedef struct {
    bool write, read;
    uint8_t address, write_data, host_address;
} iz1991_hosted_ram_inputs;

static inline void iz1991_hosted_ram_tick(iz1991_hosted_ram *ram, uint8_t *bytes,
                                          iz1991_hosted_ram_inputs in) {
    if (in.write) {
        bytes[in.address] = in.write_data;
    } else if (in.read) {
        ram->read_data = bytes[in.address];
    }
    ram->last_host_address = in.host_address;
}

#endif

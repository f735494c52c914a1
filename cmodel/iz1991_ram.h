/* Twin of rtl/iz1991_ram.v, which has the address map. */
#ifndef IZKEY_IZ1991_RAM_H
#define IZKEY_IZ1991_RAM_H

#include <stdbool.h>
#include <stdint.h>

enum { IZ1991_MEMORY_BASE = 0x100 };

typedef struct {
    uint8_t read_data;
    uint8_t bytes[512];
} iz1991_ram;

typedef struct {
    uint16_t address;
    bool write;
    uint8_t write_data;
} iz1991_ram_port;

/* contents is 256 bytes, or NULL for a new key's 55h. */
void iz1991_ram_init(iz1991_ram *ram, const uint8_t *contents);

static inline void iz1991_ram_tick(iz1991_ram *ram, iz1991_ram_port port) {
    if (port.write) {
        ram->bytes[port.address] = port.write_data;
    } else {
        ram->read_data = ram->bytes[port.address];
    }
}

#endif

/* Every register of the key, by its path in the RTL. Save states and the lockstep use this list. */
#ifndef IZKEY_IZ1991_REGISTERS_H
#define IZKEY_IZ1991_REGISTERS_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name;
    size_t offset, size; /* in the twin's struct; 1, 2 or 4 bytes */
    unsigned bits;
} twin_register;

/* The twins' structs nest as the RTL's instances do, so one path serves both. */
#define TWIN_REGISTER(twin, path, bits)                                                            \
    { #path, offsetof(twin, path), sizeof(((twin *)0)->path), bits }

enum { IZ1991_REGISTER_COUNT = 46 };
extern const twin_register iz1991_registers[IZ1991_REGISTER_COUNT];

uint32_t twin_register_get(const twin_register *reg, const void *twin);
void twin_register_set(const twin_register *reg, void *twin, uint32_t value);

#endif

/* Every register of the twins, by its path in the RTL. Save states store these registers. The
 * lockstep tests compare them with the RTL's, and report a mismatch by this name. A RAM's output
 * register is not listed. */
#ifndef IZKEY_REGISTERS_H
#define IZKEY_REGISTERS_H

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

extern const twin_register iz1991_registers[], iz2804_registers[];
extern const size_t iz1991_register_count, iz2804_register_count;

uint32_t twin_register_get(const twin_register *reg, const void *twin);
void twin_register_set(const twin_register *reg, void *twin, uint32_t value);

#endif

/* A bus of Linux's own 1-Wire subsystem, w1: a DS9490R, a DS2482 or a GPIO pin.
 *
 * The kernel locks the bus for one message only, and between two it may search the bus, which
 * leaves a key selected. So a transaction goes whole, in one message. There are no single slots.
 * A DS9490R reports presence at every reset, so only the bytes can show that a key is there.
 *
 * Never send w1's own search command. If it finds a chip that is new to the kernel, the kernel
 * keeps the bus's mutex locked, and unplugging the adapter then hangs it until a reboot.
 */
#ifndef IZKEY_W1_BUS_H
#define IZKEY_W1_BUS_H

#include "tools/base/report.h"
#include "tools/onewire/master.h"

enum { W1_TRANSACTION_LIMIT = 1024 }; /* in bytes */

typedef struct {
    int socket;
    uint32_t number;
    report at;
} w1_bus;

/* Opens w1_bus_master`number`, and keeps other izkeys off it; or says why it cannot. */
bool w1_bus_open(w1_bus *bus, uint32_t number, const report *to);

/* Resets, and then makes the slots of `count` bytes, up to W1_TRANSACTION_LIMIT. Each bit is
 * replaced with what the line showed. After BUS_GONE, which it explains, only close the bus. */
bus_answer w1_bus_transact(w1_bus *bus, uint8_t *bytes, size_t count);

void w1_bus_close(w1_bus *bus);

#endif

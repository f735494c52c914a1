/* A DS2480B line driver, the chip in a DS9097U: serial bytes in, 1-Wire waveforms and replies out.
 * It is as strict as the chip. What a pseudo-terminal needs on top is in served_adapter.h.
 *
 *                  any byte             E1h            E3h
 *     UNCALIBRATED -------> COMMAND_MODE ---> DATA_MODE ---> ESCAPED
 *                                 ^               ^---- E3h ---|      one E3h goes on the bus
 *                                 `------- any other byte -----'      and is a command
 *
 * Pull-up and programming pulses take no time. There is no 12 V supply.
 */
#ifndef IZKEY_VIRTUAL_DS2480B_H
#define IZKEY_VIRTUAL_DS2480B_H

#include "cmodel/bench/onewire_bus.h"

enum { DS2480B_MOST_REPLIES = 3 }; /* to one byte: an old pulse's end, a slot, and its pulse's */

typedef enum {
    DS2480B_UNCALIBRATED,
    DS2480B_COMMAND_MODE,
    DS2480B_DATA_MODE,
    DS2480B_ESCAPED
} ds2480b_mode;

typedef struct {
    onewire_bus *bus;
    ds2480b_mode mode;
    unsigned speed;        /* bits 3 and 2 of the last bus command */
    uint8_t parameters[8]; /* each one's 3-bit value, by its code */
    bool armed;            /* a pull-up follows each data byte */
    bool searching;        /* a data byte stands for four bits of Search ROM */
    unsigned search_bytes; /* since the search began */
    uint8_t pulse_reply;   /* owed when the endless pulse under way ends; 0 if there is none */
} ds2480b;

/* Power-up, or a break on the serial line. It does nothing to the bus. */
void ds2480b_master_reset(ds2480b *chip, onewire_bus *bus);

/* Takes one byte from the host. Returns how many replies it gave. */
size_t ds2480b_receive(ds2480b *chip, uint8_t byte, uint8_t replies[DS2480B_MOST_REPLIES]);

#endif

/* Opens the real bus that a command's options name, and finds the key on it. */
#ifndef IZKEY_REAL_KEY_H
#define IZKEY_REAL_KEY_H

#include "tools/onewire/key_link.h"
#include "tools/onewire/owserver/client.h"
#include "tools/onewire/real/adapter.h"
#include "tools/onewire/w1_master.h"

typedef struct {
    const char *port, *adapter, *owserver; /* the options' values, or NULL */
    uint32_t w1;                           /* the bus, if there is no port and no owserver */
    const char *rom;                       /* the key that it must be, or NULL */
    uint64_t likely_rom;                   /* without `rom`, the key to pick if it is there */
    bool only_lists;                       /* any chips will do, and none is picked */
    const volatile sig_atomic_t *stop;     /* optional, as in a key_link */
} key_route;

/* It must stay at one address from find to close. */
typedef struct {
    serial_line line;
    w1_master w1;
    char w1_name[sizeof "w1_bus_master4294967295"];
    owserver server;

    bus_master master; /* it has no driver through owserver */
    chip_list chips;
    key_link link; /* link.code is the ROM code, and link.at is for messages about the bus */
} real_key;

/* Sends only ROM commands. On failure it has said why, and there is nothing to close. */
bool real_key_find(real_key *key, key_route route, const report *to);

/* Resets the bus, so that no key is left in mid-command, and a DS2480B is in command mode. */
void real_key_close(real_key *key);

/* Call it before a question. It leaves the bus reset, and lets signals end the program until the
 * next interrupts_defer. */
void real_key_rest(real_key *key);

/* Asks for a "yes" at the terminal, after real_key_rest. */
bool real_key_confirm(real_key *key, const char *question);

/* Prints the key's name, and reads and prints its subkeys' IDs. */
bool real_key_print(FILE *out, const key_link *link);
void real_key_print_id(FILE *out, unsigned subkey, const uint8_t id[ID_SIZE]);

#endif

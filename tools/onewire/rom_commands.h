/* The ROM commands, which every 1-Wire chip knows. Each must follow a reset, unless it says
 * otherwise, and returns whether the transaction is still sound. */
#ifndef IZKEY_ROM_COMMANDS_H
#define IZKEY_ROM_COMMANDS_H

#include "tools/base/rom.h"
#include "tools/onewire/master.h"

bool rom_skip(bus_master *master);
bool rom_match(bus_master *master, uint64_t code);
bool rom_read(bus_master *master, uint64_t *code);

typedef struct {
    uint64_t code;  /* the path taken: all 1s from where no chip answered */
    uint64_t forks; /* the bits at which chips differed */
    bool answered;  /* some chip answered at every bit */
} search_pass;

/* One pass of Search ROM. Where chips differ, it takes the bit that `preferred` has. */
bool rom_search(bus_master *master, uint64_t preferred, search_pass *pass);

/* Resets, and sends Match ROM if there is a presence pulse. No chip acknowledges a Match ROM. */
bool rom_select(bus_master *master, uint64_t code);

/* Searches along a known path, all at once. Returns whether a chip answered at every bit. */
bool rom_follow(bus_master *master, uint64_t code, uint64_t *forks);

/* Resets, and returns whether this very chip answers a search. That selects it, too. */
bool rom_is_present(bus_master *master, uint64_t code);

enum { CHIP_LIMIT = 64 };

typedef struct {
    uint64_t codes[CHIP_LIMIT];
    size_t count;
    bool has_more; /* than CHIP_LIMIT */
} chip_list;

/* Resets, finds each chip, and checks the list with a second search. Returns what the bus
 * answered, or BUS_GONE. The list is empty after any fault. */
bus_answer rom_list(bus_master *master, chip_list *chips);

#endif

/* An unkind world for the drivers, inside one process and with no real waiting:
 *
 *     driver -- USB cable (cable.c) -- virtual DS9097 or DS2480B -- line (line.c) -- scoreboards
 *     driver -- Linux's w1 (w1.c) -------------------------------/
 *
 * cable.c stands in for serial_line.c and clock.c, w1.c for w1_bus.c, and line.c for onewire_bus.c.
 * The keys are scoreboards, which are quick enough for a fault at every point.
 */
#ifndef IZKEY_TEST_WORLD_H
#define IZKEY_TEST_WORLD_H

#include "tb/harness/scoreboard/scoreboard.h"
#include "tools/onewire/rom_commands.h"
#include "tools/onewire/virtual/ds2480b.h"

typedef enum {
    NO_FAULT,
    /* These pass. */
    KEY_HEARS_WRONG,  /* a flipped bit that the echo does not show */
    HOST_HEARS_WRONG, /* the line shows the other level, and the key does not notice */
    MISSED_SLOT,      /* the key misses a slot, and goes on one behind */
    BOUNCE,           /* contact is lost for a slot, and the key restarts with a presence pulse */
    LIFTED,           /* the same for longer, until the next reset */
    SHORTED,          /* the key's rim holds the line low until the next reset */
    SWAPPED_AWHILE,   /* another key is there for SWAP_MS */
    STRAY_BYTE,       /* the cable delivers a byte too many */
    LOST_BYTE,
    BROWN_OUT, /* the adapter loses a byte, and a DS2480B restarts */
    /* These last. */
    TAKEN_AWAY,
    SWAPPED,
    UNPLUGGED,
    FALLS_SILENT, /* the adapter does, though its port stays */
    FAULT_COUNT,
    FIRST_LASTING_FAULT = TAKEN_AWAY
} fault_kind;

extern const char *const fault_names[FAULT_COUNT];

typedef enum {
    AT_PULSE,            /* counted over all slots and resets */
    AT_SLOT_AFTER_RESET, /* in each transaction */
    AT_PASSWORD_BIT,     /* of a Read Subkey */
    AT_COPY_BIT,         /* of the password of a Copy Scratchpad */
    AT_DATA_BIT          /* of a subkey or the scratchpad, counted from address 0 */
} fault_trigger;

typedef struct {
    fault_kind kind;
    fault_trigger trigger;
    unsigned point;
    unsigned times; /* left for it to strike */
} fault;

typedef enum { PASSIVE, ACTIVE, W1, DEAD_PORT, OTHER_DEVICE } cable_end;

enum { SWAP_MS = 1000, QUEUE_SIZE = 1024 };

typedef struct {
    /* A test may set these. Faults strike the first chip. */
    cable_end end;
    unsigned latency_ms; /* the cable hands over what it has at each multiple of this */
    fault fault;
    fault sequel; /* optional: follows the fault, after as many pulses as its `point` */
    bool shorted;
    bool forgets_writes; /* the first chip's memory never changes */
    bool knows_rom_only; /* it has no memory commands */
    uint64_t away_until_us;
    void (*on_pulse)(void); /* optional */
    size_t chip_count;

    uint64_t now_us; /* the host's clock */
    unsigned pulses;
    unsigned offers, wrong_offers; /* of a password to Read Subkey */
    bool has_struck;               /* the fault has */
    bool heard_a_write;            /* the first chip took in a command that writes */

    /* line.c */
    onewire_bus bus;
    uint64_t fell_ns, pull_from_ns, pull_until_ns;
    unsigned slots_after_reset, presence_slots;
    bool lifted, held_low, swapped, flips_for_key, misses_slot, chips_send_0;
    scoreboard stranger;
    /* cable.c */
    ds2480b ds2480b;
    bool has_wrong_clock;
    uint64_t sent_until_us;
    fault_kind cable_fault;
    size_t first, last;

    /* Large, and not cleared by world_start. */
    struct {
        uint8_t byte;
        uint64_t time_us;
    } queue[QUEUE_SIZE];
    scoreboard chips[CHIP_LIMIT + 1];
} test_world;

extern test_world world;

#define WORLD_ROM UINT64_C(0x000000FBC52B02)

/* One key with WORLD_ROM and this memory, behind a cable with 16 ms of latency. */
void world_start(cable_end end, const uint8_t *memory);

void world_add_chip(uint64_t rom);

/* Ends the fault and all that it left behind, and keeps the keys and the adapter as they are. */
void world_mend(void);

/* Ends the test if the driver has broken a rule of its adapter. */
#define world_require(condition, rule)                                                             \
    ((condition) ? (void)0 : world_fail(__FILE__, __LINE__, rule))
_Noreturn void world_fail(const char *file, int line, const char *rule);

/* A byte on its way to the host. */
void cable_queue(uint8_t byte);

#endif

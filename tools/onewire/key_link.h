/* Reliable reads and writes on one DS1991, a chip that has no CRC and is held by hand.
 *
 * Two reads can be wrong in the same way: lost contact reads as 1s, and a misheard password gets
 * the same decoy each time. So unknown bytes are read until three passes in a row agree. For bytes
 * that the caller expects, one pass that shows them is enough. Bytes that end in FFh may be due to
 * lost contact, so they need twice as many passes, and the key must answer a search afterwards.
 * They do not count at all if two passes have shown other bytes there.
 */
#ifndef IZKEY_KEY_LINK_H
#define IZKEY_KEY_LINK_H

#include "tools/onewire/ds1991.h"
#include "tools/onewire/patience.h"

enum { WRITE_TRIES = 8 };

typedef enum {
    PASS_DONE,
    PASS_NO_CONTACT, /* worth another try */
    PASS_FAILED      /* for good, and the reason has been reported */
} pass_result;

enum { SELECT_BY_SEARCH = 1, END_WITH_SEARCH = 2 };

typedef struct key_link key_link;

/* The connection to one key, through a bus master or through owserver. */
struct key_link {
    /* Reads once what key_link_read asks for. `style` is a set of the flags above. */
    pass_result (*read_pass)(const key_link *link, unsigned bank, size_t size, unsigned style,
                             uint8_t *bytes);
    void *context;
    uint64_t code;           /* the key's ROM code, with its CRC */
    bool reaches_scratchpad; /* and can write */
    bool never_searches;     /* for a key on which only Match ROM can be trusted to select */
    const volatile sig_atomic_t *stop; /* optional: once set, a lost key is not waited for */
    report at;
};

/* The link borrows the master. */
key_link key_link_on(bus_master *master, uint64_t code, const report *to);

/* Call it where a job can safely end. It shows the job's progress, `done` steps out of `total`.
 * If `stop` is set, it reports the interruption and returns false. */
bool key_link_goes_on(const key_link *link, unsigned done, unsigned total);

typedef enum {
    READ_DONE,
    READ_DIFFERS, /* from key_link_compare */
    READ_RANDOM,  /* the ID is steady but the data is new at each pass, as a decoy may be */
    READ_FAILED   /* the reason has been reported */
} read_result;

/* Reads the first `size` bytes of a bank. For a subkey the size is ID_SIZE, or else BANK_SIZE, and
 * `bytes` must then hold the password at its address. Sends nothing that can change the key.
 * After a fault it keeps trying for CONTACT_PATIENCE_MS. */
read_result key_link_read(const key_link *link, unsigned bank, size_t size, uint8_t *bytes);

/* The same, where `bytes` starts with what the caller expects to find. */
read_result key_link_reread(const key_link *link, unsigned bank, size_t size, uint8_t *bytes);

/* Gives READ_DONE if the bank starts with these bytes, or READ_DIFFERS, or READ_FAILED. */
read_result key_link_compare(const key_link *link, unsigned bank, size_t size,
                             const uint8_t *image);

/* Sends a command once. The key acknowledges nothing, so only a read can show what it did. */
void key_link_send(const key_link *link, ds1991_command command);

/* Writes the scratchpad's first `size` bytes until they read back right twice, or says why not. */
bool key_link_stage(const key_link *link, size_t size, const uint8_t *image);

/* Reports that the bank does not keep what is written, and returns false. */
bool key_link_blame(const key_link *link, unsigned bank);

#endif

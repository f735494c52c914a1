/* An iz1991_hosted as RTL and as model, compared after every clock edge, with random traffic on its
 * host port.
 *
 * The rig sees only the enabled cycles. Between them come paused ones, in which the line and rst
 * take random values. In every cycle the host reads some byte. While rst is low it also tries to
 * write, which the key must ignore.
 */
#ifndef IZKEY_HOSTED_KEY_H
#define IZKEY_HOSTED_KEY_H

#include "cmodel/iz1991_hosted.h"
#include "tb/harness/rig/rig.h"

enum { HOSTED_RST_CYCLES = 16 };

typedef struct {
    key_lockstep lockstep; /* first, so that its `run` finds the rest */
    iz1991_hosted twin;
    unsigned pause_percent; /* the chance that a cycle is paused; under 100 */
    uint64_t stores;        /* cycles so far in which the RTL's `changed` was high */
    bool inverts_rom_id;

    /* While `on`, the host reads only `address`. `before` and `after` are the RTL's host_read_data
     * just before and just after the clock edge at which the key last stored a byte. */
    struct {
        bool on;
        uint8_t address, before, after;
    } watch;
} hosted_key;

/* A key with EXAMPLE_ROM_ID at 12 MHz, whose memory is not yet loaded. There is one to a
 * process, and rig_close closes it. */
hosted_key *hosted_key_open(unsigned pause_percent);

/* One clock cycle with these inputs. Returns the RTL's host_read_data after it. */
uint8_t hosted_key_tick(hosted_key *key, iz1991_hosted_inputs in);

/* Writes all of `memory` under rst, and returns the rig once the key's presence pulse is over. */
rig *hosted_key_load(hosted_key *key, const uint8_t *memory);

/* Reads all of the RTL's memory through the host's port, with the key paused. */
void hosted_key_save(hosted_key *key, uint8_t *memory);

/* Gives the key the complement of its ROM ID. rst must follow. */
void hosted_key_invert_rom_id(hosted_key *key);

#endif

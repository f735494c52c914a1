/* libizkey: cycle-exact models of the IZ1991 (DS1991) 1-Wire key and the IZ2804-5 (EM4100) tag.
 *
 *               +--------+                        +--------+
 *     dq_in --->| IZ1991 |---> dq_pull   field -->| IZ2804 |---> load_on
 *               +--------+                        +--------+
 *
 *     izkey_key key;
 *     izkey_init(&key, 12000000, 0x000000FBC52B02, NULL);
 *     while (cycles > 0) {
 *         bool line = !master_pulls && !izkey_pulls(&key);
 *         cycles -= izkey_advance(&key, line, cycles);
 *     }
 *
 * The caller owns every struct and may copy it. The library allocates nothing and has no global
 * state. This header is the whole public interface.
 *
 * An init or a restore that fails leaves the struct unchanged. A struct of all zeros is safe to
 * pass to any function: such a key never pulls the line, and such a tag never loads the coil.
 */
#ifndef IZKEY_H
#define IZKEY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define IZKEY_VERSION "1.3.0"

/* A key's memory: subkeys 0, 1 and 2 (each ID[8], password[8], data[48]), then the scratchpad. */
#define IZKEY_MEMORY_SIZE 256
/* The sizes of a key's and a tag's save state, in this release and every later one. */
#define IZKEY_STATE_SIZE 512
#define IZKEY_TAG_STATE_SIZE 32

typedef enum {
    IZKEY_OK = 0,
    IZKEY_BAD_CLOCK = 1,
    IZKEY_BAD_ID = 2,
    IZKEY_BAD_RATE = 3,
    IZKEY_BAD_STATE = 4,
    IZKEY_NEWER_STATE = 5
} izkey_status;

/* Returns a one-line message for a status. The string is static. */
const char *izkey_status_text(izkey_status status);

typedef union {
    unsigned char opaque[1024];
    uint64_t alignment;
} izkey_key;

/* Makes a key that has just been powered up: it sends a presence pulse once the line is high.
 * clock_hz is 8 to 100 MHz. rom_id is serial << 8 | family, 56 bits; the key appends the CRC.
 * memory is IZKEY_MEMORY_SIZE bytes, or NULL to fill it with 55h, as in a new key.
 *
 * The Verilog cores sample the line while their `rst` input is high, but this key has not seen it
 * yet. To match an iz1991_hosted cycle for cycle from the end of its `rst`, go on with
 *
 *     izkey_tick(key, level);
 *     izkey_reset(key);
 *
 * where the line was at `level` in both of the last two enabled cycles of `rst`. */
izkey_status izkey_init(izkey_key *key, uint32_t clock_hz, uint64_t rom_id, const uint8_t *memory);

/* Runs one clock cycle with the core's `rst` input high, and the line at its last level. The key
 * starts again as if it had just touched a reader, and keeps its memory. This is not the 1-Wire
 * reset pulse: for that, hold dq_in low. */
void izkey_reset(izkey_key *key);

/* Runs one clock cycle. dq_in is the level of the line, so pass false whenever the master or any
 * key, this one included, pulls it low. Returns izkey_pulls(key). */
bool izkey_tick(izkey_key *key, bool dq_in);

/* Does the same as up to `cycles` calls of izkey_tick, in a time that does not grow with `cycles`.
 * It stops early when the key starts or stops pulling, since the line may then change.
 * Returns the number of cycles that it ran. */
uint64_t izkey_advance(izkey_key *key, bool dq_in, uint64_t cycles);

/* The dq_pull output: true while the key pulls the line low. */
bool izkey_pulls(const izkey_key *key);

/* Copies out the key's memory. To load memory, use izkey_init. */
void izkey_read_memory(const izkey_key *key, uint8_t memory[IZKEY_MEMORY_SIZE]);

/* Writes the key's whole state, at any cycle. The format has a version, and is the same on every
 * platform. It holds the passwords in the clear. */
void izkey_save(const izkey_key *key, uint8_t state[IZKEY_STATE_SIZE]);

/* Restores a state from izkey_save into `key`, which needs no izkey_init first. */
izkey_status izkey_restore(izkey_key *key, const uint8_t *state, size_t size);

typedef union {
    unsigned char opaque[64];
    uint64_t alignment;
} izkey_tag;

/* Makes a tag that is about to send its frame's first bit. id has 40 bits, clocks_per_bit is 16, 32
 * or 64, and invert flips the output. */
izkey_status izkey_tag_init(izkey_tag *tag, uint64_t id, unsigned clocks_per_bit, bool invert);

/* Runs one cycle of the reader's field. Pass rst as true while there is no field.
 * Returns the load_on output: true while the tag loads the coil. */
bool izkey_tag_tick(izkey_tag *tag, bool rst);

/* Save and restore a tag, as izkey_save and izkey_restore do a key. */
void izkey_tag_save(const izkey_tag *tag, uint8_t state[IZKEY_TAG_STATE_SIZE]);
izkey_status izkey_tag_restore(izkey_tag *tag, const uint8_t *state, size_t size);

#ifdef __cplusplus
}
#endif
#endif

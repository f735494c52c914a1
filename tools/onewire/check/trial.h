/* The tests of `izkey check`, one for each line of its report, and the steps that they share.
 *
 * A test is a plain list of steps and requirements. The first requirement that fails gives its
 * result, and later steps send nothing. A test need not handle poor contact, since verdict.c
 * repeats it. The "spare" subkey is the one that --erase names.
 */
#ifndef IZKEY_TRIAL_H
#define IZKEY_TRIAL_H

#include "tools/base/bytes.h"
#include "tools/onewire/key_link.h"
#include "tools/onewire/rom_commands.h"

enum { SOME_ADDRESS = 0x2B };

/* Test bytes count up from these, so a byte tells its address and its bank. Tests then invert its
 * top bit, or all its bits. None is 00h or FFh. */
enum { FIRST_PAD_BYTE = 0x21, FIRST_SUBKEY_BYTE = 0x81, TOP_BIT = 0x80 };

typedef enum { AGREES, DIFFERS, NOT_TRIED } verdict;

/* The text is published, so it never holds a byte that the key's owner stored. */
typedef struct {
    verdict verdict;
    char text[100];
} finding;

/* What a bank should hold, once it has been filled with test bytes. */
typedef struct {
    unsigned bank, first; /* the address at which its data starts */
    const char *name;     /* of its data */
    uint8_t bytes[BANK_SIZE];
    bool is_filled;   /* a test that changes the bank, and not `bytes`, clears this */
    bool was_written; /* ever */
} bank_image;

typedef struct {
    bus_master *master;
    uint64_t code;
    bank_image pad, subkey; /* the subkey is the spare one, which may be erased */
    bank_image *subject;    /* the subkey if the line needs SPARE, or else the scratchpad */

    finding found;
    unsigned resets;
    bool lost_contact;
    unsigned faults;   /* every sign of poor contact so far */
    bool was_unsteady; /* some line's result kept changing */
    finding given_up;  /* if NOT_TRIED, the finding of every later line */
} trial;

/* What a line needs. SPARE is the user's permission to erase a subkey, and to send commands that a
 * real chip might misread. PAD and SUBKEY are filled before the test. SLOTS is an adapter
 * that can stop within a byte, or pause. */
enum { ALONE = 1, PAD = 2, SPARE = 4, SUBKEY = 8 | SPARE, SLOTS = 16 };

typedef struct {
    const char *basis; /* "datasheet", or a ruling's grade */
    const char *sentence;
    unsigned needs;
    void (*test)(trial *key);
} check_line;

/* Each ends in a row of zeros. */
extern const check_line rom_lines[], scratchpad_lines[], decoy_lines[], subkey_lines[],
    password_lines[], copy_lines[], refusal_lines[];

/* Repeats the line's test until poor contact cannot be the cause of its finding. The more faults
 * there have been, the more repeats that takes. */
finding trial_settle(trial *key, const check_line *line, const key_link *link);

/* Unless the condition holds, the key differs; or the line cannot be tried. */
void trial_require(trial *key, bool condition, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void trial_assume(trial *key, bool condition, const char *reason);

/* Turns a difference in the steps so far into a reason not to try the line. */
void trial_excuse(trial *key, const char *reason);

/* Each of these starts a transaction: with a reset, then Match ROM, then a command or just its
 * three opening bytes, of which the last has the bits in `damage` wrong. */
void trial_reset(trial *key);
void trial_select(trial *key);
void trial_perform(trial *key, ds1991_command command);
void trial_begin(trial *key, uint8_t code, unsigned bank, unsigned address, uint8_t damage);

void trial_send(trial *key, const uint8_t *bytes, size_t count);

/* Each byte that was read stands at its address. */
typedef struct {
    uint8_t bytes[BANK_SIZE];
} reading;

reading trial_receive(trial *key, size_t count);

/* A subkey's ID comes too, and with no password it is all that does. */
reading trial_read(trial *key, unsigned bank, const uint8_t *password, unsigned address,
                   size_t count);
reading trial_read_id(trial *key, unsigned subkey);
reading trial_read_all(trial *key, const bank_image *image, const uint8_t *password);

static inline const uint8_t *password_of(const bank_image *image) {
    return image->bytes + PASSWORD_ADDRESS;
}

/* Writes a part of the image to the key; `change` first puts other test bytes there. */
void trial_write(trial *key, const bank_image *image, const uint8_t *password, unsigned address,
                 size_t count);
void trial_change(trial *key, bank_image *image, unsigned address, size_t count);

/* Gives the spare subkey this ID and password by Write Password, which is cut after `count` of
 * their 16 bytes. */
void trial_write_password(trial *key, const uint8_t *id_and_password, size_t count);

/* Puts the first test bytes in the bank; `fill` also requires that it holds them. */
void trial_start_image(trial *key, bank_image *image);
void trial_fill(trial *key, bank_image *image);

/* A password that no one is likely to have chosen. */
extern const uint8_t unlikely_password[PASSWORD_SIZE];

/* Other test bytes, each unlike the one that it replaces. */
reading other_bytes(const uint8_t *old, size_t count);

/* Eight bytes, with one bit wrong in the one at `place`. */
reading with_wrong_bit(const uint8_t *right, unsigned place);

/* Whether test bytes have given way to others, of which one here and there may be the same. */
bool are_erased(const uint8_t *seen, const uint8_t *old, size_t count);

/* The rest are requirements. `what` names the bytes or the occasion for the finding. */

/* Compares two banks from `address` on. */
void trial_expect(trial *key, const char *what, const uint8_t *seen, const uint8_t *wanted,
                  unsigned address, size_t count);

/* The bank reads as its image. */
void trial_holds(trial *key, const bank_image *image);

/* If the old bytes were erased at all, they are now 00h. */
void trial_is_zeroed(trial *key, const uint8_t *seen, const uint8_t *old, size_t count);

/* The next eight bytes read as FFh. */
void trial_is_silent(trial *key, const char *what);

/* The key that is selected answers Read Scratchpad; or stays silent. */
void trial_is_selected(trial *key);
void trial_is_not_selected(trial *key, const char *what);

#endif

/* Synthesises what a logic analyser would record between a reader and an original key, and replays
 * it. The original is the scoreboard, with a timing and a decoy that are not our key's. */
#ifndef IZKEY_REPLAY_SCENE_H
#define IZKEY_REPLAY_SCENE_H

#include "tb/harness/rig/masters.h"
#include "tb/harness/scoreboard/scoreboard.h"
#include "tools/base/key_data.h"

#include <check.h>

#define SCENE_ROM UINT64_C(0x000000FBC52B02)
#define THERMOMETER_ROM UINT64_C(0x000000C8CF9B28)

enum { SCENE_EDGE_LIMIT = 20000 };

/* All times are in nanoseconds. */
typedef struct {
    key_data file; /* at first, just what the original holds */
    scoreboard original, thermometer;
    scoreboard expected;                    /* the key as the reader believes it to be */
    bool has_thermometer, answers_anything; /* the original sends 0s in reads that it should not */
    long contact_slots;                     /* how many more the original sees */
    onewire_timing reader;
    bool
        is_uneven; /* each slot is random within the datasheet, and some have a pause before them */
    unsigned short dice[3];
    int64_t presence_start, presence_end, zero_held;
    int64_t sample_period, start; /* the analyser's */
    int64_t now, edges[SCENE_EDGE_LIMIT];
    size_t edge_count; /* they fall and rise in turn */
} scene;

/* Where the files go. */
extern const char *scene_folder;

/* Starts the one scene afresh. The original's memory follows from the seed. */
scene *scene_start(unsigned seed);

void scene_low(int64_t low, int64_t high);
void scene_reset(void);
void scene_write(const uint8_t *bytes, size_t count);
void scene_read(size_t count);
#define SCENE_WRITE(...) scene_write((uint8_t[]){__VA_ARGS__}, sizeof(uint8_t[]){__VA_ARGS__})

/* The contact bounces and closes, and the original announces itself. */
void scene_touch(void);

/* Each of these starts with a reset. A NULL password is the expected one. */
void scene_read_rom(void);
void scene_search(uint64_t rom);
void scene_match(uint64_t rom);
void scene_command(uint8_t code, uint8_t address); /* after Skip ROM */
void scene_read_subkey(uint8_t address, const char *password, size_t count);
void scene_write_subkey(uint8_t address, const char *password, const char *data);

/* Replays the scene against `file`, and returns the report, which lives until the next replay. */
const char *scene_replay(void);

/* The report has the text, or lacks it. */
void assert_has(const char *printed, const char *text);
void assert_lacks(const char *printed, const char *text);

void add_property_tests(TCase *tests, int first_seed, int end_seed);

#endif

/* One chip's RTL, compiled by Verilator, and the means to compare it with the C model.
 *
 * Each chip is wrapped in a SystemVerilog module that we call its probe. Every probe has the same
 * ports: a clock, two input words (the chip's identity and its pins), and one wide output, `state`,
 * which brings out the chip's registers and outputs.
 */
#ifndef IZKEY_RTL_CHIP_H
#define IZKEY_RTL_CHIP_H

#include "cmodel/library/registers.h"
#include "tb/harness/lockstep/rtl_library.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { RTL_STATE_WORDS = 64, RTL_VALUE_SIZE = 16, PIN_DQ_IN = 1, PIN_RST = 2 };

typedef struct {
    const rtl_library *library;
    rtl_functions functions;
    void *handle;
    unsigned ordinal; /* among the chips of this process */
    uint64_t identity, pins, cycle;
    uint32_t state[RTL_STATE_WORDS];
    bool is_recorded;      /* for make waves: see rtl_recorder.h */
    uint64_t watched_from; /* from this cycle on, the recorder also sees comparisons that pass */
} rtl_chip;

/* What a chip did, and what was expected of it. `make waves` shows the two values as two rows. */
typedef struct {
    const char *subject;  /* what is compared, such as a register's name */
    const char *judge;    /* who expects the value: "model", "scoreboard" or "test" */
    uint64_t first_cycle; /* the values describe the time from this cycle to the present one */
    char actual[RTL_VALUE_SIZE], expected[RTL_VALUE_SIZE]; /* one word each */
    bool is_wrong;
} rtl_comparison;

/* What all chips of a process share. */
typedef struct {
    unsigned chips_made;
    uint64_t cycles_compared; /* by chips that have been closed */
    /* Must not return. The default prints the message and exits. */
    void (*on_failure)(const rtl_chip *chip, const char *message);
} rtl_session;

extern rtl_session rtl_this_session;

/* `library` is NULL in a test that runs the model alone. Such a chip cannot be ticked, and serves
 * only to give a failure its chip number and cycle. */
void rtl_chip_open(rtl_chip *chip, const rtl_library *library, uint64_t identity);
void rtl_chip_close(rtl_chip *chip);

/* Sets the pins for the cycles to come. Call it too whenever the model's output has changed. */
void rtl_chip_drive(rtl_chip *chip, uint64_t pins, bool model_output);

/* One cycle of a probe that has a probe_clock. */
static inline void rtl_chip_flip(rtl_chip *chip) {
    chip->functions.set_clock(chip->handle, ++chip->cycle & 1, chip->state);
}

/* One cycle of any other probe. */
static inline void rtl_chip_tick(rtl_chip *chip) {
    chip->functions.set_clock(chip->handle, 0, chip->state);
    chip->functions.set_clock(chip->handle, 1, chip->state);
    chip->cycle++;
}

_Noreturn void rtl_chip_fail(const rtl_chip *chip, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Fails the test too, but returns while `make waves` records the time after the failure. Prefer it
 * wherever the caller can carry on. `comparison` may be NULL. */
void rtl_chip_fail_softly(const rtl_chip *chip, const rtl_comparison *comparison,
                          const char *format, ...) __attribute__((format(printf, 3, 4)));

static inline bool rtl_chip_is_watched(const rtl_chip *chip) {
    return chip->cycle >= chip->watched_from;
}

/* Offers a comparison to `make waves`, whether it is wrong or not. It never fails the test. */
void rtl_chip_show(const rtl_chip *chip, const rtl_comparison *comparison);

/* The rare path of rtl_chip_compare. */
void rtl_chip_compare_slowly(const rtl_chip *chip, const char *signal, uint32_t rtl, uint32_t model)
    __attribute__((cold));

static inline void rtl_chip_compare(const rtl_chip *chip, const char *signal, uint32_t rtl,
                                    uint32_t model) {
    if (rtl != model || rtl_chip_is_watched(chip)) {
        rtl_chip_compare_slowly(chip, signal, rtl, model);
    }
}

/* For the chip's main output. `make mutate-shared` turns rtl_chip_compare off, but not this. */
static inline void rtl_chip_compare_output(const rtl_chip *chip, const char *signal, uint32_t rtl,
                                           bool model) {
    rtl_chip_compare(chip, signal, rtl, model);
}

/* A twin's struct, of which a probe mirrors the first `size` bytes from state[first_word] on. */
typedef struct {
    const twin_register *registers;
    size_t count, size, first_word;
} twin_layout;

void rtl_chip_compare_each(const rtl_chip *chip, const uint32_t *words, const void *twin,
                           const twin_register *registers, size_t count);

/* For speed this compares whole words first, and goes through the registers only if a word differs.
 * So a difference in the struct's padding costs time, but fails nothing. memcmp would be slower:
 * the probe has just stored these words one by one, and a wider load must wait for those stores. */
static inline void rtl_chip_compare_twin(const rtl_chip *chip, twin_layout layout,
                                         const void *twin) {
    uint32_t differences = 0;
#pragma GCC unroll 64
    for (size_t at = 0; at < layout.size; at += 4) {
        uint32_t word = 0;
        memcpy(&word, (const char *)twin + at, layout.size - at < 4 ? layout.size - at : 4);
        differences |= word ^ chip->state[layout.first_word + at / 4];
    }
    if (differences != 0 || rtl_chip_is_watched(chip)) {
        rtl_chip_compare_each(chip, &chip->state[layout.first_word], twin, layout.registers,
                              layout.count);
    }
}

#endif

#include "tb/harness/lockstep/rtl_chip.h"

#include "tb/harness/lockstep/rtl_recorder.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>

enum { MESSAGE_SIZE = 256 };

rtl_session rtl_this_session;

void rtl_chip_open(rtl_chip *chip, const rtl_library *library, uint64_t identity) {
    *chip = (rtl_chip){.library = library,
                       .ordinal = rtl_this_session.chips_made++,
                       .identity = identity,
                       .watched_from = UINT64_MAX};
    if (!library) {
        return;
    }
    const char *trouble = rtl_library_load(library, &chip->functions);
    if (trouble) {
        fprintf(stderr, "lockstep: %s\n", trouble);
        exit(EXIT_FAILURE);
    }
    char scope[16];
    snprintf(scope, sizeof scope, "chip%u", chip->ordinal);
    chip->handle = chip->functions.create(scope);
    chip->functions.set_inputs(chip->handle, chip->state, identity, 0);
    rtl_recorder_open(chip);
}

void rtl_chip_close(rtl_chip *chip) {
    if (chip->is_recorded) {
        rtl_recorder_close();
        chip->is_recorded = false;
        chip->watched_from = UINT64_MAX;
    }
    if (chip->library) {
        rtl_this_session.cycles_compared += chip->cycle;
        chip->functions.destroy(chip->handle);
    }
}

void rtl_chip_drive(rtl_chip *chip, uint64_t pins, bool model_output) {
    const bool changed = chip->library && pins != chip->pins;
    if (changed) {
        chip->pins = pins;
        chip->functions.set_inputs(chip->handle, chip->state, chip->identity, pins);
    }
    if (chip->is_recorded) {
        rtl_recorder_pins(changed, model_output);
    }
}

static _Noreturn void end_test(const rtl_chip *chip, const char *message) {
    if (rtl_this_session.on_failure) {
        rtl_this_session.on_failure(chip, message);
    }
    fprintf(stderr, "lockstep: chip %u, cycle %" PRIu64 ": %s\n", chip->ordinal, chip->cycle,
            message);
    exit(EXIT_FAILURE);
}

void rtl_chip_fail(const rtl_chip *chip, const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    rtl_recorder_failure(chip, NULL, message);
    end_test(chip, message);
}

void rtl_chip_fail_softly(const rtl_chip *chip, const rtl_comparison *comparison,
                          const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (!rtl_recorder_failure(chip, comparison, message)) {
        end_test(chip, message);
    }
}

void rtl_chip_show(const rtl_chip *chip, const rtl_comparison *comparison) {
    if (rtl_chip_is_watched(chip)) {
        rtl_recorder_comparison(comparison);
    }
}

void rtl_chip_compare_slowly(const rtl_chip *chip, const char *signal, uint32_t rtl,
                             uint32_t model) {
    if (rtl == model && !rtl_recorder_watches(signal)) {
        return;
    }
    rtl_comparison values = {
        .subject = signal, .judge = "model", .first_cycle = chip->cycle, .is_wrong = rtl != model};
    snprintf(values.actual, sizeof values.actual, "%" PRIX32 "h", rtl);
    snprintf(values.expected, sizeof values.expected, "%" PRIX32 "h", model);
    rtl_chip_show(chip, &values);
    if (values.is_wrong) {
        rtl_chip_fail_softly(chip, &values, "%s is %s in the RTL and %s in the model", signal,
                             values.actual, values.expected);
    }
}

void rtl_chip_compare_each(const rtl_chip *chip, const uint32_t *words, const void *twin,
                           const twin_register *registers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const twin_register *reg = &registers[i];
        const uint32_t word = words[reg->offset / 4];
        const uint32_t mask = UINT32_MAX >> (32 - 8 * reg->size);
        rtl_chip_compare(chip, reg->name, word >> 8 * (reg->offset % 4) & mask,
                         twin_register_get(reg, twin));
    }
}

/* izkey convert. */
#include "tools/commands/command.h"

#include "tools/base/bytes.h"
#include "tools/formats/journal_image.h"
#include "tools/formats/key_file.h"
#include "tools/tasks/new_key.h"

#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>

/* Says which parts the output leaves out, and which it had to make up. */
static void note_differences(unsigned known, const file_format *format, const report *at) {
    static const struct {
        unsigned part;
        const char *name, *filler;
    } parts[] = {
        {PART_ROM, "ROM code", "picked one at random (--rom sets it)"},
        {PART_TAG, "tag", "picked one at random (--tag sets it)"},
        {PART_SUBKEYS, "subkeys", "filled them with 55h, as on a new key"},
        {PART_SCRATCHPAD, "scratchpad", "filled it with 55h, as on a new key"},
    };
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (known & ~format->parts & parts[i].part) {
            report_note(at, "the %s format cannot hold the %s", format->name, parts[i].name);
        } else if (~known & format->parts & parts[i].part) {
            report_note(at, "the input has no %s; %s", parts[i].name, parts[i].filler);
        }
    }
}

/* Lays IN and then the flags over `key`. Returns the parts that IN gave, or 0 after an error. */
static unsigned read_input(const arguments *given, key_data *key, const report *to) {
    const report at = report_about(to, given->operands[0]);
    buffer file;
    if (!file_read(at.source, FLASH_IMAGE_LIMIT, &file, to)) {
        return 0;
    }
    const file_format *format = given->from ? format_named(given->from) : NULL;
    unsigned parts = format_read(format, (const uint8_t *)file.bytes, file.size, key, &at);
    free(file.bytes);
    return parts && new_key_set_identity(given->rom, given->tag, given->rate, key, to) ? parts : 0;
}

static bool is_format(const char *option, const char *name, const report *to) {
    return !name || format_named(name) ||
           report_error(to, "%s: there is no format '%s'; choose " FORMAT_NAMES, option, name);
}

static bool are_one_file(const char *path, const char *other_path) {
    struct stat one;
    struct stat other;
    return stat(path, &one) == 0 && stat(other_path, &other) == 0 && S_ISREG(one.st_mode) &&
           one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

/* The format that a file's extension suggests, or NULL. */
static const char *suggested_by(const char *path) {
    static const char *const others[][2] = {
        {"h", "c"},        {"v", "verilog"},   {"vh", "verilog"},
        {"sv", "verilog"}, {"svh", "verilog"}, {"vhd", "vhdl"},
        {"mem", "memh"},   {"hex", "memh"},    {"bin", "memory, keyflasher, firebeat or ds1205"}};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < COUNT_OF(others); i++) {
        if (strcasecmp(dot + 1, others[i][0]) == 0) {
            return others[i][1];
        }
    }
    const file_format *named = dot ? format_named(dot + 1) : NULL;
    return named && named != format_named("key") ? named->name : NULL;
}

static bool is_well_used(const arguments *given, const report *to) {
    return !given->update || !(given->force || given->to) ||
           report_error(to, "--update changes part of a key file, so it takes no --force or --to");
}

static bool update(const arguments *given, const report *to) {
    const char *path = given->operands[1];
    key_source file = {0};
    bool done = file_hold(&file.file, path, to) && key_source_open(&file, path, to);
    key_data key = file.saved;
    done = done && read_input(given, &key, to) && key_source_save(&file, &key, false, to);
    key_source_close(&file);
    if (done) {
        new_key_announce(&key, ALL_PARTS, path);
    }
    return done;
}

static bool perform(const arguments *given, const report *to) {
    const report input = report_about(to, given->operands[0]);
    const report output = report_about(to, given->operands[1]);
    if (!is_format("--from", given->from, to) || !is_format("--to", given->to, to)) {
        return false;
    }
    const file_format *format = format_named(given->to ? given->to : "key");
    const bool makes_key_file = format == format_named("key");
    const bool is_in_place = are_one_file(input.source, output.source);
    key_data key;
    /* A key file that is rewritten from itself keeps its comments. */
    if (given->update || (given->force && makes_key_file && is_in_place &&
                          key_file_load(output.source, &key, &(report){0}))) {
        return update(given, to);
    }
    const unsigned held = new_key_make(&key, to) ? read_input(given, &key, to) : 0;
    const unsigned known = held | identity_parts(given);
    const char *advice = makes_key_file ? "add --update to keep what the input lacks, or " : "";
    if (!held || (!given->force && !is_in_place &&
                  !new_key_spares(output.source, known & format->parts, advice, to))) {
        return false;
    }
    if (is_in_place && (held & ~format->parts || (format->print && !format->parse))) {
        return report_error(&output, "is also the input, and would lose data; name another file");
    }
    /* Subkeys come from a real key, and no reader would know them under a made-up ROM code. */
    if (known & PART_SUBKEYS && ~known & format->parts & PART_ROM) {
        return report_error(&input, "this holds memory but has no ROM code; give it with --rom, or "
                                    "put the memory into its key file with --update");
    }
    if (!new_key_save(format, &key, output.source, given->force, to)) {
        return false;
    }
    note_differences(known, format, &output);
    const char *suggested = given->to ? NULL : suggested_by(output.source);
    if (suggested) {
        report_note(&output, "written as a key file; did you mean --to %s?", suggested);
    }
    return true;
}

const command convert_command = {
    .name = "convert",
    .usage = "IN OUT [--to FORMAT] [--from FORMAT] " IDENTITY_USAGE " [--update | --force]",
    .summary = "Convert between key files, dumps, Flipper files and files for a design",
    .help = "izkey detects IN's format. IN may also be an image of a board's flash.\n"
            "Without --update, whatever IN lacks is filled in as `izkey new` would.\n"
            "A FORMAT is " FORMAT_NAMES ".\n\n"
            "  --to FORMAT  OUT's format; the default is key\n"
            "  --from FORMAT  IN's format, if it is detected wrongly\n" IDENTITY_HELP
            "  --update     keep the key file OUT, and change only what IN or a flag gives\n"
            "  --force      replace OUT if it exists\n",
    .options = OPTION_TO | OPTION_FROM | IDENTITY_OPTIONS | OPTION_UPDATE | OPTION_FORCE,
    .fewest_operands = 2,
    .most_operands = 2,
    .is_well_used = is_well_used,
    .perform = perform,
};

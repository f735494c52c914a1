/* The interface between main and the commands: their options, arguments and help. */
#ifndef IZKEY_COMMAND_H
#define IZKEY_COMMAND_H

#include "tools/base/key_data.h"
#include "tools/base/report.h"

/* Every option of the program: X(name, NAME). */
// clang-format off
#define VALUE_OPTIONS(X) \
    X(rom, ROM) X(tag, TAG) X(to, TO) X(vcd, VCD) X(link, LINK) X(port, PORT) \
    X(adapter, ADAPTER) X(owserver, OWSERVER) X(erase, ERASE) X(channel, CHANNEL) \
    X(from, FROM) X(w1, W1) X(subkey, SUBKEY) X(rate, RATE)
#define FLAG_OPTIONS(X) \
    X(force, FORCE) X(secrets, SECRETS) X(save, SAVE) X(verbose, VERBOSE) X(update, UPDATE)
// clang-format on

#define OPTION_PLACE(name, NAME) PLACE_OF_##NAME,
#define OPTION_BIT(name, NAME) OPTION_##NAME = 1 << PLACE_OF_##NAME,
enum { VALUE_OPTIONS(OPTION_PLACE) FLAG_OPTIONS(OPTION_PLACE) OPTION_COUNT };
enum { VALUE_OPTIONS(OPTION_BIT) FLAG_OPTIONS(OPTION_BIT) };

/* A command line. main has checked it against the command; an absent option is NULL or false. */
#define VALUE_FIELD(name, NAME) const char *name;
#define FLAG_FIELD(name, NAME) bool name;
typedef struct {
    const char *program; /* as the user called it */
    char **operands;
    size_t operand_count;
    VALUE_OPTIONS(VALUE_FIELD)
    FLAG_OPTIONS(FLAG_FIELD)
    unsigned subkeys; /* a bit for each subkey that --subkey or --erase names */
} arguments;

/* The PART_ flags for what --rom, --tag and --rate give. */
static inline unsigned identity_parts(const arguments *given) {
    return (given->rom ? PART_ROM : 0U) | (given->tag ? PART_TAG : 0U) |
           (given->rate ? PART_RATE : 0U);
}

typedef struct {
    const char *name, *usage, *summary, *help;
    unsigned options; /* OPTION_ bits */
    size_t fewest_operands, most_operands;
    /* Optional: the rules of usage that the fields above cannot state. */
    bool (*is_well_used)(const arguments *given, const report *to);
    /* Both return whether they succeeded, and have said why if not. */
    bool (*perform)(const arguments *given, const report *to);
} command;

extern const command new_command, show_command, convert_command, scan_command, read_command,
    verify_command, write_command, check_command, replay_command, run_command, serve_command;

#define IDENTITY_OPTIONS (OPTION_ROM | OPTION_TAG | OPTION_RATE)
#define IDENTITY_USAGE "[--rom ROM] [--tag TAG] [--rate N]"
#define IDENTITY_HELP                                                                              \
    "  --rom ROM    the ROM code: 02.2BC5FB000000, 02-000000fbc52b, 022BC5FB00000021, ...\n"       \
    "  --tag TAG    the tag's ID: 0x330092A6D7, or a card's dec:0009610967 or 146,42711\n"         \
    "  --rate N     the tag's clocks per bit: 64 (the usual rate), 32 or 16\n"

#endif

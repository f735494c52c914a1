/* izkey's command line. The exit status is 0 for success, 1 for a failure and 2 for bad usage. */
#include "cmodel/izkey.h"
#include "tools/base/bytes.h"
#include "tools/base/key_data.h"
#include "tools/base/streams.h"
#include "tools/commands/command.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_USAGE = 2 };

/* There are no short options but -h. getopt_long returns FIRST_OPTION plus an option's place. */
enum { OPERAND = 1, FIRST_OPTION = 256 };
#define VALUE_ROW(name, NAME) {#name, required_argument, NULL, FIRST_OPTION + PLACE_OF_##NAME},
#define FLAG_ROW(name, NAME) {#name, no_argument, NULL, FIRST_OPTION + PLACE_OF_##NAME},
static const struct option all_options[] = {VALUE_OPTIONS(VALUE_ROW) FLAG_OPTIONS(FLAG_ROW)};

static const command *const commands[] = {
    &new_command,   &show_command,  &convert_command, &scan_command, &read_command, &verify_command,
    &write_command, &check_command, &replay_command,  &run_command,  &serve_command};

static void print_overview(FILE *out) {
    fputs("Usage: izkey COMMAND ...\n"
          "Key files, virtual keys and real keys for the IZ1991 (DS1991) and the IZ2804-5 "
          "(EM4100).\n\n",
          out);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        fprintf(out, "  %-8s %s\n", commands[i]->name, commands[i]->summary);
    }
    fputs("\n`izkey COMMAND --help` says more, and `izkey --version` prints the version.\n", out);
}

static int usage_error(const command *chosen) {
    fprintf(stderr, "Usage: izkey %s %s\n", chosen->name, chosen->usage);
    return EXIT_USAGE;
}

static bool set_once(const char **option, const char *name, const report *to) {
    if (*option || !*optarg) {
        return report_error(to, *option ? "--%s is given twice" : "--%s needs a value", name);
    }
    *option = optarg;
    return true;
}

#define TAKE_VALUE(name, NAME)                                                                     \
    case FIRST_OPTION + PLACE_OF_##NAME:                                                           \
        return set_once(&given->name, #name, to);
#define TAKE_FLAG(name, NAME)                                                                      \
    case FIRST_OPTION + PLACE_OF_##NAME: given->name = true; return true;

static bool take_option(int code, arguments *given, const report *to) {
    if (code == FIRST_OPTION + PLACE_OF_SUBKEY || code == FIRST_OPTION + PLACE_OF_ERASE) {
        uint64_t subkey = 0;
        if (!decimal_parse(optarg, SUBKEY_COUNT - 1, &subkey)) {
            return report_error(to, "--%s takes a subkey, 0, 1 or 2, not '%s'",
                                all_options[code - FIRST_OPTION].name, optarg);
        }
        given->subkeys |= 1U << subkey;
        given->subkey = NULL; /* the one option that may be given again */
    }
    switch (code) {
        VALUE_OPTIONS(TAKE_VALUE)
        FLAG_OPTIONS(TAKE_FLAG)
    case OPERAND: given->operands[given->operand_count++] = optarg; return true;
    default: return false; /* getopt_long has said why */
    }
}

static bool is_well_used(const command *chosen, const arguments *given, const report *to) {
    if (given->operand_count < chosen->fewest_operands) {
        return report_error(to, "a file name is missing");
    }
    if (given->operand_count > chosen->most_operands) {
        return report_error(to, "unexpected argument '%s'; put quotes round a value with spaces",
                            given->operands[chosen->most_operands]);
    }
    return !chosen->is_well_used || chosen->is_well_used(given, to);
}

/* The command's name gives way to ours, for getopt_long's messages. The operands are gathered where
 * the options were. */
static int perform(const command *chosen, int argc, char **argv, const report *to) {
    struct option options[OPTION_COUNT + 2] = {{"help", no_argument, NULL, 'h'}};
    for (unsigned place = 0, count = 1; place < OPTION_COUNT; place++) {
        if (chosen->options >> place & 1) {
            options[count++] = all_options[place];
        }
    }
    arguments given = {.program = argv[0], .operands = argv + 2};
    argc--;
    *++argv = "izkey";
    for (int code; (code = getopt_long(argc, argv, "-h", options, NULL)) != -1;) {
        if (code == 'h') {
            printf("Usage: izkey %s %s\n%s.\n%s", chosen->name, chosen->usage, chosen->summary,
                   chosen->help);
            return EXIT_SUCCESS;
        }
        if (!take_option(code, &given, to)) {
            return usage_error(chosen);
        }
    }
    while (optind < argc) { /* after "--" */
        given.operands[given.operand_count++] = argv[optind++];
    }
    if (!is_well_used(chosen, &given, to)) {
        return usage_error(chosen);
    }
    return chosen->perform(&given, to) ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int dispatch(int argc, char **argv, const report *to) {
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0) {
        print_overview(stdout);
        return EXIT_SUCCESS;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("izkey " IZKEY_VERSION);
        return EXIT_SUCCESS;
    }
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(argv[1], commands[i]->name) == 0) {
            return perform(commands[i], argc, argv, to);
        }
    }
    report_print(to, "", "there is no command '%s'; `izkey --help` lists them", argv[1]);
    return EXIT_USAGE;
}

int main(int argc, char **argv) {
    const report to = {.stream = stderr};
    int status = streams_start(&to) ? dispatch(argc, argv, &to) : EXIT_FAILURE;
    return streams_check_output(&to) ? status : EXIT_FAILURE;
}

/* izkey new. */
#include "tools/commands/command.h"

#include "tools/tasks/new_key.h"

static bool perform(const arguments *given, const report *to) {
    key_data key;
    const char *path = given->operands[0];
    const unsigned parts = identity_parts(given);
    const char *advice = "change only part of it with `izkey convert FILE FILE --update`, or ";
    return new_key_make(&key, to) &&
           new_key_set_identity(given->rom, given->tag, given->rate, &key, to) &&
           (given->force || new_key_spares(path, parts, parts ? advice : "", to)) &&
           new_key_save(format_named("key"), &key, path, given->force, to);
}

const command new_command = {
    .name = "new",
    .usage = "FILE " IDENTITY_USAGE " [--force]",
    .summary = "Make a key file",
    .help = "Its memory is all 55h, as on a new key. Its ROM code and tag ID are random unless "
            "given.\n\n" IDENTITY_HELP "  --force      replace FILE if it exists\n",
    .options = IDENTITY_OPTIONS | OPTION_FORCE,
    .fewest_operands = 1,
    .most_operands = 1,
    .perform = perform,
};

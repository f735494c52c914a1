/* What the commands that talk to a real bus share. */
#ifndef IZKEY_PORT_OPTIONS_H
#define IZKEY_PORT_OPTIONS_H

#include "tools/commands/command.h"
#include "tools/tasks/real_key.h"

enum { PORT_OPTIONS = OPTION_PORT | OPTION_ADAPTER | OPTION_W1 | OPTION_ROM };

#define PORT_USAGE "--port PORT [--adapter A] | --w1 N"
#define PORT_HELP                                                                                  \
    "  --port PORT  the adapter's serial port, such as /dev/ttyUSB0\n"                             \
    "  --adapter A  ds9097 (passive) or ds2480b (DS9097U, LinkUSB); detected if not given\n"       \
    "  --w1 N       instead of a port, Linux's w1_bus_masterN (DS9490R, DS2482, w1-gpio)\n"
#define OWSERVER_HELP                                                                              \
    "  --owserver HOST:PORT\n"                                                                     \
    "               instead of a port, a running OWFS; passwords go to it unencrypted\n"
#define ROM_CHOICE_HELP "  --rom ROM    which key, if there are several; `izkey scan` lists them\n"

/* For a command's is_well_used: there is just one way to the bus, and it is well formed. */
bool port_options_are_valid(const arguments *given, const report *to);

/* From here on no signal ends the program, so that the key and the adapter are left in order. An
 * interruption sets the route's `stop`. */
key_route port_route(const arguments *given);

#endif

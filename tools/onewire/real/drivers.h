/* The drivers of the two kinds of serial adapter. The context of each is a serial_line. */
#ifndef IZKEY_DRIVERS_H
#define IZKEY_DRIVERS_H

#include "tools/onewire/master.h"
#include "tools/onewire/real/serial_line.h"

extern const master_driver ds9097_driver, ds2480b_driver;

/* Long enough for power to rise or a character to leave. On a USB cable, tcdrain returns too soon.
 */
enum { STEP_MS = 20 };
enum { GREETING_REPLY_MS = 500 }; /* less than REPLY_TIME_MS, since a greeting is repeated */

/* Restarts a DS2480B in both of the datasheet's ways, and goes back to 9600 baud. Some cables
 * cannot send a break. Some clones restart only on a break, and would take the 00h at 4800 baud for
 * data, so the break goes first. Through a DS9097 each is a long reset. */
void adapter_restart(serial_line *line);

/* Sends resets as to a DS9097, and returns whether their echoes come, perhaps after older ones. */
bool ds9097_answers(serial_line *line);

typedef enum { HEARD_NOTHING, HEARD_A_DS2480B, HEARD_A_LITTLE, HEARD_A_FLOOD } greeting_result;

/* Sets up a DS2480B that has just restarted, and leaves its bus idle. */
greeting_result ds2480b_greet(serial_line *line, unsigned reply_ms);

/* Sends `request` and decodes its reply, where BUS_GONE stands for one that makes no sense. A key
 * that touches the probe sends a presence pulse unasked, and either adapter may turn that into a
 * stray byte. So this drops old input first, and tries again while `recover` returns true. */
bus_answer adapter_reset(serial_line *line, uint8_t request, bus_answer (*decode)(uint8_t reply),
                         bool (*recover)(serial_line *line));

#endif

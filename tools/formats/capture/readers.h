/* A parser for each kind of capture. Each stops at the header if no channel is wanted. */
#ifndef IZKEY_CAPTURE_READERS_H
#define IZKEY_CAPTURE_READERS_H

#include "tools/formats/capture/text_stream.h"

/* Whether a file that starts with this text is meant as a VCD. */
bool vcd_detect(const char *text);

/* The one-bit signals of a VCD, from sigrok or a simulator, in any time scale. With `mixed` it
 * passes over words that are not VCD, since sigrok-cli prints a capture's analog samples in
 * between. */
bool vcd_read(text_stream *in, bool mixed);

/* Saleae Logic's raw CSV export, also after a spreadsheet has saved it again:
 *
 *     Time [s],Channel 0,Channel 1
 *     -0.000100000,1,X
 *
 * A value is 0, 1, X for a gap, or an analog channel's voltage. A unit may stand in a heading, or
 * in a row of its own under the headings. With none, times are seconds and voltages volts. */
bool csv_read(text_stream *in);

/* sigrok's and PulseView's .sr files, through sigrok-cli. The analog channels are offered only if
 * no logic channel is followed. */
bool sigrok_session_read(const char *path, capture_listener *listener, const report *at);

#endif

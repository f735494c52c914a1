/* Takes a capture of a reader and the original key, and tells whether our key would answer alike.
 *
 *     capture -> channel_choice -> pulses -> player -> findings -> verdict
 *                                            our key
 */
#ifndef IZKEY_REPLAY_H
#define IZKEY_REPLAY_H

#include "tools/formats/capture/listener.h"
#include "tools/tasks/virtual_keys.h"

typedef struct {
    const char *path;    /* the capture */
    const char *channel; /* or NULL, to find it */
    FILE *out;
    progress_hook *on_progress; /* optional */
} replay_request;

typedef enum { REPLAY_AGREES, REPLAY_DOES_NOT_AGREE, REPLAY_FAILED } replay_result;

/* `keys` holds one key. The report goes to `out`; only REPLAY_FAILED comes with an error. */
replay_result replay_capture(const replay_request *request, virtual_keys *keys, const report *to);

#endif

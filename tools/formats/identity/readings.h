/* Tools disagree on how to write a ROM code or a tag ID, so one text may have several meanings, or
 * "readings". A parser adds each whose CRC or check byte holds, and readings_decide picks one. */
#ifndef IZKEY_READINGS_H
#define IZKEY_READINGS_H

#include "tools/base/report.h"

#include <stdint.h>

typedef struct {
    uint64_t value;
    const char *how;     /* for messages: "serial low byte first" */
    const char *caveat;  /* a note to give if it is taken, or NULL */
    bool is_customary;   /* what this spelling has always meant, and so must go on meaning */
    bool is_doubtful;    /* a typing mistake would explain the text as well */
    bool is_implausible; /* plainly the wrong way round */
} reading;

enum { MOST_READINGS = 8 };

/* A spelling that can be read in one way only, so that it can be pasted back. */
typedef struct {
    char text[sizeof "02.2BC5FB000000"];
} identity_name;

typedef struct {
    const char *text;
    identity_name (*name)(uint64_t value);
    reading list[MOST_READINGS];
    size_t count;
} readings;

/* Readings with one value count as one. */
void readings_add(readings *found, reading next);

/* There must be at least one reading.
 * - A lone reading is taken, unless it is doubtful.
 * - So is a lone customary one, with a note that shows the others. If it is implausible, that holds
 *   only for text that `is_stored` in a file.
 * - Otherwise the text is refused, and the message shows every reading. */
bool readings_decide(const readings *found, bool is_stored, uint64_t *value, const report *to);

#endif

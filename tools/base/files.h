/* Reading files of bounded size, and writing them so that a crash leaves the old file or the new.
 */
#ifndef IZKEY_FILES_H
#define IZKEY_FILES_H

#include "tools/base/report.h"

#include <limits.h>

enum { PRIVATE_MODE = 0600 };

typedef struct {
    char *bytes; /* the owner frees it */
    size_t size;
} buffer;

/* A stream that fills `contents`, and ends it with a NUL that the size leaves out. If it is NULL,
 * buffer_close reports that. */
FILE *buffer_open(buffer *contents);
bool buffer_close(FILE *stream, const report *to);

/* `limit` is a whole number of MiB. On failure there is nothing to free. */
bool file_read(const char *path, size_t limit, buffer *contents, const report *to);

/* Returns the file through text_decode, for the caller to free, or NULL. */
char *file_read_text(const char *path, const report *to);

/* Writes atomically, with mode 0600: on success the file is the new one, and on failure the old.
 * An existing file keeps its owner and group. It is refused unless `replace` is set, and always if
 * another process holds it. */
bool file_write(const char *path, const buffer *contents, bool replace, const report *to);

/* file_write for izkey's own files: it replaces, and makes missing folders. Root acts as the owner
 * of the nearest folder that exists, since `sudo -E` leaves HOME pointing at the user's. */
bool file_write_with_folders(const char *path, const buffer *contents, const report *to);

/* Fails as file_write would, but writes nothing. Ask it before work that is costly to repeat. */
static inline bool file_can_write(const char *path, bool replace, const report *to) {
    return file_write(path, NULL, replace, to);
}

/* A file that no other izkey may write, until it is released or this process ends. */
typedef struct {
    const char *name;    /* as the user gave it */
    char path[PATH_MAX]; /* with symbolic links resolved, so that they survive a replacement */
    FILE *stream;        /* locked; NULL if no file has the name, or after file_release */
    bool awaits_sync;
} held_file;

/* It refuses a file that could not be replaced. */
bool file_hold(held_file *file, const char *name, const report *to);

/* Replaces the contents as file_write does, and keeps hold. */
bool file_replace(held_file *file, const buffer *contents, const report *to);

/* The same, for a caller that cannot wait for the disk. A small file that keeps its size
 * is overwritten in one call. That is safe from a kill at once, but until file_sync a power cut may
 * leave some sectors old and some new. */
bool file_replace_quickly(held_file *file, const buffer *contents, const report *to);
bool file_sync(held_file *file, const report *to);

void file_release(held_file *file);

/* file_write in steps, for contents of any size. Only `stream` is for the caller. */
typedef struct {
    FILE *stream;
    held_file target;
    bool has_spare_name;
} file_draft;

bool file_draft_start(file_draft *draft, const char *path, bool replace, const report *to);

/* Either of these ends a draft that was started. */
bool file_draft_commit(file_draft *draft, const report *to);
void file_draft_discard(file_draft *draft);

#endif

/* The part of files.h that changes a held file in place. */
#include "tools/base/files.h"

#include "tools/base/streams.h"

#include <sys/stat.h>
#include <unistd.h>

/* The system copies a write into a page all at once, so a kill cannot leave it half done. */
enum { PAGE_BYTES = 4096 };

/* Overwriting must have the same result as replacing, mode included. So a file with a hard link is
 * not overwritten: its other name may be a backup. */
static bool ready_to_patch(const held_file *file, const buffer *contents) {
    struct stat held;
    struct stat named;
    return contents->size <= PAGE_BYTES && fstat(fileno(file->stream), &held) == 0 &&
           stat(file->path, &named) == 0 && held.st_ino == named.st_ino && held.st_nlink == 1 &&
           held.st_size == (off_t)contents->size &&
           ((held.st_mode & ~(mode_t)S_IFMT) == PRIVATE_MODE ||
            fchmod(fileno(file->stream), PRIVATE_MODE) == 0);
}

bool file_replace_quickly(held_file *file, const buffer *contents, const report *to) {
    char old[PAGE_BYTES];
    ssize_t size = (ssize_t)contents->size;
    if (!ready_to_patch(file, contents) ||
        pread(fileno(file->stream), old, sizeof old, 0) != size) {
        return file_replace(file, contents, to);
    }
    ssize_t written = pwrite(fileno(file->stream), contents->bytes, contents->size, 0);
    if (written == size) {
        file->awaits_sync = true;
        streams_make_optional();
        return true;
    }
    report at = report_about(to, file->name);
    /* A limit on file size cuts a write short. */
    if (written > 0 && pwrite(fileno(file->stream), old, (size_t)written, 0) != written) {
        report_note(&at, "a write was cut short, so the file may be half written; izkey now tries "
                         "to replace it whole");
    }
    return file_replace(file, contents, to);
}

bool file_sync(held_file *file, const report *to) {
    report at = report_about(to, file->name);
    bool was_waiting = file->awaits_sync;
    file->awaits_sync = false;
    return !was_waiting || fsync(fileno(file->stream)) == 0 || report_errno(&at, "write");
}

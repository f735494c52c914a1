/* The part of files.h that writes whole files, always in the same three steps. A dry run, which
 * only asks whether a write could succeed, stops before the third.
 *
 * 1. If a file has the name, lock that file, so that no other izkey writes it.
 * 2. Fill a temporary file, the draft: private, locked, in the same folder, with the old owner.
 * 3. Once the draft is on the disk, give it the name in one call. It stays locked.
 *
 * A draft holds passwords, so it must not be left behind, and normally has no name. It needs one on
 * some file systems, and for the moment before it is renamed over an old file. That spare name is
 * .izkey-new.NAME, and the next writer removes an unlocked file of that name. */
#define _GNU_SOURCE /* NOLINT: the C library's own switch, for O_TMPFILE */
#include "tools/base/files.h"

#include "tools/base/streams.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define SPARE_PREFIX ".izkey-new."

typedef struct {
    char text[PATH_MAX + sizeof SPARE_PREFIX];
} path_text;

/* The file's folder, then `prefix`, then at most `length` characters of the file's name. */
static path_text beside(const held_file *file, const char *prefix, int length) {
    const char *slash = strrchr(file->path, '/');
    const char *name = slash ? slash + 1 : file->path;
    path_text path;
    snprintf(path.text, sizeof path.text, "%.*s%s%.*s", (int)(name - file->path), file->path,
             prefix, length, name);
    return path;
}

static path_text spare_path(const file_draft *draft) {
    return beside(&draft->target, SPARE_PREFIX, NAME_MAX - sizeof SPARE_PREFIX);
}

/* Where the draft can be found: by its spare name, or else through its descriptor. */
static path_text draft_path(const file_draft *draft) {
    path_text path = spare_path(draft);
    if (!draft->has_spare_name) {
        snprintf(path.text, sizeof path.text, "/proc/self/fd/%d", fileno(draft->stream));
    }
    return path;
}

/* Locks the file that was opened as `path`. If the name has moved to another file by now, its
 * holder has just replaced it, and that too fails with EWOULDBLOCK. */
static bool lock_named(int descriptor, const char *path) {
    struct stat locked;
    struct stat named;
    if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 || fstat(descriptor, &locked) != 0 ||
        stat(path, &named) != 0) {
        return false;
    }
    errno = EWOULDBLOCK;
    return locked.st_ino == named.st_ino;
}

/* Step 1. Whether or not it succeeds, release the file afterwards. */
static bool claim(held_file *file, const char *name, bool replace, const report *to) {
    report at = report_about(to, name);
    *file = (held_file){.name = name};
    struct stat status;
    if (lstat(name, &status) != 0) {
        snprintf(file->path, sizeof file->path, "%s", name);
        return errno == ENOENT || report_errno(&at, "write");
    }
    if (S_ISLNK(status.st_mode) && access(name, F_OK) != 0 && errno == ENOENT) {
        return report_error(&at, "is a link to a file that does not exist; name that file");
    }
    if (!replace) {
        return report_error(&at, "already exists; add --force to replace it");
    }
    if (!realpath(name, file->path) || stat(file->path, &status) != 0) {
        return report_errno(&at, "open");
    }
    if (!S_ISREG(status.st_mode)) {
        return report_error(&at, "is not a regular file; name one");
    }
    file->stream = fopen(file->path, "r+");
    if (file->stream && lock_named(fileno(file->stream), file->path)) {
        return true;
    }
    return errno == EWOULDBLOCK
               ? report_error(&at, "is in use by another izkey; stop that one, or work on a copy")
               : report_errno(&at, file->stream ? "lock" : "write");
}

void file_release(held_file *file) {
    if (file->stream) {
        fclose(file->stream);
        file->stream = NULL;
    }
}

/* A writer may have died just after linking its draft. The spare name is then a second name of the
 * file that we hold, and the lock on it is ours. */
static bool remove_abandoned_draft(const char *spare, FILE *held, const report *at) {
    int descriptor = open(spare, O_RDWR | O_NOFOLLOW | O_NONBLOCK);
    if (descriptor >= 0) {
        if (lock_named(descriptor, spare) || (held && lock_named(fileno(held), spare))) {
            unlink(spare);
        }
        close(descriptor);
    }
    return lstat(spare, &(struct stat){0}) != 0 ||
           report_error(at,
                        "cannot remove the old temporary file %s; remove it, unless another izkey "
                        "is running",
                        spare);
}

/* Ends the draft, but leaves its target held. */
static void close_draft(file_draft *draft) {
    if (draft->has_spare_name) {
        unlink(spare_path(draft).text);
    }
    if (draft->stream) {
        fclose(draft->stream);
    }
    draft->stream = NULL;
    draft->has_spare_name = false;
}

/* The lock goes by the draft's path, so it also shows that a nameless one can be linked later. */
static bool create_draft(file_draft *draft, const char *path, int flags) {
    close_draft(draft);
    int descriptor = open(path, O_RDWR | flags, PRIVATE_MODE);
    draft->has_spare_name = descriptor >= 0 && flags & O_CREAT;
    draft->stream = descriptor >= 0 ? fdopen(descriptor, "w") : NULL;
    if (!draft->stream && descriptor >= 0) {
        close(descriptor);
    }
    if (draft->stream && !lock_named(descriptor, draft_path(draft).text)) {
        draft->has_spare_name &= errno != EWOULDBLOCK; /* another writer has taken it over */
        return false;
    }
    return draft->stream;
}

/* With mode 0600, a new owner would shut the old one out. The group has no rights, so it may
 * change. */
static bool keep_owner(int held, int draft, const report *at) {
    struct stat before;
    struct stat after;
    if (fstat(held, &before) != 0 || fstat(draft, &after) != 0) {
        return report_errno(at, "write");
    }
    bool is_ours = after.st_uid == before.st_uid;
    return (is_ours && after.st_gid == before.st_gid) ||
           fchown(draft, before.st_uid, before.st_gid) == 0 || (is_ours && errno == EPERM) ||
           report_error(at, "cannot keep its owner: %s; run izkey as that user, or work on a copy",
                        strerror(errno));
}

/* Step 2, but for the contents. Whether or not it succeeds, close the draft afterwards. */
static bool open_draft(file_draft *draft, const report *to) {
    report at = report_about(to, draft->target.name);
    FILE *held = draft->target.stream;
    if (!remove_abandoned_draft(spare_path(draft).text, held, &at)) {
        return false;
    }
#ifdef O_TMPFILE
    bool is_open = create_draft(draft, beside(&draft->target, ".", 0).text, O_TMPFILE);
#else
    bool is_open = false;
#endif
    if (!is_open && !create_draft(draft, spare_path(draft).text, O_CREAT | O_EXCL)) {
        return report_errno(&at, "write in its folder");
    }
    return !held || keep_owner(fileno(held), fileno(draft->stream), &at);
}

static bool link_draft(const file_draft *draft, const char *path) {
    return linkat(AT_FDCWD, draft_path(draft).text, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

/* A link cannot replace a file, so one that has appeared since step 1 is safe. FAT has no links,
 * so there the name is checked just before the rename. */
static bool take_name(file_draft *draft) {
    const char *path = draft->target.path;
    if (draft->target.stream) {
        draft->has_spare_name = draft->has_spare_name || link_draft(draft, spare_path(draft).text);
    } else if (link_draft(draft, path)) {
        return true;
    } else if (draft->has_spare_name && (access(path, F_OK) == 0 || errno != ENOENT)) {
        errno = EEXIST;
        return false;
    }
    if (!draft->has_spare_name || rename(spare_path(draft).text, path) != 0) {
        return false;
    }
    draft->has_spare_name = false;
    return true;
}

/* Step 3. Nothing may fail after the name is taken, since the file is then the new one. */
static bool publish(file_draft *draft, const report *to) {
    report at = report_about(to, draft->target.name);
    FILE *old = draft->target.stream;
    struct stat before = {.st_nlink = 1};
    if (fflush(draft->stream) != 0 || ferror(draft->stream) || fsync(fileno(draft->stream)) != 0 ||
        (old && fstat(fileno(old), &before) != 0) || !take_name(draft)) {
        return report_errno(&at, "write");
    }
    draft->target.stream = draft->stream;
    draft->stream = old; /* to be closed in its place */
    streams_make_optional();
    /* This makes the name outlast a power cut, on the file systems that offer it. */
    int folder = open(beside(&draft->target, ".", 0).text, O_RDONLY);
    if ((folder < 0 || fsync(folder) != 0) && errno != EINVAL && errno != EACCES) {
        report_note(&at,
                    "written, but its folder could not be flushed to disk, so a power cut could "
                    "undo that: %s",
                    strerror(errno));
    }
    if (folder >= 0) {
        close(folder);
    }
    if (before.st_nlink > 1) {
        report_note(&at, "the file had another name (a hard link), which keeps the old contents. A "
                         "symbolic link would follow each change");
    }
    return true;
}

/* Opens the draft unless it is open, adds `contents` and publishes it, and closes it. With no
 * contents it is a dry run. Signals wait, so that only SIGKILL can leave a spare name. */
static bool finish(file_draft *draft, const buffer *contents, const report *to) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigemptyset(&before);
    sigprocmask(SIG_BLOCK, &all, &before);
    bool done = draft->stream || open_draft(draft, to);
    if (done && contents) {
        fwrite(contents->bytes, 1, contents->size, draft->stream);
        done = publish(draft, to);
    }
    close_draft(draft);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return done;
}

bool file_replace(held_file *file, const buffer *contents, const report *to) {
    file_draft draft = {.target = *file};
    bool replaced = finish(&draft, contents, to);
    *file = draft.target;
    return replaced;
}

bool file_write(const char *path, const buffer *contents, bool replace, const report *to) {
    held_file file;
    bool written = claim(&file, path, replace, to) && file_replace(&file, contents, to);
    file_release(&file);
    return written;
}

bool file_write_with_folders(const char *path, const buffer *contents, const report *to) {
    const uid_t user = geteuid();
    const gid_t group = getegid();
    struct stat nearest = {0};
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", path);
    for (char *slash = folder; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        stat(folder, &nearest);
    }
    const bool changes_user = user == 0 && nearest.st_uid != 0;
    bool written = !changes_user || (setegid(nearest.st_gid) == 0 && seteuid(nearest.st_uid) == 0);
    for (char *slash = folder; written && (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(folder, S_IRWXU); /* file_write reports a folder that is still missing */
    }
    written = written && file_write(path, contents, true, to);
    return (!changes_user || (seteuid(user) == 0 && setegid(group) == 0)) && written;
}

bool file_hold(held_file *file, const char *name, const report *to) {
    report at = report_about(to, name);
    if (claim(file, name, true, to) && (file->stream || report_errno(&at, "open")) &&
        file_replace(file, NULL, to)) {
        return true;
    }
    file_release(file);
    return false;
}

bool file_draft_start(file_draft *draft, const char *path, bool replace, const report *to) {
    *draft = (file_draft){0};
    if (claim(&draft->target, path, replace, to) && open_draft(draft, to)) {
        return true;
    }
    file_draft_discard(draft);
    return false;
}

bool file_draft_commit(file_draft *draft, const report *to) {
    bool published = finish(draft, &(buffer){"", 0}, to);
    file_release(&draft->target);
    return published;
}

void file_draft_discard(file_draft *draft) {
    close_draft(draft);
    file_release(&draft->target);
}

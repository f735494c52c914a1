#define _GNU_SOURCE /* NOLINT: the C library's own switch, for F_OFD_SETLK */
#include "tools/onewire/virtual/port_link.h"

#include "tools/base/bytes.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A symbolic link cannot be locked, so this locks one byte of its folder, picked by a hash of the
 * name. That leaves no file, and ends with the process. Returns whether another server has it. */
static bool claim_name(port_link *link) {
    char scratch[PATH_MAX];
    snprintf(scratch, sizeof scratch, "%s", link->path);
    link->claim = open(dirname(scratch), O_RDONLY | O_DIRECTORY);
#ifdef F_OFD_SETLK
    const char *slash = strrchr(link->path, '/');
    uint32_t hash = 0;
    for (const char *letter = slash ? slash + 1 : link->path; *letter; letter++) {
        hash = (hash ^ (uint8_t)*letter) * UINT32_C(16777619);
    }
    struct flock lock = {.l_type = F_RDLCK, .l_whence = SEEK_SET, .l_start = hash >> 1, .l_len = 1};
    fcntl(link->claim, F_OFD_SETLK, &lock);
    lock.l_type = F_WRLCK;
    return fcntl(link->claim, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
#else
    return false;
#endif
}

static bool read_target(const char *path, char target[DEVICE_NAME_SIZE]) {
    ssize_t length = readlink(path, target, DEVICE_NAME_SIZE - 1);
    target[length > 0 ? length : 0] = '\0';
    return length > 0;
}

/* A link that no server claims may be some other program's. It is dead if its pseudo-terminal is
 * gone, or shows no sign of being as old as the link: the number was then given out again. */
static bool is_dead(const char *path, const char *our_device) {
    char target[DEVICE_NAME_SIZE];
    size_t stem = strcspn(our_device, DECIMAL_DIGITS);
    if (!read_target(path, target) || strncmp(target, our_device, stem) != 0) {
        return false;
    }
    struct stat link;
    struct stat terminal;
    if (strcmp(target, our_device) == 0 || stat(target, &terminal) != 0) {
        return true;
    }
    return lstat(path, &link) == 0 && terminal.st_ctime > link.st_mtime &&
           terminal.st_mtime > link.st_mtime && terminal.st_atime > link.st_mtime;
}

bool port_link_make(port_link *link, const char *path, const char *device, const report *at) {
    *link = (port_link){.path = path};
    if (!claim_name(link) && is_dead(path, device)) {
        unlink(path);
    }
    if (symlink(device, path) == 0) {
        link->device = device;
        return true;
    }
    if (errno == EEXIST) {
        return report_error(at, "already exists; give --link another name, or remove it if no "
                                "server is using it");
    }
    return report_errno(at, "make the link");
}

void port_link_remove(port_link *link) {
    char target[DEVICE_NAME_SIZE];
    if (link->device && read_target(link->path, target) && strcmp(target, link->device) == 0) {
        unlink(link->path);
    }
    if (link->claim >= 0) {
        close(link->claim);
    }
    link->device = NULL;
    link->claim = -1;
}

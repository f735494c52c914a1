#include "tools/onewire/virtual/serial_port.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/inotify.h>
#endif

enum { OVERRUN_MS = 1000 };

static bool open_terminal(serial_port *port) {
    port->far_end = -1;
    port->near_end = posix_openpt(O_RDWR | O_NOCTTY);
    const char *device = NULL;
    if (port->near_end >= 0 && grantpt(port->near_end) == 0 && unlockpt(port->near_end) == 0 &&
        fcntl(port->near_end, F_SETFL, O_NONBLOCK) == 0 && (device = ptsname(port->near_end))) {
        snprintf(port->device, sizeof port->device, "%s", device);
        port->far_end = open(port->device, O_RDWR | O_NOCTTY);
    }
    struct termios settings;
    if (port->far_end >= 0 && tcgetattr(port->far_end, &settings) == 0) {
        cfmakeraw(&settings);
        if (cfsetspeed(&settings, B9600) == 0 &&
            tcsetattr(port->far_end, TCSANOW, &settings) == 0) {
            return true;
        }
    }
    return report_errno(&port->at, "make a pseudo-terminal");
}

bool serial_port_open(serial_port *port, const char *link, const report *to) {
    *port = (serial_port){
        .link = {.claim = -1}, .open_watch = -1, .was_opened = true, .at = report_about(to, link)};
    if (open_terminal(port)) {
#ifdef __linux__
        /* A hang-up is gone at the next open, so a host that reopens quickly would go unseen. */
        port->open_watch = inotify_init1(IN_NONBLOCK);
        inotify_add_watch(port->open_watch, port->device, IN_OPEN);
#endif
        if (port_link_make(&port->link, link, port->device, &port->at)) {
            return true;
        }
    }
    serial_port_close(port);
    return false;
}

static void close_end(int *end) {
    if (*end >= 0) {
        close(*end);
    }
    *end = -1;
}

void serial_port_close(serial_port *port) {
    port_link_remove(&port->link);
    close_end(&port->open_watch);
    close_end(&port->far_end);
    close_end(&port->near_end);
}

/* While no host has it open, a pseudo-terminal signals a hang-up all the time, so we open it
 * ourselves. Echoes that the last host left unread must not reach the next one. */
static bool await_next_host(serial_port *port) {
    port->was_opened = true;
    port->far_end = open(port->device, O_RDWR | O_NOCTTY);
    if (port->far_end >= 0) {
        tcflush(port->far_end, TCIFLUSH);
        return true;
    }
    /* A host left it in exclusive mode, which no one can now undo. */
    report at = port->at;
    serial_port_close(port);
    return serial_port_open(port, port->link.path, &at);
}

bool serial_port_read(serial_port *port, host_burst *burst) {
    burst->count = 0;
    const ssize_t count = read(port->near_end, burst->bytes, sizeof burst->bytes);
    if (count == 0 || (count < 0 && errno == EIO)) {
        return await_next_host(port);
    }
    if (count < 0) {
        return errno == EAGAIN || errno == EINTR || report_errno(&port->at, "read");
    }
    /* Look for opens after the read, so that a new host's first bytes are never taken as old. */
    for (char events[256]; read(port->open_watch, events, sizeof events) > 0;) {
        port->was_opened = true;
    }
    burst->count = (size_t)count;
    burst->format = serial_port_format(port);
    burst->follows_open = port->was_opened;
    port->was_opened = false;
    close_end(&port->far_end); /* so that we notice when this host leaves */
    return true;
}

void serial_port_write(serial_port *port, const uint8_t *bytes, size_t count) {
    struct pollfd room = {.fd = port->near_end, .events = POLLOUT};
    while (count > 0 && poll(&room, 1, OVERRUN_MS) > 0 && room.revents == POLLOUT) {
        ssize_t written = write(port->near_end, bytes, count);
        if (written <= 0) {
            return;
        }
        bytes += written;
        count -= (size_t)written;
    }
}

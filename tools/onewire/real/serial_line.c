#include "tools/onewire/real/serial_line.h"

#include "tools/base/clock.h"
#include "tools/base/ready.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

static bool explain_refusal(const report *at, int error) {
    switch (error) {
    case ENOENT:
    case ENODEV:
    case ENXIO:
        return report_error(at, "there is no such port; plug the adapter in, and look for its name "
                                "in /dev/serial/by-id");
    case EACCES:
    case EPERM:
        return report_error(at, "permission denied; join the group that owns the port (often "
                                "dialout or uucp), and log in again");
    case EBUSY:
    case EWOULDBLOCK:
        return report_error(at, "the port is busy; stop the other program that is using it");
    case ENOTTY:
    case EISDIR: return report_error(at, "not a serial port; give one such as /dev/ttyUSB0");
    default: return report_error(at, "cannot use the port: %s", strerror(error));
    }
}

/* Programs claim a port with flock or with exclusive mode. Root can open an exclusive port, so this
 * asks for the mode itself. */
static bool claim(int descriptor) {
    int exclusive = 0;
#ifdef TIOCGEXCL
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wsign-conversion" /* musl's ioctl takes the request as an int */
    ioctl(descriptor, TIOCGEXCL, &exclusive);
#pragma GCC diagnostic pop
#endif
    errno = EBUSY;
    return !exclusive && flock(descriptor, LOCK_EX | LOCK_NB) == 0;
}

static bool configure(int descriptor, unsigned baud) {
    struct termios settings;
    if (tcgetattr(descriptor, &settings) != 0) {
        return false;
    }
    settings.c_iflag = settings.c_oflag = settings.c_lflag = 0;
    settings.c_cflag = CS8 | CREAD | CLOCAL | (settings.c_cflag & HUPCL);
    settings.c_cc[VMIN] = 1;
    settings.c_cc[VTIME] = 0;
    const speed_t speed = baud == 4800 ? B4800 : baud == 9600 ? B9600 : B115200;
    return cfsetspeed(&settings, speed) == 0 && tcsetattr(descriptor, TCSANOW, &settings) == 0;
}

bool serial_line_open(serial_line *line, const char *path, const report *to) {
    *line = (serial_line){.baud = 9600, .at = report_about(to, path)};
    line->descriptor = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (line->descriptor < 0) {
        return explain_refusal(&line->at, errno);
    }
    if (!claim(line->descriptor) || !configure(line->descriptor, line->baud)) {
        int error = errno;
        close(line->descriptor);
        return explain_refusal(&line->at, error);
    }
    /* A pseudo-terminal has no DTR or RTS. It is not made exclusive, as it would stay so after
     * exit. */
    const int power = TIOCM_DTR | TIOCM_RTS;
    if (ioctl(line->descriptor, TIOCMBIS, &power) == 0) {
        ioctl(line->descriptor, TIOCEXCL);
    }
    return true;
}

static void fail(serial_line *line) {
    line->failed = true;
    report_print(&line->at, "", "the adapter was unplugged, or its port failed");
}

void serial_line_set_baud(serial_line *line, unsigned baud) {
    if (!line->failed && baud != line->baud && !configure(line->descriptor, baud)) {
        fail(line);
    }
    line->baud = baud;
}

void serial_line_break(serial_line *line) {
    if (!line->failed && ioctl(line->descriptor, TIOCSBRK) == 0) {
        clock_wait_ms(BREAK_MS);
        ioctl(line->descriptor, TIOCCBRK);
    }
}

/* How many bytes a read or a write moved. */
static size_t progress(serial_line *line, ssize_t result) {
    if (result == 0 || (result < 0 && errno != EAGAIN && errno != EINTR)) {
        fail(line);
    }
    return result > 0 ? (size_t)result : 0;
}

void serial_line_send(serial_line *line, const uint8_t *bytes, size_t count) {
    for (size_t done = 0; done < count && !line->failed;) {
        if (becomes_ready(line->descriptor, POLLOUT, REPLY_TIME_MS)) {
            done += progress(line, write(line->descriptor, bytes + done, count - done));
        } else {
            fail(line);
        }
    }
}

size_t serial_line_receive(serial_line *line, uint8_t *bytes, size_t count, unsigned wait_ms) {
    size_t done = 0;
    while (done < count && !line->failed && becomes_ready(line->descriptor, POLLIN, wait_ms)) {
        done += progress(line, read(line->descriptor, bytes + done, count - done));
    }
    return done;
}

void serial_line_discard(serial_line *line) {
    tcflush(line->descriptor, TCIFLUSH);
}

void serial_line_close(serial_line *line) {
    int unsent = 0;
    if (ioctl(line->descriptor, TIOCOUTQ, &unsent) == 0 && unsent > 0) {
        tcflush(line->descriptor, TCOFLUSH); /* or close would wait 30 s for a stuck port */
    }
    close(line->descriptor);
}

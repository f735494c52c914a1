/* izkey serve. */
#include "tools/commands/command.h"

#include "tools/base/clock.h"
#include "tools/base/interrupts.h"
#include "tools/formats/identity/rom_code.h"
#include "tools/onewire/real/adapter.h"
#include "tools/onewire/virtual/serial_port.h"
#include "tools/tasks/bus_log.h"

#include <poll.h>
#include <strings.h>

/* A DS2480B's host may wait only 10 ms for a reply, so fsync is put off until the host pauses, or
 * SYNC_MS have passed. After QUIET_MS of silence the log treats a transaction as finished. */
enum { PAUSE_MS = 20, SYNC_MS = 500, QUIET_MS = 200 };

typedef struct {
    virtual_keys keys;
    served_adapter adapter;
    serial_port port;
} server;

/* Plays what the host has sent, or what was held back if it has sent nothing. The replies go back
 * only once their effects are in the files. */
static bool answer(server *served, bool has_input) {
    serial_port *port = &served->port;
    host_burst burst = {0};
    adapter_replies replies = {0};
    if (!has_input) {
        served_adapter_release(&served->adapter, &replies);
    } else if (!serial_port_read(port, &burst)) {
        return false;
    } else if (burst.count > 0 && !served->adapter.is_ds2480b && burst.format.baud == 0) {
        report_note(&port->at, "dropped bytes that were sent at 0 baud");
    } else if (burst.count > 0) {
        served_adapter_answer(&served->adapter, &burst, &replies);
    }
    if (!virtual_keys_save(&served->keys, served->adapter.is_ds2480b, &port->at)) {
        return false;
    }
    serial_port_write(port, replies.bytes, replies.count);
    return true;
}

static bool serve_until_stopped(server *served, const volatile sig_atomic_t *stop, bool verbose) {
    serial_port *port = &served->port;
    virtual_keys *keys = &served->keys;
    bus_log log = {0};
    if (verbose) {
        bus_log_start(&log, keys, stdout);
    }
    bool healthy = true;
    uint64_t sync_time = clock_now_ms() + SYNC_MS;
    for (int wait_ms = QUIET_MS; healthy && !*stop;) {
        const int ready =
            poll(&(struct pollfd){.fd = port->near_end, .events = POLLIN}, 1, wait_ms);
        const bool paused = ready == 0 && wait_ms != HOLD_MS;
        if (ready < 0) {
            healthy = errno == EINTR || report_errno(&port->at, "wait");
        } else if (!paused) {
            healthy = answer(served, ready > 0);
        } else if (wait_ms == QUIET_MS) {
            bus_log_flush(&log);
        }
        if (healthy && (paused || clock_now_ms() >= sync_time)) {
            healthy = virtual_keys_sync(keys, &port->at);
            sync_time = clock_now_ms() + SYNC_MS;
        }
        wait_ms = served->adapter.held_count > 0 ? HOLD_MS : paused ? QUIET_MS : PAUSE_MS;
    }
    bus_log_flush(&log);
    keys->bus.on_edge = NULL;
    return virtual_keys_sync(keys, &port->at) && healthy;
}

static bool is_well_used(const arguments *given, const report *to) {
    return given->link ? adapter_name_is_valid(given->adapter, to)
                       : report_error(to, "--link is missing");
}

static bool perform(const arguments *given, const report *to) {
    const bool is_ds2480b = given->adapter && strcasecmp(given->adapter, ds2480b_driver.name) == 0;
    server served = {.adapter = {.bus = &served.keys.bus, .is_ds2480b = is_ds2480b}};
    virtual_keys *keys = &served.keys;
    if (!virtual_keys_open(keys, given->operands, given->operand_count, true, to)) {
        return false;
    }
    signal(SIGINT, SIG_DFL); /* a script's background job starts with it ignored */
    signal(SIGTERM, SIG_DFL);
    signal(SIGPIPE, SIG_IGN);
    const volatile sig_atomic_t *stop = interrupts_defer();
    bool healthy = serial_port_open(&served.port, given->link, to);
    if (healthy) {
        for (size_t i = 0; i < given->operand_count; i++) {
            printf("%s  %s\n", rom_to_name(keys->sources[i].saved.rom).text, given->operands[i]);
        }
        printf("Serving on %s. Ctrl-C stops.\n", given->link);
        healthy = serve_until_stopped(&served, stop, given->verbose);
        serial_port_close(&served.port);
    }
    virtual_keys_close(keys);
    return healthy;
}

const command serve_command = {
    .name = "serve",
    .usage = "FILE... --link PATH [--adapter ds9097|ds2480b] [--verbose]",
    .summary = "Put keys behind a virtual serial adapter",
    .help = "It runs until Ctrl-C, and saves each change to its key file at once.\n\n"
            "  --link PATH     the name to give the serial port\n"
            "  --adapter NAME  ds9097, the passive one (the default), or ds2480b, as in a DS9097U\n"
            "  --verbose       log each transaction, without its passwords and data\n\n"
            "Then, for ds9097:  digitemp_DS9097 -w -s PATH\n"
            "                   owserver --foreground --passive=PATH -p 127.0.0.1:4304\n"
            "  or for ds2480b:  digitemp_DS9097U -w -s PATH\n"
            "                   owserver --foreground --device=PATH -p 127.0.0.1:4304\n",
    .options = OPTION_LINK | OPTION_ADAPTER | OPTION_VERBOSE,
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .is_well_used = is_well_used,
    .perform = perform,
};

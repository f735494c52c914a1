/* The messages are those of the kernel's Documentation/w1/w1-netlink.rst, which has no header for
 * programs. All numbers are in the host's byte order. */
#include "tools/onewire/w1/w1_bus.h"

#include "tools/base/ready.h"

#include <sys/socket.h>
#include <unistd.h>

#ifdef __linux__
#include <linux/netlink.h>
#endif

enum { WHOLE_MESSAGE = 3, W1_INDEX = 3, W1_VALUE = 1 };
enum { TO_A_MASTER = 4, LIST_MASTERS = 6 }; /* types of message */
enum { TOUCH = 4, RESET = 5 };              /* commands to a master */
enum { FIRST_ADDRESS = 0x495A0000 };        /* far from those that the kernel hands out */
enum { ANSWER_TIME_MS = 30000 };            /* a DS9490R takes a USB trip for each slot */

typedef struct {
    uint8_t code, spare;
    uint16_t size; /* of the data that follows */
} command;

typedef struct {
    uint32_t netlink_size; /* netlink's header */
    uint16_t netlink_type, netlink_flags;
    uint32_t netlink_sequence, sender;
    uint32_t index, value, sequence, ack; /* the connector's */
    uint16_t connector_size, flags;
    uint8_t type, status; /* w1's */
    uint16_t body_size;
    uint32_t master, spare;
    union {
        command commands[2];
        uint8_t bytes[2 * sizeof(command) + W1_TRANSACTION_LIMIT];
        uint32_t masters[W1_TRANSACTION_LIMIT / sizeof(uint32_t)];
    } body;
} message;

static bool send_message(const w1_bus *bus, message *request, uint8_t type, size_t body_size) {
    request->netlink_size = (uint32_t)(offsetof(message, body) + body_size);
    request->netlink_type = WHOLE_MESSAGE;
    request->index = W1_INDEX;
    request->value = W1_VALUE;
    request->sequence = request->ack = (uint32_t)getpid();
    request->connector_size = (uint16_t)(request->netlink_size - offsetof(message, type));
    request->type = type;
    request->body_size = (uint16_t)body_size;
    request->master = bus->number;
    return send(bus->socket, request, request->netlink_size, 0) > 0;
}

/* Skips the replies to an earlier izkey that was killed while it had this address. */
static bool receive_message(const w1_bus *bus, message *reply, unsigned wait_ms) {
    while (becomes_ready(bus->socket, POLLIN, wait_ms) &&
           recv(bus->socket, reply, sizeof *reply, 0) >= (ssize_t)offsetof(message, body)) {
        if (reply->sequence == (uint32_t)getpid()) {
            return reply->body_size <= sizeof reply->body;
        }
    }
    return false;
}

/* The kernel answers this question before send returns, or never if it has no w1. */
static bool find_master(w1_bus *bus) {
    message list = {0};
    if (!send_message(bus, &list, LIST_MASTERS, 0) || !receive_message(bus, &list, 0) ||
        list.body_size == 0) {
        return report_error(&bus->at, "Linux has no w1 bus here; plug the adapter in, or load its "
                                      "driver (ds2490, ds2482 or w1-gpio), outside any container");
    }
    char numbers[128] = "";
    for (size_t i = 0; i < list.body_size / sizeof(uint32_t); i++) {
        if (list.body.masters[i] == bus->number) {
            return true;
        }
        const size_t used = strlen(numbers);
        snprintf(numbers + used, sizeof numbers - used, "%s%u", i ? ", " : "",
                 list.body.masters[i]);
    }
    return report_error(&bus->at, "there is no w1 bus number %u; Linux has %s", bus->number,
                        numbers);
}

/* Only one socket can have a netlink address, so binding one locks the bus against other izkeys.
 * Connecting shuts out all senders but the kernel. find_master reports any other failure. */
static bool claim(w1_bus *bus) {
#ifdef __linux__
    struct sockaddr_nl place = {.nl_family = AF_NETLINK, .nl_pid = FIRST_ADDRESS + bus->number};
    bus->socket = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC, NETLINK_CONNECTOR);
    if (bind(bus->socket, (struct sockaddr *)&place, sizeof place) != 0 && errno == EADDRINUSE) {
        return report_error(&bus->at, "the bus is busy; wait for the other izkey that is using it");
    }
    place.nl_pid = 0;
    if (connect(bus->socket, (struct sockaddr *)&place, sizeof place) != 0) {
        w1_bus_close(bus);
    }
#else
    (void)bus;
#endif
    return true;
}

bool w1_bus_open(w1_bus *bus, uint32_t number, const report *to) {
    *bus = (w1_bus){.socket = -1, .number = number, .at = *to};
    const bool found = claim(bus) && find_master(bus);
    if (!found) {
        w1_bus_close(bus);
    }
    return found;
}

/* The replies are the reset's status, the touched bytes, and the touch's status. */
bus_answer w1_bus_transact(w1_bus *bus, uint8_t *bytes, size_t count) {
    const bool starts_with_a_1 = count > 0 && bytes[0] != 0;
    message packet = {.body.commands = {{.code = RESET}, {.code = TOUCH, .size = (uint16_t)count}}};
    memcpy(packet.body.bytes + sizeof packet.body.commands, bytes, count);
    bool sound = send_message(bus, &packet, TO_A_MASTER, sizeof packet.body.commands + count);
    bus_answer answer = BUS_GONE;
    for (size_t received = 0; sound && receive_message(bus, &packet, ANSWER_TIME_MS);) {
        const command *about = packet.body.commands;
        if (packet.body_size >= sizeof *about && about->code == RESET) {
            answer = packet.status ? BUS_EMPTY : BUS_PRESENCE;
        } else if (packet.status) {
            errno = packet.status;
            sound = false;
        } else if (packet.ack != packet.sequence) { /* data, not a status */
            const size_t taken = about->size < count - received ? about->size : count - received;
            memcpy(bytes + received, packet.body.bytes + sizeof *about, taken);
            received += taken;
        } else if (answer != BUS_GONE && received == count) {
            /* The kernel takes a short for presence. No chip pulls during a ROM command. */
            return starts_with_a_1 && bytes[0] == 0 ? BUS_SHORTED : answer;
        }
    }
    report_print(&bus->at, "", "the w1 bus has failed, or its adapter was unplugged: %s",
                 strerror(errno));
    return BUS_GONE;
}

void w1_bus_close(w1_bus *bus) {
    close(bus->socket);
    bus->socket = -1;
}

#include "tools/onewire/owserver/client.h"

#include "tools/base/bytes.h"
#include "tools/base/clock.h"
#include "tools/base/ready.h"
#include "tools/onewire/owserver/messages.h"

#include <fcntl.h>
#include <inttypes.h>
#include <netdb.h>
#include <sys/socket.h>
#include <unistd.h>

/* A server that is at work says so each second. A passive cable takes 1.2 s to list each chip. */
enum { CONNECT_TIME_MS = 3000, SILENCE_MS = 8000, WORK_TIME_MS = 120000 };

bool owserver_locate(owserver *server, const char *address, const report *to) {
    *server = (owserver){.at = report_about(to, address)};
    const char *colon = strrchr(address, ':');
    size_t length = colon ? (size_t)(colon - address) : 0;
    const size_t brackets = length > 2 && address[0] == '[' && address[length - 1] == ']';
    uint64_t port = 0;
    if (length == 0 || length >= sizeof server->host ||
        !decimal_parse(colon + 1, UINT16_MAX, &port) || port == 0) {
        return report_error(to, "--owserver takes HOST:PORT, such as localhost:4304");
    }
    memcpy(server->host, address + brackets, length - 2 * brackets);
    snprintf(server->port, sizeof server->port, "%u", (uint16_t)port);
    return true;
}

/* Returns 0 or an error number. */
static int connect_in_time(int connection, const struct addrinfo *address) {
    int error = 0;
    socklen_t size = sizeof error;
    bool asked =
        fcntl(connection, F_SETFL, O_NONBLOCK) == 0 &&
        (connect(connection, address->ai_addr, address->ai_addrlen) == 0 || errno == EINPROGRESS) &&
        becomes_ready(connection, POLLOUT, CONNECT_TIME_MS) &&
        getsockopt(connection, SOL_SOCKET, SO_ERROR, &error, &size) == 0;
    return asked ? error : errno;
}

static bool open_connection(const owserver *server, int *connection) {
    const struct addrinfo wanted = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *addresses = NULL;
    int error = getaddrinfo(server->host, server->port, &wanted, &addresses);
    if (error) {
        return report_error(&server->at, "cannot find the host: %s", gai_strerror(error));
    }
    error = EHOSTUNREACH;
    for (const struct addrinfo *address = addresses; address && error; address = address->ai_next) {
        *connection = socket(address->ai_family, SOCK_STREAM, 0);
        error = *connection < 0 ? errno : connect_in_time(*connection, address);
        if (error && *connection >= 0) {
            close(*connection);
        }
    }
    freeaddrinfo(addresses);
    return !error ||
           report_error(&server->at, "cannot connect: %s; check that owserver is running there",
                        strerror(error));
}

static bool receive(const owserver *server, int connection, owserver_reply *reply) {
    const uint64_t deadline = clock_now_ms() + WORK_TIME_MS;
    reply_progress progress = REPLY_UNFINISHED;
    while (progress == REPLY_UNFINISHED) {
        const bool is_late = clock_now_ms() >= deadline;
        if (is_late || !becomes_ready(connection, POLLIN, SILENCE_MS)) {
            return report_error(&server->at, "%s %d s; check owserver and its adapter",
                                is_late ? "still busy after" : "no answer in",
                                (is_late ? WORK_TIME_MS : SILENCE_MS) / 1000);
        }
        uint8_t bytes[1024];
        const ssize_t count = read(connection, bytes, sizeof bytes);
        if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) {
            return report_error(&server->at, "the server hung up before it had answered");
        }
        progress = owserver_take(reply, bytes, count > 0 ? (size_t)count : 0);
    }
    return progress == REPLY_WHOLE ||
           report_error(&server->at, "the server there is not an owserver; check the port number");
}

/* Each request has a connection of its own. Returns whether there is a reply. */
static bool ask(const owserver *server, const owserver_request *request, owserver_reply *reply) {
    int connection = -1;
    if (!open_connection(server, &connection)) {
        return false;
    }
    uint8_t message[OWSERVER_REQUEST_LIMIT];
    const size_t size = owserver_encode(request, message);
    memset(reply, 0, sizeof *reply);
    bool answered = (send(connection, message, size, MSG_NOSIGNAL) == (ssize_t)size ||
                     report_errno(&server->at, "send")) &&
                    receive(server, connection, reply);
    close(connection);
    return answered;
}

bool owserver_list(const owserver *server, chip_list *chips) {
    owserver_reply reply;
    const owserver_request request = {.verb = OWSERVER_LIST, .path = "/uncached/unaliased"};
    if (!ask(server, &request, &reply)) {
        return false;
    }
    owserver_parse_listing(reply.payload, chips);
    return !reply.refused ||
           report_error(&server->at, "owserver cannot list its bus; check its adapter");
}

static pass_result read_file(const key_link *link, const char *name, size_t size, uint8_t *bytes) {
    uint8_t wire[sizeof link->code];
    bytes_put_le(wire, sizeof wire, link->code);
    owserver_request request = {.verb = OWSERVER_READ, .size = size};
    snprintf(request.path, sizeof request.path, "/uncached/%02X.%012" PRIX64 "%s", wire[0],
             bytes_get_be(wire + 1, sizeof wire - 2), name);
    owserver_reply reply;
    if (!ask(link->context, &request, &reply)) {
        return PASS_FAILED;
    }
    if (reply.refused || reply.size != request.size) {
        return PASS_NO_CONTACT;
    }
    memcpy(bytes, reply.payload, request.size);
    return PASS_DONE;
}

static pass_result read_pass(const key_link *link, unsigned bank, size_t size, unsigned style,
                             uint8_t *bytes) {
    (void)style;
    char name[sizeof "/subkey0/secure_data.0123456789ABCDEF"];
    snprintf(name, sizeof name, "/subkey%c/id.0", '0' + bank);
    pass_result result = read_file(link, name, ID_SIZE, bytes);
    if (result == PASS_DONE && size > ID_SIZE) {
        snprintf(name, sizeof name, "/subkey%c/secure_data.%016" PRIX64, '0' + bank,
                 bytes_get_be(bytes + PASSWORD_ADDRESS, PASSWORD_SIZE));
        result = read_file(link, name, DATA_SIZE, bytes + DATA_ADDRESS);
    }
    /* A lifted key reads as FFh, and the protocol's own presence message comes from a cache. */
    uint8_t present = 0;
    result = result == PASS_DONE ? read_file(link, "/present", 1, &present) : result;
    return result == PASS_DONE && present != '1' ? PASS_NO_CONTACT : result;
}

key_link owserver_link(owserver *server, uint64_t code) {
    return (key_link){.read_pass = read_pass, .context = server, .code = code, .at = server->at};
}

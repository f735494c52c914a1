/* A pseudo-terminal behind a symbolic link, which hosts open and close like a serial port. */
#ifndef IZKEY_SERIAL_PORT_H
#define IZKEY_SERIAL_PORT_H

#include "tools/onewire/virtual/port_link.h"
#include "tools/onewire/virtual/served_adapter.h"

/* It must stay at one address from open to close. */
typedef struct {
    port_link link;
    char device[DEVICE_NAME_SIZE];
    int near_end;    /* ours: poll it for input */
    int far_end;     /* the hosts' end, which we keep open while no host is known to; else -1 */
    int open_watch;  /* hears each open of the hosts' end; -1 where the system cannot */
    bool was_opened; /* since the last burst */
    report at;
} serial_port;

bool serial_port_open(serial_port *port, const char *link, const report *to);

uart_format serial_port_format(const serial_port *port);

/* Takes what a host has sent, which may be nothing. */
bool serial_port_read(serial_port *port, host_burst *burst);

/* Bytes that no host takes are dropped, as by a real UART. */
void serial_port_write(serial_port *port, const uint8_t *bytes, size_t count);

/* Removes the link too. */
void serial_port_close(serial_port *port);

#endif

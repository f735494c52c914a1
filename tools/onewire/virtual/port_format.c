/* The speed that a host has set. Wine sets it as a number (BOTHER), which Linux's tcgetattr does
 * not show. The kernel's own header clashes with <termios.h>, so this has a file to itself. */
#include "tools/onewire/virtual/serial_port.h"

#ifdef __linux__
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <sys/syscall.h> /* glibc and musl give ioctl() different types */
#include <unistd.h>
#else
#include <termios.h>
#endif

uart_format serial_port_format(const serial_port *port) {
#if defined TCGETS2
    struct termios2 settings = {0};
    syscall(SYS_ioctl, port->near_end, TCGETS2, &settings);
#elif defined __linux__ /* PowerPC has the numbers in the older structure */
    struct termios settings = {0};
    syscall(SYS_ioctl, port->near_end, TCGETS, &settings);
#else
    struct termios settings = {0};
    tcgetattr(port->near_end, &settings);
#endif
    return (uart_format){(uint32_t)settings.c_ospeed, settings.c_cflag & CSTOPB ? 2 : 1};
}

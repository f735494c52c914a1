/* Linux's w1, on the suite's bus. The suite is handed an open link, so only transactions come here.
 */
#include "tools/onewire/w1/w1_bus.h"

#include "tb/program/onewire/check/test_bus.h"

#include <check.h>

bus_answer w1_bus_transact(w1_bus *bus, uint8_t *bytes, size_t count) {
    const bus_answer answer = test_bus_driver.reset(bus);
    return test_bus_driver.touch(bus, bytes, 8 * count) ? answer : BUS_GONE;
}

bool w1_bus_open(w1_bus *bus, uint32_t number, const report *to) {
    (void)bus, (void)number, (void)to;
    ck_abort_msg("the check opened a bus");
}

void w1_bus_close(w1_bus *bus) {
    (void)bus;
    ck_abort_msg("the check closed the bus");
}

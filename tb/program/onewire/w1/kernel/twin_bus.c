/* A test module for Linux: a w1 bus master with the twin on its line. Its parameters can be changed
 * while it runs, and `memory` shows the key's memory without the help of izkey. */
#include <linux/module.h>
#include <linux/w1.h>

#include "cmodel/bench/onewire_master.h"

static bool lifted, shorted;
static bool always_present; /* as with the kernel's driver for the DS9490R */
static bool has_id_chip;    /* a DS9490R has one of family 81h, beside the key */
static unsigned slots;      /* made so far */
module_param(lifted, bool, 0644);
module_param(shorted, bool, 0644);
module_param(always_present, bool, 0644);
module_param(has_id_chip, bool, 0644);
module_param(slots, uint, 0644);

/* Each chip has a line of its own, so that either can be away. The master sees their AND. */
typedef struct {
    izkey_key twin;
    onewire_bus line;
    onewire_master master;
} chip;

static chip key, id_chip;

static void chip_init(chip *it, uint64_t rom) {
    izkey_init(&it->twin, 12000000, rom, NULL);
    onewire_bus_init(&it->line, &it->twin, 1, 12000000);
    onewire_bus_drive(&it->line, false, 500000);
    it->master = (onewire_master){&it->line, onewire_standard_timing};
}

static bool chip_touch(chip *it, bool bit) {
    if (!bit) {
        onewire_write_bit(&it->master, false);
    }
    return bit && onewire_read_bit(&it->master);
}

static int show_memory(char *text, const struct kernel_param *parameter) {
    uint8_t memory[IZKEY_MEMORY_SIZE];
    izkey_read_memory(&key.twin, memory);
    return (int)(bin2hex(text, memory, sizeof memory) - text);
}
static const struct kernel_param_ops memory_access = {.get = show_memory};
module_param_cb(memory, &memory_access, NULL, 0444);

static u8 touch_bit(void *data, u8 bit) {
    const bool by_key = lifted || shorted || chip_touch(&key, bit);
    const bool by_id_chip = !has_id_chip || shorted || chip_touch(&id_chip, bit);
    slots++;
    return bit && by_key && by_id_chip && !shorted;
}

/* Returns 0 for presence. */
static u8 reset_bus(void *data) {
    const bool by_key = !lifted && onewire_reset(&key.master);
    const bool by_id_chip = has_id_chip && onewire_reset(&id_chip.master);
    return !(by_key || by_id_chip || shorted || always_present);
}

static struct w1_bus_master bus = {.touch_bit = touch_bit, .reset_bus = reset_bus};

static int __init plug_in(void) {
    chip_init(&key, 0x000000FBC52B02);
    chip_init(&id_chip, 0x00000036A95C81);
    return w1_add_master_device(&bus);
}

static void __exit unplug(void) {
    w1_remove_master_device(&bus);
}

module_init(plug_in);
module_exit(unplug);
MODULE_DESCRIPTION("An IZ1991 twin on a w1 bus, for tests");
MODULE_LICENSE("Dual MIT/GPL");

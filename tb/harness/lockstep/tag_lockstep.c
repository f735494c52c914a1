#include "tb/harness/lockstep/tag_lockstep.h"

#include "cmodel/iz2804.h"

RTL_LIBRARY(tag);

void tag_lockstep_open(tag_lockstep *tag, uint64_t id, unsigned clocks_per_bit, bool invert) {
    rtl_chip_open(&tag->chip, &rtl_tag, id);
    const izkey_status status = izkey_tag_init(&tag->model, id, clocks_per_bit, invert);
    if (status != IZKEY_OK) {
        rtl_chip_fail(&tag->chip, "%s", izkey_status_text(status));
    }
    tag->variant_pins = (uint64_t)(clocks_per_bit / 32 * 2 + invert) << 8;
}

void tag_lockstep_close(tag_lockstep *tag) {
    rtl_chip_close(&tag->chip);
}

bool tag_lockstep_tick(tag_lockstep *tag, bool rst) {
    const iz2804 *twin = iz2804_of(&tag->model);
    rtl_chip_drive(&tag->chip, tag->variant_pins | (rst ? PIN_RST : 0), twin->load_on);
    const bool load_on = izkey_tag_tick(&tag->model, rst);
    rtl_chip_flip(&tag->chip);
    rtl_chip_compare_output(&tag->chip, "load_on", tag->chip.state[0], load_on);
    const twin_layout layout = {iz2804_registers, iz2804_register_count, offsetof(iz2804, invert),
                                1};
    rtl_chip_compare_twin(&tag->chip, layout, twin);
    return load_on;
}

void tag_lockstep_expect(tag_lockstep *tag, bool rst, bool expected) {
    const bool load_on = tag_lockstep_tick(tag, rst);
    const rtl_comparison load = {
        .subject = "load",
        .judge = "scoreboard",
        .first_cycle = tag->chip.cycle,
        .actual = {load_on ? '1' : '0'},
        .expected = {expected ? '1' : '0'},
        .is_wrong = load_on != expected,
    };
    rtl_chip_show(&tag->chip, &load);
    if (load.is_wrong) {
        rtl_chip_fail_softly(&tag->chip, &load, "load_on is %d, but the scoreboard expects %d",
                             load_on, expected);
    }
}

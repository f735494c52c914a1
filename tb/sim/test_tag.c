/* The transponder. */
#include "cmodel/bench/em4100_reader.h"
#include "tb/harness/lockstep/tag_lockstep.h"
#include "tb/harness/rig/sim.h"
#include "tb/harness/scoreboard/tag_frame.h"
#include "tb/sim/suites.h"

/* The first seven are real tags'. */
static const struct {
    uint64_t id, frame;
} vectors[] = {
    {0x010784F221, 0xFF80607C53E29468}, {0x01092ADE55, 0xFF80609169BEA946},
    {0x041815E864, 0xFF812388D5D8B13A}, {0x8400043916, 0xFFC5200012690D8A},
    {0x1F0044DE9C, 0xFF8FC00253BECB10}, {0x29004E292A, 0xFF9640027A591684},
    {0x12ED825C29, 0xFF8CBDDC4AAC1650}, {0x0000000000, 0xFF80000000000000},
    {0xFFFFFFFFFF, 0xFFFBDEF7BDEF7BC0}, {0x4000000000, 0xFFA4000000000008},
};

static void expect_no_field(tag_lockstep *tag, unsigned cycles) {
    for (unsigned cycle = 0; cycle < cycles; cycle++) {
        tag_lockstep_expect(tag, true, false);
    }
}

/* The header must start with the first field cycle, and every cycle after it is checked. */
static void expect_stream(tag_lockstep *tag, uint64_t frame, unsigned rate, bool invert,
                          uint64_t cycles) {
    for (uint64_t cycle = 0; cycle < cycles; cycle++) {
        tag_lockstep_expect(tag, false, tag_load(frame, rate, invert, cycle));
    }
}

static void expect_frames(uint64_t id, uint64_t frame, unsigned rate, bool invert) {
    tag_lockstep tag;
    tag_lockstep_open(&tag, id, rate, invert);
    expect_no_field(&tag, 4);
    expect_stream(&tag, frame, rate, invert, (uint64_t)3 * 64 * rate);
    tag_lockstep_close(&tag);
}

START_TEST(the_known_frames_repeat_with_no_gap) {
    expect_frames(vectors[_i].id, vectors[_i].frame, 64, false);
}
END_TEST

START_TEST(random_ids_at_each_rate_and_polarity) {
    for (int turn = 0; turn < 20; turn++) {
        const uint64_t id = sim_random() >> 24;
        expect_frames(id, tag_frame(id), 16U << _i / 2, _i % 2);
    }
}
END_TEST

START_TEST(losing_the_field_turns_the_load_off_and_restarts_the_header) {
    const uint64_t id = sim_random() >> 24;
    const unsigned rate = 16U << _i / 2;
    tag_lockstep tag;
    tag_lockstep_open(&tag, id, rate, _i % 2);
    for (int turn = 0; turn < 40; turn++) {
        expect_no_field(&tag, sim_random_in(1, 70));
        expect_stream(&tag, tag_frame(id), rate, _i % 2, sim_random_in(1, 80 * rate));
    }
    tag_lockstep_close(&tag);
}
END_TEST

/* Returns how many frames a reader finds in three frames' time; each must hold `expected`. */
static int read_tag(uint64_t id, unsigned rate, bool invert, uint64_t expected) {
    tag_lockstep tag;
    em4100_reader reader;
    tag_lockstep_open(&tag, id, rate, invert);
    em4100_reader_init(&reader, rate);
    int frames = 0;
    for (unsigned cycle = 0; cycle < 3 * 64 * rate; cycle++) {
        uint64_t found = 0;
        if (em4100_reader_tick(&reader, tag_lockstep_tick(&tag, false), &found)) {
            ck_assert_uint_eq(found, expected);
            frames++;
        }
    }
    tag_lockstep_close(&tag);
    return frames;
}

START_TEST(a_reader_finds_the_id_in_every_frame) {
    /* Eight ones in a row, a header of 13 ones, and a plain ID. */
    const uint64_t id = (const uint64_t[]){0x007F000000, 0xF000000001, 0x010872E77C}[_i];
    ck_assert_int_eq(read_tag(id, 16U << _i, false, id), 3);
    ck_assert_int_eq(read_tag(id, 16U << _i, true, id), 0);
}
END_TEST

START_TEST(some_ids_are_valid_in_both_polarities) {
    ck_assert_int_ge(read_tag(0xEC00808081, 64, true, 0xFEFEFEC900), 2);
}
END_TEST

void add_tag_tests(void) {
    sim_add(the_known_frames_repeat_with_no_gap, COUNT_OF(vectors));
    sim_add(random_ids_at_each_rate_and_polarity, 6);
    sim_add(losing_the_field_turns_the_load_off_and_restarts_the_header, 6);
    sim_add(a_reader_finds_the_id_in_every_frame, 3);
    sim_add(some_ids_are_valid_in_both_polarities, 1);
}

/* A fault at each point of a read, a write and a verify, through each driver.
 *
 * Usage: sweep DENSITY [NAME]
 * A sweep with a stride of N tries each kind of fault at every Nth point, through each driver. Each
 * kind starts at another offset. DENSITY divides every stride, and NAME picks one sweep. A DENSITY
 * of 0 gives a quick sample, with strides SAMPLE times as long.
 */
#include "tb/program/onewire/real/world/jobs.h"
#include "tools/base/bytes.h"

#include <limits.h>
#include <stdlib.h>

enum { KINDS = FAULT_COUNT - 1, DRIVERS = 3, SAMPLE = 29, SLOWEST_END_US = 25000000 };

static const report quiet = {0};

static _Noreturn void fail_with_no_fault(const char *broken) {
    printf("FAILED: with no fault, %s\n", broken);
    exit(EXIT_FAILURE);
}

/* A job runs in the world as it is set up, and returns the promise that was broken, or NULL. */
typedef const char *job(bool must_succeed);

static const char *judge_read(bool succeeded, bool is_right, bool must_succeed) {
    if (world.heard_a_write || !key_holds(old_memory)) {
        return "the read sent a command that writes";
    }
    if (succeeded && !is_right) {
        return "the read gave wrong bytes and no error";
    }
    return must_succeed && !succeeded ? "the read did not ride it out" : NULL;
}

static const char *read_key(bool must_succeed) {
    key_data key;
    const bool succeeded = read_whole_key(old_memory, &key, &quiet);
    return judge_read(succeeded, key.rom == WORLD_ROM && key_holds(key.memory), must_succeed);
}

/* Finds the key before the fault is due, and counts pulses from there. */
static const key_link *link_to_key(void) {
    static real_key key;
    const fault planned = world.fault;
    world.fault.times = 0;
    if (!find_key(&key, NULL, NULL, &quiet)) {
        fail_with_no_fault("the key was not found");
    }
    world.fault = planned;
    world.pulses = 0;
    return &key.link;
}

static const char *read_subkey(bool must_succeed) {
    uint8_t bytes[BANK_SIZE] = {0};
    memcpy(bytes + PASSWORD_ADDRESS, old_memory + PASSWORD_ADDRESS, PASSWORD_SIZE);
    const bool succeeded = key_link_read(link_to_key(), 0, BANK_SIZE, bytes) == READ_DONE;
    return judge_read(succeeded, memcmp(bytes, old_memory, BANK_SIZE) == 0, must_succeed);
}

static bool put_key(void) {
    return write_whole_key(new_memory, NULL, &quiet);
}

static bool put_subkey(void) {
    const subkey_state state = key_write_subkey(link_to_key(), 0, new_memory);
    const uint8_t *held = world.chips[0].memory;
    const bool is_old = memcmp(held, old_memory, BANK_SIZE) == 0;
    world_require(is_old ||
                      (state != SUBKEY_UNCHANGED && (memcmp(held, new_memory, BANK_SIZE) == 0 ||
                                                     all_are(0, held + DATA_ADDRESS, DATA_SIZE))),
                  "a subkey is unchanged, erased or written");
    return state == SUBKEY_WRITTEN;
}

static void start_again(void) {
    world_mend();
    world.now_us = world.sent_until_us = world.first = world.last = 0;
}

/* `put` is to write the first `size` bytes of memory. */
static const char *judge_write(bool (*put)(void), size_t size, bool must_succeed) {
    if (!put()) {
        if (must_succeed) {
            return "the write did not ride it out";
        }
        start_again();
        if (!put()) {
            return "a second run did not finish the job";
        }
    }
    return memcmp(world.chips[0].memory, new_memory, size) ? "the write left wrong bytes" : NULL;
}

static const char *write_key(bool must_succeed) {
    return judge_write(put_key, IZKEY_MEMORY_SIZE, must_succeed);
}

static const char *write_subkey(bool must_succeed) {
    return judge_write(put_subkey, BANK_SIZE, must_succeed);
}

/* The key starts with `memory`. After a lasting fault, a second run must either put the scratchpad
 * back, or leave it alone and write a script that does. */
static const char *judge_verify(const uint8_t *memory, const uint8_t *file, unsigned subkeys,
                                bool must_succeed) {
    const uint8_t *const pad = world.chips[0].memory + SUBKEYS_SIZE;
    memcpy(world.chips[0].memory, memory, IZKEY_MEMORY_SIZE);
    const bool is_true = memcmp(memory, file, SUBKEYS_SIZE) == 0;
    bool succeeded = verify_key(file, subkeys, NULL, &quiet);
    const bool runs_twice = !succeeded && !must_succeed;
    uint8_t left[BANK_SIZE];
    memcpy(left, pad, BANK_SIZE);
    /* Only an ID of eight equal bytes may have a block of data staged. */
    if (holds_a_secret(pad, all_are(*memory, memory, ID_SIZE) ? DATA_ADDRESS : BANK_SIZE, memory)) {
        return "the verify left a secret in the scratchpad";
    }
    if (runs_twice) {
        /* It waits for a lost key twice: to finish, and to put the scratchpad back. */
        if (world.now_us > 2 * (uint64_t)SLOWEST_END_US) {
            return "it took too long";
        }
        start_again();
        succeeded = verify_key(file, subkeys, NULL, &quiet);
    }
    if (succeeded != is_true) {
        return is_true ? "the verify did not ride it out" : "the verify passed a wrong file";
    }
    if (memcmp(world.chips[0].memory, memory, SUBKEYS_SIZE) != 0) {
        return "the verify changed a subkey";
    }
    if (!key_holds(memory) && !(runs_twice && memcmp(pad, left, BANK_SIZE) == 0 &&
                                script_restores(memory + SUBKEYS_SIZE))) {
        return "the verify lost the scratchpad";
    }
    return state_folder_clear() && !runs_twice ? "the verify left a file behind" : NULL;
}

static const char *verify_all(bool must_succeed) {
    return judge_verify(old_memory, old_memory, ALL_SUBKEYS, must_succeed);
}

static const char *verify_subkey(bool must_succeed) {
    return judge_verify(old_memory, old_memory, 1, must_succeed);
}

/* Its erasure does not show, so another block is copied too. */
static const char *verify_id_of_zeros(bool must_succeed) {
    uint8_t memory[IZKEY_MEMORY_SIZE];
    memcpy(memory, old_memory, sizeof memory);
    memset(memory, 0, ID_SIZE);
    return judge_verify(memory, memory, 1, must_succeed);
}

/* What `read` saves after a slip in one bit of the first password: the data is the decoy. */
enum { SLIPPED_BIT = 8 };
static key_data mistyped;

static void make_mistyped(void) {
    uint8_t typed[IZKEY_MEMORY_SIZE];
    memcpy(typed, old_memory, sizeof typed);
    typed[PASSWORD_ADDRESS + SLIPPED_BIT / 8] ^= 1 << SLIPPED_BIT % 8;
    world_start(W1, old_memory);
    if (!read_whole_key(typed, &mistyped, &quiet)) {
        fail_with_no_fault("the decoy was not read");
    }
}

static const char *verify_mistyped(bool must_succeed) {
    return judge_verify(old_memory, mistyped.memory, 1, must_succeed);
}

typedef struct {
    const char *name;
    job *run;
    unsigned stride;
    fault_trigger trigger;
    unsigned times;
    unsigned first, end;  /* of the points; an end of 0 stands for the job's last pulse */
    fault_kind only_kind; /* NO_FAULT for all; a fault that repeats is one that passes */
    fault_kind sequel;    /* optional: it follows each glitch, which is a fault up to BOUNCE */
} sweep;

static const sweep sweeps[] = {
    {"reading a subkey", read_subkey, KINDS, AT_PULSE, 1, 0, 0, NO_FAULT, NO_FAULT},
    {"reading a key", read_key, 2 * KINDS, AT_PULSE, 1, 0, 0, NO_FAULT, NO_FAULT},
    {"writing a subkey", write_subkey, KINDS, AT_PULSE, 1, 0, 0, NO_FAULT, NO_FAULT},
    {"writing a key", write_key, 499, AT_PULSE, 1, 0, 0, NO_FAULT, NO_FAULT},
    {"twice at one bit of the password", read_subkey, 1, AT_PASSWORD_BIT, 2, 0, 64, NO_FAULT,
     NO_FAULT},
    {"twice at one bit of the data", read_subkey, 5, AT_DATA_BIT, 2, 128, 512, NO_FAULT, NO_FAULT},
    {"lifted 5 times at one bit of the data", read_subkey, 1, AT_DATA_BIT, 5, 128, 505, LIFTED,
     NO_FAULT},
    {"at one slot of every transaction", read_subkey, 41, AT_SLOT_AFTER_RESET, UINT_MAX, 0, 736,
     NO_FAULT, NO_FAULT},
    {"writing, twice at one bit of the data", write_key, 29, AT_DATA_BIT, 2, 0, 512, NO_FAULT,
     NO_FAULT},
    {"verifying a subkey", verify_subkey, 2 * KINDS, AT_PULSE, 1, 0, 0, NO_FAULT, NO_FAULT},
    {"verifying a mistyped subkey", verify_mistyped, 211, AT_PULSE, 1, 0, 0, NO_FAULT, NO_FAULT},
    {"verifying an ID of zeros", verify_id_of_zeros, 499, AT_PULSE, 1, 0, 0, NO_FAULT, NO_FAULT},
    {"verifying a key", verify_all, 997, AT_PULSE, 1, 0, 0, NO_FAULT, NO_FAULT},
    {"twice at one bit of a copy's password", verify_subkey, 5, AT_COPY_BIT, 2, 0, 64, NO_FAULT,
     NO_FAULT},
    {"twice at the bit that was mistyped", verify_mistyped, 1, AT_COPY_BIT, 2, SLIPPED_BIT,
     SLIPPED_BIT + 1, NO_FAULT, NO_FAULT},
    {"verifying, a glitch and then a slip", verify_subkey, 53, AT_PULSE, 1, 0, 0, NO_FAULT, LIFTED},
    {"verifying, a glitch and then no key", verify_subkey, 53, AT_PULSE, 1, 0, 0, NO_FAULT,
     TAKEN_AWAY},
    {"writing, a glitch and then a slip", write_subkey, 53, AT_PULSE, 1, 0, 0, NO_FAULT, LIFTED},
    {"writing, a glitch and then no key", write_subkey, 53, AT_PULSE, 1, 0, 0, NO_FAULT,
     TAKEN_AWAY},
};

/* From a glitch to its sequel, in pulses: in the same byte, field or transaction, or a later one.
 */
static const unsigned gaps[] = {1, 9, 60, 170, 330, 700, 1300};

static unsigned pulses_in(job *run, cable_end end) {
    world_start(end, old_memory);
    const char *broken = run(true);
    if (broken) {
        fail_with_no_fault(broken);
    }
    return world.pulses;
}

static bool try_fault(const sweep *plan, cable_end end, fault_kind kind, unsigned point) {
    static const char *const drivers[DRIVERS] = {"DS9097", "DS2480B", "w1"};
    world_start(end, old_memory);
    world.fault = (fault){kind, plan->trigger, point, plan->times};
    world.sequel =
        (fault){plan->sequel, AT_PULSE, gaps[point % COUNT_OF(gaps)], plan->sequel != NO_FAULT};
    /* An adapter whose first answer is cut short is taken for none. */
    const bool cuts_probe = (kind == LOST_BYTE || kind == BROWN_OUT) && point < 16;
    const char *broken =
        plan->run(kind < FIRST_LASTING_FAULT && plan->sequel < FIRST_LASTING_FAULT &&
                  plan->times != UINT_MAX && !cuts_probe);
    if (!broken && !world.has_struck) {
        broken = "the fault never struck";
    }
    if (!broken && world.now_us > SLOWEST_END_US) {
        broken = "it took too long";
    }
    if (broken) {
        printf("FAILED: %s, %s, %s at point %u: %s\n", plan->name, drivers[end], fault_names[kind],
               point, broken);
        state_folder_clear();
    }
    return !broken;
}

static bool run_sweep(const sweep *plan, unsigned density) {
    const bool is_one_point = plan->end == plan->first + 1;
    const unsigned stride = density        ? (plan->stride + density - 1) / density
                            : is_one_point ? 1
                                           : plan->stride * SAMPLE;
    const fault_kind last_kind = plan->sequel      ? BOUNCE
                                 : plan->times > 1 ? FIRST_LASTING_FAULT - 1
                                                   : FAULT_COUNT - 1;
    unsigned trials = 0;
    unsigned failures = 0;
    unsigned end_point = plan->end;
    for (cable_end end = PASSIVE; end <= W1; end++) {
        const unsigned pulses = plan->end ? plan->end : pulses_in(plan->run, end);
        end_point = pulses > end_point ? pulses : end_point;
        for (fault_kind kind = NO_FAULT + 1; kind <= last_kind; kind++) {
            /* Counted from the end, since the adapters' probes differ in length. */
            unsigned back = 1 + (end * KINDS + kind) * (stride / (DRIVERS * KINDS) + 1) % stride;
            for (; back <= pulses - plan->first && (!plan->only_kind || kind == plan->only_kind);
                 back += stride) {
                failures += !try_fault(plan, end, kind, pulses - back);
                trials++;
            }
        }
    }
    printf("%s: %u trials at %u points, of which %u went wrong\n", plan->name, trials,
           end_point - plan->first, failures);
    return failures == 0 && trials > 0;
}

int main(int argc, char **argv) {
    uint64_t density = 0;
    if (argc < 2 || argc > 3 || !decimal_parse(argv[1], UINT16_MAX, &density)) {
        fprintf(stderr, "Usage: %s DENSITY [NAME]\n", argv[0]);
        return EXIT_FAILURE;
    }
    state_folder_start(argv[0]);
    make_memories();
    make_mistyped();
    unsigned results[2] = {0};
    for (size_t i = 0; i < COUNT_OF(sweeps); i++) {
        if (argc == 2 || strcmp(argv[2], sweeps[i].name) == 0) {
            results[run_sweep(&sweeps[i], (unsigned)density)]++;
        }
    }
    state_folder_end();
    printf("real-keys-sweep: %u passed, %u failed\n", results[true], results[false]);
    return results[true] > 0 && results[false] == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

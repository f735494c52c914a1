/* Write Password, on the subkey that --erase names. */
#include "tools/onewire/check/trial.h"

enum { FEW_BYTES = 3 };

/* Offers another ID and password, `count` bytes of them, and returns them. */
static reading rename_subkey(trial *key, size_t count) {
    const reading fields = other_bytes(key->subkey.bytes, DATA_ADDRESS);
    trial_write_password(key, fields.bytes, count);
    return fields;
}

/* Returns the data alone, from bytes[0] on. */
static reading read_data(trial *key, const uint8_t *password) {
    reading seen = trial_read_all(key, &key->subkey, password);
    memmove(seen.bytes, seen.bytes + DATA_ADDRESS, DATA_SIZE);
    return seen;
}

/* A password shows only by opening the subkey, here to a block written and read back. */
static bool opens_subkey(trial *key, const uint8_t *password) {
    trial_write(key, &key->subkey, password, DATA_ADDRESS, BLOCK_SIZE);
    return memcmp(read_data(key, password).bytes, key->subkey.bytes + DATA_ADDRESS, BLOCK_SIZE) ==
           0;
}

static void sets_id_and_password(trial *key) {
    trial_start_image(key, &key->subkey); /* only for an ID and a password to replace */
    const reading fields = rename_subkey(key, DATA_ADDRESS);
    trial_expect(key, "the ID", trial_read_id(key, key->subkey.bank).bytes, fields.bytes, 0,
                 ID_SIZE);
    trial_require(key, opens_subkey(key, fields.bytes + PASSWORD_ADDRESS),
                  "the new password did not open the subkey");
}

static void data_is_erased(trial *key, const uint8_t *password) {
    const reading seen = read_data(key, password);
    trial_require(key, are_erased(seen.bytes, key->subkey.bytes + DATA_ADDRESS, DATA_SIZE),
                  "the data was still there");
}

static void erases_the_data(trial *key) {
    data_is_erased(key, rename_subkey(key, DATA_ADDRESS).bytes + PASSWORD_ADDRESS);
}

static void erases_to_zero(trial *key) {
    const reading seen = read_data(key, rename_subkey(key, DATA_ADDRESS).bytes + PASSWORD_ADDRESS);
    trial_is_zeroed(key, seen.bytes, key->subkey.bytes + DATA_ADDRESS, DATA_SIZE);
}

/* The password is now the old one, or else erased as the ID is. */
static void erases_at_the_match(trial *key) {
    rename_subkey(key, 0);
    const reading id = trial_read_id(key, key->subkey.bank);
    data_is_erased(key, password_of(&key->subkey));
    data_is_erased(key, id.bytes);
}

static void erases_id_and_password(trial *key) {
    rename_subkey(key, 0);
    const reading id = trial_read_id(key, key->subkey.bank);
    trial_require(key, are_erased(id.bytes, key->subkey.bytes, ID_SIZE),
                  "the old ID was still there");
    trial_require(key, !opens_subkey(key, password_of(&key->subkey)),
                  "the old password was still there");
}

static void stores_each_byte(trial *key) {
    const reading fields = rename_subkey(key, FEW_BYTES);
    trial_expect(key, "the ID", trial_read_id(key, key->subkey.bank).bytes, fields.bytes, 0,
                 FEW_BYTES);
}

static void needs_the_id(trial *key) {
    for (unsigned place = 0; place < ID_SIZE; place++) {
        trial_begin(key, WRITE_PASSWORD, key->subkey.bank, 0, 0);
        trial_send(key, with_wrong_bit(trial_receive(key, ID_SIZE).bytes, place).bytes, ID_SIZE);
        trial_send(key, unlikely_password, 1);
    }
    trial_holds(key, &key->subkey);
}

static void ends_with_the_password(trial *key) {
    const reading fields = rename_subkey(key, DATA_ADDRESS);
    trial_send(key, unlikely_password, BLOCK_SIZE);
    trial_is_silent(key, "after the new password");
    const reading seen = read_data(key, fields.bytes + PASSWORD_ADDRESS);
    trial_require(key, memcmp(seen.bytes, unlikely_password, BLOCK_SIZE) != 0,
                  "it stored them as data");
}

static void spares_the_others(trial *key) {
    const unsigned spare = key->subkey.bank;
    const unsigned others[] = {(spare + 1) % SUBKEY_COUNT, (spare + 2) % SUBKEY_COUNT};
    const reading before[] = {trial_read_id(key, others[0]), trial_read_id(key, others[1])};
    rename_subkey(key, DATA_ADDRESS);
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        trial_require(key,
                      memcmp(trial_read_id(key, others[i]).bytes, before[i].bytes, ID_SIZE) == 0,
                      "another subkey's ID changed");
    }
}

const check_line password_lines[] = {
    {"datasheet", "Write Password sets the ID and the password", SPARE, sets_id_and_password},
    {"datasheet", "Write Password does not change the other subkeys' IDs", SUBKEY,
     spares_the_others},
    {"datasheet", "Write Password erases the data", SUBKEY, erases_the_data},
    {"grade A", "Write Password with one wrong ID bit does nothing", SUBKEY, needs_the_id},
    {"grade A", "Write Password erases as soon as the ID matches", SUBKEY, erases_at_the_match},
    {"grade A", "Write Password stores each byte as it comes", SUBKEY, stores_each_byte},
    {"grade A", "Write Password ignores bytes after its last", SUBKEY, ends_with_the_password},
    {"grade C", "Write Password erases the old ID and password too", SUBKEY,
     erases_id_and_password},
    {"grade C", "The bytes that Write Password erases are 00h", SUBKEY, erases_to_zero},
    {0},
};

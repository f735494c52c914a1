#include "tools/tasks/real_key.h"

#include "tools/base/bytes.h"
#include "tools/base/interrupts.h"
#include "tools/base/terminal.h"
#include "tools/formats/identity/rom_code.h"

enum {
    FAMILY_DS2502 = 0x09,       /* a DS9097U may have one inside, as its serial number */
    FAMILY_DS1420 = 0x81,       /* and a DS9490R one of these */
    ARRIVAL_PATIENCE_MS = 2000, /* for a user to put a key to the probe */
    FEWEST_RETRIES = 2,
    NAMES_SHOWN = 8
};

static size_t count_keys(const chip_list *chips, uint64_t wanted, uint64_t *last) {
    size_t count = 0;
    for (size_t i = 0; i < chips->count; i++) {
        if (rom_is_ds1991(chips->codes[i]) && (!wanted || chips->codes[i] == wanted)) {
            *last = chips->codes[i];
            count++;
        }
    }
    return count;
}

static bool explain_empty_list(bus_answer answer, const report *to) {
    switch (answer) {
    case BUS_SHORTED:
        return report_error(to, "the 1-Wire line is shorted to ground; check the probe, and that "
                                "the key is the right way up");
    case BUS_EMPTY:
        return report_error(to, "no key answers; hold one to the probe, and check the wiring");
    default:
        return report_error(to, "something answers a reset, but no ROM code can be read reliably; "
                                "clean the contacts, and hold the key firmly");
    }
}

static bus_answer list_once(real_key *key) {
    if (key->master.driver) {
        return rom_list(&key->master, &key->chips);
    }
    return owserver_list(&key->server, &key->chips) ? BUS_EMPTY : BUS_GONE;
}

/* Lists the bus again and again until the key is there, or the time is up. */
static bool list_steadily(real_key *key, const key_route *route, uint64_t wanted) {
    const chip_list *chips = &key->chips;
    const report *at = &key->link.at;
    patience so_far = {ARRIVAL_PATIENCE_MS, .stop = route->stop};
    bus_answer answer = BUS_GONE;
    size_t found = 0;
    do {
        answer = list_once(key);
        found = route->only_lists ? chips->count : count_keys(chips, wanted, &(uint64_t){0});
        so_far.fewest_retries = chips->count ? 0 : FEWEST_RETRIES;
    } while (answer != BUS_GONE && !found && patience_lasts(&so_far, true));
    if (answer == BUS_GONE || is_stopped(route->stop)) {
        return answer != BUS_GONE && report_error(at, "interrupted");
    }
    if (chips->count == 0) {
        return explain_empty_list(answer, at);
    }
    return !chips->has_more ||
           report_error(at, "the bus has more than %d chips; take some off", CHIP_LIMIT);
}

/* Reads the value of --rom into a code with its CRC. NULL gives 0, which stands for any key. */
static bool parse_choice(const char *rom, uint64_t *wanted, const report *to) {
    report option = report_about(to, "--rom");
    *wanted = 0;
    if (!rom) {
        return true;
    }
    if (!rom_parse(rom, wanted, &option)) {
        return false;
    }
    *wanted = rom_with_crc(*wanted);
    return rom_is_ds1991(*wanted) ||
           report_error(&option, "%s is of another family, %02Xh; a DS1991's is 02h",
                        rom_to_name(*wanted).text, (uint8_t)*wanted);
}

typedef struct {
    char text[NAMES_SHOWN * sizeof ", 02.2BC5FB000000" + sizeof ", ..."];
} name_list;

static name_list names_of(const chip_list *chips, bool only_keys) {
    name_list names = {""};
    for (size_t i = 0, shown = 0; i < chips->count && shown <= NAMES_SHOWN; i++) {
        if (!only_keys || rom_is_ds1991(chips->codes[i])) {
            const size_t used = strlen(names.text);
            snprintf(names.text + used, sizeof names.text - used, "%s%s", shown ? ", " : "",
                     shown < NAMES_SHOWN ? rom_to_name(chips->codes[i]).text : "...");
            shown++;
        }
    }
    return names;
}

/* Picks the DS1991 that is wanted, or else the only one. Otherwise it says what is there. */
static bool choose(const chip_list *chips, uint64_t wanted, uint64_t *code, const report *to) {
    const size_t count = count_keys(chips, wanted, code);
    if (count == 1) {
        return true;
    }
    if (count > 1) {
        return report_error(to, "there are several keys: %s; pick one with --rom",
                            names_of(chips, true).text);
    }
    if (wanted) {
        return report_error(to, "%s is not on the bus, which has %s", rom_to_name(wanted).text,
                            names_of(chips, false).text);
    }
    const uint8_t family = (uint8_t)chips->codes[0];
    return report_error(to, "found no DS1991 (family 02h), only %s%s", names_of(chips, false).text,
                        chips->count == 1 && (family == FAMILY_DS2502 || family == FAMILY_DS1420)
                            ? ". That may be the adapter's own chip; hold a key to the probe"
                            : "");
}

static bool open_bus(real_key *key, const key_route *route, const report *to) {
    if (route->owserver) {
        const bool located = owserver_locate(&key->server, route->owserver, to);
        key->link = owserver_link(&key->server, 0);
        return located;
    }
    snprintf(key->w1_name, sizeof key->w1_name, "w1_bus_master%u", route->w1);
    const report at = report_about(to, route->port ? route->port : key->w1_name);
    key->link = key_link_on(&key->master, 0, &at);
    if (route->port) {
        key->master.context = &key->line;
        key->master.driver = adapter_open(&key->line, route->port, route->adapter, to);
        return key->master.driver;
    }
    key->master = (bus_master){.driver = &w1_driver, .context = &key->w1};
    return w1_bus_open(&key->w1.bus, route->w1, &at);
}

bool real_key_find(real_key *key, key_route route, const report *to) {
    *key = (real_key){0};
    uint64_t wanted = 0;
    if (!parse_choice(route.rom, &wanted, to) || !open_bus(key, &route, to)) {
        return false;
    }
    key_link *link = &key->link;
    link->stop = route.stop;
    const bool listed = list_steadily(key, &route, wanted);
    if (!wanted && route.likely_rom) {
        count_keys(&key->chips, rom_with_crc(route.likely_rom), &wanted);
    }
    if (listed && (route.only_lists || choose(&key->chips, wanted, &link->code, &link->at))) {
        return true;
    }
    real_key_close(key);
    return false;
}

void real_key_close(real_key *key) {
    terminal_show_progress(1, 1);
    if (key->master.driver) {
        master_reset(&key->master);
        key->master.driver == &w1_driver ? w1_bus_close(&key->w1.bus)
                                         : serial_line_close(&key->line);
    }
}

void real_key_rest(real_key *key) {
    if (key->master.driver) {
        master_reset(&key->master);
    }
    interrupts_allow();
}

bool real_key_confirm(real_key *key, const char *question) {
    real_key_rest(key);
    const bool agreed = terminal_confirm(question);
    interrupts_defer();
    return agreed;
}

void real_key_print_id(FILE *out, unsigned subkey, const uint8_t id[ID_SIZE]) {
    fprintf(out, "  Subkey %u ID  ", subkey);
    bytes_print_with_text(out, id, ID_SIZE);
    fputc('\n', out);
}

bool real_key_print(FILE *out, const key_link *link) {
    fprintf(out, "%s  DS1991\n", rom_to_name(link->code).text);
    for (unsigned subkey = 0; subkey < SUBKEY_COUNT; subkey++) {
        uint8_t id[BANK_SIZE] = {0};
        if (!key_link_goes_on(link, subkey, SUBKEY_COUNT) ||
            key_link_read(link, subkey, ID_SIZE, id) != READ_DONE) {
            return false;
        }
        real_key_print_id(out, subkey, id);
    }
    return true;
}

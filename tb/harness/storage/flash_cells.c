#include "tb/harness/storage/flash_cells.h"

#include "tb/harness/rig/sim.h"

enum { ALWAYS = 65536 };

uint8_t flash_cells_read(const flash_cells *cells, uint32_t address) {
    const uint8_t marginal = cells->marginal[address];
    if (!marginal) {
        return cells->bytes[address];
    }
    const uint64_t readings[] = {0x00, 0xFF, cells->leaning * (2 * address + 1) >> 56,
                                 sim_random()};
    return (uint8_t)((cells->bytes[address] & ~marginal) | (readings[cells->reading] & marginal));
}

/* Keeps each of `bits` with a chance of per_65536. */
static uint8_t some_of(uint8_t bits, uint32_t per_65536) {
    for (unsigned bit = 0; bits && bit < 8 && per_65536 < ALWAYS; bit++) {
        bits &= (uint8_t) ~((sim_random_in(0, ALWAYS - 1) >= per_65536) << bit);
    }
    return bits;
}

/* Each bit that has to move arrives with the given chance. The others stop half way, or stay. */
static void move(flash_cells *cells, uint32_t first, const uint8_t *page, uint32_t per_65536,
                 bool stop_half_way) {
    for (uint32_t at = first; at < first + (page ? FLASH_PAGE : FLASH_SECTOR); at++) {
        if (at >= cells->dead_from && at < cells->dead_to) {
            continue;
        }
        const uint8_t driven = page ? (uint8_t)~page[at - first] : 0xFF;
        const uint8_t wrong = page ? cells->bytes[at] : (uint8_t)~cells->bytes[at];
        const uint8_t moving = driven & (wrong | cells->marginal[at]);
        const uint8_t arrived = some_of(moving, per_65536);
        cells->bytes[at] ^= arrived & wrong;
        cells->marginal[at] = (cells->marginal[at] | (stop_half_way ? moving : 0)) & ~arrived;
    }
}

void flash_cells_change(flash_cells *cells, uint32_t first, const uint8_t *page) {
    move(cells, first, page, ALWAYS, false);
}

void flash_cells_tear(flash_cells *cells, uint32_t first, const uint8_t *page) {
    /* Most chances are near 0 or 1, as such a result could pass for blank or for whole. */
    const uint32_t chances[] = {0, 4, 64, 2048, 32768, 63488, 65472, 65532, ALWAYS};
    if (!page && sim_random_in(0, 3) == 0) {
        /* An erase first programs its sector, so ones may be lost too. */
        sim_random_bytes(&cells->bytes[first], FLASH_SECTOR);
    } else {
        move(cells, first, page, chances[sim_random_in(0, COUNT_OF(chances) - 1)],
             sim_random_in(0, 1));
    }
}

void flash_cells_drift(flash_cells *cells) {
    cells->reading = (marginal_reading)sim_random_in(0, MARGINAL_READING_COUNT - 1);
    cells->leaning = sim_random();
}

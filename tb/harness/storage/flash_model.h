/* An SPI NOR flash at its pins, with the datasheets' commands and times, at a 12 MHz clock.
 * It starts asleep, as the FPGA leaves it after configuration. Addresses wrap at its size. Beyond
 * the first 2 MB it has no cells: it reads 00h there, and counts what is erased.
 */
#ifndef IZKEY_FLASH_MODEL_H
#define IZKEY_FLASH_MODEL_H

#include "tb/harness/storage/flash_cells.h"

enum { CYCLES_PER_MS = 12000 };
/* The boards' flashes have 2, 4, 8 or 16 MB: FLASH_SIZE << n, for n below FLASH_SIZE_COUNT. */
enum { FLASH_SIZE_COUNT = 4, FLASH_LARGEST = 16 << 20 };
/* Manufacturer IDs: Winbond's has odd parity, and the TH25Q16's even. */
enum { MAKER_ODD = 0xEF, MAKER_EVEN = 0xEB };
enum {
    FLASH_PAGE_PROGRAM = 0x02,
    FLASH_READ = 0x03,
    FLASH_READ_STATUS = 0x05,
    FLASH_WRITE_ENABLE = 0x06,
    FLASH_SECTOR_ERASE = 0x20,
    FLASH_READ_ID = 0x9F,
    FLASH_WAKE = 0xAB
};

typedef enum { FLASH_FREE, FLASH_PROGRAMMING, FLASH_ERASING } flash_work;

typedef enum {
    MISO_HIGH,
    MISO_LOW,
    MISO_NOISY,
    DEAF_HIGH, /* it ignores commands, and cuts one short that has begun; MISO floats high */
    DEAF_LOW,
    ASLEEP,     /* deaf, and then asleep until it is woken */
    LINES_HIGH, /* MOSI too, as under an FT2232H that is enumerating */
    DISTURBANCE_KINDS
} disturbance_kind;

#define FOR_GOOD (UINT64_MAX / 2)

typedef struct {
    disturbance_kind kind;
    uint64_t from, cycles; /* counted from power-up */
    uint32_t flips_one_in; /* MISO_NOISY; 0 flips every bit */
} disturbance;

typedef struct {
    /* A test may set these at any time. They last through power cuts. */
    flash_cells cells;
    uint32_t size, program_cycles, erase_cycles;
    uint8_t maker, other_status_bits;
    bool never_finishes, write_protected;

    unsigned programs, erases; /* begun so far */
    unsigned sector_erases[FLASH_LARGEST / FLASH_SECTOR];
    /* The first of the datasheet's rules that the key broke. After a disturbance the key cannot
     * know the flash's state, so then only a change outside the journal counts. */
    const char *misuse;

    struct {
        disturbance trouble; /* a test may set this too */
        flash_work work;
        uint32_t work_address;
        uint64_t now, busy_until, awake_at;
        bool awake, write_enabled, selected, missed_start, sck, miso;
        bool forced; /* LINES_HIGH has held MOSI during this command */
        uint32_t bits, shift_in, address;
        uint8_t opcode, shift_out;
        uint8_t page[FLASH_PAGE];
    } power_on;
} flash_model;

/* Blank, of the largest size, with typical times: 0.7 ms to program and 45 ms to erase. */
void flash_model_init(flash_model *flash);

/* The pins after a clock edge. Returns the flash's output until the next one. */
bool flash_model_tick(flash_model *flash, bool cs_n, bool sck, bool mosi);

/* Tears any unfinished work, lets marginal cells drift, and leaves the flash as at power-up. */
void flash_model_cut_power(flash_model *flash);

#endif

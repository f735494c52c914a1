/* A key as constants for a design or a program: in Verilog, VHDL and C. izkey only writes these. */
#include "tools/formats/formats.h"

#include "tools/formats/journal_image.h"

#include <inttypes.h>

#define WARNING "It holds passwords in the clear."
enum { ROW_SIZE = 16 };

/* Prints each byte in hex after `prefix`. `between` parts the bytes, and `new_row` the rows. */
static void print_bytes(FILE *out, const uint8_t *bytes, size_t count, const char *prefix,
                        const char *between, const char *new_row) {
    for (size_t i = 0; i < count; i++) {
        fprintf(out, "%s%s%02X", i == 0 ? "" : i % ROW_SIZE ? between : new_row, prefix, bytes[i]);
    }
}

static void print_parameter(FILE *out, const char *name, const uint8_t *bytes, size_t count) {
    fprintf(out, "localparam [%zu:0] IZKEY_%s = %zu'h", 8 * count - 1, name, 8 * count);
    print_bytes(out, bytes, count, "", "", "");
    fputs(";\n", out);
}

static void verilog_print(FILE *out, const key_data *key) {
    uint8_t stamp[JOURNAL_STAMP_SIZE];
    journal_image_stamp(key, stamp);
    fputs("// An izkey key, to include inside a module. " WARNING "\n"
          "// verilator lint_save\n// verilator lint_off UNUSED\n",
          out);
    print_parameter(out, "CONTENTS", key->memory, sizeof key->memory);
    fprintf(out, "localparam [55:0] IZKEY_ROM_ID = 56'h%014" PRIX64 ";\n", key->rom);
    print_parameter(out, "STAMP", stamp, sizeof stamp);
    fprintf(out, "localparam [39:0] IZKEY_TAG_ID = 40'h%010" PRIX64 ";\n", key->tag);
    fprintf(out, "localparam integer IZKEY_CLOCKS_PER_BIT = %u;\n", key->clocks_per_bit);
    fputs("// verilator lint_restore\n", out);
}

static void vhdl_print(FILE *out, const key_data *key) {
    fprintf(out,
            "-- An izkey key. " WARNING "\n"
            "library ieee;\nuse ieee.std_logic_1164.all;\n\npackage izkey_key is\n"
            "    constant IZKEY_ROM_ID : std_logic_vector(55 downto 0) := x\"%014" PRIX64 "\";\n"
            "    constant IZKEY_TAG_ID : std_logic_vector(39 downto 0) := x\"%010" PRIX64 "\";\n"
            "    constant IZKEY_CLOCKS_PER_BIT : integer := %u;\n"
            "    constant IZKEY_CONTENTS : std_logic_vector(2047 downto 0) :=\n        x\"",
            key->rom, key->tag, key->clocks_per_bit);
    print_bytes(out, key->memory, sizeof key->memory, "", "", "\" &\n        x\"");
    fputs("\";\nend package izkey_key;\n", out);
}

/* There is no include guard. One key may be included twice, and two keys should clash. */
static void c_print(FILE *out, const key_data *key) {
    fprintf(out,
            "/* An izkey key. " WARNING " */\n"
            "#define IZKEY_ROM_ID 0x%014" PRIX64 "ULL\n#define IZKEY_TAG_ID 0x%010" PRIX64 "ULL\n"
            "#define IZKEY_CLOCKS_PER_BIT %u\n#define IZKEY_CONTENTS { \\\n    ",
            key->rom, key->tag, key->clocks_per_bit);
    print_bytes(out, key->memory, sizeof key->memory, "0x", ", ", ", \\\n    ");
    fputs(" }\n", out);
}

const file_format verilog_format = {"verilog", ALL_PARTS, .print = verilog_print};
const file_format vhdl_format = {"vhdl", ALL_PARTS, .print = vhdl_print};
const file_format c_format = {"c", ALL_PARTS, .print = c_print};

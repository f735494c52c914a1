# The izkey program.
TOOLS_SOURCES := $(filter-out tools/lockstep_none.c,$(wildcard tools/*.c))
# All but main. They need $(CMODEL_SOURCES), a lockstep hook and $(TOOLS_LIBS).
TOOLS_LIBRARY_SOURCES := $(filter-out tools/main.c,$(TOOLS_SOURCES))
# Enough for key_file_load alone, with $(TOOLS_LIBS).
KEY_FILE_SOURCES := $(addprefix tools/,key_file.c rom_code.c tag_id.c files.c text.c bytes.c report.c)
TOOLS_LIBS = $(shell pkg-config --libs inih)
TOOLS_NEEDS := cc pkg-config inih

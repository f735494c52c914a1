# The izkey program.
TOOLS_SOURCES := $(filter-out tools/onewire/virtual/lockstep_none.c,$(sort $(shell find tools -name '*.c')))
# All but main. They need $(CMODEL_SOURCES), a lockstep hook and $(TOOLS_LIBS).
TOOLS_LIBRARY_SOURCES := $(filter-out tools/main.c,$(TOOLS_SOURCES))
# Enough for key_file_load alone, with $(TOOLS_LIBS).
KEY_FILE_SOURCES := tools/formats/key_file.c $(wildcard tools/formats/identity/*.c tools/base/*.c)
TOOLS_LIBS = $(shell pkg-config --libs inih)
TOOLS_NEEDS := cc pkg-config inih

$(eval $(call flavour,program,$$(CFLAGS) $$(LTO)))
IZKEY_SOURCES := $(TOOLS_SOURCES) tools/onewire/virtual/lockstep_none.c $(CMODEL_SOURCES)
IZKEY_OBJECTS := $(call objects,program,$(IZKEY_SOURCES))

$(BUILD)/izkey: $(IZKEY_OBJECTS)
	@$(CC) $(CFLAGS) $(LTO) $(LDFLAGS) $^ $(TOOLS_LIBS) -o $@

$(IZKEY_OBJECTS): | tools-needs
.PHONY: tools-needs
tools-needs:
	@$(call need,$(TOOLS_NEEDS))

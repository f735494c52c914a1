# The library as one izkey.c and one izkey.h, for emulators to copy. libizkey is built from them too.
SINGLE_FILE := $(BUILD)/single-file
LIBRARY_SOURCES := $(filter-out %_hosted.c,$(sort $(wildcard cmodel/*.c cmodel/library/*.c)))

$(SINGLE_FILE)/izkey.c: JOINED := mk/single-file-start.h $(LIBRARY_SOURCES)
$(SINGLE_FILE)/izkey.c: mk/single-file-start.h $(LIBRARY_SOURCES) $(wildcard cmodel/*.h cmodel/*/*.h) | $(SINGLE_FILE)/izkey.h
$(SINGLE_FILE)/izkey.h: JOINED := cmodel/izkey.h
$(SINGLE_FILE)/izkey.c $(SINGLE_FILE)/izkey.h: mk/single-file.awk LICENSE cmodel/izkey.h
	@mkdir -p $(@D)
	@awk -f mk/single-file.awk LICENSE $(JOINED) >$@

.PHONY: single-file
single-file: $(SINGLE_FILE)/izkey.c $(SINGLE_FILE)/izkey.h ## the library as izkey.c and izkey.h, to copy into an emulator
	@echo $^

# The program of make sim, with the single file in place of the library's own sources.
$(BUILD)/obj/single-file/izkey.o: $(BUILD)/single-file/izkey.c
	@mkdir -p $(@D)
	@$(CC) -std=c99 $(CPPFLAGS) $(CFLAGS) -DIZKEY_PRIVATE= -c $< -o $@
$(BUILD)/sim-single-file: $(BUILD)/obj/single-file/izkey.o \
		$(call objects,plain,$(filter-out $(LIBRARY_SOURCES),$(SIM_SOURCES))) | $(RTL_RUNTIME)
	@$(RTL_LINK) $(CHECK_LIBS)

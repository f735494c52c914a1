# The scoreboard judges the chips, so it is first judged against the datasheets.
SCOREBOARD_SOURCES := tb/harness/scoreboard/scoreboard.c tb/harness/scoreboard/tag_frame.c
TEST_TARGETS += test-scoreboard
TEST_BUILDS += $(BUILD)/scoreboard_test
TEST_NEEDS += check

$(BUILD)/scoreboard_test: \
		$(call objects,sanitized,$(SCOREBOARD_SOURCES) tb/harness/scoreboard/scoreboard_test.c)
	@$(CC) $(SANITIZE) $(LDFLAGS) $^ $(CHECK_LIBS) -o $@

.PHONY: test-scoreboard
test-scoreboard: $(BUILD)/scoreboard_test
	@$<

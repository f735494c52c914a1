# Tests of izkey replay.
REPLAY_TEST := $(BUILD)/replay-test
REPLAY_TEST_SOURCES := $(wildcard tb/program/tasks/replay/*.c) tb/harness/scoreboard/scoreboard.c tb/harness/rig/masters.c

$(REPLAY_TEST)/scenes: $(call objects,sanitized,$(REPLAY_TEST_SOURCES) $(filter-out tools/main.c,$(IZKEY_SOURCES)))
	@mkdir -p $(@D)
	@$(CC) $(SANITIZE) $^ $(TOOLS_LIBS) $(CHECK_LIBS) -o $@

.PHONY: test-replay test-replay-scenes test-replay-files test-replay-long
test-replay: test-replay-scenes test-replay-files
test-replay-scenes: $(REPLAY_TEST)/scenes
	@$< $(REPLAY_TEST)
test-replay-files: $(BUILD)/izkey
	@tb/program/tasks/replay/files_test.sh $< $(REPLAY_TEST)/files $(call text,CAPTURES)
test-replay-long: $(REPLAY_TEST)/scenes
	@mkdir -p $(REPLAY_TEST)/long && $< $(REPLAY_TEST)/long long

TEST_TARGETS += test-replay
LONG_TEST_TARGETS += test-replay-long
TEST_BUILDS += $(REPLAY_TEST)/scenes
LONG_TEST_BUILDS += $(REPLAY_TEST)/scenes
LONG_TEST_NEEDS += $(TOOLS_NEEDS) check
TEST_NEEDS += $(TOOLS_NEEDS) check sigrok

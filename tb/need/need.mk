.PHONY: test-need
TEST_TARGETS += test-need
test-need:
	@tb/need/need_test.sh $(BUILD)/need-test

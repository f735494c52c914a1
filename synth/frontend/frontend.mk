# The reference front end: the circuits of docs/wiring.md, simulated in ngspice.
TEST_TARGETS += test-frontend
TEST_NEEDS += ngspice

.PHONY: test-frontend
test-frontend:
	@$(call need,ngspice)
	@synth/frontend/test.sh $(BUILD)/frontend

# Tests of the build itself, and of the tree's layout.
MAKE_TESTS := test-groups test-need test-settings test-layout test-owserver
.PHONY: $(MAKE_TESTS) test-bare-sim
TEST_TARGETS += $(MAKE_TESTS)
LONG_TEST_TARGETS += test-bare-sim
LONG_TEST_BUILDS += $(RTL_RUNTIME)

$(MAKE_TESTS):
	@tb/project/$(@:test-%=%)_test.sh $(BUILD)/$(@:test-%=%)-test

LONG_TEST_NEEDS += xmllint

test-bare-sim: $(BUILD)/sim $(RTL_RUNTIME)
	@tb/project/bare_sim_test.sh $< $(BUILD)/bare-sim-test

WORKFLOW_LINTER := check-jsonschema==0.40.0
WORKFLOW_VENV := $(BUILD)/venv-$(subst ==,-,$(WORKFLOW_LINTER))
$(WORKFLOW_VENV)/bin/check-jsonschema:
	@python3 -m venv $(WORKFLOW_VENV)
	@$(WORKFLOW_VENV)/bin/pip install --quiet $(WORKFLOW_LINTER)

.PHONY: test-workflow
LONG_TEST_TARGETS += test-workflow
LONG_TEST_BUILDS += $(WORKFLOW_VENV)/bin/check-jsonschema
LONG_TEST_NEEDS += venv
test-workflow: $(WORKFLOW_VENV)/bin/check-jsonschema
	@$< --builtin-schema vendor.github-workflows .github/workflows/ci.yml
	@echo "workflow: 1 passed, 0 failed"

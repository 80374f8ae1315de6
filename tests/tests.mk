# Tests, fuzzing and benchmarks.

TEST_DEFINES := -DSOURCE_DIR='"$(CURDIR)"'
$(BUILD)/obj/tests/%.o: LANGUAGE += $(TEST_DEFINES)

TEST_PROGRAMS := $(BUILD)/unit-tests $(BUILD)/system-tests
$(BUILD)/unit-tests: $(call objects,tests/unit tests/support) $(SHARED)
$(BUILD)/system-tests: $(call objects,tests/system tests/support) $(SHARED)
# The one unit suite with threads, for ThreadSanitizer.
$(BUILD)/iterator-tests: $(BUILD)/obj/tests/unit/search/iterator.o $(call objects,tests/support) $(SHARED)
$(TEST_PROGRAMS) $(BUILD)/iterator-tests:
	$(LINK) $^ -lcunit $(LIBS) -o $@

# Built as a user would build it: from the public header and the library alone.
$(BUILD)/example: docs/example.c $(BUILD)/libstallings.a
	$(LINK) -std=c11 $(WARNINGS) -Icore $^ -lm -o $@

.PHONY: test-programs
test-programs: all $(TEST_PROGRAMS) $(BUILD)/example

BENCH_PROGRAMS := $(patsubst tests/bench/%.c,$(BUILD)/bench-%,$(wildcard tests/bench/*.c))
$(BENCH_PROGRAMS): $(BUILD)/bench-%: $(BUILD)/obj/tests/bench/%.o $(SHARED)
	$(LINK) $^ $(LIBS) -o $@

# A fuzzer is one file of tests/fuzz with libFuzzer's entry point, built by clang.
FUZZERS := $(patsubst tests/fuzz/%.c,fuzz-%,$(wildcard tests/fuzz/*.c))
FUZZ_SECONDS ?= 60
$(BUILD)/fuzz-%: $(BUILD)/obj/tests/fuzz/%.o $(SHARED)
	$(LINK) -fsanitize=fuzzer $(filter %.o,$^) $(SHARED) $(LIBS) -o $@
$(BUILD)/fuzz-connection: $(addprefix $(BUILD)/obj/daemon/network/,connection.o complain.o)

.PHONY: $(FUZZERS)
$(FUZZERS): fuzz-%:
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang $(BUILD)/fuzz/$@ \
		EXTRA_FLAGS='-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all'
	mkdir -p $(BUILD)/fuzz/corpus-$*
	$(BUILD)/fuzz/$@ -max_total_time=$(FUZZ_SECONDS) -artifact_prefix=$(BUILD)/fuzz/ \
		$(addprefix -dict=,$(wildcard tests/fuzz/$*.dict)) $(BUILD)/fuzz/corpus-$*

.PHONY: test test-python test-long soak test-build fuzz bench test-slurm
test-build:
	@$(ENSURE) build test
	@echo "Building in $(BUILD)/" && $(MAKE) -s $(PARALLEL) test-programs

# Side by side, since the system tests spend much of their time waiting.
TEST_PARTS := $(addprefix test-system-,0 1)
.PHONY: test-unit $(TEST_PARTS)
test: test-build
	@$(MAKE) --no-print-directory --jobs=3 --output-sync=target test-unit $(TEST_PARTS)

test-unit:
	$(BUILD)/unit-tests

$(TEST_PARTS): test-system-%:
	$(BUILD)/system-tests --part $*/$(words $(TEST_PARTS))

# SnapPy, Regina and the other Python programs that the long tests and benchmarks compare with.
PEERS ?= $(BUILD)/peers
export PEER_PYTHON = $(abspath $(PEERS))/bin/python
$(PEERS)/installed: tests/peers.txt
	@$(ENSURE) python
	python3 -m venv $(PEERS)
	$(PEERS)/bin/pip install --quiet --no-compile --requirement $<
	@touch $@

# The Python package as pip builds it, but with the objects of core that are here already.
PACKAGE := $(BUILD)/python/installed
$(PACKAGE): $(BUILD)/obj/core.a $(PEERS)/installed $(call below,schema/extension,*.[ch]) $(wildcard \
		$(addprefix client/python/,*.py *.toml native/* src/stallings/*.py*))
	@rm -rf $(@D) && mkdir -p $(@D)
	@printf '[build]\nbuild_base=%s\n[egg_info]\negg_base=%s\n' $(abspath $(@D) $(@D)) >$(@D)/setup.cfg
	STALLINGS_CORE=$(abspath $<) DIST_EXTRA_CONFIG=$(abspath $(@D))/setup.cfg \
		$(PEER_PYTHON) -m pip install --quiet --target $(@D)/site ./client/python
	@touch $@

SCRIPT_ENVIRONMENT = BUILD='$(abspath $(BUILD))' SOURCE='$(CURDIR)' PATH='$(abspath $(BUILD))':"$$PATH"
PYTEST = $(SCRIPT_ENVIRONMENT) PYTHONPATH='$(abspath $(BUILD))/python/site' PYTHONDONTWRITEBYTECODE=1 \
	$(PEER_PYTHON) -m pytest -q -p no:cacheprovider tests/python

test-python:
	@$(ENSURE) build python
	@$(MAKE) -s $(PARALLEL) all $(PACKAGE)
	$(PYTEST) -m 'not long'

test-long: test-build $(PEERS)/installed
	$(BUILD)/unit-tests --long
	$(BUILD)/system-tests --long
	@$(MAKE) -s $(PACKAGE)
	$(PYTEST) -m long

soak: test-build
	KILLS=$(or $(KILLS),1000) CUTS=$(or $(CUTS),200) $(BUILD)/system-tests --long soak/ power_cuts/

# One at a time, since they share a build folder.
fuzz:
	@$(ENSURE) build fuzz
	@for fuzzer in $(FUZZERS); do $(MAKE) -s $(PARALLEL) $$fuzzer || exit; done

# LOW_INDEX, LIBSEMIGROUPS and LINS, which say where those peers are, reach the script as given.
bench:
	@$(ENSURE) build bench
	@$(MAKE) -s $(PARALLEL) all $(BENCH_PROGRAMS) $(PACKAGE)
	@$(SCRIPT_ENVIRONMENT) tests/bench/run.sh

test-slurm:
	@$(ENSURE) build slurm
	@$(MAKE) -s $(PARALLEL) all
	@$(SCRIPT_ENVIRONMENT) tests/slurm/run.sh

# `make check`: all that CI asks beyond `make test`. Each check is also a target of its own.

C_FOLDERS := core schema daemon worker client tests docs
C_SOURCES := $(call below,$(C_FOLDERS),*.c)
C_FILES := $(C_SOURCES) $(call below,$(C_FOLDERS),*.h)
SCRIPTS := .ci/run $(filter-out $(BUILD)/%,$(wildcard */*.sh */*/*.sh */*.bash */*.sbatch))
TIDY_STAMPS := $(C_SOURCES:%.c=$(BUILD)/tidy/%.ok)

STRICT := BUILD=$(BUILD)/strict EXTRA_FLAGS=-Werror
# Beside ASan, gcc's UBSan runtime ignores log_path. So undefined behaviour traps, and ASan logs it.
ADDRESS := BUILD=$(BUILD)/address CFLAGS='-O2 -g1' \
	EXTRA_FLAGS='-fsanitize=address,undefined -fsanitize-undefined-trap-on-error'
THREAD := BUILD=$(BUILD)/thread CFLAGS='-O1 -g1' EXTRA_FLAGS=-fsanitize=thread
SANITIZE := tests/checks/sanitize.sh
# These spend their time in compilers, scripts and large counts, on code that other suites reach.
UNSANITIZED := $(addprefix --skip ,docs/ install/ manual/ setup/ slurm/ \
	covers/reference_cases totals_match_published_counts stored_rows_match three_thousand_manifolds \
	statistics/ subgroup_cases/ a_file_size_limit)

ADDRESS_PARTS := $(addprefix check-address-,0 1 2 3 4 5)

.PHONY: check format tidy lint check-layout check-format check-scripts check-warnings check-units check-address \
	check-threads check-python lint-python address-build thread-build $(ADDRESS_PARTS)
check:
	@$(ENSURE) build test check python
	@$(MAKE) $(PARALLEL) --output-sync=target check-warnings lint check-units check-address check-threads \
		check-python

lint: check-layout check-format check-scripts tidy lint-python

RUFF = $(PEER_PYTHON) -m ruff --config client/python/pyproject.toml
PYTHON_FILES := $(call below,$(C_FOLDERS),*.py) $(call below,client,*.pyi)

format: $(PEERS)/installed
	clang-format -i $(C_FILES)
	$(RUFF) format --no-cache $(PYTHON_FILES)

check-format:
	@clang-format --dry-run --Werror $(C_FILES)

lint-python: $(PEERS)/installed
	@$(RUFF) check --quiet --no-cache $(PYTHON_FILES)
	@$(RUFF) format --quiet --no-cache --diff $(PYTHON_FILES)
	$(PEER_PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy client/python/src

check-layout:
	tests/checks/layout.sh

check-scripts:
	shellcheck $(SCRIPTS)

# The analyzer spends nearly all its time in the few functions that exhaust its budget of paths.
TIDY_FLAGS := -Icore -fno-caret-diagnostics -Xclang -analyzer-config -Xclang max-nodes=40000
tidy: $(TIDY_STAMPS)
$(BUILD)/tidy/%.ok: %.c .clang-tidy $(filter %.h,$(C_FILES))
	@clang-tidy --quiet $< -- $(LANGUAGE) $(TEST_DEFINES) $(PYTHON_FLAGS) $(TIDY_FLAGS)
	@mkdir -p $(@D) && touch $@

# The C of the Python package, which only the checks compile by themselves.
$(BUILD)/tidy/client/python/%.ok $(BUILD)/obj/client/python/%.o: PYTHON_FLAGS = -Iclient/python/native \
	-isystem $(shell python3 -c 'import sysconfig; print(sysconfig.get_path("include"))')
$(BUILD)/obj/client/python/%.o: LANGUAGE += $(PYTHON_FLAGS)

check-warnings:
	@$(MAKE) -s $(STRICT) test-programs \
		$(patsubst %.c,$(BUILD)/strict/obj/%.o,$(wildcard tests/fuzz/*.c tests/bench/*.c \
		client/python/native/*.c))

check-python: check-warnings $(PEERS)/installed
	@$(MAKE) -s $(STRICT) PEERS='$(PEERS)' test-python

check-units: check-warnings
	@rm -rf $(BUILD)/units
	@$(MAKE) -s $(STRICT) install PREFIX='$(abspath $(BUILD))/units'
	tests/checks/units.sh '$(abspath $(BUILD))/units'

address-build:
	@$(MAKE) -s $(ADDRESS) test-programs

check-address: $(ADDRESS_PARTS)
$(ADDRESS_PARTS): check-address-%: address-build
	$(SANITIZE) $(BUILD)/address/unit-tests --part $*/$(words $(ADDRESS_PARTS))
	$(SANITIZE) $(BUILD)/address/system-tests --part $*/$(words $(ADDRESS_PARTS)) $(UNSANITIZED)

thread-build:
	@$(MAKE) -s $(THREAD) $(addprefix $(BUILD)/thread/,stallingsd system-tests iterator-tests)

# The daemon and the library's iterator have threads of ours. The other programs run at full speed,
# and so press the daemon harder.
check-threads: thread-build check-warnings
	@cp $(addprefix $(BUILD)/strict/,stallings stallings-worker stallings_sql.so) $(BUILD)/thread
	$(SANITIZE) $(BUILD)/thread/system-tests daemon/
	$(SANITIZE) $(BUILD)/thread/iterator-tests

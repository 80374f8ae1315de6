# `make` builds into build/. The other targets are listed in docs/install.md.

BUILD ?= build
CFLAGS ?= -O2 -g
VERSION := $(shell sed -n 's/.*STALLINGS_VERSION "\(.*\)"/\1/p' core/stallings.h)
SONAME := libstallings.so.$(firstword $(subst ., ,$(VERSION)))
NM ?= nm
OBJCOPY ?= objcopy

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wformat=2 -Wundef -Wvla -Wno-missing-field-initializers
IS_CLANG := $(findstring clang,$(shell $(CC) --version 2>/dev/null))
# Integer constants are written as enumerators, which in C are plain ints. Only C++ minds their use
# beside a double.
WARNINGS += $(if $(IS_CLANG),-Wno-enum-float-conversion)
# Shards are planned in floating point and must agree between machines: no fused multiply-add.
LANGUAGE := -std=c11 -D_GNU_SOURCE -I. -ffp-contract=off
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(EXTRA_FLAGS) \
	-fPIC -fvisibility=hidden -pthread -MMD -MP
LINK = $(CC) $(CFLAGS) $(EXTRA_FLAGS) $(LDFLAGS) -pthread -Wl,--as-needed
LIBS := -lsqlite3 -lczmq -lzmq -lsystemd -lgmp -ldl -lm

# The files in some folders and all below them.
below = $(sort $(shell find $(1) -name build -prune -o -name '$(2)' -print))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(call below,$(1),*.c))
CORE := $(call objects,core)
EXTENSION := $(call objects,schema/extension)
# An archive, so that each program takes only the parts, and the libraries, that it uses.
SHARED := $(BUILD)/obj/shared.a

PROGRAMS := $(BUILD)/stallings $(BUILD)/stallingsd $(BUILD)/stallings-worker
LIBRARIES := $(BUILD)/libstallings.a $(BUILD)/libstallings.so $(BUILD)/stallings_sql.so

.PHONY: all clean
all: $(PROGRAMS) $(LIBRARIES)

# Names the package of a missing header, or a SQLite that is too old, before the compiler fails on it
# many times over.
NEEDED_HEADERS := stdio.h:libc6-dev sqlite3.h:libsqlite3-dev zmq.h:libzmq3-dev czmq.h:libczmq-dev \
	systemd/sd-daemon.h:libsystemd-dev gmp.h:libgmp-dev
OLDEST_SQLITE := 3.34
$(BUILD)/obj/headers.ok:
	@missing=; for need in $(NEEDED_HEADERS); do \
		echo "#include <$${need%:*}>" | $(CC) $(CPPFLAGS) $(CFLAGS) -E - >/dev/null 2>&1 || \
			missing="$$missing $${need#*:}"; \
	done; \
	command -v $(firstword $(CC)) >/dev/null || missing=" gcc$$missing"; \
	[ -z "$$missing" ] || { echo "Missing, by their Debian names:$$missing." \
		"On Debian and Ubuntu, 'make run' installs them." >&2; exit 1; }
	@version=$$(printf '#include <sqlite3.h>\nSQLITE_VERSION\n' | $(CC) $(CPPFLAGS) $(CFLAGS) -E - | \
		tail -n 1 | tr -d '"'); \
	printf '%s\n' $(OLDEST_SQLITE) "$$version" | sort -V -C || { \
		echo "stallings needs SQLite $(OLDEST_SQLITE) or later, and sqlite3.h here is of SQLite $$version." \
			"docs/install.md says how to build with another." >&2; exit 1; }
	@mkdir -p $(@D) && touch $@

$(BUILD)/obj/%.o: %.c | $(BUILD)/obj/headers.ok
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

# The compiler's own list of dependencies leaves out what the assembler embeds.
EMBEDDING := $(shell grep -rlE --include='*.c' 'incbin|EMBED' schema)
$(EMBEDDING:%.c=$(BUILD)/obj/%.o): $(call below,schema,*.sql)

$(SHARED): $(CORE) $(call objects,schema)

$(BUILD)/stallings: $(filter-out $(BUILD)/obj/client/python/%,$(call objects,client)) $(SHARED)
$(BUILD)/stallingsd: $(call objects,daemon) $(SHARED)
$(BUILD)/stallings-worker: $(call objects,worker) $(SHARED)
$(PROGRAMS):
	$(LINK) $^ $(LIBS) -o $@

$(BUILD)/stallings_sql.so: $(EXTENSION) $(SHARED)
	$(LINK) -shared -Wl,--exclude-libs,ALL $^ -lgmp -lm -o $@

$(BUILD)/libstallings.so: $(CORE)
	$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--gc-sections $^ -lgmp -lm -o $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $@

# Two members, each with all the code that it needs and no global names but its share of the public
# header's. Only the second needs GMP and threads, so a program about free groups links without them.
GROUP := $(call objects,core/finite core/group core/linear core/search)
$(BUILD)/obj/free-groups.o: EXPORTING := $(filter-out $(GROUP),$(CORE))
$(BUILD)/obj/presented-groups.o: EXPORTING := $(GROUP)
# objcopy needs machine code, which after -flto GCC gives only if asked.
LTO_FLAGS = $(if $(filter -flto%,$(CFLAGS) $(EXTRA_FLAGS)),$(CFLAGS) $(filter -flto%,$(EXTRA_FLAGS)) \
	$(if $(IS_CLANG),,-flinker-output=nolto-rel))
MEMBERS := $(BUILD)/obj/free-groups.o $(BUILD)/obj/presented-groups.o
$(MEMBERS): $(BUILD)/obj/core.a
	$(NM) $(EXPORTING) | sed -n 's/.* T \(stallings_\)/\1/p' >$@.names
	$(CC) $(LTO_FLAGS) -r -nostdlib $$(sed 's/^/-u /' $@.names) $< -o $@.all
	$(OBJCOPY) --keep-global-symbols=$@.names $@.all $@

$(BUILD)/obj/core.a: $(CORE)
$(BUILD)/libstallings.a: $(MEMBERS)
$(SHARED) $(BUILD)/obj/core.a $(BUILD)/libstallings.a:
	rm -f $@ && $(AR) qcs $@ $^

clean:
	rm -rf $(BUILD)

# A target that installs packages builds in a second make, which -j cannot start too early.
ENSURE := debian/ensure-packages.sh
PARALLEL = --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: run
run:
	@$(ENSURE) build
	@echo "Building in $(BUILD)/" && $(MAKE) -s $(PARALLEL) all
	$(BUILD)/stallings run index --rank 2 --max-index 9 --up-to-conjugacy --db census.db
	@printf '\n%s\n\n    %s\n\n' 'The classes are in census.db. To see the normal subgroups of index 4, try:' \
		'sqlite3 -box census.db "SELECT canonical, graph FROM subgroups WHERE is_normal AND finite_index = 4"'

include tests/tests.mk tests/checks/checks.mk debian/install.mk
-include $(if $(wildcard $(BUILD)/obj),$(call below,$(BUILD)/obj,*.d))

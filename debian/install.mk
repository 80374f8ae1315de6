# Installing, on any Linux, the Debian package and the wheel. docs/install.md describes them.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
UNITDIR ?= $(PREFIX)/lib/systemd/system

# The GAP package's manual, which only GAP can build. The package works without it.
GAP_MANUAL := $(if $(shell command -v gap),$(BUILD)/gap/doc/manual.six)
$(BUILD)/gap/doc/manual.six: client/gap/doc/main.xml client/gap/makedoc.g
	@rm -rf $(BUILD)/gap && mkdir -p $(@D) && cp $< $(@D)
	@cd $(BUILD)/gap && gap -q -A '$(CURDIR)/client/gap/makedoc.g' </dev/null >log 2>&1 || \
		echo "GAP could not build its package's manual: see $(BUILD)/gap/log" >&2

.PHONY: install uninstall deb wheel
install: all $(GAP_MANUAL)
install uninstall:
	@DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" BINDIR="$(BINDIR)" LIBDIR="$(LIBDIR)" \
		INCLUDEDIR="$(INCLUDEDIR)" DATADIR="$(DATADIR)" UNITDIR="$(UNITDIR)" \
		BUILD="$(BUILD)" VERSION=$(VERSION) SONAME=$(SONAME) debian/install.sh $@

# Built in a copy, because dpkg-buildpackage writes into the tree and beside it.
deb:
	@$(ENSURE) build deb
	rm -rf $(BUILD)/deb && mkdir -p $(BUILD)/deb/stallings
	cp -pR CITATION.cff LICENSE Makefile README.md client core daemon debian docs schema slurm systemd \
		tests worker $(BUILD)/deb/stallings
	cd $(BUILD)/deb/stallings && env -u MAKEFLAGS -u MAKELEVEL dpkg-buildpackage --build=binary --no-sign
	cp $(BUILD)/deb/stallings_$(VERSION)_*.deb $(BUILD)
	@echo "Built" $(BUILD)/stallings_$(VERSION)_*.deb

WHEEL_TOOLS := $(BUILD)/wheel-tools
wheel $(WHEEL_TOOLS)/installed: export PYTHONPATH :=
$(WHEEL_TOOLS)/installed:
	python3 -m venv $(@D)
	$(@D)/bin/pip install --quiet auditwheel patchelf 'pip>=21.3' 'setuptools>=70.1' wheel
	@touch $@

wheel:
	@$(ENSURE) build python
	@$(MAKE) -s $(PARALLEL) all $(BUILD)/obj/core.a $(GAP_MANUAL) $(WHEEL_TOOLS)/installed
	@$(WHEEL_TOOLS)/bin/python client/python/whole_wheel.py $(BUILD)

# Installing, on any Linux, and the Debian package. docs/install.md describes both.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
UNITDIR ?= $(PREFIX)/lib/systemd/system

.PHONY: install uninstall deb
install: all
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

# SPDX-License-Identifier: GPL-2.0-only

MAKEFLAGS += --no-print-directory
KERNEL ?= 6.12
JOBS := $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: help demo check tools firmware guest bench lint install uninstall deb clean distclean
.PHONY: tests check-debug check-kernels check-install check-readings check-pico fuzz soak
.PHONY: pico-uf2 check-slow check-all quick
.NOTPARALLEL:

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1\t\2/p' Makefile | expand -t 16

demo: guest ## boot a console on a simulated Pico and write build/demo.png
	@tools/vm/run --display pico --kernel $(KERNEL) --timeout 600 --window --share tools/vm \
		--screenshot build/demo.png -- sh demo $(if $(DISPLAY)$(WAYLAND_DISPLAY),8)
	@echo "servga: wrote build/demo.png"

tests:
	@tools/setup tools vm check grub
	@$(MAKE) guest KERNEL=6.12
	@$(MAKE) $(JOBS) -C selftests

quick: ## run the fast host tests and one Pico guest, in about a minute
	@tools/setup tools vm check
	@$(MAKE) guest KERNEL=6.12
	@$(MAKE) $(JOBS) -C selftests host guest
	@selftests/run quick

check: tests pico-uf2 ## run the tests, on the host and in QEMU
	@$(MAKE) guest KERNEL=6.1
	@$(MAKE) $(JOBS) -C tools/vm only-PICO
	@selftests/run check

check-all: ## run every target whose name starts with check, with one count at the end (as root)
	@+selftests/run-targets $(filter-out $@,$(shell grep -o '^check[a-z-]*' Makefile))

check-slow: tests ## run the rest of the tests of the other displays, and those of tools/vm/run
	@$(MAKE) guest KERNEL=6.1
	@$(MAKE) $(JOBS) -C tools/vm only-PIC18 only-VDU
	@selftests/run check-slow

check-debug: tests ## run the guest's tests on a kernel with KASAN, lockdep and the rest
	@$(MAKE) guest KERNEL=debug
	@ON_KERNEL=debug PATIENCE=7200 selftests/run check-debug

check-kernels: tests ## boot 6.1, 6.12, the newest backport and arm64, and build for armhf (as root)
	@tools/setup system arm64 armhf
	@for kernel in 6.1 backports arm64; do $(MAKE) guest KERNEL=$$kernel || exit; done
	@$(MAKE) $(JOBS) -C tools/vm armhf
	@$(MAKE) $(JOBS) -C selftests guest-arm64
	@selftests/run check-kernels

check-install: tests ## install in a clean Debian system, and run real programs there (as root)
	@tools/setup system early
	@for kernel in 6.1 backports; do $(MAKE) guest KERNEL=$$kernel || exit; done
	@selftests/run install early-boot

check-readings: tests ## test the firmware under each reading of its chip's data sheet
	@selftests/run check-readings

check-pico: tests pico-uf2 ## run the Pico's UF2 files on rp2350js, and the Pico's slower tests
	@$(MAKE) guest KERNEL=6.1
	@$(MAKE) $(JOBS) -C selftests/host pico
	@selftests/run check-pico

fuzz: tests ## fuzz each parser for ten minutes
	@selftests/run long-fuzz

soak: tests ## repeat a round of work ten times in a guest, printing its memory and time
	@selftests/run soak

# It builds elsewhere, so that sudo leaves nothing of root's in the clone.
install: ## install the module with DKMS, and servgactl under /usr/local (as root)
	@tools/setup $(if $(DESTDIR),,install)
	@build=$$(mktemp -d) && trap 'rm -r "$$build"' EXIT && \
		$(MAKE) $(JOBS) -C tools/packaging BUILD="$$build" install

uninstall: ## undo that (as root)
	@$(MAKE) -C tools/packaging uninstall

deb: firmware ## build the same as Debian packages, with the Pico's firmware: build/*.deb
	@tools/setup deb
	@$(MAKE) -C tools/packaging deb

tools: ## build build/bin/servga-emu and build/bin/servgactl
	@tools/setup tools
	@$(MAKE) $(JOBS) -C tools

firmware: ## build the PIC18 board's HEX file and the Pico's UF2 files, in build/firmware
	@tools/setup
	@$(MAKE) -C tools/firmware
	@tools/setup pico
	@$(MAKE) $(JOBS) -C tools/firmware/pico

pico-uf2: firmware tools ## set up servga-emu --display pico-uf2 and pico2-uf2
	@tools/setup rp2350js
	@$(MAKE) -C tools/firmware/pico rp2350js

guest: ## build the module and a QEMU guest for KERNEL=6.1, 6.12, backports, arm64 or debug
	@tools/setup tools vm $(KERNEL:backports=system)
	@$(MAKE) $(JOBS) -C tools
	@$(MAKE) $(JOBS) -C tools/vm KERNEL=$(KERNEL)

bench: pico-uf2 ## print the tables of Documentation/performance.rst, and write them into it
	@tools/setup tools bench
	@$(MAKE) $(JOBS) -C tools/bench
	@build/bench/servga-bench --write Documentation/performance.rst
	@cp build/bench/wire-cost.svg Documentation/images

lint: ## run the check of includes, checkpatch, sparse, shellcheck and the compiler's warnings
	@tools/setup tools vm check bench lint pico rp2350js
	@$(MAKE) $(JOBS) -C tools/lint

clean: ## remove what was built, but keep the downloads
	rm -rf $(filter-out build/apt build/debian build/kernel,$(wildcard build/*))

distclean: ## remove the downloads too
	rm -rf --one-file-system build

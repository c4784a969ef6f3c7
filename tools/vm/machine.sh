#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Sourced by tools/vm/run: describe_machine puts QEMU's command line in "machine", and writes to
# $job whatever tells the guest of its displays.
# shellcheck disable=SC2034,SC2154 # options.sh and run share these

# shellcheck source=tools/vm/monitor.sh
. "$here/monitor.sh"

# Neither QEMU's PL011 nor a USB gadget passes its rate on, so the emulator must not look for one.
line_kind=pty
[ "$kernel" != arm64 ] && [ "$attach" != acm ] || line_kind=socket

# Prints the driver's name for a model, such as pico for pico-uf2. It finds a Pico 2 by itself.
driven_as() {
	local name=${1%-*}

	echo "${name/pico2/pico}"
}

# look_up DISPLAY: sets "compatible" and "display_baud" from the driver's table
look_up() {
	read -r compatible display_baud < <("$build/vm/describe-display" "$(driven_as "$1")")
}

# uart INDEX DISPLAY SUFFIX [PROPERTY]...: a 16550 with a display as its child in ACPI
uart() {
	local base=${uart_baud:-921600} name=COM$(($1 + 1)) properties='' property

	look_up "$2"
	[ "$display_baud" -le 921600 ] || base=${uart_baud:-$display_baud}
	for property in "\"compatible\", \"$compatible\"" "${@:4}"; do
		properties+="Package () { $property }, "
	done
	sed "s/@UART@/$name/g; s/@CLOCK@/$((base * 16))/; s/@PROPERTIES@/$properties/" \
		"$here/display.asl" >"$job/$name.asl"
	iasl "$job/$name.asl" >"$job/iasl.log" || fail 125 "$(cat "$job/iasl.log")"
	machine+=(-acpitable "file=$job/$name.aml" -chardev "serial,id=line$3,path=$job/line$3"
		-device "isa-serial,chardev=line$3,index=$1,irq=$((2 * $1 + 1)),baudbase=$base")
}

pc() {
	[ "$kernel" != debug ] && [ -z "$system" ] || memory=${memory:-1536}
	machine=(qemu-system-x86_64 -M pc -m "${memory:-512}")
	# Some cloud machines have a /dev/kvm without the hardware, and it cannot boot a stock kernel.
	if [ -z "$simulated_time" ] && [ -w /dev/kvm ] && grep -qwE 'vmx|svm' /proc/cpuinfo; then
		machine+=(-accel kvm)
	fi
	machine+=(-accel tcg -serial "file:$job/log")
	console=ttyS0,115200
	# Linux has only one console among its 8250 ports, so the log then goes by virtio.
	[ -z "$kernel_console" ] || { console=hvc0 append="console=ttyS1,115200 $append"; }
	# Under the checkers, ACPI gives up on QEMU's table of PCI interrupts as an endless loop.
	# Without it the APIC is not mapped, which parallel start-up of CPUs needs at resume.
	[ "$kernel" != debug ] || append+=' acpi=noirq cpuhp.parallel=0'
	# Linux spins while it checks and measures its timers, which is slow to simulate. Several
	# processors cannot do without the APIC's timer.
	if [ -n "$simulated_time" ]; then
		append+=' no_timer_check tsc_early_khz=1000000'
		[ "$cpus" != 1 ] || append+=' noapictimer'
	fi

	[ "$attach" = serdev ] ||
		echo "--display $(driven_as "$kind") ${baud:+--max-speed $baud} ${mode:+--mode $mode}" \
			"${rotation:+--rotation $rotation} ${no_dither:+--no-dither}" >"$job/attach"
	if [ "$attach" = ldisc ]; then
		adapter
	elif [ "$attach" = serdev ]; then
		# The guest numbers them in the reverse order.
		[ -z "$second" ] || uart 2 "$second" 2
		uart 1 "$kind" '' ${baud:+"\"max-speed\", $baud"} ${mode:+"\"servga,mode\", \"$mode\""} \
			${rotation:+"\"rotation\", $rotation"} ${no_dither:+'"servga,no-dither", 1'}
	fi
}

# The machine's only PL011 stands in for a Raspberry Pi's first UART, and takes the Pi's overlay.
arm() {
	local tree=$job/tree.dtb uart=/pl011@9000000
	local node=$uart/display

	machine=(qemu-system-aarch64 -M virt -cpu cortex-a72 -m "${memory:-512}")
	"${machine[@]}" -nodefaults -display none -machine "dumpdtb=$tree" 2>/dev/null
	fdtput -d "$tree" /chosen stdout-path
	fdtput -p -ts "$tree" /aliases serial0 $uart
	fdtoverlay -i "$tree" -o "$tree" "$build/overlays/servga.dtbo"
	look_up "$kind"
	fdtput -ts "$tree" $node compatible "$compatible"
	[ -z "$baud" ] || fdtput -tu "$tree" $node max-speed "$baud"
	[ -z "$mode" ] || fdtput -ts "$tree" $node servga,mode "$mode"
	[ -z "$rotation" ] || fdtput -tu "$tree" $node rotation "$rotation"
	[ -z "$no_dither" ] || fdtput "$tree" $node servga,no-dither

	machine+=(-dtb "$tree" -chardev "socket,id=line,path=$job/line" -serial chardev:line)
	console=hvc0
}

port() {
	machine+=(-chardev "$2,id=$1,path=$job/$1" -device "virtserialport,chardev=$1,name=$1")
}

folder() {
	machine+=(-virtfs "local,mount_tag=$1,path=${2//,/,,},security_model=none,multidevs=remap${3-}")
	touch "$job/has-$1"
}

# Links such as /usr/bin/vim lead through /etc/alternatives and back, some by way of /bin or /lib,
# which in the guest are not part of /usr.
host_programs() {
	folder usr /usr ,readonly=on
	tar -C /etc -cf "$job/etc.tar" --ignore-failed-read --warning=no-failed-read \
		--transform 's,^/\(s\?bin\|lib\)/,/usr&,' alternatives ld.so.cache
}

# clock N SUFFIX: holds the guest each millisecond, until that emulator has caught up. The filters
# need a network backend, which leads nowhere; tools/emulator/guest_clock.c explains them.
clock() {
	local on=netdev=clock$1,queue=tx

	machine+=(-netdev "hubport,id=clock$1,hubid=$((2 * $1))"
		-netdev "hubport,id=sink$1,hubid=$((2 * $1 + 1)),netdev=clock$1"
		-chardev "pipe,id=packets$1,path=$job/clock$2"
		-object "filter-redirector,id=take$1,$on,indev=packets$1"
		-object "filter-buffer,id=keep$1,$on,interval=1000"
		-object "filter-dump,id=stamp$1,$on,file=$job/clock$2.pcap")
}

# boot_by_grub WORDS: QEMU starts GRUB's image as a kernel, and that finds Linux on a disk.
boot_by_grub() {
	"$root/tools/setup" grub >&2
	mkdir "$job/disk"
	cp "$build/kernel/$kernel/vmlinuz" "$job/disk/vmlinuz"
	cp "$build/vm/$kernel.cpio" "$job/disk/initrd"
	printf '%s\n' 'serial --unit=1 --speed=115200' 'terminal_output serial' 'set timeout=1' \
		"menuentry 'Debian GNU/Linux' { linux /vmlinuz $1; initrd /initrd; }" \
		"menuentry 'Switch off' { halt; }" >"$job/disk/grub.cfg"
	grub-mkimage -O i386-pc -p '(hd0,msdos1)/' -o "$job/grub" \
		biosdisk part_msdos fat serial terminal normal linux halt || fail 125 "cannot make GRUB"
	machine+=(-kernel "$job/grub" -drive "file=fat:$job/disk,format=raw,if=virtio,readonly=on")
}

describe_machine() {
	local words

	if [ "$kernel" = arm64 ]; then arm; else pc; fi
	machine+=(-smp "$cpus" -nodefaults -display none -no-reboot -device virtio-serial-pci)
	words="console=$console oops=panic panic=-1 loglevel=5 cryptomgr.notests $append"
	if [ -n "$grub" ]; then
		boot_by_grub "$words"
	else
		machine+=(-kernel "$build/kernel/$kernel/vmlinuz" -initrd "$build/vm/$kernel.cpio"
			-append "$words")
	fi
	[ $console != hvc0 ] || machine+=(-chardev "file,id=log,path=$job/log,append=on" -device 'virtconsole,chardev=log')

	if [ -n "$simulated_time" ]; then
		# An instruction takes a nanosecond.
		machine+=(-icount 'shift=0,sleep=off')
		clock 0 ''
		[ -z "$second" ] || clock 1 2
	fi

	port stdout file
	port stderr file
	port status file
	port keys pipe
	port emulator socket
	[ -z "$second" ] || port emulator2 socket
	monitor
	port machine pipe
	[ "$attach" != acm ] || { port line socket && touch "$job/has-gadget"; }

	folder job "$job"
	[ -z "$share" ] || folder share "$share"
	if [ -n "$system" ]; then
		folder root "$system"
	elif [ "$kernel" != arm64 ]; then
		host_programs
	fi
}

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Sourced by tools/vm/run: reads its options, and leaves the command in "$@".
# shellcheck disable=SC2034 # the other two files use these

usage() {
	cat <<END
Usage: tools/vm/run [OPTION]... [-- COMMAND [ARG]...]
Run COMMAND in a guest whose /dev/fb0 is a simulated display; without one, a shell on it.

  --kernel NAME       6.12 (the default), 6.1, backports, arm64 or debug
  --display NAME      servga (the default), servga-hex, stock, agon, avr, pico, pico-uf2, pico2
                      or pico2-uf2
  --wiring NAME       a pico's board; it is on USB with --attach acm
  --firmware F.hex    the display is servga-hex, with this image; F.sym must lie beside it
  --firmware F.uf2    the display is pico-uf2 or pico2-uf2, as the file says, likewise
  --readings LIST     the display is servga-hex, on a chip that behaves so; see servga-emu --help
  --attach HOW        serdev (the default); ldisc, on an FTDI adapter; or acm, behind cdc-acm
  --share DIR         read-write in the guest, and the command's working directory
  --screenshot F.png  what the display shows once the command has ended and the link has settled,
                      or five seconds after the guest has panicked or powered off
  --capture F         every byte sent to the display
  --window            show the display during a command too, where there is a desktop
  --log F             keep the kernel's log
  --timeout SECONDS   stop the guest after this long

The driver's settings:
  --baud N            the highest rate allowed (default: the display's)
  --mode WxH[-DEPTH]  the framebuffer's size; depth 8 is indexed colour
  --rotation DEGREES  turn the picture anticlockwise by 90, 180 or 270
  --no-dither         round the colours that the display lacks

Faults:
  --noise P           corrupt or lose each byte, either way, with probability P
  --slip P            double each byte, or insert one before it, likewise
  --line KIND         ok, one-way, unplugged, stalled, echo, getty, garbage or impostor
  --latency MS        hold replies back for this long, as a USB adapter does
  --off               start with the display switched off
  --uart-baud N       the highest rate that the UART can make (default: 921600, or the Agon's)

The machine:
  --second NAME       another display, on another UART
  --cpus N            how many processors it has (default: 1)
  --simulated-time    its clock goes by its instructions, and the display's goes in step with it,
                      so that the host's speed changes nothing; idle time is skipped (a UF2: always)
  --memory MB         its RAM (default: 512, or 1536 with debug or --root)
  --kernel-console    the kernel's serial console is on the display's UART too
  --grub              the same on a UART of 115200 baud, with GRUB's menu there first
  --append WORDS      more for the kernel's command line
  --module F.ko       load this module, built for that kernel, in the place of the usual one
  --root DIR          boot the Debian system in DIR, which has its own module

The exit status is the command's; 2 for bad usage, 124 after --timeout, 125 if the guest fails.
END
}

fail() {
	echo "tools/vm/run: $2" >&2
	exit "$1"
}

at_least() {
	[[ $2 =~ ^(0|[1-9][0-9]{0,7})$ && $2 -ge $3 ]] ||
		fail 2 "$1 takes a whole number of at least $3, not '$2'"
}

one_of() {
	[[ $2 =~ ^($3)$ ]] || fail 2 "$1 is one of ${3//|/, }, not '$2'"
}

directory() {
	[ -d "$2" ] || fail 2 "$1: $2 is not a directory"
}

writable() {
	if [ -d "$2" ] || [ ! -d "$(dirname -- "$2")" ] ||
		! { [ -w "$2" ] || [ -w "$(dirname -- "$2")" ]; }; then
		fail 2 "$1: cannot write $2"
	fi
}

kernel=6.12 kind='' firmware='' readings='' attach=serdev timeout=0 cpus=1
baud='' mode='' rotation='' no_dither='' uart_baud=''
share='' log='' window='' final_sync='' second='' memory='' append='' system='' simulated_time=''
module='' kernel_console='' grub='' emulator=()
options=$(getopt -n tools/vm/run -o +h -l help,kernel:,display:,attach:,share:,screenshot: \
	-l capture:,window,log:,timeout:,baud:,mode:,rotation:,no-dither,noise:,slip:,line:,off \
	-l uart-baud:,second:,firmware:,readings:,wiring:,memory:,latency:,append:,root: \
	-l cpus:,simulated-time,module:,kernel-console,grub -- "$@") || exit 2
eval "set -- $options"
while [ "$1" != -- ]; do
	case $1 in
	-h | --help) usage; exit ;;
	--off) emulator+=("$1"); shift; continue ;;
	--simulated-time) simulated_time=yes; shift; continue ;;
	--kernel-console) kernel_console=yes; shift; continue ;;
	--grub) grub=yes kernel_console=yes uart_baud=115200 baud=115200; shift; continue ;;
	--window) window=yes; shift; continue ;;
	--no-dither) no_dither=yes; shift; continue ;;
	--kernel) one_of "$1" "$2" '6.1|6.12|backports|arm64|debug'; kernel=$2 ;;
	--attach) one_of "$1" "$2" 'serdev|ldisc|acm'; attach=$2 ;;
	--display) kind=$2 ;;
	--second) second=$2 ;;
	--baud) at_least "$1" "$2" 28800; baud=$2 ;;
	--mode) [[ $2 =~ ^[0-9]+x[0-9]+(-[0-9]+)?$ ]] || fail 2 "$1 is WxH[-DEPTH], not '$2'"; mode=$2 ;;
	--rotation) at_least "$1" "$2" 0; rotation=$2 ;;
	--uart-baud) at_least "$1" "$2" 115200; uart_baud=$2 ;;
	--timeout) at_least "$1" "$2" 1; timeout=$2 ;;
	--cpus) at_least "$1" "$2" 1; cpus=$2 ;;
	--memory) at_least "$1" "$2" 128; memory=$2 ;;
	--append) append=$2 ;;
	--share) directory "$1" "$2"; share=$2 ;;
	--root) directory "$1" "$2"; system=$2 ;;
	--module) [[ -f $2 && -r $2 ]] || fail 2 "$1: cannot read $2"; module=$2 ;;
	--log) writable "$1" "$2"; log=$2 ;;
	--screenshot | --capture) writable "$1" "$2"; emulator+=("$1" "$2"); final_sync=yes ;;
	--firmware) firmware=$2; emulator+=("$1" "$2") ;;
	--readings) readings=$2; emulator+=("$1" "$2") ;;
	--noise | --slip | --line | --latency | --wiring) emulator+=("$1" "$2") ;;
	esac
	shift 2
done
shift

chip=servga-hex
if [[ ${firmware,,} = *.uf2 ]]; then
	# The eighth word of a block is the chip's family.
	chip=pico-uf2
	[ "$(od -An -tx4 -j28 -N4 "$firmware" 2>/dev/null)" != ' e48bff59' ] || chip=pico2-uf2
fi
[ -z "$firmware$readings" ] || kind=${kind:-$chip}
kind=${kind:-servga}
if [ -n "$firmware" ]; then
	[ "$kind" = $chip ] || fail 2 "this --firmware goes with --display $chip"
	[ -r "$firmware" ] || fail 2 "--firmware: cannot read $firmware"
fi
if [ "$kernel" = arm64 ] && [[ $attach$second$system != serdev || $# = 0 ]]; then
	fail 2 "the arm64 guest runs a command, with one display on its own UART"
fi
if [ -n "$kernel_console" ] && [[ $attach != serdev || $kernel = arm64 ]]; then
	fail 2 "--kernel-console needs --attach serdev, on a PC"
fi
[ "$attach" = serdev ] || [ -z "$second" ] || fail 2 "--second needs --attach serdev"
emulator+=(--display "$kind")
[[ $kind$attach != pico*acm ]] || emulator+=(--usb)
# The Pico's chip cannot be emulated as fast as it runs, so the guest has to wait for it.
targets=(guest)
[[ $kind$second != *-uf2* ]] || { simulated_time=yes; targets+=(pico-uf2); }
# Under -icount, QEMU 7.2 runs a second processor only when the first yields, and 6.1 never starts it.
if [ -n "$simulated_time" ] && [ "$kernel" = 6.1 ] && [ "$cpus" != 1 ]; then
	fail 2 "in simulated time, Linux 6.1 can have only one processor"
fi
[ "$kind" != avr ] || [ -z "$baud" ] || emulator+=(--baud "$baud")

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Sourced by tools/vm/machine.sh: what a guest can ask of QEMU's monitor. It can have its FTDI
# adapter pulled out and plugged in, and can have itself woken from a suspend.
# shellcheck disable=SC2154 # tools/vm/run sets these

ftdi='{"driver": "usb-serial", "id": "usb", "chardev": "line", "serial": "SERVGA01"}'

# qmp COMMAND [ARGUMENTS]: sets "reply", and adds the events that come before it to "events"
qmp() {
	echo "{\"execute\": \"$1\"${2:+, \"arguments\": $2}}" >"$job/qmp.in"
	while read -r reply <&"$replies"; do
		case $reply in
		'{"return"'*) return 0 ;;
		'{"error"'*) break ;;
		*) events+=$reply ;;
		esac
	done
	echo "tools/vm/run: the adapter: $reply" >&2
	return 1
}

# QEMU 7.2 crashes if a byte arrives just as the device is deleted, so the display is paused for
# that moment, and the sleep and the query let QEMU read what is already on the line. The guest is
# stopped first, since in simulated time it would wait for the display. The line is free for another
# adapter only once DEVICE_DELETED has come.
pull_adapter() {
	local status=0

	qmp stop
	kill -STOP "$display"
	sleep 0.05
	events=
	qmp query-status && qmp device_del '{"id": "usb"}' || status=$?
	kill -CONT "$display"
	qmp cont
	[ $status = 0 ] || return 0
	while [[ $events != *DEVICE_DELETED* ]] && qmp query-status; do
		sleep 0.02
	done
}

await_suspend() {
	while qmp query-status && [[ $reply != *suspended* ]]; do
		sleep 0.05
	done
}

# The guest's clock stands still during a suspend, so the signal tells the display that time passes.
wake() {
	await_suspend
	[ -z "$simulated_time" ] || kill -USR1 "$display"
	qmp system_wakeup
}

serve_guest() {
	local word reply events replies

	exec {replies}<>"$job/qmp.out"
	qmp qmp_capabilities
	while read -r word; do
		case $word in
		pull) pull_adapter ;;
		pull-asleep) await_suspend && pull_adapter ;;
		plug) qmp device_add "$ftdi" || true ;;
		wake) wake ;;
		sync) echo 'done' ;;
		*) echo "tools/vm/run: the machine takes pull, pull-asleep, plug, wake or sync," \
			"not '$word'" >&2 ;;
		esac
	done
}

monitor() {
	mkfifo "$job"/{machine,qmp}.{in,out}
	serve_guest <>"$job/machine.out" 1<>"$job/machine.in" &
	machine+=(-qmp "pipe:$job/qmp")
}

adapter() {
	# On QEMU 7.2's xHCI, Linux 7.3 receives nothing at every other opening of the port.
	machine+=(-device piix3-usb-uhci -chardev "serial,id=line,path=$job/line" -device "$ftdi")
}

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Sourced by tools/vm/machine.sh: QEMU's FTDI adapter, which the guest can pull out and plug in.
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
# that moment, and the sleep and the query let QEMU read what is already on the line. The line is
# free for another adapter only once DEVICE_DELETED has come.
pull_adapter() {
	local status=0

	kill -STOP "$display"
	sleep 0.05
	events=
	qmp query-status && qmp device_del '{"id": "usb"}' || status=$?
	kill -CONT "$display"
	[ $status = 0 ] || return 0
	while [[ $events != *DEVICE_DELETED* ]] && qmp query-status; do
		sleep 0.02
	done
}

# These words are all that the guest can ask of QEMU's monitor.
serve_adapter() {
	local word reply events replies

	exec {replies}<>"$job/qmp.out"
	qmp qmp_capabilities
	while read -r word; do
		case $word in
		pull) pull_adapter ;;
		pull-asleep)
			while qmp query-status && [[ $reply != *suspended* ]]; do
				sleep 0.2
			done
			pull_adapter ;;
		plug) qmp device_add "$ftdi" || true ;;
		sync) echo 'done' ;;
		*) echo "tools/vm/run: the adapter takes pull, pull-asleep, plug or sync, not '$word'" >&2 ;;
		esac
	done
}

adapter() {
	mkfifo "$job"/{adapter,qmp}.{in,out}
	serve_adapter <>"$job/adapter.out" 1<>"$job/adapter.in" &
	# On QEMU 7.2's xHCI, Linux 7.3 receives nothing at every other opening of the port.
	machine+=(-device piix3-usb-uhci -chardev "serial,id=line,path=$job/line" -device "$ftdi"
		-qmp "pipe:$job/qmp")
}

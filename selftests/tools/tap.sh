#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Sourced by a suite of shell tests. Each function named test_* is one, run under "set -e" from
# the top of the tree with an empty directory in $tmp.
unset DISPLAY WAYLAND_DISPLAY

# refuses STATUS MESSAGE COMMAND...: the command ends with that status and names the cause.
refuses() {
	local want=$1 message=$2 status=0

	shift 2
	"$@" 2>"$tmp/stderr" || status=$?
	cat "$tmp/stderr"
	[ $status = "$want" ] && grep -qF -- "$message" "$tmp/stderr"
}

# pixels PICTURE.png RED GREEN BLUE: how many pixels have that colour
pixels() {
	pngtopam "$1" | ppmhist -noheader |
		awk -v rgb="$2 $3 $4" '$1 " " $2 " " $3 == rgb { n = $5 } END { print n + 0 }'
}

# pixel PICTURE.png X Y: its red, green and blue
pixel() {
	pngtopam "$1" | ppmtoppm | pamcut "$2" "$3" 1 1 | pamtable | xargs
}

# Runs the tests that $only names, or else all.
run_tests() {
	local count=0 status=0 name

	for name in $(compgen -A function test_); do
		[ -z "${only-}" ] || [[ " $only " = *" ${name#test_} "* ]] || continue
		tmp=$(mktemp -d)
		(set -ex; "$name") >"$tmp.log" 2>&1
		# shellcheck disable=SC2181 # a condition would switch "set -e" off inside
		if [ $? = 0 ]; then
			echo "ok $((++count)) ${name#test_}"
		else
			tail -n 30 "$tmp.log" | sed 's/^/# /'
			echo "not ok $((++count)) ${name#test_}"
			status=1
		fi
		rm -rf "$tmp" "$tmp.log"
	done
	echo "1..$count"
	return $status
}

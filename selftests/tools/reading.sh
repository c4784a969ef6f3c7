#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Sourced by the suites that read a display's text.

# reads TEXT...: whether Tesseract finds each in the light-on-dark PNM picture on standard input
reads() {
	local said text

	said=$(ppmtopgm | pamthreshold -simple -threshold 0.3 | pamdepth -quiet 255 | pnminvert |
		pamscale 3 -filter triangle | pnmpad -white -left 30 -top 30 -right 30 |
		OMP_THREAD_LIMIT=1 tesseract - - --psm 6 2>/dev/null)
	echo "$said"
	for text; do
		[[ ${said,,} = *"${text,,}"* ]] || return
	done
}

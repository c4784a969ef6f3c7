// SPDX-License-Identifier: GPL-2.0-only
// Usage: node run.mjs IMAGE.uf2 rp2040|rp2350 plain|wireless uart|usb RX-PIN SLOWNESS
//        stepped|fast SIZE HEAD TAIL
// Runs an image on rp2350js for models/pico/uf2.c, which describes the requests and the replies.
// SIZE, HEAD and TAIL are the addresses of the firmware's variables that a reply reports.
// @ts-check
import { readFileSync, readSync, writeSync } from 'node:fs';
import { Board } from './board.mjs';
import { SerialPort } from './serial.mjs';
import { UsbHost } from './usb-host.mjs';

const [image, chip, model, portName, rxPin, slowness, pace, ...addresses] = process.argv.slice(2);
const [size, head, tail] = addresses.map(Number);
const ACTION_BUS_RESET = 1, ACTION_WRITE = 2, ACTION_JUMP = 3;
const REQUEST_WORDS = 5, STATUS_WORDS = 16, FUNCTION_UART = 2, REGULATOR_PIN = 23;

const port = portName === 'usb' ? new UsbHost() : new SerialPort(Number(rxPin));
const board = new Board(readFileSync(image), port, {
	chip: chip === 'rp2350' ? chip : 'rp2040', wireless: model === 'wireless',
	slowness: Number(slowness), stepped: pace === 'stepped', head, tail,
});

/**
 * Reads from the parent, and exits once that has closed the pipe.
 * @param {number} count
 */
function readWords(count) {
	const words = new Uint32Array(count);

	for (let at = 0, got; at < words.byteLength; at += got)
		if (!(got = readSync(0, words, at, words.byteLength - at, null)))
			process.exit(0);
	return words;
}

/** Sends the status, the edges and the bytes in one write. */
function reply() {
	const { edges } = board, { sent } = port, { gpio } = board.chip;
	const words = new Uint32Array(STATUS_WORDS + edges.length + sent.length);

	words.set([
		edges.length / 2, sent.length / 3, port.queue.length, port.baud, board.chip.clkSys,
		board.worstLine, board.flashFetches, port.overruns, board.lockups, board.restarts,
		Number(board.idle), board.chip.readUint32(size), board.waiting,
		Number(gpio[Number(rxPin) - 1].functionSelect === FUNCTION_UART),
		Number(gpio[REGULATOR_PIN].outputEnable && gpio[REGULATOR_PIN].outputValue),
		port instanceof UsbHost ? port.product : 0,
	]);
	words.set(edges.words.subarray(0, edges.length), STATUS_WORDS);
	words.set(sent, STATUS_WORDS + edges.length);
	for (let at = 0; at < words.byteLength;)
		at += writeSync(1, words, at, words.byteLength - at);
	edges.length = sent.length = board.worstLine = 0;
}

for (let start = 0; ;) {
	const [ticks, count, action, address, value] = readWords(REQUEST_WORDS);

	for (const word of readWords(count))
		port.write(word & 0xff, start + (word >>> 8));
	board.run(start += ticks);

	if (action === ACTION_BUS_RESET && port instanceof UsbHost)
		port.reset(board.now);
	else if (action === ACTION_WRITE)
		board.chip.writeUint32(address, value);
	else if (action === ACTION_JUMP)
		board.jump(address);
	reply();
}

// SPDX-License-Identifier: GPL-2.0-only
// Usage: node run.mjs IMAGE.uf2 uart|usb RX-PIN SLOWNESS ADDRESS...
// Runs an image on rp2040js for models/pico/uf2.c, which describes the requests and the replies.
// @ts-check
import { readFileSync, readSync, writeSync } from 'node:fs';
import { ConsoleLogger, LogLevel, Simulator, USBCDC } from 'rp2040js';

const [image, port, rxPin, slowness, ...addresses] = process.argv.slice(2);
const FLASH = 0x10000000, RAM = 0x20000000, VECTORS = FLASH + 0x100;
const LINE_INTERRUPT = 16 + 11, EXCEPTION_CYCLES = 32;
const FUNCTION_UART = 2, FUNCTION_PIO0 = 6, UART_RX_FULL = 0x40, USB_BYTES_A_SECOND = 900000;

const { rp2040: chip, clock } = new Simulator();
const core = chip.core, pio = chip.pio[0], machine = pio.machines[0];
const uart = chip.uart[((Number(rxPin) + 4) >> 3) & 1];
const cdc = port === 'usb' ? new USBCDC(chip.usbCtrl) : null;

/** @type {number[]} */ let queue = [];
/** @type {number[]} */ let edges = [];
/** @type {number[]} */ let sent = [];
let cycle = 0, end = 0, pioAt = 0, byteAt = 0, taken = 0, levels = 0, connected = !cdc;
let lineWork = 0, worstLine = 0, flashFetches = 0, overruns = 0;

chip.logger = new ConsoleLogger(LogLevel.Error, true);
chip.onBreak = () => { throw new Error(`the image stopped at ${core.PC.toString(16)}`); };
const uf2 = readFileSync(image);
for (let at = 0; at < uf2.length; at += 512)
	chip.flash.set(uf2.subarray(at + 32, at + 32 + uf2.readUInt32LE(at + 16)),
		       uf2.readUInt32LE(at + 12) - FLASH);
// There is no boot ROM, so start where the second stage would go.
core.VTOR = VECTORS;
core.SP = chip.readUint32(VECTORS);
core.PC = chip.readUint32(VECTORS + 4) & ~1;
// The PIO would run from a timer of the host's.
pio.run = () => {};

if (cdc) {
	cdc.onDeviceConnected = () => { connected = true; };
	cdc.onSerialData = bytes => bytes.forEach(byte => sent.push(byte, 0));
} else {
	uart.onByte = byte => {
		if (chip.gpio[Number(rxPin) - 1].functionSelect === FUNCTION_UART)
			sent.push(byte, uart.baudRate);
	};
}

/** Gives the port the next byte, which rp2040js does not pace. */
function deliver() {
	if (cdc?.txFIFO.full)
		return;
	byteAt = Math.max(byteAt, cycle - 100) +
		 chip.clkSys / (cdc ? USB_BYTES_A_SECOND : uart.baudRate / 10);
	const byte = queue[taken++];

	if (cdc)
		cdc.sendSerialByte(byte);
	else if (uart.flags & UART_RX_FULL)
		overruns++;
	else if (chip.gpio[Number(rxPin)].functionSelect === FUNCTION_UART)
		uart.feedByte(byte);
}

/**
 * Brings the state machine up to the processor, holding it for each instruction's delay.
 * @param {number} connectedPins
 */
function stepPio(connectedPins) {
	for (let before = machine.cycles; pioAt <= cycle; before = machine.cycles) {
		machine.step();
		const now = pio.pinValues & pio.pinDirections & connectedPins;

		if (now !== levels)
			edges.push(pioAt >>> 0, levels = now);
		pioAt += Math.max(machine.cycles - before, 1) * machine.clockDivInt;
	}
}

function run() {
	let connectedPins = 0;

	while (cycle < end) {
		let cycles = core.waiting && !core.interruptsUpdated ?
			     Math.max(Math.min(pioAt - cycle, 16), 1) :
			     Math.round(core.executeInstruction() * Number(slowness));

		if (core.IPSR === LINE_INTERRUPT) {
			lineWork += cycles;
			worstLine = Math.max(worstLine, lineWork + EXCEPTION_CYCLES);
			flashFetches += Number(core.PC < RAM);
		} else {
			lineWork = 0;
		}
		cycle += cycles;
		clock.tick(cycles * 1e9 / chip.clkSys);
		if (!machine.enabled)
			pioAt = cycle;
		else if (connectedPins ||= chip.gpio.reduce((pins, pin, n) =>
				pins | Number(pin.functionSelect === FUNCTION_PIO0) << n, 0))
			stepPio(connectedPins);
		if (taken < queue.length && cycle >= byteAt && connected)
			deliver();
	}
}

/** @param {number} size */
function read(size) {
	const bytes = Buffer.alloc(size);

	for (let at = 0, got; at < size; at += got)
		if (!(got = readSync(0, bytes, at, size - at, null)))
			process.exit(0);
	return bytes;
}

for (;;) {
	const request = read(8);

	end += request.readUInt32LE(0);
	queue = queue.slice(taken).concat(...read(request.readUInt32LE(4)));
	taken = worstLine = 0;
	run();

	const status = [
		edges.length / 2, sent.length / 2, queue.length - taken + (cdc?.txFIFO.itemCount ?? 0),
		cdc ? 0 : uart.baudRate, chip.clkSys, worstLine, flashFetches, overruns,
		Number(connected && machine.enabled && core.waiting),
		...addresses.map(address => chip.readUint32(Number(address))),
	];
	const reply = Buffer.from(Uint32Array.from(status.concat(edges, sent)).buffer);

	for (let at = 0; at < reply.length;)
		at += writeSync(1, reply, at);
	edges = [];
	sent = [];
}

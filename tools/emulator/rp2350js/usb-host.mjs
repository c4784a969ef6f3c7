// SPDX-License-Identifier: GPL-2.0-only
// A full-speed USB host with one serial port on it. All times are in ticks.
//
// The host starts a frame every millisecond, and begins no transaction that would run into the next.
// It tries the bulk OUT and IN endpoints by turns. An OUT that is refused with a NAK has still taken
// its whole time on the bus, since the data goes before the answer. The waits during enumeration
// are the shortest that USB 2.0 allows.
//
// The host's work is a generator, which yields the time at which it is to go on.
// @ts-check
import { TICK_HZ, Port } from './port.mjs';
import { IN, UsbController } from './usb-controller.mjs';

const MS = TICK_HZ / 1000, BYTE = TICK_HZ * 8 / 12e6;
// In bytes: the token, CRC, handshake and gaps around data (table 5-9); a token and a NAK; a SOF
const OVERHEAD = 13, REFUSED_IN = 7, SOF = 6, PACKET = 64;
const DEBOUNCE = 100 * MS, RESET = 10 * MS, RECOVERY = 10 * MS, NEW_ADDRESS = 2 * MS;
const CONTROL_TIMEOUT = 500 * MS;
const SET_ADDRESS = 5, GET_DESCRIPTOR = 6, SET_CONFIGURATION = 9;
const CDC_REQUEST = 0x21, SET_LINE_CODING = 0x20, SET_CONTROL_LINE_STATE = 0x22, DTR_RTS = 3;
const DEVICE = 1, CONFIGURATION = 2, STRING = 3, ENDPOINT = 5, BULK = 2, ENGLISH = 0x409;
const LINE_9600_8N1 = [0x80, 0x25, 0, 0, 0, 0, 8];

/**
 * @template T
 * @typedef {Generator<number, T, void>} Work
 */

/** The device did not answer as it must, so the host resets it. */
class DeviceError extends Error {}

export class UsbHost extends Port {
	baud = 0;
	/** @type {any} */ device;
	/** @type {Work<void>} */ work = this.attach();
	/** The time on the bus */
	now = 0;
	/** When the next frame starts; never, while the bus is idle or being reset */
	frameAt = Infinity;
	address = 0;
	/** The product number of the last device that described itself */
	product = 0;
	/** @type {Map<number, boolean>} The next data toggle of each endpoint */
	toggles = new Map();
	configured = false;
	/** Whether the host is skipping INs that could only be refused */
	dozing = false;

	/**
	 * Connects to a chip that has just been reset, which looks like a device that was unplugged.
	 * @param {any} chip
	 * @param {import('./chip.mjs').Kind} kind
	 * @param {() => number} now
	 */
	connect(chip, kind, now) {
		this.device = new UsbController(chip, kind.usbInterrupt, () => this.wake(now()));
		this.restart(now(), this.attach());
	}

	/**
	 * Resets the bus, even within a transaction, and enumerates the device again.
	 * @param {number} tick
	 */
	reset(tick) {
		if (this.device.attached)
			this.restart(tick, this.serve());
	}

	/**
	 * Abandons the host's work, and the bytes that had been written.
	 * @param {number} tick
	 * @param {Work<void>} work
	 */
	restart(tick, work) {
		this.queue = this.queue.filter(({ at }) => at > tick);
		this.configured = this.dozing = false;
		this.frameAt = Infinity;
		this.at = tick;
		this.work = work;
	}

	/** @param {number} tick */
	wake(tick) {
		if (this.dozing)
			this.at = Math.min(this.at, tick);
	}

	/**
	 * @param {number} byte
	 * @param {number} at
	 */
	write(byte, at) {
		super.write(byte, at);
		this.wake(at);
	}

	/**
	 * TinyUSB may hold a reply back until the next frame.
	 * @param {number} tick
	 */
	isQuiet(tick) {
		return this.configured && !this.queue.length && tick - this.activeAt > MS;
	}

	/** @param {number} _tick */
	step(_tick) {
		this.now = this.at;
		this.at = this.work.next().value ?? Infinity;
	}

	/**
	 * Waits until the frame has room for a transaction.
	 * @param {number} bytes
	 * @returns {Work<void>}
	 */
	*reserve(bytes) {
		if (this.now + bytes * BYTE <= this.frameAt)
			return;
		yield this.frameAt;
		this.device.startFrame(Math.floor(this.frameAt / MS));
		this.frameAt += MS;
		yield this.now + SOF * BYTE;
	}

	/**
	 * @param {number} ticks
	 * @returns {Work<void>}
	 */
	*pause(ticks) {
		for (const end = this.now + ticks; this.now < end;)
			yield* this.reserve(MS / BYTE);
	}

	/**
	 * Tries one OUT, and returns whether the device took it.
	 * @param {number} endpoint
	 * @param {number[]} data
	 * @returns {Work<boolean>}
	 */
	*transmit(endpoint, data) {
		yield* this.reserve(OVERHEAD + data.length);
		const ready = this.isReady(endpoint);

		yield this.now + (OVERHEAD + data.length) * BYTE;
		if (!ready)
			return false;
		const { bytes, toggle } = this.device.buffer(endpoint);

		if (data.length > bytes.length || toggle !== this.nextToggle(endpoint))
			throw new DeviceError();
		bytes.set(data);
		this.device.complete(endpoint, data.length);
		return true;
	}

	/**
	 * Tries one IN, and returns its data, if there was any.
	 * @param {number} endpoint
	 * @returns {Work<number[] | null>}
	 */
	*collect(endpoint) {
		yield* this.reserve(OVERHEAD + PACKET);
		if (!this.isReady(endpoint)) {
			yield this.now + REFUSED_IN * BYTE;
			return null;
		}
		const { bytes, toggle } = this.device.buffer(endpoint), data = [...bytes];

		yield this.now + (OVERHEAD + data.length) * BYTE;
		if (toggle !== this.nextToggle(endpoint))
			throw new DeviceError();
		this.device.complete(endpoint, data.length);
		return data;
	}

	/** @param {number} endpoint */
	isReady(endpoint) {
		const answer = this.device.answer(this.address, endpoint);

		if (answer === 'stall' || answer === 'silence')
			throw new DeviceError();
		return answer === 'ready';
	}

	/** @param {number} endpoint */
	nextToggle(endpoint) {
		const toggle = this.toggles.get(endpoint) ?? false;

		this.toggles.set(endpoint, !toggle);
		return toggle;
	}

	/**
	 * Repeats a stage of a control transfer until the device is ready for it.
	 * @template T
	 * @param {() => Work<T | null | false>} attempt
	 * @returns {Work<T>}
	 */
	*insist(attempt) {
		for (const end = this.now + CONTROL_TIMEOUT; this.now < end;) {
			yield* this.reserve(OVERHEAD + PACKET);
			yield this.now + OVERHEAD * BYTE;
			const result = yield* attempt();

			if (result)
				return result;
		}
		throw new DeviceError();
	}

	/**
	 * Makes a control transfer, which writes `data` or returns up to `length` bytes.
	 * @param {number} type
	 * @param {number} request
	 * @param {number} value
	 * @param {{ index?: number, data?: number[], length?: number }} rest
	 * @returns {Work<number[]>}
	 */
	*control(type, request, value, { index = 0, data = [], length = data.length } = {}) {
		const setup = [type, request, ...[value, index, length].flatMap(n => [n & 0xff, n >> 8])];
		/** @type {number[]} */ const reply = [];

		yield* this.reserve(OVERHEAD + setup.length);
		yield this.now + (OVERHEAD + setup.length) * BYTE;
		if (!this.device.hasAddress(this.address))
			throw new DeviceError();
		this.device.setup(setup);
		this.toggles.set(0, true).set(IN, true);

		for (let got = PACKET; type & IN && got === PACKET && reply.length < length;) {
			const packet = yield* this.insist(() => this.collect(IN));

			got = packet.length;
			reply.push(...packet);
		}
		if (length)
			yield* this.insist(() => this.transmit(0, data));
		if (!(type & IN))
			yield* this.insist(() => this.collect(IN));
		return reply;
	}

	/**
	 * Enumerates the device and opens its port. Returns the bulk endpoints, OUT first.
	 * @returns {Work<number[]>}
	 */
	*enumerate() {
		/** @type {(type: number, number: number, index?: number) => Work<number[]>} */
		const describe = (type, number, index) =>
			this.control(IN, GET_DESCRIPTOR, type << 8 | number, { index, length: 255 });
		const bulk = [];

		this.address = 0;
		this.toggles.clear();
		this.frameAt = Infinity;
		this.device.busReset();
		yield this.frameAt = this.now + RESET;
		yield* this.pause(RECOVERY);

		yield* describe(DEVICE, 0);
		yield* this.control(0, SET_ADDRESS, 1);
		this.address = 1;
		yield* this.pause(NEW_ADDRESS);
		const device = yield* describe(DEVICE, 0), parts = yield* describe(CONFIGURATION, 0);

		this.product = device[10] | device[11] << 8;
		yield* describe(STRING, 0);
		// The manufacturer, the product and the serial number
		for (const number of device.slice(14, 17).filter(Boolean))
			yield* describe(STRING, number, ENGLISH);
		for (let at = 0; parts[at]; at += parts[at])
			if (parts[at + 1] === ENDPOINT && parts[at + 3] === BULK)
				bulk.push(parts[at + 2]);
		if (bulk.length !== 2)
			throw new DeviceError();

		yield* this.control(0, SET_CONFIGURATION, parts[5]);
		yield* this.control(CDC_REQUEST, SET_LINE_CODING, 0, { data: LINE_9600_8N1 });
		yield* this.control(CDC_REQUEST, SET_CONTROL_LINE_STATE, DTR_RTS);
		return bulk.sort((a, b) => a - b);
	}

	/**
	 * Carries bytes both ways.
	 * @param {number[]} endpoints
	 * @returns {Work<void>}
	 */
	*carry([output, input]) {
		for (;;) {
			const data = this.queue.slice(0, PACKET).filter(({ at }) => at <= this.now);

			if (data.length && (yield* this.transmit(output, data.map(({ byte }) => byte)))) {
				this.queue.splice(0, data.length);
				this.activeAt = this.now;
			}
			for (const byte of (yield* this.collect(input)) ?? [])
				this.sent.push(this.activeAt = this.now, byte, 0);

			const until = Math.min(this.queue[0]?.at ?? Infinity, this.frameAt);

			if (until > this.now && !this.isReady(input)) {
				this.dozing = true;
				yield until;
				this.dozing = false;
			}
		}
	}

	/** @returns {Work<void>} */
	*serve() {
		for (;;) {
			try {
				const endpoints = yield* this.enumerate();

				this.configured = true;
				yield* this.carry(endpoints);
			} catch (error) {
				if (!(error instanceof DeviceError))
					throw error;
				this.configured = false;
			}
		}
	}

	/** @returns {Work<void>} */
	*attach() {
		while (!this.device.attached)
			yield this.now + MS;
		yield this.now + DEBOUNCE;
		yield* this.serve();
	}
}

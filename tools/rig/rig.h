/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RIG_RIG_H
#define RIG_RIG_H

#include "emulator/wire.h"
#include "servga_pipeline.h"
#include "servga_debounce.h"
#include "term.h"
#include "view.h"

/**
 * struct rig_setup - How a rig is wired; zero gives the default
 * @view: the display and its mode; the board's cell mode by default
 * @model: what plays the display; the model of its name by default
 * @baud: the highest rate allowed; the one at which the display starts by default, but a
 *        Pico's highest
 * @wiring: the name of a Pico's board; the first by default
 * @firmware: the UF2 file that a @model on rp2350js runs; the build's by default
 * @usb: whether a Pico is on USB, and not on its UART
 * @uart_baud: the highest rate that the host's UART can make; any by default
 * @reports_baud: whether the port tells the rate that it got, as a tty does and serdev does not
 * @port_room: how many bytes the port can queue; as many as the wire by default
 * @latency_ms: for how long an adapter holds replies back
 * @noise: the chance that a byte is corrupted or lost
 * @seed: chooses the noise
 * @off: start with the display switched off
 */
struct rig_setup {
	const struct view *view;
	const struct emu_model *model;
	unsigned int baud;
	const char *wiring;
	const char *firmware;
	bool usb;
	unsigned int uart_baud;
	bool reports_baud;
	unsigned int port_room;
	unsigned int latency_ms;
	double noise;
	unsigned int seed;
	bool off;
};

/**
 * struct rig - The driver's own pipeline, wired to a display model in simulated time
 * @setup: how it is wired
 * @canvas: what is drawn; rig_commit() takes its damage
 * @frame: the canvas, as the driver is given it
 * @copy: the driver's own copy of that
 * @copy_pixel: the pixels of @copy
 * @pipeline: the driver
 * @link_memory: the memory of its link
 * @port: its port
 * @baud: the port's rate
 * @debounce: when damage is read, as in the module
 * @wire: the cable and the display
 * @capture: where to record the bytes sent, or NULL
 * @encode_ns: the real time spent in the pipeline
 * @locked_ns: the part of that for which the module would hold frame_lock
 * @screenshot: what rig_shown() returned
 */
struct rig {
	struct rig_setup setup;
	struct canvas canvas;
	struct servga_frame frame;
	struct servga_frame copy;
	u32 copy_pixel[CANVAS_MAX];
	struct servga_pipeline pipeline;
	void *link_memory;
	struct servga_port port;
	unsigned int baud;
	struct servga_debounce debounce;
	struct wire wire;
	FILE *capture;
	u64 encode_ns;
	u64 locked_ns;
	struct emu_screenshot screenshot;
};

static inline u64 rig_ms(const struct rig *rig)
{
	return rig->wire.now / 1000000;
}

static inline u64 rig_bytes(const struct rig *rig)
{
	return rig->pipeline.link.wire.counters.bytes_sent;
}

/* Returns the bytes that the driver allocates for a display, besides two frames and DRM's own. */
static inline size_t rig_memory(const struct servga_display *display)
{
	return sizeof(struct servga_pipeline) + servga_display_state_size(display) +
	       servga_link_size(&display->link) +
	       (display == &servga_pic18 ? SERVGA_FLASH_BYTES : 0);
}

u64 real_ns(void);
struct rig *rig_new(struct rig_setup setup);
void rig_set_view(struct rig *rig, const struct view *view);
void rig_restart(struct rig *rig);
void rig_free(struct rig *rig);
void rig_set_console(struct rig *rig, const struct term *term);
void rig_set_palette(struct rig *rig, const uint32_t *colours);
void rig_index(struct rig *rig, const struct canvas *indices);
void rig_commit(struct rig *rig);
void rig_run_ns(struct rig *rig, u64 ns);
void rig_run(struct rig *rig, unsigned int ms);
bool rig_sync(struct rig *rig);
const uint32_t *rig_shown(struct rig *rig);
double rig_score(struct rig *rig);
int rig_mismatches(struct rig *rig, struct box box);

#endif

// SPDX-License-Identifier: GPL-2.0-only
/* What the module's worker does, on the host and with a clock that only the wire moves */

#include <err.h>
#include <time.h>

#include "data.h"
#include "emulator/models/pico/pico.h"
#include "rig.h"

#define MS		1000000ULL
#define SYNC_LIMIT_MS	300000

u64 real_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000 * MS + now.tv_nsec;
}

static unsigned int port_write(struct servga_port *port, const u8 *data, unsigned int size)
{
	struct rig *rig = container_of(port, struct rig, port);
	unsigned int room = rig->setup.port_room ?: WIRE_QUEUE;

	size = min(size, room - min(room, rig->wire.down.count));
	if (rig->capture)
		fwrite(data, 1, size, rig->capture);
	for (unsigned int i = 0; i < size; i++)
		wire_write(&rig->wire, data[i], rig->baud);
	return size;
}

/* The wire never stalls, and each byte in it keeps the rate at which it was written. */
static void port_idle(struct servga_port *port)
{
	(void)port;
}

/* Like Linux's 8250 driver, this keeps the old rate if it cannot make the new. */
static unsigned int port_set_baud(struct servga_port *port, unsigned int baud)
{
	struct rig *rig = container_of(port, struct rig, port);

	if (!rig->setup.uart_baud || baud <= rig->setup.uart_baud)
		rig->baud = baud;
	return rig->setup.reports_baud ? rig->baud : baud;
}

/* The frames always have room. */
static void make_room(struct rig *rig, const struct servga_display *display)
{
	void *state = malloc(servga_display_state_size(display));

	if (!state)
		err(EXIT_FAILURE, "encoder");
	free(servga_pipeline_set_state(&rig->pipeline, display, state));
}

/* Starts the driver afresh, as loading the module would. */
void rig_restart(struct rig *rig)
{
	const struct servga_display *display = servga_display_find(rig->setup.view->display)->data;

	free(rig->pipeline.encoder);
	free(rig->link_memory);
	memset(&rig->pipeline, 0, sizeof(rig->pipeline));
	rig->link_memory = malloc(servga_link_size(&display->link));
	if (!rig->link_memory)
		err(EXIT_FAILURE, "link");
	rig->copy = (struct servga_frame){ .pixel = rig->copy_pixel };
	make_room(rig, display);
	servga_pipeline_init(&rig->pipeline, display, &rig->port, rig->setup.baud, rig->link_memory,
			     &rig->copy);
}

/* Changes the mode. Every canvas takes its size. */
void rig_set_view(struct rig *rig, const struct view *view)
{
	view_select(view);
	if (rig->setup.wiring)
		canvas_mode.bits = max_t(int, wiring_find(rig->setup.wiring)->channel[0].bits, 2);
	rig->setup.view = view;
	rig->frame.width = view->width;
	rig->frame.lines = view->height;
}

/* Returns a rig at time 0, with a black frame committed. */
struct rig *rig_new(struct rig_setup setup)
{
	struct rig *rig = calloc(1, sizeof(*rig));

	if (!rig)
		err(EXIT_FAILURE, "rig");
	setup.view = setup.view ?: views();
	setup.model = setup.model ?: emu_model_find(setup.view->display);
	if (view_is_pico(setup.view)) {
		setup.baud = setup.baud ?: servga_pico.baud;
		pico_setup = (struct pico_setup){
			.wiring = setup.wiring ? wiring_find(setup.wiring) : NULL, .usb = setup.usb,
			.firmware = setup.firmware,
		};
	}
	setup.baud = setup.baud ?: setup.model->baud;

	rig->setup = setup;
	rig->frame.pixel = rig->canvas.pixel;
	rig_set_view(rig, setup.view);
	rig->port = (struct servga_port){ port_write, port_idle, port_idle, port_set_baud };
	rig->baud = 9600;
	wire_init(&rig->wire, setup.model, setup.noise, setup.seed);
	rig->wire.latency = setup.latency_ms * MS;
	wire_power(&rig->wire, !setup.off);
	rig_restart(rig);
	rig_commit(rig);
	return rig;
}

/* Tells the driver that a console draws the frame, as the module would; or with NULL, none. */
void rig_set_console(struct rig *rig, const struct term *term)
{
	struct servga_console console;

	memset(&console, 0, sizeof(console));
	if (term) {
		const struct font *font = term->font;

		console.turned = term->turned;
		console.width = term->turned ? font->height : font->width;
		console.height = term->turned ? font->width : font->height;
		memcpy(console.palette, term->palette, sizeof(console.palette));
		if (font->width == SERVGA_CELL_WIDTH && font->height <= SERVGA_HEIGHT_MAX &&
		    !term->turned)
			console.glyphs = font->count;
		for (unsigned int i = 0; i < console.glyphs; i++) {
			memcpy(console.glyph[i].line, font->glyph[i], font->height);
			console.unicode[i] = font->unicode[i];
		}
	}

	console.serial = rig->frame.console.serial;
	console.serial += !!memcmp(&console, &rig->frame.console, sizeof(console));
	memcpy(&rig->frame.console, &console, sizeof(console));
}

/* Makes the frame indexed, with 256 @colours, and recolours it as the module would. */
void rig_set_palette(struct rig *rig, const uint32_t *colours)
{
	memcpy(rig->frame.palette, colours, sizeof(rig->frame.palette));
	rig->frame.index_bits = 0;
	for (int n = 0; n < CANVAS_PIXELS; n++)
		rig->canvas.pixel[n] = servga_frame_index(&rig->frame,
							  !rig->frame.indexed ?
								  0 :
								  rig->canvas.pixel[n] >>
									  SERVGA_INDEX_SHIFT);
	rig->frame.indexed = true;
	rig->canvas.damage = WHOLE_SCREEN;
}

/* Draws a canvas of indices on an indexed frame. */
void rig_index(struct rig *rig, const struct canvas *indices)
{
	for (int n = 0; n < CANVAS_PIXELS; n++)
		rig->canvas.pixel[n] = servga_frame_index(&rig->frame, indices->pixel[n]);
	rig->canvas.damage = WHOLE_SCREEN;
}

void rig_free(struct rig *rig)
{
	wire_release(&rig->wire);
	free(rig->pipeline.encoder);
	free(rig->link_memory);
	free(rig);
}

/* Hands the canvas's damage to the driver, as a DRM commit would. */
void rig_commit(struct rig *rig)
{
	struct box box = rig->canvas.damage;
	u64 started = real_ns();

	if (box.w)
		servga_frame_damage(&rig->frame, box.x, box.y, box.x + box.w, box.y + box.h);
	rig->encode_ns += real_ns() - started;
	servga_debounce_add(&rig->debounce, box.w * box.h, rig_ms(rig));
	rig->canvas.damage = BOX(0, 0, 0, 0);
	rig->frame.serial++;
}

/* Runs the worker once, then moves the clock to when it has more to do, but not past @limit. */
static void step(struct rig *rig, u64 limit)
{
	u64 now = rig_ms(rig), next = U64_MAX, started;
	u8 byte;

	while (wire_read(&rig->wire, &byte, rig->baud))
		servga_link_receive(&rig->pipeline.link, &byte, 1, now);

	if (servga_pipeline_lacks_room(&rig->pipeline))
		make_room(rig, rig->pipeline.expected->successor);
	started = real_ns();
	if (servga_link_is_up(&rig->pipeline.link))
		next = servga_pipeline_is_stale(&rig->pipeline) ?
			       now :
			       servga_debounce_due(&rig->debounce);
	if (next <= now) {
		u64 locked = real_ns();

		servga_pipeline_read(&rig->pipeline, &rig->frame);
		rig->locked_ns += real_ns() - locked;
		servga_pipeline_analyse(&rig->pipeline);
		rig->debounce.pending = false;
		next = U64_MAX;
	}
	next = min(next, servga_pipeline_run(&rig->pipeline, now));
	rig->encode_ns += real_ns() - started;

	next = min(max(next, now + 1) * MS, limit);
	if (rig->pipeline.link.wire.backlog_size)
		next = min_t(u64, next, rig->wire.now + EMU_STEP_NS);
	if (rig->pipeline.shown_serial < rig->frame.serial || limit != U64_MAX)
		wire_advance(&rig->wire, min_t(u64, next, wire_next_event(&rig->wire)));
}

void rig_run_ns(struct rig *rig, u64 ns)
{
	u64 end = rig->wire.now + ns;

	while (rig->wire.now < end)
		step(rig, end);
}

void rig_run(struct rig *rig, unsigned int ms)
{
	rig_run_ns(rig, ms * MS);
}

/* Commits, and runs until the driver says that the frame is shown. Returns false if it never is. */
bool rig_sync(struct rig *rig)
{
	u64 end = rig_ms(rig) + SYNC_LIMIT_MS;

	rig_commit(rig);
	while (rig->pipeline.shown_serial < rig->frame.serial && rig_ms(rig) < end)
		step(rig, U64_MAX);
	return rig->pipeline.shown_serial >= rig->frame.serial;
}

/* Returns the pixels on the monitor now, from the top of the frame. */
const uint32_t *rig_shown(struct rig *rig)
{
	wire_render(&rig->wire, &rig->screenshot);
	return view_pixels(rig->setup.view, rig->screenshot.pixel);
}

/* Counts the pixels in @box that are not on the monitor as they are on the canvas. */
int rig_mismatches(struct rig *rig, struct box box)
{
	const struct view *view = rig->setup.view;
	struct font font = {};

	if (view->glyph_lines)
		data_font(&font, view->glyph_lines);
	wire_render(&rig->wire, &rig->screenshot);
	if (!view_is_shown(view, rig->screenshot.width, rig->screenshot.height))
		return box.w * box.h;
	return view_mismatches(view, &font, &rig->canvas, rig->screenshot.pixel, box);
}

/* Returns how like the canvas the monitor looks, in dB. */
double rig_score(struct rig *rig)
{
	wire_render(&rig->wire, &rig->screenshot);
	return view_score(rig->setup.view, &rig->canvas, rig->screenshot.pixel);
}

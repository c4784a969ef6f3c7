// SPDX-License-Identifier: GPL-2.0-only
/*
 * The random test's DRM client
 *
 * Each call makes a changed copy of the model, works out from DRM's rules whether that is legal,
 * and adopts it if the kernel does.
 */

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "random.h"

#define BUFFERS		3
/* The longer side of any mode, and how much larger than that a buffer may be */
#define SIDE		640
#define SPARE		200
#define CLIPS_MAX	4

/**
 * struct buffer - A framebuffer
 * @image: its pixels, within @map
 * @dumb: its memory
 * @map: the mapping of that
 * @fb: its ID
 */
struct buffer {
	struct image image;
	struct drm_mode_create_dumb dumb;
	char *map;
	uint32_t fb;
};

/**
 * struct scanout - The state of the CRTC and the plane
 * @mode: the mode, or NULL if the CRTC is disabled
 * @active: whether the CRTC is switched on
 * @buffer: the plane's framebuffer, or NULL
 * @src: the plane's part of that
 * @dst: where the plane is on the CRTC
 * @fraction: the 65536ths of a pixel that are added to @src's left edge
 */
struct scanout {
	drmModeModeInfo *mode;
	bool active;
	struct buffer *buffer;
	struct box src;
	struct box dst;
	int fraction;
};

static struct client client;
static struct buffer buffers[BUFFERS];
static struct scanout now;
static uint32_t palette[CLIENT_COLOURS];

static bool is_visible(const struct scanout *s)
{
	return s->mode && s->buffer && s->dst.x < s->mode->hdisplay && s->dst.x + s->dst.w > 0 &&
	       s->dst.y < s->mode->vdisplay && s->dst.y + s->dst.h > 0;
}

/* The plane is whole pixels of its buffer, unscaled, and covers all of the screen or none. */
static bool is_legal(const struct scanout *s)
{
	if (!s->buffer)
		return true;
	if (s->src.x + s->src.w > s->buffer->image.width ||
	    s->src.y + s->src.h > s->buffer->image.height ||
	    s->fraction || s->src.w != s->dst.w || s->src.h != s->dst.h)
		return false;
	return !is_visible(s) ||
	       (s->dst.x <= 0 && s->dst.x + s->dst.w >= s->mode->hdisplay &&
		s->dst.y <= 0 && s->dst.y + s->dst.h >= s->mode->vdisplay);
}

static uint32_t fb_of(const struct scanout *s)
{
	return s->buffer ? s->buffer->fb : 0;
}

static bool attempt(const char *call, const struct scanout *s, bool legal, int result)
{
	return outcome(legal, result, "%s %s%s, fb %u, %dx%d at %d+%d/65536,%d to %dx%d at %d,%d",
		       call, s->mode ? s->mode->name : "no mode", s->active ? "" : " off", fb_of(s),
		       s->src.w, s->src.h, s->src.x, s->fraction, s->src.y, s->dst.w, s->dst.h,
		       s->dst.x, s->dst.y);
}

static void buffer_free(struct buffer *buffer)
{
	if (now.buffer == buffer)
		now.buffer = NULL;
	if (buffer->fb)
		outcome(true, drmModeRmFB(client.fd, buffer->fb), "RMFB %u", buffer->fb);
	if (buffer->map) {
		munmap(buffer->map, buffer->dumb.size);
		drmCloseBufferHandle(client.fd, buffer->dumb.handle);
	}
	free(buffer->image.index);
	*buffer = (struct buffer){};
}

static bool add_fb(struct buffer *buffer, uint32_t pitch, uint32_t offset, bool legal)
{
	uint32_t handles[4] = { buffer->dumb.handle }, pitches[4] = { pitch };
	uint32_t offsets[4] = { offset };
	const struct image *image = &buffer->image;
	int result = drmModeAddFB2(client.fd, image->width, image->height, image->format, handles,
				   pitches, offsets, &buffer->fb, 0);

	return outcome(legal, result, "ADDFB2 %u, %dx%d-%d, pitch %u, offset %u", buffer->fb,
		       image->width, image->height, format_bits(image->format), pitch, offset);
}

/* Neither the pitch nor the offset need be a multiple of a pixel's size. */
static void buffer_new(struct buffer *buffer, bool may_be_small)
{
	static const uint32_t formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_C8 };
	struct image *image = &buffer->image;
	int least, offset = one_in(2) ? 0 : below(10000);
	struct drm_mode_map_dumb map = {};

	image->format = one_in(2) && now.buffer ? now.buffer->image.format : formats[below(3)];
	image->width = may_be_small && one_in(8) ? 8 + below(SIDE) : SIDE + below(SPARE);
	image->height = may_be_small && one_in(8) ? 8 + below(SIDE) : SIDE + below(SPARE);
	least = image->width * format_bits(image->format) / 8;
	image->pitch = least + (one_in(2) ? 0 : below(100));

	buffer->dumb = (struct drm_mode_create_dumb){
		.width = image->pitch,
		.height = image->height + offset / image->pitch + 1,
		.bpp = 8,
	};
	if (!outcome(true, drmIoctl(client.fd, DRM_IOCTL_MODE_CREATE_DUMB, &buffer->dumb),
		     "CREATE_DUMB"))
		return;
	map.handle = buffer->dumb.handle;
	buffer->map = drmIoctl(client.fd, DRM_IOCTL_MODE_MAP_DUMB, &map) ? MAP_FAILED :
		      mmap(NULL, buffer->dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, client.fd,
			   map.offset);
	if (!outcome(true, buffer->map == MAP_FAILED, "mmap")) {
		buffer->map = NULL;
		return;
	}

	image->bytes = buffer->map + offset;
	image->index = calloc(image->height, image->width);
	if (!image->index)
		err(EXIT_FAILURE, "no memory");
	image_paint(image);

	if (one_in(4)) {
		add_fb(buffer, least - 1, offset, false);
		add_fb(buffer, image->pitch, (one_in(2) ? buffer->dumb.size : 0) - least, false);
	}
	add_fb(buffer, image->pitch, offset, true);
}

/* Returns a buffer, having drawn on it if it is hidden; or NULL, once the device has gone. */
static struct buffer *random_buffer(void)
{
	struct buffer *buffer = &buffers[below(BUFFERS)];

	if (!buffer->fb)
		return NULL;
	if (buffer != now.buffer)
		image_draw(&buffer->image);
	return buffer;
}

static drmModeModeInfo *random_mode(void)
{
	return now.mode && !one_in(3) ? now.mode :
	       &client.connector->modes[below(client.connector->count_modes)];
}

/* Chooses one axis of a plane: usually at least as large as the screen, and overhanging it. */
static void random_span(int screen, int buffer, int *src, int *size, int *dst)
{
	int least = buffer < screen || one_in(20) ? 1 : screen;

	*size = one_in(4) ? least : one_in(3) ? buffer : least + below(buffer - least + 1);
	*src = below(buffer - *size + 1) + (one_in(30) ? buffer - *size + 1 : 0);
	*dst = one_in(3) || *size < screen ? 0 : -below(*size - screen + 1);
	if (one_in(20))
		*dst = below(4 * SIDE) - 2 * SIDE;
	if (one_in(60))
		*dst = one_in(2) ? -(1 << 30) : 1 << 30;
}

static void random_plane(struct scanout *s)
{
	const drmModeModeInfo *mode = s->mode ?: client.connector->modes;

	s->buffer = one_in(12) ? NULL : random_buffer();
	if (!s->buffer)
		return;
	random_span(mode->hdisplay, s->buffer->image.width, &s->src.x, &s->src.w, &s->dst.x);
	random_span(mode->vdisplay, s->buffer->image.height, &s->src.y, &s->src.h, &s->dst.y);
	s->dst.w = s->src.w + (one_in(30) ? 1 + below(SIDE) : 0);
	s->dst.h = s->src.h;
	s->fraction = one_in(30) ? 1 + below(0xffff) : 0;
}

static void call_set_plane(void)
{
	struct scanout s = now;

	random_plane(&s);
	if (attempt("SETPLANE", &s, is_legal(&s),
		    drmModeSetPlane(client.fd, client.plane, client.crtc, fb_of(&s), 0, s.dst.x,
				    s.dst.y, s.dst.w, s.dst.h, s.src.x << 16 | s.fraction,
				    s.src.y << 16, s.src.w << 16, s.src.h << 16)))
		now = s;
}

static bool set_crtc(struct buffer *buffer, int reach)
{
	struct scanout s = { .mode = random_mode(), .active = true, .buffer = buffer };

	s.dst = BOX(0, 0, s.mode->hdisplay, s.mode->vdisplay);
	s.src = s.dst;
	s.src.x = one_in(2) ? 0 : below(reach);
	s.src.y = one_in(2) ? 0 : below(reach);
	if (!attempt("SETCRTC", &s, is_legal(&s),
		     drmModeSetCrtc(client.fd, client.crtc, fb_of(&s), s.src.x, s.src.y,
				    &client.connector->connector_id, 1, s.mode)))
		return false;
	now = s;
	return true;
}

static void call_set_crtc(void)
{
	struct buffer *buffer = random_buffer();

	if (buffer && !one_in(10))
		set_crtc(buffer, SPARE);
	else if (outcome(true, drmModeSetCrtc(client.fd, client.crtc, 0, 0, 0, NULL, 0, NULL),
			 "SETCRTC off"))
		now = (struct scanout){};
}

static void kms_check(void)
{
	struct box shown = BOX(now.src.x - now.dst.x, now.src.y - now.dst.y, 0, 0);

	if (!now.active) {
		expect_black();
		return;
	}
	shown.w = now.mode->hdisplay;
	shown.h = now.mode->vdisplay;
	expect_image(is_visible(&now) ? &now.buffer->image : NULL, shown, palette, true);
}

/* Shows another buffer and draws on it, but reports no damage. */
static void call_draw_unreported(void)
{
	struct buffer *buffer = random_buffer();

	if (!buffer || buffer == now.buffer || !set_crtc(buffer, 1))
		return;
	image_draw(&buffer->image);
	image_draw(&buffer->image);
	kms_check();
}

/* Draws on a buffer, and lists the damage. Returns how many rectangles that has. */
static int draw_damage(struct buffer *buffer, struct drm_mode_rect clips[CLIPS_MAX])
{
	int count = 1 + below(CLIPS_MAX);

	for (int i = 0; i < count; i++) {
		struct box box = image_draw(&buffer->image);

		clips[i] = (struct drm_mode_rect){ box.x, box.y, box.x + box.w, box.y + box.h };
	}
	return count;
}

static void call_dirty(void)
{
	struct buffer *buffer = one_in(8) ? random_buffer() : now.buffer;
	drmModeClip clips[CLIPS_MAX] = { { 7, 7, 2, 2 } };
	struct drm_mode_rect rects[CLIPS_MAX];
	int count;

	if (!buffer)
		return;
	if (buffer == now.buffer && one_in(10))
		outcome(false, drmModeDirtyFB(client.fd, buffer->fb, clips, 1), "DIRTYFB inverted");

	count = draw_damage(buffer, rects);
	for (int i = 0; i < count; i++)
		clips[i] = (drmModeClip) { rects[i].x1, rects[i].y1, rects[i].x2, rects[i].y2 };
	if (one_in(6))
		count = 0;
	outcome(true, drmModeDirtyFB(client.fd, buffer->fb, count ? clips : NULL, count),
		"DIRTYFB %u, %d clips", buffer->fb, count);
}

static void wait_for_event(void)
{
	drmEventContext events = { .version = 2 };

	outcome(true, drmHandleEvent(client.fd, &events), "its event");
}

static void call_flip(void)
{
	struct scanout s = now;

	s.buffer = random_buffer();
	if (!s.buffer || !attempt("PAGE_FLIP", &s,
				  now.active && now.buffer && is_legal(&s) &&
					  s.buffer->image.format == now.buffer->image.format,
				  drmModePageFlip(client.fd, client.crtc, fb_of(&s),
						  DRM_MODE_PAGE_FLIP_EVENT, NULL)))
		return;
	now = s;
	wait_for_event();
}

/* Adds a blob to a request. The client's blobs last until it is closed. */
static void add_blob(drmModeAtomicReq *request, uint32_t object, const char *name, const void *data,
		     size_t size)
{
	uint32_t blob = 0;

	if (data)
		drmModeCreatePropertyBlob(client.fd, data, size, &blob);
	client_set_property(&client, request, object, name, blob);
}

static void add_plane(drmModeAtomicReq *request, const struct scanout *s)
{
	const struct {
		const char *name;
		int64_t value;
	} properties[] = {
		{ "FB_ID", fb_of(s) }, { "CRTC_ID", s->buffer ? client.crtc : 0 },
		{ "SRC_X", s->src.x << 16 | s->fraction }, { "SRC_Y", s->src.y << 16 },
		{ "SRC_W", s->src.w << 16 }, { "SRC_H", s->src.h << 16 },
		{ "CRTC_X", s->dst.x }, { "CRTC_Y", s->dst.y },
		{ "CRTC_W", s->dst.w }, { "CRTC_H", s->dst.h },
	};

	for (size_t i = 0; i < sizeof(properties) / sizeof(*properties); i++)
		client_set_property(&client, request, client.plane, properties[i].name,
				    properties[i].value);
}

static void add_crtc(drmModeAtomicReq *request, const struct scanout *s)
{
	add_blob(request, client.crtc, "MODE_ID", s->mode, sizeof(*s->mode));
	client_set_property(&client, request, client.crtc, "ACTIVE", s->active);
	client_set_property(&client, request, client.connector->connector_id, "CRTC_ID",
			    s->mode ? client.crtc : 0);
}

static void add_gamma(drmModeAtomicReq *request, const uint32_t *colours)
{
	struct drm_color_lut table[CLIENT_COLOURS];

	for (int i = 0; i < CLIENT_COLOURS; i++)
		table[i] = (struct drm_color_lut){
			.red = (colours[i] >> 16) * 0x101,
			.green = (colours[i] >> 8 & 0xff) * 0x101,
			.blue = (colours[i] & 0xff) * 0x101,
		};
	add_blob(request, client.crtc, "GAMMA_LUT", table, sizeof(table));
}

/* Changes any of the CRTC, the plane, the gamma table and the pixels, in one commit. */
static void call_atomic(void)
{
	bool crtc = one_in(2), plane = one_in(2), gamma = one_in(4), test = one_in(10);
	uint32_t flags = DRM_MODE_ATOMIC_ALLOW_MODESET, colours[CLIENT_COLOURS];
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	struct drm_mode_rect clips[CLIPS_MAX];
	struct scanout s = now;

	if (crtc) {
		s.mode = one_in(12) ? NULL : random_mode();
		s.active = s.mode && !one_in(8);
		add_crtc(request, &s);
	}
	if (plane) {
		random_plane(&s);
		add_plane(request, &s);
	}
	if (gamma) {
		random_palette(colours);
		add_gamma(request, colours);
	}
	if (s.buffer && s.buffer == now.buffer && is_legal(&s) && !test)
		add_blob(request, client.plane, "FB_DAMAGE_CLIPS", clips,
			 draw_damage(s.buffer, clips) * sizeof(*clips));

	/* Only a commit that involves an active CRTC has an event. */
	if (test)
		flags |= DRM_MODE_ATOMIC_TEST_ONLY;
	else if (s.active && (crtc || gamma || (plane && s.buffer)) && one_in(2))
		flags |= DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT;

	if (attempt(test ? "ATOMIC test" : "ATOMIC", &s, is_legal(&s),
		    drmModeAtomicCommit(client.fd, request, flags, NULL)) && !test) {
		now = s;
		if (gamma)
			memcpy(palette, colours, sizeof(palette));
		if (flags & DRM_MODE_PAGE_FLIP_EVENT && drmModeAtomicGetCursor(request))
			wait_for_event();
	}
	drmModeAtomicFree(request);
}

static void call_set_gamma(void)
{
	uint16_t ramp[16] = {};

	if (one_in(4))
		outcome(false, drmModeCrtcSetGamma(client.fd, client.crtc, 16, ramp, ramp, ramp),
			"SETGAMMA of 16 entries");
	random_palette(palette);
	outcome(true, client_set_gamma(&client, palette), "SETGAMMA");
}

/* Removing the framebuffer that is shown disables the plane. */
static void call_replace_buffer(void)
{
	struct buffer *buffer = &buffers[below(BUFFERS)];

	buffer_free(buffer);
	buffer_new(buffer, true);
}

static void kms_open(void)
{
	client_connect(&client);
	outcome(true, drmSetClientCap(client.fd, DRM_CLIENT_CAP_ATOMIC, 1), "SET_CLIENT_CAP");
	now = (struct scanout){};
	for (int i = 0; i < BUFFERS; i++)
		buffer_new(&buffers[i], i);
	call_set_gamma();
	set_crtc(buffers, 1);
}

static void kms_call(void)
{
	static void (* const calls[])(void) = {
		call_set_plane, call_set_plane, call_set_plane, call_atomic, call_atomic,
		call_atomic, call_atomic, call_dirty, call_dirty, call_dirty, call_set_crtc,
		call_set_crtc, call_flip, call_flip, call_set_gamma, call_replace_buffer,
		call_draw_unreported,
	};

	calls[below(sizeof(calls) / sizeof(*calls))]();
}

/* The client ends as if it had crashed, and leaves the kernel to remove its framebuffers. */
static void kms_close(void)
{
	for (int i = 0; i < BUFFERS; i++) {
		buffers[i].fb = 0;
		buffer_free(&buffers[i]);
	}
	close(client.fd);
}

const struct session kms_session = { kms_open, kms_call, kms_check, kms_close };

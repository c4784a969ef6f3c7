// SPDX-License-Identifier: GPL-2.0-only
/*
 * The primary plane, where pixels enter the driver
 *
 * A commit converts its damaged pixels to XRGB8888, rotates them into the frame and wakes the
 * worker. The frame is the driver's own copy of the screen, which the worker encodes and sends
 * later, so a commit never waits for the serial line.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>
#include <drm/drm_property.h>

#include "servga_drv.h"

/* &servga_device.line must hold a line of the plane, which may be a frame's row or its column. */
static_assert(SERVGA_LINES_MAX <= SERVGA_COLUMNS_MAX * SERVGA_CELL_WIDTH);

static const u32 servga_formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_C8,
};

static const u64 servga_modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID,
};

static u32 servga_from_rgb565(u32 pixel)
{
	u32 rgb = (pixel & 0xf800) << 8 | (pixel & 0x07e0) << 5 | (pixel & 0x001f) << 3;

	return rgb | (rgb >> 5 & 0x070007) | (rgb >> 6 & 0x000300);
}

/* Passes each channel of a colour through a gamma table. */
static u32 servga_apply_gamma(const u32 *table, u32 rgb)
{
	return (table[servga_channel(rgb, 0)] & 0xff0000) |
	       (table[servga_channel(rgb, 1)] & 0x00ff00) |
	       (table[servga_channel(rgb, 2)] & 0x0000ff);
}

/* Converts a line to the frame's pixels in place, backwards so that none is overwritten unread. */
static void servga_convert_line(struct servga_device *sdev, u32 *line, unsigned int pixels)
{
	u32 format = sdev->fb->format->format;

	if (format == DRM_FORMAT_XRGB8888)
		le32_to_cpu_array(line, pixels);
	else if (format == DRM_FORMAT_RGB565)
		for (unsigned int n = pixels; n--;)
			line[n] = servga_from_rgb565(le16_to_cpu(((__force __le16 *)line)[n]));
	else
		for (unsigned int n = pixels; n--;)
			line[n] = servga_frame_index(&sdev->frame, ((u8 *)line)[n]);

	for (unsigned int n = 0; sdev->has_gamma && n < pixels; n++)
		line[n] = servga_apply_gamma(sdev->frame.palette, line[n]);
}

/* Converts a pixel value in the format of the plane's framebuffer to the frame's RGB. */
u32 servga_plane_colour(struct servga_device *sdev, u32 pixel)
{
	cpu_to_le32s(&pixel);
	servga_convert_line(sdev, &pixel, 1);
	return pixel & SERVGA_RGB_MASK;
}

/* Returns the frame offset of a plane pixel, after rotation. */
static int servga_pixel_offset(const struct servga_device *sdev, int x, int y)
{
	int width = sdev->frame.width, lines = sdev->frame.lines;

	switch (sdev->settings.rotation) {
	case 90:
		return (lines - 1 - x) * width + y;
	case 180:
		return (lines - 1 - y) * width + width - 1 - x;
	case 270:
		return x * width + width - 1 - y;
	default:
		return y * width + x;
	}
}

/* Returns the change in frame offset for one step right in the plane. */
static int servga_pixel_step(const struct servga_device *sdev)
{
	return servga_pixel_offset(sdev, 1, 0) - servga_pixel_offset(sdev, 0, 0);
}

/* Reads one line of a rectangle of the plane's framebuffer, which is mapped at @data. */
static void servga_read_line(struct servga_device *sdev, u32 *line, const struct iosys_map *data,
			     const struct drm_rect *rect, int y)
{
	struct drm_rect strip = DRM_RECT_INIT(rect->x1, y, drm_rect_width(rect), 1);
	struct iosys_map dst = IOSYS_MAP_INIT_VADDR(line);

	drm_fb_memcpy(&dst, NULL, data, sdev->fb, &strip);
	servga_convert_line(sdev, line, drm_rect_width(rect));
}

/*
 * Copies a rectangle of the plane's framebuffer into the frame, and records the damage. The
 * rectangle may be anywhere: a plane can reach beyond the screen on every side.
 */
static void servga_blit(struct servga_device *sdev, const struct iosys_map *data,
			struct drm_rect clip)
{
	struct servga_frame *frame = &sdev->frame;
	int x, y, pixels, lines, step = servga_pixel_step(sdev);
	unsigned int width = frame->width, height = frame->lines;

	if (!drm_rect_intersect(&clip, &sdev->visible))
		return;
	x = clip.x1 - sdev->visible.x1;
	y = clip.y1 - sdev->visible.y1;
	pixels = drm_rect_width(&clip);
	lines = drm_rect_height(&clip);
	servga_rotate_size(sdev, &width, &height);
	if (drm_WARN_ON_ONCE(&sdev->drm, x + pixels > width || y + lines > height))
		return;

	for (int n = 0; n < lines; n++) {
		u32 *to = frame->pixel + servga_pixel_offset(sdev, x, y + n);
		u32 *line = step == 1 ? to : sdev->line;

		servga_read_line(sdev, line, data, &clip, clip.y1 + n);
		for (int i = 0; line != to && i < pixels; i++)
			to[i * step] = line[i];
	}

	clip = DRM_RECT_INIT(x, y, pixels, lines);
	drm_rect_rotate(&clip, width, height, DRM_MODE_ROTATE_0 << sdev->settings.rotation / 90);
	servga_frame_damage(frame, clip.x1, clip.y1, clip.x2, clip.y2);
	servga_worker_damage(sdev, pixels * lines);
}

/**
 * servga_plane_copy_changes() - Copy whatever differs between the plane's framebuffer and the frame
 * @sdev: the device, with &servga_device.frame_lock held
 * @data: the framebuffer's pixels
 *
 * If nothing differs, there is no damage and the worker is not woken.
 */
void servga_plane_copy_changes(struct servga_device *sdev, const struct iosys_map *data)
{
	const struct drm_rect *visible = &sdev->visible;
	int step = servga_pixel_step(sdev);

	for (int y = visible->y1; y < visible->y2; y++) {
		const u32 *old = sdev->frame.pixel + servga_pixel_offset(sdev, 0, y - visible->y1);
		int first = 0, end = drm_rect_width(visible);

		servga_read_line(sdev, sdev->line, data, visible, y);
		while (first < end && sdev->line[first] == old[first * step])
			first++;
		while (first < end && sdev->line[end - 1] == old[(end - 1) * step])
			end--;
		servga_blit(sdev, data, DRM_RECT_INIT(visible->x1 + first, y, end - first, 1));
	}
}

/*
 * Clears the frame to black. That needs true colour, since a palette's entry 0 may be any colour.
 */
static void servga_clear_frame(struct servga_device *sdev)
{
	struct servga_frame *frame = &sdev->frame;

	frame->indexed = false;
	memset32(frame->pixel, 0, sdev->frame_pixels);
	bitmap_fill(frame->damaged, SERVGA_DAMAGE_BITS);
	servga_worker_damage(sdev, frame->width * frame->lines);
}

/**
 * servga_plane_set_mode() - Give the frame the size of the CRTC's mode
 * @sdev: the device, with &servga_device.frame_lock held
 * @mode: the mode, which has been validated
 *
 * Return: whether the size has changed, in which case the frame is now black.
 */
bool servga_plane_set_mode(struct servga_device *sdev, const struct drm_display_mode *mode)
{
	unsigned int width = mode->hdisplay, lines = mode->vdisplay;

	servga_rotate_size(sdev, &width, &lines);
	if ((sdev->frame.width == width && sdev->frame.lines == lines) ||
	    drm_WARN_ON(&sdev->drm, width * lines > sdev->frame_pixels))
		return false;

	sdev->frame.width = width;
	sdev->frame.lines = lines;
	servga_clear_frame(sdev);
	return true;
}

/*
 * Loads the CRTC's gamma table, or a linear one, as the frame's palette. For C8 that gives each
 * index its colour; for the other formats it is applied to each channel, unless it is linear.
 *
 * The fbdev takes no notice of a client's table, and at depth 8 has a colour map of its own. The
 * fbdev helper stores that map in the gamma table too, where it is not meant for a client's RGB.
 */
static void servga_load_palette(struct servga_device *sdev, const struct drm_property_blob *gamma)
{
	const struct drm_color_lut *entry = gamma ? gamma->data : NULL;
	struct servga_frame *frame = &sdev->frame;
	bool linear = true, fbdev = servga_fbdev_is_on_plane(sdev);

	for (unsigned int i = 0; i < SERVGA_LUT_SIZE; i++) {
		frame->palette[i] = entry ? servga_rgb(entry[i].red, entry[i].green,
						       entry[i].blue) :
					    i * 0x010101;
		linear &= frame->palette[i] == i * 0x010101;
	}
	if (fbdev)
		memcpy(frame->palette, sdev->fbdev.colours, sizeof(frame->palette));
	else if (sdev->settings.depth == 8)
		fbdev = !memcmp(frame->palette, sdev->fbdev.colours, sizeof(frame->palette));

	frame->indexed = sdev->fb->format->format == DRM_FORMAT_C8;
	frame->index_bits = 0;
	sdev->has_gamma = !frame->indexed && !linear && !fbdev;
}

/* Copies a commit's damage, or with @full_update all that is visible. */
static void servga_plane_copy(struct servga_device *sdev, struct drm_plane_state *old,
			      struct drm_plane_state *new, const struct drm_crtc_state *crtc_state,
			      bool full_update)
{
	const struct iosys_map *data = to_drm_shadow_plane_state(new)->data;
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect clip;

	if (full_update || !old->visible || old->fb->format != new->fb->format ||
	    !drm_plane_get_damage_clips_count(new) || crtc_state->color_mgmt_changed) {
		servga_load_palette(sdev, crtc_state->gamma_lut);
		servga_blit(sdev, data, sdev->visible);
		return;
	}
	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &clip)
		servga_blit(sdev, data, clip);
}

static int servga_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	/* Pixels are copied whole, so a fractional origin cannot be shown. */
	if ((new->src_x | new->src_y) & 0xffff)
		return -EINVAL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);
	/* The fbdev helper leaves the gamma table, which the next client would inherit. */
	if (crtc_state && new->fb != old->fb && servga_fbdev_owns(to_servga(plane->dev), new->fb))
		drm_property_replace_blob(&crtc_state->gamma_lut, NULL);
	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, true);
}

static void servga_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct servga_device *sdev = to_servga(plane->dev);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &sdev->crtc);
	bool showed_fbdev, owner_changed;
	struct drm_rect damage;
	int idx;

	if (!drm_dev_enter(plane->dev, &idx))
		return;

	if (!drm_atomic_helper_damage_merged(old, new, &damage))
		damage = (struct drm_rect){};

	mutex_lock(&sdev->frame_lock);
	showed_fbdev = servga_fbdev_is_on_plane(sdev);
	WRITE_ONCE(sdev->fb, new->fb);
	drm_rect_fp_to_int(&sdev->visible, &new->src);
	owner_changed = servga_fbdev_is_on_plane(sdev) != showed_fbdev;

	if (new->visible) {
		bool resized = servga_plane_set_mode(sdev, &crtc_state->mode);

		if (!drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE)) {
			servga_plane_copy(sdev, old, new, crtc_state, resized || owner_changed);
			drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
			sdev->frame.from_client = !servga_fbdev_is_on_plane(sdev);
		}
	} else {
		servga_clear_frame(sdev);
		sdev->frame.from_client = false;
	}

	if (owner_changed)
		servga_fbdev_cover_changed(sdev);
	servga_rescan_plane_updated(sdev, state);
	servga_console_plane_updated(sdev, new->fb != old->fb,
				     drm_rect_width(&damage) * drm_rect_height(&damage));
	mutex_unlock(&sdev->frame_lock);

	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs servga_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = servga_plane_atomic_check,
	.atomic_update = servga_plane_atomic_update,
};

static const struct drm_plane_funcs servga_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

int servga_plane_init(struct servga_device *sdev)
{
	int ret;

	ret = drm_universal_plane_init(&sdev->drm, &sdev->plane, 0, &servga_plane_funcs,
				       servga_formats, ARRAY_SIZE(servga_formats), servga_modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(&sdev->plane, &servga_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&sdev->plane);
	return 0;
}

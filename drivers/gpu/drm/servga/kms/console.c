// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tracking fbcon's font and palette, as hints that let the encoder recognise text in the pixels
 *
 * fbcon has no interface for this, but it loads the fbdev's colour map whenever it binds, switches
 * to a VT on that fbdev, redraws it or changes its palette. That VT is then the foreground console,
 * which identifies it, and a work item copies its state under the console lock. No drawing
 * operation is hooked, and nothing runs while the console is idle.
 */

#include <linux/console.h>
#include <linux/consolemap.h>
#include <linux/fb.h>
#include <linux/selection.h>
#include <linux/vt_kern.h>

#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_framebuffer.h>

#include "servga_drv.h"

#if IS_ENABLED(CONFIG_FRAMEBUFFER_CONSOLE)

/*
 * No notifier reports a new Unicode map, so the VT is read again this long after a change or any
 * output. A shorter delay would take the console lock and copy the font more often.
 */
#define RECHECK_MS	100

static void servga_console_read_now(struct servga_console_watch *watch)
{
	mod_delayed_work(system_freezable_wq, &watch->work, 0);
}

static void servga_console_read_later(struct servga_console_watch *watch)
{
	queue_delayed_work(system_freezable_wq, &watch->work, msecs_to_jiffies(RECHECK_MS));
}

/* Tells the encoder that the frame is no longer a text console. A width of 0 means that. */
static void servga_console_invalidate(struct servga_device *sdev)
{
	if (!sdev->frame.console.width)
		return;
	sdev->frame.console.width = 0;
	sdev->frame.console.serial++;
	servga_worker_damage(sdev, 0);
}

/* Returns whether fbcon rotates a VT by a quarter turn, which only its size gives away. */
static bool servga_console_is_turned(const struct fb_var_screeninfo *var, const struct vc_data *vc)
{
	return vc->vc_cols == var->yres / vc->vc_font.width &&
	       vc->vc_rows == var->xres / vc->vc_font.height;
}

static void servga_console_read_font(struct servga_device *sdev, const struct vc_data *vc)
{
	struct servga_console *console = &sdev->console.seen;
	unsigned int width = vc->vc_font.width, height = vc->vc_font.height;
	bool turned = servga_console_is_turned(&sdev->fbdev.info->var, vc);
	const u8 *data = vc->vc_font.data;

	/* The encoder can match only unrotated glyphs of width 8 and height up to 16. */
	if (width == SERVGA_CELL_WIDTH && height <= SERVGA_HEIGHT_MAX && !turned &&
	    !sdev->settings.rotation)
		console->glyphs = min_t(unsigned int, vc->vc_font.charcount, SERVGA_FONT_GLYPHS);
	for (unsigned int i = 0; i < console->glyphs; i++) {
		memcpy(console->glyph[i].line, data + i * height, height);
		console->unicode[i] = inverse_translate(vc, i, true);
	}

	console->turned = turned != (sdev->settings.rotation % 180 != 0);
	console->width = console->turned ? height : width;
	console->height = console->turned ? width : height;
}

/*
 * Copies the VT's font, and its palette as framebuffer pixel values. Returns false if the VT is in
 * the background: fbcon then leaves its pixels alone, so the previous copy is still right.
 */
static bool servga_console_read(struct servga_device *sdev)
{
	struct servga_console_watch *watch = &sdev->console;
	const struct vc_data *vc = vc_cons[fg_console].d;
	const struct fb_info *info = sdev->fbdev.info;
	const u32 *truecolor = info->pseudo_palette;

	if (info->fbcon_par && READ_ONCE(watch->vt) != fg_console)
		return false;

	memset(&watch->seen, 0, sizeof(watch->seen));
	if (!info->fbcon_par || !vc || vc->vc_mode != KD_TEXT || !vc->vc_font.data)
		return true;

	servga_console_read_font(sdev, vc);
	for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
		watch->seen.palette[i] = info->fix.visual == FB_VISUAL_TRUECOLOR ?
					 truecolor[color_table[i]] : color_table[i];
	return true;
}

/* Stores the result of servga_console_read() in the frame, and wakes the worker if it differs. */
static void servga_console_publish(struct servga_device *sdev)
{
	struct servga_console *console = &sdev->frame.console, *seen = &sdev->console.seen;

	if (!seen->width || !servga_fbdev_is_on_plane(sdev)) {
		servga_console_invalidate(sdev);
		return;
	}

	for (unsigned int i = 0; i < SERVGA_COLOURS; i++)
		seen->palette[i] = servga_plane_colour(sdev, seen->palette[i]);
	seen->serial = console->serial;
	if (!memcmp(console, seen, sizeof(*console)))
		return;

	seen->serial++;
	memcpy(console, seen, sizeof(*console));
	servga_worker_damage(sdev, 0);
	servga_console_read_later(&sdev->console);
}

/* The locks are not nested, so that the console never waits for a frame to be copied. */
static void servga_console_work(struct work_struct *work)
{
	struct servga_device *sdev = container_of(work, struct servga_device, console.work.work);
	bool in_front;
	int idx;

	if (!drm_dev_enter(&sdev->drm, &idx))
		return;

	console_lock();
	in_front = servga_console_read(sdev);
	console_unlock();

	if (in_front) {
		mutex_lock(&sdev->frame_lock);
		servga_console_publish(sdev);
		mutex_unlock(&sdev->frame_lock);
	}
	drm_dev_exit(idx);
}

/* This runs in any context that can print. During an oops, a workqueue's lock may be held. */
static int servga_console_notify(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct servga_console_watch *watch = container_of(notifier, typeof(*watch), notifier);
	const struct vt_notifier_param *param = data;

	if (event == VT_UPDATE && !oops_in_progress && param->vc->vc_num == READ_ONCE(watch->vt))
		servga_console_read_later(watch);
	return NOTIFY_DONE;
}

/* Notes that the fbdev's colour map was loaded, as fbcon does for a VT that it is about to draw. */
void servga_console_cmap_loaded(struct servga_device *sdev)
{
	int idx;

	if (oops_in_progress || !drm_dev_enter(&sdev->drm, &idx))
		return;
	WRITE_ONCE(sdev->console.vt, READ_ONCE(fg_console));
	servga_console_read_now(&sdev->console);
	drm_dev_exit(idx);
}

/**
 * servga_console_plane_updated() - Check whether it is still the console that draws the frame
 * @sdev: the device, with &servga_device.frame_lock held
 * @flipped: whether the plane's framebuffer has changed
 * @pixels: how many pixels were damaged
 *
 * No notifier reports KD_GRAPHICS or the unbinding of fbcon, and neither matters until something is
 * drawn. A commit may already hold the console lock, so this only tests for them without locking.
 */
void servga_console_plane_updated(struct servga_device *sdev, bool flipped, unsigned int pixels)
{
	const struct servga_console *console = &sdev->frame.console;
	struct servga_console_watch *watch = &sdev->console;

	if (!servga_fbdev_is_on_plane(sdev)) {
		servga_console_invalidate(sdev);
	} else if (READ_ONCE(watch->vt) != READ_ONCE(fg_console)) {
		/* fbcon only erases its cursor on leaving a VT. More damage is from a program. */
		if (pixels > console->width * console->height)
			servga_console_invalidate(sdev);
	} else if (flipped || (console->width && (READ_ONCE(console_blanked) ||
						  !READ_ONCE(sdev->fbdev.info->fbcon_par)))) {
		servga_console_read_now(watch);
	}
}

/* Updates the frame's copy of the font and palette, and waits until that is done. */
void servga_console_flush(struct servga_device *sdev)
{
	struct servga_console_watch *watch = &sdev->console;
	int idx;

	if (!drm_dev_enter(&sdev->drm, &idx))
		return;
	mutex_lock(&sdev->frame_lock);
	if (servga_fbdev_is_on_plane(sdev))
		servga_console_read_now(watch);
	mutex_unlock(&sdev->frame_lock);
	drm_dev_exit(idx);

	flush_work(&watch->work.work);
}

void servga_console_init(struct servga_device *sdev)
{
	INIT_DELAYED_WORK(&sdev->console.work, servga_console_work);
	sdev->console.notifier.notifier_call = servga_console_notify;
}

/* Starts following the console on the device's fbdev, which fbcon may already have drawn on. */
void servga_console_start(struct servga_device *sdev)
{
	servga_console_cmap_loaded(sdev);
	register_vt_notifier(&sdev->console.notifier);
}

/* Undoes servga_console_start(), if that was called. The DRM device must be unplugged. */
void servga_console_stop(struct servga_device *sdev)
{
	if (sdev->fbdev.info)
		unregister_vt_notifier(&sdev->console.notifier);
	cancel_delayed_work_sync(&sdev->console.work);
}

#endif

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVGA_DRV_H
#define SERVGA_DRV_H

#include <linux/completion.h>
#include <linux/kfifo.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "servga_pipeline.h"
#include "servga_debounce.h"

/**
 * struct servga_settings - What the user has chosen
 * @baud: as &servga_display.baud
 * @width: of the preferred mode, or 0 for the display's usual one
 * @lines: of that mode
 * @depth: the bits to a pixel of the fbdev
 * @rotation: how far the picture is turned on the monitor, in degrees anticlockwise
 * @dither: whether colours may be mixed
 */
struct servga_settings {
	u32 baud;
	unsigned int width;
	unsigned int lines;
	unsigned int depth;
	u32 rotation;
	bool dither;
};

/**
 * struct servga_flash_request - What user space wants done with the board's flash
 * @pending: whether the worker has yet to take it up
 * @job: the job
 * @slot: its slot
 * @written: how much of @picture has been given
 * @picture: the picture to store; the worker reads it unlocked while it is busy
 */
struct servga_flash_request {
	bool pending;
	enum servga_flash_job job;
	u8 slot;
	unsigned int written;
	u8 *picture;
};

/**
 * struct servga_status - What user space may read of the worker's state
 * @display: the display that last answered, or until then the one that is expected
 * @presence: whether it is there; not known until one has answered
 * @mode: its mode, once a frame has been read
 * @flash: how the last job on its flash stands
 * @stored: the bytes of that job's picture that have been sent
 * @slots: which of its slots hold a picture
 * @counters: the link's counters
 * @shown: the newest frame that the display shows in full
 * @connected: whether the link is up
 * @blind: whether that is only assumed, for want of a return line
 * @baud: the line's present rate
 * @version: the display's protocol version, or 0 before one has answered
 * @cell_height: the cell height in use
 */
struct servga_status {
	const struct servga_display *display;
	enum drm_connector_status presence;
	const struct servga_mode *mode;
	enum servga_flash_state flash;
	unsigned int stored;
	u8 slots;
	struct servga_counters counters;
	u64 shown;
	u64 connected;
	u64 blind;
	u64 baud;
	u64 version;
	u64 cell_height;
};

/**
 * struct servga_device - One display
 * @drm: the DRM device
 * @plane: its only plane
 * @crtc: its only CRTC
 * @encoder: its only encoder
 * @connector: its only connector
 * @port_name: how messages name the port
 * @expected: the display that is expected
 * @settings: what the user has chosen
 * @frame_lock: protects @frame, @lut, @line and @debounce; never held while waiting for the line
 * @frame: the newest frame
 * @frame_pixels: how many it has room for
 * @lut: the pixel of the frame for each index
 * @line: scratch space for a line that is to be turned
 * @debounce: when its damage is to be read
 * @status_lock: protects @status and @request
 * @status: a copy of the worker's state
 * @request: work for the flash
 * @detected: completed when a display first answers
 * @hotplug: tells clients that @status has another display, or none
 * @announced: whether there may be any clients to tell
 * @received: bytes from the port; it alone writes, and the worker alone reads
 * @queue: runs @kick and @timer, one at a time; they are the worker
 * @kick: runs when bytes or damage arrive
 * @timer: runs at the next deadline
 * @stopped: tells the worker to do nothing more
 * @pipeline: everything from pixels to bytes; the worker's own
 * @fitter_state: memory for the fitter of @pipeline
 * @logged_events: the link's news that has been logged; the worker's own
 */
struct servga_device {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	const char *port_name;
	const struct servga_display *expected;
	struct servga_settings settings;

	struct mutex frame_lock; /* see above */
	struct servga_frame frame;
	unsigned int frame_pixels;
	u32 lut[SERVGA_LUT_SIZE];
	u32 line[SERVGA_LINES_MAX];
	struct servga_debounce debounce;

	struct mutex status_lock; /* see above */
	struct servga_status status;
	struct servga_flash_request request;
	struct completion detected;
	struct work_struct hotplug;
	bool announced;

	DECLARE_KFIFO(received, u8, 512);
	struct workqueue_struct *queue;
	struct work_struct kick;
	struct delayed_work timer;
	bool stopped;
	struct servga_pipeline *pipeline;
	void *fitter_state;
	unsigned long logged_events;
};

static inline struct servga_device *to_servga(struct drm_device *drm)
{
	return container_of(drm, struct servga_device, drm);
}

/* Turns a size of the framebuffer into the display's, or back. */
static inline void servga_rotate_size(const struct servga_device *sdev, unsigned int *width,
				      unsigned int *lines)
{
	if (sdev->settings.rotation % 180)
		swap(*width, *lines);
}

/* servga_drv.c */
struct servga_device *servga_create(struct device *dev, const struct servga_display *display,
				    const char *port_name);
int servga_register(struct servga_device *sdev, struct servga_port *port);
void servga_unregister(struct servga_device *sdev);
extern const struct dev_pm_ops servga_pm_ops;

/* servga_settings.c */
int servga_settings_check(void);
int servga_settings_read(struct servga_settings *settings, struct device *dev,
			 const struct servga_display *display);

/* servga_kms.c, servga_plane.c and servga_connector.c */
int servga_kms_init(struct servga_device *sdev);
int servga_plane_init(struct servga_device *sdev);
int servga_connector_init(struct servga_device *sdev);

/* servga_fbdev.c */
void servga_fbdev_init(struct servga_device *sdev);
void servga_fbdev_flush(struct servga_device *sdev);

/* servga_worker_run.c */
int servga_worker_init(struct servga_device *sdev);
void servga_worker_start(struct servga_device *sdev);
void servga_worker_stop(struct servga_device *sdev);
struct servga_status servga_status(struct servga_device *sdev);
void servga_worker_damage(struct servga_device *sdev, unsigned int pixels);
void servga_worker_receive(struct servga_device *sdev, const u8 *data, size_t size);

/* servga_sysfs.c and servga_sysfs_flash.c */
extern const struct attribute_group servga_flash_group;
extern const struct attribute_group *servga_groups[];

/* servga_serdev.c and servga_ldisc.c */
#if IS_ENABLED(CONFIG_SERIAL_DEV_BUS)
int servga_serdev_register(void);
void servga_serdev_unregister(void);
#else
static inline int servga_serdev_register(void) { return 0; }
static inline void servga_serdev_unregister(void) { }
#endif
int servga_ldisc_register(void);
void servga_ldisc_unregister(void);

#endif

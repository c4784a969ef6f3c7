/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The device, shared by the KMS objects, the worker, sysfs and the ports
 *
 * A commit copies pixels into the device's frame (kms/). The worker copies what has changed in it
 * and runs the pipeline, which writes bytes to a port (port/).
 */
#ifndef SERVGA_DRV_H
#define SERVGA_DRV_H

#include <linux/completion.h>
#include <linux/hrtimer.h>
#include <linux/iosys-map.h>
#include <linux/kfifo.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "servga_compat.h"
#include "servga_debounce.h"
#include "servga_pipeline.h"

/**
 * struct servga_settings - A device's configuration, from properties and module parameters
 * @baud: the current baud rate
 * @width: the width of the preferred mode, or 0 for the display's default
 * @lines: the height of the preferred mode
 * @depth: the fbdev's bits per pixel
 * @rotation: the framebuffer's rotation on the screen, in degrees anticlockwise
 * @dither: whether to dither colours that the display lacks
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
 * struct servga_flash_request - A job for the PIC18 board's flash, from sysfs to the worker
 * @pending: whether the worker has yet to start the job
 * @job: the job
 * @slot: the job's slot
 * @written: the bytes of @picture that user space has written
 * @picture: the picture to store, or NULL before the first; the worker reads it without the lock
 *           while the job is busy
 */
struct servga_flash_request {
	bool pending;
	enum servga_flash_job job;
	u8 slot;
	unsigned int written;
	u8 *picture;
};

/**
 * struct servga_vblank - The simulated vertical blanking
 * @timer: expires at the next vblank, while anything waits for one
 * @period_ns: the time from one to the next
 */
struct servga_vblank {
	struct hrtimer timer;
	u32 period_ns;
};

/**
 * struct servga_rescan - The state for rescanning a framebuffer whose damage is not reported
 * @work: runs periodically, while the plane has such a framebuffer
 * @lit: whether the plane is visible on an active CRTC
 * @announces: whether its client has shown that it reports damage or flips
 * @swapped: whether a commit has only replaced the framebuffer, since the plane was last set up
 */
struct servga_rescan {
	struct delayed_work work;
	bool lit;
	bool announces;
	bool swapped;
};

/**
 * enum servga_cover - What the display shows in the place of the fbdev
 * @SERVGA_COVER_NONE: nothing; it shows the fbdev
 * @SERVGA_COVER_CLIENT: what a DRM client has chosen
 * @SERVGA_COVER_BLANK: black, because the fbdev is blanked
 * @SERVGA_COVER_FLASH: a picture from its flash
 */
enum servga_cover {
	SERVGA_COVER_NONE,
	SERVGA_COVER_CLIENT,
	SERVGA_COVER_BLANK,
	SERVGA_COVER_FLASH,
};

/**
 * struct servga_fbdev - The state of the fbdev emulation
 * @info: the fbdev, or NULL; set once, and valid until the device is unplugged
 * @drawn: whether a program has drawn on it since its &enum servga_cover last changed
 * @stale_pages: whether the pages that deferred I/O reports next were drawn before that change
 * @colours: its colour map at depth 8, as XRGB8888; protected by &servga_device.frame_lock
 */
struct servga_fbdev {
	struct fb_info *info;
	bool drawn;
	int stale_pages;
	u32 colours[SERVGA_LUT_SIZE];
};

/**
 * struct servga_console_watch - The state for following the console that draws on the fbdev
 * @vt: the VT that was in front when the fbdev's colour map was last loaded
 * @notifier: reports output to that VT
 * @work: copies that VT's font and colours to the frame
 * @seen: the copy on its way; private to @work
 */
struct servga_console_watch {
	int vt;
	struct notifier_block notifier;
	struct delayed_work work;
	struct servga_console seen;
};

/**
 * struct servga_status - A snapshot of the worker's state, for sysfs and the connector
 * @display: the display that last replied, or until then the expected one
 * @presence: the connector status; unknown until a display has replied
 * @mode: the display's mode, or NULL until a frame has been read
 * @flash: the state of the last job on the PIC18 board's flash memory
 * @recalled: whether the display shows a picture from its flash
 * @stored: the bytes of that job's picture that have been sent
 * @slots: a bit for each flash slot that holds a picture
 * @counters: the link's counters
 * @shown: the serial number of the newest frame that the display shows in full
 * @connected: whether the link is up
 * @blind: whether the link is only assumed to be up, because there is no return wire
 * @baud: the rate that the port reports
 * @version: the display's protocol version, or 0 before a display has replied
 * @features: its SERVGA_FEATURE flags
 * @speed: the bytes that it takes in a second if it is on USB, or else 0
 * @about: the fields of its ABOUT, or zeros
 * @cell_height: the height in pixels of the cells in which text is sent
 * @losses: a bit for each &enum servga_loss in the newest frame that was encoded
 */
struct servga_status {
	const struct servga_display *display;
	enum drm_connector_status presence;
	const struct servga_mode *mode;
	enum servga_flash_state flash;
	bool recalled;
	unsigned int stored;
	u8 slots;
	struct servga_counters counters;
	u64 shown;
	u64 connected;
	u64 blind;
	u64 baud;
	u64 version;
	u64 features;
	u64 speed;
	u8 about[SERVGA_ABOUT_SIZE];
	u64 cell_height;
	unsigned int losses;
};

/**
 * struct servga_logged - The state of the link and the encoder, as the log last reported it
 * @events: a bit for each &enum servga_link_event that has been reported
 * @connected: whether the link was up
 * @failed_greetings: &servga_stream.failed_greetings
 * @idents: &servga_link.idents
 * @counters: the link's counters
 * @mode: the display's mode
 */
struct servga_logged {
	unsigned long events;
	bool connected;
	unsigned int failed_greetings;
	unsigned int idents;
	struct servga_counters counters;
	const struct servga_mode *mode;
};

/**
 * struct servga_device - One display
 * @drm: the DRM device
 * @plane: its only plane
 * @crtc: its only CRTC
 * @encoder: its only encoder
 * @connector: its only connector
 * @vblank: the CRTC's vblanks
 * @fbdev: the fbdev emulation
 * @card: the parent device of /dev/dri/cardN; see servga_card.c
 * @port_name: the port's name in log messages
 * @expected: the display that the device was configured for
 * @settings: the configuration
 * @frame_lock: protects @fb to @debounce; held for a copy, and never for encoding or the wire
 * @fb: the plane's framebuffer, or NULL; may be compared without the lock
 * @visible: the part of @fb that is on the screen, if any is
 * @rescan: follows @fb if its client does not report damage
 * @frame: the driver's copy of the screen, which commits write and the worker reads
 * @frame_pixels: the number of pixels for which @frame has room; only grows, so needs no lock
 * @has_gamma: whether &servga_frame.palette is a gamma table, to be applied to RGB pixels
 * @line: scratch space for a line that is being rotated or compared
 * @debounce: when to read the damage in @frame
 * @console: keeps &servga_frame.console up to date
 * @status_lock: protects @status to @renegotiate
 * @status: a copy of the worker's state
 * @request: the flash job from sysfs
 * @max_speed: the highest rate that sysfs allows, or 0 for that of @settings
 * @renegotiate: whether the link has yet to be given @max_speed
 * @detected: completed when a display first replies
 * @hotplug: notifies clients that the display in @status has changed or gone
 * @registered: whether the DRM device is registered, and so may have clients
 * @reboot: closes the link before the machine restarts or powers off
 * @received: bytes from the port; lockless, as only the port writes and only the worker reads
 * @queue: runs @kick and @timer, one at a time; together they are the worker
 * @kick: runs when bytes or damage arrive, or the port has room again
 * @timer: runs at the next deadline
 * @keep_alive: polls the display while the worker is encoding, and so is not using the link
 * @call_lock: held during servga_worker_call(), so that stopping can wait for that
 * @stopped: makes the worker return at once
 * @pipeline: the stages from pixels to bytes; private to the worker
 * @frame_copy: the copy of @frame that @pipeline works from
 * @link_memory: memory for the link of @pipeline
 * @logged: what has been logged; private to the worker
 */
struct servga_device {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct servga_vblank vblank;
	struct servga_fbdev fbdev;
	struct device *card;
	const char *port_name;
	const struct servga_display *expected;
	struct servga_settings settings;

	struct mutex frame_lock; /* protects fb to debounce */
	struct drm_framebuffer *fb;
	struct drm_rect visible;
	struct servga_rescan rescan;
	struct servga_frame frame;
	unsigned int frame_pixels;
	bool has_gamma;
	u32 line[SERVGA_COLUMNS_MAX * SERVGA_CELL_WIDTH];
	struct servga_debounce debounce;
	struct servga_console_watch console;

	struct mutex status_lock; /* protects status, request, max_speed and renegotiate */
	struct servga_status status;
	struct servga_flash_request request;
	unsigned int max_speed;
	bool renegotiate;
	struct completion detected;
	struct work_struct hotplug;
	bool registered;
	struct notifier_block reboot;

	DECLARE_KFIFO(received, u8, 512);
	struct workqueue_struct *queue;
	struct work_struct kick;
	struct delayed_work timer;
	struct delayed_work keep_alive;
	struct mutex call_lock; /* orders servga_worker_call() and stopped */
	bool stopped;
	struct servga_pipeline *pipeline;
	struct servga_frame frame_copy;
	void *link_memory;
	struct servga_logged logged;
};

static inline struct servga_device *to_servga(struct drm_device *drm)
{
	return container_of(drm, struct servga_device, drm);
}

/* Converts a size from the framebuffer's orientation to the display's, or back. */
static inline void servga_rotate_size(const struct servga_device *sdev, unsigned int *width,
				      unsigned int *lines)
{
	if (sdev->settings.rotation % 180)
		swap(*width, *lines);
}

/* Converts a colour of 16 bits a channel, as in gamma tables and colour maps, to XRGB8888. */
static inline u32 servga_rgb(u16 red, u16 green, u16 blue)
{
	return red >> 8 << 16 | green >> 8 << 8 | blue >> 8;
}

/* servga_drv.c */
struct servga_device *servga_create(struct device *dev, const struct servga_display *display,
				    const char *port_name, const char *short_name);
int servga_make_room(struct servga_device *sdev, const struct servga_display *display);
int servga_register(struct servga_device *sdev, struct servga_port *port);
void servga_unregister(struct servga_device *sdev);
extern const struct dev_pm_ops servga_pm_ops;

/* servga_card.c */
int servga_card_init(struct servga_device *sdev, const char *name);
void servga_card_link(struct servga_device *sdev);
void servga_card_unlink(struct servga_device *sdev);

/* servga_log.c */
void servga_log_changes(struct servga_device *sdev);

/* servga_settings.c */
int servga_settings_check(void);
int servga_settings_read(struct servga_settings *settings, struct device *dev,
			 const struct fwnode_handle *node, const struct servga_display *display);
extern const struct attribute_group *servga_driver_groups[];

/* kms/crtc.c, kms/plane.c and kms/connector.c */
int servga_kms_init(struct servga_device *sdev);
int servga_plane_init(struct servga_device *sdev);
u32 servga_plane_colour(struct servga_device *sdev, u32 pixel);
bool servga_plane_set_mode(struct servga_device *sdev, const struct drm_display_mode *mode);
void servga_plane_copy_changes(struct servga_device *sdev, const struct iosys_map *data);
int servga_connector_init(struct servga_device *sdev);

/* kms/rescan.c */
void servga_rescan_init(struct servga_device *sdev);
void servga_rescan_stop(struct servga_device *sdev);
void servga_rescan_plane_updated(struct servga_device *sdev, struct drm_atomic_state *state);
void servga_rescan(struct servga_device *sdev);

/* kms/screenshot.c */
int servga_screenshot(struct servga_device *sdev, void __user *arg);

/* kms/vblank.c */
int servga_vblank_init(struct servga_device *sdev);
void servga_vblank_on(struct servga_device *sdev);
void servga_vblank_off(struct servga_device *sdev);
bool servga_vblank_is_awaited(const struct drm_crtc_state *crtc_state);
void servga_vblank_complete(struct servga_device *sdev, struct drm_atomic_state *state);
int servga_vblank_enable(struct drm_crtc *crtc);
void servga_vblank_disable(struct drm_crtc *crtc);
bool servga_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq);

/* kms/console.c */
#if IS_ENABLED(CONFIG_FRAMEBUFFER_CONSOLE)
void servga_console_init(struct servga_device *sdev);
void servga_console_start(struct servga_device *sdev);
void servga_console_stop(struct servga_device *sdev);
void servga_console_flush(struct servga_device *sdev);
void servga_console_cmap_loaded(struct servga_device *sdev);
void servga_console_plane_updated(struct servga_device *sdev, bool flipped, unsigned int pixels);
#else
static inline void servga_console_init(struct servga_device *sdev) { }
static inline void servga_console_start(struct servga_device *sdev) { }
static inline void servga_console_stop(struct servga_device *sdev) { }
static inline void servga_console_flush(struct servga_device *sdev) { }
static inline void servga_console_cmap_loaded(struct servga_device *sdev) { }
static inline void servga_console_plane_updated(struct servga_device *sdev, bool flipped,
						unsigned int pixels) { }
#endif

/* kms/fbdev.c */
#ifdef CONFIG_DRM_FBDEV_EMULATION
void servga_fbdev_init(struct servga_device *sdev);
void servga_fbdev_restore(struct servga_device *sdev);
void servga_fbdev_hotplugged(struct servga_device *sdev);
void servga_fbdev_flush(struct servga_device *sdev);
bool servga_fbdev_owns(struct servga_device *sdev, const struct drm_framebuffer *fb);
void servga_fbdev_cover_changed(struct servga_device *sdev);
enum servga_cover servga_fbdev_hidden_by(struct servga_device *sdev);
#else
static inline void servga_fbdev_init(struct servga_device *sdev) { }
static inline void servga_fbdev_restore(struct servga_device *sdev) { }
static inline void servga_fbdev_hotplugged(struct servga_device *sdev) { }
static inline void servga_fbdev_flush(struct servga_device *sdev) { }
static inline void servga_fbdev_cover_changed(struct servga_device *sdev) { }
static inline enum servga_cover servga_fbdev_hidden_by(struct servga_device *sdev)
{
	return SERVGA_COVER_NONE;
}

static inline bool servga_fbdev_owns(struct servga_device *sdev, const struct drm_framebuffer *fb)
{
	return false;
}
#endif

static inline bool servga_fbdev_is_on_plane(struct servga_device *sdev)
{
	return servga_fbdev_owns(sdev, READ_ONCE(sdev->fb));
}

/* servga_worker.c */
int servga_worker_init(struct servga_device *sdev, const struct servga_display *display);
void servga_worker_start(struct servga_device *sdev);
void servga_worker_stop(struct servga_device *sdev);
struct servga_status servga_status(struct servga_device *sdev);
void servga_worker_damage(struct servga_device *sdev, unsigned int pixels);
int servga_worker_call(struct servga_device *sdev, int (*func)(struct servga_pipeline *, void *),
		       void *data);
void servga_worker_request(struct servga_device *sdev);
void servga_worker_receive(struct servga_device *sdev, const u8 *data, size_t size);
void servga_worker_writable(struct servga_device *sdev);

/* servga_sysfs*.c */
extern const struct attribute_group servga_firmware_group;
extern const struct attribute_group servga_flash_group;
extern const struct attribute_group *servga_groups[];

/* port/serdev.c and port/ldisc.c */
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

/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SELFTESTS_CLIENT_H
#define SELFTESTS_CLIENT_H

#include <drm_fourcc.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "rig/canvas.h"

/* Buffers are larger than the screen, and are shown from this far in. */
#define CLIENT_MARGIN	24
#define CLIENT_COLOURS	256

/**
 * struct client - A DRM client with one buffer
 * @fd: the card
 * @crtc: its CRTC
 * @plane: its plane
 * @connector: its connector
 * @mode: the mode that is as large as a canvas
 * @dumb: the buffer
 * @fb: its framebuffer
 * @map: its pixels
 */
struct client {
	int fd;
	uint32_t crtc;
	uint32_t plane;
	drmModeConnector *connector;
	drmModeModeInfo mode;
	struct drm_mode_create_dumb dumb;
	uint32_t fb;
	char *map;
};

static inline int format_bits(uint32_t format)
{
	return format == DRM_FORMAT_C8 ? 8 : format == DRM_FORMAT_RGB565 ? 16 : 32;
}

static inline uint16_t to_rgb565(uint32_t rgb)
{
	return (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f);
}

void client_connect(struct client *client);
void client_open(struct client *client, uint32_t format);
void client_close(struct client *client);
void client_new_buffer(struct client *client, uint32_t format, int width, int height);
int client_add_fb(const struct client *client, uint32_t format, uint32_t *fb);
int client_show(struct client *client, uint32_t fb);
int client_set_gamma(const struct client *client, const uint32_t *colours);
void client_set_property(const struct client *client, drmModeAtomicReq *request, uint32_t object,
			 const char *name, uint64_t value);
void client_store(const struct client *client, const struct canvas *canvas);

#endif

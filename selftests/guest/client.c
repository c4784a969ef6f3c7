// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "client.h"
#include "display.h"

int client_add_fb(const struct client *client, uint32_t format, uint32_t *fb)
{
	uint32_t handles[4] = { client->dumb.handle }, pitches[4] = { client->dumb.pitch };
	uint32_t offsets[4] = {};

	return drmModeAddFB2(client->fd, client->dumb.width, client->dumb.height, format, handles,
			     pitches, offsets, fb, 0);
}

/* Gives the client a new buffer and framebuffer. The old ones last until it is closed. */
void client_new_buffer(struct client *client, uint32_t format, int width, int height)
{
	struct drm_mode_map_dumb map = {};

	if (client->map)
		munmap(client->map, client->dumb.size);
	client->dumb = (struct drm_mode_create_dumb){
		.width = width, .height = height, .bpp = format_bits(format),
	};
	if (drmIoctl(client->fd, DRM_IOCTL_MODE_CREATE_DUMB, &client->dumb))
		err(EXIT_FAILURE, "no buffer");
	map.handle = client->dumb.handle;
	if (drmIoctl(client->fd, DRM_IOCTL_MODE_MAP_DUMB, &map) ||
	    client_add_fb(client, format, &client->fb))
		err(EXIT_FAILURE, "no framebuffer");
	client->map = mmap(NULL, client->dumb.size, PROT_WRITE, MAP_SHARED, client->fd, map.offset);
	if (client->map == MAP_FAILED)
		err(EXIT_FAILURE, "no mapping");
}

/* Opens the card, and makes no buffer. Ends the test if that fails. */
void client_connect(struct client *client)
{
	drmModePlaneRes *planes;
	drmModeRes *resources;

	*client = (struct client){ .fd = must_open("/dev/dri/card0") };
	drmSetClientCap(client->fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
	resources = drmModeGetResources(client->fd);
	planes = drmModeGetPlaneResources(client->fd);
	if (!resources || !planes)
		err(EXIT_FAILURE, "no resources");
	client->crtc = resources->crtcs[0];
	client->plane = planes->planes[0];
	client->connector = drmModeGetConnector(client->fd, resources->connectors[0]);
	for (int i = 0; i < client->connector->count_modes; i++)
		if (client->connector->modes[i].hdisplay == CANVAS_WIDTH &&
		    client->connector->modes[i].vdisplay == CANVAS_HEIGHT)
			client->mode = client->connector->modes[i];
}

/* Opens the card, and makes a buffer with a margin around a canvas. */
void client_open(struct client *client, uint32_t format)
{
	client_connect(client);
	client_new_buffer(client, format, CANVAS_WIDTH + 2 * CLIENT_MARGIN,
			  CANVAS_HEIGHT + 2 * CLIENT_MARGIN);
}

/* Adds an object's property, by its name, to an atomic request. */
void client_set_property(const struct client *client, drmModeAtomicReq *request, uint32_t object,
			 const char *name, uint64_t value)
{
	drmModeObjectProperties *all;

	all = drmModeObjectGetProperties(client->fd, object, DRM_MODE_OBJECT_ANY);
	for (uint32_t i = 0; all && i < all->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(client->fd, all->props[i]);

		if (property && !strcmp(property->name, name))
			drmModeAtomicAddProperty(request, object, all->props[i], value);
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);
}

/* Loads a gamma table of %CLIENT_COLOURS XRGB8888 colours. */
int client_set_gamma(const struct client *client, const uint32_t *colours)
{
	uint16_t channel[3][CLIENT_COLOURS];

	for (int i = 0; i < CLIENT_COLOURS; i++)
		for (int c = 0; c < 3; c++)
			channel[c][i] = (colours[i] >> (16 - 8 * c) & 0xff) * 0x101;
	return drmModeCrtcSetGamma(client->fd, client->crtc, CLIENT_COLOURS, channel[0], channel[1],
				   channel[2]);
}

void client_close(struct client *client)
{
	munmap(client->map, client->dumb.size);
	close(client->fd);
}

int client_show(struct client *client, uint32_t fb)
{
	return drmModeSetCrtc(client->fd, client->crtc, fb, CLIENT_MARGIN, CLIENT_MARGIN,
			      &client->connector->connector_id, 1, &client->mode);
}

/* For indexed pixels, the canvas holds the indices. */
void client_store(const struct client *client, const struct canvas *canvas)
{
	for (int i = 0; i < CANVAS_PIXELS; i++) {
		void *line = client->map + (CLIENT_MARGIN + i / CANVAS_WIDTH) * client->dumb.pitch;
		int x = CLIENT_MARGIN + i % CANVAS_WIDTH;
		uint32_t rgb = canvas->pixel[i];

		if (client->dumb.bpp == 32)
			((uint32_t *)line)[x] = rgb;
		else if (client->dumb.bpp == 16)
			((uint16_t *)line)[x] = to_rgb565(rgb);
		else
			((uint8_t *)line)[x] = rgb;
	}
}

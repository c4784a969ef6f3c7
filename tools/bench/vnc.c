// SPDX-License-Identifier: GPL-2.0-only
/* A LibVNCServer with one client on a socket pair, which counts what it is sent */

#include <err.h>
#include <rfb/rfb.h>
#include <sys/socket.h>

#include "peers.h"

#define BAND	16

/**
 * struct vnc - The server and its client
 * @screen: the server
 * @client: its record of the client
 * @socket: the client's end
 * @copy_rect: whether moves are sent as CopyRect
 * @bands: whether each band of lines has its own damage rectangle
 * @shown: what the client has
 */
struct vnc {
	rfbScreenInfoPtr screen;
	rfbClientPtr client;
	int socket;
	bool copy_rect;
	bool bands;
	struct canvas shown;
};

static void put(struct vnc *vnc, const void *message, size_t size)
{
	if (write(vnc->socket, message, size) != (ssize_t)size)
		err(EXIT_FAILURE, "VNC");
}

static void client_send(struct vnc *vnc, const void *message, size_t size)
{
	put(vnc, message, size);
	rfbProcessClientMessage(vnc->client);
}

static u64 drain(struct vnc *vnc)
{
	char buffer[65536];
	u64 total = 0;
	ssize_t size;

	while ((size = recv(vnc->socket, buffer, sizeof(buffer), MSG_DONTWAIT)) > 0)
		total += size;
	if (!size)
		errx(EXIT_FAILURE, "the VNC server hung up");
	return total;
}

static u64 request(struct vnc *vnc)
{
	const uint8_t message[] = {
		rfbFramebufferUpdateRequest, 1, 0, 0, 0, 0,
		CANVAS_WIDTH >> 8, CANVAS_WIDTH & 0xff, CANVAS_HEIGHT >> 8, CANVAS_HEIGHT & 0xff,
	};

	client_send(vnc, message, sizeof(message));
	rfbUpdateClient(vnc->client);
	return drain(vnc);
}

/* Connects a client that asks for one byte a pixel and the most compression. */
struct vnc *vnc_open(enum peer encoding, bool copy_rect, bool bands)
{
	/* Two bits for each channel hold the PIC18 board's colours exactly. */
	static const uint8_t format[] = {
		rfbSetPixelFormat, 0, 0, 0, 8, 6, 0, 1, 0, 3, 0, 3, 0, 3, 4, 2, 0, 0, 0, 0,
	};
	const uint32_t encodings[] = {
		htonl(rfbSetEncodings << 24 | 4),
		htonl(encoding == PEER_ZRLE ? rfbEncodingZRLE : rfbEncodingTight),
		htonl(rfbEncodingCopyRect), htonl(rfbEncodingCompressLevel9),
		/* The client draws any pointer, so that the server draws none. */
		htonl(rfbEncodingRichCursor),
	};
	struct vnc *vnc = calloc(1, sizeof(*vnc));
	int pair[2];

	if (!vnc || socketpair(AF_UNIX, SOCK_STREAM, 0, pair))
		err(EXIT_FAILURE, "VNC");
	rfbLogEnable(0);
	vnc->socket = pair[0];
	vnc->copy_rect = copy_rect;
	vnc->bands = bands;
	vnc->screen = rfbGetScreen(NULL, NULL, CANVAS_WIDTH, CANVAS_HEIGHT, 8, 3, 4);
	vnc->screen->frameBuffer = (char *)vnc->shown.pixel;
	vnc->screen->deferUpdateTime = 0;

	put(vnc, "RFB 003.003\n", 12);
	vnc->client = rfbNewClient(vnc->screen, pair[1]);
	if (!vnc->client)
		errx(EXIT_FAILURE, "the VNC server refused its client");
	rfbProcessClientMessage(vnc->client);
	client_send(vnc, "\1", 1);
	client_send(vnc, format, sizeof(format));
	client_send(vnc, encodings, sizeof(encodings));
	request(vnc);
	return vnc;
}

/* Returns the bytes that bring the client up to @canvas. */
u64 vnc_update(struct vnc *vnc, const struct canvas *canvas, const struct move *move)
{
	int band = vnc->bands ? BAND : CANVAS_HEIGHT;
	struct box box = move->to;

	if (vnc->copy_rect && box.w) {
		canvas_copy(&vnc->shown, box, &vnc->shown, box.x - move->dx, box.y - move->dy);
		rfbScheduleCopyRect(vnc->screen, box.x, box.y, box.x + box.w, box.y + box.h,
				    move->dx, move->dy);
	}

	for (int y = 0; y < CANVAS_HEIGHT; y += band) {
		box = changed_box(vnc->shown.pixel, canvas->pixel,
				  BOX(0, y, CANVAS_WIDTH, min(band, CANVAS_HEIGHT - y)));
		if (!box.w)
			continue;
		canvas_copy(&vnc->shown, box, canvas, box.x, box.y);
		rfbMarkRectAsModified(vnc->screen, box.x, box.y, box.x + box.w, box.y + box.h);
	}
	return request(vnc);
}

void vnc_close(struct vnc *vnc)
{
	rfbScreenCleanup(vnc->screen);
	close(vnc->socket);
	free(vnc);
}

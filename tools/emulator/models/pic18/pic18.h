/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of the model of the PIC18F47K42 board with servga's firmware */
#ifndef EMU_PIC18_H
#define EMU_PIC18_H

#include "emulator/models/ring.h"
#include "video.h"

#define TOP_RATE	3
#define SESSION_RING	512
#define TERMINAL_RING	1536
#define LOW_WATER	256
#define BLANK_NS	1430000
#define ESC_PARAMETERS	5
#define SLOT_BYTES	(SERVGA_STORE_PIECES * SERVGA_STORE_PIECE)

/**
 * struct esc - The parser of the ESC language
 * @after_esc: whether the next byte is a command's letter
 * @letter: the command whose parameters are being parsed, or 0
 * @count: how many parameters are complete
 * @value: the first %ESC_PARAMETERS parameters, then scratch space for any others
 */
struct esc {
	bool after_esc;
	uint8_t letter;
	uint8_t count;
	uint16_t value[ESC_PARAMETERS + 1];
};

/**
 * struct pic18_ram - All that the firmware would keep in the board's RAM
 * @video: the video memory and mode
 * @ring: received bytes; beyond %SESSION_RING they are in RAM that only cell mode needs
 * @esc: the parser
 * @seen: the ring's head at the last video frame
 * @in_session: whether the ring holds protocol messages rather than the ESC language
 * @hunting: whether sync was lost, so that only POLL or CLOSE can start a message
 * @seq: the sequence number expected next
 * @acknowledged: the last sequence number sent in an acknowledgment
 * @reply: the ACK or NAK to send once the packet's cycles have elapsed, or 0
 * @gap: video frames since a byte arrived
 * @silence: video frames since a valid message arrived
 * @frames: counts video frames
 * @button_frames: video frames for which the button has been down
 * @store_slot: the slot being stored
 * @pieces: how many of the picture's pieces have arrived
 * @piece: the first half of the flash row being received
 */
struct pic18_ram {
	struct video video;
	struct ring ring;
	struct esc esc;
	uint16_t seen;
	bool in_session;
	bool hunting;
	uint8_t seq;
	uint8_t acknowledged;
	uint8_t reply;
	uint8_t gap;
	uint8_t silence;
	uint8_t frames;
	uint8_t button_frames;
	uint8_t store_slot;
	uint16_t pieces;
	uint8_t piece[SERVGA_STORE_PIECE];
};

/**
 * struct pic18 - The board
 * @display: the base
 * @ram: its RAM
 * @flash: the picture slots
 * @slot_valid: which slots hold a picture
 * @next_frame: when the next vertical blanking begins
 * @cycles: what is left of this video frame's cycle budget; negative after an overrun
 * @overrun_bytes: bytes behind the ring's tail that an overrunning packet still occupies
 */
struct pic18 {
	struct emu_display display;
	struct pic18_ram ram;
	uint8_t flash[SERVGA_STORE_SLOTS][SLOT_BYTES];
	bool slot_valid[SERVGA_STORE_SLOTS];
	uint64_t next_frame;
	long cycles;
	unsigned int overrun_bytes;
};

/**
 * struct packet - A packet being executed
 * @pic18: the board
 * @video: its video memory and mode
 * @next: the next byte
 * @left: how many bytes remain
 */
struct packet {
	struct pic18 *pic18;
	struct video *video;
	const uint8_t *next;
	size_t left;
};

/* pic18.c */
void pic18_send_string(struct pic18 *pic18, const char *text);
void pic18_init_ring(struct pic18 *pic18, unsigned int size);

/* link.c */
void link_send(struct pic18 *pic18, const uint8_t *message, size_t size);
void link_identify(struct pic18 *pic18);
void link_open(struct pic18 *pic18, unsigned int rate);
void link_vblank(struct pic18 *pic18);

/* cells.c */
const uint8_t *packet_take(struct packet *packet, size_t count);
bool packet_read(struct packet *packet, uint8_t *to);
bool packet_execute(struct pic18 *pic18, const uint8_t *payload, size_t size);

/* plot_ops.c */
bool plot_execute(struct packet *packet, uint8_t op);

/* store.c */
bool store_execute(struct packet *packet, uint8_t op);
void image_show(struct pic18 *pic18, unsigned int slot);

/* esc.c, and the commands of each mode, which return their reply or NULL */
#define ACCEPTED	"ACK\n"
#define REFUSED		"ERR\n"
#define DEFAULT_ATTR	0xcf

unsigned int from_cga(unsigned int colour);
void esc_byte(struct pic18 *pic18, uint8_t byte);
const char *esc_command(struct video *video, const struct esc *esc);
bool text_is_rect(const uint8_t *p, int across, int down);
void text_enter(struct video *video);
void text_print(struct video *video, uint8_t character);
void text_help(struct video *video);
const char *text_command(struct video *video, uint8_t letter, const uint8_t *p);
void plot_dot(struct video *video, int x, int y, bool set);
void plot_ellipse(struct video *video, const uint16_t *centre, int across, int down, bool set,
		  void (*dot)(struct video *video, int x, int y, bool set));
const char *plot_command(struct video *video, const struct esc *esc);

#endif

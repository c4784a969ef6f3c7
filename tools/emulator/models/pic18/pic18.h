/* SPDX-License-Identifier: GPL-2.0-only */
/* The C model of the board with servga's firmware, shared by the files that make it up */
#ifndef EMU_BOARD_H
#define EMU_BOARD_H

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
 * @letter: the command whose parameters are arriving, or 0
 * @count: how many have ended
 * @value: the first few, and then the one that is arriving
 */
struct esc {
	bool after_esc;
	uint8_t letter;
	uint8_t count;
	uint16_t value[ESC_PARAMETERS + 1];
};

/**
 * struct board_ram - All that the firmware would keep in the board's RAM
 * @video: the picture
 * @ring: received bytes; beyond %SESSION_RING they are in RAM that only cell mode needs
 * @esc: the parser
 * @seen: the ring's head at the last frame
 * @in_session: whether the ring holds frames
 * @hunting: whether only a poll or a close can start one
 * @seq: the sequence number expected next
 * @acknowledged: the last one that was sent in an acknowledgment
 * @reply: the acknowledgment to send once the work done is paid for, or 0
 * @gap: frames since a byte arrived
 * @silence: frames since a good frame arrived
 * @frames: counts frames
 * @held: frames for which the button has been down
 * @store_slot: the slot being stored
 * @pieces: how many pieces of it have come
 * @piece: the last of them
 */
struct board_ram {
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
	uint8_t held;
	uint8_t store_slot;
	uint16_t pieces;
	uint8_t piece[SERVGA_STORE_PIECE];
};

/**
 * struct board - The board
 * @display: what every model has
 * @ram: its RAM
 * @flash: the picture slots
 * @marked: which of them hold a picture
 * @next_frame: when its next blank lines begin
 * @cycles: what is left of this frame's; negative when in debt
 * @owed: bytes behind the ring's tail that an overrunning packet still occupies
 */
struct board {
	struct emu_display display;
	struct board_ram ram;
	uint8_t flash[SERVGA_STORE_SLOTS][SLOT_BYTES];
	bool marked[SERVGA_STORE_SLOTS];
	uint64_t next_frame;
	long cycles;
	unsigned int owed;
};

/**
 * struct packet - A packet being obeyed
 * @board: the board
 * @video: its picture
 * @next: the next byte
 * @left: how many bytes remain
 */
struct packet {
	struct board *board;
	struct video *video;
	const uint8_t *next;
	size_t left;
};

/* board.c */
void board_say(struct board *board, const char *text);
void board_place_ring(struct board *board, unsigned int size);

/* board_link.c */
void link_send(struct board *board, const uint8_t *frame, size_t size);
void link_identify(struct board *board);
void link_open(struct board *board, unsigned int rate);
void link_frame(struct board *board);

/* board_cells.c */
const uint8_t *packet_take(struct packet *packet, size_t count);
bool packet_obey(struct board *board, const uint8_t *payload, size_t size);

/* board_plot_ops.c */
bool plot_obey(struct packet *packet, uint8_t op);

/* board_store.c */
bool store_obey(struct packet *packet, uint8_t op);
void image_show(struct board *board, unsigned int slot);

/* board_esc.c, and the commands of each mode, which return their reply or NULL */
#define ACCEPTED	"ACK\n"
#define REFUSED		"ERR\n"
#define DEFAULT_ATTR	0xcf

unsigned int from_cga(unsigned int colour);
void esc_byte(struct board *board, uint8_t byte);
const char *esc_command(struct video *video, const struct esc *esc);
bool text_is_area(const uint8_t *p, int across, int down);
void text_enter(struct video *video);
void text_print(struct video *video, uint8_t character);
void text_help(struct video *video);
const char *text_command(struct video *video, uint8_t letter, const uint8_t *p);
void plot_dot(struct video *video, int x, int y, bool ink);
void plot_ellipse(struct video *video, const uint16_t *centre, int across, int down, bool ink,
		  void (*dot)(struct video *video, int x, int y, bool ink));
const char *plot_command(struct video *video, const struct esc *esc);

#endif

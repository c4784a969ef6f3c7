// SPDX-License-Identifier: GPL-2.0-only
/* A 4:3 SDL window that shows the screen, and turns key presses into a Linux terminal's bytes */

#include <SDL.h>
#include <err.h>
#include <unistd.h>

#include "window.h"

#define WIDTH	960
#define HEIGHT	720

/**
 * struct window - The window
 * @sdl: the SDL window
 * @renderer: its renderer
 * @texture: holds the screenshot in its top left corner
 * @keys: the file descriptor for typed bytes, or -1
 */
struct window {
	SDL_Window *sdl;
	SDL_Renderer *renderer;
	SDL_Texture *texture;
	int keys;
};

static const struct {
	SDL_Keycode key;
	const char *bytes;
} special_keys[] = {
	{ SDLK_RETURN, "\r" }, { SDLK_KP_ENTER, "\r" }, { SDLK_BACKSPACE, "\177" },
	{ SDLK_TAB, "\t" }, { SDLK_ESCAPE, "\033" },
	{ SDLK_UP, "\033[A" }, { SDLK_DOWN, "\033[B" },
	{ SDLK_RIGHT, "\033[C" }, { SDLK_LEFT, "\033[D" },
	{ SDLK_HOME, "\033[1~" }, { SDLK_INSERT, "\033[2~" }, { SDLK_DELETE, "\033[3~" },
	{ SDLK_END, "\033[4~" }, { SDLK_PAGEUP, "\033[5~" }, { SDLK_PAGEDOWN, "\033[6~" },
};

static bool is_set(const char *variable)
{
	const char *value = getenv(variable);

	return value && *value;
}

/* Returns NULL where there is no desktop. */
struct window *window_open(int keys)
{
	static struct window window;

	if (!is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY"))
		return NULL;

	SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
	SDL_SetHint(SDL_HINT_RENDER_SCALE_QUALITY, "linear");
	if (!SDL_Init(SDL_INIT_VIDEO) &&
	    !SDL_CreateWindowAndRenderer(WIDTH, HEIGHT, SDL_WINDOW_RESIZABLE, &window.sdl,
					 &window.renderer))
		window.texture = SDL_CreateTexture(window.renderer, SDL_PIXELFORMAT_RGB888,
						   SDL_TEXTUREACCESS_STREAMING, EMU_WIDTH_MAX,
						   EMU_HEIGHT_MAX);
	if (!window.texture) {
		warnx("going on without a window: %s", SDL_GetError());
		return NULL;
	}

	SDL_SetWindowTitle(window.sdl, "servga (simulated)");
	SDL_RenderSetLogicalSize(window.renderer, WIDTH, HEIGHT);
	window.keys = keys;
	return &window;
}

static void type(const struct window *window, const char *bytes)
{
	if (window->keys >= 0 && write(window->keys, bytes, strlen(bytes)) < 0)
		warn("a key was lost");
}

static void press(const struct window *window, const SDL_Keysym *key)
{
	if (key->mod & KMOD_CTRL && key->sym >= SDLK_a && key->sym <= SDLK_z)
		type(window, (char []){ key->sym - SDLK_a + 1, 0 });

	for (size_t i = 0; i < SDL_arraysize(special_keys); i++)
		if (special_keys[i].key == key->sym)
			type(window, special_keys[i].bytes);
}

/*
 * Shows a screenshot and forwards key presses. Returns false once the user has closed the window.
 */
bool window_show(struct window *window, const struct emu_screenshot *shot)
{
	SDL_Rect rect = { .w = shot->width, .h = shot->height };
	SDL_Event event;

	SDL_UpdateTexture(window->texture, &rect, shot->pixel, rect.w * sizeof(uint32_t));
	SDL_RenderClear(window->renderer);
	SDL_RenderCopy(window->renderer, window->texture, &rect, NULL);
	SDL_RenderPresent(window->renderer);

	while (SDL_PollEvent(&event)) {
		if (event.type == SDL_QUIT)
			return false;
		if (event.type == SDL_TEXTINPUT)
			type(window, event.text.text);
		if (event.type == SDL_KEYDOWN)
			press(window, &event.key.keysym);
	}
	return true;
}

void window_close(struct window *window)
{
	if (window)
		SDL_Quit();
}

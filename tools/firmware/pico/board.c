// SPDX-License-Identifier: GPL-2.0-only
/* The Pico's clocks and its power supply */

#include <hardware/adc.h>
#include <hardware/clocks.h>
#include <hardware/gpio.h>
#include <hardware/pll.h>
#include <hardware/timer.h>

#include "firmware.h"

/* The PLL's oscillator runs at 12 times the system clock, which these divide. */
#define POSTDIV_1	6
#define POSTDIV_2	2
#define VSYS_CHANNEL	3
#define VSYS_GATE_PIN	25
/* The converter's reading for a VSYS of 1 V. No Pico runs on less than 1.8 V. */
#define VSYS_MIN	(4096 / 10)
#define SETTLE_US	100

/*
 * Returns whether this is a Pico W or a Pico 2 W. GP29 reads a third of VSYS on every Pico, but on
 * those two only while GP25 is high. So with GP25 low, a reading near 0 means a wireless one.
 */
static bool is_wireless(void)
{
	gpio_init(VSYS_GATE_PIN);
	gpio_set_dir(VSYS_GATE_PIN, GPIO_OUT);
	adc_init();
	adc_gpio_init(PICO_VSYS_PIN);
	adc_select_input(VSYS_CHANNEL);
	busy_wait_us(SETTLE_US);
	return adc_read() < VSYS_MIN;
}

void board_start(void)
{
	/* The UART keeps its rate when the video timing changes the system clock. */
	clock_configure_undivided(clk_peri, 0, CLOCKS_CLK_PERI_CTRL_AUXSRC_VALUE_CLKSRC_PLL_USB,
				  USB_CLK_HZ);

	/*
	 * The resistors pass the regulator's ripple on to the picture, so take it out of its
	 * power-saving mode. On a wireless Pico this pin would switch the radio on instead.
	 */
	if (is_wireless())
		return;
	gpio_init(PICO_SMPS_MODE_PIN);
	gpio_set_dir(PICO_SMPS_MODE_PIN, GPIO_OUT);
	gpio_put(PICO_SMPS_MODE_PIN, true);
}

/*
 * Changes the system clock. Both cores run on USB's 48 MHz until the PLL has locked again. For that
 * moment the USB controller may miss an event (erratum RP2350-E12), which the host has to repeat.
 */
void board_set_clock(unsigned int mhz)
{
	if (clock_get_hz(clk_sys) == mhz * MHZ)
		return;
	clock_configure_undivided(clk_sys, CLOCKS_CLK_SYS_CTRL_SRC_VALUE_CLKSRC_CLK_SYS_AUX,
				  CLOCKS_CLK_SYS_CTRL_AUXSRC_VALUE_CLKSRC_PLL_USB, USB_CLK_HZ);
	pll_init(pll_sys, 1, mhz * MHZ * POSTDIV_1 * POSTDIV_2, POSTDIV_1, POSTDIV_2);
	clock_configure_undivided(clk_sys, CLOCKS_CLK_SYS_CTRL_SRC_VALUE_CLKSRC_CLK_SYS_AUX,
				  CLOCKS_CLK_SYS_CTRL_AUXSRC_VALUE_CLKSRC_PLL_SYS, mhz * MHZ);
}

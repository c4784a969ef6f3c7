# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/servga,pic18f47k42-vga.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Microcontroller VGA displays on a UART

maintainers:
  - The servga developers <servga@invalid>

description:
  A microcontroller that makes a VGA picture, and is the only device on a UART.
  It uses no flow control lines.

properties:
  compatible:
    enum:
      - servga,agon-vdp
      - servga,avr-vdu
      - servga,pic18f47k42-vga
      - servga,pico-vga

  max-speed:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The highest baud rate to try. The AVR display cannot negotiate, and is
      driven at just this rate.
    minimum: 9600

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: How far the picture is turned, in degrees anticlockwise.
    enum: [0, 90, 180, 270]
    default: 0

  servga,mode:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The preferred size before any rotation, as WIDTHxHEIGHT, and optionally
      the framebuffer's depth.

  servga,no-dither:
    type: boolean
    description: Round the colours that the display lacks instead of mixing them.

required:
  - compatible

allOf:
  - if:
      properties:
        compatible:
          const: servga,pic18f47k42-vga
    then:
      properties:
        max-speed:
          minimum: 28800
          default: 230400
        servga,mode:
          pattern: "^360x(120|240|320|480|640)(-8|-16|-32)?$"
  - if:
      properties:
        compatible:
          const: servga,agon-vdp
    then:
      properties:
        max-speed:
          minimum: 1152000
        servga,mode:
          pattern: "^(640x(200|400|480)|320x(200|240))(-8|-16|-32)?$"
  - if:
      properties:
        compatible:
          const: servga,avr-vdu
    then:
      properties:
        max-speed:
          default: 115200
        servga,mode:
          pattern: "^320x(200|240)(-8|-16|-32)?$"
  - if:
      properties:
        compatible:
          const: servga,pico-vga
    then:
      properties:
        max-speed:
          minimum: 28800
          default: 921600
        servga,mode:
          pattern: "^(800x600|640x(200|400|480)|320x(200|240))(-8|-16|-32)?$"

additionalProperties: false

examples:
  - |
    serial {
        display {
            compatible = "servga,pic18f47k42-vga";
            max-speed = <115200>;
            rotation = <90>;
            servga,mode = "360x480-16";
        };
    };

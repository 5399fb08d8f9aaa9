/* What the display tests share. */
#pragma once

#define PANELCTL BUILD_DIR "/panelctl"
#define SAMPLES SOURCE_DIR "/tests/display/samples/"

/*
 * An invented driver, to be saved as panel.c, with its header. It has two packed tables, and needs
 * TABLE_KEYS to choose one and to decide its condition.
 */
#define TABLE_HEADER "#define WAIT 0x80\n#define PANEL_WAKE 0x11\n#define PANEL_DEPTH 0x3A\n"
#define TABLE_SOURCE                                                                               \
	"#include \"panel.h\"\n"                                                                   \
	"static const uint8_t init_small[] = { PANEL_WAKE, WAIT, 5, 0xB0, 1, 0x01, 0x29, 0 };\n"   \
	"static const uint8_t init_large[] = {\n"                                                  \
	"	PANEL_WAKE, WAIT, 120,\n"                                                                \
	"#if COLOUR_BITS == 18\n"                                                                  \
	"	PANEL_DEPTH, 1, 0x66,\n"                                                                 \
	"#else\n"                                                                                  \
	"	PANEL_DEPTH, 1, 0x55,\n"                                                                 \
	"#endif\n"                                                                                 \
	"	0xB1, WAIT | 3, 0x00, 0xFF, 0x80, 40,\n"                                                 \
	"	0x29, 0,\n"                                                                              \
	"};\n"
#define TABLE_KEYS "init = panel.c\nsequence = init_large\ndefine = COLOUR_BITS=18\n"
#define TABLE_WRITES "[11][3A 66][B1 00 FF 80][29]"

/* The TST421GGU's register writes, from section 8 of its datasheet. */
#define TST421_WRITES                                                                              \
	"[00 00][03 F1][04 40][26 51][27 68][18 75][19 75][20 7F]"                                 \
	"[00 01][01 00][02 00][03 07][04 04][05 1B][06 07][07 0D][08 14][09 17][0A 18][0B 1D]"     \
	"[0C 1E][0D 1F][0E 19][0F 0F][10 1C][11 00][12 00][13 0C][14 00][15 00][16 07][17 04]"     \
	"[18 1B][19 07][1A 0D][1B 14][1C 17][1D 18][1E 1D][1F 1E][20 1F][21 19][22 0F][23 1C]"     \
	"[24 00][25 00][26 0C]"

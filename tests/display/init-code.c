/* Tests of the init code formats. Steps are written as "[command data...]" and "(delay)". */
#include <stdlib.h>

#include "base/text.h"
#include "display/expected.h"
#include "display/formats/dbi.h"
#include "support/harness.h"
#include "support/process.h"

#define SAMPLE_STEPS "[11](120)[C0 3B 00][3A 55][29](255)"
#define DBI_HEADER "MIPI DBI\0\0\0\0\0\0\0"

static const char *format_steps(const struct steps *steps)
{
	char *text = NULL;
	size_t size = 0;
	FILE *out = open_memstream(&text, &size);

	for (const struct step *step = steps->list; step < steps->list + steps->count; step++) {
		if (step->kind == STEP_DELAY)
			fprintf(out, "(%u)", step->delay_ms);
		for (size_t i = 0; i < step->length; i++)
			fprintf(out, "%c%02X%s", i ? ' ' : '[', step_bytes(steps, step)[i],
				i + 1 == step->length ? "]" : "");
	}
	fclose(out);

	const char *kept = format("%s", text);

	free(text);
	return kept;
}

/* Returns the steps as text, or "line: error". */
static const char *load(const char *path, const char *sequence)
{
	struct init_diagnostic diagnostic;
	struct init_code code;

	if (init_code_load(&code, path, sequence, &diagnostic) < 0)
		return format("%u: %s", diagnostic.line, diagnostic.error.text);

	const char *text = format_steps(&code.steps);

	steps_free(&code.steps);
	return text;
}

static const char *read_text(const char *text)
{
	write_file("code", text);
	return load("code", "");
}

static const char *const samples[] = { "vendor.c.txt", "vendor.py.txt", "dbi.txt", "dsi.dts" };

static const char *const encodings[] = {
	"cat",
	"sed 's/$/\\r/'",
	"tr '\\n' '\\r'",
	"iconv -t UTF-16",
	"sed 's/$/\\r/' | iconv -t UTF-16BE",
	"sed '1s/^/\\xEF\\xBB\\xBF/'",
	"sed 's/ /\\xC2\\xA0/g'",
	"sed 's/wake up/\\xCD\\xCB\\xB3\\xF6\\x81\\x5C/'", /* GBK whose last byte is 0x5C */
	"head -c -1",
};

TEST_EACH(each_format_gives_the_same_steps_in_any_encoding, ARRAY_SIZE(samples))
{
	for (size_t i = 0; i < ARRAY_SIZE(encodings); i++) {
		shell(format("cat '" SAMPLES "%s' | %s >code", samples[_i], encodings[i]));
		ck_assert_str_eq(load("code", ""), SAMPLE_STEPS);
	}
}

TEST(firmware_is_read_and_checked)
{
	ck_assert_str_eq(load(SAMPLES "dbi.bin", ""), SAMPLE_STEPS);
	write_bytes("code", DBI_HEADER "\1\x11\0\x3A\2\x55", 21);
	ck_assert_str_eq(load("code", ""), "0: the file ends inside the command 0x3A at byte 18");
	write_bytes("code", DBI_HEADER "\2\x11\0", 18);
	assert_contains(load("code", ""), "version 2");
	write_bytes("code", DBI_HEADER, 12);
	assert_contains(load("code", ""), "header is damaged");
}

TEST(the_profile_has_the_datasheets_writes)
{
	ck_assert_uint_eq(count_of(TST421_WRITES, "["), 47);
	ck_assert_str_eq(load(SOURCE_DIR "/conf/panels/tst421ggu.init", ""), TST421_WRITES);
}

static const char *const valid_inputs[][2] = {
	{ "8. INIT CODE\nSPIW 00 01 //page 1 SPIW 05 1b // SPIW 06 07\nSPIW 06 07 SPIW 20 7F //V\n",
	  "[00 01][05 1B][06 07][06 07][20 7F]" },
	{ "2.1 Code spiw 0x1,2\n//gamma SPIW 03 04\n# SPIW 05 06\nDelay 20ms",
	  "[01 02][03 04](20)" },
	{ "command 0 1 2\ncommand 0x00\ndelay 0\ndelay 1000", "[00 01 02][00](1000)" },
	{ "panel-init-sequence = [ 00 00 01 C0 01 00 01 3B 01 0A 02 00 01 00 05 02 11 29 ];",
	  "[C0 3B 00 01](10)[11][29](5)" },
	{ "panel-init-sequence =\n[1500023A55], [05 00 01 29];", "[3A 55][29]" },
	{ "W_C(1); W_D(2); WriteComm(3); writedata(4); LCD_WR_REG(5); LCD_WR_DATA8(6);\n"
	  "write_command(7); SPI_3W_SET_PAs(8); lcd->sendCmd(9, 10); ST7701S_WriteCommand(dev, 11)",
	  "[01 02][03 04][05 06][07 08][09 0A][0B]" },
	{ "W_C(1); Delayms(1); W_C(2); usleep(1500); W_C(3); sleep(2); W_C(4); Sleep(7); "
	  "HAL_Delay(1);",
	  "[01](1)[02](2)[03](2000)[04](8)" },
	{ "command(0x11)  # define nothing\ntime.sleep(120 / 1000)\ndata = 3\ncommand(0b101)",
	  "[11](120)[05]" },
	{ "def delay(t):\n\ttime.sleep(t)\nwrite_cmd(1)\ndelay(2)\n", "[01](2000)" },
	{ "W_C(1 | 2 << 2); W_D((799 >> 8) & 0xFF); W_D(2 + 3 * 4); W_D(07); W_D(5u);",
	  "[09 03 0E 07 05]" },
	{ "#define X 1<<3\n#define Y (2+1)\nW_C(X); W_D(1|X|2); W_D(Y*2); W_D((X)+1);",
	  "[08 0B 06 09]" },
	{ "#define B 2\n#if B == 1\nW_C(1);\n#elif defined(B) && B == "
	  "2\nW_C(2);\n#else\nW_C(3);\n#endif",
	  "[02]" },
	{ "#ifndef H\n#define H\n#undef A\n#ifdef A\n#if "
	  "1\nW_C(1);\n#endif\n#endif\nW_C(2);\n#endif",
	  "[02]" },
	{ "void put(u8 r, u8 v) { W_C(r); W_D(v + 1); }\nvoid gamma() { put(2, 3); }\n"
	  "void start(void) { put(0, 1); gamma(); return; put(9, 9); }",
	  "[00 02][02 04]" },
	{ "void window(int x) { W_C(0x2A); W_D(x); }\nvoid off(void) { W_C(0x28); }\n"
	  "int lcd_init(void) { if (!ready) { printf(\"no\"); return 1; } W_C(0x11); return 0; }",
	  "[11]" },
	{ "def Init(self):\n  if config.module_init() != 0:\n    return -1\n  self.command(1)",
	  "[01]" },
	{ "import spidev\nspi = spidev.SpiDev()\nspi.open(0, 0)\nGPIO.output(RST_PIN, 1)\n"
	  "try:\n  write_cmd(1)\nfinally:\n  spi.close()\n",
	  "[01]" },
	{ "#define MODE 1\nvoid init() { W_C(1); if (MODE == 1) return; W_C(2); }", "[01]" },
	{ "#define MODE 0\nvoid init() { W_C(1); if (MODE) return; W_C(2); }", "[01][02]" },
	{ "#define MODE 0\nvoid init() { W_C(1); if (MODE) W_D(3); else { return; } W_C(2); }",
	  "[01]" },
	{ "#define H 1\nW_C(1);\nif (H == 0) W_D(0);\nelse if (H == 1) W_D(1);\n"
	  "else if (H < 3) W_D(2);\nelse W_D(3);\nW_C(2);",
	  "[01 01][02]" },
	{ "#define H 2\nif (H > 1) { if (!H) W_C(1); else W_C(2); if (H) W_D(3); } else W_C(4);",
	  "[02 03]" },
	{ "void turn(int r) { if (r) W_D(0x60); else W_D(0); }\n"
	  "void init() { W_C(1); turn(0); turn(1); }",
	  "[01 00 60]" },
	{ "R = 2\nif R == 1:\n  W_C(1)\nelif R & 3 == 2 and not False:\n  if R > 2:\n    W_C(2)\n"
	  "  W_C(3)\nelif R:\n  W_C(4)\nelse:\n  W_C(5)\nW_D(R or 7)",
	  "[03 02]" },
	{ "if 1:\n  if 0:\n    W_C(1)\nelse:\n  W_C(2)\nW_C(3)", "[03]" },
	{ "W_C((uint8_t)0x55); W_D((u8)(320 >> 8)); W_D((unsigned char)320); W_D((u8)257 * 2);",
	  "[55 01 40 02]" },
	{ "write_cmd(1)\nwrite_data(241//2)\nwrite_data(7 % 4)", "[01 78 03]" },
	{ "write_cmd(0x36, b\"\\x48\")\nwrite_data(bytearray(b'\\x00A\\n'))", "[36 48 00 41 0A]" },
	{ "W_C(1); vTaskDelay(pdMS_TO_TICKS(120)); W_C(2); vTaskDelay(20 / portTICK_PERIOD_MS);",
	  "[01](120)[02](20)" },
	{ "mipi_dbi_command(dbi, 0x3a, 0x55); mipi_dbi_command(dbi, MIPI_DCS_SET_DISPLAY_ON);",
	  "[3A 55][29]" },
	{ "LCD_CtrlWrite(0x11); LCD_BL_Ctrl(1); LCD_DataWrite(1);", "[11 01]" },
	{ "Write(Command, 0xFF); Write(Parameter, 0x77);", "[FF 77]" },
	{ "LCD_ILI9488_CMD(0xE0); LCD_ILI9488_INDEX(0); LCD_ILI9488_INDEX(7);", "[E0 00 07]" },
	{ "WriteCmd(1); WriteIndex(2); WriteData(3);", "[01][02 03]" },
	{ "WriteIndex(1); WriteIndex(2); WriteCommand(3, 4);", "[01][02][03 04]" },
	{ "void write_cmd(u8 cmd, int len, ...) { spi_tx(cmd); }\n"
	  "void init() { write_cmd(0x3A, 1, 0x55); write_cmd(0x29, 0); }",
	  "[3A 55][29]" },
	{ "void write_cmd(u8 cmd, int n, ...);\nwrite_cmd(0x3A, 1, 0x55);", "[3A 55]" },
	{ "void write_cmd(int count, ...);\nwrite_cmd(2, 0x3A, 0x55);", "[3A 55]" },
};

TEST_EACH(valid_input_gives_the_expected_steps, ARRAY_SIZE(valid_inputs))
{
	ck_assert_str_eq(read_text(valid_inputs[_i][0]), valid_inputs[_i][1]);
}

static const char *const invalid_inputs[][2] = {
	{ "", "0: the file is empty" },
	{ "# nothing\n", "0: the file contains no writes" },
	{ "Dear customer,\n", "1: 'Dear customer,' is not understood" },
	{ "SPIW 01 02\nSPIW 03\n", "2: 'SPIW 03' is not a register and a value" },
	{ "SPIW 01 02\nSPIW 03 1FF\n", "2: 'SPIW 03 1FF' is not" },
	{ "SPIW 01 02 17\n", "1: '17' is not a write" },
	{ "SPIW 01 02\nSPIR 03\n", "2: 'SPIR 03' is not a write" },
	{ "SPIW 01 02\n1. Delay 120\n", "2: '120' is not a write" },
	{ "SPIW 01 02\n// SPIW 03 04\n", "2: this write may be commented out" },
	{ "command 1\ncomand 2\n", "2: 'comand' is neither" },
	{ "command 3A\n", "1: '3A' is not a number" },
	{ "command 1 010\n", "1: '010' could be decimal or hex" },
	{ "command 1 256\n", "1: 256 is more than" },
	{ "command 1\ncommand 0 5\n", "2: the kernel treats command 0 with one byte as a delay" },
	{ "command 1\ndelay 1 s\n", "2: a delay takes one number" },
	{ "command 1\ndelay 60000\ndelay 1\n", "3: the delays add up to more" },
	{ "panel-init-sequence = [\n05 00 01 11\n39 00 03 C0 3B\n];",
	  "3: the property ends inside" },
	{ "panel-init-sequence = [\n15 00 01 3A\n55 05 00 01 29 ];", "3: the packet type 55" },
	{ "panel-init-sequence = [\n0x05 ];", "2: '0x05' is not a byte" },
	{ "panel-init-sequence = [ 01 00 01 11 ];", "1: data comes before any command" },
	{ "panel-init-sequence = <5 0 1 17>;", "1: panel-init-sequence must be bytes" },
	{ "panel-init-sequence = [05 00 01 11];\npanel-init-sequence = [];", "2: a second" },
	{ "W_C(1);\nshift_out(0x11);", "2: 'shift_out(0x11)' is not understood" },
	{ "W_C(1);\nLCD->REG = 2;", "2: 'LCD->REG = 2' is not understood" },
	{ "W_C(1);\nint r = send(2);", "2: 'int r = send(2)' is not understood" },
	{ "W_C(1);\nif (send(2)) return;", "2: 'if(send(2))' is not understood" },
	{ "W_C(1);\nprintf(\"%d\", W_C(2));", "2: 'printf(" },
	{ "W_C(1);\nspi_write(LCD_CS, 2);", "2: 'spi_write(LCD_CS, 2)' is not understood" },
	{ "W_C(1);\ndigitalWrite(SDA, 1);", "2: 'digitalWrite(SDA, 1)' is not understood" },
	{ "W_C(1);\nWriteData16(2);", "2: 'WriteData16(2)' is not understood" },
	{ "W_C(1);\ni2c.write_reg(2, 3)", "2: 'i2c.write_reg(2, 3)' is not understood" },
	{ "W_C(1);\nDelay10ms(2);", "2: 'Delay10ms(2)' is not understood" },
	{ "W_C(1);\nDelayX10ms(2);", "2: 'DelayX10ms(2)' is not understood" },
	{ "W_C(1);\nWriteDataU16(2);", "2: 'WriteDataU16(2)' is not understood" },
	{ "W_C(1);\nwrite_cmd_debug(2);", "2: 'write_cmd_debug(2)' is not understood" },
	{ "W_C(1);\nspi_write_config(2);", "2: 'spi_write_config(2)' is not understood" },
	{ "def init():\n  write_cmd(1)\ninit()\nspi.xfer2([2])", "4: 'spi.xfer2([2])' is not" },
	{ "W_C(1);\nlcd_soft_reset();", "2: 'lcd_soft_reset()' is not understood" },
	{ "W_C(1);\nLCD_RST = 0;", "2: this changes the reset line after a write" },
	{ "W_C(1);\nDelay(0.5);", "2: 'Delay(0.5)' is not a delay" },
	{ "W_C(1);\nW_D();", "2: 'W_D()' has too few arguments" },
	{ "W_C(1); Delay(5);\nW_D(2);", "2: there is a delay between this data and its command" },
	{ "W_C(1);\nW_C(0xB100);", "2: '0xB100' is not a byte" },
	{ "W_C(1);\nW_D(010);", "2: '010' has no value" },
	{ "#define X 2+1\nW_C(1);\nW_D(X*2);", "3: 'X*2' has no value" },
	{ "#define X 2+1\n#define Y X\nW_C(1);\nW_D(9-Y);", "4: '9-Y' has no value" },
	{ "W_C(1);\nW_D(MADCTL);", "2: 'MADCTL' has no value" },
	{ "A = 1\nwrite_cmd(A)\nA = 2\nwrite_cmd(A)", "2: 'A' has no value" },
	{ "W_C(1);\nfor (i = 0; i < 4; i++) W_D(0);", "2: 'for' is not supported" },
	{ "if (type == 1) {\nW_C(1);\n} else {\nW_C(2);\n}",
	  "2: this depends on the 'if' on line 1" },
	{ "import x\nif a:\n  pass\nelse:\n  write_cmd(1)",
	  "5: this depends on the 'else' on line 4" },
	{ "W_C(1);\n#ifdef BOE\n#else\nW_C(2);\n#endif",
	  "4: this depends on the condition on line 2" },
	{ "#ifdef BOE\n#define V 1\n#endif\nW_C(V);", "4: 'V' has no value" },
	{ "W_C(1);\n#if 0\nW_C(2);", "2: this #if has no #endif" },
	{ "W_C(1);\n/* W_C(2);\nW_C(3);", "2: this comment is not terminated" },
	{ "W_C(1);\nW_C(2;\nW_C(3);", "2: the '(' on this line has no matching bracket" },
	{ "void init() {\nW_C(1);\n", "1: the '{' on this line has no matching bracket" },
	{ "u8 ID = 0;\nvoid probe() { ID = 0; }\nvoid init() { if (ID) W_C(1); }",
	  "3: this depends on the 'if'" },
	{ "if (a)\nW_C(1)\n", "1: it is not clear what depends on this 'if'" },
	{ "W_C(1);\nvTaskDelay(12);", "2: 'vTaskDelay(12)' counts ticks" },
	{ "W_C(1)\nW_D(b'\\101')", "2: 'b '\\101'' is not understood" },
	{ "SSD_SEND(0x11, 1);", "1: 'SSD_SEND(0x11, 1)' is not understood: it is for a bridge" },
	{ "Wrt(0x11, 1);", "1: 'Wrt(0x11, 1)' is not understood: its name does not say" },
	{ "W_C(1);\nWrite(REG, 1);", "2: 'Write(REG, 1)' is not understood" },
	{ "W_C(1);\nWrite_CTRL(1);", "2: 'Write_CTRL(1)' is not understood" },
	{ "W_C(1);\nLCD_INDEX(2);", "2: LCD_INDEX (line 2) may send a command or data" },
	{ "void write_cmd(u8 cmd, int len, ...);\nwrite_cmd(0x3A, 2, 0x55);",
	  "2: 'write_cmd(0x3A, 2, 0x55)' has a length argument that is not" },
	{ "panel-init-sequence = [\n23 00 02 01 00 ];",
	  "2: the packet type 23 is a generic write" },
	{ "if (0) W_C(1) else W_C(2);", "1: this depends on the 'if'" },
	{ "if (a) W_C(1);\nelse if (1) W_C(2);", "1: this depends on the 'if'" },
	{ "if a:\n  pass\nelif 1:\n  W_C(2)", "4: this depends on the 'elif'" },
	{ "if (0) if (1) W_C(1); else W_C(2);", "1: this depends on the 'if'" },
	{ "if 3 > 2 > 1:\n  W_C(1)", "2: this depends on the 'if'" },
	{ "def put(v):\n  v = v + 1\n  W_C(v)\nput(1)", "3: 'v' has no value" },
	{ "void init() {\nW_C(1); init(); }", "2: calls are nested deeper" },
};

TEST_EACH(invalid_input_gives_an_error_with_its_line, ARRAY_SIZE(invalid_inputs))
{
	const char *start = invalid_inputs[_i][1];

	ck_assert_str_eq(format("%.*s", (int)strlen(start), read_text(invalid_inputs[_i][0])),
			 start);
}

#define AS_NAMED "[2A EF](12)"
#define TOO_WIDE "2: WriteData (line 1) sends more than 8 bits"
#define OTHER_BYTES "2: WriteData (line 1) sends extra bytes"
#define UNKNOWN_TIME "2: Delay (line 1) waits for a time that cannot be computed"

/* Each definition and its expected result. The test appends the same three calls to each. */
static const char *const definitions[][2] = {
	{ "void WriteData(u16 d) { bus(d >> 8); bus(d); }", TOO_WIDE },
	{ "void WriteData(u16 d) { SPDR = d / 256; SPDR = d; }", TOO_WIDE },
	{ "void WriteData(u16 d) { u8 b[] = { d >> 8, d }; tx(b, 2); }", TOO_WIDE },
	{ "void WriteData(u16 d) { for (i = 0; i < 16; i++, d <<= 1) SDA = d & 0x8000; }",
	  TOO_WIDE },
	{ "void WriteData(u16 d) { SPI.transfer16(d); }", TOO_WIDE },
	{ "void WriteData(u16 d) { bus(d); } void bus(u16 w) { tx(w >> 8); tx(w); }", TOO_WIDE },
	{ "#define WriteData(d) do { tx((d) >> 8); tx(d); } while (0)", TOO_WIDE },
	{ "#define WriteData WriteData16", "2: WriteData (line 1) is an alias for" },
	{ "void WriteData(u8 d) { spi_tx(0); spi_tx(d); }", OTHER_BYTES },
	{ "void WriteData(u8 d) { spi_tx(d); spi_tx(d); }", OTHER_BYTES },
	{ "void WriteData(u8 d) { W_C(0x2C); W_D(d); }", OTHER_BYTES },
	{ "void WriteData(u8 d) { spi_tx(d | 0x80); }", "2: WriteData (line 1) changes its" },
	{ "void WriteData(u8 d) { W_C(d); }",
	  "2: WriteData (line 1) sends a data argument as a command" },
	{ "void WriteData(u16 d) { LCD->RAM = d; }", AS_NAMED },
	{ "void WriteData(u16 d) { P2 = d >> 8; P0 = d; WR = 0; WR = 1; }", AS_NAMED },
	{ "void WriteData(u16 d) { d |= 0x100; tx(d >> 8); tx(d); }", AS_NAMED },
	{ "void WriteData(u8 d) { send_bit(1); send_byte(d); }", AS_NAMED },
	{ "void WriteData(u8 d) { if (fast) tx(d); else tx(d); }", AS_NAMED },
	{ "void WriteComm(u8 c) { DC = 0; SPI_SendData(c); }", AS_NAMED },
	{ "void WriteComm(u8 c) { dc.write(0); LCD_CMD(1); spi.write(c); }", AS_NAMED },
	{ "#define WriteData SW_SPI_WriteData", AS_NAMED },
	{ "void Delay(int ms) { vTaskDelay(ms); }", AS_NAMED },
	{ "void Delay(int ms) { while (ms--) delay_us(250); }", AS_NAMED },
	{ "void Delay(int t) { while (t--) delay_ms(10); }", "[2A EF](120)" },
	{ "void Delay(int t) { int i; for (i = 0; i < t; i++) delay_ms(5); }", "[2A EF](60)" },
	{ "void Delay(int t) { do { delay_ms(2); } while (--t); }", "[2A EF](24)" },
	{ "void Delay(int t) { for (; t > 0; t--) for (j = 0; j < 1000; j++) udelay(1); }",
	  AS_NAMED },
	{ "void Delay(int t) { while (t--) Delay1ms(); }", AS_NAMED },
	{ "void Delay(int t) { HAL_Delay(t); }", AS_NAMED },
	{ "void Delay(int t) { if (t < 20) usleep(t * 1000); else msleep(t); }", AS_NAMED },
	{ "void Delay(int ms) { while (ms--) delay_us(990); }", AS_NAMED },
	{ "void Delay(int us) { while (us--); }", "[2A EF](1)" },
	{ "#define Delay(t) delay_ms((t) * 10)", "[2A EF](120)" },
	{ "#define Delay delay_us", "[2A EF](1)" },
	{ "void Delay(int t) { while (t--) Delay10ms(); }", UNKNOWN_TIME },
	{ "void Delay(int t) { t *= 10; while (t--) delay_ms(1); }", UNKNOWN_TIME },
	{ "void Delay(int t) { HAL_Delay(t * 10); }", UNKNOWN_TIME },
};

TEST_EACH(a_function_body_overrides_its_name, ARRAY_SIZE(definitions))
{
	const char *wanted = definitions[_i][1];
	const char *got =
		read_text(format("%s\nvoid init() { WriteComm(0x2A); WriteData(239); Delay(12); }",
				 definitions[_i][0]));

	ck_assert_str_eq(wanted[0] == '[' ? got : format("%.*s", (int)strlen(wanted), got), wanted);
}

static const char *const pair_definitions[][2] = {
	{ "void write_reg(u8 r, u16 v) { W_C(r); W_D(v); }", "[01 02]" },
	{ "def write_reg(self, r, v=None):\n  tx([r])\n  if v:\n    tx(v)", "[01 02]" },
	{ "void write_reg(u8 v, u8 r) { W_C(r); W_D(v); }", "sends extra bytes" },
	{ "void write_reg(u8 r, u8 ms) { W_C(r); if (ms) delay_ms(ms); }", "does not send all" },
	{ "def write_reg(r, v):\n  tx(r)\n  tx(v.to_bytes(2, 'big'))", "more than 8 bits" },
	{ "void W_D(u16 d) { tx(d >> 8); tx(d); }\nvoid write_reg(u8 r, u16 v) { W_C(r); W_D(v); }",
	  "more than 8 bits" },
};

TEST_EACH(each_argument_is_followed_into_a_definition, ARRAY_SIZE(pair_definitions))
{
	assert_contains(read_text(format("%s\nwrite_reg(1, 2)", pair_definitions[_i][0])),
			pair_definitions[_i][1]);
}

TEST(a_local_sleep_function_does_not_change_time_sleep)
{
	ck_assert_str_eq(read_text("def sleep(t):\n  time.sleep(t / 1000)\n"
				   "W_C(1)\nsleep(5)\nW_C(2)\ntime.sleep(2)"),
			 "[01](5)[02](2000)");
}

TEST(an_error_suggests_a_function_that_can_be_sent)
{
	const char *error = read_text("void init_regs(void) { W_C(1); }\n"
				      "void turn(int d) { lcd.dir = d; W_C(2); }\n"
				      "void init(int d) { turn(d); init_regs(); }");

	assert_contains(error, "2: 'lcd.dir = d' is not understood: variables are not supported");
	assert_contains(error, "send only init_regs, with --sequence");
	ck_assert_str_eq(load("code", "init_regs"), "[01]");
}

/* Returns each warning as "line: text". */
static const char *warnings_of(const char *text)
{
	struct init_diagnostic diagnostic;
	struct init_code code;
	const char *all = "";

	write_file("code", text);
	require(init_code_load(&code, "code", "", &diagnostic) == 0, "%s", diagnostic.error.text);
	for (size_t i = 0; i < WARNING_KINDS; i++)
		if (code.warnings[i].error.text[0])
			all = format("%s%u: %s\n", all, code.warnings[i].line,
				     code.warnings[i].error.text);
	steps_free(&code.steps);
	return all;
}

static const char *const warning_inputs[][2] = {
	{ "W_C(0x11); W_C(0x29);\nW_C(0x28);\nW_C(0x10);", "2: the display ends up off" },
	{ "W_C(1);\nLCD_WriteReg(0x0007, 0x0033);", "2: numbers with four hex digits" },
	{ "write_cmd(0x2A, 2, 0x00, 0xEF);",
	  "1: the number after the command looks like a length" },
	{ "command 0x11\ncommand 0x29\ncommand 0x10\n", "3: the display ends up off" },
	{ "void init() { W_C(1);\nif (id != 7) return;\nW_C(2); }",
	  "2: this 'return' depends on an unknown condition" },
};

TEST_EACH(suspicious_code_gives_a_warning, ARRAY_SIZE(warning_inputs))
{
	assert_contains(warnings_of(warning_inputs[_i][0]), warning_inputs[_i][1]);
}

static const char *const clean_inputs[] = {
	"W_C(0x11); W_C(0x28); W_C(0x10); W_C(0x11); W_C(0x29);",
	"W_C(0x11); W_C(0x28); W_D(1);",
	"W_C(0x10); W_C(0xAF);",
	"int init() { if (!ready) return -1; W_C(1); return 0; }",
};

TEST_EACH(correct_code_gives_no_warning, ARRAY_SIZE(clean_inputs))
{
	ck_assert_str_eq(warnings_of(clean_inputs[_i]), "");
}

static const char *const alternatives[] = {
	"void init_boe(void) { W_C(1); }\nvoid init_hsd(void) { W_C(2); }\n"
	"int main() { init_boe(); init_hsd(); }",
	"def init_boe():\n  write_cmd(1)\ndef init_hsd():\n  write_cmd(2)\ninit_boe()\n",
};

TEST_EACH(one_of_two_sequences_must_be_selected, ARRAY_SIZE(alternatives))
{
	assert_contains(read_text(alternatives[_i]),
			"several sequences: init_boe (line 1), init_hsd");
	ck_assert_str_eq(load("code", "init_boe"), "[01]");
	ck_assert_str_eq(load("code", "init_hsd"), "[02]");
	assert_contains(load("code", "boe"), "no sequence 'boe'; the file has init_boe (line 1), ");
}

TEST(two_sequences_in_a_row_are_an_error)
{
	assert_contains(read_text("W_C(0x11); W_C(0x29);\nW_C(0x11); W_C(0x29);"),
			"2: a second sequence seems to follow");
	ck_assert_str_eq(load("code", "top-level"), "[11][29][11][29]");
	assert_contains(read_text("void init() { W_C(1); }\nvoid init() { W_C(2); }"), "several");
	assert_contains(load("code", "init"), "several");
}

TEST(a_file_may_have_one_mebibyte)
{
	shell(format("yes 'SPIW 01 02 //567' | tr '\\n' ' ' | head -c %d >code", TEXT_FILE_LIMIT));
	ck_assert_uint_eq(strlen(load("code", "")),
			  (TEXT_FILE_LIMIT + 16) / 17 * strlen("[01 02]"));
	shell("echo >>code");
	assert_contains(load("code", ""), "larger than the limit of 1 MiB");
	assert_contains(load("/dev/zero", ""), "larger than the limit of 1 MiB");
}

TEST(exponential_call_expansion_is_an_error)
{
	const char *text = "void f0() { W_C(1); }\n";

	for (int level = 1; level < 7; level++) {
		text = format("%svoid f%d() {", text, level);
		for (int i = 0; i < 40; i++)
			text = format("%s f%d();", text, level - 1);
		text = format("%s }\n", text);
	}
	assert_contains(read_text(text), "the calls expand to more than the limit");
}

static void add_random_write(struct steps *steps, uint64_t *seed)
{
	const uint32_t count = random_below(seed, 8) ? random_below(seed, 4) : 255;
	const bool may_be_0 = count != 1 && !random_below(seed, 4);
	struct error error;

	steps_add_command(steps, may_be_0 ? 0 : 1 + random_below(seed, 255), 0, &error);
	for (uint32_t i = 0; i < count; i++)
		steps_add_data(steps, random_below(seed, 256), &error);
}

static void (*const writers[])(const struct steps *, FILE *) = { dbi_write_text,
								 dbi_write_firmware };

TEST_EACH(converting_and_reading_back_keeps_the_steps, ARRAY_SIZE(writers))
{
	for (uint64_t round = 0; round < 300; round++) {
		struct init_diagnostic diagnostic;
		struct steps steps = { 0 };
		uint64_t seed = round;
		FILE *out = fopen("code", "we");

		for (uint32_t left = random_below(&seed, 20); left > 0 || !steps.writes;
		     left -= !!left)
			if (random_below(&seed, 3))
				add_random_write(&steps, &seed);
			else
				steps_add_delay(&steps, random_below(&seed, 800), 0,
						&diagnostic.error);
		require(dbi_check(&steps, &diagnostic) == 0, "%s", diagnostic.error.text);
		writers[_i](&steps, out);
		fclose(out);
		require(strcmp(load("code", ""), format_steps(&steps)) == 0, "round %d differs",
			(int)round);
		steps_free(&steps);
	}
}

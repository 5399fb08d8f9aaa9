/* Tests of init code that is a series of calls in C or Python. */
#include "display/reading.h"

/* Release 0.1.0 read all of these. */
static const char *const first_inputs[][2] = {
	{ "W_C(1); W_D(2); WriteComm(3); writedata(4); LCD_WR_REG(5); LCD_WR_DATA8(6);\n"
	  "write_command(7); SPI_3W_SET_PAs(8); lcd->sendCmd(9, 10); ST7701S_WriteCommand(dev, 11)",
	  "[01 02][03 04][05 06][07 08][09 0A][0B]" },
	{ "W_C(1); spi_init(spi0, 62500000); W_C(2);", "[01][02]" },
	{ "import x\nW_C(1)\nbuffer = x.FrameBuffer(8, 8)\nW_C(2)", "[01][02]" },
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

TEST_EACH(code_that_was_always_read_gives_the_same_steps, ARRAY_SIZE(first_inputs))
{
	ck_assert_str_eq(read_text(first_inputs[_i][0]), first_inputs[_i][1]);
}

static const char *const valid_inputs[][2] = {
	{ "lcd_cmd_write(0, 0x3A); lcd_para_write(0, 0x66);", "[3A 66]" },
	{ "lcd_cmd_write(sel, 0x3A); lcd_para_write(sel, 0x66);", "[3A 66]" },
	{ "lcd_cmd_write(0, 0x11); lcd_cmd_write(0, 0x29);", "[11][29]" },
	{ "write_reg(0, 0x01); write_reg(3, 0xF1);", "[00 01][03 F1]" },
	{ "write_cmd(&port, 0x11); write_cmd(&port, 0x3A, 0x55);", "[11][3A 55]" },
	{ "WriteCmd(SPI1, 0x3A); WriteData(SPI1, 0x55);", "[3A 55]" },
	{ "DSI_CMD(0x03, 0xB9); DSI_PA(1); DSI_PA(2); DSI_CMD(0x01, 0x11);", "[B9 01 02][11]" },
	{ "put(0x3A, CMD); put(0x55, DATA);", "[3A 55]" },
	{ "put(dev, LCD_CMD, 0x3A); put(dev, LCD_DATA, 0x55);", "[3A 55]" },
	{ "put(0x3A); put(0x100 | 0x55); put(0x29);", "[3A 55][29]" },
	{ "SPI_SendData(spi, 0x03A); SPI_SendData(spi, 0x155);", "[3A 55]" },
	{ "#define DC_DATA 0x40\nWriteData(0x3A, DC_CMD); WriteData(0x55, DC_DATA);", "[3A 55]" },
	{ "void tx_param(int cmd, u8 *p, int size) { bus(cmd, p, size); }\ntx_param(1, (u8[]){ 2 "
	  "}, 1);",
	  "[01 02]" },
	{ "void one(u8 v) { dat(&v, sizeof(v)); }\nvoid init() { cmd(1); one(2); }", "[01 02]" },
	{ "void reg(void *dev, int len, ...);\nreg(dev, 2, 0x3A, 0x55);", "[3A 55]" },
	{ "void tx_param(panel_t *p, io_t io, int lcd_cmd, u8 *d, int size) { bus(lcd_cmd, d, "
	  "size); }\ntx_param(p, io, 1, (u8[]){ 2 }, 1);",
	  "[01 02]" },
	{ "command(0x3A, 1, \"\\x55\");", "[3A 55]" },
	{ "void lcd_select(int on) { gpio_put(LCD_CS, !on); }\nvoid init() { cmd(1); "
	  "lcd_select(1); cmd(2); }",
	  "[01][02]" },
	{ "enum names : u8\n{ A = 0x11 };\ncmd(A); dat(0 ? 2 : \\\n3);", "[11 03]" },
	{ "void Panel::init() const { cmd(1); }", "[01]" },
	{ "void a() { a(); }\nvoid init() { a(); cmd(1); }", "[01]" },
	{ "import x\ntry:\n  cmd(1)\nexcept OSError:\n  pass\ndat(len(b'a\\\nb'))", "[01 02]" },
	{ "void blit(u8 *p, int size) { dat(p, 2); dat(p, size); }\nvoid init() { u8 d[] = { 0x55 "
	  "}; cmd(0x3A); dat(d, 1); }",
	  "[3A 55]" },
	{ "void init() { u8 b[4]; b[0] = 0x3A; cmd(b, 1); b[0] = 5; b[1] = 6; dat(b, 2); }",
	  "[3A 05 06]" },
	{ "def init():\n  d = bytearray(3)\n  d[1] = 7\n  cmd(1, d)\n  d[0] = d[1]\n  cmd(2, d)",
	  "[01 00 07 00][02 07 07 00]" },
	{ "cmd(1); dat(&(uint8_t){ 2 }, 1);", "[01 02]" },
	{ "class P { void begin(void), write_cmd(u8 c); };\nvoid P::begin() { write_cmd(1); }",
	  "[01]" },
	{ "#define N 1\nvoid init() { u8 b[] = { 0x3A }; cmd(b, N); dat(b, N); }", "[3A 3A]" },
	{ "reg(dev, 0x3A, 0x55);", "[3A 55]" },
	{ "cmd(0x36); { u8 v[] = {8}; dat(v, sizeof(v)); }", "[36 08]" },
	{ "cmd(1); { u8 d[] = {1, 2}; dat(d, sizeof d); }\ncmd(2); { u8 d[] = {3, 4, 5}; dat(d, "
	  "2); }",
	  "[01 01 02][02 03 04]" },
	{ "void init() { u8 v = 5; cmd(1); dat(&v, 1); v |= 2; dat(v); }", "[01 05 07]" },
	{ "write_cmd(dev, 0x3A, (u8[]){ 0x55 }, 1); write_cmd(dev, 0x29, NULL, 0);",
	  "[3A 55][29]" },
	{ "esp_lcd_panel_io_tx_param(io, LCD_CMD_COLMOD, \"\\x55\", 1);", "[3A 55]" },
	{ "#define W(...) { u8 d[] = { __VA_ARGS__ }; dcs_write(dsi, d, sizeof(d)); }\nW(1, 2); "
	  "W(3);",
	  "[01 02][03]" },
	{ "void put(u8 command, int n, ...);\nput(0x3A, 1, 0x55);", "[3A 55]" },
	{ "tft_select(); cmd(0x11);", "[11]" },
	{ "SSD_Start(); SSD_CMD(1); SSD_Stop(); SSD_Start(); SSD_CMD(2); SSD_Stop();", "[01][02]" },
	{ "cmd(1); end_tft_write(); delay(5); begin_tft_write(); cmd(2);", "[01](5)[02]" },
	{ "cmd(1); HAL_GPIO_WritePin(CS_Port, CS_Pin, GPIO_PIN_RESET); cmd(2);", "[01][02]" },
	{ "cmd(0x11); usleep_range(2000, 3000);", "[11](2)" },
	{ "cmd(0x3A, MIPI_DCS_PIXEL_FMT_18BIT);", "[3A 06]" },
	{ "class P:\n  ON = const(0x29)\n  def init(self):\n    self.cmd(self.ON)", "[29]" },
	{ "def log():\n  print('a \\\nb')\ndef init():\n  cmd(1)", "[01]" },
	{ "def log():\r\n  print('a \\\r\nb')\r\ndef init():\r\n  cmd(1)", "[01]" },
	{ "A = 1\nwrite_cmd(A)\nA = 2\nwrite_cmd(A)", "[01][02]" },
	{ "def put(v):\n  v = v + 1\n  W_C(v)\nput(1)", "[02]" },
	{ "def init(self):\n  self._write(1, b'\\x02')\ndef _write(self, command, data=None):\n  "
	  "spi.write(command)",
	  "[01 02]" },
	{ "enum { A = 4, B, C = A << 1 };\ncmd(A); dat(B); dat(C);", "[04 05 08]" },
	{ "#define F(n) (((n) & 3) << 4)\ncmd(F(7) | BIT(1)); dat(~1 & 3); dat(1 ? 2 : 3);",
	  "[32 02 02]" },
	{ "#define TRY(r, f) if ((r = (f))) return r\nint init() { TRY(r, cmd(1)); TRY(r, dat(2)); "
	  "}",
	  "[01 02]" },
	{ "int init() { r = cmd(1); if (r) { undo(); return r; } ESP_ERROR_CHECK(cmd(2)); }",
	  "[01][02]" },
	{ "#define R 1\nvoid init() { switch (R) { case 0: cmd(1); break; case 1: cmd(2);\ncase 2: "
	  "cmd(3); break; default: cmd(4); } cmd(5); }",
	  "[02][03][05]" },
	{ "if (0) W_C(1) else W_C(2);", "[02]" },
	{ "W_C(1); if (0) W_C(2) W_C(3);", "[01][03]" },
	{ "do { cmd(1); } while (0); cmd(2);", "[01][02]" },
	{ "#if LCD_ENABLED\nvoid init() { cmd(1); }\n#endif", "[01]" },
	{ "#ifdef A\nvoid log(int a) {\n#else\nvoid log() {\n#endif\n}\nvoid init() { cmd(1); }",
	  "[01]" },
	{ "void cs_high() { pause(); }\nvoid pause() { delay_ms(7); }\nvoid init() { pause(); "
	  "cmd(1); pause(); }",
	  "[01](7)" },
	{ "void clear() { while (i--) buffer[i] = 0; }\nvoid init() { cmd(1); clear(); cmd(2); }",
	  "[01][02]" },
	{ "SPI_Cmd(SPI1, ENABLE); cmd(1);", "[01]" },
};

TEST_EACH(valid_input_gives_the_expected_steps, ARRAY_SIZE(valid_inputs))
{
	ck_assert_str_eq(read_text(valid_inputs[_i][0]), valid_inputs[_i][1]);
}

/* Each of these is an error between two writes. */
static const char *const doubtful_statements[] = {
	"spi_config(0xB4, 1);",
	"lcd_page_select(1);",
	"select_bank(BK1);",
	"lcd_unlock();",
	"lcd_backlight_set(0x51, 0xFF);",
	"spi_config(REG, VALUE);",
	"SPI_Init_Power();",
	"shift_out(0x11);",
	"LCD->REG = 2;",
	"SPDR = x;",
	"int r = send(2);",
	"if (send(2)) return;",
	"spi_write(LCD_CS, 2);",
	"digitalWrite(SDA, 1);",
	"LCD_DC = 0;",
	"WriteData16(2);",
	"WriteDataU16(2);",
	"i2c.write_reg(2, 3)",
	"Delay10ms(2);",
	"DelayX10ms(2);",
	"Delay 120",
	"write_cmd_debug(2);",
	"spi_write_config(2);",
	"lcd_soft_reset();",
	"LCD_RST = 0;",
	"W_D();",
	"Write(REG, 1);",
	"Write_CTRL(1);",
	"LCD_INDEX(2);",
	"SSD_SEND(0x11, 1);",
	"load_data(2);",
	"0x55,",
	"W_C 0x11",
	"goto out;",
	"for (i = 0; i < 9; i++);",
	"while (busy) delay_ms(1);",
};

TEST_EACH(a_statement_that_may_write_is_an_error_between_writes, ARRAY_SIZE(doubtful_statements))
{
	const char *got = read_text(format("W_C(0x11);\n%s\nW_C(0x29);", doubtful_statements[_i]));

	assert_result(got, "2: '");
	assert_contains(got, "' is not understood");
}

static const char *const invalid_inputs[][2] = {
	{ "W_C(1);\nshift_out(0x11);", "2: 'shift_out(0x11)' is not understood" },
	{ "W_C(1);\nWriteData16(2);",
	  "2: 'WriteData16(2)' is not understood, since it sends more" },
	{ "Wrt(0x11, 1);", "1: 'Wrt(0x11, 1)' is not understood" },
	{ "W_C(1);\nDelay(0.5);", "2: 'Delay(0.5)' is not a delay" },
	{ "cmd(0x11);\nvTaskDelay(5);", "2: 'vTaskDelay(5)' counts ticks" },
	{ "W_C(1); Delay(5);\nW_D(2);", "2: there is a delay between this data and its command" },
	{ "W_C(1);\nW_C(0xB100);", "2: '0xB100' is not a byte" },
	{ "W_C(1);\nW_D(010);", "2: cannot compute the value at '010'" },
	{ "#define X 2+1\nW_C(1);\nW_D(X*2);", "3: cannot compute the value at '*'" },
	{ "#define X 2+1\n#define Y X\nW_C(1);\nW_D(9-Y);", "4: cannot compute the value at '-'" },
	{ "W_C(1);\nW_D(MADCTL);", "2: MADCTL has no value" },
	{ "#define A 1\n#undef A\n#define A 2\nW_C(A);", "4: A has no value" },
	{ "void init() { u8 d[] = { 1 }; memset(d, 0, 1); cmd(1);\ndat(d, 1); }",
	  "2: d has no value" },
	{ "void init() { u8 d[] = { 1 }; cmd(1);\ndat(d, 2); }",
	  "2: 'dat(d, 2)' has a length argument" },
	{ "void init() { u16 d[] = { 1 }; cmd(1);\ndat(d, sizeof(d)); }",
	  "2: cannot compute the value at 'sizeof'" },
	{ "WriteCmd(0x2A); WriteData(0);\nWriteData(0x013F);", "2: '0x013F' is not a byte" },
	{ "void init() { u8 d[3] = { 1 }; cmd(1);\ndat(d, sizeof(d)); }",
	  "2: cannot compute the value at 'sizeof'" },
	{ "void calc(u8 *m) { *m = 1; }\nvoid init() { u8 m = 0; calc(&m); cmd(1); dat(m); }",
	  "2: m has no value" },
	{ "void put(u8 cmd, u8 v) { DC = cmd; tx(v); }\nput(0, 0x3A); put(1, 0x55);",
	  "2: put (line 1) does not send all" },
	{ "#define put(cmd, ...) for (i = 0; i < 2; i++) write_cmd(cmd + i, d[i])\nput(1, 2, 3);",
	  "2: put (line 1) sends other bytes" },
	{ "cmd(1, 0); cmd(2, 1); cmd(3, 0); cmd(4, 1); cmd(5, 0); cmd(6, 1); cmd(7, 0); cmd(8, 1);",
	  "1: each write has a 0 or a 1" },
	{ "void init() { u8 b[4]; b[1] = 5; cmd(1);\ndat(b, 2); }", "2: b has no value" },
	{ "void init() { u8 b[4]; b[0] = 5; cmd(1);\ndat(b, sizeof(b)); }",
	  "2: cannot compute the value at 'sizeof'" },
	{ "void init() { u8 b[] = { 1 }; b[i] = 5; cmd(1);\ndat(b, 1); }", "2: b has no value" },
	{ "def init(b):\n  b[0] = 5\n  cmd(1, b)", "3: b has no value" },
	{ "cmd(1)\ndat(bytes(999))", "2: cannot compute the value at 'bytes'" },
	{ "SPI_InitCMD(0xF0); SPI_InitDAT(0x50);", "1: 'SPI_InitCMD(0xF0)' is not understood" },
	{ "void init(u8 *b) {\ncmd(b, 1); dat(b, 2); }", "2: b has no value" },
	{ "cmd(1);\ndelay_ms(WAIT);", "2: WAIT has no value" },
	{ "enum { A }; enum { B, A };\ncmd(A);", "2: A has no value" },
	{ "cmd(1)\ndat('text')", "2: cannot compute the value" },
	{ "import x\ntry:\n  pass\nexcept OSError:\n  cmd(1)", "5: this depends on the 'except'" },
	{ "cmd(1);\n#endif", "2: this #endif has no #if" },
	{ "import x\n'''cmd(1)", "2: this string is not terminated" },
	{ "void off() { cmd(0x28); }\nvoid on() { T(0x01); T(0x02); T(0x03); T(0x04); T(0x05); "
	  "T(0x06); T(0x07); T(0x08); }",
	  "2: 'T(0x01)' is not understood" },
	{ "void init() { u8 id = 0; read_id(&id);\nif (id) cmd(1); }",
	  "2: this depends on the 'if'" },
	{ "u8 id = 0;\nvoid probe() { id = get(); }\nvoid init() { if (id) W_C(1); }",
	  "3: this depends on the 'if'" },
	{ "W_C(1);\nfor (i = 0; i < 4; i++) W_D(0);", "2: this depends on the 'for'" },
	{ "W_C(1);\nok && W_C(2);", "2: this depends on the '&&'" },
	{ "import x\nW_C(1) if a else W_C(2)", "2: this depends on the 'if'" },
	{ "if (a)\nW_C(1)\n", "2: this depends on the 'if' on line 1" },
	{ "if 3 > 2 > 1:\n  W_C(1)", "2: this depends on the 'if'" },
	{ "W_C(1);\n#if 0\nW_C(2);", "2: this #if has no #endif" },
	{ "W_C(1);\n/* W_C(2);\nW_C(3);", "2: this comment is not terminated" },
	{ "W_C(1);\nW_C(2;\nW_C(3);", "2: the '(' on this line has no matching bracket" },
	{ "void init() {\nW_C(1);\n", "1: the '{' on this line has no matching bracket" },
	{ "W_C(1)\nW_D(b'\\101')", "2: cannot compute the value" },
	{ "void write_cmd(u8 cmd, int len, ...);\nwrite_cmd(0x3A, 2, 0x55);",
	  "2: 'write_cmd(0x3A, 2, 0x55)' has a length argument that is not" },
	{ "void a() { W_C(1); }\nvoid a() { W_C(2); }\nvoid init() { a(); }",
	  "3: a is defined more than once" },
	{ "WriteCmdData(0x11);", "1: WriteCmdData may send a command or data" },
};

TEST_EACH(invalid_input_gives_an_error_with_its_line, ARRAY_SIZE(invalid_inputs))
{
	assert_result(read_text(invalid_inputs[_i][0]), invalid_inputs[_i][1]);
}

#define AS_NAMED "[2A EF](12)"
#define TOO_WIDE "2: WriteData (line 1) sends more than 8 bits"
#define OTHER_BYTES "2: WriteData (line 1) sends other bytes"
#define UNKNOWN_TIME "2: 'Delay(12)' waits for a time that cannot be computed"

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
	{ "#define WriteData WriteData16", "2: 'WriteData(239)' is not understood" },
	{ "void WriteData(u8 d) { spi_tx(0); spi_tx(d); }", OTHER_BYTES },
	{ "void WriteData(u8 d) { spi_tx(d); spi_tx(d); }", OTHER_BYTES },
	{ "void WriteData(u8 d) { W_C(0x2C); W_D(d); }", OTHER_BYTES },
	{ "void WriteData(u8 d) { spi_tx(d | 0x80); }", OTHER_BYTES },
	{ "void WriteData(u8 d) { W_C(d); }", OTHER_BYTES },
	{ "void WriteData(u16 d) { LCD->RAM = d; }", AS_NAMED },
	{ "void WriteData(u16 d) { P2 = d >> 8; P0 = d; WR = 0; WR = 1; }", AS_NAMED },
	{ "void WriteData(u16 d) { d |= 0x100; tx(d >> 8); tx(d); }", AS_NAMED },
	{ "void WriteData(u16 d) { d |= 1 << 8; tx(d >> 8); tx(d); }", AS_NAMED },
	{ "void Delay(int t) { int i = 5; while (i--) delay_ms(t); }", "[2A EF](60)" },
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
	const char *calls = "void init() { WriteComm(0x2A); WriteData(239); Delay(12); }";

	assert_result(read_text(format("%s\n%s", definitions[_i][0], calls)), definitions[_i][1]);
}

static const char *const pair_definitions[][2] = {
	{ "void write_reg(u8 r, u16 v) { W_C(r); W_D(v); }", "[01 02]" },
	{ "def write_reg(self, r, v=None):\n  tx([r])\n  if v:\n    tx(v)", "[01 02]" },
	{ "void write_reg(u8 v, u8 r) { W_C(r); W_D(v); }", "[02 01]" },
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

/* The code, its steps and its warning. */
static const char *const warning_inputs[][3] = {
	{ "W_C(0x11); W_C(0x29);\nW_C(0x28);", "[11][29][28]", "2: the display ends up off" },
	{ "W_C(1);\nLCD_WriteReg(0x0007, 0x0033);", "[01][07 33]",
	  "2: numbers with four hex digits" },
	{ "cmd(0xC5, 2, 7, 7);", "[C5 02 07 07]",
	  "1: the number after the command looks like a length" },
	{ "void init() { W_C(1);\nif (id != 7) return;\nW_C(2); }", "[01][02]",
	  "2: this 'return' depends on an unknown condition" },
	{ "cmd(0x29);\nTFT_Clear(RED);", "[29]",
	  "2: 'TFT_Clear(RED)' may write to the panel, and is left out" },
	{ "void clear() { cmd(0x2C); for (;;) dat(0); }\nvoid init() { cmd(1); clear(); cmd(2); }",
	  "[01][02]", "2: 'clear()' may write" },
	{ "wr16(REG_GPIO, 0xFF);\ncmd(0x29);", "[29]", "1: 'wr16(REG_GPIO, 0xFF)' may write" },
	{ "WriteCmdData(0, 0x3A); WriteCmdData(1, 0x55);", "[00 3A][01 55]",
	  "1: each write has a 0 or a 1" },
	{ "void init() { if (on)\ngoto done; cmd(1); done: ; }", "[01]", "2: this 'goto' depends" },
	{ "void init() { cmd(1);\n#ifdef SHORT\nreturn;\n#endif\ncmd(2); }", "[01][02]",
	  "3: this 'return' depends" },
	{ "power_up();\ncmd(0x29);", "[29]", "1: 'power_up()' may write" },
	{ "cmd(0x29);\nLCD_RST = 0;", "[29]", "2: 'LCD_RST = 0' may write" },
	{ "def init():\n  write_cmd(1)\ninit()\nspi.xfer2([2])", "[01]",
	  "4: 'spi.xfer2([2])' may write" },
	{ "void init() { cmd(1); }\nvoid off() { cmd(0x28); }", "[01]",
	  "0: using init, and skipping off (line 2)" },
};

TEST_EACH(doubtful_code_gives_a_warning, ARRAY_SIZE(warning_inputs))
{
	ck_assert_str_eq(read_text(warning_inputs[_i][0]), warning_inputs[_i][1]);
	assert_contains(last_warnings(), warning_inputs[_i][2]);
}

static const char *const clean_inputs[] = {
	"W_C(0x11); W_C(0x28); W_C(0x10); W_C(0x11); W_C(0x29);",
	"W_C(0x11); W_C(0x28); W_D(1);",
	"W_C(0x10); W_C(0xAF);",
	"int init() { if (!ready) return -1; W_C(1); return 0; }",
	"gpio_init(4); spi_init(spi0, 1000); LCD_RST_LOW(); cmd(1); printf(\"ok\");",
};

TEST_EACH(correct_code_gives_no_warning, ARRAY_SIZE(clean_inputs))
{
	ck_assert_int_eq(read_text(clean_inputs[_i])[0], '[');
	ck_assert_str_eq(last_warnings(), "");
}

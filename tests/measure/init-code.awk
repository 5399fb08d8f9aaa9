# Generates init code for scripts/bench-init-code.
# Usage: awk -f init-code.awk -v form=NAME -v size=BYTES -v file=PATH
# For a form that panelctl must read, prints the number of writes in the file.

function hex(value) {
	return sprintf("0x%02X", value)
}

# Sets the text of write number n: `body` is inside the sequence, and `before` is ahead of it.
function write_number(n,    c, a, b) {
	c = hex(176 + n % 64)
	a = hex(16 + n % 199)
	b = hex(16 + n % 97)
	before = ""
	if (form == "calls in C") {
		body = "\tLCD_WriteCommand(" c ");\n\tLCD_WriteData(" a ");\n\tLCD_WriteData(" b ");\n"
	} else if (form == "calls in Python") {
		body = "        self.write_cmd(" c ")\n        self.write_data(" a ")\n"
	} else if (form == "local arrays") {
		body = "\tlcd_cmd(" c ");\n\t{ uint8_t d[] = {" a ", " b "}; lcd_data(d, sizeof(d)); }\n"
	} else if (form == "small functions") {
		before = "static void step" n "(void) { lcd_cmd(" c "); lcd_data(" a "); }\n"
		body = "\tstep" n "();\n"
	} else if (form == "#defines") {
		before = "#define REG_" n " " c "\n#define VALUE_" n " " a "\n"
		body = "\tlcd_cmd(REG_" n "); lcd_data(VALUE_" n ");\n"
	} else if (form == "packed table") {
		body = "\t" c ", 2, " a ", " b ",\n"
	} else if (form == "packed table without spaces") {
		body = (1 + n % 9) ",2,5,7,"
	} else if (form == "rows") {
		body = "\t{" c ", (uint8_t[]){" a ", " b "}, 2, 0},\n"
	} else if (form == "opcodes") {
		body = "\tWRITE_C8_D16, " c ", " a ", " b ",\n"
	} else if (form == ".dts words") {
		body = "\t\t\t0x10000" substr(c, 3) " " a " " b "\n"
	} else if (form == "hex listing") {
		body = "R" substr(c, 3) " " substr(a, 3) " " substr(b, 3) "\n"
	}
}

# Sets the text around the writes.
function frame() {
	head = "void lcd_init(void)\n{\n"
	tail = "}\n"
	if (form == "calls in Python") {
		head = "class Panel:\n    def init(self):\n"
		tail = ""
	} else if (form ~ /^packed table/) {
		head = "static const uint8_t init_cmds[] = {\n"
		tail = "};\n"
	} else if (form == "rows") {
		head = "static const lcd_init_cmd_t init_cmds[] = {\n"
		tail = "};\n"
	} else if (form == "opcodes") {
		head = "static const uint8_t init_operations[] = {\n\tBEGIN_WRITE,\n"
		tail = "\tEND_WRITE,\n};\n"
	} else if (form == ".dts words") {
		head = "/dts-v1/;\n/ {\n\tdisplay {\n\t\tinit = <\n"
		tail = "\t\t>;\n\t};\n};\n"
	} else if (form == "hex listing") {
		head = tail = ""
	}
}

function readable_file(    used, count, n) {
	frame()
	used = length(head tail)
	for (count = 0; ; count++) {
		write_number(count)
		used += length(before body)
		if (used > size)
			break
		printf "%s", before >file
	}
	printf "%s", head >file
	for (n = 0; n < count; n++) {
		write_number(n)
		printf "%s", body >file
	}
	printf "%s", tail >file
	print count
}

# Nests `inner` as deeply as fits.
function nest(first, opening, inner, closing, last,    depth, n) {
	depth = int((size - length(first inner last)) / length(opening closing))
	printf "%s", first >file
	for (n = 0; n < depth; n++)
		printf "%s", opening >file
	printf "%s", inner >file
	for (n = 0; n < depth; n++)
		printf "%s", closing >file
	printf "%s", last >file
}

# Each level uses the one before it twice. `level` takes its own number, and twice the one before.
function double_each_level(first, level, last,    n) {
	print first >file
	for (n = 1; n <= 60; n++)
		printf level "\n", n, n - 1, n - 1 >file
	print last >file
}

function include_loop() {
	print "#include \"loop-a.h\"\nvoid lcd_init(void) { lcd_cmd(WAKE); }" >file
	print "#include \"loop-b.h\"" >"loop-a.h"
	print "#include \"loop-a.h\"" >"loop-b.h"
}

BEGIN {
	if (form == "include loop")
		include_loop()
	else if (form == "nested parentheses")
		nest("lcd_cmd(", "(", "0x11", ")", ");\n")
	else if (form == "nested braces")
		nest("void lcd_init(void) ", "{", "lcd_cmd(0x11);", "}", "\n")
	else if (form == "nested #if")
		nest("", "#if 1\n", "lcd_cmd(0x11);\n", "#endif\n", "")
	else if (form == "doubling constants")
		double_each_level("#define M0 1", "#define M%d (M%d + M%d)", "lcd_cmd(M60);")
	else if (form == "doubling macros")
		double_each_level("#define M0 0x11, 0", "#define M%d M%d, M%d",
			"const uint8_t init_cmds[] = { M60 };")
	else if (form == "doubling calls")
		double_each_level("void f0(void) { lcd_cmd(0x11); }", "void f%d(void) { f%d(); f%d(); }",
			"void lcd_init(void) { f60(); }")
	else
		readable_file()
}

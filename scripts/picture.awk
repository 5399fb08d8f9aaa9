# Converts the last screen of terminal output to SVG. It works on bytes, so run it with LC_ALL=C.
# Braille characters are drawn as dots and each letter has its own position, so that the picture
# does not depend on the viewer's font.

BEGIN {
	cell_width = 9
	cell_height = 18
	border = 16
	split("#f47067 #6bc46d #f0c050 #6cb6ff #dcbdfb #56d4dd", hues)
	for (i = 1; i <= 6; i++)
		colours[30 + i] = hues[i]
	colours[0] = "#d8dee9"
	colours[2] = "#7b8496"
	# The column and row of each bit of a Braille character.
	split("0 0 0 1 1 1 0 1", dot_column)
	split("0 1 2 0 1 2 3 3", dot_row)
	for (i = 1; i < 256; i++)
		byte[sprintf("%c", i)] = i
	escaped["&"] = "&amp;"
	escaped["<"] = "&lt;"
}

{ output = output $0 "\n" }

function add_dots(bits, x, y,    bit) {
	for (bit = 1; bit <= 8; bit++) {
		if (bits % 2)
			dots[colour] = dots[colour] "M" x + (dot_column[bit] + 0.5) * cell_width / 2 " " \
				y + (dot_row[bit] + 0.5) * cell_height / 4 "h.1"
		bits = int(bits / 2)
	}
}

function add_cell(character,    x, y) {
	x = border + column * cell_width
	y = border + row * cell_height
	if (character ~ /^\342[\240-\243]/)
		add_dots(byte[substr(character, 2, 1)] % 4 * 64 + byte[substr(character, 3, 1)] % 64, x, y)
	else if (character != " ")
		letters[colour] = letters[colour] "<tspan x=\"" x "\" y=\"" y + cell_height - 4 "\">" \
			(character in escaped ? escaped[character] : character) "</tspan>"
	column++
}

function take(token,    count, codes) {
	if (token ~ /^\033.*m$/) {
		count = split(token, codes, /[[;]/)
		colour = codes[count] + 0
	} else if (token == "\n") {
		row++
		column = 0
	} else if (token !~ /^[\033\r]/) {
		add_cell(token)
	}
}

function print_svg(width, height,    code) {
	print "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" width "\" height=\"" height "\"",
		"font-family=\"monospace\" font-size=\"15\" stroke-width=\"3.2\" stroke-linecap=\"round\">"
	print "<title>touchctl watch, playing a simulated recording</title>"
	print "<rect width=\"" width "\" height=\"" height "\" rx=\"8\" fill=\"#16181d\"/>"
	for (code = 0; code <= 36; code++) {
		if (code in dots)
			print "<path stroke=\"" colours[code] "\" d=\"" dots[code] "\"/>"
		if (code in letters)
			print "<text fill=\"" colours[code] "\">" letters[code] "</text>"
	}
	print "</svg>"
}

END {
	screens = split(output, screen, /\033\[H/)
	rest = substr(screen[screens], 1, index(screen[screens], "\033[J") - 1)
	if (rest == "")
		exit 1
	colour = 0
	while (match(rest, /^(\033\[[0-9;?]*[a-zA-Z]|[\300-\377][\200-\277]+|\n|.)/)) {
		token = substr(rest, 1, RLENGTH)
		rest = substr(rest, RLENGTH + 1)
		take(token)
	}
	print_svg(columns * cell_width + 2 * border, rows * cell_height + 2 * border)
}

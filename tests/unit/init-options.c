/* The keys under [display] that are options of the init code reader. */
#include "config/init-options.h"
#include "config/keys.h"
#include "support/harness.h"
#include "support/process.h"
#include "support/sim.h"

#define PROFILE_KEYS                                                                               \
	"[display]\ninit = theirs.c\nsequence = start\nlayout = rows\ndefine = A=1, B\n"           \
	"undefine = C\ninclude = a.h\nlines = 3-9\ninit-note = untested\n"

static struct config config;

static const char *joined(const struct init_list *list)
{
	const char *text = "";

	for (size_t i = 0; i < list->count; i++)
		text = format("%s<%s>", text, list->items[i]);
	return text;
}

/* Returns "sequence|layout|defines|undefines|includes|lines". */
static const char *describe(const char *keys, const struct init_options *command_line)
{
	struct init_options options;
	struct reader_keys storage;
	struct error error;

	config_from_text(&config, format("[display]\n%s\n", keys));
	require(config_init_options(&config, &storage, &options, &error) == 0, "%s", error.text);
	require(init_options_merge(&options, command_line, &error) == 0, "%s", error.text);
	return format("%s|%s|%s|%s|%s|%u-%u", options.sequence, options.layout,
		      joined(&options.defines), joined(&options.undefines),
		      joined(&options.includes), options.first_line, options.last_line);
}

#define TOUCH "[touch]\nprotocol = goodix\n"

static const char *const good_keys[][2] = {
	{ "", "|||||0-0" },
	{ "sequence = a,b\nlayout = rows\nlines = 4-4 # one line", "a,b|rows||||4-4" },
	{ "define = A , self.flip=True,ctx->mode=(1 << 2)",
	  "||<A><self.flip=True><ctx->mode=(1 << 2)>|||0-0" },
	{ "include = my panel.h, /etc/touchd/c#.h", "||||<my panel.h></etc/touchd/c#.h>|0-0" },
	{ "define = A=1, AB=2, A=3", "||<AB=2><A=3>|||0-0" },
	{ "define = A=1, B\nundefine = A", "||<B>|<A>||0-0" },
	{ "undefine = A, B\ndefine = A=1", "||<A=1>|<B>||0-0" },
};

TEST_EACH(keys_become_options, ARRAY_SIZE(good_keys))
{
	ck_assert_str_eq(
		describe(format("%s\n" TOUCH, good_keys[_i][0]), &(struct init_options){ 0 }),
		good_keys[_i][1]);
}

TEST(the_command_line_comes_after_the_keys)
{
	const struct init_options command_line = {
		.sequence = "mine",
		.defines = { { "B=2", "C" }, 2 },
		.undefines = { { "A" }, 1 },
		.includes = { { "b.h" }, 1 },
		.first_line = 1,
		.last_line = 2,
	};

	ck_assert_str_eq(describe(PROFILE_KEYS TOUCH, &command_line),
			 "mine|rows|<B=2><C>|<A>|<a.h><b.h>|1-2");
}

static const char *const bad_keys[][2] = {
	{ "define = A B", "a.conf:2: define: 'A B' is not NAME=VALUE or NAME" },
	{ "define = A, =1", "a.conf:2: define: '=1' is not NAME=VALUE or NAME" },
	{ "define = self.", "a.conf:2: define: 'self.' is not NAME=VALUE or NAME" },
	{ "define = A=1;B=2", "a.conf:2: define: 'A=1;B=2' has a second '='" },
	{ "undefine = A=0", "a.conf:2: undefine: 'A=0' is not a name" },
	{ "include = a.h,,b.h", "a.conf:2: include: the list has an empty item" },
	{ "include = a\033.h", "a.conf:2: include: 'a\\x1b.h' holds a control character" },
	{ "undefine = a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q,r,s,t,u,v,w,x,y,z,A,B,C,D,E,F,G",
	  "a.conf:2: undefine: 'G' is one too many; the limit is 32" },
	{ "lines = 5", "a.conf:2: lines: '5' is not a range of lines" },
	{ "lines = 5-", "a.conf:2: lines: '5-' is not a range of lines" },
	{ "lines = 1-2, 4-5", "a.conf:2: lines: '1-2, 4-5' is not a range of lines" },
	{ "lines = 1-4294967297", "a.conf:2: lines: '1-4294967297' is not a range of lines" },
	{ "lines = 0-5", "a.conf:2: lines: '0-5' starts at 0" },
	{ "lines = 6-5", "a.conf:2: lines: '6-5' ends before it starts" },
};

TEST_EACH(a_bad_key_is_an_error_with_its_line, ARRAY_SIZE(bad_keys))
{
	const char *log = capture_log();

	write_file("a.conf", format("[display]\n%s\n", bad_keys[_i][0]));
	ck_assert_int_lt(config_load(&config, "a.conf", 0), 0);
	assert_contains(log, bad_keys[_i][1]);
}

/* touchd looks for profiles beside itself, so a copy of it finds this one. */
static const char *checked_with_profile(const char *keys)
{
	shell("mkdir -p panels && cp '" TOUCHD "' .");
	write_file("panels/mine.conf", PROFILE_KEYS TOUCH "bus = 1\n");
	write_file("a.conf", format("[panel]\nmodel = mine\n[display]\n%s\n", keys));
	return shell("./touchd --check -c a.conf | sed -n '/^.display/,/^$/s/ *#.*//p'");
}

TEST(a_profiles_keys_go_with_its_own_init_code_only)
{
	assert_contains(checked_with_profile("undefine = D"),
			"init = theirs.c\nsequence = start\nlayout = rows\ndefine = A=1, B\n"
			"undefine = D\ninclude = a.h\nlines = 3-9\ninit-note = untested\n");
	assert_contains(checked_with_profile("init = ours.c\nundefine = D"),
			"init = ours.c\nundefine = D\nbacklight-active");
}
